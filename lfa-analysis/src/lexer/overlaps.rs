//! Finds the texts that no lexeme wins, the lexemes that win no text, and the tokens that a skip
//! swallows.
//!
//! Two contextual tokens may overlap freely if the parser can never take both at one place. The
//! canonical LR(1) automaton has exactly those places. It is large, so it is only built if LALR's,
//! whose sets are wider, leaves a doubt.

use std::cell::OnceCell;

use lfa_theory::grammar::{Grammar, Precedence, Symbol, TerminalSet};
use lfa_theory::lr::{Action, Method, StateId, Table};
use lfa_theory::{IdSet, IdVec};

use super::{Candidate, LexemeId, Lexer, ModeId};

/// The most overlaps found in one mode. `n` patterns can have `n²`.
const MAX_OVERLAPS: usize = 20;
/// Past this many canonical states, LALR's places are taken for exact.
const MAX_CANONICAL_STATES: usize = 20_000;

/// Two lexemes that match one text, where nothing says which wins.
pub struct Overlap {
    pub first: LexemeId,
    pub second: LexemeId,
    /// A shortest such text.
    pub text: Vec<u8>,
    pub cause: Cause,
}

pub enum Cause {
    /// Neither is contextual, so they compete everywhere.
    NotContextual {
        /// Whether the overlap would be gone if both were.
        context_settles: bool,
    },
    /// Both compete after these symbols.
    CompeteAfter(Vec<Symbol>),
}

/// A lexeme that wins no text, and those that win its texts.
pub struct Loser {
    pub lexeme: LexemeId,
    pub winners: IdSet<LexemeId>,
}

/// A token that a skip takes along with the text after it, as `\s+` does `"\n"`.
pub struct Swallowed {
    pub token: LexemeId,
    pub skip: LexemeId,
    pub text: Vec<u8>,
}

/// A point between two tokens.
struct Place {
    takeable: TerminalSet,
    /// A shortest way there.
    way: Vec<Symbol>,
}

/// The places of a grammar, worked out when they are first needed.
pub struct Places<'a> {
    grammar: &'a Grammar,
    precedence: &'a Precedence,
    merged: OnceCell<Vec<Place>>,
    exact: OnceCell<Option<Vec<Place>>>,
}

impl<'a> Places<'a> {
    pub fn new(grammar: &'a Grammar, precedence: &'a Precedence) -> Self {
        Self { grammar, precedence, merged: OnceCell::new(), exact: OnceCell::new() }
    }

    /// Whether what the parser can take is wanted at some place, by LALR's sets and by exact ones.
    pub fn any(&self, is_wanted: &dyn Fn(&TerminalSet) -> bool) -> bool {
        self.exact_if(is_wanted).iter().any(|place| is_wanted(&place.takeable))
    }

    /// The exact places, or none if no set of LALR's `is_doubtful`.
    fn exact_if(&self, is_doubtful: &dyn Fn(&TerminalSet) -> bool) -> &[Place] {
        // A grammar too large for LALR gets that error from the pass that builds its parser.
        let merged = self.merged.get_or_init(|| {
            self.build(Method::Lalr, lfa_theory::lr::DEFAULT_STATE_LIMIT).unwrap_or_default()
        });
        if !merged.iter().any(|place| is_doubtful(&place.takeable)) {
            return &[];
        }
        let exact = self.exact.get_or_init(|| self.build(Method::Canonical, MAX_CANONICAL_STATES));
        exact.as_ref().unwrap_or(merged)
    }

    /// One place for each set of terminals that a start or a shift leads to, nearest first.
    fn build(&self, method: Method, limit: usize) -> Option<Vec<Place>> {
        let grammar = self.grammar;
        let table = Table::build(grammar, self.precedence, method, limit).ok()?;
        let mut ways: IdVec<StateId, Option<Vec<Symbol>>> =
            IdVec::of_defaults(table.states().len());
        let mut order = Vec::new();
        for &rule in grammar.starts() {
            let start = table.start(rule)?;
            ways[start] = Some(Vec::new());
            order.push(start);
        }
        let mut places: Vec<Place> = Vec::new();
        let mut visited = 0;
        while let Some(&state) = order.get(visited) {
            visited += 1;
            let way = ways[state].clone()?;
            for (symbol, target) in table.transitions(state) {
                if ways[target].is_none() {
                    ways[target] = Some([&way[..], &[symbol]].concat());
                    order.push(target);
                }
            }
            if matches!(way.last(), Some(Symbol::Rule(_))) {
                continue;
            }
            let mut takeable = TerminalSet::new();
            for (terminal, action) in table.actions(state) {
                if action != Action::Reject {
                    takeable.insert(terminal);
                }
            }
            if !places.iter().any(|place| place.takeable == takeable) {
                places.push(Place { takeable, way });
            }
        }
        Some(places)
    }
}

