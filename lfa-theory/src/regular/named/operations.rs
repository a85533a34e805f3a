//! The operations under which regular languages are closed, and those that tidy an automaton.
//!
//! Symbols with the same name are the same symbol; states with the same name are renamed.

use std::collections::HashMap;

use super::deterministic::numbered;
use super::{Automaton, Edge, SymbolId};
use crate::regular::StateId;
use crate::util::Budget;
use crate::{Id, IdSet, IdVec, LimitExceeded};

impl Automaton {
    /// The words of either automaton: a new initial state leads to both old ones.
    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        let (second, finals) = union.embed(other);
        union.finals.extend(finals);
        union.start_before([self.start, second]);
        union
    }

    /// A word of this automaton and then one of `other`: the final states lead to its initial one.
    pub fn concat(&self, other: &Self) -> Self {
        let mut concat = self.clone();
        concat.append(other);
        concat
    }

    /// The Kleene closure: the final states lead back, and a new initial state is final.
    pub fn star(&self) -> Self {
        let mut star = self.clone();
        self.finals.iter().for_each(|state| star.add(state, None, self.start));
        star.start_before([self.start]);
        star.finals.insert(star.start);
        star
    }

    /// `exponent` words in a row.
    pub fn power(&self, exponent: usize, limit: usize) -> Result<Self, LimitExceeded> {
        let size = 8 * self.states.len() + self.edges.len() + self.alphabet.len();
        Budget::new(limit).spend(exponent.saturating_mul(size))?;
        let mut power = self.blank("start");
        power.finals.insert(power.start);
        (0..exponent).for_each(|_| power.append(self));
        Ok(power.renamed())
    }

    /// The words written backwards: every transition turns round.
    pub fn reverse(&self) -> Self {
        let mut reverse =
            Self { edges: Vec::new(), finals: IdSet::from_iter([self.start]), ..self.clone() };
        self.edges.iter().for_each(|edge| reverse.add(edge.to, edge.read, edge.from));
        match Vec::from_iter(self.finals.iter())[..] {
            [only] => reverse.start = only,
            ref finals => reverse.start_before(finals.iter().copied()),
        }
        reverse
    }

    /// The beginnings of the words: every state that leads to a final one is final.
    pub fn prefixes(&self) -> Self {
        let mut trim = self.trim();
        if !trim.finals.is_empty() {
            trim.finals = trim.states.ids().collect();
        }
        trim
    }

    /// The endings of the words: a new initial state leads to every state that can be reached.
    pub fn suffixes(&self) -> Self {
        let mut trim = self.trim();
        trim.start_before(Vec::from_iter(trim.states.ids()));
        trim
    }

    /// The unbroken stretches of the words, ε and the whole words included.
    pub fn subwords(&self) -> Self {
        self.prefixes().suffixes()
    }

    /// The words over the alphabet that this automaton rejects: its complete deterministic form,
    /// with the other states final.
    pub fn complement(&self, limit: usize) -> Result<Self, LimitExceeded> {
        let mut dfa = self.determinise(limit)?.complete(limit)?;
        dfa.finals = dfa.states.ids().filter(|&state| !dfa.is_final(state)).collect();
        Ok(dfa)
    }

    /// The words of both automata: the reachable part of their product, with states such as `(A,C)`.
    pub fn intersect(&self, other: &Self, limit: usize) -> Result<Self, LimitExceeded> {
        let name = |(left, right)| format!("({},{})", &self.states[left], &other.states[right]);
        let (ours, theirs, mut budget) = (self.leaving(), other.leaving(), Budget::new(limit));
        let mut pairs = vec![(self.start, other.start)];
        let mut product = self.blank(&name(pairs[0]));
        other.alphabet.iter().for_each(|symbol| _ = product.add_symbol(symbol));
        let shared: IdVec<SymbolId, _> =
            self.alphabet.iter().map(|s| other.alphabet.get(s)).collect();
        let mut known = HashMap::from([(pairs[0], product.start)]);
        for from in (0..).map(StateId::new) {
            let Some(&(left, right)) = pairs.get(from.index()) else { break };
            budget.spend(16 + ours[left].len())?;
            product.finals.extend((self.is_final(left) && other.is_final(right)).then_some(from));
            let alone = Edge::reading(&ours[left], None).iter().map(|edge| (edge.to, right));
            let alone =
                alone.chain(Edge::reading(&theirs[right], None).iter().map(|e| (left, e.to)));
            let reading = ours[left].iter().filter_map(|edge| Some((edge, shared[edge.read?]?)));
            let together = reading.flat_map(|(edge, symbol)| {
                let partners = Edge::reading(&theirs[right], Some(symbol)).iter();
                partners.map(|partner| (edge.read, (edge.to, partner.to)))
            });
            for (read, pair) in alone.map(|pair| (None, pair)).chain(together) {
                budget.spend(1)?;
                let to = *known.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    product.states.fresh(&name(pair))
                });
                product.add(from, read, to);
            }
        }
        Ok(product)
    }

    /// The words that `other` rejects: the intersection with its complement.
    pub fn difference(&self, other: &Self, limit: usize) -> Result<Self, LimitExceeded> {
        let mut other = other.clone();
        self.alphabet.iter().for_each(|symbol| _ = other.add_symbol(symbol));
        self.intersect(&other.complement(limit)?, limit)
    }

    /// The same states with no ε-transitions: each state takes the transitions of its ε-closure.
    pub fn remove_epsilon(&self, limit: usize) -> Result<Self, LimitExceeded> {
        let (nfa, leaving, mut budget) =
            (self.nfa(&self.alphabet), self.leaving(), Budget::new(limit));
        let mut result = Self { edges: Vec::new(), ..self.clone() };
        for from in self.states.ids() {
            for state in nfa.closure([from]) {
                budget.spend(1 + leaving[state].len())?;
                result.finals.extend(self.is_final(state).then_some(from));
                let reading = leaving[state].iter().filter(|edge| edge.read.is_some());
                reading.for_each(|edge| result.add(from, edge.read, edge.to));
            }
        }
        result.edges.sort();
        result.edges.dedup();
        Ok(result)
    }

    /// The automaton without the states that lie on no path from the initial state to a final one.
    pub fn trim(&self) -> Self {
        let live: IdSet<_> = self.reverse().reachable().into_iter().collect();
        let mut kept = self.reachable();
        kept.retain(|&state| state == self.start || live.contains(state));
        let mut trim = self.restricted(&kept, |_, state| self.states[state].to_owned());
        trim.edges.retain(|_| live.contains(self.start));
        trim
    }

    /// The reachable states, named `q0`, `q1`, … breadth first.
    pub fn renamed(&self) -> Self {
        self.restricted(&self.reachable(), |new, _| numbered(new))
    }

    fn reachable(&self) -> Vec<StateId> {
        let leaving = self.leaving();
        let (mut order, mut seen, mut done) = (vec![self.start], IdSet::from_iter([self.start]), 0);
        while let Some(&state) = order.get(done) {
            order.extend(leaving[state].iter().map(|edge| edge.to).filter(|&to| seen.insert(to)));
            done += 1;
        }
        order
    }

    /// Only these states, the initial one first, each named from its new and its old identifier.
    fn restricted(&self, kept: &[StateId], name: impl Fn(StateId, StateId) -> String) -> Self {
        let mut result = self.blank(&name(StateId::new(0), self.start));
        let mut new: IdVec<StateId, _> = self.states.ids().map(|_| None).collect();
        for (position, &old) in kept.iter().enumerate() {
            new[old] = Some(result.add_state(&name(StateId::new(position), old)));
        }
        result.finals = self.finals.iter().filter_map(|state| new[state]).collect();
        let edge =
            |old: &Edge| Some(Edge { from: new[old.from]?, read: old.read, to: new[old.to]? });
        result.edges = self.edges.iter().filter_map(edge).collect();
        result.edges.sort();
        result
    }

    /// Copies in `other`, and gives the copies of its initial and final states. They aren't final.
    fn embed(&mut self, other: &Self) -> (StateId, Vec<StateId>) {
        let states: IdVec<StateId, _> =
            other.states.iter().map(|name| self.states.fresh(name)).collect();
        let symbols: IdVec<SymbolId, _> =
            other.alphabet.iter().map(|s| self.add_symbol(s)).collect();
        for edge in &other.edges {
            self.add(states[edge.from], edge.read.map(|symbol| symbols[symbol]), states[edge.to]);
        }
        (states[other.start], other.finals.iter().map(|state| states[state]).collect())
    }

    fn append(&mut self, other: &Self) {
        let (second, finals) = self.embed(other);
        let ends = std::mem::replace(&mut self.finals, finals.into_iter().collect());
        ends.iter().for_each(|end| self.add(end, None, second));
    }

    /// Starts in a new state, with ε-transitions to `states`.
    fn start_before(&mut self, states: impl IntoIterator<Item = StateId>) {
        self.start = self.states.fresh("start");
        states.into_iter().for_each(|state| self.add(self.start, None, state));
    }
}
