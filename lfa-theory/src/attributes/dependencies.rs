//! The dependency graph of one tree.

use super::graph::Vertex;
use super::{AttributeGrammar, AttributeId, Occurrence};
use crate::grammar::{ProductionId, Symbol};
use crate::graph::cycles;
use crate::{Id, IdVec};

/// One attribute of one node of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The node, by the place of its production in the derivation.
    pub node: usize,
    /// An attribute of that node's rule.
    pub attribute: AttributeId,
    /// The equation that defines it, if one does: the node whose production has it, and its target.
    pub equation: Option<(usize, Occurrence)>,
    /// The instances that the equation reads, in the order of its `reads`.
    pub reads: Vec<usize>,
}

/// The attributes of all the nodes of a tree, and what each is computed from.
#[derive(Clone, Debug)]
pub struct DependencyGraph {
    instances: Vec<Instance>,
    /// For each node, how many nodes its subtree has.
    #[cfg_attr(not(feature = "course"), expect(dead_code, reason = "only `order` reads it"))]
    sizes: Vec<usize>,
}

impl DependencyGraph {
    /// The graph of the tree whose leftmost derivation is `derivation`: its productions in pre-order.
    ///
    /// # Panics
    ///
    /// If those are not the productions of a tree.
    pub fn new(grammar: &AttributeGrammar, derivation: &[ProductionId]) -> Self {
        let productions = grammar.grammar().productions();
        let mut instances = Vec::new();
        let mut firsts = Vec::new();
        for (node, &production) in derivation.iter().enumerate() {
            firsts.push(instances.len());
            for &attribute in grammar.attributes_of(productions[production].head) {
                instances.push(Instance { node, attribute, equation: None, reads: Vec::new() });
            }
        }
        let mut sizes = vec![1; derivation.len()];
        for (node, &production) in derivation.iter().enumerate().rev() {
            // The node of each symbol of the body. That of a terminal is never looked at.
            let mut children = Vec::new();
            for symbol in &productions[production].body {
                let child = node + sizes[node];
                children.push(child);
                if let Symbol::Rule(_) = symbol {
                    sizes[node] += sizes[child];
                }
            }
            let index = |at: Occurrence| {
                let owner = at.position.map_or(node, |position| children[position]);
                firsts[owner] + grammar.attributes()[at.attribute].index
            };
            for equation in grammar.equations(production) {
                let instance = &mut instances[index(equation.target)];
                instance.equation = Some((node, equation.target));
                for &read in &equation.reads {
                    instance.reads.push(index(read));
                }
            }
        }
        Self { instances, sizes }
    }

    /// The attributes of each node, with the nodes in pre-order.
    pub fn instances(&self) -> &[Instance] {
        &self.instances
    }

    /// A shortest cycle through the topmost instance that is on any. Each reads the next, and the
    /// last reads the first.
    pub fn cycle(&self) -> Option<Vec<usize>> {
        let mut reads: IdVec<Vertex, Vec<Vertex>> = IdVec::new();
        for instance in &self.instances {
            let vertex = reads.push(Vec::new());
            for &read in &instance.reads {
                reads[vertex].push(Vertex::new(read));
            }
        }
        let mut start: Option<usize> = None;
        for component in cycles(&reads) {
            for vertex in component {
                let equation = self.instances[vertex.index()].equation;
                if start.is_none_or(|start| equation < self.instances[start].equation) {
                    start = Some(vertex.index());
                }
            }
        }
        let start = start?;
        let mut reader = vec![None; self.instances.len()];
        let mut queue = vec![start];
        let mut done = 0;
        while let Some(&instance) = queue.get(done) {
            for &read in &self.instances[instance].reads {
                if reader[read].is_none() {
                    reader[read] = Some(instance);
                    queue.push(read);
                }
            }
            done += 1;
        }
        let mut cycle = vec![reader[start]?];
        while cycle[cycle.len() - 1] != start {
            cycle.push(reader[cycle[cycle.len() - 1]]?);
        }
        cycle.reverse();
        Some(cycle)
    }

    /// The instances, each after those that it reads. Those on a cycle, and those that wait for
    /// one, are left out. The order is that of a depth-first pass from left to right, wherever the
    /// dependencies allow it.
    #[cfg(feature = "course")]
    pub fn order(&self) -> Vec<usize> {
        use std::cmp::Reverse;
        // That pass has an inherited attribute on entering its node, and the others on leaving.
        let time = |index: usize| {
            let Instance { node, equation, .. } = self.instances[index];
            let is_inherited = equation.is_none_or(|(_, target)| target.position.is_some());
            let next_node = if is_inherited { node } else { node + self.sizes[node] };
            Reverse((next_node, is_inherited, Reverse(node), index))
        };
        let mut readers = vec![Vec::new(); self.instances.len()];
        let mut waiting = Vec::new();
        let mut ready = std::collections::BinaryHeap::new();
        for (index, instance) in self.instances.iter().enumerate() {
            for &read in &instance.reads {
                readers[read].push(index);
            }
            waiting.push(instance.reads.len());
            if instance.reads.is_empty() {
                ready.push(time(index));
            }
        }
        let mut order = Vec::new();
        while let Some(Reverse((.., index))) = ready.pop() {
            order.push(index);
            for &reader in &readers[index] {
                waiting[reader] -= 1;
                if waiting[reader] == 0 {
                    ready.push(time(reader));
                }
            }
        }
        order
    }
}
