//! The bytes of a file, and what kind of file it is.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::rust;
use crate::failure::{Failure, Result};
use crate::output::Source;
use crate::progress;
use crate::read::{definition, fa, jff, pda, typeset, yacc};

/// The most bytes that are read from one file. The largest yacc files have about a megabyte.
const FILE_LIMIT: u64 = 64 << 20;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    #[value(alias = "rs")]
    Rust,
    #[value(aliases = ["y", "yy", "ypp", "yxx", "bison"])]
    Yacc,
    #[value(aliases = ["cfg", "ag"])]
    Textbook,
    Fa,
    Pda,
    Jff,
    #[value(skip)]
    Regex,
}

/// The content of a file or of standard input, and what to call it. `help` is for someone who gave
/// the content in place of the file's name.
pub fn bytes<'a>(path: &'a str, help: &str) -> Result<(&'a str, Vec<u8>)> {
    let name = if path == "-" { "<stdin>" } else { path };
    let mut bytes = Vec::new();
    let outcome = match path {
        "-" => io::stdin().take(FILE_LIMIT + 1).read_to_end(&mut bytes),
        _ => File::open(path).and_then(|file| file.take(FILE_LIMIT + 1).read_to_end(&mut bytes)),
    };
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::NotFound && !is_like_a_path(path) => {
            Err(Failure::new(format!("can't read {name}: {error}\nhelp: {help}")))
        }
        Err(error) => Err(Failure::new(format!("can't read {name}: {error}"))),
        Ok(length) if length as u64 > FILE_LIMIT => {
            Err(Failure::new(format!("{name} has more than {} MiB", FILE_LIMIT >> 20)))
        }
        Ok(_) => {
            progress::stage(format!("reading {}", crate::output::escape::printable(name)));
            Ok((name, bytes))
        }
    }
}

fn is_like_a_path(path: &str) -> bool {
    let extension = Path::new(path).extension().and_then(|extension| extension.to_str());
    extension.is_some_and(|it| !it.is_empty() && it.chars().all(char::is_alphabetic))
}

/// By the extension, or else by the content.
pub fn kind(source: &Source) -> Kind {
    let extension = Path::new(&source.name).extension().and_then(|extension| extension.to_str());
    let named = extension.and_then(|extension| clap::ValueEnum::from_str(extension, true).ok());
    named.unwrap_or_else(|| match source.text.as_str() {
        text if jff::looks_like(text) => Kind::Jff,
        text if rust::looks_like(text) => Kind::Rust,
        text if yacc::looks_like(text) => Kind::Yacc,
        text if pda::looks_like(text) => Kind::Pda,
        text if fa::looks_like(text) => Kind::Fa,
        text if typeset::plain(text).is_ok_and(|text| definition::looks_like(&text)) => Kind::Fa,
        _ => Kind::Textbook,
    })
}
