//! A hash set in a vector.

use std::borrow::Borrow;
use std::hash::Hash;

use super::entries::set_methods;
use super::hash_index::{HashIndex, hash};

/// A hash set that iterates in the order of insertion, and only grows.
#[derive(Clone)]
pub struct HashSet<T> {
    members: Vec<T>,
    index: HashIndex,
}

set_methods!(HashSet, Hash + Eq);

impl<T: Hash + Eq> HashSet<T> {
    /// Whether `value` is a member.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.has(hash(value), value)
    }

    /// Adds `value`, and tells whether it is new.
    pub fn insert(&mut self, value: T) -> bool {
        let hash = hash(&value);
        if self.has(hash, &value) {
            return false;
        }
        self.index.push(hash);
        self.members.push(value);
        true
    }

    fn has<Q: Eq + ?Sized>(&self, hash: u64, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        let members = self.members.as_slice();
        self.index.find(hash, &|at| *members[at].borrow() == *value).is_some()
    }
}

impl<T> Default for HashSet<T> {
    fn default() -> Self {
        Self { members: Vec::new(), index: HashIndex::default() }
    }
}
