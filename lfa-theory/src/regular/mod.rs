//! Regular languages: expressions, automata, and the constructions between them.

mod classes;
mod dfa;
mod minimize;
#[cfg(feature = "course")]
mod named;
mod nfa;
mod product;
mod regex;
mod subset;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;

pub use classes::SymbolClasses;
pub use dfa::Dfa;
#[cfg(feature = "course")]
pub use named::{Automaton, Edge, Elimination, Expression, ExpressionError, Generalised, SymbolId};
pub use nfa::{Nfa, StateId, Transition};
pub use regex::Regex;
pub use symbols::{SymbolRange, SymbolSet};
pub use syntax::{Encoding, RegexError};
