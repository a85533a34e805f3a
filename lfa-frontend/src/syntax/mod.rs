//! Reads the tokens of a `grammar!` call into a [`Grammar`].
//!
//! The reader is written by hand over token trees, and hands each piece of Rust to syn on its own.
//! A mistake is reported, and reading goes on at the next alternative or item, so one build shows
//! them all. An item that has a mistake still declares its name, so that its uses aren't errors too.

mod alternatives;
mod ast;
mod attributes;
mod cursor;
mod elements;
mod flags;
mod folds;
mod fragments;
mod habits;
mod header;
mod items;
mod layout;
mod nesting;
mod paths;
mod patterns;
mod records;
mod rules;
mod rust;
mod tokens;

pub use ast::*;
pub use attributes::Attributes;
pub use nesting::{MAX_NESTING, check_rust_depth};
pub use paths::with_stream;
pub use records::{distinct_record_name, record_names};
pub use rust::name_elided_lifetimes;

use proc_macro2::TokenStream;

use crate::codes::UNEXPECTED;
use crate::diagnostic::{Diagnostic, Diagnostics};
use cursor::Cursor;

type Parsed<T> = Result<T, Diagnostic>;

/// Reads a grammar, or as much of one as there is.
pub fn parse(input: TokenStream, diagnostics: &mut Diagnostics) -> Grammar {
    let input = nesting::without_deep_groups(input, diagnostics);
    let mut cursor = Cursor::new(paths::deepen_super(input));
    let mut grammar = header::parse(&mut cursor, diagnostics);
    items::parse(&mut cursor, &mut grammar, diagnostics);
    grammar
}
