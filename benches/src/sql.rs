//! The SQL example's grammar, which nothing was tuned on.

use harness::measure::{Entrant, megabytes_per_second, race};
use harness::report::bytes;
use harness::{Options, Report, Result, Table, ensure, inputs};

const QUERIES: usize = 10_000;

struct Engine {
    name: &'static str,
    /// Each copy of the grammar has its own types, so trees are compared as text.
    show: fn(&str) -> Option<String>,
    entrant: for<'a> fn(&'a [String]) -> Entrant<'a>,
}

macro_rules! variants {
    ($($name:ident: $engine:literal),*) => {
        const ENGINES: &[Engine] = &[$(#[cfg(feature = $engine)] $name::ENGINE),*];

        $(
            #[cfg(feature = $engine)]
            #[allow(dead_code, unused_imports)]
            mod $name {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

                pub(super) const ENGINE: super::Engine = super::Engine {
                    name: $engine,
                    show: |query| sql::select(query).ok().map(|select| format!("{select:?}")),
                    entrant: |queries| super::Entrant::new($engine, move || {
                        // One query is too quick to be timed by itself.
                        queries.iter().for_each(|query| drop(std::hint::black_box(sql::select(query))));
                    }),
                };
            }
        )*
    };
}

variants!(sql_ll1: "ll1", sql_lalr: "lalr");

pub fn sql(options: &Options) -> Result<Report> {
    let queries = inputs::sql(QUERIES);
    let engines: Vec<&Engine> = ENGINES.iter().filter(|it| options.wants_parser(it.name)).collect();
    for query in &queries {
        let trees: Vec<_> = engines.iter().map(|engine| (engine.show)(query)).collect();
        ensure!(trees.iter().all(|tree| tree.is_some() && *tree == trees[0]), "wrong on {query}");
    }
    let entrants: Vec<Entrant> = engines.iter().map(|engine| (engine.entrant)(&queries)).collect();
    let size = queries.iter().map(String::len).sum();
    let caption =
        format!("{QUERIES} queries, {}, the best of {} turns", bytes(size), options.turns);
    let mut table =
        Table::new(caption, "Engine", ["MB/s", "Time per query", "Allocations per query"]);
    for (entrant, seconds) in entrants.iter().zip(race(&entrants, options.turns)) {
        let cells = [
            format!("{:.0}", megabytes_per_second(size, seconds)),
            format!("{:.2} µs", seconds * 1e6 / QUERIES as f64),
            format!("{:.1}", entrant.memory().allocations as f64 / QUERIES as f64),
        ];
        table.row(entrant.name, cells);
    }
    Ok(Report::new([table]))
}
