//! Top-down parsing: the predictive table, and why a grammar is not LL(1).

#[doc(inline)]
pub use lfa_theory::ll::{Conflict, ConflictKind, Table, left_recursion};

#[cfg(feature = "course")]
#[doc(inline)]
pub use lfa_theory::ll::{Move, Row};
