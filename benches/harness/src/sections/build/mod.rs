//! What users pay to compile: a calculator from clean, and Lua and Python again after an edit.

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

const MOST_BUILDS: usize = 2;

fn tools(options: &Options) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    TOOLS.into_iter().filter(|(tool, ..)| options.wants_parser(tool))
}

pub fn build(options: &Options) -> Result<Report> {
    let mut clean = Vec::new();
    for (tool, folder, _) in tools(options) {
        clean.push((tool, clean_build(tool, &Project::assemble(folder)?)?));
        if folder == "lfa" {
            let tool = "LFA, generated";
            clean.push((tool, clean_build(tool, &Project::assemble("generated")?)?));
        }
    }
    Ok(Report::new([costs("A clean debug build of the calculator, dependencies included", &clean)]))
}

pub fn rebuild(options: &Options) -> Result<Report> {
    let sample = sample()?;
    let mut edited = Vec::new();
    let mut trees = Vec::new();
    for (tool, folder, actions) in tools(options) {
        let project = Project::assemble(folder)?;
        edited.push((tool, after_edit(options, &project, "lua", actions)?));
        let tree = project.run("lua", &sample)?;
        // pest has no actions, so it only has to accept the text.
        trees.extend((tool != "pest").then_some(tree));
        ensure!(trees.iter().all(|tree| *tree == trees[0]), "{tool} builds another Lua tree");
    }
    if options.wants_parser("LFA") {
        let project = Project::assemble("python")?;
        edited.push(("LFA, Python", after_edit(options, &project, "python", "grammar.rs")?));
        ensure!(project.run("python", "while x: break")?.contains("Break"), "wrong on Python");
    }
    Ok(Report::new([costs("A debug build of a parser after an edit to one action", &edited)]))
}

pub fn size(options: &Options) -> Result<Report> {
    let mut lines = Vec::new();
    // rustfmt doesn't finish on pest's deeply nested closures.
    for (tool, folder, _) in tools(options).filter(|(tool, ..)| *tool != "pest") {
        lines.push((tool, Project::assemble(folder)?.generated_lines()?));
    }
    let mut sizes =
        Table::new("Formatted lines generated for Lua", "Tool", ["Lines", "Against rust-peg"]);
    for (tool, count) in &lines {
        let share = of(&lines, "rust-peg").map(|peg| times(*count as f64 / *peg as f64));
        sizes.row(tool, [count.to_string()].into_iter().chain(share));
    }
    Ok(Report::new([sizes]))
}

fn after_edit(options: &Options, project: &Project, binary: &str, actions: &str) -> Result<Cost> {
    project.build(binary)?;
    let rebuild = quickest(options.turns.min(MOST_BUILDS), |edit| {
        project.edit_action(actions, edit)?;
        project.build(binary)
    })?;
    Ok(rebuild.cost)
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

fn of<'a, T>(figures: &'a [(&str, T)], wanted: &str) -> Option<&'a T> {
    figures.iter().find(|(tool, _)| *tool == wanted).map(|(_, figure)| figure)
}

fn costs(caption: &str, costs: &[(&str, Cost)]) -> Table {
    let columns = [
        "Elapsed",
        "CPU",
        "Elapsed, pest = 1",
        "CPU, pest = 1",
        "Elapsed, rust-peg = 1",
        "CPU, rust-peg = 1",
    ];
    let mut table = Table::new(caption, "Tool", columns);
    for (tool, Cost { elapsed, cpu, .. }) in costs {
        let mut cells = vec![seconds(*elapsed), seconds(*cpu)];
        for peer in ["pest", "rust-peg"] {
            let ratios =
                of(costs, peer).map(|peer| [elapsed / peer.elapsed, cpu / peer.cpu].map(times));
            cells.extend(ratios.unwrap_or_default());
        }
        table.row(tool, cells);
    }
    table
}
