//! Inherited and synthesized attributes, through the macro. Clippy's pedantic lints are on, so that
//! they see every kind of code that attributes generate.

#![deny(warnings, clippy::pedantic)]

#[macro_use]
#[path = "../common/on_engines.rs"]
mod on_engines;

mod arguments;
mod errors;
mod header;
mod long_input;
mod names;
mod ownership;
mod records;
mod textbook;
mod timing;

/// What the macro makes of `rules`.
fn expand(engine: &str, rules: &str) -> String {
    let source = format!("#[engine({engine})] mod g; {rules}");
    lfa_codegen::expand(source.parse().unwrap()).to_string()
}
