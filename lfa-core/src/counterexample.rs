//! Examples that show a conflict, for LR and LL parsers alike.
//!
//! A conflict is a [`Fork`]: two items that one state of the LR automaton holds, and a terminal that
//! can come next in both. A shift is an item with the terminal after its dot, a reduction a complete
//! item, and a top-down choice of a production an item with its dot at the start.
//!
//! [`Finder::explain`] looks for one sentential form with two trees. If it finds none, it gives a
//! shortest input that leads to the fork, and a way to go on from there by each item. All searches
//! are bounded by steps, so the same grammar always gets the same examples.

#[doc(inline)]
pub use lfa_theory::counterexample::{Counterexample, DEFAULT_STEPS, Example, Finder, Fork};
