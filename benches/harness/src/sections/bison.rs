//! `lfa check --engine lalr` beside Bison, on the same yacc files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::inputs::Dialect;
use crate::measure::process::{self, quickest};
use crate::report::{seconds, times};
use crate::{Options, Report, Table, repository};

const MOST_TURNS: usize = 2;

pub fn bison(options: &Options) -> Result<Report> {
    let lfa = options.lfa.clone().map_or_else(build_lfa, Ok)?;
    let scratch = repository().join("target/builds/bison");
    fs::create_dir_all(&scratch)?;
    let generated = scratch.join("generated.y");
    fs::write(&generated, Dialect::new(10).yacc())?;

    let turns = options.turns.min(MOST_TURNS);
    let columns =
        ["Rules", "States", "LFA", "Bison", "Against Bison", "Bison writing C", "Against that"];
    let mut table =
        Table::new(format!("Elapsed time, the best of {turns} turns"), "Grammar", columns);
    for file in [&generated].into_iter().chain(&options.yacc) {
        let parser = scratch.join("parser.c");
        let bison = |flag: &str| {
            let mut command = Command::new("bison");
            command.args(["-Wnone", flag, "-o"]).args([&parser, file]);
            quickest(turns, |_| process::run(&mut command)).map(|run| run.cost.elapsed)
        };
        let (analysis, whole) = (bison("-fsyntax-only")?, bison("--no-lines")?);
        let ours = quickest(turns, |_| check(&lfa, file))?.cost.elapsed;
        let parser = String::from_utf8_lossy(&fs::read(parser)?).into_owned();
        let cells = [
            constant(&parser, "YYNRULES")?,
            constant(&parser, "YYNSTATES")?,
            seconds(ours),
            seconds(analysis),
            times(analysis / ours),
            seconds(whole),
            times(whole / ours),
        ];
        table.row(file.file_name().unwrap_or_default().display(), cells);
    }
    Ok(Report::new([table]))
}

fn build_lfa() -> Result<PathBuf> {
    let target = repository().join("target");
    let mut cargo = Command::new("cargo");
    cargo.current_dir(repository()).args(["build", "--release", "-p", "lfa-cli", "--target-dir"]);
    process::run(cargo.arg(&target))?;
    Ok(target.join("release/lfa"))
}

/// Status 1 says that the grammar has conflicts, which is an answer too.
fn check(lfa: &Path, file: &Path) -> Result<process::Run> {
    let run = process::attempt(Command::new(lfa).args(["check", "--engine", "lalr"]).arg(file))?;
    ensure!(matches!(run.output.status.code(), Some(0 | 1)), "lfa failed:\n{}", run.stderr());
    Ok(run)
}

/// A number that Bison has defined in its parser.
fn constant(parser: &str, name: &str) -> Result<String> {
    let rest = parser.split_once(&format!("#define {name} ")).map(|(_, rest)| rest);
    let number = rest.and_then(|rest| rest.split_whitespace().next());
    Ok(number.with_context(|| format!("Bison's parser has no {name}"))?.into())
}
