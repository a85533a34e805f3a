//! Context-free grammars.
//!
//! The textbook's constructions are methods of [`Grammar`]. The language of a grammar with several
//! start rules is the union of theirs. A construction builds a new grammar, whose symbols keep their
//! names but not their identifiers, and matches the terminals of two grammars by name.

#[doc(inline)]
pub use lfa_theory::grammar::{
    Associativity, Grammar, Label, Level, Precedence, Production, ProductionId, RuleId, Sets,
    Shortest, Subtree, Symbol, TerminalId, TerminalSet, Tree,
};

#[cfg(feature = "course")]
#[doc(inline)]
pub use lfa_theory::grammar::{
    ChomskyType, Earley, Outcome, Rewritten, Side, Step, UnrestrictedGrammar, derivation,
};
