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
/// goes on with the terminal.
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
    // `"match" • subject` goes on with `"("` if `subject` begins with it. But where nothing has been
    // read of the alternatives that are reduced, such an item may lead to both sides.
    let is_begun = conflict.reductions.iter().any(|&id| !productions[id].body.is_empty());
    let items = table.items(conflict.state);
    let mut beginning = IdSet::new();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for item in &items {
            let Source::Production(id) = item.source else { continue };
            let goes_on = match productions[id].body.get(item.dot) {
                Some(&Symbol::Terminal(terminal)) => terminal == conflict.terminal,
                Some(&Symbol::Rule(rule)) => beginning.contains(rule),
                None => false,
            };
            if goes_on && rules.contains(productions[id].head) {
                return true;
            }
            has_grown |=
                goes_on && is_begun && item.dot == 0 && beginning.insert(productions[id].head);
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use lfa_theory::grammar::Precedence;
    use lfa_theory::lr::Method;
    use lfa_theory::testing;

    use super::*;

    /// The rules that cover every conflict, each by itself.
    fn covering(text: &str) -> String {
        let grammar = testing::grammar(text);
        let table = Table::build(&grammar, &Precedence::default(), Method::Lr1, 1_000).unwrap();
        let mut names = String::new();
        for rule in grammar.rules() {
            let covered = covered(&grammar, &table, &IdSet::from_iter([rule]));
            if covered.len() == table.conflicts().len() {
                names += grammar.name(rule);
            }
        }
        names
    }

    #[test]
    fn a_conflict_is_covered_by_the_rules_of_its_alternatives() {
        assert_eq!(covering("S→Axy|Bxz; A→a; B→a"), "AB");
        assert_eq!(covering("S→M|N(); M→mE:; E→(); N→m"), "MEN");
        assert_eq!(covering("S→aI; I→Oxy|xz; O→ε"), "IO");
        assert_eq!(covering("S→S|a"), "");
    }
}
