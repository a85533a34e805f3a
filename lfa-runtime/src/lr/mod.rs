//! LR tables and what runs over them with no actions. Every grammar has these tables, whatever its
//! engine, so errors, repairs and trees can't differ between engines.

mod cells;
mod chains;
mod derivation;
mod drive;
mod expected;
mod progress;
mod recognise;
mod shortcuts;
mod step;
mod tables;
mod trial;
mod wording;

pub(crate) use cells::Cells;
pub(crate) use cells::Matrix;
pub use chains::Chains;
pub(crate) use derivation::Recorder;
pub use derivation::{Derivation, Step};
pub(crate) use drive::Driver;
pub(crate) use expected::Attachment;
pub use expected::Expected;
pub(crate) use progress::Progress;
pub use recognise::{Fault, Opener, Recogniser, accepts, recognise};
pub(crate) use shortcuts::Shortcuts;
pub(crate) use step::{Outcome, StateStack, step};
pub use tables::{Action, Tables};
pub(crate) use trial::{Base, EntryId, Trial, is_landmark};
pub(crate) use wording::{Open, Wording};
