//! The last pass: Rust tokens for an analysed grammar.

pub mod actions;
pub mod choices;
mod computed;
mod deferred;
pub mod descent;
pub mod entries;
mod error_type;
pub mod expressions;
pub mod flow;
pub mod hygiene;
pub mod input;
mod kinds;
pub mod lexer;
pub mod module;
pub mod names;
pub mod needs;
pub mod records;
pub mod recover;
pub mod replay;
mod stacks;
pub mod steps;
pub mod table_driven;
pub mod tables;
pub mod tree;
pub mod wording;
