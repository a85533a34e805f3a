//! The sections, but for LFA's own parsers, which the caller passes in.

mod bison;
mod build;
mod lua;
mod memory;
mod messages;
mod recovery;
mod scaling;
mod speed;
mod trees;
mod workload;

pub use bison::bison;
pub use build::{build, conflicts, large, rebuild, size};
pub use lua::{LuaParser, Output, lua};
pub use memory::memory;
pub use messages::{Language, messages};
pub use recovery::{Recovered, Recoverer, recovery};
pub use scaling::scaling;
pub use speed::speed;
pub use trees::trees;
