//! From one kind of acceptance to another.
//!
//! Each conversion puts a new symbol under the stack. Seeing it means that the old stack is empty,
//! and it keeps the new stack from running empty by accident.

use std::collections::{BTreeMap, HashMap};

use super::{Acceptance, InputId, Pda, StackId, StateId, Transition};
use crate::util::Budget;
use crate::{IdSet, LimitExceeded};

impl Pda {
    /// An automaton that accepts the same language by `acceptance`.
    ///
    /// A deterministic automaton that pops on each transition stays deterministic, unless it
    /// accepted by final state: for that, see [`Pda::with_end_marker`].
    pub fn with_acceptance(
        &self,
        acceptance: Acceptance,
        limit: usize,
    ) -> Result<Self, LimitExceeded> {
        let mut pda = self.clone();
        match (self.acceptance, acceptance) {
            (old, new) if old == new => {}
            (Acceptance::EmptyStack, Acceptance::Both) => pda.finals = pda.states.ids().collect(),
            (Acceptance::FinalState, _) => {
                pda.add_bottom();
                pda.drain_on(None, &mut Budget::new(limit))?;
            }
            _ => {
                let bottom = pda.add_bottom();
                let kept = if acceptance == Acceptance::FinalState { &[bottom][..] } else { &[] };
                pda.finish_at_bottom(self, bottom, kept);
            }
        }
        pda.set_acceptance(acceptance);
        Ok(pda)
    }

    /// An automaton that accepts, by empty stack, each word followed by a new symbol `$`. It is
    /// deterministic if this one [is in its first symbol](Pda::is_deterministic_in_first_symbol),
    /// for the marker says when to empty the stack.
    pub fn with_end_marker(&self, limit: usize) -> Result<Self, LimitExceeded> {
        let mut pda = self.standard_by_final_state(limit)?;
        let budget = &mut Budget::new(limit);
        pda.read_ahead_in_final_states(budget)?;
        let marker = pda.inputs.fresh("$");
        pda.add_bottom();
        pda.drain_on(Some(marker), budget)?;
        pda.set_acceptance(Acceptance::EmptyStack);
        Ok(pda)
    }

    /// A transition that pops nothing applies to an empty stack too, where it would compete with the
    /// move that accepts. So it waits until that move has been made.
    fn standard_by_final_state(&self, limit: usize) -> Result<Self, LimitExceeded> {
        if self.acceptance == Acceptance::FinalState || self.is_standard() {
            return self.standard(limit)?.with_acceptance(Acceptance::FinalState, limit);
        }
        let mut pda =
            Self { acceptance: Acceptance::FinalState, ..self.clone() }.standard(limit)?;
        let bottom = pda.initial_stack[0];
        let accepting = self.states.ids().filter(|&state| self.may_accept_in(state));
        let emptied: BTreeMap<_, _> = accepting
            .map(|state| (state, pda.states.fresh(&format!("{}_empty", &self.states[state]))))
            .collect();
        for transition in pda.transitions.iter_mut().filter(|t| t.pop == [bottom]) {
            transition.from = *emptied.get(&transition.from).unwrap_or(&transition.from);
        }
        emptied.iter().for_each(|(&from, &to)| pda.add(from, None, &[bottom], to, &[bottom]));
        pda.finals = emptied.into_values().collect();
        Ok(pda)
    }

    fn set_acceptance(&mut self, acceptance: Acceptance) {
        self.acceptance = acceptance;
        if acceptance == Acceptance::EmptyStack {
            self.finals = IdSet::new();
        }
    }

    /// Starts in a new state with a new symbol, and puts the old initial stack on top of that.
    pub(super) fn add_bottom(&mut self) -> StackId {
        let (start, bottom) = (self.states.fresh("start"), self.stack_symbols.fresh("Z"));
        let push = [&self.initial_stack[..], &[bottom]].concat();
        self.add(start, None, &[bottom], self.start, &push);
        (self.start, self.initial_stack) = (start, vec![bottom]);
        bottom
    }

    /// Where `old` would accept with an empty stack, goes to a new state, the only final one.
    pub(super) fn finish_at_bottom(&mut self, old: &Self, bottom: StackId, push: &[StackId]) {
        let done = self.states.fresh("done");
        for state in old.states.ids().filter(|&state| old.may_accept_in(state)) {
            self.add(state, None, &[bottom], done, push);
        }
        self.finals = IdSet::from_iter([done]);
    }

    /// Lets each final state `read` its way to a new one, the only final one, that empties the stack.
    fn drain_on(
        &mut self,
        read: Option<InputId>,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let drain = self.states.fresh("drain");
        for state in std::mem::replace(&mut self.finals, IdSet::from_iter([drain])).iter() {
            budget.spend(4 * self.stack_symbols.len())?;
            self.stack_symbols.ids().for_each(|top| self.add(state, read, &[top], drain, &[top]));
        }
        self.stack_symbols.ids().for_each(|top| self.add(drain, None, &[top], drain, &[]));
        Ok(())
    }

    /// A final state with an ε-transition could not choose between that and reading the marker. So
    /// it reads first, and the symbol is held in the state until a transition takes it.
    fn read_ahead_in_final_states(&mut self, budget: &mut Budget) -> Result<(), LimitExceeded> {
        let is_hasty = |t: &&Transition| t.read.is_none() && self.is_final(t.from);
        let hasty: IdSet<_> = self.transitions.iter().filter(is_hasty).map(|t| t.from).collect();
        let mut leaving: HashMap<StateId, Vec<Transition>> = HashMap::new();
        self.transitions.iter().for_each(|t| leaving.entry(t.from).or_default().push(t.clone()));
        self.transitions.retain(|transition| !hasty.contains(transition.from));
        let (mut holding, mut pending) = (HashMap::new(), Vec::new());
        let mut hold = |pda: &mut Self, pending: &mut Vec<_>, state: StateId, input: InputId| {
            *holding.entry((state, input)).or_insert_with(|| {
                let name = format!("{}_{}", &pda.states[state], &pda.inputs[input]);
                let held = pda.states.fresh(&name);
                pending.push((state, input, held));
                held
            })
        };
        for state in hasty.iter() {
            for input in self.inputs.ids() {
                budget.spend(4 * self.stack_symbols.len())?;
                let held = hold(self, &mut pending, state, input);
                let tops = self.stack_symbols.ids();
                tops.for_each(|top| self.add(state, Some(input), &[top], held, &[top]));
            }
        }
        while let Some((state, input, held)) = pending.pop() {
            for transition in leaving.get(&state).into_iter().flatten() {
                budget.spend(3 + transition.push.len())?;
                let to = match transition.read {
                    None => hold(self, &mut pending, transition.to, input),
                    Some(read) if read == input => transition.to,
                    Some(_) => continue,
                };
                self.add(held, None, &transition.pop, to, &transition.push);
            }
        }
        Ok(())
    }
}
