//! The commands. Each is its arguments, a `run` that says whether the answer is yes, and the
//! [`Answer`](crate::output::Answer) that it prints.

pub mod check;
pub mod combine;
pub mod completions;
pub mod convert;
pub mod equal;
pub mod expand;
pub mod generate;
pub mod import;
pub mod items;
pub mod parse;
pub mod report;
pub mod sets;
pub mod table;
pub mod transform;
pub mod words;
