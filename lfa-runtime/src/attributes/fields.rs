//! Cloning and printing values whose traits the macro can't see.
//!
//! Method lookup skips an impl whose bounds fail, and goes on through `Deref`. So each `__lfa_get`
//! here does the better thing where the type allows it, and otherwise the lesser. That needs a call
//! with a dot, and so a name that no trait of the user's has.

use core::fmt;
use core::ops::Deref;

/// `Clone`, with an error message that says why it is needed.
#[diagnostic::on_unimplemented(
    message = "an attribute with several readers must be `Clone`, and `{Self}` is not",
    label = "this takes the value, but it is read again",
    note = "borrow it here with `&`, or share it in an `Rc`"
)]
pub trait SeveralReaders {
    /// A clone.
    fn copy(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> SeveralReaders for T {
    #[inline]
    fn copy(&self) -> Self {
        self.clone()
    }
}

/// The value for a reader that isn't the last.
#[inline]
pub fn copy<T: SeveralReaders>(value: &T) -> T {
    value.copy()
}

/// `Clone` for a record's field. A bound with `for<'any>` may be false where it is declared, and
/// `N` keeps apart the bounds of two fields whose types differ only in their lifetimes.
pub trait CloneField<'any, const N: usize> {
    /// A clone.
    fn clone_field(&self) -> Self;
}

impl<T: Clone, const N: usize> CloneField<'_, N> for T {
    #[inline]
    fn clone_field(&self) -> Self {
        self.clone()
    }
}

/// An attribute for a use that may or may not move it: a clone if it is `Clone`, or else a reference.
pub struct Shared<'a, T>(pub &'a T);

impl<T: Clone> Shared<'_, T> {
    /// A clone.
    #[inline]
    pub fn __lfa_get(&self) -> T {
        self.0.clone()
    }
}

impl<'a, T> Deref for Shared<'a, T> {
    type Target = dyn Lend<'a, T> + 'a;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// The `__lfa_get` of a [`Shared`] that isn't `Clone`.
pub trait Lend<'a, T> {
    /// The reference.
    fn __lfa_get(&self) -> &'a T;
}

impl<'a, T> Lend<'a, T> for &'a T {
    #[inline]
    fn __lfa_get(&self) -> &'a T {
        self
    }
}

/// A record's field for printing: itself if it is `Debug`, or else `..`.
pub struct Shown<'a, T>(pub &'a T);

impl<'a, T: fmt::Debug> Shown<'a, T> {
    /// The field.
    pub fn __lfa_get(&self) -> &'a dyn fmt::Debug {
        self.0
    }
}

impl<T> Deref for Shown<'_, T> {
    type Target = Unshown;

    fn deref(&self) -> &Unshown {
        &Unshown
    }
}

/// A [`Shown`] that isn't `Debug`.
pub struct Unshown;

impl Unshown {
    /// `..`.
    pub fn __lfa_get(&self) -> &'static dyn fmt::Debug {
        &..
    }
}
