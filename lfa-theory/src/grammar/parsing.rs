//! What the step-by-step LL and LR parsers share.

use std::collections::HashSet;
use std::hash::Hash;

use super::{TerminalSet, Tree};

/// How a table-driven parser's run on a word ends. Positions count terminals from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The word is a sentence, with this tree.
    Accepted(Tree),
    /// The table has no entry for the look-ahead.
    Rejected {
        /// The position of the look-ahead.
        position: usize,
        /// The look-aheads that it has an entry for.
        expected: TerminalSet,
    },
    /// The parser would go on for ever without reading. Only a table with conflicts does that.
    Endless {
        /// The position of the look-ahead.
        position: usize,
    },
}

/// Notices a parser going round in circles on one look-ahead: it meets the same top of the stack
/// again, without having looked below the first.
pub(crate) struct Circling<T> {
    /// The tops that have been met and not been looked below, with their heights.
    open: Vec<(T, usize)>,
    tops: HashSet<T>,
}

impl<T: Copy + Eq + Hash> Circling<T> {
    pub fn new() -> Self {
        Self { open: Vec::new(), tops: HashSet::new() }
    }

    /// Records `top` at `height`, and tells whether that closes a circle.
    pub fn meets_again(&mut self, top: T, height: usize) -> bool {
        while let Some((closed, _)) = self.open.pop_if(|(_, was)| *was > height) {
            self.tops.remove(&closed);
        }
        self.open.push((top, height));
        !self.tops.insert(top)
    }
}
