//! The two ways in which a hot parser reads a text.

use super::sites::Oracle;
use super::{Match, Offset, Patterns, SKIP, Text, TextScanner};
use crate::lookahead::Revisit;
use crate::lr::Tables;
use crate::tokens::{CanTake, Scanner, Token, Tokens};
use crate::values::Lengths;

/// The tokens of a text, with one of look-ahead. A token that adds nothing to a span is empty here,
/// and stands where the next token starts.
pub struct Lexer<'i, P: Patterns> {
    /// All the text.
    pub input: &'i P::Text,
    state: P::State,
    kind: u16,
    start: Offset,
    end: Offset,
    previous_end: Offset,
    oracle: Oracle<'i, P>,
}

impl<'i, P: Patterns> Lexer<'i, P> {
    /// A lexer that stands on the first token, which doesn't depend on the parser.
    #[inline]
    pub fn new(input: &'i P::Text) -> Self {
        let mut lexer = Self::with_oracle(input, None);
        lexer.advance();
        lexer
    }

    /// A lexer that stands on the token at `start`. It must need no state to scan from there.
    #[inline]
    pub fn at(input: &'i P::Text, start: Offset) -> Self {
        let mut lexer = Self::with_oracle(input, None);
        lexer.end = start;
        lexer.advance();
        lexer
    }

    /// A lexer for the parser of an `entry`. It stands before the first token, which that parser
    /// must have scanned by [`Lexer::scan_by`].
    #[inline]
    pub fn unscanned(input: &'i P::Text, tables: &'static Tables<'static>, entry: usize) -> Self {
        Self::with_oracle(input, Some((tables, entry)))
    }

    #[inline]
    fn with_oracle(input: &'i P::Text, parser: Option<(&'static Tables<'static>, usize)>) -> Self {
        let start = P::first(input);
        let oracle = Oracle::new(input, parser);
        Self {
            input,
            state: P::State::default(),
            kind: SKIP,
            start,
            end: start,
            previous_end: 0,
            oracle,
        }
    }

    /// Takes the look-ahead, and leaves the next one to [`Lexer::scan_by`].
    #[inline(always)]
    pub fn take(&mut self) {
        self.previous_end = self.end_once_taken();
        if P::CONTEXTUAL {
            self.oracle.taken += 1;
        }
    }

    /// What the end of the previous token will be once the look-ahead is taken.
    #[inline(always)]
    pub fn end_once_taken(&self) -> Offset {
        if self.start < self.end { self.end } else { self.previous_end }
    }

    /// Scans the next look-ahead, or one that was postponed. The functions stand for those of
    /// [`Patterns`], at one site.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_by(
        &mut self,
        blanks: impl Fn(&P::Text, Offset, &P::State) -> Offset,
        scan: impl Fn(&P::Text, Offset, &mut P::State, &mut Oracle<'i, P>) -> Match,
    ) {
        let input = self.input;
        let mut start = self.end;
        let (kind, mut end) = loop {
            start = blanks(input, start, &self.state);
            match scan(input, start, &mut self.state, &mut self.oracle) {
                (SKIP, end) => start = end,
                token => break token,
            }
        };
        if P::LAYOUT.is_some_and(|layout| kind == layout.newline) {
            end = self.past_leading(end);
            start = end;
        }
        (self.kind, self.start, self.end) = (kind, start, end);
    }

    /// [`Tokens::advance`], for a parser that calls it from one place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance_in_line(&mut self) {
        self.take();
        // A function passed by name is called through a shim, which the optimiser may leave alone.
        self.scan_by(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input, at, state| P::blanks(input, at, state),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input, start, state, _| P::scan(input, start, state, &mut |_| false),
        );
    }

    /// Where the first token of the line at `at`, or of a later one, starts.
    fn past_leading(&mut self, mut at: Offset) -> Offset {
        loop {
            at = P::blanks(self.input, at, &self.state);
            match P::leading(self.input, at, &mut self.state) {
                Some((SKIP, end)) => at = end,
                _ => return at,
            }
        }
    }
}

impl<P: Patterns> Clone for Lexer<'_, P> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), oracle: self.oracle.clone(), ..*self }
    }
}

impl<P: Patterns> Tokens for Lexer<'_, P> {
    #[inline(always)]
    fn kind(&self) -> u16 {
        self.kind
    }

    #[inline(always)]
    fn start(&self) -> usize {
        self.start
    }

    #[inline(always)]
    fn end(&self) -> usize {
        self.end
    }

    #[inline(always)]
    fn previous_end(&self) -> usize {
        self.previous_end
    }

    /// Recursive descent calls this from every token of its grammar, so there is one copy.
    #[inline(never)]
    fn advance(&mut self) {
        self.advance_in_line();
    }
}

impl<'i, P: Patterns> Revisit for Lexer<'i, P> {
    type Cursor = TextScanner<'i, P, false>;

    #[inline]
    fn standing_on(&self) -> Token {
        Token::new(self.kind, self.start, self.end)
    }

    fn at_start(&self) -> Self::Cursor {
        TextScanner::new(self.input)
    }

    #[inline]
    fn ahead(&self) -> Self::Cursor {
        TextScanner::resume(self.input, self.state.clone(), self.end)
    }

    #[inline]
    fn pull_at(&mut self, cursor: &mut Self::Cursor, can_take: CanTake<'_>) -> Token {
        cursor.pull(can_take)
    }
}

/// The place of a parser that has the lexer fused into it, and so makes no token ahead of time.
pub struct Cursor<'i, T: ?Sized> {
    /// All the text.
    pub input: &'i T,
    /// Where the look-ahead starts.
    pub at: Offset,
    /// Where the last token ended, if the parser needs to know.
    pub previous_end: Offset,
    /// The lengths of the lists so far.
    pub lengths: Lengths,
}

impl<'i, T: Text + ?Sized> Cursor<'i, T> {
    /// A cursor whose look-ahead starts at `at`.
    #[inline]
    pub fn new(input: &'i T, at: Offset) -> Self {
        Self { input, at, previous_end: 0, lengths: Lengths::default() }
    }

    /// The first byte of the look-ahead, or 256 at the end.
    #[inline(always)]
    pub fn first_byte(&self) -> u16 {
        crate::scan::peek(self.input.bytes(), self.at) as u16
    }
}
