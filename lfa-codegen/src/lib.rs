//! The compiler behind LFA's `grammar!` macro: grammar tokens in, Rust tokens or errors out.

mod analyse;
mod emit;
mod explain;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub mod inspect;
mod lexer;
mod pipeline;
mod strategy;
mod unfed;

use lfa_frontend::{attributes, diagnostic, ir, lower, stubs, syntax, tokens, unfold};
use lfa_frontend::{quote, quote_spanned};
use lfa_theory::common::codes;

pub use crate::pipeline::expand;
