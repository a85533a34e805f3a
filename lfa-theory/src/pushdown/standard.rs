//! From a generalised automaton to one whose transitions each pop one symbol.

use super::{Acceptance, Pda, Transition};
use crate::LimitExceeded;
use crate::util::Budget;

impl Pda {
    /// Whether the stack starts with one symbol, and each transition pops one.
    pub fn is_standard(&self) -> bool {
        self.initial_stack.len() == 1 && self.transitions.iter().all(|t| t.pop.len() == 1)
    }

    /// A standard automaton with the same language and kind of acceptance.
    pub fn standard(&self, limit: usize) -> Result<Self, LimitExceeded> {
        Ok(self.standard_with_origins(&mut Budget::new(limit))?.0)
    }

    /// The standard automaton, in which states keep their identifiers, and for each of its first
    /// transitions the one of `self` that it completes, if any.
    pub(super) fn standard_with_origins(
        &self,
        budget: &mut Budget,
    ) -> Result<(Self, Vec<Option<usize>>), LimitExceeded> {
        if self.is_standard() {
            return Ok((self.clone(), (0..self.transitions.len()).map(Some).collect()));
        }
        // The bottom symbol gives a transition that pops nothing something to see, and keeps a
        // long pop that fails halfway from accepting with an empty stack.
        let mut pda = Self { transitions: Vec::new(), ..self.clone() };
        let bottom = pda.add_bottom();
        let mut origins = Vec::new();
        for (position, transition) in self.transitions.iter().enumerate() {
            let completing = pda.add_standard(transition, budget)?;
            origins.resize(pda.transitions.len() - completing, None);
            origins.resize(pda.transitions.len(), Some(position));
        }
        if self.acceptance != Acceptance::FinalState {
            pda.finish_at_bottom(self, bottom, &[]);
        }
        Ok((pda, origins))
    }

    /// Adds transitions that do what `transition` does, and tells how many of the last ones end it.
    fn add_standard(
        &mut self,
        transition: &Transition,
        budget: &mut Budget,
    ) -> Result<usize, LimitExceeded> {
        let &Transition { mut from, mut read, ref pop, to, ref push } = transition;
        let Some((&last, above)) = pop.split_last() else {
            budget.spend(self.stack_symbols.len().saturating_mul(4 + push.len()))?;
            for top in self.stack_symbols.ids() {
                self.add(from, read, &[top], to, &[push, &[top][..]].concat());
            }
            return Ok(self.stack_symbols.len());
        };
        for &top in above {
            let next = self.states.fresh("r");
            self.add(from, read.take(), &[top], next, &[]);
            from = next;
        }
        self.add(from, read, &[last], to, push);
        Ok(1)
    }
}
