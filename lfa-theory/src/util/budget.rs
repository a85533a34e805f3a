//! Work counted against a limit.

use super::LimitExceeded;

/// A `limit` that suits every construction of the textbook. A step is about one symbol, state or
/// transition looked at or built, so this is seconds of work and at most some hundred megabytes.
pub const DEFAULT_LIMIT: usize = 10_000_000;

/// The steps that a construction has taken, and may take.
pub(crate) struct Budget {
    spent: usize,
    limit: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self { spent: 0, limit }
    }

    /// Runs a construction that is linear in its input, and so needs no limit.
    pub fn unlimited<T>(work: impl FnOnce(&mut Self) -> Result<T, LimitExceeded>) -> T {
        work(&mut Self::new(usize::MAX)).expect("no count is above usize::MAX")
    }

    /// Counts `steps`. Call it before doing them.
    pub fn spend(&mut self, steps: usize) -> Result<(), LimitExceeded> {
        self.spent = self.spent.saturating_add(steps);
        LimitExceeded::check(self.spent, self.limit, "steps")
    }
}
