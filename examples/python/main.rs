//! Checks the syntax of Python 3.11 files: `cargo run --release --example python -- [OPTION] FILE…`
//!
//! It prints each file's first error. With `--recover` it prints all of them, and with `--tree` the
//! file's lossless syntax tree too. It exits with 0 if every file parses, and otherwise with 1.

#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use python_syntax::python;

/// Which of the grammar's entries is called.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Plain,
    Recover,
    Tree,
}

fn main() -> ExitCode {
    let (mut entry, mut paths) = (Entry::Plain, Vec::new());
    for argument in env::args_os().skip(1) {
        match argument.to_str() {
            Some("--recover") => entry = entry.max(Entry::Recover),
            Some("--tree") => entry = Entry::Tree,
            Some(option) if option.starts_with("--") => return usage(),
            _ => paths.push(PathBuf::from(argument)),
        }
    }
    if paths.is_empty() {
        return usage();
    }
    match check_all(&paths, entry, &mut BufWriter::new(io::stdout().lock())) {
        Ok(all_parse) => ExitCode::from(u8::from(!all_parse)),
        Err(error) => {
            if error.kind() != io::ErrorKind::BrokenPipe {
                eprintln!("can't print: {error}");
            }
            ExitCode::from(2)
        }
    }
}

fn usage() -> ExitCode {
    eprintln!("usage: python [--recover] [--tree] FILE…");
    ExitCode::from(2)
}

fn check_all(paths: &[PathBuf], entry: Entry, out: &mut impl Write) -> io::Result<bool> {
    let mut good = 0;
    for path in paths {
        good += usize::from(check(path, entry, out)?);
    }
    writeln!(out, "{good} of {} files parse", paths.len())?;
    out.flush()?;
    Ok(good == paths.len())
}

fn check(path: &Path, entry: Entry, out: &mut impl Write) -> io::Result<bool> {
    let name = path.to_string_lossy();
    let source = fs::read(path).and_then(decode);
    let Ok(source) = source.as_deref().inspect_err(|error| eprintln!("{name}: {error}")) else {
        return Ok(false);
    };
    let errors = match entry {
        Entry::Plain => Vec::from_iter(python::file(source).err()),
        Entry::Recover => python::recover::file(source).1,
        Entry::Tree => {
            let (tree, errors) = python::tree::file(source);
            write!(out, "{tree}")?;
            out.flush()?;
            errors
        }
    };
    let mut stderr = BufWriter::new(io::stderr().lock());
    for error in &errors {
        writeln!(stderr, "{}", error.render(&name, source))?;
    }
    Ok(errors.is_empty())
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
