//! LR tables and what runs over them with no actions. Every grammar has these tables, whatever its
//! engine, so errors, repairs and trees can't differ between engines.

mod cells;
mod derivation;
mod drive;
mod recognise;
mod step;
mod tables;
mod trial;

pub(crate) use cells::Cells;
pub(crate) use cells::Matrix;
pub(crate) use derivation::Recorder;
pub use derivation::{Derivation, Step};
pub(crate) use drive::Driver;
pub use recognise::{Fault, Recogniser, recognise};
pub(crate) use step::{Outcome, StateStack, step};
pub use tables::{Action, Tables};
pub(crate) use trial::{Base, EntryId, Trial};
