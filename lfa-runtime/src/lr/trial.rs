//! An LR step that is made aside, so that the stack under it doesn't change.
//!
//! It answers "can the parser take this terminal?" exactly. A right-recursive list leaves a stack as
//! deep as the list is long, and a trial may reduce all of it. So that a trial at each of its items
//! takes linear time in all, long chains of reductions are remembered.

use alloc::vec::Vec;

use super::shortcuts::{Place, Shortcuts};
use super::{Action, Outcome, StateStack, Tables, step};

/// The number of an entry of a stack, which stands for the whole stack up to it. It is higher than
/// the numbers of those below.
pub(crate) type EntryId = u32;

/// After this many reductions for one token, the rest are looked up and remembered.
const SHORT_CHAIN: usize = 16;

/// A stack that a trial only reads.
pub(crate) trait Base {
    fn state(&self, entry: EntryId) -> usize;

    /// The entry that is `count` below `entry`.
    fn below(&self, entry: EntryId, count: usize) -> EntryId;

    /// Whether to remember the chains that pass `entry`. It is so for about one entry in 16.
    fn is_landmark(&self, entry: EntryId) -> bool;
}

/// [`Base::is_landmark`], where an entry's number is its height. Fibonacci hashing spreads the
/// landmarks evenly, whatever the lengths of the productions.
#[inline]
pub(crate) fn is_landmark(height: EntryId) -> bool {
    height.wrapping_mul(0x9E37_79B9) >> 28 == 0
}

/// What trials on one [`Base`] share, and the stack that the last one led to.
#[derive(Clone, Default)]
pub(crate) struct Trial {
    /// The top entry that the last trial left in place.
    pub kept: EntryId,
    /// The states that it put on that entry, bottom first.
    pub pushed: Vec<u32>,
    /// Moves made so far: the measure that bounds every search.
    pub steps: usize,
    /// Where the chain of reductions on a terminal leads from a place.
    shortcuts: Shortcuts,
    /// The landmarks that the current chain has passed.
    passed: Vec<Place>,
}

impl Trial {
    /// Tries `terminal` on the stack whose top is `top`.
    #[inline]
    pub fn run(
        &mut self,
        tables: &Tables<'_>,
        base: &impl Base,
        top: EntryId,
        terminal: u16,
    ) -> Outcome {
        self.kept = top;
        self.pushed.clear();
        let mut overlay =
            Overlay { trial: self, base, top: base.state(top), terminal, reductions: 0 };
        let outcome = step(tables, &mut overlay, terminal, |_, _| {});
        self.steps += overlay.reductions + 1;
        if !self.passed.is_empty() {
            self.remember(terminal);
        }
        outcome
    }

    /// Forgets what is known about the entries after `last`, which are gone.
    #[inline]
    pub fn forget_after(&mut self, last: EntryId) {
        self.shortcuts.forget_after(last);
    }

    #[cold]
    fn remember(&mut self, terminal: u16) {
        let Some(last) = self.passed.pop() else { return };
        while let Some(place) = self.passed.pop() {
            self.shortcuts.insert(place, terminal, (last, 0));
        }
    }

    /// Notes that the chain is at a landmark, and moves on as far as an earlier chain came from it.
    /// Returns the top state.
    #[cold]
    fn take_shortcut(&mut self, terminal: u16) -> usize {
        let place = (self.kept, self.pushed[0]);
        self.passed.push(place);
        if let Some((further, _)) = self.shortcuts.get(place, terminal) {
            (self.kept, self.pushed[0]) = further;
            self.passed.push(further);
        }
        self.pushed[0] as usize
    }
}

struct Overlay<'a, B> {
    trial: &'a mut Trial,
    base: &'a B,
    top: usize,
    terminal: u16,
    reductions: usize,
}

impl<B: Base> StateStack for Overlay<'_, B> {
    #[inline(always)]
    fn top(&self) -> usize {
        self.top
    }

    #[inline(always)]
    fn action(&mut self, tables: &Tables<'_>, terminal: u16) -> Action {
        if tables.rules_out(self.top, terminal) {
            return Action::Error;
        }
        tables.action(self.top, terminal)
    }

    #[inline(always)]
    fn shift(&mut self, state: usize) {
        self.trial.pushed.push(state as u32);
        self.top = state;
    }

    #[inline(always)]
    fn reduce(&mut self, length: usize, goto: impl FnOnce(usize) -> usize) {
        let trial = &mut *self.trial;
        let own = trial.pushed.len();
        self.reductions += 1;
        if length < own {
            trial.pushed.truncate(own - length);
            let state = goto(trial.pushed[own - length - 1] as usize);
            return self.shift(state);
        }
        trial.kept = self.base.below(trial.kept, length - own);
        trial.pushed.clear();
        self.top = goto(self.base.state(trial.kept));
        trial.pushed.push(self.top as u32);
        if self.reductions > SHORT_CHAIN && length > own && self.base.is_landmark(trial.kept) {
            self.top = trial.take_shortcut(self.terminal);
        }
    }
}
