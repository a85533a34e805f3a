//! Which states get a row of the packed tables, and the number that each goes by.

use lfa_theory::grammar::{Grammar, ProductionId, TerminalId};
use lfa_theory::lr::{Action, StateId, Table};
use lfa_theory::{Id, IdVec};

pub struct States {
    defaults: IdVec<StateId, Option<ProductionId>>,
    numbers: IdVec<StateId, usize>,
    rows: Vec<StateId>,
}

impl States {
    pub fn new(grammar: &Grammar, table: &Table) -> Self {
        Self::with_guards(grammar, table, &[])
    }

    /// A state that reduces a `guarded` production keeps its row, for the choice point.
    pub fn with_guards(grammar: &Grammar, table: &Table, guarded: &[ProductionId]) -> Self {
        let defaults = default_reductions(grammar, table);
        let mut only_reductions = IdVec::<StateId, _>::new();
        let mut rows = Vec::new();
        let mut numbers = IdVec::new();
        for state in table.states() {
            let only = defaults[state]
                .filter(|production| !guarded.contains(production))
                .filter(|&production| only_reduces(grammar, table, state, production));
            only_reductions.push(only);
            numbers.push(rows.len());
            if only.is_none() {
                rows.push(state);
            }
        }
        // A state with no row is numbered after the rows, by its production.
        for state in table.states() {
            if let Some(production) = only_reductions[state] {
                numbers[state] = rows.len() + production.index();
            }
        }
        Self { defaults, numbers, rows }
    }

    /// The states that have a row, in the order of their numbers.
    pub fn rows(&self) -> &[StateId] {
        &self.rows
    }

    pub fn number(&self, state: StateId) -> usize {
        self.numbers[state]
    }

    pub fn default_reduction(&self, state: StateId) -> Option<ProductionId> {
        self.defaults[state]
    }
}

/// The commonest reduction of each row. Where conflicts were settled, reducing on a wrong token
/// can go on for ever, and then no row has a default.
pub fn default_reductions(
    grammar: &Grammar,
    table: &Table,
) -> IdVec<StateId, Option<ProductionId>> {
    let mut defaults = IdVec::<StateId, _>::of_defaults(table.states().len());
    for state in table.states() {
        let mut most = 1;
        for reduction in table.reductions(state) {
            if reduction.terminals.len() >= most {
                most = reduction.terminals.len();
                defaults[state] = Some(reduction.production);
            }
        }
    }
    if table.endless_reduction(grammar, |state| defaults[state]).is_some() {
        defaults.fill(None);
    }
    defaults
}

/// Whether `state` does nothing but reduce `production`. A state that lost a conflict may have
/// other items, and keeps its row so that a completion can still use them.
fn only_reduces(
    grammar: &Grammar,
    table: &Table,
    state: StateId,
    production: ProductionId,
) -> bool {
    !grammar.productions()[production].body.is_empty()
        && table.kernel(state).len() == 1
        && table.gotos(state).is_empty()
        && table.rejected(state).is_empty()
        && table.action(state, TerminalId::END) != Some(Action::Accept)
}
