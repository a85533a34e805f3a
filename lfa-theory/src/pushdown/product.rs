//! A pushdown automaton and a finite one, side by side.

use std::collections::HashMap;

use super::{Acceptance, InputId, Pda, StateId};
use crate::grammar::Grammar;
use crate::regular::{Automaton, Edge};
use crate::util::Budget;
use crate::{Id, IdSet, IdVec, LimitExceeded, Names};

impl Pda {
    /// A finite automaton as a pushdown one that leaves its stack alone. It accepts by final state.
    pub fn from_automaton(automaton: &Automaton) -> Self {
        let (states, alphabet) = (automaton.states(), automaton.alphabet());
        let mut pda = Self::new(&states[automaton.start()], &["Z"], Acceptance::FinalState);
        for edge in automaton.transitions() {
            let read = edge.read.map(|symbol| &alphabet[symbol]);
            pda.add_transition(&states[edge.from], read, &["Z"], &states[edge.to], &["Z"]);
        }
        states.ids().filter(|&s| automaton.is_final(s)).for_each(|s| pda.add_final(&states[s]));
        pda
    }

    /// An automaton for the words that the finite `automaton` accepts too.
    pub fn intersect(&self, automaton: &Automaton, limit: usize) -> Result<Self, LimitExceeded> {
        let finite = automaton.remove_epsilon(limit)?.trim();
        let name = |(own, other): (StateId, _)| match self.states.len() {
            1 => finite.states()[other].to_owned(),
            _ => format!("({},{})", &self.states[own], &finite.states()[other]),
        };
        let shared: IdVec<InputId, _> =
            self.inputs.iter().map(|s| finite.alphabet().get(s)).collect();
        let mut ours: IdVec<StateId, _> = self.states.ids().map(|_| Vec::new()).collect();
        self.transitions.iter().for_each(|transition| ours[transition.from].push(transition));
        let (theirs, mut budget) = (finite.leaving(), Budget::new(limit));
        let mut pairs = vec![(self.start, finite.start())];
        let mut product = Self {
            states: Names::new(),
            finals: IdSet::new(),
            transitions: Vec::new(),
            ..self.clone()
        };
        product.start = product.states.intern(&name(pairs[0]));
        if self.acceptance == Acceptance::EmptyStack {
            product.acceptance = Acceptance::Both;
        }
        let mut known = HashMap::from([(pairs[0], product.start)]);
        for from in (0..).map(StateId::new) {
            let Some(&(own, other)) = pairs.get(from.index()) else { break };
            product
                .finals
                .extend((self.may_accept_in(own) && finite.is_final(other)).then_some(from));
            for transition in &ours[own] {
                let targets = match transition.read.map(|input| shared[input]) {
                    None => vec![other],
                    Some(read) => {
                        Edge::reading(&theirs[other], read).iter().map(|e| e.to).collect()
                    }
                };
                budget.spend(
                    1 + targets.len() * (8 + transition.pop.len() + transition.push.len()),
                )?;
                for pair in targets.into_iter().map(|target| (transition.to, target)) {
                    let to = *known.entry(pair).or_insert_with(|| {
                        pairs.push(pair);
                        product.states.fresh(&name(pair))
                    });
                    product.add(from, transition.read, &transition.pop, to, &transition.push);
                }
            }
        }
        Ok(product)
    }
}

impl Grammar {
    /// The words that the finite `automaton` accepts too (Bar-Hillel, Perles and Shamir, 1961). The
    /// rule `[p,A,q]` derives the words of `A` that lead from state `p` to state `q`.
    ///
    /// The intersection of two context-free languages need not be context-free.
    pub fn intersect(&self, automaton: &Automaton, limit: usize) -> Result<Self, LimitExceeded> {
        let product = Pda::from_grammar(self).intersect(automaton, limit)?;
        product.triples(|name| product.inputs.get(name).is_some(), limit)
    }
}
