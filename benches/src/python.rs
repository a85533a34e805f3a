//! The Python example beside Ruff's parser and tree-sitter.

use harness::measure::{Entrant, megabytes_per_second, race};
use harness::report::{bytes, times};
use harness::{Options, Report, Result, Table, ensure, inputs};
use python_syntax::python;

/// A parser is timed this often at most: tree-sitter takes seconds for each run.
const MOST_RUNS: usize = 10;

pub fn trees(options: &Options) -> Result<Report> {
    let peers = crate::big_peers()?;
    let mut files = inputs::python()?;
    let count = files.len();
    files.retain(|file| (peers.ruff)(file).is_some() && (peers.tree_sitter_python)(file).is_some());
    for file in &files {
        let (value, errors) = python::recover::file(file);
        let agrees = value.is_some() && value == python::file(file).ok() && errors.is_empty();
        ensure!(agrees && python::tree::file(file).1.is_empty(), "wrong on a valid file");
    }
    let mut entrants = vec![
        Entrant::each("ll1", &files, python::file),
        Entrant::each("recover", &files, python::recover::file),
        Entrant::each("tree", &files, python::tree::file),
        Entrant::each("Ruff", &files, peers.ruff),
        Entrant::each("tree-sitter", &files, peers.tree_sitter_python),
    ];
    entrants.retain(|entrant| options.wants_parser(entrant.name));
    let runs = options.runs.min(MOST_RUNS);
    let best = race(&entrants, runs);

    let size = files.iter().map(String::len).sum();
    let caption = format!(
        "The {} of {count} files that the peers take, {}, the best of {runs} runs",
        files.len(),
        bytes(size)
    );
    let columns = ["MB/s", "Against Ruff", "Against tree-sitter", "Against ll1", "Allocations"];
    let mut table = Table::new(caption, "Parser", columns);
    for (entrant, &seconds) in entrants.iter().zip(&best) {
        let against = |name| match entrants.iter().position(|other| other.name == name) {
            Some(other) => times(best[other] / seconds),
            None => String::new(),
        };
        let speed = format!("{:.1}", megabytes_per_second(size, seconds));
        // tree-sitter allocates in C, where nothing counts it.
        let allocations = match entrant.name {
            "tree-sitter" => String::new(),
            _ => entrant.memory().allocations.to_string(),
        };
        let cells = [speed, against("Ruff"), against("tree-sitter"), against("ll1"), allocations];
        table.row(entrant.name, cells);
    }
    Ok(Report::new([table]))
}
