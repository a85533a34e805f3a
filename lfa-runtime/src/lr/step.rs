//! The one LR step: the reductions that a terminal calls for, and then its shift.

use super::{Action, Tables};
use crate::tokens::END;

/// What came of giving a parser a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Shifted,
    Accepted,
    Refused,
    /// It stands at a choice point, and has no answer.
    Undecided,
}

impl Outcome {
    /// That of a parser which can take `terminal`.
    pub(crate) fn of_taking(terminal: u16) -> Self {
        if terminal == END { Self::Accepted } else { Self::Shifted }
    }
}

/// A stack of LR states.
pub(crate) trait StateStack {
    fn top(&self) -> usize;

    /// What to do on `terminal`. A stack may make unit reductions first, if no one is told of them.
    #[inline(always)]
    fn action(&mut self, tables: &Tables<'_>, terminal: u16) -> Action {
        tables.action(self.top(), terminal)
    }

    fn shift(&mut self, state: usize);

    /// Pops `length` states, and pushes what `goto` makes of the one that this uncovers.
    fn reduce(&mut self, length: usize, goto: impl FnOnce(usize) -> usize);

    /// The answer for the next choice point, if look-ahead has found it.
    #[inline(always)]
    fn answer(&mut self) -> Option<usize> {
        None
    }
}

/// Gives `terminal` to `stack`. `reduced` is told each production and its length.
///
/// Default reductions and merged states let a parser reduce on a wrong token, though it never
/// shifts one. So a stack that refuses a terminal is spoilt: see [`super::Trial`].
#[inline(always)]
pub(crate) fn step(
    tables: &Tables<'_>,
    stack: &mut impl StateStack,
    terminal: u16,
    mut reduced: impl FnMut(usize, usize),
) -> Outcome {
    loop {
        let mut action = stack.action(tables, terminal);
        if let Action::Choice(choice) = action
            && let Some(code) = stack.answer().and_then(|it| tables.choices().code(choice, it))
        {
            action = tables.decode(code);
        }
        match action {
            Action::Shift(state) => {
                stack.shift(state);
                return Outcome::Shifted;
            }
            Action::Reduce(production) => {
                let length = tables.length(production);
                reduced(production, length);
                stack.reduce(
                    length,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |uncovered| tables.goto(uncovered, tables.head(production)),
                );
            }
            Action::Accept => return Outcome::Accepted,
            Action::Error => return Outcome::Refused,
            Action::Choice(_) => return Outcome::Undecided,
        }
    }
}
