//! The cold path's lexer: it scans each token only when asked, with the parser's exact answers.

use super::{Patterns, SKIP};
use crate::tokens::{CanTake, Complaint, END, INVALID, Scanner, Token};

/// The tokens of a text. With `SKIPS`, every byte is in one of them.
pub struct TextScanner<'i, P: Patterns, const SKIPS: bool> {
    pub(crate) input: &'i P::Text,
    pub(crate) state: P::State,
    /// The end of the last token.
    pub(crate) at: usize,
    /// Whether a byte-order mark is still to be given, as a skip.
    owes_mark: bool,
}

impl<'i, P: Patterns, const SKIPS: bool> TextScanner<'i, P, SKIPS> {
    /// A scanner before the first token.
    #[inline]
    pub fn new(input: &'i P::Text) -> Self {
        let at = P::first(input);
        Self { input, state: P::State::default(), at, owes_mark: SKIPS && at > 0 }
    }

    /// A scanner that goes on from a token which ends `at`, and has left this `state`.
    #[inline]
    pub(super) fn resume(input: &'i P::Text, state: P::State, at: usize) -> Self {
        Self { input, state, at, owes_mark: false }
    }

    /// Goes on from `offset`, in the same state.
    pub(crate) fn jump(&mut self, offset: usize) {
        self.owes_mark &= offset == self.at;
        self.at = offset;
    }
}

impl<P: Patterns, const SKIPS: bool> Clone for TextScanner<'_, P, SKIPS> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }
}

impl<P: Patterns, const SKIPS: bool> Scanner for TextScanner<'_, P, SKIPS> {
    #[inline]
    fn pull(&mut self, can_take: CanTake<'_>) -> Token {
        self.pull_in_line(can_take)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pull_in_line(&mut self, can_take: CanTake<'_>) -> Token {
        if SKIPS && self.owes_mark {
            self.owes_mark = false;
            return Token::new(SKIP, 0, self.at);
        }
        let mut start = self.at;
        loop {
            if !SKIPS {
                start = P::blanks(self.input, start, &self.state);
            }
            let (kind, end) = P::scan(self.input, start, &mut self.state, can_take);
            if SKIPS || kind != SKIP {
                self.at = end;
                let is_empty = start == end && kind != END && kind != INVALID;
                return Token {
                    kind,
                    is_weightless: is_empty || P::is_weightless(kind),
                    start,
                    end,
                };
            }
            start = end;
        }
    }

    #[inline(always)]
    fn is_contextual(&self) -> bool {
        P::CONTEXTUAL
    }

    fn complaint(&self, token: Token) -> Option<Complaint> {
        P::complaint(self.input, &self.state, token.span())
    }
}
