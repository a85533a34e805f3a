//! An example laid out as a row of the user's symbols, with the productions that cover them.

use lfa_theory::counterexample::Example;
use lfa_theory::grammar::{
    Label, Production, ProductionId, RuleId, Shortest, Symbol, TerminalId, Tree,
};
use lfa_theory::light::{AddAll, Gather, HashMap};
use lfa_theory::lr::Item;

use super::subject::{Subject, production_of};

/// The most steps that are taken to spell out an example. A longer one is left out.
pub const MAX_STEPS: usize = 20_000;

/// A production, and the leaves that it covers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    pub start: usize,
    pub end: usize,
    pub production: ProductionId,
    pub rule: RuleId,
    /// A fingerprint of where its children begin.
    cuts: usize,
}

pub struct Reading {
    pub tree: Tree,
    /// No leaf is a helper rule.
    pub leaves: Vec<Symbol>,
    pub dot: usize,
    /// Children before parents.
    pub nodes: Vec<Node>,
    /// The items that are open at the dot, innermost first.
    pub path: Vec<Item>,
    innermost: Option<usize>,
    /// A shortest sentence of the form, unless that is very long.
    pub word: Option<Vec<TerminalId>>,
}

impl Reading {
    pub fn new(subject: &dyn Subject, shortest: &Shortest, example: Example) -> Option<Self> {
        let grammar = subject.grammar();
        let (mut labels, mut dot, mut passed, mut innermost) = (Vec::new(), 0, 0, None);
        let marked = example.innermost();
        for (index, label) in example.tree.root().postorder().enumerate() {
            if Some(index) == marked {
                innermost =
                    Some(labels.iter().filter(|label| matches!(label, Label::Branch(_))).count());
            }
            let (known, mut pending) = (labels.len(), vec![label]);
            while let Some(label) = pending.pop() {
                match label {
                    Label::Leaf(Symbol::Rule(rule)) if subject.is_helper(rule) => {
                        let production =
                            shortest.production(rule).filter(|_| labels.len() < MAX_STEPS)?;
                        pending.push(Label::Branch(production));
                        pending.add_all(
                            grammar.productions()[production]
                                .body
                                .iter()
                                .rev()
                                .map(|&s| Label::Leaf(s)),
                        );
                    }
                    _ => labels.push(label),
                }
            }
            passed += usize::from(matches!(label, Label::Leaf(_)));
            if passed <= example.dot {
                dot +=
                    labels[known..].iter().filter(|label| matches!(label, Label::Leaf(_))).count();
            }
        }
        let (mut leaves, mut nodes, mut starts) = (Vec::new(), Vec::new(), Vec::new());
        for &label in &labels {
            match label {
                Label::Leaf(symbol) => {
                    starts.push(leaves.len());
                    leaves.push(symbol);
                }
                Label::Branch(production) => {
                    let Production { head, body, .. } = &grammar.productions()[production];
                    let children = starts.split_off(starts.len() - body.len());
                    let start = children.first().copied().unwrap_or(leaves.len());
                    let cuts = children
                        .iter()
                        .fold(0, |all: usize, &at| all.wrapping_mul(251).wrapping_add(at));
                    starts.push(start);
                    nodes.push(Node { start, end: leaves.len(), production, rule: *head, cuts });
                }
            }
        }
        let word = shortest.word(grammar, &leaves, MAX_STEPS);
        Some(Self {
            tree: Tree::from_postorder(grammar, labels)?,
            leaves,
            dot,
            nodes,
            path: example.path,
            innermost,
            word,
        })
    }

    /// The node of the innermost item that is open at the dot.
    pub fn innermost(&self) -> Option<&Node> {
        self.nodes.get(self.innermost?)
    }

    /// The node of [`Self::site`].
    pub fn site_node(&self, subject: &dyn Subject) -> Option<&Node> {
        let (site, inner) = (self.site(subject)?, self.innermost()?);
        let later = self.nodes[self.innermost?..].iter();
        later
            .filter(|node| node.production == site)
            .find(|node| node.start <= inner.start && node.end >= inner.end)
    }

    /// A rule of the user's that the tree has right inside itself, with nothing beside it.
    pub fn cycle(&self, subject: &dyn Subject) -> Option<RuleId> {
        let is_again = |&at: &usize| {
            let Node { start, end, rule, .. } = self.nodes[at];
            // Only what matches nothing can come between two nodes over the same leaves.
            let solid = self.nodes[..at].iter().rev().filter(|inner| inner.start < inner.end);
            let mut chain = solid.take_while(|inner| (inner.start, inner.end) == (start, end));
            self.leaves[start..end] == [rule.into()] || chain.any(|inner| inner.rule == rule)
        };
        let mut written =
            (0..self.nodes.len()).filter(|&at| !subject.is_helper(self.nodes[at].rule));
        written.find(is_again).map(|at| self.nodes[at].rule)
    }

    /// Whether `outer` matches nothing, and has `inner` somewhere below it.
    pub fn is_empty_around(&self, subject: &dyn Subject, outer: &Node, inner: &Node) -> bool {
        let position = self.nodes.iter().rposition(|node| node == outer);
        let Some(mut at) = position.filter(|_| outer.start == outer.end) else { return false };
        // Below an empty node there are no leaves, so each symbol of a body is a node.
        let mut missing = subject.body(outer.production).len();
        while missing > 0 {
            at -= 1;
            if self.nodes[at] == *inner {
                return true;
            }
            missing = missing - 1 + subject.body(self.nodes[at].production).len();
        }
        false
    }

    /// The productions that are open at the dot, innermost first.
    pub fn open(&self) -> impl Iterator<Item = ProductionId> {
        self.path.iter().copied().filter_map(production_of)
    }

    /// The innermost alternative of the user's that is open at the dot.
    pub fn site(&self, subject: &dyn Subject) -> Option<ProductionId> {
        self.open().find(|&id| subject.is_written(id))
    }

    /// The nodes that `other`, a reading of the same leaves, doesn't have.
    pub fn own_nodes(&self, other: &Self) -> Vec<Node> {
        let mut unmatched = HashMap::<_, isize>::new();
        for &node in other.nodes.iter() {
            *unmatched.entry(node).or_default() += 1;
        }
        let is_own = |node: &&Node| {
            let count = unmatched.entry(**node).or_default();
            *count -= 1;
            *count < 0
        };
        self.nodes.iter().filter(is_own).copied().gather()
    }
}
