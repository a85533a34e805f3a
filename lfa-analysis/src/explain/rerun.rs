//! What the analysis makes of a grammar once a fix is in it.

use lfa_theory::grammar::{Grammar, TerminalId};
use lfa_theory::lr::{Action, Table};

use super::subject::Marks;

/// The most moves that one sentence is given. Only an endless reduction takes more.
const MAX_MOVES: usize = 100_000;

pub struct Rerun {
    /// The conflicts that are left.
    pub marks: Marks,
    pub grammar: Grammar,
    pub table: Table,
}

/// A sentence of the grammar as it was.
pub struct Sentence {
    /// Its rule's position among the start rules.
    pub start: usize,
    pub word: Vec<TerminalId>,
}

impl Rerun {
    /// Whether the parser finds an error in a sentence of `original` before it meets any conflict.
    pub fn refuses(&self, original: &Grammar, sentence: &Sentence) -> bool {
        self.accepts(original, sentence).is_none()
    }

    fn accepts(&self, original: &Grammar, sentence: &Sentence) -> Option<()> {
        let Self { grammar, table, .. } = self;
        // An edit can change the order in which the terminals first appear, and so their numbers.
        let renumbered = sentence.word.iter().map(|&t| grammar.terminal_named(original.name(t)));
        let mut ahead = renumbered.rev().collect::<Option<Vec<_>>>()?;
        let mut stack = vec![table.start(*grammar.starts().get(sentence.start)?)?];
        for _ in 0..MAX_MOVES {
            let cell = (*stack.last()?, ahead.last().copied().unwrap_or(TerminalId::END));
            if table.conflicts().binary_search_by_key(&cell, |it| (it.state, it.terminal)).is_ok() {
                return Some(());
            }
            match table.action(cell.0, cell.1)? {
                Action::Shift(state) => {
                    stack.push(state);
                    ahead.pop();
                }
                Action::Reduce(id) => {
                    let production = &grammar.productions()[id];
                    stack.truncate(stack.len() - production.body.len());
                    stack.push(table.goto(*stack.last()?, production.head)?);
                }
                Action::Accept => return Some(()),
                Action::Reject => break,
            }
        }
        None
    }
}
