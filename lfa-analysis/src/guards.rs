//! What guards need at build time.
//!
//! Each cell of the LR table that reduces a guarded production is a choice point. Its guards are
//! asked in turn, and if none holds, the way with no guard is taken. So guards settle a conflict
//! that has one such way at most.

use lfa_theory::grammar::{Grammar, ProductionId};
use lfa_theory::lr::{Conflict, Table};

/// The guarded productions, in the order in which their guards are asked, each with the number of
/// its alternative.
pub type Guarded = [(ProductionId, usize)];

/// Whether guards settle `conflict`.
pub fn settle(conflict: &Conflict, guarded: &Guarded) -> bool {
    unguarded_ways(conflict, guarded).is_some_and(|ways| ways <= 1)
}

/// How many ways of `conflict` have no guard. `None` if two are copies of one guarded alternative,
/// as flags make them: its guard would hold of both.
fn unguarded_ways(conflict: &Conflict, guarded: &Guarded) -> Option<usize> {
    let mut alternatives = Vec::new();
    for &(production, alternative) in guarded {
        if conflict.reductions.contains(&production) {
            if alternatives.contains(&alternative) {
                return None;
            }
            alternatives.push(alternative);
        }
    }
    Some(usize::from(conflict.shift) + conflict.reductions.len() - alternatives.len())
}

/// The conflicts of `table` that are choice points: those that look-ahead has `covered`, and those
/// that guards settle.
pub fn with_settled(
    covered: Vec<Conflict>,
    (grammar, table): (&Grammar, &Table),
    guarded: &Guarded,
) -> Vec<Conflict> {
    // Where a rule derives itself, a guard that holds would be asked for ever.
    if guarded.is_empty() || table.has_cyclic_rule(grammar) {
        return covered;
    }
    let mut choices = Vec::new();
    let mut covered = covered.into_iter().peekable();
    for conflict in table.conflicts() {
        let is_covered = covered.next_if_eq(conflict).is_some();
        if unguarded_ways(conflict, guarded).is_some_and(|ways| ways <= 1 || is_covered) {
            choices.push(conflict.clone());
        }
    }
    choices
}
