//! LFA's benchmark. `cargo run --release -- --help` lists the options, and `docs/speed.md` has the
//! method and the figures.

#[cfg(feature = "attributes")]
mod attributes;
#[cfg(feature = "headline")]
mod engines;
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
    Section {
        name: "speed",
        about: "JSON and arithmetic, beside other parsers",
        run: |options| sections::speed(options, engines::ENGINES),
    },
    #[cfg(feature = "headline")]
    Section {
        name: "memory",
        about: "allocations and peak memory",
        run: |options| sections::memory(options, engines::ENGINES),
    },
    #[cfg(feature = "headline")]
    Section {
        name: "scaling",
        about: "ten times the input",
        run: |options| sections::scaling(options, engines::ENGINES),
    },
    #[cfg(feature = "python")]
    Section { name: "python", about: "Python's library into trees", run: python::trees },
    #[cfg(feature = "messages")]
    Section {
        name: "messages",
        about: "errors in files that lack a token",
        run: messages::messages,
    },
    #[cfg(feature = "lua")]
    Section { name: "lua", about: "real Lua files into trees", run: lua::trees },
    #[cfg(feature = "sql")]
    Section { name: "sql", about: "the SQL example on seeded queries", run: sql::sql },
    #[cfg(feature = "toml")]
    Section { name: "toml", about: "TOML, and contextual tokens beside modes", run: toml::toml },
    #[cfg(feature = "extras")]
    Section { name: "recovery", about: "damaged Lua files", run: recovery::recovery },
    #[cfg(feature = "attributes")]
    Section { name: "attributes", about: "inherited attributes", run: attributes::attributes },
    Section { name: "build", about: "time to compile, and generated size", run: sections::build },
    Section { name: "large", about: "compiling a grammar of SQL's size", run: sections::large },
    Section { name: "conflicts", about: "time to report conflicts", run: sections::conflicts },
    Section { name: "bison", about: "LALR analysis, beside Bison", run: sections::bison },
];

#[cfg(feature = "python")]
fn big_peers() -> harness::Result<big_peers::Peers> {
    harness::Context::context(big_peers::PEERS, "this section needs `--features big-peers`")
}

fn main() -> harness::Result<()> {
    harness::main(SECTIONS)
}
