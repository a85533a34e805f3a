//! One automaton for all the patterns of a mode, and the rule that picks the winner of each text.
//!
//! A state's label is its *contest*: all the lexemes that match the text that leads there. The
//! automaton also answers every question of inclusion, since one language is inside another if each
//! state that accepts the first accepts the second. A contest lists narrower lexemes first, so the
//! winner is the first that competes.

use lfa_theory::grammar::TerminalSet;
use lfa_theory::regular::{Dfa, Nfa, StateId};
use lfa_theory::{Id, IdSet, IdVec, LimitExceeded};

use super::{ByteSet, ConditionId, LexemeId, Lexer, MAX_STATES, ModeId, Scanner};

/// The automaton of one lexeme. It has no dead states.
pub struct Automaton {
    pub nfa: Nfa,
    /// The accepting states that accept only before certain text.
    pub conditions: Vec<(StateId, ConditionId)>,
}

/// A lexeme that matches a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Candidate {
    pub lexeme: LexemeId,
    pub condition: Option<ConditionId>,
}

pub struct Mode {
    /// Labels each text with its contest. It has no dead states.
    pub matches: Dfa<Vec<Candidate>>,
    /// For each state of `matches`, the lexemes that it or a state after it accepts.
    pub ahead: IdVec<StateId, IdSet<LexemeId>>,
    /// What scans where the parser can take no contextual token.
    pub scanner: Scanner,
    /// Whether the input may not end in this mode.
    pub is_closed: bool,
}

impl Lexer {
    /// Adds the next mode, given the automaton of each of its lexemes.
    pub fn add_mode(
        &mut self,
        members: &[(LexemeId, &Automaton)],
        is_closed: bool,
    ) -> Result<(), LimitExceeded> {
        let unranked = combine(members)?;
        for state in unranked.states() {
            let Some(contest) = unranked.label(state) else { continue };
            let matching = lexemes_of(contest);
            for candidate in contest {
                let known = &mut self.supersets[candidate.lexeme];
                *known =
                    if known.is_empty() { matching.clone() } else { known.intersection(&matching) };
            }
        }
        let matches = unranked.relabel(|state| Some(self.ranked(unranked.label(state)?)));
        let ahead = spread(&matches, Direction::Backwards);
        let scanner = Scanner::new(self, &matches, &TerminalSet::new(), &IdSet::new());
        self.modes.push(Mode { matches, ahead, scanner, is_closed });
        Ok(())
    }

    /// Narrower lexemes first: they have more supersets.
    fn ranked(&self, contest: &[Candidate]) -> Vec<Candidate> {
        let rank = |candidate: &Candidate| self.supersets[candidate.lexeme].len();
        let mut ranked: Vec<Candidate> = Vec::new();
        for candidate in contest {
            ranked.insert(ranked.partition_point(|it| rank(it) >= rank(candidate)), *candidate);
        }
        ranked
    }

    /// Whether `outer` matches every text that `inner` does.
    pub fn is_inside(&self, inner: LexemeId, outer: LexemeId) -> bool {
        self.supersets[inner].contains(outer)
    }

    /// Those of a contest that compete where the parser can take exactly `takeable`, winner first.
    ///
    /// Skips always do. A token that the parser can't take does if it isn't contextual, and no
    /// contextual token is there to take the text.
    pub fn competitors(&self, contest: &[Candidate], takeable: &TerminalSet) -> Vec<Candidate> {
        let mut has_contextual = false;
        for candidate in contest {
            let lexeme = &self.lexemes[candidate.lexeme];
            has_contextual |=
                lexeme.contextual && lexeme.terminal.is_some_and(|it| takeable.contains(it));
        }
        let mut competitors = Vec::new();
        for &candidate in contest {
            let lexeme = &self.lexemes[candidate.lexeme];
            if lexeme.terminal.is_none_or(|it| takeable.contains(it))
                || !lexeme.contextual && !has_contextual
            {
                competitors.push(candidate);
            }
        }
        competitors
    }

    /// Labels each text with its winner where the parser can take exactly `takeable`. It may have
    /// dead states, and takes no heed of what must follow an `until`.
    pub fn automaton(&self, mode: ModeId, takeable: &TerminalSet) -> Dfa<LexemeId> {
        let matches = &self.modes[mode].matches;
        matches.relabel(|state| {
            Some(self.competitors(matches.label(state)?, takeable).first()?.lexeme)
        })
    }

