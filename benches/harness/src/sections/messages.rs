//! What an end user is told about a file that lacks one token.

use std::ops::Range;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::{Options, Table};

const MUTANTS: usize = 1_000;

/// A parser that goes on after an error.
pub struct Reporter {
    pub name: &'static str,
    /// The first line of each error's message.
    pub headlines: fn(&str) -> Vec<String>,
}

/// Deletes a seeded token from a seeded file until there are enough texts that are invalid.
pub fn messages(
    options: &Options,
    language: &str,
    files: &[String],
    tokens: fn(&str) -> Vec<Range<usize>>,
    is_valid: fn(&str) -> bool,
    reporters: &[Reporter],
) -> Result<Table> {
    let valid = files.iter().filter(|file| is_valid(file));
    let mut lexed: Vec<_> = valid.map(|file| (file, tokens(file))).collect();
    lexed.retain(|(_, tokens)| !tokens.is_empty());
    ensure!(!lexed.is_empty(), "no {language} file is valid");
    let mut random = Rng::with_seed(1);
    let mut mutants = Vec::new();
    while mutants.len() < MUTANTS {
        let (file, tokens) = &lexed[random.usize(..lexed.len())];
        let Range { start, end } = tokens[random.usize(..tokens.len())];
        let (before, after) = (&file[..start], &file[end..]);
        // Two words mustn't run into one.
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let gap = if before.ends_with(is_word) && after.starts_with(is_word) { " " } else { "" };
        let mutant = [before, gap, after].concat();
        if !is_valid(&mutant) {
            mutants.push(mutant);
        }
    }

    let caption = format!("{MUTANTS} invalid {language} files, each with one token deleted");
    let columns = ["Exactly one error", "Errors", "Median headline", "Longest headline"];
    let mut table = Table::new(caption, "Parser", columns);
    for reporter in reporters.iter().filter(|reporter| options.wants_parser(reporter.name)) {
        let reports: Vec<_> = mutants.iter().map(|text| (reporter.headlines)(text)).collect();
        let single = reports.iter().filter(|headlines| headlines.len() == 1).count();
        let firsts = reports.iter().filter_map(|headlines| headlines.first());
        let mut lengths: Vec<_> = firsts.map(|headline| headline.chars().count()).collect();
        lengths.sort_unstable();
        ensure!(!lengths.is_empty(), "{} finds no error", reporter.name);
        let cells = [
            format!("{:.1}%", 100.0 * single as f64 / MUTANTS as f64),
            reports.iter().map(Vec::len).sum::<usize>().to_string(),
            lengths[lengths.len() / 2].to_string(),
            lengths[lengths.len() - 1].to_string(),
        ];
        table.row(reporter.name, cells);
    }
    Ok(table)
}
