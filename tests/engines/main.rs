//! One corpus of grammars, run on all five engines.

#[macro_use]
#[path = "../common/on_engines.rs"]
mod on_engines;

mod choice;
mod errors;
mod flags;
mod folds;
// A generated file has no fragments of another macro.
#[cfg(not(feature = "generated"))]
mod fragments;
mod guards;
mod header;
mod inlining;
mod ladders;
mod long_input;
mod lookahead;
mod operators;
mod optionals;
mod ownership;
mod rewriting;
mod soft;
mod stack;
mod values;
