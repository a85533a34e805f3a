//! Guards: conditions in Rust that say whether an alternative may be finished.
//!
//! A guard may read what the actions have made so far, so no second reading without actions could
//! find an error or a repair. A grammar with guards therefore has one parser for all its entries,
//! the [`Runner`]. It walks the LR tables, in which each guarded reduction is a choice point, and
//! tells generated code what to compute and which guard to ask. That code is the [`Machine`].
//!
//! Look-ahead and the search for a repair run no actions. They ask through a [`Foresight`].

mod foresight;
mod parse;
mod runner;
mod undoable;

use core::ops::Range;

pub(crate) use foresight::{Foresee, Foresight};
pub use parse::{GuardedParse, SharedTokens};
pub(crate) use runner::{Host, Runner, counted_span};

use crate::error::Failure;
use crate::recovery::Order;

/// A start and an end.
pub(crate) type Span = (usize, usize);

/// Gives the span of some elements of a production, by their positions.
pub type Spans<'a> = &'a dyn Fn(Range<usize>) -> Span;

/// The stacks of values, the actions and the guards of a grammar. It gives `None` if an action fails,
/// or if a guard can't tell from what is known.
pub type Machine<'a, E> = &'a mut dyn FnMut(Request, Spans<'_>, &mut Failure<E>) -> Option<bool>;

/// What a [`Machine`] is asked to do.
#[derive(Clone, Copy)]
pub enum Request {
    /// Carry out an order, for the symbol with this span. A token of the input comes with its number.
    Order(Order, Span, usize),
    /// Say whether the guard of this production holds.
    Ask(u32, Knowledge),
}

/// What is known of the elements of a production when its guard is asked, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Knowledge {
    /// The spans of those that are tokens, and where each of the others ends.
    Tokens,
    /// All their spans.
    Spans,
    /// Their values too, which are on top of the stacks.
    Values,
}

/// The span of `elements` of a production. `stack` has the span of the symbol before the production,
/// and then that of each element.
#[inline]
pub(crate) fn span_of(stack: &[Span], elements: Range<usize>) -> Span {
    let end = stack[elements.end].1;
    for &(start, own_end) in &stack[elements.start + 1..=elements.end] {
        if start < own_end {
            return (start.min(end), end);
        }
    }
    (end, end)
}
