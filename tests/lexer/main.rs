//! The lexer as users meet it.

/// The same grammar and tests for each engine. The grammar's module is `parser`.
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

/// The same on all five engines.
macro_rules! on_every_engine {
    ($name:ident: $grammar:tt $($tests:item)*) => {
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            on_engines!([ll1 ll1_table slr lalr lr1] $grammar { $($tests)* });
        }
    };
}

mod closed_modes;
mod contextual;
mod cuts;
mod external;
mod features;
mod hook_tokens;
mod layout;
mod long_input;
mod until;
