//! Which states get a row of the packed tables, and the number that each goes by.

use lfa_theory::grammar::{Grammar, ProductionId, TerminalId};
use lfa_theory::light::Gather;
use lfa_theory::lr::{Action, StateId, Table};
use lfa_theory::{Id, IdVec};

pub struct States {
    defaults: IdVec<StateId, Option<ProductionId>>,
    numbers: IdVec<StateId, usize>,
    rows: Vec<StateId>,
}

impl States {
    pub fn new(grammar: &Grammar, table: &Table) -> Self {
        let defaults = default_reductions(grammar, table);
        let only_reduction = |state| {
            defaults[state].filter(|&production| only_reduces(grammar, table, state, production))
        };
        let only: IdVec<StateId, _> = table.states().map(only_reduction).gather();
        let rows: Vec<_> = table.states().filter(|&state| only[state].is_none()).gather();
        let mut numbers: IdVec<StateId, _> =
            only.iter().map(|only| only.map_or(0, |it| rows.len() + it.index())).gather();
        rows.iter().enumerate().for_each(|(number, &state)| numbers[state] = number);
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
    let commonest = |state| {
        let made = table.reductions(state).iter().filter(|it| !it.terminals.is_empty());
        made.max_by_key(|it| it.terminals.len()).map(|it| it.production)
    };
    let mut defaults: IdVec<StateId, _> = table.states().map(commonest).gather();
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
