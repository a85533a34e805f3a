//! What both `lfa-frontend` and `lfa-analysis` need. They compile side by side, so neither can
//! depend on the other.

#![allow(missing_docs, reason = "its items are public only to LFA's other crates")]

pub mod codes;

use crate::Id;
use crate::grammar::TerminalId;

/// The most productions that one sequence, or one helper, may be unfolded into.
pub const MAX_VARIANTS: usize = 256;

id_type! {
    /// A lexer mode. The first is `main`.
    pub ModeId
}

impl ModeId {
    pub const MAIN: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModeChange {
    Push(ModeId),
    Pop,
}

/// The terminal that lexers give for text that is no token. It is in no production.
pub fn invalid_terminal() -> TerminalId {
    TerminalId::new(1)
}
