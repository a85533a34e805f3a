//! Things that are known by their names.

use std::collections::HashMap;
use std::ops::Index;

use super::{Id, IdVec};

/// Distinct names, numbered in the order they were added.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Names<I> {
    names: IdVec<I, String>,
    ids: HashMap<String, I>,
}

impl<I: Id> Names<I> {
    pub(crate) fn new() -> Self {
        Self { names: IdVec::new(), ids: HashMap::new() }
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Every identifier, in order.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + use<I> {
        self.names.ids()
    }

    /// Every name, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.names.iter().map(String::as_str)
    }

    /// The thing with this name.
    pub fn get(&self, name: &str) -> Option<I> {
        self.ids.get(name).copied()
    }

    /// The thing with this name, which is added if need be.
    pub(crate) fn intern(&mut self, name: &str) -> I {
        self.get(name).unwrap_or_else(|| {
            let id = self.names.push(name.to_owned());
            self.ids.insert(name.to_owned(), id);
            id
        })
    }

    /// Adds a new thing, named `name` if that is free, and else `name'`, `name''` or with a number.
    pub(crate) fn fresh(&mut self, name: &str) -> I {
        let stem = name.trim_end_matches('\'');
        let primed = [name.to_owned(), format!("{stem}'"), format!("{stem}''")];
        // Small numbers read best. The jump keeps the search short when they are all taken.
        let numbered = (1..10).chain(self.len()..).map(|number| format!("{stem}{number}"));
        let free = primed.into_iter().chain(numbered).find(|name| self.get(name).is_none());
        self.intern(&free.expect("the numbers never run out"))
    }
}

impl<I: Id> Index<I> for Names<I> {
    type Output = str;
    fn index(&self, id: I) -> &str {
        &self.names[id]
    }
}
