//! A place in a tree, and the ways to move from it.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::ops::Range;

use super::{Label, Record, SourceText, Tree};
use crate::error::quoted_whole;

/// Nodes deeper than this are printed with their depth as a number, so that the text of a tree
/// stays linear in its size.
const MAX_INDENT: usize = 100;

/// A node of a [`Tree`]: a rule, a token, skipped text or an error. It is cheap to copy.
///
/// `'t` is the life of the tree, and `'s` that of the input. Two nodes are equal if they are the same
/// node of the same tree.
pub struct Node<'t, 's, K: 'static, S: SourceText + ?Sized = str> {
    tree: &'t Tree<'s, K, S>,
    /// That of its record.
    index: u32,
    /// How many nodes of that record's chain are over it.
    level: u32,
}

impl<'t, 's, K, S: SourceText + ?Sized> Node<'t, 's, K, S> {
    /// The outermost node of the record at `index`.
    pub(super) fn new(tree: &'t Tree<'s, K, S>, index: usize) -> Self {
        Self { tree, index: index as u32, level: 0 }
    }

    /// Which rule or token this is.
    pub fn kind(&self) -> K
    where
        K: Copy,
    {
        self.tree.kinds.kinds[self.code()]
    }

    /// The bytes of the input that the node covers. Only the root and skipped text itself start or
    /// end with skipped text.
    pub fn span(&self) -> Range<usize> {
        let next = self.tree.records.get(self.after());
        let end = next.map_or(self.tree.source.as_ref().len(), |next| next.label.start());
        self.record().label.start()..end
    }

    /// That part of the input.
    pub fn text(&self) -> &'s S {
        &self.tree.source[self.span()]
    }

    /// Whether this is a token, skipped text, or text that is no token: not a rule or an error.
    pub fn is_token(&self) -> bool {
        self.record().label.0 & Label::TOKEN != 0
    }

    /// Whether a repair made this token up. Its span is then empty.
    pub fn is_missing(&self) -> bool {
        self.record().label.0 & Label::MISSING != 0
    }

    /// The node that this is a child of; `None` for the root.
    pub fn parent(&self) -> Option<Self> {
        match self.level.checked_sub(1) {
            Some(level) => Some(Self { level, ..*self }),
            None => (self.index > 0).then(|| self.innermost_at(self.record().parent)),
        }
    }

    /// The nodes right under this one, from left to right.
    pub fn children(&self) -> Children<'t, 's, K, S> {
        Children { next: self.following(), end: self.after() }
    }

    /// This node and all that are under it, each before its children.
    pub fn descendants(&self) -> Descendants<'t, 's, K, S> {
        Descendants { next: *self, end: Self::new(self.tree, self.after()) }
    }

    fn record(&self) -> Record {
        self.tree.records[self.index as usize]
    }

    fn code(&self) -> usize {
        self.tree.chains.code(self.record().label.code(), self.level as usize)
    }

    /// The innermost node of the record at `index`.
    fn innermost_at(&self, index: u32) -> Self {
        let length = self.tree.chains.length(self.tree.records[index as usize].label.code());
        Self { tree: self.tree, index, level: length as u32 - 1 }
    }

    /// The next node in pre-order. After the last, it is only of use as a bound.
    fn following(&self) -> Self {
        match *self == self.innermost_at(self.index) {
            true => Self { index: self.index + 1, level: 0, ..*self },
            false => Self { level: self.level + 1, ..*self },
        }
    }

    /// The node before this in pre-order.
    fn preceding(&self) -> Self {
        match self.level.checked_sub(1) {
            Some(level) => Self { level, ..*self },
            None => self.innermost_at(self.index - 1),
        }
    }

    /// How many nodes come before this in pre-order.
    fn number(&self) -> usize {
        self.tree.nodes_before(self.index as usize) + self.level as usize
    }

    /// The index of the first record after this one's subtree.
    fn after(&self) -> usize {
        self.index as usize + self.record().size as usize
    }
}

impl<K, S: SourceText + ?Sized> Clone for Node<'_, '_, K, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, S: SourceText + ?Sized> Copy for Node<'_, '_, K, S> {}

impl<K, S: SourceText + ?Sized> PartialEq for Node<'_, '_, K, S> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree)
            && self.index == other.index
            && self.level == other.level
    }
}

impl<K, S: SourceText + ?Sized> Eq for Node<'_, '_, K, S> {}

impl<K, S: SourceText + ?Sized> Hash for Node<'_, '_, K, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.index, self.level).hash(state);
    }
}

/// The node's own line: `NUM 4..6 "12"`.
impl<K, S: SourceText + ?Sized> fmt::Debug for Node<'_, '_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.tree.kinds.names[self.code()];
        write!(f, "{name} {:?}", self.span())?;
        if self.is_missing() {
            return f.write_str(" missing");
        }
        let text = self.is_token().then(|| quoted_whole(self.text().as_ref()));
        text.filter(|text| text != name).map_or(Ok(()), |text| write!(f, " {text}"))
    }
}

/// The subtree, with one node on each line, indented by its depth.
impl<K, S: SourceText + ?Sized> fmt::Display for Node<'_, '_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open_until = Vec::new();
        for node in self.descendants() {
            while open_until.pop_if(|after| *after <= node.index as usize).is_some() {}
            let depth = open_until.len();
            write!(f, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
            if depth > MAX_INDENT {
                write!(f, "[{depth}] ")?;
            }
            writeln!(f, "{node:?}")?;
            open_until.push(node.after());
        }
        Ok(())
    }
}

/// The iterator of [`Node::children`].
pub struct Children<'t, 's, K: 'static, S: SourceText + ?Sized = str> {
    next: Node<'t, 's, K, S>,
    end: usize,
}

impl<'t, 's, K, S: SourceText + ?Sized> Iterator for Children<'t, 's, K, S> {
    type Item = Node<'t, 's, K, S>;

    fn next(&mut self) -> Option<Self::Item> {
        let child = ((self.next.index as usize) < self.end).then_some(self.next)?;
        self.next = Node::new(child.tree, child.after());
        Some(child)
    }
}

impl<K, S: SourceText + ?Sized> FusedIterator for Children<'_, '_, K, S> {}

impl<K, S: SourceText + ?Sized> Clone for Children<'_, '_, K, S> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K, S: SourceText + ?Sized> fmt::Debug for Children<'_, '_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The iterator of [`Node::descendants`] and [`Tree::walk`].
pub struct Descendants<'t, 's, K: 'static, S: SourceText + ?Sized = str> {
    next: Node<'t, 's, K, S>,
    /// What follows the last.
    end: Node<'t, 's, K, S>,
}

impl<'t, 's, K, S: SourceText + ?Sized> Iterator for Descendants<'t, 's, K, S> {
    type Item = Node<'t, 's, K, S>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = (self.next != self.end).then_some(self.next)?;
        self.next = node.following();
        Some(node)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.end.number() - self.next.number();
        (count, Some(count))
    }
}

impl<K, S: SourceText + ?Sized> DoubleEndedIterator for Descendants<'_, '_, K, S> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.end = (self.next != self.end).then(|| self.end.preceding())?;
        Some(self.end)
    }
}

impl<K, S: SourceText + ?Sized> ExactSizeIterator for Descendants<'_, '_, K, S> {}

impl<K, S: SourceText + ?Sized> FusedIterator for Descendants<'_, '_, K, S> {}

impl<K, S: SourceText + ?Sized> Clone for Descendants<'_, '_, K, S> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K, S: SourceText + ?Sized> fmt::Debug for Descendants<'_, '_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
