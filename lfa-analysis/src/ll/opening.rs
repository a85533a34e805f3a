//! The first moves of sentential forms, by which the ways through a rule are told apart.

use lfa_theory::IdVec;
use lfa_theory::grammar::{ProductionId, TerminalId, TerminalSet};
use lfa_theory::light::{Gather, SortedMap, SortedSet};

use super::left_corner::GoalId;
use super::sentential::{Edge, Forms, Item};

/// The first thing that a parser does, as an LR parser would see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FirstAction {
    Shift,
    Reduce(ProductionId),
    /// Leaves a left-recursive rule, which is no move to an LR parser.
    Exit,
}

/// The first moves of some forms.
#[derive(Clone, Default)]
pub struct Opening {
    /// Each with the terminals that the forms can begin with after it.
    pub taking: SortedMap<FirstAction, TerminalSet>,
    /// Those after which the forms can match nothing.
    pub vanishing: SortedSet<FirstAction>,
}

impl Opening {
    /// The first moves of the forms behind `edges`, given those of the goals that can come first.
    pub fn of(edges: &[Edge], forms: &Forms, of_goal: &IdVec<GoalId, Self>) -> Self {
        let mut opening = Self::default();
        let mut unvisited = edges.to_vec();
        while let Some((head, rest)) = unvisited.pop() {
            let moves = match head {
                None => {
                    opening.vanishing.insert(FirstAction::Exit);
                    continue;
                }
                Some(Item::Token(terminal)) => {
                    opening.taking.entry(FirstAction::Shift).or_default().insert(terminal);
                    continue;
                }
                Some(Item::Reduce(production)) => {
                    &SortedSet::from([FirstAction::Reduce(production)])
                }
                Some(Item::Goal(goal)) => {
                    for (first_move, terminals) in &of_goal[goal].taking {
                        opening.taking.entry(*first_move).or_default().union_with(terminals);
                    }
                    &of_goal[goal].vanishing
                }
            };
            for &first_move in moves {
                if first_move == FirstAction::Exit {
                    unvisited.extend_from_slice(forms.edges(rest));
                    continue;
                }
                opening.taking.entry(first_move).or_default().union_with(&forms.words(rest).first);
                if forms.words(rest).nullable {
                    opening.vanishing.insert(first_move);
                }
            }
        }
        opening
    }

    pub fn first(&self) -> TerminalSet {
        let mut first = TerminalSet::new();
        for terminals in self.taking.values() {
            first.union_with(terminals);
        }
        first
    }

    /// The moves that are possible on `terminal`, given what can follow the forms.
    pub fn moves_on(&self, terminal: TerminalId, follow: &TerminalSet) -> Vec<FirstAction> {
        let taking = self.taking.iter().filter(|(_, terminals)| terminals.contains(terminal));
        let vanishing = self.vanishing.iter().filter(|_| follow.contains(terminal));
        taking.map(|(first_move, _)| first_move).chain(vanishing).copied().gather()
    }

    /// The look-aheads on which both may begin with the same move, so that choosing between them
    /// now is too early. `None` if they never do. What follows the forms isn't known yet, so a move
    /// after which one vanishes counts for every look-ahead.
    pub fn shared_with(&self, other: &Self) -> Option<TerminalSet> {
        let mut shared = TerminalSet::new();
        for (one, another) in [(self, other), (other, self)] {
            for (first_move, terminals) in &one.taking {
                if another.vanishing.contains(first_move) {
                    shared.union_with(terminals);
                } else if let Some(others) = another.taking.get(first_move) {
                    shared.union_with(&terminals.intersection(others));
                }
            }
        }
        (!shared.is_empty() || !self.vanishing.is_disjoint(&other.vanishing)).then_some(shared)
    }
}
