//! What is done when the search finds nothing within its steps. It always reaches the end.
//!
//! As in Röhrich's method, the start of the shortest completion says what could be closed. The
//! input is skipped up to the first place where the parse goes on after some of that.

use alloc::vec;

use super::completion::Closing;
use super::repair::{Repair, RepairMove};
use super::repairer::Repairer;
use super::trials::PROOF_TOKENS;

/// How many entries of the stack the completion is worked out from.
const CLOSED_DEPTH: usize = 32;

/// How many of its tokens may be inserted.
const MAX_INSERTED: usize = 12;

impl Repairer<'_, '_> {
    /// The repair, and whether the parse goes on after it. If not, it has skipped all that is left.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn fallback(&mut self) -> (Repair, bool) {
        match self.skip_and_close(usize::MAX) {
            Some(repair) => (repair, true),
            None => self.skip_the_rest(),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn skip_the_rest(&mut self) -> (Repair, bool) {
        let mut moves = vec![];
        let mut config = self.fork(self.here());
        while self.delete(&mut config).is_some() {
            moves.push(RepairMove::Delete);
        }
        (self.repair_here(moves), false)
    }

    /// The repair that skips least, if it is found before the steps come to `deadline`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn skip_and_close(&mut self, deadline: usize) -> Option<Repair> {
        let mut configs = vec![self.fork(self.here())];
        let mut moves = vec![];
        for step in self.completion(configs[0].stack, CLOSED_DEPTH).unwrap_or_default() {
            let Closing::Invent(terminal) = step else { continue };
            match self.inserted(configs[moves.len()], terminal) {
                Some(next) if moves.len() < MAX_INSERTED => configs.push(next),
                _ => break,
            }
            moves.push(RepairMove::Insert(terminal));
        }
        // Each configuration scans for itself, so they may come to the end at different times.
        let mut is_open = vec![true; configs.len()];
        let mut skipped = 0;
        while self.steps() < deadline && is_open[0] {
            let is_exhausted = self.is_exhausted();
            let proof = if is_exhausted { 1 } else { PROOF_TOKENS };
            for count in 0..if is_exhausted { 1 } else { configs.len() } {
                if is_open[count] && self.goes_on(configs[count], proof) {
                    moves.truncate(count);
                    moves.resize(count + skipped, RepairMove::Delete);
                    return Some(self.repair_here(moves));
                }
                is_open[count] = is_open[count] && self.delete(&mut configs[count]).is_some();
            }
            if is_exhausted {
                is_open[1..].fill(false);
            }
            skipped += 1;
        }
        None
    }
}
