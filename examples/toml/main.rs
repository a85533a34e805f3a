//! Checks TOML 1.1 files: `cargo run --release --example toml -- FILE…`
//!
//! It prints each file's first error. It exits with 0 if every file is valid, and otherwise with 1.

mod datetime;
mod document;
mod grammar;
mod scalars;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    let paths: Vec<_> = env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: toml FILE…");
        return ExitCode::from(2);
    }
    let mut valid = 0;
    for path in &paths {
        match check(path.as_ref()) {
            Ok(()) => valid += 1,
            Err(message) => eprintln!("{message}"),
        }
    }
    println!("{valid} of {} files are valid", paths.len());
    ExitCode::from(u8::from(valid < paths.len()))
}

fn check(path: &Path) -> Result<(), String> {
    let name = path.to_string_lossy();
    let text = fs::read_to_string(path)
        .map_err(|error| format!("error: {}: {error}", name.escape_debug()))?;
    grammar::parse(&text).map(drop).map_err(|error| error.render(&name, &text).to_string())
}
