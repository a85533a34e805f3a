//! Pushdown automata.
//!
//! A [`Pda`] is the textbook's generalised automaton: a transition pops a word, which may be empty,
//! so the automata of other books and of JFLAP fit as they are. [`Pda::standard`] gives the form in
//! which each transition pops one symbol. Stacks are written top first.
//!
//! ```
//! use lfa_core::DEFAULT_LIMIT;
//! use lfa_core::pushdown::{Acceptance, Pda};
//!
//! // aⁿbⁿ, for n ≥ 1.
//! let mut pda = Pda::new("p", &["Z"], Acceptance::EmptyStack);
//! pda.add_transition("p", Some("a"), &["Z"], "p", &["A"]);
//! pda.add_transition("p", Some("a"), &["A"], "p", &["A", "A"]);
//! pda.add_transition("p", Some("b"), &["A"], "q", &[]);
//! pda.add_transition("q", Some("b"), &["A"], "q", &[]);
//! assert!(pda.is_deterministic());
//! assert!(pda.run(&["a", "a", "b", "b"], DEFAULT_LIMIT)?.accepted);
//!
//! let words = pda.to_grammar(DEFAULT_LIMIT)?.words(2, DEFAULT_LIMIT)?;
//! assert_eq!(words, [vec!["a", "b"], vec!["a", "a", "b", "b"]]);
//! # Ok::<(), lfa_core::LimitExceeded>(())
//! ```

mod acceptance;
mod chart;
mod determinism;
mod from_grammar;
mod model;
mod product;
mod run;
mod standard;
mod to_grammar;

pub use model::{Acceptance, InputId, Pda, StackId, StateId, Transition};
pub use run::{Configuration, Run};
