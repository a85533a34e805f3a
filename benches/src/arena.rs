//! JSON into a tree whose lists are in an arena, beside the same tree with `Vec`s.

use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;
use harness::measure::{Entrant, megabytes_per_second, race};
use harness::{Options, Report, Result, Table, ensure, inputs};
use peers::{Json, Parsers};

enum InArena<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(&'a [InArena<'a>]),
    Object(&'a [(&'a str, InArena<'a>)]),
}

lfa_macros::grammar! {
    mod tree<'a>(arena: &'a Bump);

    skip r"[ \t\r\n]+";
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => text!().parse()?;
    token STRING: &'a str = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        => &text!()[1..text!().len() - 1];

    pub value -> InArena<'a> {
        "null" => InArena::Null,
        "true" => InArena::Bool(true),
        "false" => InArena::Bool(false),
        n:NUMBER => InArena::Number(n),
        s:STRING => InArena::String(s),
        "[" items:list<value> "]" => InArena::Array(items),
        "{" members:list<(STRING ":" value)> "}" => InArena::Object(members),
    }
    list<X> -> &'a [X] { all:X* % ",".collect_in::<ArenaVec<'a, X>>(arena) => all.into_bump_slice() }
}

impl<'a> InArena<'a> {
    fn to_json(&self) -> Json<'a> {
        match *self {
            Self::Null => Json::Null,
            Self::Bool(value) => Json::Bool(value),
            Self::Number(value) => Json::Number(value),
            Self::String(value) => Json::String(value),
            Self::Array(items) => Json::Array(items.iter().map(Self::to_json).collect()),
            Self::Object(members) => {
                Json::Object(members.iter().map(|(key, value)| (*key, value.to_json())).collect())
            }
        }
    }
}

/// `plain` is the engine that the arena's grammar runs on, with `Vec`s.
pub fn arena(options: &Options, plain: &Parsers) -> Result<Report> {
    ensure!(plain.name == tree::ENGINE, "the arena runs on {}, not {}", tree::ENGINE, plain.name);
    let mut rows = [Vec::new(), Vec::new()];
    for (name, file) in inputs::JSON_FILES {
        let text = inputs::json(file)?;
        let expected = (plain.tree)(&text);
        let is_same =
            tree::value(&text, &Bump::new()).is_ok_and(|it| Some(it.to_json()) == expected);
        ensure!(is_same, "the arena's tree is wrong on {name}");
        let entrants = [
            Entrant::new("Vec", || (plain.tree)(&text)),
            // Each run starts with an empty arena, and dropping it counts no more than dropping a tree.
            Entrant::new("arena", || {
                let arena = Bump::new();
                std::hint::black_box(tree::value(&text, &arena).ok());
                arena
            }),
        ];
        for (row, seconds) in rows.iter_mut().zip(race(&entrants, options.turns)) {
            row.push(format!("{:.0}", megabytes_per_second(text.len(), seconds)));
        }
    }
    let caption =
        format!("JSON into a tree on `{}`, MB/s, the best of {} turns", plain.name, options.turns);
    let mut table = Table::new(caption, "Lists", inputs::JSON_FILES.map(|(name, _)| name));
    for (name, row) in ["`Vec`", "bumpalo's arena"].into_iter().zip(rows) {
        table.row(name, row);
    }
    Ok(Report::new([table]))
}
