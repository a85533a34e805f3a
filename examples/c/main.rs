//! Checks the syntax of preprocessed C11: `cargo run --release --example c -- [OPTION] FILE…`
//!
//! [`runner`] has the options.

mod grammar;
#[path = "../runner.rs"]
mod runner;
mod scope;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use grammar::c;
use runner::{Entry, Language, Outcome};
use scope::{Meaning, Scope};

/// The types that GCC's headers use with no declaration.
const BUILT_IN_TYPES: [&str; 4] = ["__builtin_va_list", "__int128_t", "__uint128_t", "_Float128"];

fn file_scope<'a>() -> Scope<'a> {
    let mut scope = Scope::default();
    for name in BUILT_IN_TYPES {
        scope.declare(name, Meaning::Type);
    }
    scope
}

fn main() -> ExitCode {
    let language = Language {
        name: "c",
        // Comments and strings may be in any encoding.
        decode: |file| Ok(String::from_utf8_lossy(&file).into_owned()),
        parse: |entry, _, source| {
            let scope = &mut file_scope();
            match entry {
                Entry::Plain => Outcome::of_plain(c::translation_unit(source, scope)),
                Entry::Recover => Outcome::of_recover(c::recover::translation_unit(source, scope)),
                Entry::Tree => Outcome::of_tree(c::tree::translation_unit(source, scope)),
            }
        },
    };
    language.run()
}
