//! Whether an automaton ever has a choice.

use std::collections::HashMap;

use super::{Pda, Transition};

impl Pda {
    /// Whether no configuration allows two transitions. ε-transitions are allowed, where nothing
    /// else can be done.
    pub fn is_deterministic(&self) -> bool {
        self.clash().is_none()
    }

    /// Two different transitions that one configuration allows, as positions in
    /// [`Pda::transitions`].
    pub fn clash(&self) -> Option<(usize, usize)> {
        self.clash_within(usize::MAX)
    }

    /// Whether the top of the stack is enough to choose a transition, however many symbols that
    /// then pops. If so, and each transition pops something, [`Pda::standard`] is deterministic.
    pub fn is_deterministic_in_first_symbol(&self) -> bool {
        self.clash_within(1).is_none()
    }

    /// Two transitions clash if their reads agree and one's pop, to this `depth`, begins the other's.
    fn clash_within(&self, depth: usize) -> Option<(usize, usize)> {
        let mut order: Vec<_> = self.transitions.iter().enumerate().collect();
        order.sort_by_key(|(_, transition)| transition.pop.len().min(depth));
        // A trie of the pops seen, with a root for each state. Shorter pops come first, so a
        // transition meets all that it may clash with on its way down.
        let mut children = HashMap::new();
        let (mut first_at, mut first_reading) = (HashMap::new(), HashMap::new());
        for (position, transition) in order {
            let Transition { from, read, pop, .. } = transition;
            let mut node = (*from, 0);
            let mut symbols = pop.iter().take(depth);
            loop {
                let rivals = [
                    first_reading.get(&(node, *read)),
                    first_reading.get(&(node, None)),
                    first_at.get(&node).filter(|_| read.is_none()),
                ];
                let differs = |&other: &usize| self.transitions[other] != *transition;
                if let Some(other) = rivals.into_iter().flatten().copied().find(differs) {
                    return Some((position.min(other), position.max(other)));
                }
                let Some(&symbol) = symbols.next() else { break };
                let unused = children.len() + 1;
                node.1 = *children.entry((node, symbol)).or_insert(unused);
            }
            first_at.entry(node).or_insert(position);
            first_reading.entry((node, *read)).or_insert(position);
        }
        None
    }
}
