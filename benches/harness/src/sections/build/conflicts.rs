//! How long a user waits to be told of many conflicts.

use anyhow::{Result, ensure};

use super::MOST_BUILDS;
use super::project::Project;
use crate::measure::process::{self, quickest};
use crate::report::{seconds, times};
use crate::{Options, Report, Table, inputs};

pub fn conflicts(options: &Options) -> Result<Report> {
    let project = Project::assemble("lfa")?;
    let compile = |repaired| {
        let grammar = inputs::conflicting(repaired);
        let main = r#"fn main() { big::statement("k0 x;").unwrap(); }"#;
        project.write("conflicts.rs", &format!("lfa_macros::grammar! {{\n{grammar}}}\n{main}"))?;
        let mut rustc = project.rustc("conflicts.rs", "calc")?;
        rustc.arg("--out-dir=target/debug");
        let run = if repaired { process::run } else { process::attempt };
        quickest(options.turns.min(MOST_BUILDS), |_| run(&mut rustc))
    };
    let (repaired, refused) = (compile(true)?, compile(false)?);
    ensure!(
        refused.stderr().contains("error: [L2"),
        "no conflict is reported:\n{}",
        refused.stderr()
    );

    let caption = "A debug build of a grammar of 300 alternatives";
    let mut table = Table::new(caption, "Grammar", ["Elapsed", "CPU", "Against repaired, elapsed"]);
    for (name, cost) in [("Repaired", repaired.cost), ("With 100 conflicts", refused.cost)] {
        let ratio = times(cost.elapsed / repaired.cost.elapsed);
        table.row(name, [seconds(cost.elapsed), seconds(cost.cpu), ratio]);
    }
    Ok(Report::new([table]))
}
