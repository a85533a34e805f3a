//! A shortest word for every rule, by Knuth's generalisation (1977) of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::IdVec;
use crate::light::{AddAll, Gather};

/// How each rule derives one of its shortest words. Lengths saturate.
#[derive(Clone, Debug)]
pub struct Shortest {
    best: IdVec<RuleId, Option<(usize, ProductionId)>>,
    weights: IdVec<TerminalId, usize>,
}

impl Shortest {
    /// Counts each terminal as one.
    pub fn new(grammar: &Grammar) -> Self {
        Self::weighted(grammar, |_| 1)
    }

    /// Counts each terminal as its `weight`, which steers words away from the heavy ones.
    pub fn weighted(grammar: &Grammar, weight: impl FnMut(TerminalId) -> usize) -> Self {
        let best = grammar.rules().map(|_| None).gather();
        let mut shortest = Self { best, weights: grammar.terminals().map(weight).gather() };
        let productions = grammar.productions();
        let mut unknown: IdVec<ProductionId, _> = productions.iter().map(|_| 0).gather();
        let mut used_by: IdVec<RuleId, Vec<_>> = IdVec::of_defaults(grammar.rules().len());
        let mut ready = BinaryHeap::new();
        for (id, production) in productions.entries() {
            for &symbol in &production.body {
                if let Symbol::Rule(rule) = symbol {
                    used_by[rule].push(id);
                    unknown[id] += 1;
                }
            }
            if let Some(length) = shortest.length_of(&production.body) {
                ready.push(Reverse((length, id)));
            }
        }
        while let Some(Reverse((length, id))) = ready.pop() {
            let head = productions[id].head;
            if shortest.best[head].is_some() {
                continue;
            }
            shortest.best[head] = Some((length, id));
            for &user in &used_by[head] {
                unknown[user] -= 1;
                if unknown[user] == 0
                    && let Some(length) = shortest.length_of(&productions[user].body)
                {
                    ready.push(Reverse((length, user)));
                }
            }
        }
        shortest
    }

    /// The production that a shortest word of `rule` starts from. Following these always ends.
    pub fn production(&self, rule: RuleId) -> Option<ProductionId> {
        self.best[rule].map(|(_, production)| production)
    }

    /// The length of a shortest word of `symbol`; `None` if it derives none.
    pub fn length(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Terminal(terminal) => Some(self.weights[terminal]),
            Symbol::Rule(rule) => self.best[rule].map(|(length, _)| length),
        }
    }

    /// The same for a sequence.
    pub fn length_of(&self, symbols: &[Symbol]) -> Option<usize> {
        let mut sum = 0usize;
        for &symbol in symbols {
            sum = sum.saturating_add(self.length(symbol)?);
        }
        Some(sum)
    }

    /// A shortest word of `symbols`, unless there is none or it takes over `limit` steps to derive.
    pub fn word(
        &self,
        grammar: &Grammar,
        symbols: &[Symbol],
        limit: usize,
    ) -> Option<Vec<TerminalId>> {
        let (mut word, mut pending) =
            (Vec::new(), symbols.iter().rev().copied().gather::<Vec<_>>());
        for _ in 0..=limit {
            match pending.pop() {
                None => return Some(word),
                Some(Symbol::Terminal(terminal)) => word.push(terminal),
                Some(Symbol::Rule(rule)) => {
                    pending
                        .add_all(grammar.productions()[self.production(rule)?].body.iter().rev());
                }
            }
        }
        None
    }
}
