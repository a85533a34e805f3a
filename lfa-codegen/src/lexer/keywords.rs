//! Takes keywords out of the automaton.
//!
//! A literal that another token also matches adds states, and a mispredicted branch to most
//! identifiers, but never changes where a token ends. So it is left to a look-up after the cut.

use std::collections::BTreeMap;

use lfa_theory::regular::Dfa;
use lfa_theory::{Id, IdVec};

use super::overlaps::Ranking;
use super::{LexemeId, Lexer, Mode};
use crate::ir::{Pattern, Patterns};

/// Longer literals stay in the automaton.
const MAX_KEYWORD_LENGTH: usize = 32;

/// The literals that look like one token.
pub struct Keywords {
    pub identifier: LexemeId,
    /// If so, `words` are in lower case.
    pub ignore_case: bool,
    pub words: Vec<(Vec<u8>, LexemeId)>,
}

/// The automata of a mode.
pub fn extract(ranked: &Dfa<Ranking>, lexer: &Lexer, lexicon: &Patterns) -> Mode {
    let keywords = find(ranked, lexer, lexicon);
    let first_alike = |lexeme| match lexer.lexemes[lexeme].terminal {
        Some(_) => lexeme,
        None => lexer.lexemes.ids().find(|&skip| lexer.act_alike(skip, lexeme)).unwrap_or(lexeme),
    };
    let mut label_of: IdVec<LexemeId, _> = lexer.lexemes.ids().map(first_alike).collect();
    let full = ranked.relabel(|state| Some(label_of[ranked.label(state)?.winner]));
    for Keywords { identifier, words, .. } in &keywords {
        words.iter().for_each(|&(_, keyword)| label_of[keyword] = *identifier);
    }
    let reduced = ranked.relabel(|state| Some(label_of[ranked.label(state)?.winner])).minimize();
    Mode { full, reduced, keywords }
}

fn find(ranked: &Dfa<Ranking>, lexer: &Lexer, lexicon: &Patterns) -> Vec<Keywords> {
    let literal =
        |lexeme: LexemeId| match &lexicon.patterns[lexicon.lexemes[lexeme.index()].pattern] {
            Pattern::Literal { bytes, ignore_case, .. } => Some((bytes, *ignore_case)),
            _ => None,
        };
    // For each lexeme, the runner-up, if it is the same wherever that lexeme wins.
    let mut runners_up = BTreeMap::new();
    for ranking in ranked.states().filter_map(|state| ranked.label(state)) {
        let known = runners_up.entry(ranking.winner).or_insert(ranking.runner_up);
        *known = known.filter(|&known| Some(known) == ranking.runner_up);
    }
    let mut groups = BTreeMap::<_, [Vec<_>; 2]>::new();
    for (keyword, identifier) in runners_up {
        if let (Some((text, ignore_case)), Some(identifier)) = (literal(keyword), identifier)
            && text.len() <= MAX_KEYWORD_LENGTH
            && literal(identifier).is_none()
            && lexer.lexemes[identifier].terminal.is_some()
            && lexer.lexemes[keyword].terminal.is_some()
        {
            let text = if ignore_case { text.to_ascii_lowercase() } else { text.clone() };
            groups.entry(identifier).or_default()[usize::from(ignore_case)].push((text, keyword));
        }
    }
    // One look-up either ignores case or doesn't, so the smaller group stays in the automaton.
    let larger_group = |(identifier, [exact, any_case]): (_, [Vec<_>; 2])| {
        let ignore_case = any_case.len() > exact.len();
        Keywords { identifier, ignore_case, words: if ignore_case { any_case } else { exact } }
    };
    groups.into_iter().map(larger_group).collect()
}
