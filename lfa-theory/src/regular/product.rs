//! Closure under the operations of sets, by running two automata side by side.

use super::dfa::{Transitions, push_transition};
use super::symbols::disjoint_pieces;
use super::{Dfa, StateId, SymbolSet};
use crate::light::{AddAll, Gather, HashMap};
use crate::{Id, IdVec, LimitExceeded};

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
        let (pairs, transitions) =
            product_of(self.all_transitions(), other.all_transitions(), limit)?;
        let mut labels = IdVec::new();
        for &[left, right] in &pairs {
            labels
                .push(label(left.and_then(|s| self.label(s)), right.and_then(|s| other.label(s))));
        }
        Ok(Dfa::from_parts(transitions, labels))
    }
}

/// A state of either side, unless that side has run out of transitions.
type Pair = [Option<StateId>; 2];

/// The states of the product, and its transitions.
fn product_of(
    left: &Transitions,
    right: &Transitions,
    limit: usize,
) -> Result<(Vec<Pair>, Transitions), LimitExceeded> {
    let start = StateId::new(0);
    let mut pairs = vec![[Some(start); 2]];
    let mut known = HashMap::new();
    known.insert(pairs[0], start);
    let mut product = Transitions::new();
    while let Some(&pair) = pairs.get(product.len()) {
        LimitExceeded::check(pairs.len(), limit, "DFA states")?;
        let mut moves = Vec::new();
        for (side, transitions) in [(0, left), (1, right)] {
            let Some(state) = pair[side] else { continue };
            for transition in &transitions[state] {
                moves.push((transition.on, (side, transition.to)));
            }
        }
        let mut leaving = Vec::new();
        for (on, targets) in disjoint_pieces(&moves) {
            let mut next = [None; 2];
            for (side, to) in targets {
                next[side] = Some(to);
            }
            let to = *known.entry(next).or_insert_with(|| {
                pairs.push(next);
                StateId::new(pairs.len() - 1)
            });
            push_transition(&mut leaving, on, to);
        }
        product.push(leaving);
    }
    Ok((pairs, product))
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
            for &on in alphabet.ranges().iter() {
                complement.add_transition(sink, on, sink);
            }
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
