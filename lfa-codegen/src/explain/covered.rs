//! The conflicts that `#[lookahead]` covers, or that guards settle. They are errors only where a
//! text has two trees.

use lfa_analysis::explain::subject::Conflicts;
use lfa_analysis::explain::ties::Tie;
use lfa_theory::lr::Conflict;

use crate::analyse::{self, Cause, Refusal, find_ties};

/// The conflicts of a refused grammar, sorted into those that are covered and those that are errors.
pub struct Coverage<'a> {
    all: Conflicts<'a>,
    covered: Vec<Conflict>,
    ties: Vec<Tie>,
}

impl<'a> Coverage<'a> {
    /// `None` if the grammar is refused for something other than conflicts.
    pub fn of(refusal: &'a Refusal) -> Option<Self> {
        let Refusal { module, grammar, strict, cause, .. } = refusal;
        let all = match cause {
            Cause::Lr(table) | Cause::Unexpected(table) => Conflicts::new(table, None),
            Cause::Ll(conflicts, table) => Conflicts::new(table, Some(conflicts)),
            _ => return None,
        };
        let covered = analyse::choice_points(module, grammar, all.table, *strict);
        let ties = find_ties(module, grammar, all.table, &covered);
        Some(Self { all, covered, ties })
    }

    pub fn conflicts(&self) -> Conflicts<'_> {
        Conflicts { covered: &self.covered, ties: &self.ties, ..self.all }
    }
}
