//! The file formats: from the bytes of a file to the language that it describes, and back.
//!
//! Nothing here uses the rest of the command, so the fuzz targets compile this folder by itself.

pub mod attributed;
pub mod decode;
pub mod definition;
pub mod fa;
pub mod jff;
mod language;
pub mod lex;
mod machine;
pub mod pda;
mod spellings;
#[cfg(test)]
mod tests;
pub mod textbook;
mod tokens;
pub mod typeset;
mod written;
pub mod yacc;

use std::ops::Range;

use lfa_core::pushdown::Pda;
use lfa_core::regular::Automaton;

pub use spellings::Spellings;
pub use tokens::is_range;
pub use written::{Declared, WrittenGrammar};

/// What an operand describes.
pub enum Language {
    Grammar(Box<WrittenGrammar>),
    Automaton(Box<Automaton>),
    Pushdown(Box<Pda>),
}

impl From<Automaton> for Language {
    fn from(automaton: Automaton) -> Self {
        Self::Automaton(Box::new(automaton))
    }
}

impl From<Pda> for Language {
    fn from(pda: Pda) -> Self {
        Self::Pushdown(Box::new(pda))
    }
}

/// How textbook notation is cut into symbols.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spacing {
    #[default]
    Guess,
    /// Character by character.
    Compact,
    /// At white space.
    Spaced,
}

/// Why a file can't be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    /// The bytes of the decoded text that are at fault, unless the file as a whole is.
    pub span: Option<Range<usize>>,
    pub message: String,
}

/// The places where a reader had to guess, or where a file may not mean what it seems to.
#[derive(Debug, Default)]
pub struct Warnings(pub Vec<ReadError>);

impl Warnings {
    /// More would bury the answer.
    const MOST: usize = 5;

    /// Adds a warning, unless the same has been said of another place.
    pub fn add(&mut self, warning: ReadError) {
        if self.0.len() < Self::MOST && self.0.iter().all(|old| old.message != warning.message) {
            self.0.push(warning);
        }
    }
}

impl ReadError {
    /// The error in a piece of a text that starts at `offset`, as one in the whole text.
    pub fn moved(self, offset: usize) -> Self {
        Self { span: self.span.map(|span| span.start + offset..span.end + offset), ..self }
    }

    pub fn at(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span: Some(span), message: message.into() }
    }

    pub fn whole(message: impl Into<String>) -> Self {
        Self { span: None, message: message.into() }
    }
}
