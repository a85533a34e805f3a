//! Nondeterministic finite automata, with ε-transitions.

use super::SymbolRange;
use crate::graph::reachable_by;
use crate::light::Gather;
use crate::{Id, IdVec};

id_type! {
    /// A state of an [`Nfa`] or a [`Dfa`](super::Dfa).
    pub StateId
}

/// A way out of a state, on any one symbol of a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// The symbols that it reads.
    pub on: SymbolRange,
    /// Where it leads.
    pub to: StateId,
}

/// A nondeterministic finite automaton, with ε-transitions and one start state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    states: IdVec<StateId, State>,
    start: StateId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct State {
    transitions: Vec<Transition>,
    epsilons: Vec<StateId>,
    accepting: bool,
}

impl Nfa {
    /// An automaton with only a start state, which doesn't accept.
    pub fn new() -> Self {
        Self { states: vec![State::default()].into(), start: StateId::new(0) }
    }

    /// Adds a state that doesn't accept.
    pub fn add_state(&mut self) -> StateId {
        self.states.push(State::default())
    }

    /// Adds a transition on each symbol of a range.
    pub fn add_transition(&mut self, from: StateId, on: SymbolRange, to: StateId) {
        self.states[from].transitions.push(Transition { on, to });
    }

    /// Adds a transition that reads nothing.
    pub fn add_epsilon(&mut self, from: StateId, to: StateId) {
        self.states[from].epsilons.push(to);
    }

    /// Makes `state` the start state.
    pub fn set_start(&mut self, state: StateId) {
        self.start = state;
    }

    /// Says whether `state` accepts.
    pub fn set_accepting(&mut self, state: StateId, accepting: bool) {
        self.states[state].accepting = accepting;
    }

    /// Copies in the states of `other`, numbered in their order after those that are here. Gives
    /// the copies of its start state and of its accepting states; the copies don't accept.
    pub fn embed(&mut self, other: &Self) -> (StateId, Vec<StateId>) {
        let offset = self.states.len();
        let copy_of = |state: StateId| StateId::new(state.index() + offset);
        for state in other.states.iter() {
            let mut copy = State { accepting: false, ..state.clone() };
            for transition in &mut copy.transitions {
                transition.to = copy_of(transition.to);
            }
            for target in &mut copy.epsilons {
                *target = copy_of(*target);
            }
            self.states.push(copy);
        }
        let mut accepting = Vec::new();
        for state in other.states() {
            if other.is_accepting(state) {
                accepting.push(copy_of(state));
            }
        }
        (copy_of(other.start), accepting)
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Every state.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        self.states.ids()
    }

    /// Whether `state` accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.states[state].accepting
    }

    /// The transitions from `state` that read a symbol, in the order they were added.
    pub fn transitions(&self, state: StateId) -> &[Transition] {
        &self.states[state].transitions
    }

    /// Where the ε-transitions from `state` lead.
    pub fn epsilons(&self, state: StateId) -> &[StateId] {
        &self.states[state].epsilons
    }

    /// The ε-closure of some states, in increasing order.
    pub fn closure(&self, states: impl IntoIterator<Item = StateId>) -> Vec<StateId> {
        let states: Vec<_> = states.into_iter().gather();
        let closure =
            reachable_by(&states, &mut |state, next| next.extend_from_slice(self.epsilons(state)));
        closure.iter().gather()
    }

    /// The ε-closure of the states that `symbol` leads to from `states`, in increasing order.
    pub fn step(&self, states: &[StateId], symbol: u32) -> Vec<StateId> {
        let mut targets = Vec::new();
        for &state in states {
            for transition in self.transitions(state) {
                if transition.on.contains(symbol) {
                    targets.push(transition.to);
                }
            }
        }
        self.closure(targets)
    }

    /// Whether `word` is in the language.
    pub fn accepts(&self, word: impl IntoIterator<Item = u32>) -> bool {
        let start = self.closure([self.start]);
        let end = word.into_iter().fold(start, |states, symbol| self.step(&states, symbol));
        end.into_iter().any(|state| self.is_accepting(state))
    }

    /// An automaton for the words of any of `parts`.
    pub fn union<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut union = Self::new();
        for part in parts {
            let (start, ends) = union.embed(part);
            union.add_epsilon(union.start, start);
            for end in ends {
                union.set_accepting(end, true);
            }
        }
        union
    }

    /// An automaton for a word of each of `parts` in turn.
    pub fn concat<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut concat = Self::new();
        let mut ends = vec![concat.start];
        for part in parts {
            let (start, part_ends) = concat.embed(part);
            for end in ends {
                concat.add_epsilon(end, start);
            }
            ends = part_ends;
        }
        for end in ends {
            concat.set_accepting(end, true);
        }
        concat
    }

    /// An automaton for one or more words of this one in a row.
    pub fn plus(mut self) -> Self {
        let ends = self.states.iter_mut().filter(|state| state.accepting);
        for end in ends {
            end.epsilons.push(self.start);
        }
        self
    }

    /// An automaton for the words of this one and the empty word.
    pub fn optional(mut self) -> Self {
        let start = State { epsilons: vec![self.start], accepting: true, ..State::default() };
        self.start = self.states.push(start);
        self
    }

    /// An automaton for the Kleene closure.
    pub fn star(self) -> Self {
        self.plus().optional()
    }
}

impl Default for Nfa {
    fn default() -> Self {
        Self::new()
    }
}
