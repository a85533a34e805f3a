//! The tokens of an input that is being repaired, kept small: a byte of input can be a token.
//!
//! A token's *index* counts all the recorded ones. Its *position* counts only those that a parser
//! is given: not skipped text, nor text that is no token whatever comes before it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::lexer::SKIP;
use crate::tokens::Token;

/// From this length on, a vector grows by a quarter at a time.
const LARGE: usize = 1 << 16;

/// Adds `item` to a vector that has some for each token. If all those doubled, half of the memory
/// of a repair could be spare room.
#[inline]
pub(super) fn push_sparingly<T>(items: &mut Vec<T>, item: T) {
    if items.len() == items.capacity() && items.len() >= LARGE {
        items.reserve_exact(items.len() / 4);
    }
    items.push(item);
}

/// A [`Token`] in half the room.
#[derive(Clone, Copy)]
struct Packed {
    kind: u16,
    is_weightless: bool,
    /// Whether its offsets need more than 32 bits. `span` then starts with their place in `far`.
    is_far: bool,
    span: (u32, u32),
}

/// The tokens of the repaired input, and those that its repairs left out. The last is the end.
#[derive(Clone, Default)]
pub(crate) struct Record {
    tokens: Vec<Packed>,
    far: Vec<(usize, usize)>,
    /// The index of each position.
    indices: Vec<u32>,
}

impl Record {
    /// How many indices there are.
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    #[inline]
    pub fn token(&self, index: usize) -> Token {
        let Packed { kind, is_weightless, is_far, span } = self.tokens[index];
        let span = (span.0 as usize, span.1 as usize);
        let (start, end) = if is_far { self.far[span.0] } else { span };
        Token { kind, is_weightless, start, end }
    }

    /// The tokens with these indices that the lexer didn't skip.
    pub fn unskipped(&self, indices: Range<usize>) -> impl DoubleEndedIterator<Item = Token> {
        indices.map(|index| self.token(index)).filter(|token| token.kind != SKIP)
    }

    #[inline]
    pub fn index(&self, position: usize) -> usize {
        self.indices[position] as usize
    }

    #[inline]
    pub fn at(&self, position: usize) -> Token {
        self.token(self.index(position))
    }

    /// The index after the position before this one.
    pub fn index_after(&self, count: usize) -> usize {
        count.checked_sub(1).map_or(0, |previous| self.index(previous) + 1)
    }

    /// `indices` without the skipped text at its ends. If that is all there is, it keeps its start.
    #[inline]
    pub fn trimmed(&self, mut indices: Range<usize>) -> Range<usize> {
        while indices.end > indices.start && self.tokens[indices.end - 1].kind == SKIP {
            indices.end -= 1;
        }
        while indices.start < indices.end && self.tokens[indices.start].kind == SKIP {
            indices.start += 1;
        }
        indices
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn push(&mut self, token: Token, has_position: bool) {
        if has_position {
            push_sparingly(&mut self.indices, self.tokens.len() as u32);
        }
        let Token { kind, is_weightless, start, end } = token;
        let near = u32::try_from(start).ok().zip(u32::try_from(end).ok());
        let span = near.unwrap_or((self.far.len() as u32, 0));
        if near.is_none() {
            self.far.push((start, end));
        }
        push_sparingly(
            &mut self.tokens,
            Packed { kind, is_weightless, is_far: near.is_none(), span },
        );
    }

    /// Forgets the tokens after the first `count` positions.
    pub(super) fn truncate(&mut self, count: usize) {
        self.tokens.truncate(self.index_after(count));
        self.indices.truncate(count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_of_any_size_come_back() {
        let spans =
            [(0, 1), (5, usize::MAX), (7, 9), (usize::MAX - 1, usize::MAX), (usize::MAX, 0)];
        let mut record = Record::default();
        for (start, end) in spans {
            record.push(Token::new(2, start, end), true);
        }
        assert!(record.unskipped(0..record.len()).map(Token::span).eq(spans));
    }
}
