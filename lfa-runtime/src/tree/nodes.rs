//! The nodes of a tree while it is built: in post-order as an LR parse gives them, and then turned
//! round.
//!
//! What lies between two tokens is written just before the second, and so falls into the lowest
//! node that holds both.

use alloc::vec;
use alloc::vec::Vec;

use super::{Label, Record};

#[derive(Clone, Copy)]
struct Node {
    label: Label,
    /// How many subtrees start with this node, its own included.
    opens: u32,
    size: u32,
}

/// The nodes of a symbol on the parser's stack.
#[derive(Clone, Copy)]
struct Symbol {
    /// Where they start, with what lies before the symbol's first token.
    lead: u32,
    /// Where its own start; [`HOLLOW`] if it has no token of the input.
    first: u32,
}

const HOLLOW: u32 = u32::MAX;

pub(super) struct Nodes {
    nodes: Vec<Node>,
    symbols: Vec<Symbol>,
    /// The end of the last leaf.
    position: usize,
}

impl Nodes {
    #[inline]
    pub fn with_capacity(nodes: usize) -> Self {
        Self { nodes: Vec::with_capacity(nodes), symbols: Vec::with_capacity(64), position: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Writes a leaf for the input up to `end`.
    #[inline(always)]
    pub fn leaf(&mut self, code: usize, end: usize) {
        let label = Label::new(self.position, code, Label::TOKEN);
        self.nodes.push(Node { label, opens: 1, size: 1 });
        self.position = end;
    }

    /// Writes a node over the nodes from `first` on.
    #[inline(always)]
    pub fn wrap(&mut self, first: usize, code: usize, flags: u64) {
        let (start, opens) = match self.nodes.get_mut(first) {
            Some(node) => {
                node.opens += 1;
                (node.label.start(), 0)
            }
            None => (self.position, 1),
        };
        let size = (self.nodes.len() - first + 1) as u32;
        self.nodes.push(Node { label: Label::new(start, code, flags), opens, size });
    }

    /// Stacks a symbol whose nodes start at `first`, after what leads up to it from `lead` on.
    #[inline(always)]
    pub fn shift(&mut self, lead: usize, first: usize) {
        self.symbols.push(Symbol { lead: lead as u32, first: first as u32 });
    }

    /// Stacks a symbol that is one empty node.
    pub fn shift_hollow(&mut self, code: usize, flags: u64) {
        self.shift(self.len(), HOLLOW as usize);
        self.wrap(self.len(), code, flags);
    }

    /// Makes one symbol of the last `length`, with a node over them if it has a `code`.
    #[inline(always)]
    pub fn reduce(&mut self, length: usize, code: Option<usize>) {
        let bottom = self.symbols.len() - length;
        if length == 0 {
            self.shift(self.len(), HOLLOW as usize);
        } else if self.symbols[bottom].first == HOLLOW {
            self.join_hollow(bottom);
        }
        self.symbols.truncate(bottom + 1);
        if let Some(code) = code {
            let Symbol { lead, first } = self.symbols[bottom];
            self.wrap(if first == HOLLOW { lead } else { first } as usize, code, 0);
        }
    }

    /// Gives the last node, which is a token, this code. Says whether it had another.
    pub fn rename_last(&mut self, code: usize) -> bool {
        let Some(Node { label, .. }) = self.nodes.last_mut() else { return false };
        let old = label.code();
        *label = label.renamed(code);
        old != code
    }

    /// Makes one symbol of those from `bottom` on, of which the first is hollow. Hollow ones were
    /// written before the text that leads up to the first token, and have to come after it.
    #[cfg_attr(debug_assertions, inline)]
    fn join_hollow(&mut self, bottom: usize) {
        let lead = self.symbols[bottom].lead as usize;
        let Some(&solid) = self.symbols[bottom..].iter().find(|it| it.first != HOLLOW) else {
            return;
        };
        let (hollow, first) = (solid.lead as usize - lead, solid.first as usize);
        let start = self.nodes[first].label.start();
        self.nodes[lead..first].rotate_left(hollow);
        for node in &mut self.nodes[first - hollow..first] {
            node.label = node.label.moved_to(start);
        }
        self.symbols[bottom].first = (first - hollow) as u32;
    }

    /// Takes the root away, so that what follows its last token can be written, and gives its code.
    pub fn take_root(&mut self) -> usize {
        let root = self.nodes.pop().expect("an entry is a written rule, and has a node");
        let first = self.len() + 1 - root.size as usize;
        if let Some(node) = self.nodes.get_mut(first) {
            node.opens -= 1;
        }
        root.label.code()
    }

    /// Puts a root over all the nodes, and turns them into pre-order: a node's place there is the
    /// place of its first leaf here, plus its depth. No branch depends on the shape of the tree.
    #[cfg_attr(debug_assertions, inline)]
    pub fn finish(mut self, root: usize) -> Vec<Record> {
        self.wrap(0, root, 0);
        let mut records = vec![Record::default(); self.nodes.len()];
        // For each depth, the place of the parent of the nodes there.
        let (mut parents, mut depth) = (vec![0; 64], 0);
        for (index, &Node { label, opens, size }) in self.nodes.iter().enumerate().rev() {
            if depth + 1 >= parents.len() {
                parents.resize(2 * parents.len(), 0);
            }
            let place = index + 1 - size as usize + depth;
            records[place] = Record { label, parent: parents[depth], size };
            parents[depth + 1] = place as u32;
            depth = (depth + 1).wrapping_sub(opens as usize);
        }
        records
    }
}
