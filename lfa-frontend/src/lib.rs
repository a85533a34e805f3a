//! The passes of LFA's `grammar!` macro that read a grammar and its Rust: tokens in, an
//! [`ir::Module`] or errors out. They build no automaton, and so compile beside `lfa-analysis`.
//!
//! This crate is internal to LFA. Any release may change any of it.

#![allow(missing_docs, reason = "its items are public only to LFA's other crates")]
#![allow(rustdoc::private_intra_doc_links, reason = "its documentation is read in the source")]

extern crate proc_macro;

pub mod attributes;
pub mod diagnostic;
pub mod ir;
pub mod lower;
pub mod print;
pub mod stubs;
mod suggest;
pub mod syntax;
pub mod template;
pub mod tokens;
pub mod unfold;
pub mod visit;

use lfa_theory::common::codes;
