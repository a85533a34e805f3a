//! Lossless syntax trees.
//!
//! A tree is one vector of small records in pre-order, so nothing about it needs recursion. Since
//! the leaves cover the input, a record has only its start: it ends where the next subtree starts.
//! One record may stand for a whole [chain](chains) of nodes.

mod build;
mod chains;
mod node;
mod nodes;
mod shortcuts;

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, Range};

pub use build::{Covering, parse_tree, repair_tree, tree_of};
pub use node::{Children, Descendants, Node};

use chains::Chains;

/// A tree notes how many nodes it has up to each block of this many records.
const BLOCK: usize = 32;

/// The input of a parser: `str`, or `[u8]` with `#[input(bytes)]`.
pub trait SourceText: AsRef<[u8]> + Index<Range<usize>, Output = Self> + sealed::Sealed {}

impl SourceText for str {}
impl SourceText for [u8] {}

mod sealed {
    pub trait Sealed {
        /// The nearest offset at or before `offset` where the text can be cut.
        fn boundary(&self, offset: usize) -> usize;
    }

    impl Sealed for str {
        #[inline]
        fn boundary(&self, offset: usize) -> usize {
            let mut offset = offset.min(self.len());
            while !self.is_char_boundary(offset) {
                offset -= 1;
            }
            offset
        }
    }

    impl Sealed for [u8] {
        #[inline]
        fn boundary(&self, offset: usize) -> usize {
            offset.min(self.len())
        }
    }
}

/// The kinds of a grammar's nodes, by their codes: skipped text, text that is no token, the other
/// terminals, an error, and the rules.
pub struct Kinds<K: 'static> {
    /// The kind that each code has for the user.
    pub kinds: &'static [K],
    /// The name of each code. A helper rule's is empty, and it gets no node.
    pub names: &'static [&'static str],
}

/// A node, or a chain of them, as it is stored.
#[derive(Clone, Copy, Default)]
struct Record {
    label: Label,
    /// The root's is itself.
    parent: u32,
    /// The records in the subtree, this one included.
    size: u32,
}

/// A node's start, its code, and what sort of node it is, in one word.
#[derive(Clone, Copy, Default)]
struct Label(u64);

impl Label {
    const TOKEN: u64 = 1;
    const MISSING: u64 = 2;
    const CODES: usize = 1 << 22;

    #[inline(always)]
    fn new(start: usize, code: usize, flags: u64) -> Self {
        Self((start as u64) << 24 | (code as u64) << 2 | flags)
    }

    #[inline(always)]
    fn start(self) -> usize {
        (self.0 >> 24) as usize
    }

    #[inline(always)]
    fn code(self) -> usize {
        (self.0 as usize & 0xFF_FFFF) >> 2
    }

    fn moved_to(self, start: usize) -> Self {
        Self::new(start, self.code(), self.0 & 3)
    }

    fn renamed(self, code: usize) -> Self {
        Self::new(self.start(), code, self.0 & 3)
    }
}

/// What a `tree` entry returns: a node for each rule as it is written, and every byte of the input
/// in exactly one leaf. `K` is the grammar's own enum of kinds.
///
/// It prints with one node on each line, indented by its depth.
pub struct Tree<'s, K: 'static, S: SourceText + ?Sized = str> {
    source: &'s S,
    kinds: &'static Kinds<K>,
    records: Vec<Record>,
    chains: Chains,
    /// How many nodes there are up to the end of each [`BLOCK`]. It is empty if there is no chain.
    counts: Vec<usize>,
}

impl<'s, K, S: SourceText + ?Sized> Tree<'s, K, S> {
    fn new(source: &'s S, kinds: &'static Kinds<K>, records: Vec<Record>, chains: Chains) -> Self {
        let mut counts = Vec::new();
        if !chains.is_empty() {
            counts.reserve_exact(records.len() / BLOCK);
            let mut count = 0;
            for block in records.as_chunks::<BLOCK>().0 {
                count += count_nodes(block, &chains);
                counts.push(count);
            }
        }
        Self { source, kinds, records, chains, counts }
    }

    /// How many nodes the records before `index` stand for.
    fn nodes_before(&self, index: usize) -> usize {
        if self.chains.is_empty() {
            return index;
        }
        let blocks = index / BLOCK;
        let in_blocks = blocks.checked_sub(1).map_or(0, |last| self.counts[last]);
        in_blocks + count_nodes(&self.records[blocks * BLOCK..index], &self.chains)
    }

    /// The node of the entry's rule. It covers the whole input.
    pub fn root(&self) -> Node<'_, 's, K, S> {
        Node::new(self, 0)
    }

    /// Every node, each before its children.
    pub fn walk(&self) -> Descendants<'_, 's, K, S> {
        self.root().descendants()
    }

    /// This tree without the rules that only pass a child on: of a chain of rules that each have one
    /// child, which is the next rule, only the innermost is left. The root always stays.
    ///
    /// In a grammar with a rule for each level of precedence, a number is then under one node and not
    /// under twenty.
    #[must_use]
    pub fn collapsed(mut self) -> Self {
        let records = &mut self.records;
        // For each node, how many of those before it stay.
        let mut places = Vec::with_capacity(records.len() + 1);
        let mut count = 0;
        for (index, record) in records.iter().enumerate() {
            places.push(count);
            let passes_on = records.get(index + 1).is_some_and(|child| {
                child.size + 1 == record.size && child.label.0 & Label::TOKEN == 0
            });
            count += u32::from(index == 0 || !passes_on);
        }
        places.push(count);
        // The end and the new place of each node that stays and is around the current one.
        let mut open = Vec::<(usize, u32)>::new();
        for index in 0..records.len() {
            if places[index] == places[index + 1] {
                continue;
            }
            while open.pop_if(|&mut (end, _)| end <= index).is_some() {}
            let Record { label, size, .. } = records[index];
            let label = label.renamed(self.chains.innermost(label.code()));
            let (end, place) = (index + size as usize, places[index]);
            let parent = open.last().map_or(0, |&(_, place)| place);
            records[place as usize] = Record { label, parent, size: places[end] - place };
            open.push((end, place));
        }
        records.truncate(count as usize);
        records.shrink_to_fit();
        Self::new(self.source, self.kinds, self.records, Chains::new(self.kinds.names.len()))
    }

    /// The leaf that holds the byte at `offset`, found by binary search. `None` past the last byte.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 's, K, S>> {
        let after = self.records.partition_point(|record| record.label.start() <= offset);
        (offset < self.source.as_ref().len()).then(|| Node::new(self, after - 1))
    }
}

fn count_nodes(records: &[Record], chains: &Chains) -> usize {
    let mut count = 0;
    for record in records {
        count += chains.length(record.label.code());
    }
    count
}

impl<K, S: SourceText + ?Sized> Clone for Tree<'_, K, S> {
    fn clone(&self) -> Self {
        Self {
            records: self.records.clone(),
            chains: self.chains.clone(),
            counts: self.counts.clone(),
            ..*self
        }
    }
}

impl<K, S: SourceText + ?Sized> fmt::Display for Tree<'_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<K, S: SourceText + ?Sized> fmt::Debug for Tree<'_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
