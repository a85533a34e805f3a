//! Look-ahead: settles a choice point by reading on, with no actions.
//!
//! A [`Graph`] follows all readings at once, as a generalised LR parser does. The cold path uses it
//! from its own stack, through a [`Fork`], until one reading is left. That reading is a list of
//! answers, one for each choice point on its way. The hot parser gets its answers from a
//! [`Chooser`].

mod choices;
mod chooser;
mod descents;
mod fork;
mod graph;
mod level;
mod reading;
mod seen;
mod stackless;

pub(crate) use choices::{Choices, GUARDED, IDLE};
pub use chooser::{Chooser, Revisit};
pub(crate) use fork::Fork;
pub(crate) use graph::{Floor, Front, Graph, GraphMark, Path};
pub use reading::Unsettled;
