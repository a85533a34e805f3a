//! Attribute grammars (Knuth, 1968): what each attribute depends on, the classes that say how a
//! grammar can be evaluated, and the test for circularity.

mod class;
mod cycle;
mod dependencies;
mod graph;
mod knuth;
mod model;
#[cfg(test)]
mod tests;

pub use class::{Class, DEFAULT_STEP_LIMIT};
pub use cycle::Cycle;
pub use dependencies::{DependencyGraph, Instance};
pub use model::{
    Attribute, AttributeGrammar, AttributeId, Equation, EquationError, Kind, Occurrence,
};
