//! Runs of reductions down the floor that meet no choice point (after Leo, 1991).
//!
//! In `(a) => (b) => (c) => …` each `(c)` is also read as a tuple, and that reading completes every
//! open lambda before it fails. Such a run is made with no graph, and a long one is remembered, so
//! that all of them together take linear time.

use alloc::vec::Vec;

use super::Floor;
use crate::lr::{Action, EntryId, Shortcuts, Tables};

/// After this many reductions, a run is looked up and remembered at each landmark of the floor.
const SHORT_RUN: usize = 16;

/// One state on an entry of the floor.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub entry: EntryId,
    pub state: usize,
    /// How many preferred alternatives were completed on the way here.
    pub preferred: usize,
}

#[derive(Clone, Default)]
pub(super) struct Descents {
    /// Where a run ends, by its first entry, state and terminal.
    known: Shortcuts,
    /// The landmarks that the current run has passed.
    passed: Vec<Place>,
    /// The states on the current run's entry.
    pushed: Vec<usize>,
}

impl Descents {
    /// The last place that the reductions on `terminal` lead to from `place`, and their number.
    pub fn run(
        &mut self,
        tables: &Tables<'_>,
        floor: &dyn Floor,
        mut place: Place,
        terminal: u16,
    ) -> (Place, usize) {
        let mut reductions = 0;
        let mut now = place;
        self.pushed.clear();
        self.pushed.push(place.state);
        while let Action::Reduce(production) = tables.action(now.state, terminal) {
            reductions += 1;
            let before = now.entry;
            for _ in 0..tables.length(production) {
                if self.pushed.pop().is_none() {
                    now.entry = floor.nth_below(now.entry, 0).unwrap_or(now.entry);
                }
            }
            let uncovered =
                self.pushed.last().copied().unwrap_or_else(|| floor.state_of(now.entry));
            now.state = tables.goto(uncovered, tables.head(production));
            now.preferred += tables.choices().preferred(production);
            if self.pushed.is_empty() {
                if reductions > SHORT_RUN && now.entry != before && floor.is_landmark_at(now.entry)
                {
                    now = self.pass(now, terminal);
                }
                place = now;
            }
            self.pushed.push(now.state);
        }
        while let Some(from) = self.passed.pop() {
            let end = ((place.entry, place.state as u32), place.preferred - from.preferred);
            self.known.insert((from.entry, from.state as u32), terminal, end);
        }
        (place, reductions)
    }

    /// Forgets what is known about the entries after `last`, which are gone.
    #[inline]
    pub fn forget_after(&mut self, last: EntryId) {
        self.known.forget_after(last);
    }

    /// Notes that the run is at a landmark, and moves on as far as an earlier run came from it.
    fn pass(&mut self, place: Place, terminal: u16) -> Place {
        self.passed.push(place);
        match self.known.get((place.entry, place.state as u32), terminal) {
            Some(((entry, state), preferred)) => {
                Place { entry, state: state as usize, preferred: place.preferred + preferred }
            }
            None => place,
        }
    }
}
