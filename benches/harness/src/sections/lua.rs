//! Real Lua files into trees, beside full_moon and tree-sitter.

use anyhow::{Result, ensure};

use crate::measure::{Entrant, megabytes_per_second, race};
use crate::report::{bytes, times};
use crate::{Options, Report, Table};

/// What a parser builds.
#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    Typed,
    /// The same tree, from a grammar that also has `#[recover]` and `#[tree]`.
    TypedWithExtras,
    Lossless,
    TypedAndLossless,
}

pub struct LuaParser<'a> {
    entrant: Entrant<'a>,
    output: Output,
}

impl<'a> LuaParser<'a> {
    /// Fails unless `parse` gives a tree for every file.
    pub fn new<T>(
        name: &'a str,
        output: Output,
        files: &'a [String],
        parse: impl Fn(&'a str) -> Option<T> + 'a,
    ) -> Result<Self> {
        let refused = files.iter().filter(|file| parse(file).is_none()).count();
        ensure!(refused == 0, "{name} refuses {refused} of the Lua files");
        Ok(LuaParser { entrant: Entrant::each(name, files, parse), output })
    }
}

const FULL_MOON: (&str, Output) = ("full_moon", Output::TypedAndLossless);
const TREE_SITTER: (&str, Output) = ("tree-sitter", Output::Lossless);

pub fn lua<'a>(options: &Options, files: &'a [String], ours: Vec<LuaParser<'a>>) -> Result<Report> {
    let mut parsers = ours;
    parsers.retain(|parser| options.wants_parser(parser.entrant.name));
    if options.wants_parser(FULL_MOON.0) {
        parsers.push(LuaParser::new(FULL_MOON.0, FULL_MOON.1, files, lua_peers::full_moon)?);
    }
    if options.wants_parser(TREE_SITTER.0) {
        parsers.push(LuaParser::new(
            TREE_SITTER.0,
            TREE_SITTER.1,
            files,
            lua_peers::tree_sitter(),
        )?);
    }
    let (kinds, entrants): (Vec<_>, Vec<_>) =
        parsers.into_iter().map(|it| ((it.entrant.name, it.output), it.entrant)).unzip();
    let best = race(&entrants, options.turns);

    let size = files.iter().map(String::len).sum();
    let caption =
        format!("{} files, {}, the best of {} turns", files.len(), bytes(size), options.turns);
    let columns = ["Tree", "MB/s", "Against full_moon", "Against tree-sitter"];
    let mut speeds = Table::new(caption, "Parser", columns);
    let caption = "The plain entry of a grammar that has `#[recover]` and `#[tree]`";
    let mut extras = Table::new(caption, "Engine", ["MB/s", "Against the grammar without them"]);
    for (&(name, output), &seconds) in kinds.iter().zip(&best) {
        let against = |other| match kinds.iter().position(|kind| *kind == other) {
            Some(other) => times(best[other] / seconds),
            None => String::new(),
        };
        let speed = format!("{:.1}", megabytes_per_second(size, seconds));
        let tree = match output {
            Output::Typed => "typed",
            Output::Lossless => "lossless",
            Output::TypedAndLossless => "typed, lossless",
            Output::TypedWithExtras => {
                extras.row(name, [speed, against((name, Output::Typed))]);
                continue;
            }
        };
        speeds.row(name, [tree.into(), speed, against(FULL_MOON), against(TREE_SITTER)]);
    }
    Ok(Report::new([speeds, extras]))
}
