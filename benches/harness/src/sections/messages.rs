//! What an end user is told about a file that lacks one token.

use std::ops::Range;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::{Options, Report, Table};

const MUTANTS: usize = 1_000;

/// A larger file is most often a bundle of others, and each mutant of it would take long.
const MOST_BYTES: usize = 200_000;

/// The message of each error in a text.
type Headlines = fn(&str) -> Vec<String>;

pub struct Language {
    pub name: &'static str,
    pub files: fn() -> Result<Vec<String>>,
    pub is_valid: fn(&str) -> bool,
    /// The spans of the tokens of a valid text that may be deleted.
    pub tokens: fn(&str) -> Vec<Range<usize>>,
    pub recover: Headlines,
    /// Another parser that goes on after an error, and its name.
    pub peer: Option<(&'static str, Headlines)>,
}

pub fn messages(options: &Options, languages: &[Language]) -> Result<Report> {
    let caption = format!("{MUTANTS} invalid files of each language, each with one token deleted");
    let columns = ["Exactly one error", "Errors", "Median headline", "Longest headline"];
    let mut table = Table::new(caption, "Language, parser", columns);
    for language in languages.iter().filter(|it| options.wants_workload(&it.name.to_lowercase())) {
        let mutants = mutants(language)?;
        for (name, headlines) in [("recover", language.recover)].into_iter().chain(language.peer) {
            if options.wants_parser(name) {
                table.row(format!("{}, {name}", language.name), figures(&mutants, headlines)?);
            }
        }
    }
    Ok(Report::new([table]))
}

/// Deletes a seeded token from a seeded file until there are enough texts that are invalid.
fn mutants(language: &Language) -> Result<Vec<String>> {
    let mut files = (language.files)()?;
    files.retain(|file| file.len() <= MOST_BYTES && (language.is_valid)(file));
    let mut lexed: Vec<_> = files.iter().map(|file| (file, (language.tokens)(file))).collect();
    lexed.retain(|(_, tokens)| !tokens.is_empty());
    ensure!(!lexed.is_empty(), "no {} file is valid", language.name);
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
        if !(language.is_valid)(&mutant) {
            mutants.push(mutant);
        }
    }
    Ok(mutants)
}

fn figures(mutants: &[String], headlines: Headlines) -> Result<[String; 4]> {
    let reports: Vec<_> = mutants.iter().map(|text| headlines(text)).collect();
    let single = reports.iter().filter(|headlines| headlines.len() == 1).count();
    let firsts = reports.iter().filter_map(|headlines| headlines.first());
    let mut lengths: Vec<_> = firsts.map(|headline| headline.chars().count()).collect();
    lengths.sort_unstable();
    ensure!(!lengths.is_empty(), "a parser finds no error at all");
    Ok([
        format!("{:.1}%", 100.0 * single as f64 / mutants.len() as f64),
        reports.iter().map(Vec::len).sum::<usize>().to_string(),
        lengths[lengths.len() / 2].to_string(),
        lengths[lengths.len() - 1].to_string(),
    ])
}
