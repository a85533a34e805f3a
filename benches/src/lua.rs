//! The Lua example's grammar on two engines, with and without recovery and the lossless tree.

#[path = "../../examples/lua/ast.rs"]
mod ast;

use harness::sections::{self, LuaParser, Output};
use harness::{Options, Report, Result, ensure, inputs};

/// An engine's plain entry.
type Typed = (&'static str, Output, fn(&str) -> Option<ast::Block<'_>>);

macro_rules! variants {
    ($($name:ident: $engine:literal, $feature:literal, $output:ident;)*) => {
        const TYPED: &[Typed] = &[$(
            #[cfg(all(feature = $engine, feature = $feature))]
            ($engine, Output::$output, |text| $name::lua::chunk(text.as_bytes()).ok()),
        )*];

        $(
            #[cfg(all(feature = $engine, feature = $feature))]
            #[allow(dead_code)]
            mod $name {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }
        )*
    };
}

variants! {
    lua_ll1: "ll1", "lua", Typed;
    lua_ll1_extras: "ll1", "extras", TypedWithExtras;
    lua_lalr: "lalr", "lua", Typed;
    lua_lalr_extras: "lalr", "extras", TypedWithExtras;
}

#[cfg(all(feature = "extras", not(feature = "ll1")))]
pub use lua_lalr_extras::lua as extras;
#[cfg(all(feature = "extras", feature = "ll1"))]
pub use lua_ll1_extras::lua as extras;

pub fn trees(options: &Options) -> Result<Report> {
    let files = inputs::lua()?;
    for file in &files {
        let trees: Vec<_> = TYPED.iter().map(|(_, _, parse)| parse(file)).collect();
        ensure!(trees.iter().all(|tree| *tree == trees[0]), "the engines build different trees");
    }
    let typed =
        TYPED.iter().map(|&(name, output, parse)| LuaParser::new(name, output, &files, parse));
    #[cfg(feature = "extras")]
    let typed = typed.chain([
        LuaParser::new("recover", Output::Typed, &files, |text| {
            extras::recover::chunk(text.as_bytes()).0
        }),
        LuaParser::new("tree", Output::Lossless, &files, |text| {
            let (tree, errors) = extras::tree::chunk(text.as_bytes());
            errors.is_empty().then_some(tree)
        }),
    ]);
    sections::lua(options, &files, typed.collect::<Result<_>>()?)
}
