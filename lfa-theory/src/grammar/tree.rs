//! Derivation trees, stored flat so that no depth overflows the stack.

use super::{Grammar, ProductionId, Symbol};
use crate::light::AddAll;

/// What a node of a [`Tree`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// A terminal or, in the tree of a sentential form, a rule that isn't expanded.
    Leaf(Symbol),
    /// A use of a production. It has a child for each symbol of the body.
    Branch(ProductionId),
}

impl Label {
    /// The leaf's symbol, or the production's head.
    pub fn symbol(self, grammar: &Grammar) -> Symbol {
        match self {
            Self::Leaf(symbol) => symbol,
            Self::Branch(production) => grammar.productions()[production].head.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Node {
    label: Label,
    /// The number of nodes in its subtree, which end with this one.
    size: usize,
}

/// A derivation tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree {
    /// In postorder; never empty.
    nodes: Vec<Node>,
}

impl Tree {
    /// The tree of one leaf.
    pub fn leaf(symbol: impl Into<Symbol>) -> Self {
        Self { nodes: vec![Node { label: Label::Leaf(symbol.into()), size: 1 }] }
    }

    /// The tree that has `production` at its root.
    pub fn branch(production: ProductionId, children: impl IntoIterator<Item = Self>) -> Self {
        let mut children = children.into_iter();
        let mut nodes = children.next().map_or_else(Vec::new, |first| first.nodes);
        for child in children {
            nodes.extend(child.nodes);
        }
        nodes.push(Node { label: Label::Branch(production), size: nodes.len() + 1 });
        Self { nodes }
    }

    /// The tree whose nodes are `labels` with children before parents: the shifts and reductions of
    /// an LR parser. `None` if they are not one tree of `grammar`.
    pub fn from_postorder(
        grammar: &Grammar,
        labels: impl IntoIterator<Item = Label>,
    ) -> Option<Self> {
        let (mut nodes, mut roots) = (Vec::new(), Vec::new());
        for label in labels {
            let mut size = 1;
            if let Label::Branch(production) = label {
                for &symbol in grammar.productions()[production].body.iter().rev() {
                    let child: Node = roots.pop()?;
                    size += (child.label.symbol(grammar) == symbol).then_some(child.size)?;
                }
            }
            roots.push(Node { label, size });
            nodes.push(Node { label, size });
        }
        (roots.len() == 1).then_some(Self { nodes })
    }

    /// The same for parents before children: the steps of an LL parser.
    pub fn from_preorder(
        grammar: &Grammar,
        labels: impl IntoIterator<Item = Label>,
    ) -> Option<Self> {
        let (mut postorder, mut open) = (Vec::new(), Vec::new());
        for label in labels {
            let children = match label {
                Label::Leaf(_) => 0,
                Label::Branch(production) => grammar.productions()[production].body.len(),
            };
            open.push((label, children));
            while let Some((complete, _)) = open.pop_if(|(_, missing)| *missing == 0) {
                postorder.push(complete);
                if let Some((_, missing)) = open.last_mut() {
                    *missing -= 1;
                }
            }
        }
        Self::from_postorder(grammar, postorder).filter(|_| open.is_empty())
    }

    /// The whole tree, to walk.
    pub fn root(&self) -> Subtree<'_> {
        Subtree { nodes: &self.nodes }
    }
}

/// A node of a [`Tree`], with all that is under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subtree<'t> {
    nodes: &'t [Node],
}

impl<'t> Subtree<'t> {
    /// What the node stands for.
    pub fn label(self) -> Label {
        self.nodes[self.nodes.len() - 1].label
    }

    /// The children, from left to right.
    pub fn children(self) -> Vec<Self> {
        let (mut rest, mut children) = (&self.nodes[..self.nodes.len() - 1], Vec::new());
        while let Some(last) = rest.last() {
            let (before, nodes) = rest.split_at(rest.len() - last.size);
            children.push(Self { nodes });
            rest = before;
        }
        children.reverse();
        children
    }

    /// The leaves, from left to right.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Symbol> + use<'t> {
        self.postorder().filter_map(|label| match label {
            Label::Leaf(symbol) => Some(symbol),
            Label::Branch(_) => None,
        })
    }

    /// Every node, children before parents.
    pub fn postorder(self) -> impl DoubleEndedIterator<Item = Label> + ExactSizeIterator + use<'t> {
        self.nodes.iter().map(|node| node.label)
    }

    /// Every node with its depth, parents before children.
    pub fn preorder(self) -> impl Iterator<Item = (usize, Self)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, next) = pending.pop()?;
            pending.add_all(next.children().into_iter().rev().map(|child| (depth + 1, child)));
            Some((depth, next))
        })
    }

    /// A copy, as a tree of its own.
    pub fn to_tree(self) -> Tree {
        Tree { nodes: self.nodes.to_vec() }
    }

    /// The tree on one line: `E[E[i] + E[i]]`.
    pub fn show(self, grammar: &Grammar) -> String {
        let (mut text, mut open) = (String::new(), 0);
        for (depth, node) in self.preorder() {
            text.extend(std::iter::repeat_n(']', open - depth));
            if depth > 0 && !(open == depth && text.ends_with('[')) {
                text.push(' ');
            }
            text.push_str(grammar.name(node.label().symbol(grammar)));
            open = depth;
            if let Label::Branch(_) = node.label() {
                text.push('[');
                open += 1;
            }
        }
        text + &"]".repeat(open)
    }
}
