//! The TOML example beside the `toml` crate, and contextual tokens beside modes.

#[path = "../../examples/toml/datetime.rs"]
mod datetime;
#[path = "../../examples/toml/document.rs"]
mod document;
#[path = "../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../examples/toml/scalars.rs"]
mod scalars;

use harness::measure::{Entrant, megabytes_per_second, race};
use harness::report::{bytes, times};
use harness::{Options, Report, Result, Table, ensure, inputs};

use document::Value;

lfa_macros::grammar! {
    #[contextual]
    mod contextual;
    skip r"[ \t]+";
    token NAME = r"[a-z]+";
    token VALUE = r"[^ \t\n][^\n]*";
    pub file -> usize { all:("[" NAME "]" _:"\n"+ pair*)* => all.iter().map(|it| it.1.len()).sum() }
    pair -> (&str, &str) { NAME "=" VALUE _:"\n"+ }
}

lfa_macros::grammar! {
    mod modes;
    skip r"[ \t]+";
    token NAME = r"[a-z]+";
    #[push(value)] token EQUALS = "=";
    mode value {
        skip r"[ \t]+";
        #[pop] token VALUE = r"[^ \t\n][^\n]*";
    }
    pub file -> usize { all:("[" NAME "]" _:"\n"+ pair*)* => all.iter().map(|it| it.1.len()).sum() }
    pair -> (&str, &str) { NAME "=" VALUE _:"\n"+ }
}

/// The values in a table, itself included.
fn count(table: &document::Table) -> usize {
    fn of(value: &Value) -> usize {
        match value {
            Value::Array(items) => 1 + items.iter().map(|it| of(&it.value)).sum::<usize>(),
            Value::Tables(tables) => 1 + tables.iter().map(|it| count(&it.value)).sum::<usize>(),
            Value::Table(table) => count(table),
            _ => 1,
        }
    }
    1 + table.members.values().map(|(_, it)| of(&it.value)).sum::<usize>()
}

pub fn toml(options: &Options) -> Result<Report> {
    let caption =
        format!("TOML into borrowed values with spans, the best of {} turns", options.turns);
    let mut documents =
        Table::new(caption, "Input", ["LFA, MB/s", "`toml`, MB/s", "Against `toml`"]);
    for size in [150_000, 5_000_000] {
        let text = inputs::toml(size);
        let theirs = peers::toml::parse(&text).as_ref().map(peers::toml::count);
        ensure!(
            grammar::parse(&text).ok().as_ref().map(count) == theirs && theirs.is_some(),
            "wrong on TOML"
        );
        let entrants = [
            Entrant::new("ll1", || grammar::parse(&text)),
            Entrant::new("toml", || peers::toml::parse(&text)),
        ];
        documents.row(bytes(size), compared(text.len(), &race(&entrants, options.turns)));
    }

    let caption = "An INI file, with contextual tokens and with modes";
    let mut lexers =
        Table::new(caption, "Input", ["Contextual, MB/s", "Modes, MB/s", "Against modes"]);
    for copies in [10_000, 100_000] {
        let text =
            "[server]\nhost = example.org\nport = 8080\ngreeting = a = b, c\n\n".repeat(copies);
        ensure!(
            [contextual::file(&text).ok(), modes::file(&text).ok()] == [Some(3 * copies); 2],
            "wrong on INI"
        );
        let entrants = [
            Entrant::new("contextual", || contextual::file(&text)),
            Entrant::new("modes", || modes::file(&text)),
        ];
        lexers.row(bytes(text.len()), compared(text.len(), &race(&entrants, options.turns)));
    }
    Ok(Report::new([documents, lexers]))
}

/// Two speeds, and their ratio.
fn compared(size: usize, seconds: &[f64]) -> [String; 3] {
    let speed = |index: usize| format!("{:.0}", megabytes_per_second(size, seconds[index]));
    [speed(0), speed(1), times(seconds[1] / seconds[0])]
}
