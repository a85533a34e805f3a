//! Where long runs of reductions lead, so that none has to be made twice.
//!
//! A `BTreeMap` would do, but every user would compile it.

use alloc::vec::Vec;

use super::EntryId;

/// One state on top of an entry of a stack.
pub(crate) type Place = (EntryId, u32);

/// The place at which a run ends, and how many preferred alternatives it completes.
pub(crate) type End = (Place, usize);

/// About one entry in this many has shortcuts.
const ENTRIES_IN_BUCKET: usize = 16;

#[derive(Clone, Copy)]
struct Shortcut {
    /// The entry in the highest bits, then the state and the terminal.
    key: u128,
    end: End,
}

/// A map from a place and a terminal to the end of their run.
#[derive(Clone, Default)]
pub(crate) struct Shortcuts {
    /// By entry. Each is sorted.
    buckets: Vec<Vec<Shortcut>>,
}

fn key((entry, state): Place, terminal: u16) -> u128 {
    u128::from(entry) << 64 | u128::from(state) << 16 | u128::from(terminal)
}

fn bucket_of(entry: EntryId) -> usize {
    entry as usize / ENTRIES_IN_BUCKET
}

fn search(bucket: &[Shortcut], key: u128) -> Result<usize, usize> {
    bucket.binary_search_by(|shortcut| shortcut.key.cmp(&key))
}

impl Shortcuts {
    pub fn get(&self, from: Place, terminal: u16) -> Option<End> {
        let bucket = self.buckets.get(bucket_of(from.0))?;
        Some(bucket[search(bucket, key(from, terminal)).ok()?].end)
    }

    pub fn insert(&mut self, from: Place, terminal: u16, end: End) {
        while self.buckets.len() <= bucket_of(from.0) {
            self.buckets.push(Vec::new());
        }
        let bucket = &mut self.buckets[bucket_of(from.0)];
        let key = key(from, terminal);
        match search(bucket, key) {
            Ok(at) => bucket[at].end = end,
            Err(at) => bucket.insert(at, Shortcut { key, end }),
        }
    }

    /// Forgets the runs from the entries after `last`, which are gone.
    #[inline]
    pub fn forget_after(&mut self, last: EntryId) {
        if bucket_of(last) < self.buckets.len() {
            self.truncate(last);
        }
    }

    fn truncate(&mut self, last: EntryId) {
        self.buckets.truncate(bucket_of(last) + 1);
        let bucket = &mut self.buckets[bucket_of(last)];
        while bucket.last().is_some_and(|shortcut| shortcut.key >> 64 > u128::from(last)) {
            bucket.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeMap;

    use proptest::collection::vec;
    use proptest::test_runner::{Config, RngSeed, TestRunner};

    use super::*;

    #[test]
    fn it_agrees_with_a_b_tree() {
        let config = Config { cases: 32, rng_seed: RngSeed::Fixed(0), ..Config::default() };
        let operations = vec((0..12u8, (0..40u32, 0..2u32), 0..2u16), 300);
        let result = TestRunner::new(config).run(&operations, |operations| {
            let mut shortcuts = Shortcuts::default();
            let mut oracle = BTreeMap::new();
            for (number, (kind, from, terminal)) in operations.into_iter().enumerate() {
                assert_eq!(shortcuts.get(from, terminal), oracle.get(&(from, terminal)).copied());
                if kind == 0 {
                    shortcuts.forget_after(from.0);
                    oracle.retain(|&((entry, _), _): &(Place, u16), _| entry <= from.0);
                } else {
                    shortcuts.insert(from, terminal, (from, number));
                    oracle.insert((from, terminal), (from, number));
                }
            }
            Ok(())
        });
        result.unwrap();
    }
}