    /// The bytes that the texts of some lexemes of a mode start with, whether or not they win.
    pub fn first_bytes(&self, mode: ModeId, lexemes: &IdSet<LexemeId>) -> ByteSet {
        let Mode { matches, ahead, .. } = &self.modes[mode];
        let mut bytes = ByteSet::default();
        for transition in matches.transitions(matches.start()) {
            if ahead[transition.to].intersects(lexemes) {
                bytes = bytes | self.first_bytes_of(transition.on);
            }
        }
        bytes
    }

    /// The lexemes of these terminals.
    pub fn lexemes_of(&self, terminals: &TerminalSet) -> IdSet<LexemeId> {
        let mut lexemes = IdSet::new();
        for (id, lexeme) in self.lexemes.entries() {
            if lexeme.terminal.is_some_and(|it| terminals.contains(it)) {
                lexemes.insert(id);
            }
        }
        lexemes
    }

    /// The terminals of which it matters whether the parser can take them: the contextual ones, and
    /// those that share a text with one.
    pub fn contested_terminals(&self) -> TerminalSet {
        let mut terminals = TerminalSet::new();
        for Mode { matches, .. } in self.modes.iter() {
            for state in matches.states() {
                let Some(contest) = matches.label(state) else { continue };
                if contest.iter().any(|it| self.lexemes[it.lexeme].contextual) {
                    for candidate in contest {
                        terminals.extend(self.lexemes[candidate.lexeme].terminal);
                    }
                }
            }
        }
        terminals
    }

    /// The skips of all modes.
    pub fn skips(&self) -> IdSet<LexemeId> {
        let mut skips = IdSet::new();
        for lexeme in self.lexemes.ids() {
            if self.is_skip(lexeme) {
                skips.insert(lexeme);
            }
        }
        skips
    }
}

impl Mode {
    /// For each state of `matches`, the lexemes that it or a state before it accepts.
    pub fn behind(&self) -> IdVec<StateId, IdSet<LexemeId>> {
        spread(&self.matches, Direction::Forwards)
    }
}

/// The automaton that labels each text with all the lexemes that match it, in increasing order.
fn combine(members: &[(LexemeId, &Automaton)]) -> Result<Dfa<Vec<Candidate>>, LimitExceeded> {
    let mut union = Nfa::new();
    let mut ending = vec![None];
    for &(lexeme, Automaton { nfa, conditions }) in members {
        let offset = ending.len();
        let (start, _) = union.embed(nfa);
        union.add_epsilon(union.start(), start);
        for state in nfa.states() {
            ending.push(nfa.is_accepting(state).then_some(Candidate { lexeme, condition: None }));
        }
        for &(state, condition) in conditions {
            ending[offset + state.index()] = Some(Candidate { lexeme, condition: Some(condition) });
        }
    }
    union.to_labelled_dfa(MAX_STATES, |subset| {
        let mut contest = Vec::new();
        for state in subset {
            contest.extend(ending[state.index()]);
        }
        (!contest.is_empty()).then_some(contest)
    })
}

fn lexemes_of(contest: &[Candidate]) -> IdSet<LexemeId> {
    let mut lexemes = IdSet::new();
    for candidate in contest {
        lexemes.insert(candidate.lexeme);
    }
    lexemes
}

#[derive(PartialEq)]
enum Direction {
    Forwards,
    Backwards,
}

/// The lexemes of each state's contest, handed on along the transitions.
fn spread(matches: &Dfa<Vec<Candidate>>, direction: Direction) -> IdVec<StateId, IdSet<LexemeId>> {
    let mut sets: IdVec<StateId, _> = IdVec::new();
    let mut heirs: IdVec<StateId, Vec<StateId>> = IdVec::of_defaults(matches.states().len());
    let mut changed = Vec::new();
    for state in matches.states() {
        sets.push(lexemes_of(matches.label(state).map_or(&[], |contest| contest)));
        changed.push(state);
        for transition in matches.transitions(state) {
            let [from, to] = match direction {
                Direction::Forwards => [state, transition.to],
                Direction::Backwards => [transition.to, state],
            };
            if heirs[from].last() != Some(&to) {
                heirs[from].push(to);
            }
        }
    }
    // States are numbered breadth first, so in this order most sets are handed on once.
    if direction == Direction::Forwards {
        changed.reverse();
    }
    while let Some(state) = changed.pop() {
        let set = sets[state].clone();
        for &heir in &heirs[state] {
            if sets[heir].union_with(&set) {
                changed.push(heir);
            }
        }
    }
    sets
}
