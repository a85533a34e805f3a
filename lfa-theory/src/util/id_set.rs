//! Sets of dense indices, as bits.

use std::fmt;
use std::marker::PhantomData;

use super::Id;

/// A set of identifiers. It grows as needed, and iterates in increasing order.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct IdSet<I> {
    /// The last word is never zero, so that equal sets have equal words.
    words: Vec<u64>,
    id: PhantomData<fn(I)>,
}

impl<I: Id> IdSet<I> {
    /// The empty set.
    pub fn new() -> Self {
        Self { words: Vec::new(), id: PhantomData }
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether `id` is a member.
    pub fn contains(&self, id: I) -> bool {
        let (words, index) = (self.words.as_slice(), id.index());
        index / 64 < words.len() && words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Adds `id`, and tells whether it is new.
    pub fn insert(&mut self, id: I) -> bool {
        let index = id.index();
        let mut words = self.words.as_mut_slice();
        if words.len() <= index / 64 {
            self.words.resize(index / 64 + 1, 0);
            words = self.words.as_mut_slice();
        }
        let word = &mut words[index / 64];
        let before = *word;
        *word |= 1 << (index % 64);
        *word != before
    }

    /// Takes `id` out, and tells whether it was a member.
    pub fn remove(&mut self, id: I) -> bool {
        let present = self.contains(id);
        if present {
            self.words[id.index() / 64] &= !(1 << (id.index() % 64));
            self.trim();
        }
        present
    }

    /// Adds every member of `other`, and tells whether any is new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        // The hottest loops of the unoptimised macro, where an iterator costs several calls a word.
        let (ours, theirs) = (self.words.as_mut_slice(), other.words.as_slice());
        let (mut at, mut is_grown, end) = (0, false, theirs.len());
        while at < end {
            let added = theirs[at] & !ours[at];
            if added != 0 {
                ours[at] |= added;
                is_grown = true;
            }
            at += 1;
        }
        is_grown
    }

    /// Adds what is a member of exactly one of the two sets.
    pub fn add_difference(&mut self, first: &Self, second: &Self) {
        let (first, second) = (first.words.as_slice(), second.words.as_slice());
        let mut at = if first.len() < second.len() { second.len() } else { first.len() };
        while at > 0 {
            at -= 1;
            let word = |words: &[u64]| if at < words.len() { words[at] } else { 0 };
            let added = word(first) ^ word(second);
            if added != 0 {
                if self.words.len() <= at {
                    self.words.resize(at + 1, 0);
                }
                self.words[at] |= added;
            }
        }
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let (ours, theirs) = (self.words.as_slice(), other.words.as_slice());
        let mut at = shared_words(ours, theirs);
        let mut words = ours[..at].to_vec();
        let both = words.as_mut_slice();
        while at > 0 {
            at -= 1;
            both[at] &= theirs[at];
        }
        Self { words, id: PhantomData }
    }

    /// Takes out every member of `other`.
    pub fn subtract(&mut self, other: &Self) {
        let (ours, theirs) = (self.words.as_mut_slice(), other.words.as_slice());
        let mut at = shared_words(ours, theirs);
        if at == 0 {
            return;
        }
        while at > 0 {
            at -= 1;
            ours[at] &= !theirs[at];
        }
        self.trim();
    }

    /// Whether the sets share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        shared_words(self.words.as_slice(), other.words.as_slice()) > 0
    }

    /// Whether every member is in `other` too.
    pub fn is_subset(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.words.as_slice(), other.words.as_slice());
        let mut at = ours.len();
        while at > 0 && at <= theirs.len() && ours[at - 1] & !theirs[at - 1] == 0 {
            at -= 1;
        }
        at == 0
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        let words = self.words.as_slice();
        let (mut next_word, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *words.get(next_word)?;
                next_word += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new((next_word - 1) * 64 + bit))
        })
    }

    fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }
}

/// The number of words up to the last in which both have a bit.
fn shared_words(ours: &[u64], theirs: &[u64]) -> usize {
    let mut end = if ours.len() < theirs.len() { ours.len() } else { theirs.len() };
    while end > 0 && ours[end - 1] & theirs[end - 1] == 0 {
        end -= 1;
    }
    end
}

impl<I: Id> Default for IdSet<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I: Id> Extend<I> for IdSet<I> {
    fn extend<V: IntoIterator<Item = I>>(&mut self, ids: V) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<V: IntoIterator<Item = I>>(ids: V) -> Self {
        let mut set = Self::new();
        set.extend(ids);
        set
    }
}

impl<I: Id + fmt::Debug> fmt::Debug for IdSet<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}
