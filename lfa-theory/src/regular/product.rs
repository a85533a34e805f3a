//! Closure under the operations of sets, by running two automata side by side.

use super::symbols::disjoint_pieces;
use super::{Dfa, StateId, SymbolSet};
use crate::light::{AddAll, Gather, HashMap};
use crate::{Id, LimitExceeded};

impl<L> Dfa<L> {
    /// The product automaton. `label` says whether a pair of states accepts, from their labels; a
    /// side that has run out of transitions has none. Where both have run out there is no state.
    ///
    /// # Errors
    /// If it would have more than `limit` states.
    pub fn product<M, N>(
        &self,
        other: &Dfa<M>,
        limit: usize,
        mut label: impl FnMut(Option<&L>, Option<&M>) -> Option<N>,
    ) -> Result<Dfa<N>, LimitExceeded> {
        let mut pairs = vec![[Some(self.start()), Some(other.start())]];
        let mut known = HashMap::from([(pairs[0], StateId::new(0))]);
        let mut product = Dfa::without_states();
        while let Some(&[left, right]) = pairs.get(product.states().len()) {
            LimitExceeded::check(pairs.len(), limit, "DFA states")?;
            let labels = (left.and_then(|s| self.label(s)), right.and_then(|s| other.label(s)));
            let from = product.add_state(label(labels.0, labels.1));
            let sides = [left.map(|s| self.transitions(s)), right.map(|s| other.transitions(s))];
            let mut moves = Vec::new();
            for (side, transitions) in sides.into_iter().enumerate() {
                moves.add_all(transitions.unwrap_or_default().iter().map(|t| (t.on, (side, t.to))));
            }
            for (on, targets) in disjoint_pieces(&moves) {
                let mut pair = [None; 2];
                targets.into_iter().for_each(|(side, to)| pair[side] = Some(to));
                let to = *known.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    StateId::new(pairs.len() - 1)
                });
                product.add_transition(from, on, to);
            }
        }
        Ok(product)
    }
}

impl Dfa {
    /// The automaton of the words of either language.
    ///
    /// # Errors
    /// If it would have more than `limit` states.
    pub fn union(&self, other: &Self, limit: usize) -> Result<Self, LimitExceeded> {
        self.product(other, limit, |left, right| left.or(right).copied())
    }

    /// The automaton of the words of both languages.
    ///
    /// # Errors
    /// If it would have more than `limit` states.
    pub fn intersection(&self, other: &Self, limit: usize) -> Result<Self, LimitExceeded> {
        self.product(other, limit, |left, right| left.and(right).copied())
    }

    /// The automaton of the words that `other` doesn't accept.
    ///
    /// # Errors
    /// If it would have more than `limit` states.
    pub fn difference(&self, other: &Self, limit: usize) -> Result<Self, LimitExceeded> {
        self.product(other, limit, |left, right| left.filter(|()| right.is_none()).copied())
    }

    /// The automaton of the words over `alphabet` that this one doesn't accept. It is complete over
    /// `alphabet`, with at most one state more.
    pub fn complement(&self, alphabet: &SymbolSet) -> Self {
        let mut complement = Self::without_states();
        let sink = StateId::new(self.states().len());
        let mut needs_sink = false;
        for state in self.states() {
            complement.add_state((!self.is_accepting(state)).then_some(()));
            let mut moves: Vec<_> = alphabet.ranges().iter().map(|&on| (on, sink)).gather();
            moves.add_all(self.transitions(state).iter().map(|t| (t.on, t.to)));
            for (on, targets) in disjoint_pieces(&moves) {
                // Only a symbol of the alphabet has the sink as its first target.
                if targets[0] == sink {
                    needs_sink |= targets.len() == 1;
                    complement.add_transition(state, on, targets[targets.len() - 1]);
                }
            }
        }
        if needs_sink {
            complement.add_state(Some(()));
            alphabet.ranges().iter().for_each(|&on| complement.add_transition(sink, on, sink));
        }
        complement
    }

    /// Whether `other` accepts every word that this automaton does.
    ///
    /// # Errors
    /// If their product would have more than `limit` states.
    pub fn is_subset(&self, other: &Self, limit: usize) -> Result<bool, LimitExceeded> {
        Ok(self.difference(other, limit)?.shortest_word().is_none())
    }

    /// A shortest word that only one of the two accepts, or `None` if they are equivalent.
    ///
    /// # Errors
    /// If their product would have more than `limit` states.
    pub fn distinguishing_word(
        &self,
        other: &Self,
        limit: usize,
    ) -> Result<Option<Vec<u32>>, LimitExceeded> {
        Ok(self.product(other, limit, |left, right| left.xor(right).copied())?.shortest_word())
    }
}
