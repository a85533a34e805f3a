//! The command line. Each command's own arguments are beside its code, in [`crate::commands`].

use std::path::PathBuf;

use clap::{Args, ColorChoice, Parser, Subcommand};

use crate::commands::{
    check, combine, completions, convert, equal, expand, generate, import, items, parse, report,
    sets, table, transform, words,
};
use crate::operand::Reader;
use crate::output::draw::DRAWING_LIMIT;
use crate::output::{Format, Output};

const OPERANDS: &str = "\
Operands:
  x.rs, x.rs:calc  The grammar! in a Rust file, by module name where there are several
  x.y, x.yy        A yacc or Bison file
  x.cfg, x.txt     Textbook notation: E -> E + T | T
  x.ag             The same, with equations for attributes: v(E1) = v(E2) + v(T)
  x.fa, x.pda      A finite or pushdown automaton, one transition a line
  x.jff            A JFLAP file
  re:PATTERN       A regular expression
  -                Standard input

Exit status: 0 for yes, 1 for no, 2 for a bad call or an unreadable operand.

Examples:
  lfa check calc.y
  lfa help parse";

/// Look at a grammar or an automaton: its classes, sets, tables, conflicts and traces.
#[derive(Parser)]
#[command(name = "lfa", version, after_help = OPERANDS)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten, next_help_heading = "Reading operands")]
    pub reader: Reader,
    #[command(flatten, next_help_heading = "Output")]
    pub output: OutputArguments,
}

#[derive(Subcommand)]
pub enum Command {
    Check(check::Check),
    Sets(sets::Sets),
    Items(items::Items),
    Table(table::Table),
    Parse(parse::Parse),
    Transform(transform::Transform),
    Convert(convert::Convert),
    Combine(combine::Combine),
    Equal(equal::Equal),
    Words(words::Words),
    Import(import::Import),
    Expand(expand::Expand),
    Generate(generate::Generate),
    Report(report::Report),
    Completions(completions::Completions),
}

#[derive(Args)]
pub struct OutputArguments {
    /// The format of the answer [default: by the extension of --output, else text]
    #[arg(long, global = true)]
    format: Option<Format>,
    /// Short for --format json
    #[arg(long, global = true, conflicts_with = "format")]
    json: bool,
    /// Write to FILE, which is replaced only by a complete answer
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
    /// The most nodes and arrows to lay out as SVG
    #[arg(long, global = true, value_name = "N", default_value_t = DRAWING_LIMIT)]
    max_drawing: usize,
}

impl From<OutputArguments> for Output {
    fn from(arguments: OutputArguments) -> Self {
        let extension = arguments.output.as_ref().and_then(|path| path.extension()?.to_str());
        let implied = extension.and_then(|name| clap::ValueEnum::from_str(name, true).ok());
        let asked = arguments.format.or(arguments.json.then_some(Format::Json));
        let format = asked.or(implied).unwrap_or(Format::Text);
        Self { format, path: arguments.output, drawing_limit: arguments.max_drawing }
    }
}
