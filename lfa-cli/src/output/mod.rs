//! From an answer to bytes.
//!
//! A command describes its answer once as a [`Document`], once as JSON and, if it has a picture,
//! once as a [`Graph`]. Every format is made from one of the three, and escaping happens only here.

mod document;
pub mod draw;
pub mod escape;
mod latex;
mod markdown;
mod message;
mod sink;
mod text;

use std::path::PathBuf;

pub use document::{Block, Cell, Document, Outline, Table, Tone};
pub use draw::Graph;
pub use message::{Message, Source};
pub use sink::tell;

use crate::failure::{Failure, Result};
use crate::read::definition::write::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    #[value(alias = "gv")]
    Dot,
    Svg,
    Jff,
    Tuple,
    Table,
}

/// What a command has found. Only the view that the format needs is built.
pub trait Answer {
    fn document(&self) -> Result<Document>;

    fn json(&self) -> Result<serde_json::Value>;

    fn graph(&self) -> Result<Graph> {
        Err(no_drawing())
    }

    /// What `--format text` prints, where that is a file to read back and not the document.
    fn file(&self) -> Option<String> {
        None
    }

    /// An automaton as a tuple, or as the table of its δ.
    fn definition(&self, _: Notation) -> Result<String> {
        Err(no_definition())
    }

    fn jflap(&self) -> Result<String> {
        Err(Failure::new("only an automaton or a grammar can be written as a JFLAP file"))
    }
}

pub fn no_drawing() -> Failure {
    Failure::new("this answer has no drawing: use text, json, markdown or latex")
}

pub fn no_definition() -> Failure {
    Failure::new(
        "only an automaton can be written as a tuple or as a table of δ\n\
         help: `lfa convert` makes one, with --to nfa or --to pda",
    )
}

pub struct Output {
    pub format: Format,
    pub path: Option<PathBuf>,
    pub drawing_limit: usize,
}

impl Output {
    pub fn show(&self, answer: &impl Answer) -> Result<()> {
        crate::progress::stage("writing the answer");
        self.write(&match self.format {
            Format::Text => match answer.file() {
                Some(file) => text::render(&Block::Listing(file).into()),
                None => text::render(&answer.document()?),
            },
            Format::Json => escape::json(&format!("{:#}\n", answer.json()?)),
            Format::Markdown => markdown::render(&answer.document()?),
            Format::Latex => latex::render(&answer.document()?),
            Format::Dot => draw::dot(&answer.graph()?),
            Format::Svg => draw::svg_file(&answer.graph()?, self.drawing_limit)?,
            Format::Tuple => answer.definition(Notation::Tuple)?,
            Format::Table => answer.definition(Notation::Table)?,
            Format::Jff => answer.jflap()?,
        })
    }

    /// Writes the answer of a command that has only one format.
    pub fn write_text(&self, command: &str, text: &str) -> Result<()> {
        match self.format {
            Format::Text => self.write(text),
            _ => Err(Failure::new(format!("`lfa {command}` has no other format than its own"))),
        }
    }

    fn write(&self, text: &str) -> Result<()> {
        sink::write(self.path.as_deref(), text)
    }
}
