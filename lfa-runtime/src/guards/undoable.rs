//! A stack that can be put back as it was before the current token.

use alloc::vec;
use alloc::vec::Vec;

pub(crate) struct Undoable<T> {
    pub items: Vec<T>,
    /// How many of the items from before the token are still there.
    pub kept: usize,
    /// The others, top first.
    popped: Vec<T>,
}

impl<T: Copy> Undoable<T> {
    pub fn new(bottom: T) -> Self {
        Self { items: vec![bottom], kept: 1, popped: Vec::new() }
    }

    #[inline(always)]
    pub fn top(&self) -> T {
        self.items[self.items.len() - 1]
    }

    /// The top `count` items, and the one below them.
    #[inline(always)]
    pub fn under(&self, count: usize) -> &[T] {
        &self.items[self.items.len() - 1 - count..]
    }

    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        let length = self.items.len() - count;
        while self.kept > length {
            self.kept -= 1;
            self.popped.push(self.items[self.kept]);
        }
        self.items.truncate(length);
    }

    /// Starts on a new token.
    #[inline(always)]
    pub fn commit(&mut self) {
        self.kept = self.items.len();
        self.popped.clear();
    }

    pub fn undo(&mut self) {
        self.items.truncate(self.kept);
        while let Some(item) = self.popped.pop() {
            self.items.push(item);
        }
    }
}
