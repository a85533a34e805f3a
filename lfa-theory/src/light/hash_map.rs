//! A hash map in a vector.

use std::borrow::Borrow;
use std::hash::Hash;

use super::entries::map_methods;
use super::hash_index::{HashIndex, hash};

/// A hash map that iterates in the order of insertion, and only grows.
#[derive(Clone)]
pub struct HashMap<K, V> {
    entries: Vec<(K, V)>,
    index: HashIndex,
}

map_methods!(HashMap, u64, Hash + Eq);

impl<K, V> HashMap<K, V> {
    /// The position of `key`, or else its hash.
    fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, u64>
    where
        K: Borrow<Q>,
    {
        let entries = self.entries.as_slice();
        let hash = hash(key);
        self.index.find(hash, &|at| *entries[at].0.borrow() == *key).ok_or(hash)
    }

    fn add(&mut self, hash: u64, key: K, value: V) -> usize {
        self.index.push(hash);
        self.entries.push((key, value));
        self.entries.len() - 1
    }
}

impl<K, V> Default for HashMap<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: HashIndex::default() }
    }
}
