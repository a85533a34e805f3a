//! A set in a sorted vector.

use super::entries::set_methods;
use super::order::binary_search;

/// A set that iterates in increasing order. An insertion moves the members after it, so a set that
/// can grow very large, in no order, should be a [`HashSet`](super::HashSet).
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SortedSet<T> {
    members: Vec<T>,
}

set_methods!(SortedSet, Ord);

impl<T: Ord> SortedSet<T> {
    /// Whether `value` is a member.
    pub fn contains(&self, value: &T) -> bool {
        self.find(value).is_ok()
    }

    /// Adds `value`, and tells whether it is new.
    pub fn insert(&mut self, value: T) -> bool {
        let Err(at) = self.find(&value) else { return false };
        self.members.insert(at, value);
        true
    }

    /// The least member.
    pub fn first(&self) -> Option<&T> {
        self.members.first()
    }

    /// The greatest member.
    pub fn last(&self) -> Option<&T> {
        self.members.last()
    }

    /// Takes the least member out.
    pub fn pop_first(&mut self) -> Option<T> {
        if self.members.is_empty() { None } else { Some(self.members.remove(0)) }
    }

    /// Takes the greatest member out.
    pub fn pop_last(&mut self) -> Option<T> {
        self.members.pop()
    }

    /// The position of `value`, or else where it belongs.
    fn find(&self, value: &T) -> Result<usize, usize> {
        let members = self.members.as_slice();
        binary_search(members.len(), &|at| members[at].cmp(value))
    }
}

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self { members: Vec::new() }
    }
}
