//! The stack of modes.

use super::shared_stack::SharedStack;
use super::{Match, Offset};
use crate::tokens::{Complaint, INVALID};

/// A mode, and the text that entered it.
#[derive(Clone, Copy, Default)]
struct Entered {
    mode: u16,
    opener: (Offset, Offset),
}

/// The current mode, and those to go back to.
#[derive(Clone, Default)]
pub struct Modes {
    current: Entered,
    outer: SharedStack<Entered>,
    /// The `#[closed]` mode that the input ended in.
    unclosed: Option<Entered>,
}

impl Modes {
    /// The mode whose tokens apply. `main` is 0.
    #[inline]
    pub fn current(&self) -> u16 {
        self.current.mode
    }

    /// Enters `mode` by the text at `opener`.
    #[inline]
    pub fn push(&mut self, mode: u16, opener: (Offset, Offset)) {
        self.outer.push(self.current);
        self.current = Entered { mode, opener };
    }

    /// Goes back to the mode before, or stays in `main`.
    #[inline]
    pub fn pop(&mut self) {
        self.current = self.outer.pop().unwrap_or_default();
    }

    /// The invalid token at the `end` of an input that is still in a closed mode, given once.
    /// `errors` has the message of each closed mode, and nothing for the others.
    #[cold]
    #[cfg_attr(debug_assertions, inline)]
    pub fn end(&mut self, errors: &[&'static str], end: Offset) -> Option<Match> {
        let is_closed = !errors[usize::from(self.current.mode)].is_empty();
        if !is_closed || self.unclosed.is_some() || self.outer.find(|_| true).is_none() {
            return None;
        }
        self.unclosed = Some(self.current);
        Some((INVALID, end))
    }

    /// The words for the token that [`Modes::end`] gave.
    pub fn complaint(&self, errors: &[&'static str]) -> Option<Complaint> {
        let Entered { mode, opener } = self.unclosed?;
        Some(Complaint { words: errors[usize::from(mode)], span: opener })
    }
}
