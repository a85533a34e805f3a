//! Other parsers of Python and JavaScript. They take minutes to compile, so only the feature
//! `linked` brings them in.

#[cfg(feature = "linked")]
mod linked;

use std::any::Any;

/// Gives a tree, if the text is valid.
pub type Parse = fn(&str) -> Option<Box<dyn Any>>;

pub struct Peers {
    pub ruff: Parse,
    /// The headline of each error that Ruff reports.
    pub ruff_errors: fn(&str) -> Vec<String>,
    pub tree_sitter_python: Parse,
    /// Gives the arena that holds the tree, which is a new one for each text.
    pub oxc: Parse,
    pub tree_sitter_javascript: Parse,
}

#[cfg(feature = "linked")]
pub const PEERS: Option<Peers> = Some(linked::PEERS);
#[cfg(not(feature = "linked"))]
pub const PEERS: Option<Peers> = None;
