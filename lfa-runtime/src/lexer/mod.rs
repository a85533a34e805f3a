//! The parts of a lexer that are the same for every grammar.
//!
//! Like a parser, a lexer has a hot path and a cold one. The hot path is the automaton compiled to
//! code, and cuts a token that ends where the automaton stops. For everything else (backing up,
//! invalid text, the far states of a huge automaton) it asks [`Table`] to cut that one token again.

mod keywords;
mod scanner;
mod state;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use keywords::Keywords;
pub use scanner::TextScanner;
pub use state::{Hook, Hooks, Memo, Modes, run_hook};
pub use table::Table;
pub use text::Text;

use crate::tokens::{CanTake, Complaint, END, Tokens};

/// The kind of skipped text, which only a [`Lexer`] with `SKIPS` gives.
pub const SKIP: u16 = u16::MAX;

/// A place in the input. Generated code can't rely on the name `usize`.
pub type Offset = usize;

/// The kind of a token, and its end.
pub type Cut = (u16, Offset);

/// A grammar's tokens and skips, as generated code.
pub trait Patterns {
    /// `str` or `[u8]`.
    type Text: Text + ?Sized + 'static;
    /// What the lexer has to remember between tokens, if anything.
    type State: Default + Clone;

    /// Whether [`scan`](Self::scan) asks what the parser can take.
    const CONTEXTUAL: bool = false;
    /// Whether a token can change how later text is scanned, as modes and layout do.
    const STATEFUL: bool = false;

    /// Where lexing starts: after a byte-order mark that no token matches.
    fn first(input: &Self::Text) -> usize;

    /// Moves past skips that are cheap to tell, with no regard for where one ends and another starts.
    fn blanks(input: &Self::Text, at: usize, state: &Self::State) -> usize;

    /// The kind and the end of the token or skip at `start`, which is before the end of the input.
    fn cut(input: &Self::Text, start: usize, state: &mut Self::State) -> Cut;

    /// The same, exactly, for a parser that can take what `can_take` says. It is also called at the
    /// end of the input, and gives [`END`] there once it has nothing else. Scanning on after an
    /// empty token, with the state that it left, has to make progress.
    #[inline(always)]
    fn scan(input: &Self::Text, start: usize, state: &mut Self::State, _: CanTake<'_>) -> Cut {
        if start < input.bytes().len() { Self::cut(input, start, state) } else { (END, start) }
    }

    /// Does to `state` what a token that a repair made up would have done.
    fn insert(_state: &mut Self::State, _terminal: u16) {}

    /// Whether tokens of this terminal add nothing to a span even if they aren't empty.
    #[inline(always)]
    fn is_weightless(_terminal: u16) -> bool {
        false
    }

    /// The lexer's own error for the invalid token at `span`, given the state that it left.
    fn complaint(
        _input: &Self::Text,
        _state: &Self::State,
        _span: (Offset, Offset),
    ) -> Option<Complaint> {
        None
    }
}

/// The tokens of a text. With `SKIPS`, every byte is in one of them.
pub struct Lexer<'i, P: Patterns, const SKIPS: bool> {
    input: &'i P::Text,
    state: P::State,
    kind: u16,
    start: usize,
    end: usize,
    previous_end: usize,
}

impl<'i, P: Patterns, const SKIPS: bool> Lexer<'i, P, SKIPS> {
    /// A lexer that stands on the first token.
    #[inline]
    pub fn new(input: &'i P::Text) -> Self {
        let (state, end) = (P::State::default(), P::first(input));
        let mut lexer = Self { input, state, kind: SKIP, start: 0, end, previous_end: 0 };
        if !SKIPS || end == 0 {
            lexer.advance();
            lexer.previous_end = 0;
        }
        lexer
    }

    /// The whole input.
    #[inline(always)]
    pub fn input(&self) -> &'i P::Text {
        self.input
    }

    /// The input between two ends of tokens.
    #[inline]
    pub fn slice(&self, start: usize, end: usize) -> &'i P::Text {
        self.input.slice(start, end)
    }

    /// The text of the look-ahead.
    #[inline]
    pub fn text(&self) -> &'i P::Text {
        self.slice(self.start, self.end)
    }
}

impl<P: Patterns, const SKIPS: bool> Clone for Lexer<'_, P, SKIPS> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }
}

impl<P: Patterns, const SKIPS: bool> Tokens for Lexer<'_, P, SKIPS> {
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

    #[inline]
    fn advance(&mut self) {
        let (input, mut start) = (self.input, self.end);
        if self.kind != END {
            self.previous_end = start;
        }
        let (kind, end) = loop {
            if !SKIPS {
                start = P::blanks(input, start, &self.state);
            }
            if start >= input.bytes().len() {
                break (END, start);
            }
            match P::cut(input, start, &mut self.state) {
                (SKIP, end) if !SKIPS => start = end,
                token => break token,
            }
        };
        (self.kind, self.start, self.end) = (kind, start, end);
    }
}
