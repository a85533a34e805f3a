//! Bottom-up parsing: the LR(0) automaton, and the five kinds of table that are made from it.
//!
//! Every [`Method`] starts from the LR(0) automaton. The two LR(1) methods then split its states.
//! Look-aheads are computed on whichever automaton results, and precedence is applied last.
//!
//! ```
//! use lfa_core::grammar::{Grammar, Precedence};
//! use lfa_core::lr::{Method, Table};
//!
//! let mut grammar = Grammar::new();
//! let (plus, number) = (grammar.add_terminal("+"), grammar.add_terminal("n"));
//! let sum = grammar.add_rule("sum");
//! grammar.add_production(sum, vec![sum.into(), plus.into(), sum.into()]);
//! grammar.add_production(sum, vec![number.into()]);
//! grammar.add_start(sum);
//!
//! let table = Table::build(&grammar, &Precedence::default(), Method::Lalr, 100)?;
//! assert_eq!(table.states().len(), 5);
//! assert_eq!(table.conflict_counts().shift_reduce, 1);
//! # Ok::<(), lfa_core::LimitExceeded>(())
//! ```

#[doc(inline)]
pub use lfa_theory::lr::{
    Action, Conflict, ConflictCounts, DEFAULT_STATE_LIMIT, EndlessReduction, Item, Method,
    Reduction, Settled, SettledBy, Source, StateId, Table,
};

#[cfg(feature = "course")]
#[doc(inline)]
pub use lfa_theory::lr::Row;
