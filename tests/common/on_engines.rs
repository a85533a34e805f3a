//! Macros that repeat a grammar and its tests for each engine.

/// Gives each of the engines a module with the grammar and the tests. The tests spell out what they
/// expect, so the engines are held to each other.
macro_rules! on_engines {
    ([$($engine:ident)*] $grammar:tt $tests:tt) => { $(on_engines!(@one $engine $grammar $tests);)* };
    (@one $engine:ident { $($grammar:tt)* } { $($tests:tt)* }) => {
        mod $engine {
            #[allow(unused_imports)]
            use super::*;
            lfa_macros::grammar! { #[engine($engine)] $($grammar)* }
            $($tests)*
        }
    };
}

/// The same for all five engines, in a module called `$name`.
macro_rules! on_every_engine {
    ($name:ident: $grammar:tt $($tests:item)*) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            on_engines!([ll1 ll1_table slr lalr lr1] $grammar { $($tests)* });
        }
    };
}
