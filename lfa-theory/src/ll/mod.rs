//! Top-down parsing: the predictive table, and why a grammar is not LL(1).

mod conflict;
mod table;
#[cfg(feature = "course")]
mod trace;

pub use conflict::{Conflict, ConflictKind, left_recursion};
pub use table::Table;
#[cfg(feature = "course")]
pub use trace::{Move, Row};