impl Lexer {
    /// The overlaps of a mode, one for each pair of lexemes.
    pub fn overlaps(&self, mode: ModeId, places: &Places) -> Vec<Overlap> {
        let matches = &self.modes[mode].matches;
        let mut contests: Vec<&[Candidate]> = Vec::new();
        for state in matches.states() {
            if let Some(contest) = matches.label(state)
                && self.may_tie(contest)
                && !contests.contains(&&contest[..])
            {
                contests.push(contest);
            }
        }
        let mut found = Vec::new();
        self.add_ties(mode, &contests, None, &mut found);
        for overlap in &mut found {
            let context_settles = self.are_never_both_taken(overlap.first, overlap.second, places);
            overlap.cause = Cause::NotContextual { context_settles };
        }
        contests.retain(|contest| contest.iter().any(|it| self.lexemes[it.lexeme].contextual));
        if !contests.is_empty() {
            let is_doubtful = |takeable: &TerminalSet| {
                contests.iter().any(|contest| self.may_tie(&self.competitors(contest, takeable)))
            };
            for place in places.exact_if(&is_doubtful) {
                self.add_ties(mode, &contests, Some(place), &mut found);
            }
        }
        found
    }

    /// Adds the ties at a place or, with `None`, those that no contextual token is part of.
    fn add_ties(
        &self,
        mode: ModeId,
        contests: &[&[Candidate]],
        place: Option<&Place>,
        found: &mut Vec<Overlap>,
    ) {
        let nothing = TerminalSet::new();
        let takeable = place.map_or(&nothing, |place| &place.takeable);
        for contest in contests {
            let Some((first, second)) = self.tie(&self.competitors(contest, takeable)) else {
                continue;
            };
            let is_known = found.iter().any(|it| it.first == first && it.second == second);
            if is_known || found.len() == MAX_OVERLAPS {
                continue;
            }
            let text = self.readable_text(&self.modes[mode].matches, &|other| other == contest);
            let cause = Cause::CompeteAfter(place.map_or(Vec::new(), |place| place.way.clone()));
            found.push(Overlap { first, second, text, cause });
        }
    }

    fn are_never_both_taken(&self, one: LexemeId, other: LexemeId, places: &Places) -> bool {
        let (Some(one), Some(other)) = (self.lexemes[one].terminal, self.lexemes[other].terminal)
        else {
            return false;
        };
        let count = |takeable: &TerminalSet| {
            usize::from(takeable.contains(one)) + usize::from(takeable.contains(other))
        };
        let has_both = |takeable: &TerminalSet| count(takeable) == 2;
        if places.exact_if(&has_both).iter().any(|place| has_both(&place.takeable)) {
            return false;
        }
        // A token that no rule uses would never be matched, which isn't what its author means.
        let merged = places.merged.get().map_or(&[][..], |merged| merged);
        [one, other].iter().all(|&it| merged.iter().any(|place| place.takeable.contains(it)))
    }

    fn beats(&self, one: LexemeId, other: LexemeId) -> bool {
        self.is_inside(one, other) && !self.is_inside(other, one)
    }

    /// Whether two of these would tie if they were alone.
    fn may_tie(&self, contest: &[Candidate]) -> bool {
        for (index, one) in contest.iter().enumerate() {
            for other in &contest[index + 1..] {
                if self.tie(&[*one, *other]).is_some() {
                    return true;
                }
            }
        }
        false
    }

    /// Two competitors that no other beats, in source order. Skips that act alike don't tie.
    pub(super) fn tie(&self, competitors: &[Candidate]) -> Option<(LexemeId, LexemeId)> {
        let best = competitors.first()?.lexeme;
        for &Candidate { lexeme: rival, .. } in competitors {
            if !self.act_alike(best, rival)
                && !competitors.iter().any(|other| self.beats(other.lexeme, rival))
            {
                return Some((best.min(rival), best.max(rival)));
            }
        }
        None
    }

    /// The lexemes of a mode that lose all their texts, even where the parser can take only them.
    pub fn losers(&self, mode: ModeId) -> Vec<Loser> {
        let matches = &self.modes[mode].matches;
        let mut winners: IdVec<LexemeId, IdSet<_>> = IdVec::of_defaults(self.lexemes.len());
        for state in matches.states() {
            let Some(contest) = matches.label(state) else { continue };
            for &Candidate { lexeme, .. } in contest {
                for competitor in self.competitors(contest, &self.only(lexeme)) {
                    winners[lexeme].insert(competitor.lexeme);
                    if competitor.condition.is_none() {
                        break;
                    }
                }
            }
        }
        let mut losers = Vec::new();
        for (lexeme, winners) in winners.entries() {
            if !winners.is_empty() && !winners.iter().any(|it| self.act_alike(lexeme, it)) {
                losers.push(Loser { lexeme, winners: winners.clone() });
            }
        }
        losers
    }

    /// The tokens of a mode that a skip can swallow.
    pub fn swallowed(&self, mode: ModeId) -> Vec<Swallowed> {
        let mut found = Vec::new();
        for (token, lexeme) in self.lexemes.entries() {
            if lexeme.mode != mode || self.is_skip(token) {
                continue;
            }
            let Some(skip) = self.supersets[token].iter().find(|&it| self.is_skip(it)) else {
                continue;
            };
            let winners = self.automaton(mode, &self.only(token));
            let mut text = self.readable_text(&winners, &|&winner| winner == token);
            text.extend(self.readable_text(&winners, &|&winner| winner == skip));
            if winners.run(self.classes_in(&text)).and_then(|it| winners.label(it)) == Some(&skip) {
                found.push(Swallowed { token, skip, text });
            }
        }
        found
    }

    /// The set of a lexeme's terminal, which is empty for a skip.
    pub fn only(&self, lexeme: LexemeId) -> TerminalSet {
        let mut terminals = TerminalSet::new();
        if let Some(terminal) = self.lexemes[lexeme].terminal {
            terminals.insert(terminal);
        }
        terminals
    }
}
