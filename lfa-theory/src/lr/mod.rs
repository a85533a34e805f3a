//! Bottom-up parsing: the LR(0) automaton, and the five kinds of table that are made from it.
//!
//! Every [`Method`] starts from the LR(0) automaton. The two LR(1) methods then split its states.
//! Look-aheads are computed on whichever automaton results, and precedence is applied last.

mod automaton;
mod build;
mod conflict;
mod endless;
mod flow;
mod greedy;
mod ielr;
mod item;
mod lookahead;
mod settle;
mod split;
mod table;
#[cfg(all(test, feature = "course"))]
pub(crate) mod tests;
#[cfg(feature = "course")]
mod trace;

pub use automaton::StateId;
pub use conflict::{Conflict, ConflictCounts, Settled, SettledBy};
pub use endless::EndlessReduction;
pub use item::{Item, Source};
pub(crate) use item::{ItemId, Items};
pub use table::{Action, Method, Reduction, Table};
#[cfg(feature = "course")]
pub use trace::Row;

/// A bound on states that is far above what real grammars need: PostgreSQL's has under 7,000.
pub const DEFAULT_STATE_LIMIT: usize = 100_000;
