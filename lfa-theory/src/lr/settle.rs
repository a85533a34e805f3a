//! What becomes of a table cell with several actions: precedence decides first, then greed.

use std::cmp::Ordering;

use super::automaton::{Automaton, State, StateId};
use super::conflict::SettledBy;
use super::greedy::Greed;
use super::item::Items;
use crate::grammar::{Associativity, Grammar, Precedence, ProductionId, TerminalId, TerminalSet};

/// The actions that a state has on a terminal.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub state: StateId,
    pub terminal: TerminalId,
    pub shift: bool,
    /// In order.
    pub reductions: Vec<ProductionId>,
}

/// The cells of a state that have several actions. `lookaheads` are those of its reductions.
pub(super) fn contested_cells(id: StateId, state: &State, lookaheads: &[TerminalSet]) -> Vec<Cell> {
    if lookaheads.is_empty() {
        return Vec::new();
    }
    let (mut taken, mut contested) = (state.readable.clone(), TerminalSet::new());
    for set in lookaheads {
        contested.union_with(&set.intersection(&taken));
        taken.union_with(set);
    }
    let mut cells = Vec::new();
    for terminal in contested.iter() {
        let mut reductions = Vec::new();
        for (index, set) in lookaheads.iter().enumerate() {
            if set.contains(terminal) {
                reductions.push(state.complete[index]);
            }
        }
        cells.push(Cell {
            state: id,
            terminal,
            shift: state.readable.contains(terminal),
            reductions,
        });
    }
    cells
}

/// The actions of a cell that no declaration has ruled out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Outcome {
    pub shift: bool,
    /// A non-associative level made the terminal an error.
    pub rejects: bool,
    pub reductions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winner {
    Shift,
    Reduce(ProductionId),
    Reject,
}

impl Outcome {
    /// Where a conflict is left, yacc's default: the shift, or else the earliest production.
    pub fn winner(&self) -> Option<Winner> {
        match self {
            Self { rejects: true, .. } => Some(Winner::Reject),
            Self { shift: true, .. } => Some(Winner::Shift),
            Self { reductions, .. } => reductions.first().copied().map(Winner::Reduce),
        }
    }

    pub fn action_count(&self) -> usize {
        usize::from(self.shift) + self.reductions.len()
    }
}

pub(super) struct Judge<'a> {
    precedence: &'a Precedence,
    greed: Greed<'a>,
}

impl<'a> Judge<'a> {
    pub fn new(grammar: &'a Grammar, items: &'a Items, precedence: &'a Precedence) -> Self {
        Self { precedence, greed: Greed::new(grammar, items, &precedence.greedy) }
    }

    /// Whether some declaration is about the terminal of `cell`, and so might take an action from it.
    pub fn bears_on(&self, cell: &Cell) -> bool {
        cell.shift && self.precedence.terminals.contains_key(&cell.terminal)
            || self.greed.is_on(cell.terminal)
    }

    /// What is left of a cell, and the last kind of declaration that took an action from it.
    pub fn settle(&self, automaton: &Automaton, cell: &Cell) -> (Outcome, Option<SettledBy>) {
        let mut outcome = self.apply_levels(cell);
        let after_levels = outcome.action_count();
        if after_levels > 1 {
            self.greed.apply(&automaton[cell.state].kernel, cell.terminal, &mut outcome);
        }
        let by = if outcome.action_count() < after_levels {
            Some(SettledBy::Greedy)
        } else {
            let before = usize::from(cell.shift) + cell.reductions.len();
            (after_levels < before).then_some(SettledBy::Precedence)
        };
        (outcome, by)
    }

    /// As in yacc, each reduction in turn meets the shift, for as long as the shift is there.
    fn apply_levels(&self, cell: &Cell) -> Outcome {
        let mut outcome = Outcome { shift: cell.shift, rejects: false, reductions: Vec::new() };
        let level = if cell.shift { self.precedence.terminals.get(&cell.terminal) } else { None };
        let Some(terminal) = level else {
            return Outcome { reductions: cell.reductions.clone(), ..outcome };
        };
        for &production in &cell.reductions {
            let verdict =
                match self.precedence.productions.get(&production).filter(|_| outcome.shift) {
                    None => Associativity::Unspecified,
                    Some(production) => match production.rank.cmp(&terminal.rank) {
                        Ordering::Greater => Associativity::Left,
                        Ordering::Less => Associativity::Right,
                        Ordering::Equal => terminal.associativity,
                    },
                };
            if matches!(verdict, Associativity::Left | Associativity::NonAssociative) {
                outcome.shift = false;
            }
            match verdict {
                Associativity::Left | Associativity::Unspecified => {
                    outcome.reductions.push(production);
                }
                Associativity::NonAssociative => outcome.rejects = true,
                Associativity::Right => {}
            }
        }
        outcome
    }
}
