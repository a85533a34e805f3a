//! The evidence that a grammar is circular: a sentence, and the equations that go round in its tree.

use std::collections::VecDeque;

use super::graph::{Budget, Vertex};
use super::knuth::Tree;
use super::{AttributeGrammar, Occurrence};
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId};
use crate::graph::cycles;
use crate::light::{AddAll, Gather};
use crate::{Id, IdVec, LimitExceeded};

/// A cycle among the attributes of one tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// A shortest sentence that has a tree with a cycle.
    pub sentence: Vec<TerminalId>,
    /// That tree, as the productions of its leftmost derivation.
    pub derivation: Vec<ProductionId>,
    /// The equations, each by its production and its target. Each reads the target of the next,
    /// and the last reads that of the first. The first is in the topmost production.
    pub equations: Vec<(ProductionId, Occurrence)>,
}

/// The dependency graph of a whole tree.
#[derive(Default)]
struct Instances {
    reads: IdVec<Vertex, Vec<Vertex>>,
    /// The equation of each vertex, after the place of its production in the derivation.
    equations: IdVec<Vertex, Option<(usize, ProductionId, Occurrence)>>,
}

impl Instances {
    /// Adds the vertices of one node of `rule`, and returns the number of the first.
    fn add_node(&mut self, grammar: &AttributeGrammar, rule: RuleId) -> usize {
        let first = self.reads.len();
        for _ in grammar.attributes_of(rule) {
            self.reads.push(Vec::new());
            self.equations.push(None);
        }
        first
    }

    /// A shortest cycle through the topmost vertex that is on any.
    fn cycle(&self) -> Vec<Vertex> {
        let mut start = None;
        for cycle in cycles(&self.reads) {
            for vertex in cycle {
                if start.is_none_or(|topmost| self.equations[vertex] < self.equations[topmost]) {
                    start = Some(vertex);
                }
            }
        }
        let start = start.expect("the search gives only trees that have a cycle");
        let mut reader: IdVec<Vertex, Option<_>> = IdVec::of_defaults(self.reads.len());
        let mut queue = VecDeque::from([start]);
        while let Some(vertex) = queue.pop_front() {
            for &read in &self.reads[vertex] {
                if reader[read].is_none() {
                    reader[read] = Some(vertex);
                    queue.push_back(read);
                }
            }
        }
        let mut cycle = Vec::new();
        let mut vertex = start;
        while let Some(earlier) = reader[vertex] {
            cycle.push(earlier);
            vertex = earlier;
            if vertex == start {
                break;
            }
        }
        cycle.reverse();
        cycle
    }
}

impl Cycle {
    /// Unfolds `tree`, which must have a cycle, and finds one.
    pub(super) fn in_tree(
        grammar: &AttributeGrammar,
        tree: &Tree,
        budget: &mut Budget,
    ) -> Result<Self, LimitExceeded> {
        let productions = grammar.grammar().productions();
        let (mut sentence, mut derivation) = (Vec::new(), Vec::new());
        let mut instances = Instances::default();
        let start = productions[tree.nodes[tree.root].production].head;
        let mut pending =
            vec![(Symbol::Rule(start), tree.root, instances.add_node(grammar, start))];
        while let Some((symbol, node, first)) = pending.pop() {
            if let Symbol::Terminal(terminal) = symbol {
                sentence.push(terminal);
                continue;
            }
            let id = tree.nodes[node].production;
            let mut children = tree.nodes[node].children.iter();
            let body = productions[id].body.iter().map(|&symbol| match symbol {
                Symbol::Terminal(_) => (symbol, node, first),
                Symbol::Rule(rule) => {
                    let child = children.next().expect("a node has a child for each rule");
                    (symbol, *child, instances.add_node(grammar, rule))
                }
            });
            let body: Vec<_> = body.gather();
            budget.spend(1 + body.len())?;
            let vertex = |at: &Occurrence| {
                let first = at.position.map_or(first, |position| body[position].2);
                Vertex::new(first + grammar.attributes()[at.attribute].index)
            };
            for equation in grammar.equations(id) {
                budget.spend(1 + equation.reads.len())?;
                let target = vertex(&equation.target);
                instances.reads[target] = equation.reads.iter().map(vertex).gather();
                instances.equations[target] = Some((derivation.len(), id, equation.target));
            }
            derivation.push(id);
            pending.add_all(body.into_iter().rev());
        }
        let mut equations = Vec::new();
        for vertex in instances.cycle() {
            if let Some((_, production, target)) = instances.equations[vertex] {
                equations.push((production, target));
            }
        }
        Ok(Self { sentence, derivation, equations })
    }
}
