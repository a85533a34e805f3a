//! Accepts a long file through a window, so that memory doesn't grow with the file.
//!
//! The lexer takes the window for the whole input. That is right as long as no scan comes to the
//! window's end, so the window moves on when the lexer is [`MARGIN`] from there. Where a scan gets that
//! far all the same, or the text has an error, there is no verdict, and the caller reads the file whole.

use std::borrow::Borrow;
use std::io::Read;

use lfa_runtime::__private_0_1_0 as runtime;
use runtime::{CanTake, INVALID, SKIP, Scanner, Tables, Token};

use super::lexer::{Input, Lexer, State};

/// A file of up to this many bytes is simply read whole.
pub const WINDOW: usize = 2 * MARGIN;

/// How far one scan may read.
const MARGIN: usize = 1 << 20;

/// How far a scan may read past its token, unknown to the lexer's memo.
const UNNOTED: usize = 64;

/// Whether the text of `file` is surely a sentence.
pub fn accepts(lexer: &Lexer, tables: &Tables, file: &mut dyn Read) -> bool {
    match lexer.takes_bytes {
        true => accepts_as::<[u8]>(lexer, tables, file),
        false => accepts_as::<str>(lexer, tables, file),
    }
}

fn accepts_as<T: Input + ?Sized>(lexer: &Lexer, tables: &Tables, file: &mut dyn Read) -> bool {
    let mut window = Window::<T> {
        lexer,
        file,
        text: T::Owned::default(),
        cut_off: Vec::new(),
        passed: 0,
        at: 0,
        moves_at: 0,
        state: State::default(),
    };
    if window.fill().is_none() {
        return false;
    }
    window.at = window.text.borrow().first();
    runtime::accepts(tables, 0, &mut window)
}

struct Window<'a, T: Input + ?Sized> {
    lexer: &'a Lexer,
    file: &'a mut dyn Read,
    text: T::Owned,
    /// The first bytes of a character that `text` would end in the middle of.
    cut_off: Vec<u8>,
    /// How many bytes of the file come before `text`.
    passed: usize,
    /// The end of the last token, in `text`.
    at: usize,
    /// Where in `text` the margin starts. There is none at the end of the file.
    moves_at: usize,
    state: State,
}

impl<T: Input + ?Sized> Window<'_, T> {
    /// Drops the text before `at`, and reads on. `None` if the file can't be read, or is no `T`.
    fn fill(&mut self) -> Option<()> {
        let mut bytes = T::into_bytes(std::mem::take(&mut self.text));
        bytes.drain(..self.at);
        bytes.append(&mut self.cut_off);
        let room = WINDOW - bytes.len();
        bytes.reserve_exact(room);
        let is_last = self.file.take(room as u64).read_to_end(&mut bytes).ok()? < room;
        if !is_last {
            self.cut_off = bytes.split_off(T::whole_symbols(&bytes));
        }
        self.moves_at = if is_last { usize::MAX } else { bytes.len() - MARGIN };
        self.text = T::from_bytes(bytes)?;
        self.passed += std::mem::take(&mut self.at);
        Some(())
    }

    /// Moves on, once the lexer is in the margin. `None` if it may have seen the window's end.
    #[cold]
    fn move_on(&mut self) -> Option<()> {
        let length = self.text.borrow().bytes().len();
        if self.at + UNNOTED >= length || self.state.memo.covers(length - 1) {
            return None;
        }
        // Before a line's first token, the layout has the offset of that line.
        if self.lexer.has_layout() && self.state.layout.is_at_line_start() {
            return Some(());
        }
        self.state.memo = runtime::Memo::new();
        self.fill()
    }
}

impl<T: Input + ?Sized> Scanner for Window<'_, T> {
    #[inline(always)]
    fn pull(&mut self, can_take: CanTake<'_>) -> Token {
        loop {
            let text = self.text.borrow();
            let start = self.lexer.blanks(text, self.at, &self.state);
            let (kind, end) = self.lexer.next(text, start, &mut self.state, can_take);
            let token = Token::new(kind, self.passed + start, self.passed + end);
            self.at = end;
            if end >= self.moves_at && self.move_on().is_none() {
                return Token { kind: INVALID, ..token };
            }
            if kind != SKIP {
                return token;
            }
        }
    }

    #[inline(always)]
    fn is_contextual(&self) -> bool {
        self.lexer.is_contextual
    }
}
