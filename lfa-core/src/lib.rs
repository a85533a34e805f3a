//! Formal-language theory as a library: the analysis behind the `grammar!` macro and the `lfa`
//! command, and the constructions of a course on formal languages and automata.
//!
//! | Module | Chapter |
//! | --- | --- |
//! | [`language`] | Words, and languages as sets of them |
//! | [`regular`] | Regular expressions, finite automata and regular grammars |
//! | [`grammar`] | Context-free grammars: operations, transformations, FIRST and FOLLOW, trees |
//! | [`pushdown`] | Pushdown automata |
//! | [`ll`], [`lr`] | Top-down and bottom-up parsing |
//! | [`counterexample`] | Why a table has a conflict |
//! | [`attributes`] | Attribute grammars |
//!
//! Whatever can blow up takes a `limit`, and fails with [`LimitExceeded`] rather than pass it.
//! Results are deterministic. The default feature `course` has all that the macro doesn't need.
//!
//! # Regular languages
//!
//! ```
//! use lfa_core::regular::Expression;
//! use lfa_core::{Comparison, DEFAULT_LIMIT};
//!
//! let ends_in_11 = Expression::parse("(0|1)*11")?.to_automaton(&[], DEFAULT_LIMIT)?;
//! assert_eq!(ends_in_11.minimise(DEFAULT_LIMIT)?.states().len(), 3);
//!
//! let attempt = Expression::parse("0*1*11")?.to_automaton(&[], DEFAULT_LIMIT)?;
//! let witness = ["1", "0", "1", "1"].map(String::from).into();
//! assert_eq!(ends_in_11.compare(&attempt, DEFAULT_LIMIT)?, Comparison::OnlyInFirst(witness));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Context-free grammars
//!
//! ```
//! use lfa_core::DEFAULT_LIMIT;
//! use lfa_core::grammar::Grammar;
//!
//! let sums = Grammar::from_rules(&[("E", "E + id | id")]);
//! assert_eq!(sums.words(2, DEFAULT_LIMIT)?, [vec!["id"], vec!["id", "+", "id"]]);
//!
//! let rewritten = sums.remove_left_recursion(DEFAULT_LIMIT)?;
//! assert_eq!(rewritten.grammar.to_string(), "E → id E'\nE' → + id E' | ε\n");
//! assert_eq!(rewritten.steps[0].note, "remove the immediate left recursion of E");
//! # Ok::<(), lfa_core::LimitExceeded>(())
//! ```
//!
//! # Pushdown automata
//!
//! ```
//! use lfa_core::DEFAULT_LIMIT;
//! use lfa_core::grammar::Grammar;
//! use lfa_core::pushdown::Pda;
//!
//! let pda = Pda::from_grammar(&Grammar::from_rules(&[("S", "a S b | c")]));
//! let run = pda.run(&["a", "c", "b"], DEFAULT_LIMIT)?;
//! assert!(run.accepted && !pda.is_deterministic());
//! assert_eq!(pda.configurations(&run, DEFAULT_LIMIT)?.len(), 6);
//! # Ok::<(), lfa_core::LimitExceeded>(())
//! ```
//!
//! # Top-down and bottom-up parsing
//!
//! ```
//! use lfa_core::grammar::{Grammar, Outcome, Precedence};
//! use lfa_core::{DEFAULT_LIMIT, ll, lr};
//!
//! let grammar = Grammar::from_rules(&[("E", "a | ( E )")]);
//! let start = grammar.starts()[0];
//! let word = ["(", "a", ")"].map(|name| grammar.terminal_named(name).unwrap());
//!
//! let (rows, top_down) = ll::Table::build(&grammar).trace(&grammar, start, &word, DEFAULT_LIMIT)?;
//! assert_eq!(rows.last().unwrap().action, ll::Move::Accept);
//!
//! let slr = lr::Table::build(&grammar, &Precedence::default(), lr::Method::Slr, 100)?;
//! assert_eq!(slr.parse(&grammar, start, &word, DEFAULT_LIMIT)?, top_down);
//! let Outcome::Accepted(tree) = top_down else { panic!("(a) is a sentence") };
//! assert_eq!(tree.root().show(&grammar), "E[( E[a] )]");
//! # Ok::<(), lfa_core::LimitExceeded>(())
//! ```
//!
//! # Attribute grammars
//!
//! ```
//! use lfa_core::attributes::{AttributeGrammar, DEFAULT_STEP_LIMIT, Occurrence};
//! use lfa_core::grammar::Grammar;
//!
//! // The length of a list comes from that of its tail.
//! let grammar = Grammar::from_rules(&[("L", "a L | ε")]);
//! let list = grammar.starts()[0];
//! let &[longer, empty] = grammar.productions_of(list) else { unreachable!() };
//! let mut attributed = AttributeGrammar::new(grammar);
//! let length = attributed.add_synthesized(list, "length");
//! attributed.add_equation(longer, Occurrence::head(length), [Occurrence::body(1, length)])?;
//! attributed.add_equation(empty, Occurrence::head(length), [])?;
//! assert!(attributed.classify(DEFAULT_STEP_LIMIT)?.is_s_attributed());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod attributes;
pub mod counterexample;
pub mod grammar;
pub mod ll;
pub mod lr;
pub mod regular;

#[doc(hidden)]
pub use lfa_theory::id_type;
#[cfg(feature = "course")]
#[doc(hidden)]
pub use lfa_theory::testing;
#[cfg(feature = "course")]
#[doc(inline)]
pub use lfa_theory::{Comparison, DEFAULT_LIMIT, Names, Word, language, pushdown};
#[doc(inline)]
pub use lfa_theory::{Id, IdSet, IdVec, LimitExceeded, components};
