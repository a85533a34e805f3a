//! The compiler behind LFA's `grammar!` macro: grammar tokens in, Rust tokens or errors out.

extern crate proc_macro;

mod analyse;
mod attributes;
mod diagnostic;
mod emit;
mod explain;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub mod inspect;
mod ir;
mod lexer;
mod lower;
mod pipeline;
mod strategy;
mod stubs;
mod suggest;
mod syntax;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod template;
mod tokens;
mod unfed;
mod unfold;
mod visit;

use lfa_analysis::codes;

pub use crate::pipeline::expand;
