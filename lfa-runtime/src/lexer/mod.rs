//! The parts of a lexer that are the same for every grammar.
//!
//! Like a parser, a lexer has a hot path and a cold one. The hot path is the automaton compiled to
//! code, and scans a token that ends where the automaton stops. For everything else (backing up,
//! invalid text, the far states of a huge automaton) it asks [`Table`] to scan that one token again.

mod contests;
mod hooks;
mod keywords;
mod layout;
mod led;
mod memo;
mod modes;
mod prefix;
mod scanner;
mod shared_stack;
mod sites;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use hooks::{Hook, Hooks, StatefulHook, run_hook};
pub use keywords::Keywords;
pub use layout::{Layout, LayoutTokens};
pub use led::Led;
pub use memo::Memo;
pub use modes::Modes;
pub use prefix::PrefixScanner;
pub use scanner::TextScanner;
pub use sites::{Oracle, POSTPONED, Site};
pub use stream::{Cursor, Lexer};
pub use table::Table;
pub use text::Text;

use crate::tokens::{CanTake, Complaint};

/// The kind of skipped text, which only a [`TextScanner`] with `SKIPS` gives.
pub const SKIP: u16 = u16::MAX;

/// A place in the input. Generated code can't rely on the name `usize`.
pub type Offset = usize;

/// The kind of a token, and its end.
pub type Match = (u16, Offset);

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
    /// The tokens of the grammar's `layout`.
    const LAYOUT: Option<LayoutTokens> = None;

    /// [`LAYOUT`](Self::LAYOUT), unless the grammar is only known at run time, as it is to `lfa parse`.
    #[inline(always)]
    fn layout() -> Option<LayoutTokens> {
        Self::LAYOUT
    }

    /// Where lexing starts: after a byte-order mark that no token matches.
    fn first(input: &Self::Text) -> usize;

    /// Moves past skips that are cheap to tell, with no regard for where one ends and another starts.
    fn blanks(input: &Self::Text, at: usize, state: &Self::State) -> usize;

    /// The token or skip at `start`, for a parser that can take what `can_take` says. At the end of
    /// the input it gives `END` once it has nothing else. Scanning on after an empty token, with the
    /// state that it left, makes progress.
    fn scan(
        input: &Self::Text,
        start: usize,
        state: &mut Self::State,
        can_take: CanTake<'_>,
    ) -> Match;

    /// With a layout: the skip or the blanks at `at`, before a line's first token.
    #[inline(always)]
    fn leading(_input: &Self::Text, _at: Offset, _state: &mut Self::State) -> Option<Match> {
        None
    }

    /// Does to `state` what a token that a repair made up would have done. The `error` element is
    /// given as `INVALID`.
    fn insert(_state: &mut Self::State, _terminal: u16) {}

    /// Notes in the `state` that a token left that a repair has dropped it, if it is weightless.
    fn delete(_state: &mut Self::State, _terminal: u16) {}

    /// Whether tokens of this terminal add nothing to a span even if they aren't empty.
    #[inline(always)]
    fn is_weightless(terminal: u16) -> bool {
        Self::layout().is_some_and(|layout| terminal == layout.newline)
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
