//! The symbols of an attribute grammar's productions, where `E1` and `E2` are both the rule `E`.

use std::collections::HashSet;

use crate::read::textbook::{Heads, is_capital};
use crate::read::tokens::Token;
use crate::read::typeset::keyboard;

/// The `E` of `E1`, `E_1` or `E₁`.
fn stem(name: &str) -> &str {
    name.trim_end_matches(char::is_numeric).trim_end_matches('_')
}

pub struct Symbols {
    rules: HashSet<String>,
    letters: Heads,
}

impl Symbols {
    /// A head such as `E1` is a rule of its own, unless `E` is a head or `bodies` has an `E2` that isn't.
    pub fn new(heads: &[&str], bodies: &str) -> Self {
        let heads: HashSet<_> = heads.iter().copied().collect();
        let has_other_index = |stem: &str| {
            bodies.match_indices(stem).any(|(at, _)| {
                let name = indexed(&bodies[at..], stem);
                name != stem && !heads.contains(name)
            })
        };
        let mut rules = HashSet::new();
        for &head in &heads {
            let stem = stem(head);
            let is_occurrence =
                !stem.is_empty() && stem != head && (heads.contains(stem) || has_other_index(stem));
            rules.insert(if is_occurrence { stem } else { head }.to_owned());
        }
        let letters = Heads::new(rules.iter().map(String::as_str).filter(|name| is_capital(name)));
        Self { rules, letters }
    }

    /// The rule that `name` is an occurrence of.
    pub fn rule(&self, name: &str) -> Option<&str> {
        self.rules.get(name).or_else(|| self.rules.get(stem(name))).map(String::as_str)
    }

    /// The symbols of a word such as `+FX2` or `D;`. A word with no rule in it is one terminal.
    pub fn cut(&self, word: &Token) -> Vec<Token> {
        let Some(mut rest) = word.bare().filter(|&name| self.rule(name).is_none()) else {
            return vec![word.clone()];
        };
        let folded = |text: &str| word.part(&text.chars().map(keyboard).collect::<String>());
        if !self.letters.is_held_by(rest) {
            return vec![folded(rest)];
        }
        let mut symbols = Vec::new();
        while let Some(first) = rest.chars().next() {
            let rule = self.letters.beginning(rest).next();
            let symbol = rule.map_or(&rest[..first.len_utf8()], |rule| indexed(rest, rule));
            symbols.push(folded(symbol));
            rest = &rest[symbol.len()..];
        }
        symbols
    }
}

/// The `name` that `text` begins with, and any index after it.
fn indexed<'a>(text: &'a str, name: &str) -> &'a str {
    let after = &text[name.len()..];
    let digits = after.strip_prefix('_').unwrap_or(after);
    let rest = digits.trim_start_matches(char::is_numeric);
    &text[..if rest.len() < digits.len() { text.len() - rest.len() } else { name.len() }]
}
