//! The shift-reduce parser, step by step.

use super::{Action, StateId, Table};
use crate::LimitExceeded;
use crate::grammar::{
    Circling, Grammar, Label, Outcome, RuleId, Symbol, TerminalId, TerminalSet, Tree,
};
use crate::util::Budget;

/// A row of a trace. The textbook writes the stack as `0 E 1 + 5`: the first state, and then each
/// symbol with the state that it led to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The states on the stack, with the top last. There is one more than there are symbols.
    pub states: Vec<StateId>,
    /// The symbols on the stack, with the top last.
    pub symbols: Vec<Symbol>,
    /// How many terminals have been read.
    pub read: usize,
    /// What is done next: [`Action::Reject`] for an empty cell too.
    pub action: Action,
}

impl Table {
    /// Runs the table of `grammar` on `word`, with conflicts settled as [`Table::action`] does. A
    /// rule that is no start rule rejects every word.
    pub fn parse(
        &self,
        grammar: &Grammar,
        start: RuleId,
        word: &[TerminalId],
        limit: usize,
    ) -> Result<Outcome, LimitExceeded> {
        let mut budget = Budget::new(limit);
        self.drive(grammar, start, word, |_| budget.spend(1))
    }

    /// [`Table::parse`], with a row for each step.
    pub fn trace(
        &self,
        grammar: &Grammar,
        start: RuleId,
        word: &[TerminalId],
        limit: usize,
    ) -> Result<(Vec<Row>, Outcome), LimitExceeded> {
        let (mut rows, mut budget) = (Vec::new(), Budget::new(limit));
        let outcome = self.drive(grammar, start, word, |row| {
            budget.spend(2 * row.states.len() + word.len() - row.read)?;
            rows.push(row.clone());
            Ok(())
        })?;
        Ok((rows, outcome))
    }

    fn drive(
        &self,
        grammar: &Grammar,
        start: RuleId,
        word: &[TerminalId],
        mut observe: impl FnMut(&Row) -> Result<(), LimitExceeded>,
    ) -> Result<Outcome, LimitExceeded> {
        let Some(mut state) = self.start(start) else {
            return Ok(Outcome::Rejected { position: 0, expected: TerminalSet::new() });
        };
        let mut row =
            Row { states: Vec::new(), symbols: Vec::new(), read: 0, action: Action::Reject };
        let (mut labels, mut circling) = (Vec::new(), Circling::new());
        loop {
            let (position, lookahead) =
                (row.read, word.get(row.read).copied().unwrap_or(TerminalId::END));
            row.states.push(state);
            row.action = self.action(state, lookahead).unwrap_or(Action::Reject);
            observe(&row)?;
            let label = match row.action {
                Action::Shift(next) => {
                    (state, row.read, circling) = (next, position + 1, Circling::new());
                    Label::Leaf(lookahead.into())
                }
                Action::Reduce(id) => {
                    let production = &grammar.productions()[id];
                    let height = row.symbols.len() - production.body.len();
                    row.symbols.truncate(height);
                    row.states.truncate(height + 1);
                    state = self
                        .goto(row.states[height], production.head)
                        .expect("a reduction has its goto");
                    if circling.meets_again((row.states[height], state), height) {
                        return Ok(Outcome::Endless { position });
                    }
                    Label::Branch(id)
                }
                Action::Accept => {
                    let tree = Tree::from_postorder(grammar, labels);
                    return Ok(Outcome::Accepted(
                        tree.expect("the steps are a derivation backwards"),
                    ));
                }
                Action::Reject => {
                    let cells = self
                        .actions(state)
                        .into_iter()
                        .filter(|&(_, action)| action != Action::Reject);
                    return Ok(Outcome::Rejected {
                        position,
                        expected: cells.map(|cell| cell.0).collect(),
                    });
                }
            };
            row.symbols.push(label.symbol(grammar));
            labels.push(label);
        }
    }
}
