//! The automaton that scans a mode for one set of tokens, with its keywords taken out.
//!
//! A literal that another token also matches adds states, and a mispredicted branch to most
//! identifiers, but never changes where a token ends. So it is left to a look-up after the scan.

use lfa_theory::grammar::TerminalSet;
use lfa_theory::graph::{cycles, reachable_by};
use lfa_theory::regular::{Dfa, StateId};
use lfa_theory::{IdSet, IdVec};

use super::{Candidate, LexemeId, Lexer};

/// Longer literals stay in the automaton.
const MAX_KEYWORD_LENGTH: usize = 32;

/// Of skips that act alike, only the first is ever a label.
#[derive(Clone)]
pub struct Scanner {
    /// Labels each text with the lexeme that wins it, or with [`LexemeId::DEFERRED`].
    pub full: Dfa<LexemeId>,
    /// The minimal automaton that takes `keywords` for the identifiers that they look like.
    pub reduced: Dfa<LexemeId>,
    pub keywords: Vec<Keywords>,
}

/// The literals that look like one token.
#[derive(Clone, PartialEq)]
pub struct Keywords {
    pub identifier: LexemeId,
    /// If so, `words` are in lower case.
    pub ignore_case: bool,
    pub words: Vec<(Vec<u8>, LexemeId)>,
}

/// Who would win a lexeme's texts without it.
#[derive(Clone, Copy, PartialEq)]
enum RunnerUp {
    NotSeen,
    Always(LexemeId),
    Varies,
}

impl Scanner {
    /// The scanner of a mode's `matches` where the parser can take `takeable`. It defers the texts
    /// of the `unsure` states, and those that an `until` may match.
    pub fn new(
        lexer: &Lexer,
        matches: &Dfa<Vec<Candidate>>,
        takeable: &TerminalSet,
        unsure: &IdSet<StateId>,
    ) -> Self {
        let mut runners_up: IdVec<LexemeId, _> =
            vec![RunnerUp::NotSeen; lexer.lexemes.len()].into();
        let full = matches.relabel(|state| {
            let competitors = lexer.competitors(matches.label(state)?, takeable);
            let winner = competitors.first()?.lexeme;
            if unsure.contains(state) || competitors.iter().any(|it| it.condition.is_some()) {
                runners_up[winner] = RunnerUp::Varies;
                return Some(LexemeId::DEFERRED);
            }
            let second = match competitors.get(1) {
                Some(it) if lexer.tie(&competitors[1..]).is_none() => RunnerUp::Always(it.lexeme),
                _ => RunnerUp::Varies,
            };
            let is_same = runners_up[winner] == RunnerUp::NotSeen || runners_up[winner] == second;
            runners_up[winner] = if is_same { second } else { RunnerUp::Varies };
            match lexer.is_skip(winner) {
                true => lexer.lexemes.ids().find(|&skip| lexer.act_alike(skip, winner)),
                false => Some(winner),
            }
        });
        let keywords = keywords(lexer, &runners_up);
        let mut identifier_of: IdVec<LexemeId, Option<_>> = IdVec::of_defaults(lexer.lexemes.len());
        for group in &keywords {
            for (_, keyword) in &group.words {
                identifier_of[*keyword] = Some(group.identifier);
            }
        }
        let reduced = full.relabel(|state| match *full.label(state)? {
            LexemeId::DEFERRED => Some(LexemeId::DEFERRED),
            winner => Some(identifier_of[winner].unwrap_or(winner)),
        });
        Self { full, reduced: reduced.minimize(), keywords }
    }

    /// Whether the two scan every text alike.
    pub fn is_like(&self, other: &Self) -> bool {
        self.reduced == other.reduced && self.keywords == other.keywords
    }

    /// The smaller of the automata that have `lexeme` as a label.
    pub fn automaton_of(&self, lexeme: LexemeId) -> &Dfa<LexemeId> {
        for group in &self.keywords {
            if group.words.iter().any(|&(_, keyword)| keyword == lexeme) {
                return &self.full;
            }
        }
        &self.reduced
    }

    /// Whether it leaves some text to the lexer's table.
    pub fn defers(&self) -> bool {
        self.reduced.states().any(|state| self.reduced.label(state) == Some(&LexemeId::DEFERRED))
    }

    /// Whether the search for a longer token can read any amount of text and then fail.
    pub fn backs_up_far(&self) -> bool {
        !cycles_among(&self.reduced, &overrun_states(&self.reduced, &|_| true)).is_empty()
    }
}

/// The literals whose runner-up is always the same token, grouped by that token.
fn keywords(lexer: &Lexer, runners_up: &IdVec<LexemeId, RunnerUp>) -> Vec<Keywords> {
    let mut groups: Vec<Keywords> = Vec::new();
    for (keyword, &runner_up) in runners_up.entries() {
        let (Some(literal), RunnerUp::Always(identifier)) =
            (&lexer.lexemes[keyword].literal, runner_up)
        else {
            continue;
        };
        if literal.bytes.len() > MAX_KEYWORD_LENGTH
            || lexer.lexemes[identifier].literal.is_some()
            || lexer.is_skip(identifier)
            || lexer.is_skip(keyword)
        {
            continue;
        }
        let ignore_case = literal.ignore_case;
        let is_own = |it: &Keywords| it.identifier == identifier && it.ignore_case == ignore_case;
        let group = groups.iter().position(is_own).unwrap_or(groups.len());
        if group == groups.len() {
            groups.push(Keywords { identifier, ignore_case, words: Vec::new() });
        }
        let text =
            if ignore_case { literal.bytes.to_ascii_lowercase() } else { literal.bytes.clone() };
        groups[group].words.push((text, keyword));
    }
    // One look-up either ignores case or doesn't, so the smaller group stays in the automaton.
    let size = |it: &Keywords| (it.words.len(), !it.ignore_case);
    let mut kept = Vec::new();
    for group in &groups {
        if !groups.iter().any(|it| it.identifier == group.identifier && size(it) > size(group)) {
            kept.push(group.clone());
        }
    }
    kept
}

/// The states that don't accept, and where a lexer that stops may back up to a wanted label.
pub fn overrun_states(dfa: &Dfa<LexemeId>, is_wanted: &dyn Fn(LexemeId) -> bool) -> IdSet<StateId> {
    let mut accepting = Vec::new();
    for state in dfa.states() {
        if dfa.label(state).is_some_and(|&label| is_wanted(label)) {
            accepting.push(state);
        }
    }
    let mut overrun = reachable_by(&accepting, &mut |state, targets| {
        for transition in dfa.transitions(state) {
            if !dfa.is_accepting(transition.to) {
                targets.push(transition.to);
            }
        }
    });
    for state in accepting {
        overrun.remove(state);
    }
    overrun
}

/// The states that are on a cycle through nothing but `states`.
pub fn cycles_among(dfa: &Dfa<LexemeId>, states: &IdSet<StateId>) -> IdSet<StateId> {
    let mut successors: IdVec<StateId, Vec<StateId>> = IdVec::of_defaults(dfa.states().len());
    for state in states.iter() {
        for transition in dfa.transitions(state) {
            if states.contains(transition.to) {
                successors[state].push(transition.to);
            }
        }
    }
    let mut cyclic = IdSet::new();
    for cycle in cycles(&successors) {
        cyclic.extend(cycle);
    }
    cyclic
}
