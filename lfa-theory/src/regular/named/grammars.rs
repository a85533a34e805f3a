//! Between finite automata and regular grammars.

use super::Automaton;
use crate::grammar::{Draft, Grammar, RuleId, Symbol};
use crate::regular::StateId;
use crate::{IdVec, LimitExceeded, Word};

impl Automaton {
    /// The automaton of a right-linear or left-linear grammar, or `None` for any other. Rules become
    /// states, and a production with several terminals a path.
    pub fn from_grammar(grammar: &Grammar) -> Option<Self> {
        if !grammar.is_regular() {
            return None;
        }
        let mut automaton = if grammar.is_right_linear() {
            Self::from_right_linear(&Draft::new(grammar).snapshot())
        } else {
            Self::from_right_linear(&grammar.reverse()).reverse()
        };
        grammar.alphabet().for_each(|symbol| _ = automaton.add_symbol(symbol));
        Some(automaton)
    }

    /// `grammar` has one start rule, and distinct names.
    fn from_right_linear(grammar: &Grammar) -> Self {
        let mut automaton = Self::new(grammar.name(grammar.starts()[0]));
        let states: IdVec<RuleId, _> =
            grammar.rules().map(|r| automaton.add_state(grammar.name(r))).collect();
        let mut end = None;
        for production in grammar.productions().iter() {
            let mut from = states[production.head];
            let (word, to) = match production.body.split_last() {
                None => {
                    automaton.finals.insert(from);
                    continue;
                }
                Some((&Symbol::Rule(rule), word)) => (word, states[rule]),
                Some(_) => (
                    &production.body[..],
                    *end.get_or_insert_with(|| automaton.states.fresh("end")),
                ),
            };
            let mut read = None;
            for &terminal in word {
                if read.is_some() {
                    let next = automaton.states.fresh(grammar.name(production.head));
                    automaton.add(from, read, next);
                    from = next;
                }
                read = Some(automaton.add_symbol(grammar.name(terminal)));
            }
            automaton.add(from, read, to);
        }
        automaton.finals.extend(end);
        automaton
    }

    /// The right-linear grammar with `p → a q` for each transition, and `p → ε` for each final state.
    pub fn to_grammar(&self) -> Grammar {
        let mut draft = Draft::with_terminals(self.alphabet.iter());
        let rules: IdVec<StateId, _> =
            self.states.iter().map(|name| draft.add_rule(name)).collect();
        draft.start = rules[self.start];
        for edge in self.leaving().iter().flatten() {
            let read = edge.read.map(|symbol| draft.terminal(&self.alphabet[symbol]));
            draft.bodies[rules[edge.from]]
                .push(read.into_iter().chain([rules[edge.to].into()]).collect());
        }
        self.finals.iter().for_each(|state| draft.bodies[rules[state]].push(Vec::new()));
        draft.finish().grammar
    }

    /// The left-linear grammar with `q → p a` for each transition, and `p → ε` for the initial state.
    pub fn to_left_linear_grammar(&self) -> Grammar {
        self.reverse().to_grammar().reverse()
    }

    /// The first `count` words, as [`Grammar::words`] lists them.
    pub fn words(&self, count: usize, limit: usize) -> Result<Vec<Word>, LimitExceeded> {
        self.to_grammar().words(count, limit)
    }

    /// Random words, as [`Grammar::random_words`] draws them.
    pub fn random_words(
        &self,
        count: usize,
        max_length: usize,
        seed: u64,
        limit: usize,
    ) -> Result<Vec<Word>, LimitExceeded> {
        self.to_grammar().random_words(count, max_length, seed, limit)
    }
}
