//! The README's table, whose figures are copied from those of `docs/speed.md`.

use std::fmt::Write;
use std::fs;

use anyhow::{Context, Result};

use crate::report::{replace_marked, split_marked};
use crate::repository;

/// A row's first cells; and the section, row and column that its figure is from.
const ROWS: [(&str, [&str; 3]); 11] = [
    (
        "Python's standard library, a typed tree | `ll1` | Ruff, written by hand",
        ["python", "ll1", "Against Ruff"],
    ),
    (
        "The same, a lossless tree | `#[tree]` | Ruff's typed tree",
        ["python", "tree", "Against Ruff"],
    ),
    ("The same | `#[tree]` | tree-sitter", ["python", "tree", "Against tree-sitter"]),
    (
        "JavaScript libraries, a lossless tree | `#[tree]` | tree-sitter",
        ["javascript", "tree", "Against tree-sitter"],
    ),
    (
        "The same | `#[tree]` | oxc's typed tree, written by hand",
        ["javascript", "tree", "Against oxc"],
    ),
    ("5 MB of TOML, values with spans | `ll1` | `toml`", ["toml", "5.00 MB", "Against `toml`"]),
    (
        "Lua, a typed tree | `ll1` | full_moon, which also keeps comments",
        ["lua", "ll1", "Against full_moon"],
    ),
    (
        "JSON and arithmetic, the mean of seven | `ll1` | Recursive descent by hand, with SSE2",
        ["speed", "ll1 / hand", "Mean"],
    ),
    ("The same | `ll1` | winnow", ["speed", "ll1 / winnow", "Mean"]),
    ("The same | `lalr` | LALRPOP with logos", ["speed", "lalr / LALRPOP", "Mean"]),
    ("Arithmetic alone | `ll1` | winnow", ["speed", "ll1 / winnow", "calc"]),
];

pub fn write() -> Result<()> {
    let page = fs::read_to_string(repository().join("docs/speed.md"))?;
    let mut table =
        String::from("| Workload | LFA | Against | Speed |\n| --- | --- | --- | ---: |\n");
    for (words, [section, row, column]) in ROWS {
        let [_, tables, _] = split_marked(&page, section)?;
        let figure = look_up(tables, row, column)
            .with_context(|| format!("`{section}` has no figure for {row}, {column}"))?;
        writeln!(table, "| {words} | {figure} |")?;
    }
    replace_marked(&repository().join("README.md"), "headline", &(table + "\n"))
}

/// A cell of the first of these Markdown `tables`.
fn look_up<'a>(tables: &'a str, row: &str, column: &str) -> Option<&'a str> {
    let cells = |line: &'a str| line.split('|').skip(1).map(str::trim);
    let table = tables.split("\n\n").find(|block| block.starts_with('|'))?;
    let column = cells(table.lines().next()?).position(|name| name == column)?;
    let row = table.lines().find(|line| cells(line).next() == Some(row))?;
    cells(row).nth(column).filter(|cell| !cell.is_empty())
}

#[test]
fn a_figure_is_found_by_its_row_and_column() {
    let mut table = crate::Table::new("Speeds", "Parser", ["MB/s", "Against b"]);
    table.row("a", ["20", "2.00×"]);
    table.row("b", ["10"]);
    let text = format!("\n\n{table}\n");
    assert_eq!(look_up(&text, "a", "Against b"), Some("2.00×"));
    assert_eq!([look_up(&text, "b", "Against b"), look_up(&text, "c", "MB/s")], [None; 2]);
}
