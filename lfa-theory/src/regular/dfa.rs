//! Deterministic finite automata.

use super::{Nfa, StateId, SymbolRange, Transition};
use crate::light::{AddAll, Gather};
use crate::{Id, IdSet, IdVec};

/// A deterministic finite automaton. It may be partial: a missing transition rejects.
///
/// Each accepting state has a label. A lexer's automaton labels them with tokens; a plain one with
/// `()`. The start is state 0. To write an automaton by hand, build an [`Nfa`] and convert it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa<L = ()> {
    /// For each state: sorted and disjoint, with neighbours of one target merged.
    transitions: IdVec<StateId, Vec<Transition>>,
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
        match self.transitions[from].last_mut() {
            Some(last) if last.to == to && last.on.touches(on) => last.on.last = on.last,
            _ => self.transitions[from].push(Transition { on, to }),
        }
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
            self.transitions(state).iter().for_each(|t| nfa.add_transition(state, t.on, t.to));
        }
        nfa
    }

    /// The first of the shortest words of the language, or `None` if the language is empty.
    pub fn shortest_word(&self) -> Option<Vec<u32>> {
        let mut reached_by: IdVec<StateId, _> = vec![None; self.transitions.len()].into();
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
        let mut unseen: Vec<_> =
            self.states().filter(|&state| self.label(state).is_some_and(&is_wanted)).gather();
        let mut live = IdSet::new();
        while let Some(state) = unseen.pop() {
            if live.insert(state) {
                unseen.add_all(arrivals[state].iter().map(|&(from, _)| from));
            }
        }
        live
    }

    /// For each state, the transitions into it: where from, and on what.
    pub(super) fn arrivals(&self) -> IdVec<StateId, Vec<(StateId, SymbolRange)>> {
        let mut arrivals: IdVec<_, _> = vec![Vec::new(); self.transitions.len()].into();
        for from in self.states() {
            self.transitions(from).iter().for_each(|t| arrivals[t.to].push((from, t.on)));
        }
        arrivals
    }
}
