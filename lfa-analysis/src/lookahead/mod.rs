//! What `#[lookahead]` needs at build time.

use lfa_theory::IdSet;
use lfa_theory::grammar::{Grammar, RuleId, Symbol};
use lfa_theory::lr::{Conflict, Source, Table};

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
