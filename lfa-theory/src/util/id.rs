//! Dense indices, with a type for each kind of thing, and vectors indexed by them.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

/// A dense index: things of one kind are numbered from 0.
pub trait Id: Copy + Eq {
    /// The identifier with this number.
    fn new(index: usize) -> Self;
    /// This identifier's number.
    fn index(self) -> usize;
}

/// Declares an [`Id`] type.
#[doc(hidden)]
#[macro_export]
macro_rules! id_type {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        // The macro runs unoptimised, where only `inline(always)` saves the call.
        impl $crate::Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }
            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

/// A vector with one value for each identifier. It dereferences to a slice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdVec<I, T> {
    values: Vec<T>,
    id: PhantomData<fn(I)>,
}

impl<I: Id, T> IdVec<I, T> {
    /// An empty vector.
    pub fn new() -> Self {
        Vec::new().into()
    }

    /// A default value for each of `length` identifiers.
    #[doc(hidden)]
    pub fn of_defaults(length: usize) -> Self
    where
        T: Default,
    {
        let mut values = Vec::with_capacity(length);
        for _ in 0..length {
            values.push(T::default());
        }
        Self { values, id: PhantomData }
    }

    /// Appends a value, and returns its identifier.
    pub fn push(&mut self, value: T) -> I {
        self.values.push(value);
        I::new(self.values.len() - 1)
    }

    /// Every identifier, in order.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + use<I, T> {
        Ids { numbers: 0..self.values.len(), id: PhantomData }
    }

    /// Every value with its identifier, in order.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + ExactSizeIterator {
        Entries { numbers: 0..self.values.len(), values: &self.values, id: PhantomData }
    }
}

/// Written out, as [`Entries`] is, because `map` and `zip` are slow to compile and to run unoptimised.
struct Ids<I> {
    numbers: Range<usize>,
    id: PhantomData<fn(I)>,
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        Some(I::new(self.numbers.next()?))
    }

    fn nth(&mut self, skipped: usize) -> Option<I> {
        Some(I::new(self.numbers.nth(skipped)?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    fn next_back(&mut self) -> Option<I> {
        Some(I::new(self.numbers.next_back()?))
    }
}

impl<I: Id> ExactSizeIterator for Ids<I> {}

struct Entries<'a, I, T> {
    numbers: Range<usize>,
    values: &'a [T],
    id: PhantomData<fn(I)>,
}

impl<'a, I: Id, T> Iterator for Entries<'a, I, T> {
    type Item = (I, &'a T);

    fn next(&mut self) -> Option<Self::Item> {
        let number = self.numbers.next()?;
        Some((I::new(number), &self.values[number]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl<I: Id, T> DoubleEndedIterator for Entries<'_, I, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let number = self.numbers.next_back()?;
        Some((I::new(number), &self.values[number]))
    }
}

impl<I: Id, T> ExactSizeIterator for Entries<'_, I, T> {}

impl<I: Id, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self { values, id: PhantomData }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<V: IntoIterator<Item = T>>(values: V) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I, T> IntoIterator for IdVec<I, T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;
    fn into_iter(self) -> Self::IntoIter {
        self.values.into_iter()
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.values
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.values
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;
    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.values.as_slice()[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.values.as_mut_slice()[id.index()]
    }
}
