//! Grammars in textbook notation.
//!
//! `layout` finds the rules among the lines, and `heads` knows whether words are symbols or strings
//! of them. This file gives the symbols their meaning.

mod guesses;
mod heads;
mod layout;
#[cfg(test)]
mod tests;
mod unrestricted;
mod write;

use std::collections::HashMap;

use lfa_core::grammar::{Grammar, RuleId, Symbol};

pub(super) use self::heads::{Heads, is_capital};
use self::layout::Rule;
pub(super) use self::layout::{Alternative, rules};
pub use self::unrestricted::{Classification, classify};
pub use self::write::write;
use super::tokens::{Kind, Token, is_range};
use super::{ReadError, Spacing, Warnings, WrittenGrammar};

/// Alone on the right of an arrow: the rule has no productions.
const NO_PRODUCTIONS: &str = "∅";

/// Between two alternatives such as `0` and `9`: all those in between.
const ELLIPSES: [&str; 6] = ["...", "…", "⋯", "···", "⋮", "⋅⋅⋅"];

pub fn read(
    text: &str,
    spacing: Spacing,
    warnings: &mut Warnings,
) -> Result<WrittenGrammar, ReadError> {
    let mut rules = layout::rules(text, false)?;
    // `F → 0`, a line of dots and `F → 9` are one rule.
    rules.dedup_by(|next, rule| {
        let continues =
            next.head.text == rule.head.text && rule.alternatives.last().is_some_and(is_ellipsis);
        if continues {
            rule.alternatives.append(&mut next.alternatives);
        }
        continues
    });
    for rule in &mut rules {
        rule.alternatives = spelled_out(std::mem::take(&mut rule.alternatives), warnings);
    }
    guesses::fold_look_alikes(&mut rules, warnings);
    let heads = Heads::new(rules.iter().filter_map(|rule| rule.head.bare()));
    let compact = match spacing {
        Spacing::Guess => heads.guess_compact(&rules)?,
        chosen => chosen == Spacing::Compact,
    };
    guesses::warn(&rules, &heads, spacing, compact, warnings);
    let mut builder = Builder::default();
    let ids: Vec<_> = rules.iter().map(|rule| builder.rule(&rule.head)).collect();
    builder.written.grammar.add_start(ids[0]);
    for (Rule { alternatives, .. }, &head) in rules.into_iter().zip(&ids) {
        for Alternative { mut words, span } in alternatives {
            if compact {
                words = words.into_iter().flat_map(|word| heads.split(word)).collect();
            }
            words.retain(|word| !word.is_empty_word() && !word.text.is_empty());
            if head == ids[0] {
                builder.written.declared.has_end_marker |= drop_end_marker(&mut words, &heads);
            }
            let body = words.iter().map(|word| builder.symbol(word)).collect();
            let production = builder.written.grammar.add_production(head, body);
            builder.written.places.insert(production, span);
        }
    }
    Ok(builder.written)
}

/// Takes off the `$` that ends `E $` or `expr$`, and says whether there was one.
fn drop_end_marker(words: &mut Vec<Token>, heads: &Heads) -> bool {
    let Some(last) =
        words.last_mut().filter(|last| last.kind == Kind::Bare && !heads.has(&last.text))
    else {
        return false;
    };
    match last.text.strip_suffix('$') {
        Some("") => words.pop().is_some(),
        Some(before) if heads.has(before) => last.text.pop().is_some(),
        _ => false,
    }
}

/// The words of an alternative with no spaces, if none is quoted.
fn text_of(alternative: &Alternative) -> Option<String> {
    alternative.words.iter().map(Token::bare).collect()
}

pub(super) fn is_ellipsis(alternative: &Alternative) -> bool {
    text_of(alternative).is_some_and(|text| ELLIPSES.contains(&text.as_str()))
}

/// The alternatives that `∅` and `0 | … | 9` stand for.
fn spelled_out(alternatives: Vec<Alternative>, warnings: &mut Warnings) -> Vec<Alternative> {
    if alternatives.len() == 1 && text_of(&alternatives[0]).as_deref() == Some(NO_PRODUCTIONS) {
        return Vec::new();
    }
    let character = |at: usize| match &alternatives.get(at)?.words[..] {
        [word] => word.text.parse::<char>().ok(),
        _ => None,
    };
    let between = |at: usize| {
        alternatives.get(at).filter(|alternative| is_ellipsis(alternative))?;
        let (low, high) = (character(at.checked_sub(1)?)?, character(at + 1)?);
        is_range(low, high).then(|| (low..high).skip(1))
    };
    let mut all = Vec::new();
    for (at, alternative) in alternatives.iter().enumerate() {
        let Some(characters) = between(at) else {
            all.push(alternative.clone());
            continue;
        };
        let before = at.checked_sub(2).and_then(character).zip(character(at - 1));
        if before.is_some_and(|(first, low)| is_range(first, low) && (first..low).count() > 1) {
            let message = "these dots are read as every symbol in between, though those before them skip some";
            warnings.add(ReadError::at(alternative.span.clone(), message));
        }
        let like = &alternatives[at - 1].words[0];
        let word = |character: char| vec![like.part(&character.to_string())];
        all.extend(
            characters.map(|c| Alternative { words: word(c), span: alternative.span.clone() }),
        );
    }
    all
}

#[derive(Default)]
struct Builder {
    written: WrittenGrammar,
    /// Each rule, and whether its head is in quotes.
    rules: HashMap<String, (RuleId, bool)>,
    terminals: HashMap<String, Symbol>,
}

impl Builder {
    fn rule(&mut self, head: &Token) -> RuleId {
        let grammar: &mut Grammar = &mut self.written.grammar;
        let new = || (grammar.add_rule(&head.text), head.kind == Kind::Quoted);
        self.rules.entry(head.text.clone()).or_insert_with(new).0
    }

    /// Quotes make a terminal, as in `if -> 'if' test`, unless the head has them too.
    fn symbol(&mut self, word: &Token) -> Symbol {
        match self.rules.get(&word.text) {
            Some(&(rule, is_quoted)) if is_quoted || word.kind == Kind::Bare => rule.into(),
            _ => {
                let new = || self.written.grammar.add_terminal(&word.text).into();
                *self.terminals.entry(word.text.clone()).or_insert_with(new)
            }
        }
    }
}
