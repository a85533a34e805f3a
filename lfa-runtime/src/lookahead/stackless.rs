//! Reads on from a choice point with no stack, as Parr, Harwell and Fisher's SLL does (2014).
//!
//! Each option is run by itself. Where it would need the stack from before the choice point, it goes
//! on in every way that some stack allows. So if all options but one fail, that one is right or the
//! input is wrong. Most options have one way to go for most of the text, and get a graph only once
//! they have more.

use alloc::vec::Vec;

use super::{Choices, Floor, Front, Graph, GraphMark};
use crate::lr::{Action, EntryId, Tables};

/// A step in the graph takes about as long as this many on a plain stack.
pub(super) const COST_IN_GRAPH: usize = 4;

/// Marks an entry of a [`Guess`]'s floor that is a height in its stack. Any other is a state.
const HEIGHT: EntryId = 1 << 29;

/// One option, and how far it has come.
#[derive(Default)]
struct Guess {
    answer: usize,
    /// Its stack, while that is one.
    stack: Stack,
    /// Its stacks from then on, which stand on `stack`.
    front: Option<Front>,
}

/// The top of a stack.
#[derive(Default)]
struct Stack {
    states: Vec<u32>,
    /// They stand on whatever this state can stand on.
    in_place_of: usize,
}

#[derive(Default)]
pub(super) struct Stackless {
    graph: Graph,
    /// The first `open` of them haven't failed. The others are kept for their room.
    guesses: Vec<Guess>,
    open: usize,
    plain_steps: usize,
}

impl Stackless {
    /// Starts on the options of `choice`, which is in `state`, and gives them its `terminal`.
    #[cfg_attr(debug_assertions, inline)]
    pub fn start(&mut self, tables: &Tables<'_>, state: usize, choice: usize, terminal: u16) {
        self.graph.release(GraphMark::default());
        self.open = 0;
        let mut nth = 0;
        while let Some((answer, code)) = tables.choices().option(choice, nth) {
            nth += 1;
            if self.guesses.len() == self.open {
                self.guesses.push(Guess::default());
            }
            let guess = &mut self.guesses[self.open];
            guess.answer = answer;
            guess.front = None;
            guess.stack.states.clear();
            guess.stack.states.push(state as u32);
            guess.stack.in_place_of = state;
            if self.takes(tables, self.open, terminal, Some(tables.decode(code))) {
                self.open += 1;
            }
        }
    }

    /// Gives `terminal` to each option that is still open.
    #[cfg_attr(debug_assertions, inline)]
    pub fn feed(&mut self, tables: &Tables<'_>, terminal: u16) {
        for index in (0..self.open).rev() {
            if !self.takes(tables, index, terminal, None) {
                self.open -= 1;
                self.guesses.swap(index, self.open);
            }
        }
    }

    /// Whether several options are open.
    pub fn is_undecided(&self) -> bool {
        self.open > 1
    }

    /// That of the only open option.
    pub fn answer(&self) -> Option<usize> {
        (self.open == 1).then(|| self.guesses[0].answer)
    }

    /// The work so far, in steps on a plain stack.
    pub fn cost(&self) -> usize {
        self.plain_steps + COST_IN_GRAPH * self.graph.steps()
    }

    /// Whether the guess with this index can take `terminal`, starting with the move `first`.
    #[cfg_attr(debug_assertions, inline)]
    fn takes(
        &mut self,
        tables: &Tables<'_>,
        index: usize,
        terminal: u16,
        mut first: Option<Action>,
    ) -> bool {
        let Guess { stack, front, .. } = &mut self.guesses[index];
        let from = loop {
            if let Some(front) = *front {
                break front;
            }
            self.plain_steps += 1;
            let top = stack.states[stack.states.len() - 1] as usize;
            match first.unwrap_or_else(|| tables.action(top, terminal)) {
                Action::Shift(state) => {
                    stack.states.push(state as u32);
                    return true;
                }
                Action::Accept => return true,
                Action::Error => return false,
                Action::Reduce(it) if stack.reduce(tables, it, &mut self.plain_steps) => {
                    first = None
                }
                Action::Reduce(_) | Action::Choice(_) => {
                    break Front::on_floor(HEIGHT | (stack.states.len() - 1) as EntryId);
                }
            }
        };
        let floor = AnyStack { stack, choices: tables.choices() };
        *front = self.graph.probe(tables, &floor, (from, first), terminal);
        front.is_some()
    }
}

impl Stack {
    /// Reduces `production`, if that leads to the same state whatever is below. Says whether it does.
    #[inline]
    fn reduce(&mut self, tables: &Tables<'_>, production: usize, steps: &mut usize) -> bool {
        let length = tables.length(production);
        let goto = |state| tables.goto(state, tables.head(production)) as u32;
        let below = |state, nth| tables.choices().below(state, nth);
        while self.states.len() <= length
            && let (Some(only), None) = (below(self.in_place_of, 0), below(self.in_place_of, 1))
        {
            self.states.insert(0, only as u32);
            self.in_place_of = only;
        }
        let Some(kept) = self.states.len().checked_sub(length) else { return false };
        let target = match self.states[..kept].last() {
            Some(&uncovered) => goto(uncovered as usize),
            None => {
                let Some(target) = below(self.in_place_of, 0).map(goto) else { return false };
                let mut nth = 1;
                while let Some(other) = below(self.in_place_of, nth) {
                    if goto(other) != target {
                        return false;
                    }
                    nth += 1;
                }
                *steps += nth / 2;
                target
            }
        };
        self.states.truncate(kept);
        self.states.push(target);
        true
    }
}

/// The top of a stack, on all that it can stand on.
struct AnyStack<'a> {
    stack: &'a Stack,
    choices: &'a Choices<'a>,
}

impl Floor for AnyStack<'_> {
    fn state_of(&self, entry: EntryId) -> usize {
        if entry & HEIGHT == 0 {
            return entry as usize;
        }
        self.stack.states[(entry & !HEIGHT) as usize] as usize
    }

    fn nth_below(&self, entry: EntryId, nth: usize) -> Option<EntryId> {
        let state = match entry {
            HEIGHT => self.stack.in_place_of,
            _ if entry & HEIGHT == 0 => entry as usize,
            _ => return (nth == 0).then_some(entry - 1),
        };
        self.choices.below(state, nth).map(|state| state as EntryId)
    }
}
