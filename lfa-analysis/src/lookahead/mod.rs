//! What `#[lookahead]` needs at build time.
//!
//! A covered conflict is a choice point: a cell of the LR table with several actions, or a node of
//! the LL plan with several arms for one terminal. The hot parser asks the runtime which to take.
//! The runtime finds out by running a shift-reduce automaton that has the same choice points: the LR
//! table itself, or the plan written as one ([`automaton_of_plan`]). Where a few tokens always tell,
//! [`Peeks`] has the answers ready.

mod peek;
mod plan;

use lfa_theory::IdSet;
use lfa_theory::grammar::{Grammar, RuleId, Symbol};
use lfa_theory::lr::{Action, Conflict, Source, Table};

pub use self::peek::{MAX_PEEKED, Peeks};
pub use self::plan::{Sites, automaton_of_plan};

/// The conflicts of `table` that are choice points, given the `rules` with `#[lookahead]`.
pub fn covered(grammar: &Grammar, table: &Table, rules: &IdSet<RuleId>) -> Vec<Conflict> {
    // A rule that derives itself gives a text trees without end, and nothing could choose one.
    if rules.is_empty() || table.conflicts().is_empty() || table.has_cyclic_rule(grammar) {
        return Vec::new();
    }
    let mut conflicts = table.conflicts().to_vec();
    conflicts.retain(|conflict| is_covered(grammar, table, rules, conflict));
    conflicts
}

/// The actions of a choice point of `table`, each with its answer: 0 for the shift, and `n` for the
/// `n`th of the state's [`Table::reductions`]. There are none if `nonassoc` has made it an error.
pub fn options(table: &Table, choice: &Conflict) -> Vec<(usize, Action)> {
    let mut options = Vec::new();
    match table.action(choice.state, choice.terminal) {
        Some(Action::Reject) => return options,
        Some(shift @ (Action::Shift(_) | Action::Accept)) => options.push((0, shift)),
        Some(Action::Reduce(_)) | None => {}
    }
    for (index, listed) in table.reductions(choice.state).iter().enumerate() {
        if choice.reductions.contains(&listed.production) {
            options.push((index + 1, Action::Reduce(listed.production)));
        }
    }
    options
}

/// Whether one of the alternatives in `conflict` belongs to one of `rules`: it is reduced there, or
/// takes the terminal.
pub fn is_covered(
    grammar: &Grammar,
    table: &Table,
    rules: &IdSet<RuleId>,
    conflict: &Conflict,
) -> bool {
    let productions = grammar.productions();
    if conflict.reductions.iter().any(|&id| rules.contains(productions[id].head)) {
        return true;
    }
    if !conflict.shift || rules.is_empty() {
        return false;
    }
    table.items(conflict.state).iter().any(|item| {
        matches!(item.source, Source::Production(id) if rules.contains(productions[id].head)
            && productions[id].body.get(item.dot) == Some(&Symbol::Terminal(conflict.terminal)))
    })
}
