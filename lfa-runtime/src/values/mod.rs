//! Small steps of building values, which generated code would otherwise spell out many times.

mod lengths;

use alloc::vec::Vec;

pub use lengths::Lengths;

/// `list` with `item` at its end.
#[inline]
pub fn append<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// A list with its `first` item. In programs most lists have no other, and so get no spare room.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn start_list<T>(first: T, has_more: bool) -> Vec<T> {
    let mut list = Vec::with_capacity(if has_more { lengths::USUAL_CAPACITY.into() } else { 1 });
    list.push(first);
    list
}

/// The span of a production that began when the look-ahead was at `start`. If it matched nothing,
/// the span is empty and sits at the end of the previous token.
#[inline]
pub fn span(start: usize, previous_end: usize) -> (usize, usize) {
    (start.min(previous_end), previous_end)
}

/// Takes the value out of a slot that generated code has filled, where rustc can't see that it has.
#[inline]
pub fn take<T>(slot: &mut Option<T>) -> T {
    slot.take().expect("generated code fills a slot before it reads it")
}

/// Runs an action in a scope that its `return` and `?` can leave.
#[inline]
pub fn run<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// Stands for a value in a branch that is never taken.
#[cold]
pub fn unreached<T>() -> T {
    unreachable!("generated code never takes this branch")
}
