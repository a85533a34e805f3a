//! The bound on nesting, for actions that run over a repaired input. They need no call stack, but
//! the bound is also what protects the recursive `Drop` of the user's tree.

use alloc::vec::Vec;

use crate::lr::{Derivation, Step};

/// What the grammar's engine counts, and how many it allows.
#[derive(Clone, Copy, Debug)]
pub enum DepthLimit {
    /// Symbols on the LR stack when a token is shifted.
    Symbols(usize),
    /// Open rules, as recursive descent counts them. For each production there is a byte: 1 if its
    /// rule counts, and 2 more if it is left-recursive, so that its first child is the same open rule.
    OpenRules(usize, &'static [u8]),
    /// Rules in the middle of a production: those that would take a thread's stack, since left and
    /// right recursion are loops. This is the bound of `ll1` with no `#[max_depth]`.
    Nesting(usize),
}

impl DepthLimit {
    /// The span at which `derivation` first goes past the limit.
    #[cfg_attr(debug_assertions, inline)]
    pub fn exceeded(self, derivation: &Derivation) -> Option<(usize, usize)> {
        let node = match self {
            Self::Symbols(limit) => first_too_high(derivation, limit),
            Self::OpenRules(limit, productions) => first_too_open(derivation, limit, productions),
            Self::Nesting(limit) => first_too_deep(derivation, limit),
        };
        node.map(|node| derivation.span(node))
    }
}

#[cfg_attr(debug_assertions, inline)]
fn first_too_high(derivation: &Derivation, limit: usize) -> Option<usize> {
    let mut height = 0;
    (0..=derivation.root()).find(|&node| {
        height = height + 1 - derivation.children_backwards(node).count();
        height > limit && !matches!(derivation.step(node), Step::Reduce(_))
    })
}

#[cfg_attr(debug_assertions, inline)]
fn first_too_open(derivation: &Derivation, limit: usize, productions: &[u8]) -> Option<usize> {
    let of_node = |node| productions[derivation.production(node) as usize];
    let root = derivation.root();
    // Each with the number of rules that are open in it. The root is an entry, and so counts.
    let mut unvisited = Vec::from([(root, 1)]);
    while let Some((node, open)) = unvisited.pop() {
        if open > limit {
            return Some(derivation.first(node));
        }
        if !matches!(derivation.step(node), Step::Reduce(_)) {
            continue;
        }
        for child in derivation.children_backwards(node) {
            if matches!(derivation.step(child), Step::Reduce(_)) {
                let is_same =
                    of_node(node) >= 2 && derivation.first(child) == derivation.first(node);
                let opened = if is_same { 0 } else { of_node(child) & 1 };
                unvisited.push((child, open + usize::from(opened)));
            }
        }
    }
    None
}

#[cfg_attr(debug_assertions, inline)]
fn first_too_deep(derivation: &Derivation, limit: usize) -> Option<usize> {
    let mut unvisited = Vec::from([(derivation.root(), 0)]);
    while let Some((node, depth)) = unvisited.pop() {
        if depth > limit {
            return Some(derivation.first(node));
        }
        for child in derivation.children_backwards(node) {
            let is_inside = child + 1 < node && derivation.first(child) > derivation.first(node);
            if matches!(derivation.step(child), Step::Reduce(_)) {
                unvisited.push((child, depth + usize::from(is_inside)));
            }
        }
    }
    None
}
