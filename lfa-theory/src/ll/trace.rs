//! The predictive parser, step by step.

use super::Table;
use crate::LimitExceeded;
use crate::grammar::{
    Circling, Grammar, Label, Outcome, ProductionId, RuleId, Symbol, TerminalId, TerminalSet, Tree,
};
use crate::util::Budget;

/// What the predictive parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Replaces the rule on top by this production's body.
    Expand(ProductionId),
    /// Pops the terminal on top, and reads it.
    Match(TerminalId),
    /// Stops: stack and input both show `$`.
    Accept,
    /// Stops: there is no way on.
    Reject,
}

/// A row of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The stack, with `$` first and the top last.
    pub stack: Vec<Symbol>,
    /// How many terminals have been read.
    pub read: usize,
    /// What is done next.
    pub action: Move,
}

impl Table {
    /// Runs the table of `grammar` on `word`. Of several productions in a cell, the first is taken.
    pub fn parse(
        &self,
        grammar: &Grammar,
        start: RuleId,
        word: &[TerminalId],
        limit: usize,
    ) -> Result<Outcome, LimitExceeded> {
        let mut budget = Budget::new(limit);
        self.drive(grammar, start, word, |_, _, _| budget.spend(1))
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
        let outcome = self.drive(grammar, start, word, |stack, read, action| {
            budget.spend(stack.len() + word.len() - read)?;
            rows.push(Row { stack: stack.to_vec(), read, action });
            Ok(())
        })?;
        Ok((rows, outcome))
    }

    fn drive(
        &self,
        grammar: &Grammar,
        start: RuleId,
        word: &[TerminalId],
        mut observe: impl FnMut(&[Symbol], usize, Move) -> Result<(), LimitExceeded>,
    ) -> Result<Outcome, LimitExceeded> {
        let mut stack = vec![TerminalId::END.into(), start.into()];
        let (mut position, mut labels, mut circling) = (0, Vec::new(), Circling::new());
        loop {
            let (top, lookahead) =
                (stack[stack.len() - 1], word.get(position).copied().unwrap_or(TerminalId::END));
            let action = match top {
                Symbol::Rule(rule) => {
                    self.cell(rule, lookahead).next().map_or(Move::Reject, Move::Expand)
                }
                Symbol::Terminal(terminal) if terminal != lookahead => Move::Reject,
                Symbol::Terminal(TerminalId::END) => Move::Accept,
                Symbol::Terminal(terminal) => Move::Match(terminal),
            };
            observe(&stack, position, action)?;
            stack.pop();
            match action {
                Move::Expand(_) if circling.meets_again(top, stack.len()) => {
                    return Ok(Outcome::Endless { position });
                }
                Move::Expand(production) => {
                    stack.extend(grammar.productions()[production].body.iter().rev());
                    labels.push(Label::Branch(production));
                }
                Move::Match(_) => {
                    labels.push(Label::Leaf(top));
                    (position, circling) = (position + 1, Circling::new());
                }
                Move::Accept => {
                    let tree = Tree::from_preorder(grammar, labels);
                    return Ok(Outcome::Accepted(
                        tree.expect("the steps are a leftmost derivation"),
                    ));
                }
                Move::Reject => {
                    return Ok(Outcome::Rejected { position, expected: self.expected(top) });
                }
            }
        }
    }

    fn expected(&self, top: Symbol) -> TerminalSet {
        match top {
            Symbol::Terminal(terminal) => TerminalSet::from_iter([terminal]),
            Symbol::Rule(rule) => self.row(rule).iter().flat_map(|(_, set)| set.iter()).collect(),
        }
    }
}
