//! The predictive table.

use super::conflict::{Conflict, conflicts};
use crate::IdVec;
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, TerminalId, TerminalSet};
use crate::light::Gather;

/// For each rule and look-ahead, the productions that a top-down parser could choose.
#[derive(Clone, Debug)]
pub struct Table {
    rows: IdVec<RuleId, Vec<(ProductionId, TerminalSet)>>,
    conflicts: Vec<Conflict>,
}

impl Table {
    /// Builds the table of the grammar as it is written.
    pub fn build(grammar: &Grammar) -> Self {
        let sets = Sets::new(grammar);
        let entry = |&id: &ProductionId| (id, sets.predict(&grammar.productions()[id]));
        let row = |rule| grammar.productions_of(rule).iter().map(entry).gather();
        Self { rows: grammar.rules().map(row).gather(), conflicts: conflicts(grammar, &sets) }
    }

    /// The productions of a rule, in order, each with its predict set.
    pub fn row(&self, rule: RuleId) -> &[(ProductionId, TerminalSet)] {
        &self.rows[rule]
    }

    /// The productions in one cell, in order. An LL(1) grammar has at most one.
    pub fn cell(&self, rule: RuleId, terminal: TerminalId) -> impl Iterator<Item = ProductionId> {
        self.rows[rule].iter().filter(move |(_, set)| set.contains(terminal)).map(|entry| entry.0)
    }

    /// Why the grammar is not LL(1): the left recursions, then the other conflicts by rule. A cell
    /// is not listed again for holding a left-recursive production.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }
}
