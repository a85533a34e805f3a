//! The command that the examples of whole languages share: `LANGUAGE [--recover] [--tree] FILE…`
//!
//! It prints each file's first error. With `--recover` it prints all of them, and with `--tree` the
//! file's lossless syntax tree too. It exits with 0 if every file parses, with 1 if one doesn't, and
//! with 2 if the arguments are wrong or nothing can be printed.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

/// The error of a grammar that has no `#[error]` attribute.
type Error = lfa_runtime::Error<Box<dyn std::error::Error + Send + Sync>>;

/// Which of the grammar's entries is called.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    Plain,
    Recover,
    Tree,
}

/// What there is to print of an entry's result.
pub struct Outcome<'a> {
    tree: Option<Box<dyn Display + 'a>>,
    errors: Vec<Error>,
}

impl<'a> Outcome<'a> {
    pub fn of_plain<T>(result: Result<T, Error>) -> Self {
        Self { tree: None, errors: Vec::from_iter(result.err()) }
    }

    pub fn of_recover<T>((_, errors): (Option<T>, Vec<Error>)) -> Self {
        Self { tree: None, errors }
    }

    pub fn of_tree((tree, errors): (impl Display + 'a, Vec<Error>)) -> Self {
        Self { tree: Some(Box::new(tree)), errors }
    }
}

/// What sets one example's command apart. `Source` is `String` or `Vec<u8>`.
pub struct Language<Source> {
    /// The command's name.
    pub name: &'static str,
    /// Makes the grammar's input of a file's bytes.
    pub decode: fn(Vec<u8>) -> io::Result<Source>,
    /// Calls an entry on the source of the file at that path.
    pub parse: for<'a> fn(Entry, &Path, &'a Source) -> Outcome<'a>,
}

impl<Source: AsRef<[u8]>> Language<Source> {
    /// Checks the files that the process's arguments name.
    pub fn run(&self) -> ExitCode {
        let mut entry = Entry::Plain;
        let mut paths = Vec::new();
        for argument in env::args_os().skip(1) {
            match argument.to_str() {
                Some("--recover") => entry = entry.max(Entry::Recover),
                Some("--tree") => entry = Entry::Tree,
                Some(option) if option.starts_with("--") => return self.usage(),
                _ => paths.push(PathBuf::from(argument)),
            }
        }
        if paths.is_empty() {
            return self.usage();
        }
        match self.check_all(&paths, entry, &mut BufWriter::new(io::stdout().lock())) {
            Ok(all_parse) => ExitCode::from(u8::from(!all_parse)),
            Err(error) => {
                if error.kind() != io::ErrorKind::BrokenPipe {
                    eprintln!("can't print: {error}");
                }
                ExitCode::from(2)
            }
        }
    }

    fn usage(&self) -> ExitCode {
        eprintln!("usage: {} [--recover] [--tree] FILE…", self.name);
        ExitCode::from(2)
    }

    fn check_all(&self, paths: &[PathBuf], entry: Entry, out: &mut impl Write) -> io::Result<bool> {
        let mut good = 0;
        for path in paths {
            good += usize::from(self.check(path, entry, out)?);
        }
        writeln!(out, "{good} of {} files parse", paths.len())?;
        out.flush()?;
        Ok(good == paths.len())
    }

    fn check(&self, path: &Path, entry: Entry, out: &mut impl Write) -> io::Result<bool> {
        let name = path.to_string_lossy();
        let source = fs::read(path).and_then(self.decode);
        let Ok(source) = source.inspect_err(|error| eprintln!("{name}: {error}")) else {
            return Ok(false);
        };
        let Outcome { tree, errors } = (self.parse)(entry, path, &source);
        if let Some(tree) = tree {
            write!(out, "{tree}")?;
            out.flush()?;
        }
        let mut stderr = BufWriter::new(io::stderr().lock());
        for error in &errors {
            writeln!(stderr, "{}", error.render(&name, &source))?;
        }
        Ok(errors.is_empty())
    }
}
