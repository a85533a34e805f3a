//! Parse errors, recovery and trees: on random grammars with tables packed at run time, and through
//! the macro.

mod error_element;
mod errors;
mod external;
mod growth;
mod large;
mod lua;
mod machine;
mod packing;
mod random;
mod recogniser;
mod repairs;
mod trees;

/// Each error with its position and its repair.
fn messages<E: std::fmt::Display>(errors: &[lfa_runtime::Error<E>]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

/// The repair of each error.
fn repairs<E>(errors: &[lfa_runtime::Error<E>]) -> Vec<&str> {
    errors.iter().map(|error| error.repair().unwrap_or("none")).collect()
}
