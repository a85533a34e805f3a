//! Many LR stacks at once, which share what they have in common.
//!
//! An entry points at the one below it and never changes, so a stack is one number. That is what
//! lets a repair try things out, and go back to how the parse stood some tokens ago.

use alloc::vec;
use alloc::vec::Vec;

use super::guarded::Guards;
use super::readings::Readings;
use super::record::push_sparingly;
use crate::lookahead::Front;
use crate::lr::{Base, EntryId, Expected, Open, Outcome, Tables, Trial, Wording};

/// A stack: the index of its top entry. A later stack has a higher one.
pub(super) type StackId = EntryId;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    below: StackId,
    state: u32,
    /// Of all the states down to the bottom.
    hash: u32,
}

/// What came of giving a stack a terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fed {
    Shifted(StackId),
    Accepted,
    Refused,
}

pub(super) struct Stacks<'t> {
    pub tables: &'t Tables<'t>,
    pub entries: Vec<Entry>,
    pub readings: Readings,
    /// If the grammar has guards.
    pub guards: Option<Guards<'t>>,
    trial: Trial,
    /// Moves made so far: the measure that bounds every search.
    pub steps: usize,
}

impl<'t> Stacks<'t> {
    /// The stack with nothing but the start state.
    pub const BOTTOM: StackId = 0;

    #[cfg_attr(debug_assertions, inline)]
    pub fn new(tables: &'t Tables<'t>, entry: usize) -> Self {
        let bottom = Entry { below: Self::BOTTOM, state: tables.start(entry) as u32, hash: 1 };
        Self {
            tables,
            entries: vec![bottom],
            readings: Readings::default(),
            guards: None,
            trial: Trial::default(),
            steps: 0,
        }
    }

    pub fn state(&self, stack: StackId) -> usize {
        self.entries[stack as usize].state as usize
    }

    /// Equal for stacks of the same states. A collision only costs a search one of its candidates.
    pub fn hash(&self, stack: StackId) -> u64 {
        self.entries[stack as usize].hash.into()
    }

    /// `stack`, and each that is left as its entries are popped.
    pub fn downwards(&self, stack: StackId) -> impl Iterator<Item = StackId> {
        let below = |&it: &StackId| (it != Self::BOTTOM).then(|| self.entries[it as usize].below);
        core::iter::successors(Some(stack), below)
    }

    /// The latest stack.
    pub fn mark(&self) -> StackId {
        self.entries.len() as StackId - 1
    }

    /// Forgets the stacks that came after `mark`.
    pub fn release(&mut self, mark: StackId) {
        self.entries.truncate(mark as usize + 1);
        self.trial.forget_after(mark);
        self.readings.release(mark);
        if let Some(guards) = &mut self.guards {
            guards.spans.truncate(mark as usize + 1);
        }
    }

    /// The top entry of `stack` that was there when `mark` was taken.
    #[cfg_attr(debug_assertions, inline)]
    pub fn kept_of(&self, stack: StackId, mark: StackId) -> StackId {
        self.downwards(stack).find(|&entry| entry <= mark).unwrap_or(Self::BOTTOM)
    }

    /// Whether the grammar lets `stack` take `terminal`, whatever its guards say.
    #[cfg_attr(debug_assertions, inline)]
    pub fn can_take(&mut self, stack: StackId, terminal: u16) -> bool {
        let mark = self.mark();
        let was_blind = self.blind(true);
        let fed = self.feed(stack, terminal);
        self.blind(was_blind);
        self.release(mark);
        fed != Fed::Refused
    }

    /// All that `stack` can take.
    #[cfg_attr(debug_assertions, inline)]
    pub fn expected(&mut self, stack: StackId) -> Expected {
        if let Some(expected) = self.guards.as_mut().and_then(|guards| guards.expected.take()) {
            return expected;
        }
        let mark = self.mark();
        let mut terminals = Vec::new();
        for terminal in self.tables.tokens() {
            match self.feed(stack, terminal) {
                Fed::Shifted(top) if self.is_only_a_name(top, terminal) => {}
                Fed::Shifted(_) | Fed::Accepted => terminals.push(terminal),
                Fed::Refused => {}
            }
            self.release(mark);
        }
        let expected = Expected::at(self.tables, &mut self.trial, &self.entries, stack, terminals);
        self.steps += core::mem::take(&mut self.trial.steps);
        expected
    }

    pub fn innermost_open(&self, wording: &Wording<'_>, stack: StackId) -> Option<Open> {
        wording.innermost_open(&self.entries, stack)
    }

    /// The stack after `terminal`, if it is shifted.
    #[cfg_attr(debug_assertions, inline)]
    pub fn shift(&mut self, stack: StackId, terminal: u16) -> Option<StackId> {
        match self.feed(stack, terminal) {
            Fed::Shifted(next) => Some(next),
            Fed::Accepted | Fed::Refused => None,
        }
    }

    /// The same for a token that a repair makes up. A soft keyword is never made up as a name.
    #[cfg_attr(debug_assertions, inline)]
    pub fn insert(&mut self, stack: StackId, terminal: u16) -> Option<StackId> {
        self.note_next(None);
        let shifted = self.shift(stack, terminal)?;
        (!self.is_only_a_name(shifted, terminal)).then_some(shifted)
    }

    /// Makes the reductions that `terminal` calls for, and shifts it.
    #[cfg_attr(debug_assertions, inline)]
    pub fn feed(&mut self, stack: StackId, terminal: u16) -> Fed {
        if let Some(front) = self.readings.open_front(stack) {
            return self.feed_readings(front, terminal);
        }
        let outcome = self.trial.run(self.tables, &self.entries, stack, terminal);
        self.steps += core::mem::take(&mut self.trial.steps);
        match outcome {
            Outcome::Shifted => {
                let mut top = self.trial.kept;
                for index in 0..self.trial.pushed.len() {
                    top = self.push(top, self.trial.pushed[index]);
                }
                if let Some(guards) = &mut self.guards {
                    guards.note_shift(stack, top);
                }
                Fed::Shifted(top)
            }
            Outcome::Accepted => Fed::Accepted,
            Outcome::Refused => Fed::Refused,
            Outcome::Undecided => self.feed_readings(Front::on_floor(stack), terminal),
        }
    }

    /// Tells `stack` from others of the same states, by what more it stands for.
    pub fn mix_into_hash(&mut self, stack: StackId, more: u64) {
        self.entries[stack as usize].hash ^= more as u32;
    }

    #[cfg_attr(debug_assertions, inline)]
    pub fn push(&mut self, below: StackId, state: u32) -> StackId {
        let mixed = (self.hash(below) << 32 | u64::from(state)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        push_sparingly(
            &mut self.entries,
            Entry { below, state, hash: (mixed ^ mixed >> 32) as u32 },
        );
        self.mark()
    }
}

impl Base for Vec<Entry> {
    #[inline]
    fn state(&self, entry: EntryId) -> usize {
        self[entry as usize].state as usize
    }

    #[inline]
    fn below(&self, mut entry: EntryId, count: usize) -> EntryId {
        for _ in 0..count {
            entry = self[entry as usize].below;
        }
        entry
    }

    /// Going by the hash spreads the landmarks evenly, whatever the lengths of the productions.
    fn is_landmark(&self, entry: EntryId) -> bool {
        self[entry as usize].hash >> 28 == 0
    }
}
