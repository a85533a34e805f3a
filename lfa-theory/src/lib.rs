//! The theory behind LFA: grammars, automata, LL and LR tables, counterexamples and attributes.
//!
//! This crate is internal to LFA. Any release may change any of it. What is promised to users is
//! what `lfa-core` exports, with the documented methods of those types.
//!
//! The feature `course` holds what the `grammar!` macro doesn't need. That lives here, and not in
//! `lfa-core`, because much of it is methods of [`grammar::Grammar`] and of the tables.

#[macro_use]
mod util;

pub mod attributes;
pub mod common;
pub mod counterexample;
pub mod grammar;
pub mod graph;
#[cfg(feature = "course")]
pub mod language;
pub mod light;
pub mod ll;
pub mod lr;
#[cfg(feature = "course")]
pub mod pushdown;
pub mod regular;
#[cfg(feature = "course")]
#[doc(hidden)]
pub mod testing;

pub use graph::components;
#[cfg(feature = "course")]
pub use util::{Comparison, DEFAULT_LIMIT, Names, Word};
pub use util::{Id, IdSet, IdVec, LimitExceeded};
