//! A stack that is cheap to copy, since recovery keeps the lexer's state at many places.

use alloc::rc::Rc;
use alloc::vec::Vec;

/// The most items that a change to a shared stack has to copy.
const CHUNK: usize = 16;

/// A stack whose copies share their chunks until one changes.
#[derive(Clone)]
pub(super) struct SharedStack<T>(Option<Rc<Chunk<T>>>);

#[derive(Clone)]
struct Chunk<T> {
    /// Empty only in the lowest chunk.
    items: Vec<T>,
    below: SharedStack<T>,
}

impl<T: Copy> SharedStack<T> {
    #[inline]
    pub fn push(&mut self, item: T) {
        if self.0.as_ref().is_none_or(|chunk| chunk.items.len() == CHUNK) {
            let below = core::mem::take(self);
            self.0 = Some(Rc::new(Chunk { items: Vec::with_capacity(CHUNK), below }));
        }
        if let Some(chunk) = &mut self.0 {
            Rc::make_mut(chunk).items.push(item);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let chunk = Rc::make_mut(self.0.as_mut()?);
        let item = chunk.items.pop();
        if chunk.items.is_empty() && chunk.below.0.is_some() {
            *self = core::mem::take(&mut chunk.below);
        }
        item
    }

    /// The topmost item that `is_wanted`.
    pub fn find(&self, is_wanted: impl Fn(&T) -> bool) -> Option<T> {
        let mut stack = self;
        loop {
            let chunk = stack.0.as_ref()?;
            if let Some(item) = chunk.items.iter().rfind(|item| is_wanted(item)) {
                return Some(*item);
            }
            stack = &chunk.below;
        }
    }
}

impl<T> Default for SharedStack<T> {
    fn default() -> Self {
        Self(None)
    }
}

/// A loop, since a stack may have any number of chunks.
impl<T> Drop for SharedStack<T> {
    #[inline]
    fn drop(&mut self) {
        while let Some(mut chunk) = self.0.take().and_then(Rc::into_inner) {
            self.0 = chunk.below.0.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_keeps_its_items_whatever_happens_to_the_original() {
        let mut stack = SharedStack::default();
        (0..1_000_000).for_each(|item| stack.push(item));
        let mut copy = stack.clone();
        assert!((999_960..1_000_000).rev().all(|item| stack.pop() == Some(item)));
        stack.push(7);
        assert_eq!(copy.find(|&item| item < 999_900), Some(999_899));
        assert!((999_900..1_000_000).rev().all(|item| copy.pop() == Some(item)));
        assert_eq!([stack.pop(), stack.pop()], [Some(7), Some(999_959)]);
    }
}
