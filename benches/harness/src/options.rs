//! The command line.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use lexopt::prelude::*;

use crate::Section;

const USAGE: &str = "\
Usage: cargo run --release --features big-peers -- [SECTION…] [OPTIONS]

Options:
  -w, --workloads A,B  Only workloads whose name contains one of these: check, tree/canada, calc
  -p, --parsers A,B    Only these parsers, in any letter case: ll1, lalr, winnow, hand, lalrpop
  -r, --runs N         Run each timed section N times, and give each figure's median [default: 3]
  -n, --turns N        In a run, take the best of at most N turns [default: 8]
      --yacc FILE      In `bison`, this grammar too. May be repeated
      --lfa FILE       In `bison`, this `lfa` command, instead of making a release build
      --write          Put the figures into docs/speed.md, its chart and the README
  -h, --help           Print this

Sections (all of them by default):";

/// What to measure, and how often.
pub struct Options {
    sections: Vec<String>,
    workloads: Vec<String>,
    parsers: Vec<String>,
    pub turns: usize,
    pub(crate) runs: usize,
    pub(crate) yacc: Vec<PathBuf>,
    pub(crate) lfa: Option<PathBuf>,
    pub(crate) write: bool,
}

impl Options {
    /// Gives `None` after printing the help.
    pub(crate) fn from_command_line(sections: &[Section]) -> Result<Option<Self>> {
        let mut options = Options {
            sections: vec![],
            workloads: vec![],
            parsers: vec![],
            turns: 8,
            runs: 3,
            yacc: vec![],
            lfa: None,
            write: false,
        };
        let mut arguments = lexopt::Parser::from_env();
        while let Some(argument) = arguments.next()? {
            match argument {
                Short('w') | Long("workloads") => options.workloads.extend(list(&mut arguments)?),
                Short('p') | Long("parsers") => options.parsers.extend(list(&mut arguments)?),
                Short('n') | Long("turns") => options.turns = arguments.value()?.parse()?,
                Short('r') | Long("runs") => options.runs = arguments.value()?.parse()?,
                Long("yacc") => options.yacc.push(arguments.value()?.into()),
                Long("lfa") => options.lfa = Some(arguments.value()?.into()),
                Long("write") => options.write = true,
                Short('h') | Long("help") => {
                    println!("{USAGE}");
                    for Section { name, about, .. } in sections {
                        println!("  {name:12}{about}");
                    }
                    return Ok(None);
                }
                Value(name) if sections.iter().any(|section| name == section.name) => {
                    options.sections.push(name.string()?);
                }
                _ => bail!("{} (try --help)", argument.unexpected()),
            }
        }
        ensure!(options.runs > 0 && options.turns > 0, "--runs and --turns must be at least 1");
        let whole = options.workloads.is_empty() && options.parsers.is_empty();
        ensure!(whole || !options.write, "--write needs every workload and every parser");
        ensure!(options.runs >= 3 || !options.write, "--write needs at least 3 runs");
        Ok(Some(options))
    }

    pub(crate) fn wants_section(&self, name: &str) -> bool {
        allows(&self.sections, |wanted| name == wanted)
    }

    pub fn wants_workload(&self, name: &str) -> bool {
        allows(&self.workloads, |wanted| name.contains(wanted))
    }

    pub fn wants_parser(&self, name: &str) -> bool {
        allows(&self.parsers, |wanted| name.eq_ignore_ascii_case(wanted))
    }
}

fn list(arguments: &mut lexopt::Parser) -> Result<Vec<String>> {
    Ok(arguments.value()?.string()?.split(',').map(String::from).collect())
}

/// An empty filter lets everything through.
fn allows(filter: &[String], matches: impl Fn(&str) -> bool) -> bool {
    filter.is_empty() || filter.iter().any(|wanted| matches(wanted))
}
