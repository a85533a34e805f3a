//! What the analysis makes of a grammar once a fix is in it.

use std::ops::Range;

use lfa_theory::grammar::{Grammar, TerminalId};
use lfa_theory::lr::{Action, Table};

use super::stacks::Machine;
use super::subject::Marks;

/// The most moves that one sentence is given.
const MAX_MOVES: usize = 5000;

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
    /// The position of the token that has a conflict, if it was made for one.
    pub fork: Option<usize>,
}

impl Rerun {
    /// Whether the parser refuses a sentence of `original`, whichever way it goes at a conflict.
    pub(super) fn refuses(&self, original: &Grammar, sentence: &Sentence) -> bool {
        let Some(mut word) = self.renumbered(original, &sentence.word) else { return true };
        word.push(TerminalId::END);
        self.machine(MAX_MOVES).run(sentence.start, &word).is_some_and(|stacks| stacks.is_empty())
    }

    pub(super) fn machine(&self, steps: usize) -> Machine<'_> {
        Machine::new(&self.grammar, &self.table, steps)
    }

    /// An edit can change the order in which the terminals first appear, and so their numbers.
    pub(super) fn renumbered(
        &self,
        original: &Grammar,
        word: &[TerminalId],
    ) -> Option<Vec<TerminalId>> {
        let mut renumbered = Vec::new();
        for &terminal in word {
            renumbered.push(match terminal {
                TerminalId::END => terminal,
                _ => self.grammar.terminal_named(original.name(terminal))?,
            });
        }
        Some(renumbered)
    }

    /// The stretches of a sentence that the parser groups together, inner ones first.
    pub(super) fn groups(
        &self,
        original: &Grammar,
        sentence: &Sentence,
    ) -> Option<Vec<Range<usize>>> {
        let Self { grammar, table, .. } = self;
        let word = self.renumbered(original, &sentence.word)?;
        // Each state, with the position at which its symbol ends.
        let mut stack = vec![(table.start(*grammar.starts().get(sentence.start)?)?, 0)];
        let mut groups = Vec::new();
        for _ in 0..MAX_MOVES {
            let (state, at) = *stack.last()?;
            match table.action(state, word.get(at).copied().unwrap_or(TerminalId::END))? {
                Action::Shift(state) => stack.push((state, at + 1)),
                Action::Reduce(id) => {
                    let production = &grammar.productions()[id];
                    stack.truncate(stack.len() - production.body.len());
                    let (state, start) = *stack.last()?;
                    stack.push((table.goto(state, production.head)?, at));
                    if at > start + 1
                        && at - start < word.len()
                        && groups.last() != Some(&(start..at))
                    {
                        groups.push(start..at);
                    }
                }
                Action::Accept => return Some(groups),
                Action::Reject => break,
            }
        }
        None
    }
}
