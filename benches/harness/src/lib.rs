//! Measures parsers and reports the figures. It doesn't depend on LFA: the parsers under test are
//! passed in, so a change to the generator never rebuilds it.
//!
//! The benchmark is a list of [`Section`]s. Each makes a [`Report`], which is printed and, with
//! `--write`, replaces that section's part of `docs/speed.md`. The README's figures come from there.

mod chart;
mod headline;
pub mod inputs;
pub mod measure;
mod median;
mod options;
pub mod report;
pub mod sections;

use std::env;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

pub use anyhow::{Context, Result, ensure};
pub use options::Options;
pub use report::{Report, Table};

/// Tells a copy of this program which section to run.
const SECTION_VARIABLE: &str = "LFA_BENCH_SECTION";

/// A part of the benchmark that can be run alone.
pub struct Section {
    name: &'static str,
    about: &'static str,
    is_timed: bool,
    run: Run,
}

type Run = fn(&Options) -> Result<Report>;

impl Section {
    /// A section that is run several times, for the median of each figure.
    pub const fn timed(name: &'static str, about: &'static str, run: Run) -> Self {
        Section { name, about, is_timed: true, run }
    }

    /// A section whose figures are the same in every run.
    pub const fn counted(name: &'static str, about: &'static str, run: Run) -> Self {
        Section { name, about, is_timed: false, run }
    }

    fn measure(&self, options: &Options) -> Result<()> {
        println!("## {}: {}\n", self.name, self.about);
        let start = Instant::now();
        let mut reports = Vec::new();
        for _ in 0..if self.is_timed { options.runs } else { 1 } {
            reports.push((self.run)(options).with_context(|| format!("in `{}`", self.name))?);
        }
        let report = Report::median(&reports)?;
        println!("{report}({:.0} s)\n", start.elapsed().as_secs_f64());
        if options.write {
            report.write(self.name, &repository().join("docs"))?;
        }
        Ok(())
    }
}

/// Runs the sections that the command line asks for. Each has a process of its own, so that it
/// starts with a fresh heap, and can't stop the others however it fails.
pub fn main(sections: &[Section]) -> Result<()> {
    let Some(options) = Options::from_command_line(sections)? else { return Ok(()) };
    if let Ok(name) = env::var(SECTION_VARIABLE) {
        let section = sections.iter().find(|section| section.name == name);
        return section.with_context(|| format!("there is no section `{name}`"))?.measure(&options);
    }
    let mut failed = Vec::new();
    for section in sections.iter().filter(|section| options.wants_section(section.name)) {
        let mut copy = Command::new(env::current_exe()?);
        if !copy
            .args(env::args_os().skip(1))
            .env(SECTION_VARIABLE, section.name)
            .status()?
            .success()
        {
            failed.push(section.name);
        } else if options.write
            && let Err(error) = headline::write()
        {
            eprintln!("The README stays as it is: {error:#}\n");
        }
    }
    ensure!(failed.is_empty(), "these sections failed: {}", failed.join(" "));
    Ok(())
}

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this is benches/harness")
}
