//! One corpus of grammars, run on all five engines.

/// Puts a grammar and its tests in a module for each engine, where the grammar's module is in scope
/// under its own name. The tests spell out what they expect, so the engines are held to each other.
macro_rules! on_every_engine {
    ($name:ident: $grammar:tt $($tests:item)*) => {
        mod $name {
            on_every_engine!(@one ll1 $grammar $($tests)*);
            on_every_engine!(@one ll1_table $grammar $($tests)*);
            on_every_engine!(@one slr $grammar $($tests)*);
            on_every_engine!(@one lalr $grammar $($tests)*);
            on_every_engine!(@one lr1 $grammar $($tests)*);
        }
    };
    (@one $engine:ident { $($grammar:tt)* } $($tests:item)*) => {
        mod $engine {
            #[allow(unused_imports)]
            use super::super::*;
            lfa_macros::grammar! { #[engine($engine)] $($grammar)* }
            $($tests)*
        }
    };
}

mod choice;
mod errors;
mod flags;
// A generated file has no fragments of another macro.
#[cfg(not(feature = "generated"))]
mod fragments;
mod header;
mod inlining;
mod long_input;
mod lookahead;
mod operators;
mod optionals;
mod ownership;
mod rewriting;
mod soft;
mod stack;
mod values;
