//! A whole input as a list of tokens, which a repair can look back and ahead in.
//!
//! A token's *index* counts all of them. Its *position* counts only those that a parser is given:
//! not skipped text, and not text that is no token.

use alloc::vec::Vec;
use core::ops::Range;

use crate::lexer::SKIP;
use crate::tokens::{END, INVALID, Scanner, Token};

pub(crate) struct Input {
    /// By index. The last is [`END`].
    pub tokens: Vec<Token>,
    /// The index of each position.
    indices: Vec<u32>,
    /// The kind of each position.
    pub kinds: Vec<u16>,
}

impl Input {
    pub fn read(scanner: &mut dyn Scanner) -> Self {
        let mut tokens = Vec::new();
        loop {
            let token = scanner.pull(&mut |_| true);
            tokens.push(token);
            if token.kind == END {
                return Self::new(tokens);
            }
        }
    }

    fn new(tokens: Vec<Token>) -> Self {
        let (indices, kinds) = (tokens.iter().enumerate())
            .filter(|(_, token)| token.kind != SKIP && token.kind != INVALID)
            .map(|(index, token)| (index as u32, token.kind))
            .unzip();
        Self { tokens, indices, kinds }
    }

    pub fn index(&self, position: usize) -> usize {
        self.indices[position] as usize
    }

    /// The indices of the text that is no token right before `position`. Usually there is none.
    pub fn invalid_before(&self, position: usize) -> Range<usize> {
        let after_previous = position.checked_sub(1).map_or(0, |it| self.index(it) + 1);
        self.trimmed(after_previous..self.index(position))
    }

    /// `indices` without the skipped text at its ends.
    pub fn trimmed(&self, indices: Range<usize>) -> Range<usize> {
        trimmed(&self.tokens, indices)
    }

    /// The bytes of the tokens with these indices, which are at least one.
    pub fn span(&self, indices: Range<usize>) -> (usize, usize) {
        (self.tokens[indices.start].start, self.tokens[indices.end - 1].end)
    }
}

/// `indices` without the skipped text at its ends. If that is all there is, it keeps its start.
#[inline]
pub(crate) fn trimmed(tokens: &[Token], mut indices: Range<usize>) -> Range<usize> {
    while indices.end > indices.start && tokens[indices.end - 1].kind == SKIP {
        indices.end -= 1;
    }
    while indices.start < indices.end && tokens[indices.start].kind == SKIP {
        indices.start += 1;
    }
    indices
}
