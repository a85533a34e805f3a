//! Attribute grammars (Knuth, 1968): what each attribute depends on, the classes that say how a
//! grammar can be evaluated, and the test for circularity.
//!
//! Only dependencies are modelled. What an equation computes is the caller's business.
//!
//! ```
//! use lfa_core::attributes::{AttributeGrammar, Class, DEFAULT_STEP_LIMIT, Occurrence};
//! use lfa_core::grammar::Grammar;
//!
//! // S → X, X → a, where S hands X's length back to it as its scale.
//! let mut grammar = Grammar::new();
//! let (s, x, a) = (grammar.add_rule("S"), grammar.add_rule("X"), grammar.add_terminal("a"));
//! let top = grammar.add_production(s, vec![x.into()]);
//! let leaf = grammar.add_production(x, vec![a.into()]);
//! grammar.add_start(s);
//!
//! let mut attributed = AttributeGrammar::new(grammar);
//! let scale = attributed.add_inherited(x, "scale");
//! let length = attributed.add_synthesized(x, "length");
//! attributed.add_equation(top, Occurrence::body(0, scale), [Occurrence::body(0, length)])?;
//! attributed.add_equation(leaf, Occurrence::head(length), [])?;
//!
//! assert_eq!(attributed.classify(DEFAULT_STEP_LIMIT)?, Class::StronglyNonCircular);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(inline)]
pub use lfa_theory::attributes::{
    Attribute, AttributeGrammar, AttributeId, Class, Cycle, DEFAULT_STEP_LIMIT, DependencyGraph,
    Equation, EquationError, Instance, Kind, Occurrence,
};
