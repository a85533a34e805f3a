//! A production's dependency graph, and what it becomes with subtrees under it.

use super::{AttributeGrammar, Kind, Occurrence};
use crate::grammar::{ProductionId, RuleId, Symbol};
use crate::graph::is_cyclic;
use crate::light::Gather;
use crate::{Id, IdSet, IdVec, LimitExceeded, components};

id_type! {
    /// An attribute of a production's symbol, or of a tree's node.
    pub(super) Vertex
}
id_type! {
    /// Two attributes of a rule that has `n`: `synthesized * n + inherited`.
    pub(super) Pair
}

/// All that the tree around a subtree can see of it: which synthesized attributes of its root
/// depend on which inherited ones.
pub(super) type Summary = IdSet<Pair>;

/// The steps taken so far.
pub(super) struct Budget {
    spent: usize,
    limit: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self { spent: 0, limit }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), LimitExceeded> {
        self.spent = self.spent.saturating_add(steps);
        LimitExceeded::check(self.spent, self.limit, "steps of the circularity test")
    }
}

/// A rule in a production's body, and the vertices of its attributes.
pub(super) struct Child {
    pub rule: RuleId,
    first: usize,
    width: usize,
}

/// The dependency graph of one production. The head's attributes are the first vertices.
pub(super) struct Graph {
    pub head: RuleId,
    pub children: Vec<Child>,
    /// How many terminals the body has.
    pub terminals: usize,
    head_kinds: Vec<Kind>,
    reads: IdVec<Vertex, Vec<Vertex>>,
}

impl Graph {
    pub fn new(grammar: &AttributeGrammar, id: ProductionId) -> Self {
        let production = &grammar.grammar().productions()[id];
        let attributes = grammar.attributes();
        let of_head = grammar.attributes_of(production.head);
        let mut children = Vec::new();
        let mut firsts = Vec::new();
        let mut size = of_head.len();
        for &symbol in &production.body {
            firsts.push(size);
            if let Symbol::Rule(rule) = symbol {
                let width = grammar.attributes_of(rule).len();
                children.push(Child { rule, first: size, width });
                size += width;
            }
        }
        let vertex = |at: &Occurrence| {
            let first = at.position.map_or(0, |position| firsts[position]);
            Vertex::new(first + attributes[at.attribute].index)
        };
        let mut reads: IdVec<_, Vec<_>> = IdVec::of_defaults(size);
        for equation in grammar.equations(id) {
            reads[vertex(&equation.target)] = equation.reads.iter().map(vertex).gather();
        }
        Self {
            head: production.head,
            terminals: production.body.len() - children.len(),
            children,
            head_kinds: of_head.iter().map(|&attribute| attributes[attribute].kind).gather(),
            reads,
        }
    }

    /// Whether the equations have a cycle whatever the subtrees are.
    pub fn has_cycle(&self) -> bool {
        order(&self.reads).is_none()
    }

    /// The summary of a tree whose subtrees have the summaries `below`, one for each child, or
    /// `None` if they close a cycle.
    pub fn summarise(
        &self,
        below: &[&Summary],
        budget: &mut Budget,
    ) -> Result<Option<Summary>, LimitExceeded> {
        let mut reads = self.reads.clone();
        for (index, Child { first, width, .. }) in self.children.iter().enumerate() {
            for pair in below[index].iter() {
                let (from, to) = (pair.index() / width, pair.index() % width);
                reads[Vertex::new(first + from)].push(Vertex::new(first + to));
            }
        }
        let mut edges = 0;
        for targets in reads.iter() {
            edges += targets.len();
        }
        budget.spend(1 + self.children.len() + reads.len() + edges)?;
        let Some(order) = order(&reads) else { return Ok(None) };

        let mut inputs: IdVec<Vertex, IdSet<Vertex>> = IdVec::of_defaults(reads.len());
        for vertex in order {
            let mut reached = IdSet::new();
            if self.head_kinds.get(vertex.index()) == Some(&Kind::Inherited) {
                reached.insert(vertex);
            }
            for &read in &reads[vertex] {
                reached.union_with(&inputs[read]);
            }
            inputs[vertex] = reached;
        }
        let mut summary = Summary::new();
        let width = self.head_kinds.len();
        for from in 0..width {
            if self.head_kinds[from] == Kind::Synthesized {
                for to in inputs[Vertex::new(from)].iter() {
                    summary.insert(Pair::new(from * width + to.index()));
                }
            }
        }
        Ok(Some(summary))
    }
}

/// For each rule, the productions that have it in their body, each once.
pub(super) fn users(
    grammar: &AttributeGrammar,
    graphs: &IdVec<ProductionId, Graph>,
) -> IdVec<RuleId, Vec<ProductionId>> {
    let mut users: IdVec<_, Vec<_>> = IdVec::of_defaults(grammar.grammar().rules().len());
    for (id, graph) in graphs.entries() {
        for child in &graph.children {
            if users[child.rule].last() != Some(&id) {
                users[child.rule].push(id);
            }
        }
    }
    users
}

/// The vertices, each after those that it reads, unless there is a cycle.
fn order(reads: &IdVec<Vertex, Vec<Vertex>>) -> Option<Vec<Vertex>> {
    let mut order = Vec::new();
    for component in components(reads) {
        if is_cyclic(&component, reads) {
            return None;
        }
        order.push(component[0]);
    }
    Some(order)
}
