//! Deterministic finite automata.

use super::{Nfa, StateId, SymbolRange, Transition};
use crate::graph::reachable_by;
use crate::light::Gather;
use crate::{Id, IdSet, IdVec};

/// A deterministic finite automaton. It may be partial: a missing transition rejects.
///
/// Each accepting state has a label. A lexer's automaton labels them with tokens; a plain one with
/// `()`. The start is state 0. To write an automaton by hand, build an [`Nfa`] and convert it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa<L = ()> {
    transitions: Transitions,
    labels: IdVec<StateId, Option<L>>,
}

impl<L> Dfa<L> {
    /// The caller adds the start state.
    pub(super) fn without_states() -> Self {
        Self { transitions: IdVec::new(), labels: IdVec::new() }
    }

    pub(super) fn add_state(&mut self, label: Option<L>) -> StateId {
        self.transitions.push(Vec::new());
        self.labels.push(label)
    }

    /// Adds a transition on symbols above all that `from` has one for.
    pub(super) fn add_transition(&mut self, from: StateId, on: SymbolRange, to: StateId) {
        push_transition(&mut self.transitions[from], on, to);
    }

    pub(super) fn from_parts(transitions: Transitions, labels: IdVec<StateId, Option<L>>) -> Self {
        Self { transitions, labels }
    }

    pub(super) fn all_transitions(&self) -> &Transitions {
        &self.transitions
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        StateId::new(0)
    }

    /// Every state.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<L> {
        self.transitions.ids()
    }

    /// The label of `state`, if it accepts.
    pub fn label(&self, state: StateId) -> Option<&L> {
        self.labels[state].as_ref()
    }

    /// Whether `state` accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.labels[state].is_some()
    }

    /// The transitions from `state`, in increasing order of their symbols.
    pub fn transitions(&self, state: StateId) -> &[Transition] {
        &self.transitions[state]
    }

    /// The state that `symbol` leads to from `state`.
    pub fn step(&self, state: StateId, symbol: u32) -> Option<StateId> {
        let transitions = self.transitions(state);
        let found = transitions.get(transitions.partition_point(|t| t.on.last < symbol))?;
        found.on.contains(symbol).then_some(found.to)
    }

    /// The state that `word` leads to from the start.
    pub fn run(&self, word: impl IntoIterator<Item = u32>) -> Option<StateId> {
        word.into_iter().try_fold(self.start(), |state, symbol| self.step(state, symbol))
    }

    /// Whether `word` is in the language.
    pub fn accepts(&self, word: impl IntoIterator<Item = u32>) -> bool {
        self.run(word).is_some_and(|state| self.is_accepting(state))
    }

    /// The same transitions with other labels: a state accepts if `label` gives it one.
    pub fn relabel<M>(&self, label: impl FnMut(StateId) -> Option<M>) -> Dfa<M> {
        Dfa { transitions: self.transitions.clone(), labels: self.states().map(label).gather() }
    }

    /// The same automaton as an [`Nfa`], with the same state numbers.
    pub fn to_nfa(&self) -> Nfa {
        let mut nfa = Nfa::new();
        for _ in self.states().skip(1) {
            nfa.add_state();
        }
        for state in self.states() {
            nfa.set_accepting(state, self.is_accepting(state));
            for t in self.transitions(state).iter() {
                nfa.add_transition(state, t.on, t.to);
            }
        }
        nfa
    }

    /// The first of the shortest words of the language, or `None` if the language is empty.
    pub fn shortest_word(&self) -> Option<Vec<u32>> {
        let mut reached_by: IdVec<StateId, Option<_>> = IdVec::of_defaults(self.transitions.len());
        let mut queue = std::collections::VecDeque::from([self.start()]);
        let mut state = loop {
            let state = queue.pop_front()?;
            if self.is_accepting(state) {
                break state;
            }
            for &transition in self.transitions(state) {
                if transition.to != self.start() && reached_by[transition.to].is_none() {
                    reached_by[transition.to] = Some((state, transition.on.first));
                    queue.push_back(transition.to);
                }
            }
        };
        let mut word = Vec::new();
        while let Some((before, symbol)) = reached_by[state] {
            word.push(symbol);
            state = before;
        }
        word.reverse();
        Some(word)
    }

    /// The states from which some word leads to a state with a wanted label.
    pub fn states_leading_to(&self, is_wanted: impl Fn(&L) -> bool) -> IdSet<StateId> {
        let arrivals = self.arrivals();
        let mut wanted = Vec::new();
        for state in self.states() {
            if let Some(label) = self.label(state)
                && is_wanted(label)
            {
                wanted.push(state);
            }
        }
        leading_to(&wanted, &arrivals)
    }

    pub(super) fn arrivals(&self) -> Arrivals {
        arrivals(&self.transitions)
    }
}

// What follows doesn't depend on the labels, and so is compiled once.

/// For each state: sorted and disjoint, with neighbours of one target merged.
pub(super) type Transitions = IdVec<StateId, Vec<Transition>>;

/// Adds a transition on symbols above those of all the others.
pub(super) fn push_transition(leaving: &mut Vec<Transition>, on: SymbolRange, to: StateId) {
    match leaving.last_mut() {
        Some(last) if last.to == to && last.on.touches(on) => last.on.last = on.last,
        _ => leaving.push(Transition { on, to }),
    }
}

/// For each state, the transitions into it: where from, and on what.
pub(super) type Arrivals = IdVec<StateId, Vec<(StateId, SymbolRange)>>;

fn arrivals(transitions: &Transitions) -> Arrivals {
    let mut arrivals = Arrivals::of_defaults(transitions.len());
    for (from, leaving) in transitions.entries() {
        for transition in leaving {
            arrivals[transition.to].push((from, transition.on));
        }
    }
    arrivals
}

fn leading_to(targets: &[StateId], arrivals: &Arrivals) -> IdSet<StateId> {
    reachable_by(targets, &mut |state, sources| {
        for &(from, _) in &arrivals[state] {
            sources.push(from);
        }
    })
}
