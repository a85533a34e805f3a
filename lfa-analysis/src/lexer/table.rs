//! The automata as the data of the runtime's `LexerTable`. Every number takes two bytes.
//!
//! A state's row starts with one cell about the state, and has its target on each class after that.
//! State 0 is dead. In a [plain](Lexer::is_plain) lexer that cell is the code of the state's winner.
//! In any other it is the offset of the state's *note*, which the runtime judges as it scans:
//!
//! ```text
//! count, terminal…                                  the scan goes on if one can be taken; none: always
//! count, (code, terminal, contextual, condition)…   the contest; a condition is a state, or 0
//! run, (first byte and last byte) × 4               0: none; 1: over these ranges; 2: up to them
//! ```

use lfa_theory::regular::{Dfa, StateId, SymbolRange};
use lfa_theory::{Id, LimitExceeded};

use super::{ByteSet, LexemeId, Lexer, Mode};

/// The most cells of the lexer's table: one for each state and class, in all modes.
const MAX_CELLS: usize = 4_000_000;
/// States, classes and kinds are stored in 16 bits.
const MAX_NUMBERED: usize = 65_000;
/// The ranges of bytes in a note's run.
const RUN_RANGES: usize = 4;
/// The terminal of a skip.
const SKIP: usize = u16::MAX as usize;

#[derive(Default)]
pub struct Table {
    /// The class of each symbol below 256.
    pub narrow: Vec<u8>,
    /// From 256 on, where each run of one class starts, in four bytes, and the class.
    pub wide: Vec<u8>,
    pub rows: Vec<u8>,
    pub classes: usize,
    /// Empty for a plain lexer. Otherwise: the count of the terminals that a note may ask about,
    /// those terminals, and the notes.
    pub notes: Vec<u8>,
    /// The start state of each mode. That of `main` is 1.
    pub starts: Vec<usize>,
}

impl Lexer {
    /// Fails if the table can't be stored. The grammar has this many `terminals`.
    pub fn check_table_size(&self, terminals: usize) -> Result<(), LimitExceeded> {
        let classes = self.classes.members().len();
        let states = self.mode_states() + self.condition_states(self.conditions.len());
        LimitExceeded::check(states, MAX_NUMBERED, "states")?;
        LimitExceeded::check(classes, MAX_NUMBERED, "classes of characters")?;
        LimitExceeded::check(terminals + self.lexemes.len(), MAX_NUMBERED, "kinds")?;
        LimitExceeded::check(states * classes, MAX_CELLS, "cells")?;
        let notes = if self.is_plain() { 0 } else { self.table(&|_| 0).notes.len() / 2 };
        LimitExceeded::check(notes, MAX_NUMBERED, "cells about contextual tokens")
    }

    /// The table, which gives each lexeme as its `code`.
    pub fn table(&self, code: &dyn Fn(LexemeId) -> u16) -> Table {
        self.build_table(code, false)
    }

    /// The same for a scanner that looks up no keywords: they stay in the automata.
    pub fn table_with_keywords(
        &self,
        code: &dyn Fn(LexemeId) -> u16,
    ) -> Result<Table, LimitExceeded> {
        let mut states = 0;
        for mode in self.modes.iter() {
            states += mode.matches.states().len();
        }
        LimitExceeded::check(states, MAX_NUMBERED, "states")?;
        Ok(self.build_table(code, true))
    }

    fn build_table(&self, code: &dyn Fn(LexemeId) -> u16, keeps_keywords: bool) -> Table {
        let mut table = Table { classes: self.classes.members().len(), ..Table::default() };
        for &(range, class) in self.classes.pieces() {
            for _ in range.first..=range.last.min(255) {
                push(&mut table.narrow, class as usize);
            }
            if range.last > 255 {
                table.wide.extend_from_slice(&range.first.to_le_bytes());
                push(&mut table.wide, class as usize);
            }
        }
        table.rows.resize(2 * (1 + table.classes), 0);
        if !self.is_plain() {
            let asked = self.contested_terminals();
            push(&mut table.notes, asked.len());
            for terminal in asked.iter() {
                push(&mut table.notes, terminal.index());
            }
        }
        for mode in self.modes.iter() {
            let mut heads = Vec::new();
            let start = if self.is_plain() {
                let dfa = if keeps_keywords { &mode.scanner.full } else { &mode.scanner.reduced };
                for state in dfa.states() {
                    heads.push(dfa.label(state).map_or(0, |&lexeme| code(lexeme).into()));
                }
                table.add_rows(dfa, &heads)
            } else {
                for state in mode.matches.states() {
                    heads.push(table.notes.len() / 2);
                    self.add_note(mode, state, code, &mut table.notes);
                }
                table.add_rows(&mode.matches, &heads)
            };
            table.starts.push(start);
        }
        for condition in self.conditions.iter() {
            table.add_rows(condition, &self.verdicts(condition));
        }
        table
    }

