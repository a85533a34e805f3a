//! What users pay to compile: a calculator from clean, and Lua again after an edit.

mod conflicts;
mod large;
mod project;

use anyhow::{Result, ensure};

use crate::measure::process::{Cost, quickest};
use crate::report::{seconds, times};
use crate::{Options, Report, Table, inputs};
pub use conflicts::conflicts;
pub use large::large;
use project::Project;

/// Each tool, its folder in `benches/builds`, and the file that has its Lua actions.
const TOOLS: [(&str, &str, &str); 4] = [
    ("LFA", "lfa", "grammar.rs"),
    ("rust-peg", "peg", "grammar.rs"),
    ("pest", "pest", "grammar.rs"),
    ("LALRPOP", "lalrpop", "syntax.lalrpop"),
];

const MOST_BUILDS: usize = 3;

pub fn build(options: &Options) -> Result<Report> {
    let sample = sample()?;
    let (mut clean, mut edited, mut lines, mut trees) = (vec![], vec![], vec![], vec![]);
    for (tool, folder, actions) in TOOLS.into_iter().filter(|(tool, ..)| options.wants_parser(tool))
    {
        let project = Project::assemble(folder)?;
        if options.wants_workload("calc") {
            clean.push((tool, clean_build(tool, &project)?));
            if folder == "lfa" {
                let tool = "LFA, generated";
                clean.push((tool, clean_build(tool, &Project::assemble("generated")?)?));
            }
        }
        if options.wants_workload("lua") {
            project.build("lua")?;
            let rebuild = quickest(options.runs.min(MOST_BUILDS), |edit| {
                project.edit_action(actions, edit)?;
                project.build("lua")
            })?;
            edited.push((tool, rebuild.cost));
            // rustfmt doesn't finish on pest's deeply nested closures.
            if tool != "pest" {
                lines.push((tool, project.generated_lines()?));
            }
            let tree = project.run("lua", &sample)?;
            // pest has no actions, so it only has to accept the text.
            trees.extend((tool != "pest").then_some(tree));
            ensure!(trees.iter().all(|tree| *tree == trees[0]), "{tool} builds another Lua tree");
        }
    }
    let mut sizes =
        Table::new("Formatted lines generated for Lua", "Tool", ["Lines", "LFA's share"]);
    for (tool, count) in &lines {
        let share = of_lfa(&lines).map(|ours| times(*ours as f64 / *count as f64));
        sizes.row(tool, [count.to_string()].into_iter().chain(share));
    }
    Ok(Report::new([
        costs("A clean debug build of the calculator, dependencies included", &clean),
        costs("A debug build of the Lua parser after an edit to one action", &edited),
        sizes,
    ]))
}

fn clean_build(tool: &str, project: &Project) -> Result<Cost> {
    project.clean()?;
    let cost = project.build("calc")?.cost;
    let answer = project.run("calc", "2 * (3 + 4) - 6 / -2 - 1")?;
    ensure!(answer == "16\n", "{tool}'s calculator gives {answer}");
    Ok(cost)
}

/// A tenth of the corpus as one chunk.
fn sample() -> Result<String> {
    Ok(inputs::lua()?.iter().step_by(10).flat_map(|file| ["do ", file, "\nend\n"]).collect())
}

fn of_lfa<'a, T>(figures: &'a [(&str, T)]) -> Option<&'a T> {
    figures.iter().find(|(tool, _)| *tool == "LFA").map(|(_, figure)| figure)
}

fn costs(caption: &str, costs: &[(&str, Cost)]) -> Table {
    let columns = ["Elapsed", "CPU", "LFA's share, elapsed", "LFA's share, CPU"];
    let mut table = Table::new(caption, "Tool", columns);
    for (tool, Cost { elapsed, cpu, .. }) in costs {
        let spent = [*elapsed, *cpu].map(seconds);
        let shares = of_lfa(costs).map(|ours| [ours.elapsed / elapsed, ours.cpu / cpu].map(times));
        table.row(tool, spent.into_iter().chain(shares.into_iter().flatten()));
    }
    table
}
