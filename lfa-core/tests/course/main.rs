//! The textbook's worked examples, and each construction held against a brute-force oracle.
#![cfg(feature = "course")]

mod grammar_examples;
mod grammar_properties;
mod limits;
mod oracle;
mod parsing_examples;
mod parts;
mod pushdown_examples;
mod pushdown_properties;
mod regular_examples;
mod regular_properties;