    /// For each state of a condition: 1 if the input may end there, and 2 if anything may follow.
    fn verdicts(&self, condition: &Dfa) -> Vec<usize> {
        let all = SymbolRange { first: 0, last: self.classes.members().len() as u32 - 1 };
        let mut verdicts = Vec::new();
        for state in condition.states() {
            let stays =
                matches!(condition.transitions(state), [it] if it.on == all && it.to == state);
            verdicts.push(usize::from(condition.is_accepting(state)) + usize::from(stays));
        }
        verdicts
    }

    fn add_note(
        &self,
        mode: &Mode,
        state: StateId,
        code: &dyn Fn(LexemeId) -> u16,
        notes: &mut Vec<u8>,
    ) {
        let terminal = |lexeme| self.lexemes[lexeme].terminal.map_or(SKIP, Id::index);
        let ahead = &mode.ahead[state];
        if ahead.iter().all(|lexeme| self.lexemes[lexeme].contextual) {
            push(notes, ahead.len());
            for lexeme in ahead.iter() {
                push(notes, terminal(lexeme));
            }
        } else {
            push(notes, 0);
        }

        let contest = mode.matches.label(state).map_or(&[][..], |contest| contest);
        push(notes, contest.len());
        for candidate in contest {
            push(notes, code(candidate.lexeme).into());
            push(notes, terminal(candidate.lexeme));
            push(notes, self.lexemes[candidate.lexeme].contextual.into());
            let start = |index| 1 + self.mode_states() + self.condition_states(index);
            push(notes, candidate.condition.map_or(0, |it| start(it.index())));
        }

        let run = self.run_of(mode, state);
        let ways = [run.ranges(), (!run).ranges()];
        match ways.iter().position(|ranges| (1..=RUN_RANGES).contains(&ranges.len())) {
            Some(way) if !run.is_empty() => {
                push(notes, 1 + way);
                for index in 0..RUN_RANGES {
                    let (first, last) = ways[way][index % ways[way].len()];
                    notes.extend_from_slice(&[first, last]);
                }
            }
            _ => push(notes, 0),
        }
    }

    /// The bytes that a state loops on, and before which none of its conditions holds.
    fn run_of(&self, mode: &Mode, state: StateId) -> ByteSet {
        let contest = mode.matches.label(state).map_or(&[][..], |contest| contest);
        let mut stops = ByteSet::default();
        for class in 0..self.classes.members().len() as u32 {
            let may_end = contest.iter().filter_map(|it| it.condition).any(|condition| {
                let condition = &self.conditions[condition];
                condition.step(condition.start(), class).is_some()
            });
            if may_end || mode.matches.step(state, class) != Some(state) {
                stops = stops | self.first_bytes_of(SymbolRange::single(class));
            }
        }
        // A run takes all the characters of several bytes, or none.
        let wide = !self.narrow_bytes();
        if stops.intersects(&wide) { !(stops | wide) } else { !stops }
    }

    fn mode_states(&self) -> usize {
        let mut states = 0;
        for mode in self.modes.iter() {
            states += match self.is_plain() {
                true => mode.scanner.reduced.states().len(),
                false => mode.matches.states().len(),
            };
        }
        states
    }

    /// The states of the first `count` conditions.
    fn condition_states(&self, count: usize) -> usize {
        let mut states = 0;
        for condition in self.conditions.iter().take(count) {
            states += condition.states().len();
        }
        states
    }
}

impl Table {
    /// Adds a row for each state, and returns the number of the first.
    fn add_rows<L>(&mut self, dfa: &Dfa<L>, heads: &[usize]) -> usize {
        let start = self.rows.len() / (2 * (1 + self.classes));
        for state in dfa.states() {
            push(&mut self.rows, heads[state.index()]);
            let row = self.rows.len();
            self.rows.resize(row + 2 * self.classes, 0);
            for transition in dfa.transitions(state) {
                let target = ((start + transition.to.index()) as u16).to_le_bytes();
                for class in transition.on.first as usize..=transition.on.last as usize {
                    self.rows[row + 2 * class..][..2].copy_from_slice(&target);
                }
            }
        }
        start
    }
}

fn push(cells: &mut Vec<u8>, value: usize) {
    cells.extend_from_slice(&(value as u16).to_le_bytes());
}
