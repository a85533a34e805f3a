//! The first pass of recovery: parses, and at each error chooses a repair and applies it.
//!
//! Searching is paid for out of an allowance of steps that grows with the input read. So the whole
//! takes linear time on any input, and a few hard mistakes in a good file still get a deep search.

use alloc::vec::Vec;
use core::ops::Range;

use super::Piece;
use super::completion::{Closing, complete};
use super::guide::Guide;
use super::input::Input;
use super::stacks::{Fed, StackId, Stacks};
use crate::lr::Tables;
use crate::tokens::END;

/// A repair counts once the parser has taken this many tokens after it, or has accepted.
pub(super) const PROOF_TOKENS: usize = 3;

/// The allowance of steps before any input has been read.
const INITIAL_STEPS: usize = 1_000_000;

/// What each token adds to the allowance. Parsing it takes about 3.
const STEPS_PER_TOKEN: usize = 32;

/// What a repair does at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Insert(u16),
    Delete,
    Take,
    /// Skips up to this position, and gives the parser the `error` element for it.
    Error(usize),
}

/// A way to go on from an error.
#[derive(Clone, Debug)]
pub(super) struct Repair {
    /// How many of the pieces so far it keeps.
    pub kept: usize,
    pub moves: Vec<Move>,
}

impl Repair {
    /// The moves before any edit that follows two good tokens. That one is for another mistake,
    /// which the parser will come to by itself.
    fn first_mistake(&self) -> &[Move] {
        let is_gap = |moves: &[Move]| moves[..2] == [Move::Take; 2] && moves[2] != Move::Take;
        &self.moves[..self.moves.windows(3).position(is_gap).map_or(self.moves.len(), |at| at + 2)]
    }
}

/// One thing that a repair changed, as a message tells it.
#[derive(Clone, Debug)]
pub(super) enum Change {
    /// This terminal, before the token with this index.
    Missing(u16, usize),
    /// The tokens with these indices.
    Unexpected(Range<usize>),
    /// The tokens with these indices, which are no tokens or became the `error` element.
    Skipped(Range<usize>),
}

#[derive(Clone, Debug)]
pub(super) struct Mistake {
    /// The index of the token at which the parser stopped.
    pub token: usize,
    pub expected: Vec<u16>,
    pub changes: Vec<Change>,
}

/// How the parse stands between two pieces.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub stack: StackId,
    pub position: u32,
}

pub(super) struct Repairer<'a> {
    pub tables: &'a Tables<'a>,
    pub guide: Guide<'a>,
    pub entry: usize,
    pub input: &'a Input,
    pub stacks: Stacks<'a>,
    /// The terminals that a repair may insert.
    pub insertable: Vec<u16>,
    pub pieces: Vec<Piece>,
    /// Before each piece, and after the last.
    pub points: Vec<Point>,
    /// How many pieces came before the last mistake was dealt with. No edit goes back past them.
    pub settled: usize,
    /// The furthest position that any trial has reached.
    pub furthest: usize,
    /// The first position before which text that is no token hasn't been looked for.
    unchecked: usize,
    mistakes: Vec<Mistake>,
    /// Whether it has stopped because look-ahead reached its bound.
    pub is_past_bound: bool,
}

impl<'a> Repairer<'a> {
    pub fn new(tables: &'a Tables<'a>, entry: usize, input: &'a Input) -> Self {
        Self {
            tables,
            guide: Guide::new(tables),
            entry,
            input,
            stacks: Stacks::new(tables, entry),
            insertable: tables.tokens().filter(|&terminal| terminal != END).collect(),
            pieces: Vec::new(),
            points: alloc::vec![Point { stack: Stacks::BOTTOM, position: 0 }],
            settled: 0,
            furthest: 0,
            unchecked: 0,
            mistakes: Vec::new(),
            is_past_bound: false,
        }
    }

    /// Goes through the whole input. Returns the completion, if it needs one.
    pub fn run(&mut self) -> Option<Vec<Closing>> {
        loop {
            let (stack, position) = self.here();
            if self.stacks.readings.is_past_bound(position.max(self.furthest)) {
                self.is_past_bound = true;
                return Some(self.completion(usize::MAX));
            }
            let follows_invalid = self.report_invalid(position);
            match self.stacks.feed(stack, self.input.kinds[position]) {
                Fed::Shifted(next) => self.push(Piece::Taken(position as u32), next, position + 1),
                Fed::Accepted => return None,
                Fed::Refused => {
                    // What is left after text that is no token is part of the same mistake.
                    if !follows_invalid {
                        self.report(self.input.index(position), Some(stack));
                    }
                    if !self.repair(follows_invalid) {
                        return Some(self.close());
                    }
                }
            }
        }
    }

    /// The pieces, the mistakes, and the steps taken.
    pub fn finish(self) -> (Vec<Piece>, Vec<Mistake>, usize) {
        (self.pieces, self.mistakes, self.stacks.steps)
    }

    /// The stack, and the position of the look-ahead.
    pub fn here(&self) -> (StackId, usize) {
        let Point { stack, position } = self.points[self.pieces.len()];
        (stack, position as usize)
    }

    /// A repair that starts at the look-ahead.
    pub fn repair_here(&self, moves: Vec<Move>) -> Repair {
        Repair { kept: self.pieces.len(), moves }
    }

    /// The position of [`END`].
    pub fn end(&self) -> usize {
        self.input.kinds.len() - 1
    }

