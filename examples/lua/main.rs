//! Checks the syntax of Lua 5.4 files: `cargo run --release --example lua -- [OPTION] FILE…`
//!
//! [`runner`] has the options.

mod ast;
mod grammar;
#[path = "../runner.rs"]
mod runner;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use grammar::{lua, source};
use runner::{Entry, Language, Outcome};

fn main() -> ExitCode {
    let language = Language {
        name: "lua",
        decode: |file| Ok(source(&file).to_vec()),
        parse: |entry, _, source| match entry {
            Entry::Plain => Outcome::of_plain(lua::chunk(source)),
            Entry::Recover => Outcome::of_recover(lua::recover::chunk(source)),
            Entry::Tree => Outcome::of_tree(lua::tree::chunk(source)),
        },
    };
    language.run()
}
