//! The input of a hot LR parser that a recogniser leads.
//!
//! A fallback token asks of nearly every token whether the parser can take it, which only the whole
//! stack tells. A recogniser that lagged behind would have to catch up all the time, and so would a
//! second one for the choice points. Here one goes first, and hands on its tokens and its answers.

use alloc::collections::VecDeque;

use super::{Offset, Patterns, TextScanner};
use crate::error::Failure;
use crate::lookahead::Unsettled;
use crate::lr::{Driver, Outcome, Tables};
use crate::tokens::{END, Token, Tokens};

/// The tokens of a text, each given once the recogniser has taken it and settled its choice points.
pub struct Led<'i, P: Patterns> {
    /// All the text.
    pub input: &'i P::Text,
    token: Token,
    previous_end: Offset,
    /// The later tokens that the recogniser has read.
    ahead: VecDeque<Token>,
    tables: &'static Tables<'static>,
    driver: Driver,
    scanner: TextScanner<'i, P, false>,
}

impl<'i, P: Patterns> Led<'i, P> {
    /// Stands on the first token, for the parser of an `entry`.
    pub fn new(input: &'i P::Text, tables: &'static Tables<'static>, entry: usize) -> Self {
        let mut led = Self {
            input,
            token: Token::new(END, 0, 0),
            previous_end: 0,
            ahead: VecDeque::new(),
            tables,
            driver: Driver::new(tables, entry),
            scanner: TextScanner::new(input),
        };
        led.advance();
        led
    }

    /// What the end of the previous token will be once the look-ahead is taken.
    #[inline(always)]
    pub fn end_once_taken(&self) -> Offset {
        if self.token.start < self.token.end { self.token.end } else { self.previous_end }
    }

    /// The answer at the parser's next choice point; or `None` if the parse fails.
    pub fn choose<E>(&mut self, failure: &mut Failure<E>) -> Option<usize> {
        if let Some((reason, span)) = self.driver.unsettled() {
            if reason == Unsettled::Bound {
                failure.too_deep(span);
            }
            return None;
        }
        self.driver.answers().pop_front().map(|answer| answer as usize)
    }
}

impl<P: Patterns> Tokens for Led<'_, P> {
    #[inline(always)]
    fn kind(&self) -> u16 {
        self.token.kind
    }

    #[inline(always)]
    fn start(&self) -> usize {
        self.token.start
    }

    #[inline(always)]
    fn end(&self) -> usize {
        self.token.end
    }

    #[inline(always)]
    fn previous_end(&self) -> usize {
        self.previous_end
    }

    #[inline(never)]
    fn advance(&mut self) {
        self.previous_end = self.end_once_taken();
        let mut reads_on = self.ahead.is_empty();
        while reads_on {
            let (token, outcome) = self.driver.take_next(self.tables, &mut self.scanner);
            self.ahead.push_back(token);
            reads_on = outcome == Outcome::Shifted && self.driver.is_reading_ahead();
        }
        if let Some(token) = self.ahead.pop_front() {
            self.token = token;
        }
    }
}
