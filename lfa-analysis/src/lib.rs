//! The passes of LFA's `grammar!` macro that need no Rust syntax, and so compile beside `syn`.
//!
//! This crate is internal to LFA. Any release may change any of it.

#![allow(missing_docs, reason = "its items are public only to LFA's other crates")]

pub mod explain;
pub mod guards;
pub mod lexer;
pub mod ll;
pub mod lookahead;
pub mod pack;
pub mod scanning;
pub mod unfed;

use lfa_theory::common::codes;
