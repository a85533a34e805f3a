//! Conflicts of a `grammar!` call as build errors. `lfa_analysis::explain` finds the examples and
//! the words. This module shows it the user's syntax, and tries its fixes on that syntax.

mod covered;
mod editor;
mod idle;
mod refusal;
#[cfg(test)]
mod tests;
mod written;

use lfa_analysis::explain::{Explanation, describe, edits, operators, phrases, rerun, subject};

pub use self::idle::warn_of_idle_precedence;
pub use self::refusal::report;
pub use self::written::Call;
