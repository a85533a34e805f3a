//! The automaton as a table: the lexer's cold path.

use super::contests::Contests;
use super::memo::{Memo, Search};
use super::{Match, Text};
use crate::tokens::{CanTake, INVALID};

pub(super) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The start state of `main`.
const MAIN: u16 = 1;

/// The automata of all modes. Numbers are little-endian, in byte strings, which compile quickest.
pub struct Table<'t> {
    /// The class of each symbol below 256, in two bytes.
    pub narrow: &'t [u8],
    /// From 256 on, where each run of one class starts, in four bytes, and the class, in two.
    pub wide: &'t [u8],
    /// For each state, its head, then its target on each class; two bytes each. State 0 is dead.
    /// With no `notes`, a head is the code that the state accepts, or 0.
    pub rows: &'t [u8],
    /// The number of classes.
    pub classes: usize,
    /// With contextual tokens or `until`, what each head points to.
    pub notes: &'t [u8],
}

/// Reads the heads of the states that a scan goes through.
pub(super) trait Judge {
    /// Whether something that competes can still match.
    fn is_live(&mut self, head: u16) -> bool;

    /// How far from `at` the state surely stays as it is, with no earlier place to end at.
    fn run(&self, head: u16, at: usize) -> usize;

    /// The code of the winner of the text that ends at `at`, or 0.
    fn winner(&mut self, head: u16, at: usize, memo: &mut Memo) -> u16;

    /// What the memo must know, besides the state, to take two searches for the same.
    fn context(&mut self, memo: &mut Memo) -> usize;
}

/// The judge of a table with no notes.
struct Plain;

impl Judge for Plain {
    #[inline(always)]
    fn is_live(&mut self, _: u16) -> bool {
        true
    }

    #[inline(always)]
    fn run(&self, _: u16, at: usize) -> usize {
        at
    }

    #[inline(always)]
    fn winner(&mut self, head: u16, _: usize, _: &mut Memo) -> u16 {
        head
    }

    #[inline(always)]
    fn context(&mut self, _: &mut Memo) -> usize {
        0
    }
}

impl Table<'_> {
    /// The class of the character at `at`, and where it ends.
    #[cold]
    pub fn class_at(&self, input: &str, at: usize) -> (u16, usize) {
        let (symbol, end) = input.symbol_at(at).unwrap_or((0, input.len()));
        (self.class_of(symbol), end)
    }

    #[inline]
    fn class_of(&self, symbol: u32) -> u16 {
        if symbol < 256 {
            return cell(self.narrow, symbol as usize);
        }
        let (runs, _) = self.wide.as_chunks::<6>();
        let after =
            runs.partition_point(|&[a, b, c, d, ..]| u32::from_le_bytes([a, b, c, d]) <= symbol);
        cell(&runs[after - 1], 2)
    }

    #[inline]
    pub(super) fn head(&self, state: u16) -> u16 {
        cell(self.rows, usize::from(state) * (1 + self.classes))
    }

    #[inline]
    pub(super) fn step(&self, state: u16, symbol: u32) -> u16 {
        let row = usize::from(state) * (1 + self.classes);
        cell(self.rows, row + 1 + usize::from(self.class_of(symbol)))
    }

    /// The code and the end of the longest match at `start`, from `state`, in a table with no notes.
    ///
    /// With no match, the [`INVALID`] token is all the text that could have begun one, and at least
    /// a symbol. So an unclosed string is one error, and isn't read again for each of its quotes.
    pub fn scan<T: Text + ?Sized>(
        &self,
        input: &T,
        start: usize,
        state: u16,
        memo: &mut Memo,
    ) -> Match {
        self.longest(input, start, state, memo, Plain)
    }

    /// The same in a table with notes, for a parser that can take what `can_take` says.
    pub fn scan_for<T: Text + ?Sized>(
        &self,
        input: &T,
        start: usize,
        state: u16,
        memo: &mut Memo,
        can_take: CanTake<'_>,
    ) -> Match {
        self.longest(input, start, state, memo, Contests::new(self, input, start, can_take))
    }

    /// The same in `main`, for a parser that can take the terminals whose bits are set.
    #[cold]
    pub fn scan_among<T: Text + ?Sized>(&self, input: &T, start: usize, takeable: &[u8]) -> Match {
        let can_take = &mut |terminal: u16| has_bit(takeable, terminal.into());
        self.scan_for(input, start, MAIN, &mut Memo::new(), can_take)
    }

    #[inline]
    fn longest<T: Text + ?Sized>(
        &self,
        input: &T,
        start: usize,
        mut state: u16,
        memo: &mut Memo,
        mut judge: impl Judge,
    ) -> Match {
        let mut at = start;
        let mut longest = None;
        while let Some((symbol, next)) = input.symbol_at(at) {
            state = self.step(state, symbol);
            let head = self.head(state);
            if state == 0 || !judge.is_live(head) {
                at = if at == start { next } else { at };
                break;
            }
            let enters_stretch = at / Memo::STRIDE != next / Memo::STRIDE;
            let is_covered = memo.covers(next);
            at = if is_covered { next } else { judge.run(head, next) };
            match judge.winner(head, at, memo) {
                0 if enters_stretch && is_covered && longest.is_some() => {
                    let search = Search { state, context: judge.context(memo) };
                    if memo.has_visit(at, search) {
                        break;
                    }
                    memo.visit(at, search);
                }
                0 => {}
                code => longest = Some((code, at)),
            }
        }
        let (code, end) = longest.unwrap_or((INVALID, at));
        memo.backed_up(end, at);
        (code, end)
    }

    /// The length of a leading byte-order mark that no token takes, or 0. A contextual token doesn't
    /// count: one such as `[^=]+` is not meant to take it.
    #[inline]
    pub fn unmatched_mark(&self, input: &str) -> usize {
        if !input.starts_with(BYTE_ORDER_MARK) {
            return 0;
        }
        let (code, _) = match self.notes {
            [] => self.scan(input, 0, MAIN, &mut Memo::new()),
            _ => self.scan_among(input, 0, &[]),
        };
        if code == INVALID { BYTE_ORDER_MARK.len() } else { 0 }
    }
}

#[inline(always)]
pub(super) fn cell(cells: &[u8], index: usize) -> u16 {
    cells[2 * index] as u16 | (cells[2 * index + 1] as u16) << 8
}

#[inline]
pub(super) fn has_bit(bits: &[u8], index: usize) -> bool {
    bits.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}
