//! Parse errors, recovery and trees: on random grammars with tables packed at run time, and through
//! the macro.

mod actions;
mod error_element;
mod errors;
mod external;
mod growth;
mod large;
mod lua;
mod machine;
mod messages;
mod packing;
mod prefix;
mod random;
mod recogniser;
mod repairs;
mod rescanning;
mod trees;

/// Each error with its position and its repair.
fn messages<E: std::fmt::Display>(errors: &[lfa_runtime::Error<E>]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

/// `text` with the edits of all `errors` made.
fn edited<E>(text: &[u8], errors: &[lfa_runtime::Error<E>]) -> Vec<u8> {
    let edits = Vec::from_iter(errors.iter().flat_map(lfa_runtime::Error::edits));
    assert!(edits.is_sorted_by(|a, b| a.0.end <= b.0.start), "{edits:?}");
    let mut text = text.to_vec();
    for (range, new) in edits.into_iter().rev() {
        text.splice(range.clone(), new.bytes());
    }
    text
}

/// The repair of each error.
fn repairs<E>(errors: &[lfa_runtime::Error<E>]) -> Vec<&str> {
    errors.iter().map(|error| error.repair().unwrap_or("none")).collect()
}
