//! Whether words are symbols or strings of them, and how a string is cut up.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::layout::Rule;
use crate::read::ReadError;
use crate::read::tokens::{Kind, Token};

/// The names of a grammar's rules.
pub struct Heads {
    names: HashSet<String>,
    /// The lengths of the names that begin with each character.
    lengths: HashMap<char, BTreeSet<usize>>,
}

/// Whether `name` is one capital letter, with primes and a subscript: `S'`, `S1`, `S₁`, `S_{12}`, `S_a`.
pub fn is_capital(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(char::is_uppercase) else { return false };
    let (marks, subscript) = rest.split_once('_').unwrap_or((rest, "0"));
    let subscript = subscript.trim_end_matches('\'').trim_start_matches('{').trim_end_matches('}');
    let is_letter = subscript.parse::<char>().is_ok_and(char::is_alphabetic);
    marks.chars().all(|c| c == '\'' || c.is_numeric())
        && (is_letter || subscript.parse::<u32>().is_ok())
}

impl Heads {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let names: HashSet<String> = names.map(From::from).collect();
        let mut lengths = HashMap::<_, BTreeSet<_>>::new();
        for (first, name) in names.iter().filter_map(|name| Some((name.chars().next()?, name))) {
            lengths.entry(first).or_default().insert(name.len());
        }
        Self { names, lengths }
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// The heads that `text` begins with, the longest first.
    pub fn beginning<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let lengths = text.chars().next().and_then(|first| self.lengths.get(&first));
        lengths
            .into_iter()
            .flatten()
            .rev()
            .filter_map(|&length| text.get(..length))
            .filter(|name| self.has(name))
    }

    /// Whether `word` holds a head of one capital letter, without being a head.
    pub fn is_held_by(&self, word: &str) -> bool {
        !self.has(word)
            && word.char_indices().any(|(at, _)| self.beginning(&word[at..]).any(is_capital))
    }

    pub fn guess_compact(&self, rules: &[Rule]) -> Result<bool, ReadError> {
        let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
        let words =
            || alternatives().flat_map(|alternative| &alternative.words).filter_map(Token::bare);
        let is_letter = |rule: &Rule| rule.head.bare().is_some_and(is_capital);
        if !is_letter(&rules[0]) || !words().any(|word| self.is_held_by(word)) {
            return Ok(false);
        }
        // Beside heads such as `S_1`, which `lfa` itself makes up, `SEMI` is a token's name.
        let is_foreign = |c: char| c.is_uppercase() && !self.lengths.contains_key(&c);
        let has_subscripts = self.names.iter().any(|name| is_capital(name) && name.contains('_'));
        if has_subscripts && words().any(|word| word.len() > 1 && word.contains(is_foreign)) {
            return Ok(false);
        }
        // A head such as `CB` that no body has is a string of symbols, not a name.
        let used: HashSet<_> = words().collect();
        let is_string = |head: &str| {
            !is_capital(head) && head.contains(char::is_uppercase) && !used.contains(head)
        };
        let has_spaces = alternatives().any(|alternative| alternative.words.len() > 1);
        match rules.iter().find(|rule| rule.head.bare().is_some_and(is_string)) {
            Some(rule) if !has_spaces => Err(rule.head.error(
                "this head reads as several symbols, so the grammar is not context-free; `lfa check` gives its type, and if it is one name, use `--spaced`",
            )),
            _ => Ok(rules.iter().all(is_letter)),
        }
    }

    /// The symbols of a word of compact notation: heads, and single characters.
    pub fn split(&self, word: Token) -> Vec<Token> {
        if word.kind != Kind::Bare || word.is_empty_word() {
            return vec![word];
        }
        let (mut symbols, mut rest) = (Vec::new(), word.text.as_str());
        while let Some(first) = rest.chars().next() {
            let (symbol, after) =
                rest.split_at(self.beginning(rest).next().map_or(first.len_utf8(), str::len));
            symbols.push(word.part(symbol));
            rest = after;
        }
        symbols
    }
}
