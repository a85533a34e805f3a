//! The Rust that depends only on a grammar's header, and that a parser shares with its stubs.

mod error_type;
pub mod hygiene;
pub mod names;
pub mod wrapper;
