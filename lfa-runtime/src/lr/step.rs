//! The one LR step: the reductions that a terminal calls for, and then its shift.

use super::{Action, Tables};

/// What came of giving a parser a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Shifted,
    Accepted,
    Refused,
}

/// A stack of LR states.
pub(crate) trait StateStack {
    fn top(&self) -> usize;

    fn shift(&mut self, state: usize);

    /// Pops `length` states, and pushes what `goto` makes of the one that this uncovers.
    fn reduce(&mut self, length: usize, goto: impl FnOnce(usize) -> usize);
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
        match tables.action(stack.top(), terminal) {
            Action::Shift(state) => {
                stack.shift(state);
                return Outcome::Shifted;
            }
            Action::Reduce(production) => {
                let length = tables.length(production);
                reduced(production, length);
                stack.reduce(length, |uncovered| tables.goto(uncovered, tables.head(production)));
            }
            Action::Accept => return Outcome::Accepted,
            Action::Error => return Outcome::Refused,
        }
    }
}
