//! Context-free grammars.

#[cfg(feature = "course")]
mod earley;
mod model;
mod precedence;
mod sets;
mod shortest;
mod tree;

#[cfg(feature = "course")]
pub use earley::Earley;
pub use model::{Grammar, Production, ProductionId, RuleId, Symbol, TerminalId};
pub use precedence::{Associativity, Level, Precedence};
pub use sets::{Sets, TerminalSet, left_corners};
pub(crate) use sets::{leading, propagate, rules_deriving};
pub use shortest::Shortest;
pub use tree::{Label, Subtree, Tree};

#[cfg(feature = "course")]
mod clean;
#[cfg(feature = "course")]
mod derivation;
#[cfg(feature = "course")]
mod draft;
#[cfg(feature = "course")]
mod epsilon;
#[cfg(feature = "course")]
mod factor;
#[cfg(feature = "course")]
mod graphs;
#[cfg(feature = "course")]
mod hierarchy;
#[cfg(feature = "course")]
mod left_recursion;
#[cfg(feature = "course")]
mod linear;
#[cfg(feature = "course")]
mod normal;
#[cfg(feature = "course")]
mod operations;
#[cfg(feature = "course")]
mod parsing;
#[cfg(feature = "course")]
mod parts;
#[cfg(feature = "course")]
mod random_words;
#[cfg(feature = "course")]
mod text;
#[cfg(feature = "course")]
mod units;
#[cfg(feature = "course")]
mod words;

#[cfg(feature = "course")]
pub use derivation::{Side, derivation};
#[cfg(feature = "course")]
pub(crate) use draft::Draft;
#[cfg(feature = "course")]
pub use draft::{Rewritten, Step};
#[cfg(feature = "course")]
pub use hierarchy::{ChomskyType, UnrestrictedGrammar};
#[cfg(feature = "course")]
pub(crate) use parsing::Circling;
#[cfg(feature = "course")]
pub use parsing::Outcome;
