//! `collect` and `extend` as plain loops.

use std::hash::Hash;

use super::{HashMap, HashSet, SortedMap, SortedSet};
use crate::{Id, IdSet, IdVec};

/// `collect` for any iterator.
pub trait Gather: Iterator + Sized {
    /// The same result as [`Iterator::collect`].
    fn gather<C: Collection<Self::Item>>(mut self) -> C {
        let mut collection = C::default();
        // A `for` would compile `into_iter` for each iterator too.
        #[expect(clippy::while_let_on_iterator)]
        while let Some(item) = self.next() {
            collection.add_one(item);
        }
        collection
    }

    /// The same result as collecting into a `Result<Vec<T>, E>`: it stops at the first error.
    fn try_gather<T, E>(self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut values = Vec::new();
        for item in self {
            values.push(item?);
        }
        Ok(values)
    }
}

impl<I: Iterator> Gather for I {}

/// `extend` for a vector. That of the sets and maps here is a plain loop already.
pub trait AddAll<T> {
    /// The same effect as [`Extend::extend`].
    fn add_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> AddAll<T> for Vec<T> {
    fn add_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

impl<'a, T: Copy> AddAll<&'a T> for Vec<T> {
    fn add_all(&mut self, items: impl IntoIterator<Item = &'a T>) {
        for &item in items {
            self.push(item);
        }
    }
}

/// What items can be gathered into.
pub trait Collection<T>: Default {
    /// Adds one item, as `extend` would.
    fn add_one(&mut self, item: T);
}

impl<T> Collection<T> for Vec<T> {
    fn add_one(&mut self, item: T) {
        self.push(item);
    }
}

impl<I: Id, T> Collection<T> for IdVec<I, T> {
    fn add_one(&mut self, item: T) {
        self.push(item);
    }
}

impl<I: Id> Collection<I> for IdSet<I> {
    fn add_one(&mut self, id: I) {
        self.insert(id);
    }
}

impl<T: Hash + Eq> Collection<T> for HashSet<T> {
    fn add_one(&mut self, member: T) {
        self.insert(member);
    }
}

impl<T: Ord> Collection<T> for SortedSet<T> {
    fn add_one(&mut self, member: T) {
        self.insert(member);
    }
}

impl<K: Hash + Eq, V> Collection<(K, V)> for HashMap<K, V> {
    fn add_one(&mut self, (key, value): (K, V)) {
        self.insert(key, value);
    }
}

impl<K: Ord, V> Collection<(K, V)> for SortedMap<K, V> {
    fn add_one(&mut self, (key, value): (K, V)) {
        self.insert(key, value);
    }
}

impl Collection<char> for String {
    fn add_one(&mut self, character: char) {
        self.push(character);
    }
}

impl Collection<&str> for String {
    fn add_one(&mut self, text: &str) {
        self.push_str(text);
    }
}

impl Collection<String> for String {
    fn add_one(&mut self, text: String) {
        self.push_str(&text);
    }
}
