//! The part of a hash table that knows no types: from a hash to the positions of its entries.

use std::hash::{Hash, Hasher};

const NONE: usize = usize::MAX;

/// Separate chaining, with at most one entry for each bucket on average.
#[derive(Clone, Default)]
pub(super) struct HashIndex {
    /// The newest entry of each bucket. Their number is zero or a power of two.
    buckets: Vec<usize>,
    /// For each entry: its hash, and the entry before it in its bucket.
    links: Vec<(u64, usize)>,
}

impl HashIndex {
    /// The position of an entry with this hash that `is_it`.
    pub(super) fn find(&self, hash: u64, is_it: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (buckets, links) = (self.buckets.as_slice(), self.links.as_slice());
        let mut at = if links.is_empty() { NONE } else { buckets[bucket(hash, buckets.len())] };
        while at != NONE {
            if links[at].0 == hash && is_it(at) {
                return Some(at);
            }
            at = links[at].1;
        }
        None
    }

    /// Adds an entry at the next position.
    pub(super) fn push(&mut self, hash: u64) {
        let mut unlinked = self.links.len();
        self.links.push((hash, NONE));
        if self.links.len() > self.buckets.len() {
            self.buckets = vec![NONE; (self.buckets.len() * 4).max(8)];
            unlinked = 0;
        }
        let (buckets, links) = (self.buckets.as_mut_slice(), self.links.as_mut_slice());
        while unlinked < links.len() {
            let bucket = bucket(links[unlinked].0, buckets.len());
            links[unlinked].1 = buckets[bucket];
            buckets[bucket] = unlinked;
            unlinked += 1;
        }
    }
}

#[inline(always)]
fn bucket(hash: u64, buckets: usize) -> usize {
    hash as usize & (buckets - 1)
}

pub(super) fn hash<K: Hash + ?Sized>(key: &K) -> u64 {
    let mut hasher = Mixer(0);
    key.hash(&mut hasher);
    hasher.0
}

/// Multiplies each word in, and folds the high half of the product onto the low half. It has no
/// secret seed, so builds are reproducible.
struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for &word in words {
            self.write_u64(u64::from_le_bytes(word));
        }
        let mut last = 0;
        for &byte in rest {
            last = last << 8 | byte as u64;
        }
        self.write_u64(last);
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let product = (self.0 ^ word ^ (ODD >> 1)) as u128 * ODD as u128;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }
}
