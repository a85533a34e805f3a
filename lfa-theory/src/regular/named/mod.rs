//! Regular languages as the textbook writes them, with names for states and symbols.
//!
//! The subset construction, minimisation and equivalence are those of [`Nfa`](super::Nfa) and
//! [`Dfa`](super::Dfa), over the positions of the names.

mod automaton;
mod deterministic;
mod elimination;
mod expression;
mod generalised;
mod grammars;
mod operations;
mod parse;

pub use automaton::{Automaton, Edge, SymbolId};
pub use elimination::Elimination;
pub use expression::Expression;
pub use generalised::Generalised;
pub use parse::ExpressionError;
