//! What guards need at build time.
//!
//! Each cell of the LR table that reduces a guarded production is a choice point. Its guards are
//! asked in turn, and if none holds, the way with no guard is taken. So guards settle a conflict
//! that has one such way at most.

use lfa_theory::grammar::{Grammar, ProductionId};
use lfa_theory::lr::{Conflict, Table};

/// Whether guards settle `conflict`, given the `guarded` productions.
pub fn settle(conflict: &Conflict, guarded: &[ProductionId]) -> bool {
    let mut unguarded = usize::from(conflict.shift);
    for production in &conflict.reductions {
        unguarded += usize::from(!guarded.contains(production));
    }
    unguarded <= 1
}

/// The conflicts of `table` that are choice points: those that look-ahead has `covered`, and those
/// that guards settle.
pub fn with_settled(
    covered: Vec<Conflict>,
    (grammar, table): (&Grammar, &Table),
    guarded: &[ProductionId],
) -> Vec<Conflict> {
    // Where a rule derives itself, a guard that holds would be asked for ever.
    if guarded.is_empty() || table.has_cyclic_rule(grammar) {
        return covered;
    }
    let mut choices = Vec::new();
    let mut covered = covered.into_iter().peekable();
    for conflict in table.conflicts() {
        if covered.next_if_eq(conflict).is_some() || settle(conflict, guarded) {
            choices.push(conflict.clone());
        }
    }
    choices
}
