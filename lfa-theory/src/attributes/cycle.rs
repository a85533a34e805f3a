//! The evidence that a grammar is circular: a sentence, and the equations that go round in its tree.

use super::graph::Budget;
use super::knuth::Tree;
use super::{AttributeGrammar, DependencyGraph, Occurrence};
use crate::LimitExceeded;
use crate::grammar::{ProductionId, Symbol, TerminalId};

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

impl Cycle {
    /// Unfolds `tree`, which must have a cycle, and finds one.
    pub(super) fn in_tree(
        grammar: &AttributeGrammar,
        tree: &Tree,
        budget: &mut Budget,
    ) -> Result<Self, LimitExceeded> {
        let productions = grammar.grammar().productions();
        let mut sentence = Vec::new();
        let mut derivation = Vec::new();
        let start = productions[tree.nodes[tree.root].production].head;
        let mut pending = vec![(Symbol::Rule(start), tree.root)];
        while let Some((symbol, node)) = pending.pop() {
            if let Symbol::Terminal(terminal) = symbol {
                sentence.push(terminal);
                continue;
            }
            let id = tree.nodes[node].production;
            budget.spend(1 + productions[id].body.len())?;
            for equation in grammar.equations(id) {
                budget.spend(1 + equation.reads.len())?;
            }
            derivation.push(id);
            let mut children = tree.nodes[node].children.iter();
            for &symbol in productions[id].body.iter().rev() {
                pending.push(match symbol {
                    Symbol::Terminal(_) => (symbol, node),
                    Symbol::Rule(_) => {
                        (symbol, *children.next_back().expect("a node has a child for each rule"))
                    }
                });
            }
        }
        let graph = DependencyGraph::new(grammar, &derivation);
        let mut equations = Vec::new();
        for index in graph.cycle().expect("the search gives only trees that have a cycle") {
            if let Some((node, target)) = graph.instances()[index].equation {
                equations.push((derivation[node], target));
            }
        }
        Ok(Self { sentence, derivation, equations })
    }
}
