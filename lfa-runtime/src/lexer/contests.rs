//! Judges a text that contextual tokens or an `until` may match, as the table scans it.
//!
//! The generator's `lexer/table.rs` describes the notes that are read here.

use alloc::vec::Vec;

use super::memo::{Memo, Search};
use super::table::{Judge, Table, cell};
use super::{SKIP, Text};
use crate::scan::{skip_until, skip_while};
use crate::tokens::CanTake;

/// The cells of one candidate: its code, terminal, whether it is contextual, and its condition.
const CANDIDATE: usize = 4;

/// The verdicts of a condition's states.
const HOLDS_AT_END: u16 = 1;
const HOLDS: u16 = 2;

pub(super) struct Contests<'a, 't, T: ?Sized> {
    table: &'a Table<'t>,
    input: &'a T,
    start: usize,
    can_take: CanTake<'a>,
    /// The last terminal that the parser could take. Most tokens ask about no other.
    takeable: u16,
    /// The memo's number for what the parser can take, once that is needed.
    set: Option<usize>,
}

impl<'a, 't, T: Text + ?Sized> Contests<'a, 't, T> {
    pub fn new(table: &'a Table<'t>, input: &'a T, start: usize, can_take: CanTake<'a>) -> Self {
        Self { table, input, start, can_take, takeable: SKIP, set: None }
    }

    fn takes(&mut self, terminal: u16) -> bool {
        let takes = terminal == self.takeable || (self.can_take)(terminal);
        if takes {
            self.takeable = terminal;
        }
        takes
    }

    fn cell(&self, index: usize) -> u16 {
        cell(self.table.notes, index)
    }

    /// The cells of the list at `index`, which starts with its count of items of this `size`.
    fn list(&self, index: usize, size: usize) -> core::ops::Range<usize> {
        index + 1..index + 1 + size * usize::from(self.cell(index))
    }

    fn contest(&self, note: u16) -> core::ops::Range<usize> {
        self.list(self.list(note.into(), 1).end, CANDIDATE)
    }

    /// Whether the input from `at` on meets the condition that starts in `state`.
    fn holds(&self, mut state: u16, mut at: usize, memo: &mut Memo) -> bool {
        let from = at;
        let mut visits = Vec::new();
        let holds = loop {
            if state == 0 || self.table.head(state) == HOLDS {
                break state != 0;
            }
            let Some((symbol, next)) = self.input.symbol_at(at) else {
                break self.table.head(state) == HOLDS_AT_END;
            };
            state = self.table.step(state, symbol);
            let enters_stretch = at / Memo::STRIDE != next / Memo::STRIDE;
            at = next;
            if enters_stretch && at - from > Memo::STRIDE {
                let is_known =
                    |holds: &bool| memo.has_visit(at, Search { state, context: (*holds).into() });
                if let Some(known) = [false, true].into_iter().find(is_known) {
                    break known;
                }
                visits.push((at, state));
            }
        };
        if !visits.is_empty() {
            memo.backed_up(self.start, at + 1);
        }
        for (at, state) in visits {
            memo.visit(at, Search { state, context: holds.into() });
        }
        holds
    }
}

impl<T: Text + ?Sized> Judge for Contests<'_, '_, T> {
    fn is_live(&mut self, note: u16) -> bool {
        let mut ahead = self.list(note.into(), 1);
        ahead.is_empty()
            || ahead.clone().any(|index| self.cell(index) == self.takeable)
            || ahead.any(|index| self.takes(self.cell(index)))
    }

    fn run(&self, note: u16, at: usize) -> usize {
        let index = self.contest(note).end;
        let ranges = || [1, 2, 3, 4].map(|range| self.cell(index + range).to_le_bytes().into());
        match self.cell(index) {
            0 => at,
            1 => skip_while(self.input.bytes(), at, &ranges()),
            _ => skip_until(self.input.bytes(), at, &ranges()),
        }
    }

    /// The first candidate that is a skip, or that the parser can take. Before those comes a token
    /// that isn't contextual, unless a contextual one is there to take the text.
    fn winner(&mut self, note: u16, at: usize, memo: &mut Memo) -> u16 {
        let contest = self.contest(note);
        let has_contextual = |this: &mut Self, memo: &mut Memo| {
            contest
                .clone()
                .step_by(CANDIDATE)
                .any(|it| this.cell(it + 2) != 0 && this.competes(it, at, memo))
        };
        for candidate in contest.clone().step_by(CANDIDATE) {
            let terminal = self.cell(candidate + 1);
            let is_contextual = self.cell(candidate + 2) != 0;
            if self.competes(candidate, at, memo)
                && (is_contextual
                    || terminal == SKIP
                    || !has_contextual(self, memo)
                    || self.takes(terminal))
            {
                return self.cell(candidate);
            }
        }
        0
    }

    fn context(&mut self, memo: &mut Memo) -> usize {
        if let Some(set) = self.set {
            return set;
        }
        let mut set = Vec::new();
        for index in self.list(0, 1) {
            if self.takes(self.cell(index)) {
                set.push(self.cell(index));
            }
        }
        *self.set.insert(memo.number_of(set))
    }
}

impl<T: Text + ?Sized> Contests<'_, '_, T> {
    /// Whether a candidate may end at `at` and, if it is contextual, can be taken.
    fn competes(&mut self, candidate: usize, at: usize, memo: &mut Memo) -> bool {
        let condition = self.cell(candidate + 3);
        (self.cell(candidate + 2) == 0 || self.takes(self.cell(candidate + 1)))
            && (condition == 0 || self.holds(condition, at, memo))
    }
}
