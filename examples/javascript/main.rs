//! Checks the syntax of ECMAScript 2017 files: `cargo run --release --example javascript -- [OPTION] FILE…`
//!
//! A name that ends in `.module.js` or `.mjs` is a module, and any other a script. [`runner`] has the options.

#[path = "../runner.rs"]
mod runner;
#[cfg(test)]
mod tests;

use std::io;
use std::process::ExitCode;

use javascript_syntax::{is_module, javascript};
use runner::{Entry, Language, Outcome};

fn main() -> ExitCode {
    let language = Language {
        name: "javascript",
        decode: |file| String::from_utf8(file).map_err(io::Error::other),
        parse: |entry, path, source| match (entry, is_module(path)) {
            (Entry::Plain, false) => Outcome::of_plain(javascript::script(source)),
            (Entry::Plain, true) => Outcome::of_plain(javascript::module(source)),
            (Entry::Recover, false) => Outcome::of_recover(javascript::recover::script(source)),
            (Entry::Recover, true) => Outcome::of_recover(javascript::recover::module(source)),
            (Entry::Tree, false) => Outcome::of_tree(javascript::tree::script(source)),
            (Entry::Tree, true) => Outcome::of_tree(javascript::tree::module(source)),
        },
    };
    language.run()
}
