//! A parser of Python 3.11. [`python::file`] gives the tree of a source text.

pub mod ast;
mod checks;
mod fstring;
mod grammar;
mod literals;
mod walk;

pub use grammar::python;
