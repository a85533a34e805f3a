//! What every chapter uses: dense indices, sets of them, and limits.

#[macro_use]
mod id;
mod id_set;
mod limit;

pub use id::{Id, IdVec};
pub use id_set::IdSet;
pub use limit::LimitExceeded;

#[cfg(feature = "course")]
mod budget;
#[cfg(feature = "course")]
mod names;
#[cfg(feature = "course")]
mod random;
#[cfg(feature = "course")]
mod word;

#[cfg(feature = "course")]
pub(crate) use {budget::Budget, random::Random};
#[cfg(feature = "course")]
pub use {
    budget::DEFAULT_LIMIT,
    names::Names,
    word::{Comparison, Word},
};
