//! The cells of a table that had several actions.

use super::{Action, StateId};
use crate::grammar::{ProductionId, TerminalId};

/// A cell in which the declarations left several actions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The cell's row.
    pub state: StateId,
    /// The cell's column.
    pub terminal: TerminalId,
    /// Whether shifting is one of the actions or, on `$`, accepting.
    pub shift: bool,
    /// The productions that could be reduced, in order.
    pub reductions: Vec<ProductionId>,
}

/// Conflicts, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// One for each cell that has a shift and a reduction.
    pub shift_reduce: usize,
    /// One for each reduction of a cell after its first.
    pub reduce_reduce: usize,
}

/// A cell from which the declarations took an action. If they left several, it is a [`Conflict`]
/// as well.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settled {
    /// The cell's row.
    pub state: StateId,
    /// The cell's column.
    pub terminal: TerminalId,
    /// Whether a shift competed.
    pub shift: bool,
    /// All the productions that competed, in order.
    pub reductions: Vec<ProductionId>,
    /// What the table holds.
    pub winner: Action,
    /// What decided: greed, if both had a part.
    pub by: SettledBy,
}

/// A kind of declaration that settles conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SettledBy {
    /// The levels of the terminal and of a production.
    Precedence,
    /// A greedy rule.
    Greedy,
}
