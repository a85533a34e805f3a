//! The `lfa` command: the analysis behind the `grammar!` macro, for looking at a grammar instead
//! of compiling it.
//!
//! A run goes from an [`operand`] (a word of the command line) and [`read`] (its text as a language)
//! through one of the [`commands`] (calls into `lfa-core`) to [`output`] (an answer in some format).

mod analysis;
mod args;
mod commands;
mod evaluate;
mod failure;
mod import;
mod operand;
mod output;
mod progress;
mod read;
mod report;
mod view;

use std::process::ExitCode;

use anstream::ColorChoice;
use clap::Parser;

use args::{Command, CommandLine};
use failure::{Failure, Result};

/// Our own code doesn't recurse on its input, but `syn` and the graph layout do, as deep as the
/// limits let them. Only the pages that are touched take memory.
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    let line = CommandLine::parse();
    match line.output.color {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => ColorChoice::Never.write_global(),
    }
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| finish(run(line)));
    match worker {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => finish(Err(Failure::new(format!("can't start a thread: {error}")))),
    }
}

/// Runs a command, and says whether its answer is yes.
fn run(line: CommandLine) -> Result<bool> {
    let (reader, output) = (&line.reader, &line.output.into());
    match line.command {
        Command::Check(command) => command.run(reader, output),
        Command::Sets(command) => command.run(reader, output),
        Command::Items(command) => command.run(reader, output),
        Command::Table(command) => command.run(reader, output),
        Command::Parse(command) => command.run(reader, output),
        Command::Transform(command) => command.run(reader, output),
        Command::Convert(command) => command.run(reader, output),
        Command::Combine(command) => command.run(reader, output),
        Command::Equal(command) => command.run(reader, output),
        Command::Words(command) => command.run(reader, output),
        Command::Import(command) => command.run(reader, output),
        Command::Expand(command) => command.run(reader, output),
        Command::Generate(command) => command.run(reader, output),
        Command::Report(command) => command.run(reader, output),
        Command::Completions(command) => command.run(output),
    }
}

fn finish(outcome: Result<bool>) -> ExitCode {
    progress::finish();
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(failure) => {
            failure.messages.iter().for_each(output::tell);
            ExitCode::from(2)
        }
    }
}
