//! FIRST and FOLLOW as graphs: the terminals in a rule's set are those that it has a path to.

use std::collections::BTreeSet;

use super::sets::{leading, rules_deriving};
use super::{Grammar, RuleId, Sets, Symbol, TerminalId};
use crate::IdVec;

impl Grammar {
    /// The successors of each rule in the graph of FIRST: the symbols of its bodies that have only
    /// nullable ones before them.
    pub fn first_graph(&self) -> IdVec<RuleId, Vec<Symbol>> {
        let nullable = rules_deriving(self, false);
        let successors = |rule| self.bodies(rule).flat_map(|body| leading(body, &nullable));
        let distinct = |rule| successors(rule).copied().collect::<BTreeSet<_>>();
        self.rules().map(|rule| Vec::from_iter(distinct(rule))).collect()
    }

    /// The successors of each rule `B` in the graph of FOLLOW: for `A → αBβ`, the terminals of
    /// FIRST(`β`), and `A` if `β` is nullable. A start rule has the end marker too.
    pub fn follow_graph(&self) -> IdVec<RuleId, Vec<Symbol>> {
        let sets = Sets::new(self);
        let mut graph: IdVec<RuleId, _> = self.rules().map(|_| BTreeSet::new()).collect();
        self.starts().iter().for_each(|&start| _ = graph[start].insert(TerminalId::END.into()));
        for production in self.productions().iter() {
            for (position, &symbol) in production.body.iter().enumerate() {
                let Symbol::Rule(rule) = symbol else { continue };
                let rest = &production.body[position + 1..];
                graph[rule].extend(sets.first_of(rest).iter().map(Symbol::Terminal));
                graph[rule]
                    .extend(sets.all_nullable(rest).then_some(Symbol::Rule(production.head)));
            }
        }
        graph.into_iter().map(Vec::from_iter).collect()
    }
}
