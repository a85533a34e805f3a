//! Where the scheduler's values wait.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};

/// The values of one variable, by the slots of the open nodes.
pub struct Column<T>(Vec<Option<T>>);

impl<T> Column<T> {
    /// A column with no values.
    #[inline]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Stores the value of `slot`.
    #[inline]
    pub fn put(&mut self, slot: usize, value: T) {
        if slot >= self.0.len() {
            self.0.resize_with(slot + 1, || None);
        }
        self.0[slot] = Some(value);
    }

    /// Moves the value of `slot` out.
    #[inline]
    pub fn take(&mut self, slot: usize) -> T {
        self.0[slot].take().expect("a visit runs after those that it reads from")
    }

    /// Drops the value of `slot`, if it has one.
    #[inline]
    pub fn clear(&mut self, slot: usize) {
        if let Some(value) = self.0.get_mut(slot) {
            *value = None;
        }
    }
}

/// Holds values in place until it is dropped, so that stored arguments can borrow them.
pub struct Keeper<T> {
    /// Each is twice as long as the one before, and none ever moves.
    chunks: OnceCell<Box<[OnceCell<Chunk<T>>]>>,
    count: Cell<usize>,
}

type Chunk<T> = Box<[OnceCell<T>]>;

impl<T> Keeper<T> {
    /// A keeper with no values.
    #[inline]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub const fn new() -> Self {
        Self { chunks: OnceCell::new(), count: Cell::new(0) }
    }

    /// Takes `value`, and lends it out.
    pub fn keep(&self, value: T) -> &T {
        let number = self.count.get() + 1;
        self.count.set(number);
        let chunks = self.chunks.get_or_init(|| empty_cells(usize::BITS as usize));
        let length = 1 << number.ilog2();
        let chunk = chunks[number.ilog2() as usize].get_or_init(|| empty_cells(length));
        chunk[number - length].get_or_init(|| value)
    }
}

fn empty_cells<T>(count: usize) -> Chunk<T> {
    core::iter::repeat_with(OnceCell::new).take(count).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keeper_lends_each_value_for_as_long_as_it_lives() {
        let keeper = Keeper::new();
        let lent: Vec<&usize> = (0..100).map(|value| keeper.keep(value)).collect();
        assert!(lent.into_iter().copied().eq(0..100));
    }
}
