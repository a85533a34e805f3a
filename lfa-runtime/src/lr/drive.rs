//! The LR parser that runs no actions: one stack of states, and the ways to give it tokens.

use alloc::vec::Vec;

use super::{Base, EntryId, Outcome, StateStack, Tables, Trial, step};
use crate::tokens::{Scanner, Token};

#[derive(Clone)]
pub(crate) struct Driver {
    states: States,
    trial: Trial,
}

/// An entry's number is its height.
#[derive(Clone)]
struct States {
    top: usize,
    below: Vec<u32>,
    /// The highest entry that hasn't been popped since the last trial.
    unchanged: usize,
}

impl Driver {
    /// At the start of the entry with this index.
    #[inline(always)]
    pub fn new(tables: &Tables<'_>, entry: usize) -> Self {
        let states =
            States { top: tables.start(entry), below: Vec::with_capacity(64), unchanged: 0 };
        Self { states, trial: Trial::default() }
    }

    /// The next token of `scanner`, which is told exactly what can come here.
    #[inline(always)]
    pub fn pull(&mut self, tables: &Tables<'_>, scanner: &mut impl Scanner) -> Token {
        let is_contextual = scanner.is_contextual();
        let mut exact = |terminal| self.can_take(tables, terminal);
        let mut unasked = |_| true;
        scanner.pull(if is_contextual { &mut exact } else { &mut unasked })
    }

    /// Takes `terminal`, and tells `reduced` each production and its length. A driver that has
    /// refused a terminal this way is of no more use.
    #[inline(always)]
    pub fn feed(
        &mut self,
        tables: &Tables<'_>,
        terminal: u16,
        reduced: impl FnMut(usize, usize),
    ) -> Outcome {
        step(tables, &mut self.states, terminal, reduced)
    }

    /// Shifts `terminal` if it can, and otherwise stays as it is.
    pub fn try_shift(&mut self, tables: &Tables<'_>, terminal: u16) -> Outcome {
        let outcome = self.try_out(tables, terminal);
        if outcome == Outcome::Shifted {
            self.states.truncate(self.trial.kept as usize);
            for &state in &self.trial.pushed {
                self.states.shift(state as usize);
            }
        }
        outcome
    }

    pub fn can_take(&mut self, tables: &Tables<'_>, terminal: u16) -> bool {
        self.try_out(tables, terminal) != Outcome::Refused
    }

    /// How many moves its trials have made.
    pub fn steps(&self) -> usize {
        self.trial.steps
    }

    fn try_out(&mut self, tables: &Tables<'_>, terminal: u16) -> Outcome {
        let height = self.states.below.len();
        self.trial.forget_after(self.states.unchanged as EntryId);
        self.states.unchanged = height;
        self.trial.run(tables, &self.states, height as EntryId, terminal)
    }
}

impl States {
    /// Pops the entries above `height`.
    fn truncate(&mut self, height: usize) {
        self.top = self.state(height as EntryId);
        self.below.truncate(height);
        self.unchanged = self.unchanged.min(height);
    }
}

impl StateStack for States {
    #[inline(always)]
    fn top(&self) -> usize {
        self.top
    }

    #[inline(always)]
    fn shift(&mut self, state: usize) {
        self.below.push(self.top as u32);
        self.top = state;
    }

    #[inline(always)]
    fn reduce(&mut self, length: usize, goto: impl FnOnce(usize) -> usize) {
        if length == 0 {
            self.below.push(self.top as u32);
        }
        let uncovered = self.below.len() - length.max(1);
        self.top = goto(self.below[uncovered] as usize);
        self.below.truncate(uncovered + 1);
        self.unchanged = self.unchanged.min(uncovered);
    }
}

impl Base for States {
    #[inline]
    fn state(&self, entry: EntryId) -> usize {
        self.below.get(entry as usize).map_or(self.top, |&state| state as usize)
    }

    #[inline]
    fn below(&self, entry: EntryId, count: usize) -> EntryId {
        entry - count as EntryId
    }

    /// Fibonacci hashing spreads the landmarks evenly, whatever the lengths of the productions.
    #[inline]
    fn is_landmark(&self, entry: EntryId) -> bool {
        entry.wrapping_mul(0x9E37_79B9) >> 28 == 0
    }
}
