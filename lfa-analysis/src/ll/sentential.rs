//! Sentential forms with markers: what is left to do on one way through a rule. They are shared
//! lists, so that taking a form's head costs nothing and equal forms have equal numbers.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use lfa_theory::IdVec;
use lfa_theory::grammar::{ProductionId, TerminalId, TerminalSet};

use super::left_corner::GoalId;

lfa_theory::id_type! {
    pub FormId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Token(TerminalId),
    Goal(GoalId),
    /// The marker at the end of a production.
    Reduce(ProductionId),
}

/// The first thing that a parser does, as an LR parser would see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    Shift,
    Reduce(ProductionId),
    /// Leaves a left-recursive rule, which is no move to an LR parser.
    Exit,
}

/// The first moves of some forms.
#[derive(Clone, Default)]
pub struct Opening {
    /// Each with the terminals that the forms can begin with after it.
    pub taking: BTreeMap<Move, TerminalSet>,
    /// Those after which the forms can match nothing.
    pub vanishing: BTreeSet<Move>,
}

impl Opening {
    pub fn first(&self) -> TerminalSet {
        let mut first = TerminalSet::new();
        self.taking.values().for_each(|terminals| _ = first.union_with(terminals));
        first
    }

    /// The moves that are possible on `terminal`, given what can follow the forms.
    pub fn moves_on(&self, terminal: TerminalId, follow: &TerminalSet) -> Vec<Move> {
        let taking = self.taking.iter().filter(|(_, terminals)| terminals.contains(terminal));
        let vanishing = self.vanishing.iter().filter(|_| follow.contains(terminal));
        taking.map(|(first_move, _)| first_move).chain(vanishing).copied().collect()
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

/// What is known of the words that a form or a goal derives.
#[derive(Clone, Default)]
pub struct Words {
    pub first: TerminalSet,
    pub nullable: bool,
}

pub struct Forms {
    cells: IdVec<FormId, (Option<(Item, FormId)>, Words)>,
    known: HashMap<(Item, FormId), FormId>,
    goal_words: IdVec<GoalId, Words>,
}

impl Forms {
    pub const EMPTY: FormId = FormId(0);

    pub fn new(goal_words: IdVec<GoalId, Words>) -> Self {
        let empty = (None, Words { first: TerminalSet::new(), nullable: true });
        Self { cells: vec![empty].into(), known: HashMap::new(), goal_words }
    }

    /// `items`, then `rest`.
    pub fn prepend(&mut self, items: &[Item], rest: FormId) -> FormId {
        items.iter().rev().fold(rest, |rest, &item| self.cons(item, rest))
    }

    /// The head and the rest, unless the form is empty.
    pub fn split(&self, form: FormId) -> Option<(Item, FormId)> {
        self.cells[form].0
    }

    pub fn items(&self, form: FormId) -> impl Iterator<Item = Item> {
        std::iter::successors(self.split(form), |&(_, rest)| self.split(rest)).map(|(item, _)| item)
    }

    /// The productions that `form` completes, innermost first.
    pub fn markers(&self, form: FormId) -> impl Iterator<Item = ProductionId> {
        self.items(form).filter_map(|item| match item {
            Item::Reduce(production) => Some(production),
            _ => None,
        })
    }

    pub fn words(&self, form: FormId) -> &Words {
        &self.cells[form].1
    }

    /// The first moves of `forms`, given those of the goals that can come first in them.
    pub fn opening(&self, forms: &[FormId], of_goal: &IdVec<GoalId, Opening>) -> Opening {
        let mut opening = Opening::default();
        let mut unvisited = forms.to_vec();
        while let Some(form) = unvisited.pop() {
            let (moves, rest) = match self.split(form) {
                None => {
                    opening.vanishing.insert(Move::Exit);
                    continue;
                }
                Some((Item::Token(terminal), _)) => {
                    opening.taking.entry(Move::Shift).or_default().insert(terminal);
                    continue;
                }
                Some((Item::Reduce(production), rest)) => {
                    (&BTreeSet::from([Move::Reduce(production)]), rest)
                }
                Some((Item::Goal(goal), rest)) => {
                    for (first_move, terminals) in &of_goal[goal].taking {
                        opening.taking.entry(*first_move).or_default().union_with(terminals);
                    }
                    (&of_goal[goal].vanishing, rest)
                }
            };
            for &first_move in moves {
                if first_move == Move::Exit {
                    unvisited.push(rest);
                    continue;
                }
                opening.taking.entry(first_move).or_default().union_with(&self.words(rest).first);
                if self.words(rest).nullable {
                    opening.vanishing.insert(first_move);
                }
            }
        }
        opening
    }

    fn cons(&mut self, item: Item, rest: FormId) -> FormId {
        if let Some(&form) = self.known.get(&(item, rest)) {
            return form;
        }
        let words = match item {
            Item::Token(terminal) => {
                Words { first: TerminalSet::from_iter([terminal]), nullable: false }
            }
            Item::Reduce(_) => self.words(rest).clone(),
            Item::Goal(goal) => {
                let mut words = self.goal_words[goal].clone();
                if words.nullable {
                    words.first.union_with(&self.words(rest).first);
                    words.nullable = self.words(rest).nullable;
                }
                words
            }
        };
        let form = self.cells.push((Some((item, rest)), words));
        self.known.insert((item, rest), form);
        form
    }
}
