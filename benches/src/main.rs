//! LFA's benchmark. `cargo run --release -- --help` lists the options, and `docs/speed.md` has the
//! method and the figures.

#[cfg(all(feature = "headline", feature = "ll1"))]
mod arena;
#[cfg(feature = "attributes")]
mod attributes;
#[cfg(feature = "headline")]
mod engines;
#[cfg(feature = "javascript")]
mod javascript;
#[cfg(feature = "lua")]
mod lua;
#[cfg(feature = "messages")]
mod messages;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "extras")]
mod recovery;
#[cfg(feature = "sql")]
mod sql;
#[cfg(feature = "toml")]
mod toml;

use harness::{Section, sections};

const SECTIONS: &[Section] = &[
    #[cfg(feature = "headline")]
    Section::timed("speed", "JSON and arithmetic, beside other parsers", |options| {
        sections::speed(options, engines::ENGINES)
    }),
    #[cfg(feature = "headline")]
    Section::counted("memory", "allocations and peak memory", |options| {
        sections::memory(options, engines::ENGINES)
    }),
    #[cfg(feature = "headline")]
    Section::timed("scaling", "ten times the input", |options| {
        sections::scaling(options, engines::ENGINES)
    }),
    #[cfg(all(feature = "headline", feature = "ll1"))]
    Section::timed("arena", "JSON with its lists in an arena", |options| {
        arena::arena(options, &engines::ENGINES[0])
    }),
    #[cfg(feature = "python")]
    Section::timed("python", "Python's library into trees", python::trees),
    #[cfg(feature = "javascript")]
    Section::timed("javascript", "JavaScript libraries into trees", javascript::trees),
    #[cfg(feature = "messages")]
    Section::counted("messages", "errors in files that lack a token", messages::messages),
    #[cfg(feature = "lua")]
    Section::timed("lua", "real Lua files into trees", lua::trees),
    #[cfg(feature = "sql")]
    Section::timed("sql", "the SQL example on seeded queries", sql::sql),
    #[cfg(feature = "toml")]
    Section::timed("toml", "TOML, and contextual tokens beside modes", toml::toml),
    #[cfg(feature = "extras")]
    Section::timed("recovery", "damaged Lua files", recovery::recovery),
    #[cfg(feature = "attributes")]
    Section::timed("attributes", "inherited attributes", attributes::attributes),
    Section::timed("build", "time to compile from clean", sections::build),
    Section::timed("rebuild", "time to compile after an edit", sections::rebuild),
    Section::counted("size", "lines of generated code", sections::size),
    Section::timed("large", "compiling a grammar of SQL's size", sections::large),
    Section::timed("conflicts", "time to report conflicts", sections::conflicts),
    Section::timed("bison", "LALR analysis, beside Bison", sections::bison),
];

#[cfg(any(feature = "python", feature = "javascript"))]
fn big_peers() -> harness::Result<big_peers::Peers> {
    harness::Context::context(big_peers::PEERS, "this section needs `--features big-peers`")
}

fn main() -> harness::Result<()> {
    harness::main(SECTIONS)
}
