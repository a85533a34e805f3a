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

    /// The symbols of `text`, each with its bytes. Text that is no symbol has `None`.
    pub fn cut(&self, text: &str) -> impl Iterator<Item = (Option<T>, Range<usize>)> {
        std::iter::successors(self.next(text, 0), move |(_, span)| self.next(text, span.end))
    }

    /// The first symbol from `at` on. A text that is only `ε` or `λ` is the empty word.
    pub fn next(&self, text: &str, mut at: usize) -> Option<(Option<T>, Range<usize>)> {
        if at == 0 && EMPTY_WORDS.contains(&text.trim()) && !self.could_spell(text.trim()) {
            return None;
        }
        loop {
            let rest = &text[at..];
            let first = rest.chars().next()?;
            let named = |&length: &usize| Some((*self.symbols.get(rest.get(..length)?)?, length));
            let alike = || {
                let key = Some(keyboard(first)).filter(|&key| key != first)?;
                Some((*self.symbols.get(&key.to_string())?, first.len_utf8()))
            };
            match self.lengths.iter().rev().find_map(named).or_else(alike) {
                Some((symbol, length)) => return Some((Some(symbol), at..at + length)),
                None if first.is_whitespace() && (self.skips_spaces || rest == "\n") => {
                    at += first.len_utf8()
                }
                None => return Some((None, at..at + self.unknown_length(rest, first))),
            }
        }
    }

    pub fn has_symbol_with(&self, character: char) -> bool {
        self.symbols.keys().any(|name| name.contains(character))
    }

    fn could_spell(&self, word: &str) -> bool {
        self.symbols.keys().any(|name| word.starts_with(name.as_str()))
    }

    /// Where symbols are words, an unknown word is one mistake.
    fn unknown_length(&self, text: &str, first: char) -> usize {
        let ends_word = |character: char| !character.is_alphanumeric() && character != '_';
        match self.lengths.last() {
            Some(2..) => text.find(ends_word).unwrap_or(text.len()).max(first.len_utf8()),
            _ => first.len_utf8(),
        }
    }
}
