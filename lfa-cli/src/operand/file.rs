//! The bytes of a file, and what kind of file it is.

use std::fs::File;
use std::io::{self, Read, Seek};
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
        _ => File::open(path).and_then(|file| {
            bytes.reserve_exact(file.metadata()?.len().min(FILE_LIMIT) as usize + 1);
            file.take(FILE_LIMIT + 1).read_to_end(&mut bytes)
        }),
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

/// The file at `path`, if it can be read twice, has more than `length` bytes, and isn't UTF-16.
pub fn long_file(path: &str, length: usize) -> Option<File> {
    let found = std::fs::metadata(path).ok().filter(|it| it.is_file() && path != "-")?;
    if found.len() <= length as u64 || found.len() > FILE_LIMIT {
        return None;
    }
    let mut file = File::open(path).ok()?;
    let mut start = [0; 2];
    file.read_exact(&mut start).and_then(|()| file.rewind()).ok()?;
    (!is_utf16(&start)).then_some(file)
}

/// By its byte-order mark.
pub fn is_utf16(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff")
}

/// How many words and signs a reader may make of `text`. In textbook notation each letter may be one.
pub fn pieces(text: &str, kind: Kind) -> usize {
    let mut count = 0;
    let mut is_in_word = false;
    for character in text.chars() {
        let is_letter = character.is_alphanumeric() && !matches!(kind, Kind::Textbook | Kind::Jff);
        count += usize::from(!(character.is_whitespace() || is_letter && is_in_word));
        is_in_word = is_letter;
    }
    count
}

fn is_like_a_path(path: &str) -> bool {
    let extension = Path::new(path).extension().and_then(|extension| extension.to_str());
    extension.is_some_and(|it| !it.is_empty() && it.chars().all(char::is_alphabetic))
}

/// By the extension.
pub fn named_kind(source: &Source) -> Option<Kind> {
    let extension = Path::new(&source.name).extension().and_then(|extension| extension.to_str());
    extension.and_then(|extension| clap::ValueEnum::from_str(extension, true).ok())
}

/// By the extension, or else by the content.
pub fn kind(source: &Source) -> Kind {
    named_kind(source).unwrap_or_else(|| match source.text.as_str() {
        text if jff::looks_like(text) => Kind::Jff,
        text if rust::looks_like(text) => Kind::Rust,
        text if yacc::looks_like(text) => Kind::Yacc,
        text if pda::looks_like(text) => Kind::Pda,
        text if fa::looks_like(text) => Kind::Fa,
        text if typeset::plain(text).is_ok_and(|text| definition::looks_like(&text)) => Kind::Fa,
        _ => Kind::Textbook,
    })
}
