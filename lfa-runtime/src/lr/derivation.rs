//! The compact record of a parse, for actions that run after it.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Driver, Outcome, Tables};
use crate::tokens::{Scanner, Token};

/// One node of a [`Derivation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A token of the input, of this terminal.
    Shift(u16),
    /// A token that a repair made up, or the `error` element.
    Invent(u16),
    /// This production, whose symbols are the node's children.
    Reduce(u32),
}

#[derive(Clone, Copy)]
struct Node {
    /// A [`Step`]: its kind in the low two bits, and its number above them. A shift of a token that
    /// adds nothing to a span has a kind of its own, [`WEIGHTLESS`].
    step: u32,
    /// The nodes in the subtree, this one included.
    size: u32,
    span: (usize, usize),
}

const WEIGHTLESS: u32 = 3;

/// A parse tree as the list of the parser's steps: children, left to right, and then their parent.
/// A node is an index into that list.
#[derive(Clone, Default)]
pub struct Derivation {
    nodes: Vec<Node>,
}

impl Derivation {
    pub(crate) const fn new() -> Self {
        Self { nodes: Vec::new() }
    }

    /// How many nodes there are.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The derivation of the tokens of `scanner` from `entry`, or `None` on a syntax error.
    pub fn parse(tables: &Tables<'_>, entry: usize, scanner: &mut impl Scanner) -> Option<Self> {
        let mut driver = Driver::new(tables, entry);
        let mut recorder = Recorder::default();
        loop {
            let token = driver.pull(tables, scanner);
            match driver.feed_from(tables, scanner, token, |it, length| recorder.reduce(it, length))
            {
                Outcome::Shifted => recorder.shift(token),
                Outcome::Accepted => return Some(recorder.derivation),
                Outcome::Refused | Outcome::Undecided => return None,
            }
        }
    }

    /// The last node. The nodes are `0..=root`.
    #[inline]
    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// What `node` is.
    #[inline]
    pub fn step(&self, node: usize) -> Step {
        let step = self.nodes[node].step;
        match step & 3 {
            0 | WEIGHTLESS => Step::Shift((step >> 2) as u16),
            1 => Step::Invent((step >> 2) as u16),
            _ => Step::Reduce(step >> 2),
        }
    }

    /// The production of `node`, which is no token.
    #[inline]
    pub fn production(&self, node: usize) -> u32 {
        self.nodes[node].step >> 2
    }

    /// What `span!()` is for `node`.
    #[inline]
    pub fn span(&self, node: usize) -> (usize, usize) {
        self.nodes[node].span
    }

    /// What `span!()` would be for a rule made of the children of `node` at `positions`.
    #[cfg_attr(debug_assertions, inline)]
    pub fn span_of_children(&self, node: usize, positions: Range<usize>) -> (usize, usize) {
        let mut position = self.children_backwards(node).count();
        let mut start = None;
        let mut after = self.first(node);
        for child in self.children_backwards(node) {
            position -= 1;
            if position + 1 == positions.end {
                after = child + 1;
            }
            let Node { step, span, .. } = self.nodes[child];
            if positions.contains(&position) && span.0 < span.1 && step & 3 != WEIGHTLESS {
                start = Some(span.0);
            }
        }
        // Each node ends where the last token so far does, unless it is a weightless token.
        let last = self.nodes[..after].iter().rfind(|it| it.step & 3 != WEIGHTLESS);
        let end = last.map_or(0, |it| it.span.1);
        (start.unwrap_or(end), end)
    }

    /// The first node of the subtree of `node`, which is `first..=node`.
    #[inline]
    pub fn first(&self, node: usize) -> usize {
        node + 1 - self.nodes[node].size as usize
    }

    /// The children of `node`, left to right. Its production has `N` symbols.
    #[inline]
    pub fn children<const N: usize>(&self, node: usize) -> [usize; N] {
        let mut children = [0; N];
        for (slot, child) in children.iter_mut().rev().zip(self.children_backwards(node)) {
            *slot = child;
        }
        children
    }

    /// The children of `node`, right to left.
    #[inline]
    pub fn children_backwards(&self, node: usize) -> impl Iterator<Item = usize> {
        let first = self.first(node);
        let before = move |next: usize| (next > first).then(|| next - 1);
        core::iter::successors(before(node), move |&child| before(self.first(child)))
    }
}

/// Writes a [`Derivation`] down.
#[derive(Default)]
pub(crate) struct Recorder {
    pub(crate) derivation: Derivation,
    previous_end: usize,
}

impl Recorder {
    #[inline]
    fn push(&mut self, step: Step, size: usize, span: (usize, usize)) {
        let step = match step {
            Step::Shift(terminal) => u32::from(terminal) << 2,
            Step::Invent(terminal) => u32::from(terminal) << 2 | 1,
            Step::Reduce(production) => production << 2 | 2,
        };
        self.derivation.nodes.push(Node { step, size: size as u32, span });
    }

    /// Keeps only the first `nodes`, whose last token ends at `previous_end`.
    #[inline]
    pub(crate) fn truncate(&mut self, nodes: usize, previous_end: usize) {
        self.derivation.nodes.truncate(nodes);
        self.previous_end = previous_end;
    }

    /// A made-up token, or the `error` element with the span of what it stands for.
    pub(crate) fn invent(&mut self, terminal: u16, span: Option<(usize, usize)>) {
        let span = span.unwrap_or((self.previous_end, self.previous_end));
        self.push(Step::Invent(terminal), 1, span);
        self.previous_end = span.1;
    }

    #[inline]
    pub(crate) fn shift(&mut self, token: Token) {
        if token.is_weightless {
            let step = u32::from(token.kind) << 2 | WEIGHTLESS;
            return self.derivation.nodes.push(Node { step, size: 1, span: token.span() });
        }
        self.push(Step::Shift(token.kind), 1, token.span());
        self.previous_end = token.end;
    }

    #[inline]
    pub(crate) fn reduce(&mut self, production: usize, length: usize) {
        let nodes = &self.derivation.nodes;
        let (mut first, mut start) = (nodes.len(), self.previous_end);
        for _ in 0..length {
            let child = &nodes[first - 1];
            if child.span.0 < child.span.1 && child.step & 3 != WEIGHTLESS {
                start = child.span.0;
            }
            first -= child.size as usize;
        }
        let size = nodes.len() - first + 1;
        self.push(Step::Reduce(production as u32), size, (start, self.previous_end));
    }
}
