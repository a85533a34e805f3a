//! Error recovery on damaged Lua, beside grmtools, and on input that is nothing but damage.

use std::ops::Range;

use anyhow::Result;
use fastrand::Rng;
use lua_peers::Grmtools;
pub use lua_peers::Recovered;

use crate::measure::{Entrant, race, thread_seconds};
use crate::report::{bytes, times};
use crate::{Options, Report, Table, inputs};

/// One of LFA's entries that go on after an error. Its time includes lexing, and the drop.
pub struct Recoverer {
    pub name: &'static str,
    pub recover: fn(&str) -> Recovered,
}

/// A text, and the spans of its tokens.
type Lexed = (String, Vec<Range<usize>>);

const HOSTILE_BYTES: usize = 1_000_000;
const MOST_HOSTILE_TURNS: usize = 1;

pub fn recovery(
    options: &Options,
    ours: &[Recoverer],
    is_valid: fn(&str) -> bool,
) -> Result<Report> {
    let grmtools = Grmtools::default();
    let lex = |text: String| {
        let tokens = grmtools.tokens(&text);
        (text, tokens)
    };
    let mut files: Vec<Lexed> = inputs::lua()?.into_iter().map(lex).collect();
    files.retain(|(_, tokens)| !tokens.is_empty());
    let ours: Vec<&Recoverer> = ours.iter().filter(|it| options.wants_parser(it.name)).collect();

    let mut tables = Vec::new();
    if options.wants_workload("damaged") {
        let mut random = Rng::with_seed(1);
        // A parser that skipped all that follows an error would do well on single mistakes.
        for mistakes in [1, 2] {
            let broken = |file| damage(file, mistakes, &files, is_valid, &mut random);
            let broken: Vec<String> = files.iter().map(broken).collect();
            tables.push(repairs(options, &ours, &grmtools, &broken, mistakes));
        }
    }
    tables.push(hostile(options, &ours, &files));
    Ok(Report::new(tables))
}

/// A token of the corpus, so that each kind is as likely as it is in real code.
fn random_token<'a>(files: &'a [Lexed], random: &mut Rng) -> &'a str {
    let (text, tokens) = &files[random.usize(..files.len())];
    &text[tokens[random.usize(..tokens.len())].clone()]
}

/// The file with a token deleted, inserted or replaced in each of `mistakes` equal parts. Each
/// change would break the file by itself.
fn damage(
    (text, tokens): &Lexed,
    mistakes: usize,
    files: &[Lexed],
    is_valid: fn(&str) -> bool,
    random: &mut Rng,
) -> String {
    let mut damaged = text.clone();
    for part in tokens.chunks(tokens.len().div_ceil(mistakes)).rev() {
        let (old, new) = loop {
            let Range { start, end } = part[random.usize(..part.len())];
            let (new, end) = match random.u32(..3) {
                0 => ("", end),
                1 => (random_token(files, random), start),
                _ => (random_token(files, random), end),
            };
            if !is_valid(&format!("{} {new} {}", &text[..start], &text[end..])) {
                break (start..end, new);
            }
        };
        damaged.replace_range(old, &format!(" {new} "));
    }
    damaged
}

fn repairs(
    options: &Options,
    ours: &[&Recoverer],
    grmtools: &Grmtools,
    files: &[String],
    mistakes: usize,
) -> Table {
    fn timed(parse: impl Fn() -> Recovered) -> (Recovered, f64) {
        let start = thread_seconds();
        (parse(), (thread_seconds() - start) * 1e3)
    }
    let caption = format!("{} files, with {mistakes} of their tokens wrong", files.len());
    let columns =
        ["Parsed to the end", "One error for each mistake", "Errors", "All files", "Slowest file"];
    let mut table = Table::new(caption, "Parser", columns);
    let mut add = |name, runs: Vec<(Recovered, f64)>| {
        let share = |test: &dyn Fn(&Recovered) -> bool| {
            let count = runs.iter().filter(|(recovered, _)| test(recovered)).count();
            format!("{:.1}%", 100.0 * count as f64 / runs.len() as f64)
        };
        let milliseconds = || runs.iter().map(|(_, milliseconds)| *milliseconds);
        let cells = [
            share(&|it| it.reached_the_end),
            share(&|it| it.reached_the_end && it.errors == mistakes),
            runs.iter().map(|(recovered, _)| recovered.errors).sum::<usize>().to_string(),
            format!("{:.0} ms", milliseconds().sum::<f64>()),
            format!("{:.1} ms", milliseconds().fold(0.0, f64::max)),
        ];
        table.row(name, cells);
    };
    for Recoverer { name, recover } in ours {
        add(*name, files.iter().map(|file| timed(|| recover(file))).collect());
    }
    if options.wants_parser("grmtools") {
        add("grmtools", files.iter().map(|file| timed(grmtools.prepare(file))).collect());
    }
    table
}

fn hostile(options: &Options, ours: &[&Recoverer], files: &[Lexed]) -> Table {
    let noise = |bytes| {
        let (mut random, mut text) = (Rng::with_seed(1), String::new());
        while text.len() < bytes {
            text.extend([random_token(files, &mut random), " "]);
        }
        text
    };
    let brackets = |bytes: usize| format!("x = {}", "({".repeat(bytes / 2));
    let workloads: [(&str, &dyn Fn(usize) -> String); 2] =
        [("brackets", &brackets), ("noise", &noise)];

    let columns = ["Errors", "Time", "Against 100 kB", "Peak memory"];
    let caption = "1 MB of open brackets, and of random tokens";
    let mut table = Table::new(caption, "Parser, input", columns);
    for (workload, make) in workloads.into_iter().filter(|(name, _)| options.wants_workload(name)) {
        let texts = [make(HOSTILE_BYTES / 10), make(HOSTILE_BYTES)];
        for Recoverer { name, recover } in ours {
            let entrants = texts.each_ref().map(|text| Entrant::new(name, || recover(text)));
            let seconds = race(&entrants, options.turns.min(MOST_HOSTILE_TURNS));
            let cells = [
                recover(&texts[1]).errors.to_string(),
                format!("{:.0} ms", seconds[1] * 1e3),
                times(seconds[1] / seconds[0]),
                bytes(entrants[1].memory().peak),
            ];
            table.row(format!("{name}, {workload}"), cells);
        }
    }
    table
}
