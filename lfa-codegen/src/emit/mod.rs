//! The last pass: it prints a `Strategy` as Rust tokens. [`hygiene`] has the rules that they keep.

pub mod actions;
pub mod choices;
mod computed;
mod deferred;
pub mod descent;
pub mod entries;
pub mod expressions;
mod guarded;
pub mod input;
mod jumps;
mod kinds;
pub mod lexer;
pub mod module;
pub mod prefix;
pub mod records;
pub mod recover;
mod replay;
mod stacks;
pub mod steps;
pub mod table_driven;
pub mod tables;
pub mod tree;
pub mod wording;

pub use lfa_frontend::print::{hygiene, names};
