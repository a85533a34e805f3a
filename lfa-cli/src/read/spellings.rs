//! Texts that are written as the names of symbols.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::tokens::EMPTY_WORDS;
use super::typeset::keyboard;

/// Cuts a text into symbols that are written by name: at each place, the longest name.
pub struct Spellings<T> {
    symbols: HashMap<String, T>,
    lengths: BTreeSet<usize>,
    pub skips_spaces: bool,
}

impl<T: Copy> Spellings<T> {
    /// Of two symbols with one spelling, the first has it.
    pub fn new<'a>(spellings: impl IntoIterator<Item = (&'a str, T)>) -> Self {
        let mut symbols = HashMap::new();
        for (spelling, symbol) in spellings.into_iter().filter(|(spelling, _)| !spelling.is_empty())
        {
            symbols.entry(spelling.to_owned()).or_insert(symbol);
        }
        Self { lengths: symbols.keys().map(String::len).collect(), symbols, skips_spaces: true }
    }

    /// A text that is only `ε` or `λ` is the empty word.
    pub fn cut(&self, text: &str) -> Vec<(Option<T>, Range<usize>)> {
        let (mut tokens, mut at) = (Vec::new(), 0);
        if EMPTY_WORDS.contains(&text.trim()) && !self.could_spell(text.trim()) {
            return tokens;
        }
        while let Some(first) = text[at..].chars().next() {
            let named =
                |&length: &usize| Some((*self.symbols.get(text[at..].get(..length)?)?, length));
            let alike =
                || Some((*self.symbols.get(&keyboard(first).to_string())?, first.len_utf8()));
            let (symbol, length) = match self.lengths.iter().rev().find_map(named).or_else(alike) {
                Some((symbol, length)) => (Some(symbol), length),
                None if first.is_whitespace() && (self.skips_spaces || &text[at..] == "\n") => {
                    at += first.len_utf8();
                    continue;
                }
                None => (None, self.unknown_length(&text[at..], first)),
            };
            tokens.push((symbol, at..at + length));
            at += length;
        }
        tokens
    }

    fn could_spell(&self, word: &str) -> bool {
        self.symbols.keys().any(|name| word.starts_with(name.as_str()))
    }

    /// Where symbols are words, an unknown word is one mistake.
    fn unknown_length(&self, text: &str, first: char) -> usize {
        let word = text.find(|character: char| !character.is_alphanumeric() && character != '_');
        match self.lengths.last() {
            Some(2..) => word.unwrap_or(text.len()).max(first.len_utf8()),
            _ => first.len_utf8(),
        }
    }
}
