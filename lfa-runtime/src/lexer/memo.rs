//! What keeps backing up linear (Reps, 1998).

use alloc::vec::Vec;

/// The places where searches for a longer token have failed.
///
/// A search that comes to the same state at the same place as an earlier search can stop: that one
/// failed, or the lexer would be past this place. Unlike the paper, the memo only covers text that
/// has been backed up over, and only one place in each `STRIDE` bytes.
#[derive(Default)]
pub struct Memo {
    horizon: usize,
    /// The number of the stretch that `latest` starts with.
    first_stretch: usize,
    /// For each stretch of the input, its latest visit, counted from 1.
    latest: Vec<usize>,
    /// A search, and the visit before this one to the same stretch.
    visits: Vec<(Search, usize)>,
    /// The sets of terminals that the parser could take in a search.
    sets: Vec<Vec<u16>>,
}

/// All that the outcome of a search depends on, but for its place.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Search {
    pub state: u16,
    /// The number of the set of terminals that compete or, for a condition, whether it holds.
    pub context: usize,
}

/// A copy may read again text that the original is past, so it starts with no visits.
impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl Memo {
    pub(super) const STRIDE: usize = 16;

    /// A memo that covers nothing.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether a search from `start` has to use the memo.
    #[inline(always)]
    pub fn covers(&self, start: usize) -> bool {
        start < self.horizon
    }

    /// Notes that a search read up to `reached` for a token that ends at `end`.
    pub(super) fn backed_up(&mut self, end: usize, reached: usize) {
        if reached - end <= Self::STRIDE {
            return;
        }
        if !self.covers(end) {
            self.first_stretch = end / Self::STRIDE;
            self.latest.clear();
            self.visits.clear();
        }
        self.horizon = self.horizon.max(reached);
    }

    /// The number of a set of terminals.
    pub(super) fn number_of(&mut self, set: Vec<u16>) -> usize {
        self.sets.iter().position(|known| *known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })
    }

    /// Whether `search` has entered the stretch around `at` before.
    pub(super) fn has_visit(&self, at: usize, search: Search) -> bool {
        let latest = self.stretch(at).and_then(|stretch| self.latest.get(stretch));
        let mut visit = latest.copied().unwrap_or(0);
        while visit != 0 {
            let (seen, earlier) = self.visits[visit - 1];
            if seen == search {
                return true;
            }
            visit = earlier;
        }
        false
    }

    /// Notes that `search` enters the stretch around `at`, if the memo covers that.
    pub(super) fn visit(&mut self, at: usize, search: Search) {
        let Some(stretch) = self.stretch(at) else { return };
        if self.latest.len() <= stretch {
            self.latest.resize(stretch + 1, 0);
        }
        self.visits.push((search, self.latest[stretch]));
        self.latest[stretch] = self.visits.len();
    }

    fn stretch(&self, at: usize) -> Option<usize> {
        (at / Self::STRIDE).checked_sub(self.first_stretch).filter(|_| self.covers(at))
    }
}
