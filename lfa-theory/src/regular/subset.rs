//! The subset construction.

use super::symbols::disjoint_pieces;
use super::{Dfa, Nfa, StateId};
use crate::light::{Gather, HashMap, Order};
use crate::{Id, IdVec, LimitExceeded};

/// A few huge subsets cost as much as many small ones, so the work has a bound too: this many
/// visits to NFA states and transitions for each DFA state that is allowed.
const STEPS_PER_STATE: usize = 256;

impl Nfa {
    /// A deterministic automaton for the language, by the subset construction. It has no state for
    /// the empty subset.
    ///
    /// # Errors
    /// If it would have more than `limit` states, or take more than 256 steps for each of `limit`.
    pub fn to_dfa(&self, limit: usize) -> Result<Dfa, LimitExceeded> {
        self.to_labelled_dfa(limit, |set| set.iter().any(|&s| self.is_accepting(s)).then_some(()))
    }

    /// As [`Nfa::to_dfa`], but `label` says which subsets accept, and as what. It sees each subset
    /// once, sorted, in the order of the new states.
    ///
    /// # Errors
    /// As [`Nfa::to_dfa`].
    pub fn to_labelled_dfa<L>(
        &self,
        limit: usize,
        mut label: impl FnMut(&[StateId]) -> Option<L>,
    ) -> Result<Dfa<L>, LimitExceeded> {
        let mut subsets = Subsets::new(self, limit);
        subsets.state_of(vec![self.start()])?;
        let mut dfa = Dfa::without_states();
        while dfa.states().len() < subsets.members.len() {
            let members = std::mem::take(&mut subsets.members[StateId::new(dfa.states().len())]);
            let from = dfa.add_state(label(&members));
            let mut moves = Vec::new();
            for member in members {
                for transition in self.transitions(member) {
                    moves.push((transition.on, transition.to));
                }
            }
            for (on, targets) in disjoint_pieces(&moves) {
                dfa.add_transition(from, on, subsets.state_of(targets)?);
            }
        }
        Ok(dfa)
    }
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    limit: usize,
    steps: usize,
    members: IdVec<StateId, Vec<StateId>>,
    /// Each subset, and each list of targets whose closure is known, as plain numbers: those hash
    /// in one call.
    known: HashMap<Vec<u32>, StateId>,
    /// All false between calls of `closure`.
    seen: IdVec<StateId, bool>,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa, limit: usize) -> Self {
        let seen = vec![false; nfa.states().len()].into();
        Self { nfa, limit, steps: 0, members: IdVec::new(), known: HashMap::new(), seen }
    }

    /// The DFA state for the ε-closure of `targets`.
    fn state_of(&mut self, targets: Vec<StateId>) -> Result<StateId, LimitExceeded> {
        self.spend(targets.len())?;
        let key: Vec<u32> = targets.iter().map(|state| state.index() as u32).gather();
        if let Some(&state) = self.known.get(&key) {
            return Ok(state);
        }
        let closure = self.closure(targets);
        self.spend(closure.len())?;
        let state = *self.known.entry(closure).or_insert_with_key(|closure| {
            self.members.push(closure.iter().map(|&state| StateId::new(state as usize)).gather())
        });
        LimitExceeded::check(self.members.len(), self.limit, "DFA states")?;
        self.known.insert(key, state);
        Ok(state)
    }

    /// As [`Nfa::closure`], in time that doesn't grow with the automaton.
    fn closure(&mut self, mut unseen: Vec<StateId>) -> Vec<u32> {
        let mut closure = Vec::new();
        while let Some(state) = unseen.pop() {
            if !self.seen[state] {
                self.seen[state] = true;
                closure.push(state.index() as u32);
                unseen.extend_from_slice(self.nfa.epsilons(state));
            }
        }
        for &state in closure.iter() {
            self.seen[StateId::new(state as usize)] = false;
        }
        closure.order();
        closure
    }

    fn spend(&mut self, steps: usize) -> Result<(), LimitExceeded> {
        self.steps += steps;
        let allowed = self.limit.saturating_mul(STEPS_PER_STATE);
        LimitExceeded::check(self.steps, allowed, "steps of the subset construction")
    }
}
