//! What a grammar the size of a full SQL dialect costs to compile, and how that grows.

use anyhow::{Context, Result};

use super::project::Project;
use crate::inputs::Dialect;
use crate::measure::process::{self, Run};
use crate::report::{bytes, seconds, times};
use crate::{Options, Report, Table};

pub fn large(options: &Options) -> Result<Report> {
    let project = Project::assemble("lfa")?;
    let columns = ["Expansion", "The rest of rustc", "In all", "CPU", "Peak memory"];
    let mut table =
        Table::new("A debug build, from nothing but the dependencies", "Grammar", columns);
    for engine in ["lalr", "ll1"].into_iter().filter(|engine| options.wants_parser(engine)) {
        let mut sizes = Vec::new();
        for (workload, tenths) in [("tenth", 1), ("full", 10)] {
            if options.wants_workload(workload) {
                let dialect = Dialect::new(tenths);
                let figures @ [.., peak] = compile(&project, &dialect, engine)?;
                let cells = figures[..4].iter().map(|time| seconds(*time));
                let name = format!("{engine}, {} alternatives", dialect.alternatives());
                table.row(name, cells.chain([bytes(peak as usize)]));
                sizes.push(figures);
            }
        }
        if let [tenth, full] = sizes[..] {
            let growth = full.iter().zip(tenth).map(|(full, tenth)| times(full / tenth));
            table.row(format!("{engine}, growth"), growth);
        }
    }
    Ok(Report::new([table]))
}

/// One figure for each column. Fails unless the program then parses a sample.
fn compile(project: &Project, dialect: &Dialect, engine: &str) -> Result<[f64; 5]> {
    project.write("dialect.rs", &dialect.program(&format!("#[engine({engine})]")))?;
    let mut rustc = project.rustc("dialect.rs", "calc")?;
    let run = process::run(rustc.args(["-Ztime-passes", "--out-dir=target/debug"]))?;
    project.run("dialect", &dialect.sample())?;
    let (expansion, cost) = (expansion_seconds(&run)?, run.cost);
    Ok([expansion, cost.elapsed - expansion, cost.elapsed, cost.cpu, cost.peak as f64])
}

/// Reads rustc's line `time: 1.234; rss: … macro_expand_crate`.
fn expansion_seconds(run: &Run) -> Result<f64> {
    let passes = run.stderr();
    let line = passes.lines().find(|line| line.ends_with("macro_expand_crate"));
    let time = line.and_then(|line| line.split([':', ';']).nth(1)?.trim().parse().ok());
    time.context("rustc gave no time for macro expansion")
}
