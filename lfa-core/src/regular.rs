//! Regular languages: expressions, automata, and the constructions between them.
//!
//! A symbol is a `u32`: a character, a byte, or the number of a class of either. Transitions carry
//! ranges of symbols, so a class such as `\w` costs its ranges and not its members.
//! [`Automaton`], [`Expression`] and [`Generalised`] are the textbook's forms on top of that, with
//! names for states and symbols.
//!
//! ```
//! use lfa_core::regular::{Encoding, Regex};
//!
//! let regex = Regex::parse("(0|1)*11", Encoding::Characters)?;
//! let dfa = regex.to_nfa(100)?.to_dfa(100)?.minimize();
//! assert_eq!(dfa.states().len(), 3);
//! assert!(dfa.accepts("011".chars().map(u32::from)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(inline)]
pub use lfa_theory::regular::{
    Dfa, Encoding, Nfa, Regex, RegexError, StateId, SymbolClasses, SymbolRange, SymbolSet,
    Transition,
};

#[cfg(feature = "course")]
#[doc(inline)]
pub use lfa_theory::regular::{
    Automaton, Edge, Elimination, Expression, ExpressionError, Generalised, SymbolId,
};
