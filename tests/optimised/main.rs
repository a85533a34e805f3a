//! The tests that `.ci/run` repeats with optimisation, on every engine. There the runtime is inlined
//! into generated code, and frames have other sizes.
//!
//! Optimising a parser takes about a second, so this has one grammar for each feature, and those
//! that test the stack, long inputs, vector scans and drops. `cargo test --release` optimises all.

include!("../hostile/harness.rs");

#[macro_use]
#[path = "../common/on_engines.rs"]
mod on_engines;

#[path = "../lexer/cuts.rs"]
mod cuts;
#[path = "../hostile/features.rs"]
mod features;
#[path = "../attributes/long_input.rs"]
mod long_attributes;
#[path = "../engines/long_input.rs"]
mod long_input;
#[path = "../lexer/long_input.rs"]
mod long_tokens;
#[path = "../engines/operators.rs"]
mod operators;
#[path = "../engines/ownership.rs"]
mod ownership;
#[path = "../hostile/scope.rs"]
mod scope;
#[path = "../engines/stack.rs"]
mod stack;
