//! Checks the syntax of Python 3.11 files: `cargo run --release --example python -- [OPTION] FILE…`
//!
//! [`runner`] has the options.

#[path = "../runner.rs"]
mod runner;
#[cfg(test)]
mod tests;

use std::io;
use std::process::ExitCode;

use python_syntax::python;
use runner::{Entry, Language, Outcome};

fn main() -> ExitCode {
    let language = Language {
        name: "python",
        decode,
        parse: |entry, _, source| match entry {
            Entry::Plain => Outcome::of_plain(python::file(source)),
            Entry::Recover => Outcome::of_recover(python::recover::file(source)),
            Entry::Tree => Outcome::of_tree(python::tree::file(source)),
        },
    };
    language.run()
}

/// A file is UTF-8 unless a comment in its first two lines names another encoding. Any such file is
/// read as Latin-1 here, which keeps the syntax of an encoding that extends ASCII.
fn decode(file: Vec<u8>) -> io::Result<String> {
    if u32::try_from(file.len()).is_err() {
        return Err(io::Error::other("the file has 4 GiB or more"));
    }
    String::from_utf8(file).or_else(|error| {
        let text: String = error.as_bytes().iter().copied().map(char::from).collect();
        let names_another = |line: &str| {
            let line = line.trim_start().to_ascii_lowercase();
            let is_declaration = line.contains("coding:") || line.contains("coding=");
            line.starts_with('#') && is_declaration && !line.contains("utf")
        };
        if text.lines().take(2).any(names_another) {
            Ok(text)
        } else {
            Err(io::Error::other(error))
        }
    })
}
