//! The exact test for circularity (Knuth, 1968, as corrected in 1971): the set of summaries that
//! each rule's trees have.
//!
//! Three things differ from the paper. Trees are found in order of their sentences' length, as in
//! Dijkstra's algorithm. "Has a cycle" is one more summary, which a tree hands up to its parent, so
//! the first start rule to get it has a shortest circular sentence. And a summary that lies in an
//! earlier one of its rule is dropped: that one closes every cycle that it would, and is no longer.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::AttributeGrammar;
use super::graph::{self, Budget, Graph, Summary};
use crate::grammar::{ProductionId, RuleId};
use crate::light::Gather;
use crate::{IdVec, LimitExceeded};

id_type! {
    pub(super) NodeId
}

/// A derivation tree whose equal subtrees are shared.
pub(super) struct Tree {
    pub nodes: IdVec<NodeId, Node>,
    pub root: NodeId,
}

pub(super) struct Node {
    pub production: ProductionId,
    /// One for each rule in the body.
    pub children: Vec<NodeId>,
    /// `None` if the subtree has a cycle.
    summary: Option<Summary>,
    length: usize,
}

/// The tree of a shortest sentence that has a cycle, if there is one.
pub(super) fn circular_tree(
    grammar: &AttributeGrammar,
    graphs: &IdVec<ProductionId, Graph>,
    budget: &mut Budget,
) -> Result<Option<Tree>, LimitExceeded> {
    let users = graph::users(grammar, graphs);
    let kept = IdVec::of_defaults(users.len());
    let mut search = Search { graphs, budget, nodes: IdVec::new(), kept, queue: BinaryHeap::new() };
    for (id, graph) in graphs.entries() {
        if graph.children.is_empty() {
            search.offer(id, Vec::new())?;
        }
    }
    while let Some(Reverse((_, id))) = search.queue.pop() {
        let node = &search.nodes[id];
        let rule = graphs[node.production].head;
        if node.summary.is_none() && grammar.grammar().starts().contains(&rule) {
            return Ok(Some(Tree { nodes: search.nodes, root: id }));
        }
        if search.is_covered(rule, node.summary.as_ref()) {
            continue;
        }
        search.kept[rule].push(id);
        for &user in &users[rule] {
            for (place, child) in graphs[user].children.iter().enumerate() {
                if child.rule == rule {
                    search.offer_all_with(user, place, id)?;
                }
            }
        }
    }
    Ok(None)
}

struct Search<'a> {
    graphs: &'a IdVec<ProductionId, Graph>,
    budget: &'a mut Budget,
    nodes: IdVec<NodeId, Node>,
    /// The trees that stand for each rule, shortest first. Only the last can have a cycle.
    kept: IdVec<RuleId, Vec<NodeId>>,
    queue: BinaryHeap<Reverse<(usize, NodeId)>>,
}

impl Search<'_> {
    fn is_covered(&self, rule: RuleId, summary: Option<&Summary>) -> bool {
        self.kept[rule].iter().any(|&kept| match (&self.nodes[kept].summary, summary) {
            (Some(kept), Some(summary)) => summary.is_subset(kept),
            (kept, _) => kept.is_none(),
        })
    }

    /// Offers each tree of `production` whose child at `place` is the first to be `newest`.
    fn offer_all_with(
        &mut self,
        production: ProductionId,
        place: usize,
        newest: NodeId,
    ) -> Result<(), LimitExceeded> {
        let mut choices = Vec::new();
        for (at, child) in self.graphs[production].children.iter().enumerate() {
            let mut trees = if at == place { vec![newest] } else { self.kept[child.rule].clone() };
            self.budget.spend(1 + trees.len())?;
            trees.retain(|&tree| at >= place || tree != newest);
            if trees.is_empty() {
                return Ok(());
            }
            choices.push(trees);
        }
        let has_cycle = |tree: &NodeId| self.nodes[*tree].summary.is_none();
        // One cycle is enough, so the siblings of a tree that has one need only be short.
        let shortest: Vec<_> = choices.iter().map(|trees| trees[0]).gather();
        let mut circular = Vec::new();
        for (at, trees) in choices.iter_mut().enumerate() {
            if let Some(&tree) = trees.last()
                && has_cycle(&tree)
            {
                trees.pop();
                circular.push((at, tree));
            }
        }
        for (at, tree) in circular {
            let mut children = shortest.clone();
            children[at] = tree;
            self.offer(production, children)?;
        }
        if choices.iter().any(Vec::is_empty) {
            return Ok(());
        }
        self.offer_each(production, &choices)
    }

    /// Offers every way to pick one of `choices` for each child.
    fn offer_each(
        &mut self,
        production: ProductionId,
        choices: &[Vec<NodeId>],
    ) -> Result<(), LimitExceeded> {
        let mut chosen = vec![0; choices.len()];
        loop {
            self.offer(production, choices.iter().zip(&chosen).map(|(c, &at)| c[at]).gather())?;
            let mut places = 0..choices.len();
            let Some(turned) = places.find(|&at| chosen[at] + 1 < choices[at].len()) else {
                return Ok(());
            };
            chosen[turned] += 1;
            chosen[..turned].fill(0);
        }
    }

    fn offer(&mut self, id: ProductionId, children: Vec<NodeId>) -> Result<(), LimitExceeded> {
        let graph = &self.graphs[id];
        let mut below = Vec::new();
        let mut length = graph.terminals;
        for &child in &children {
            if let Some(summary) = &self.nodes[child].summary {
                below.push(summary);
            }
            length = length.saturating_add(self.nodes[child].length);
        }
        let has_cycle_below = below.len() < children.len();
        let summary = if has_cycle_below { None } else { graph.summarise(&below, self.budget)? };
        self.budget.spend(1 + self.kept[graph.head].len())?;
        if !self.is_covered(graph.head, summary.as_ref()) {
            let node = self.nodes.push(Node { production: id, children, summary, length });
            self.queue.push(Reverse((length, node)));
        }
        Ok(())
    }
}
