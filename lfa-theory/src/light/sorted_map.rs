//! A map in a sorted vector.

use std::borrow::Borrow;

use super::entries::map_methods;
use super::order::binary_search;

/// A map that iterates in the order of its keys. An insertion moves the entries after it, so a map
/// that can grow very large, in no order, should be a [`HashMap`](super::HashMap).
#[derive(Clone, PartialEq, Eq)]
pub struct SortedMap<K, V> {
    entries: Vec<(K, V)>,
}

map_methods!(SortedMap, usize, Ord);

impl<K, V> SortedMap<K, V> {
    /// The position of `key`, or else where it belongs.
    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        let entries = self.entries.as_slice();
        binary_search(entries.len(), &|at| entries[at].0.borrow().cmp(key))
    }

    fn add(&mut self, at: usize, key: K, value: V) -> usize {
        self.entries.insert(at, (key, value));
        at
    }
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}
