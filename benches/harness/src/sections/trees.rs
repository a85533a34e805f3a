//! The files of one language, by several parsers.

use crate::measure::{Entrant, megabytes_per_second, race};
use crate::report::{bytes, times};
use crate::{Options, Report, Table};

/// tree-sitter takes seconds for each turn.
const MOST_TURNS: usize = 3;

/// Times `entrants` that each parse all the `files`, and compares them with those in `against`.
pub fn trees(
    options: &Options,
    files: &[String],
    mut entrants: Vec<Entrant>,
    against: &[&str],
) -> Report {
    entrants.retain(|entrant| options.wants_parser(entrant.name));
    let turns = options.turns.min(MOST_TURNS);
    let best = race(&entrants, turns);

    let size = files.iter().map(String::len).sum();
    let caption = format!("{} files, {}, the best of {turns} turns", files.len(), bytes(size));
    let mut columns = vec!["MB/s".to_owned()];
    columns.extend(against.iter().map(|name| format!("Against {name}")));
    columns.push("Allocations".into());
    let mut table = Table::new(caption, "Parser", columns);
    for (entrant, &seconds) in entrants.iter().zip(&best) {
        let mut cells = vec![format!("{:.1}", megabytes_per_second(size, seconds))];
        for name in against {
            let other = entrants.iter().position(|other| other.name == *name);
            cells.push(other.map(|other| times(best[other] / seconds)).unwrap_or_default());
        }
        // tree-sitter allocates in C, where nothing counts it.
        if entrant.name != "tree-sitter" {
            cells.push(entrant.memory().allocations.to_string());
        }
        table.row(entrant.name, cells);
    }
    Report::new([table])
}