    /// How many steps are left of the allowance.
    pub fn allowance(&self) -> usize {
        let earned = STEPS_PER_TOKEN.saturating_mul(self.furthest.max(self.here().1));
        earned.saturating_add(INITIAL_STEPS).saturating_sub(self.stacks.steps)
    }

    /// Whether `stack` takes the next [`PROOF_TOKENS`] from `position`, or accepts.
    pub fn goes_on(&mut self, mut stack: StackId, position: usize) -> bool {
        let mark = self.stacks.mark();
        let mut kinds = self.input.kinds[position..].iter().take(PROOF_TOKENS);
        let goes_on = kinds.all(|&kind| match self.stacks.feed(stack, kind) {
            Fed::Shifted(next) => {
                stack = next;
                true
            }
            fed => fed == Fed::Accepted,
        });
        self.stacks.release(mark);
        goes_on
    }

    /// The completion of the top `depth` entries of the stack.
    pub fn completion(&mut self, depth: usize) -> Vec<Closing> {
        let stacks = self.stacks.downwards(self.here().0).take(depth);
        let mut states: Vec<_> = stacks.map(|stack| self.stacks.state(stack) as u32).collect();
        states.reverse();
        self.stacks.steps += states.len();
        complete(self.tables, self.entry, &states)
    }

    /// Applies the best repair. Says whether the parse can go on; if not, the input is used up.
    fn repair(&mut self, follows_invalid: bool) -> bool {
        let mark = self.stacks.mark();
        let (repair, goes_on) = match self.with_error_element(follows_invalid) {
            Some(outcome) => outcome,
            None => self.cheapest().map_or_else(|| self.fallback(), |repair| (repair, true)),
        };
        self.stacks.release(mark);
        self.apply(&repair);
        goes_on
    }

    fn apply(&mut self, repair: &Repair) {
        self.pieces.truncate(repair.kept);
        self.points.truncate(repair.kept + 1);
        let (mut stack, mut position) = self.here();
        self.stacks.release(stack);
        for &step in repair.first_mistake() {
            let index = self.input.index(position);
            let (piece, terminal) = match step {
                Move::Delete => {
                    self.note(Change::Unexpected(index..index + 1));
                    position += 1;
                    continue;
                }
                Move::Take => {
                    position += 1;
                    (Piece::Taken(position as u32 - 1), self.input.kinds[position - 1])
                }
                Move::Insert(terminal) => {
                    self.note(Change::Missing(terminal, index));
                    (Piece::Invented(terminal), terminal)
                }
                Move::Error(until) => {
                    self.note(Change::Skipped(self.input.trimmed(index..self.input.index(until))));
                    position = until;
                    self.unchecked = self.unchecked.max(until + 1);
                    (Piece::Error(until as u32), self.tables.error_terminal)
                }
            };
            stack = self.stacks.shift(stack, terminal).expect("a repair has been tried out");
            self.push(piece, stack, position);
        }
        self.settled = self.pieces.len();
        self.points[self.settled].position = position as u32;
    }

    fn push(&mut self, piece: Piece, stack: StackId, position: usize) {
        self.pieces.push(piece);
        self.points.push(Point { stack, position: position as u32 });
    }

    /// Completes the input, and puts that down to the last mistake.
    fn close(&mut self) -> Vec<Closing> {
        let closing = self.completion(usize::MAX);
        for &step in &closing {
            if let Closing::Invent(terminal) = step {
                self.note(Change::Missing(terminal, self.input.index(self.end())));
            }
        }
        self.report_invalid(self.end());
        closing
    }

    /// Reports the text that is no token up to `position`. Says whether there is some right before.
    fn report_invalid(&mut self, position: usize) -> bool {
        let mut is_adjacent = false;
        while self.unchecked <= position {
            let run = self.input.invalid_before(self.unchecked);
            if !run.is_empty() {
                is_adjacent = self.unchecked == position;
                self.report(run.start, is_adjacent.then(|| self.here().0));
                self.note(Change::Skipped(run));
                self.settled = self.pieces.len();
            }
            self.unchecked += 1;
        }
        is_adjacent
    }

    /// Starts a mistake. There is no `stack` for one inside a stretch that a repair passed over.
    fn report(&mut self, token: usize, stack: Option<StackId>) {
        let mark = self.stacks.mark();
        let comes = |&it: &u16| match stack.map(|at| self.stacks.feed(at, it)) {
            Some(Fed::Shifted(top)) => !self.tables.is_only_a_name(it, self.stacks.state(top)),
            fed => fed == Some(Fed::Accepted),
        };
        let expected = self.tables.tokens().filter(comes).collect();
        self.stacks.release(mark);
        self.mistakes.push(Mistake { token, expected, changes: Vec::new() });
    }

    fn note(&mut self, change: Change) {
        let Some(Mistake { changes, .. }) = self.mistakes.last_mut() else { return };
        match (changes.last_mut(), change) {
            (_, Change::Missing(terminal, _)) if terminal == self.tables.error_terminal => {}
            (Some(Change::Unexpected(last)), Change::Unexpected(next))
                if self.input.trimmed(last.end..next.start).is_empty() =>
            {
                last.end = next.end;
            }
            (Some(Change::Skipped(last)), Change::Skipped(next)) if !next.is_empty() => {
                *last = last.start.min(next.start)..last.end.max(next.end);
            }
            (Some(_), Change::Skipped(next)) if next.is_empty() => {}
            (_, change) => changes.push(change),
        }
    }
}
