//! Many lexers over one text, for a grammar in which a repair can change how later text is scanned.

use alloc::collections::VecDeque;

use super::input::Fate;
use crate::lexer::{Patterns, SKIP, TextScanner};
use crate::tokens::{CanTake, Complaint, INVALID, Scanner, Token};

/// A place in the input, with all that is needed to read on from it. A later one has a higher
/// number.
pub(super) type Cursor = usize;

/// The parse keeps the lexer's state for this many of its latest tokens.
pub(super) const KEPT_CURSORS: usize = 1024;

/// The lexers, with the grammar's types hidden so that recovery is compiled once.
pub(super) trait Cursors {
    /// Leaves only cursor 0, at the start of the text.
    fn restart(&mut self);

    fn oldest(&self) -> Cursor;

    fn latest(&self) -> Cursor;

    fn fork(&mut self, cursor: Cursor) -> Cursor;

    /// Forgets the cursors after `mark`.
    fn release(&mut self, mark: Cursor);

    /// Forgets the cursors before `oldest`.
    fn forget_before(&mut self, oldest: Cursor);

    fn offset(&self, cursor: Cursor) -> usize;

    fn jump(&mut self, cursor: Cursor, offset: usize);

    /// The next token or skip. A token that is deleted doesn't change the mode.
    fn pull(&mut self, cursor: Cursor, fate: Fate, can_take: CanTake<'_>) -> Token;

    fn insert(&mut self, cursor: Cursor, terminal: u16);

    fn complaint(&self, cursor: Cursor, token: Token) -> Option<Complaint>;
}

pub(super) struct TextCursors<'i, P: Patterns> {
    input: &'i P::Text,
    oldest: Cursor,
    scanners: VecDeque<TextScanner<'i, P, true>>,
}

impl<'i, P: Patterns> TextCursors<'i, P> {
    pub fn new(input: &'i P::Text) -> Self {
        let mut cursors = Self { input, oldest: 0, scanners: VecDeque::new() };
        cursors.restart();
        cursors
    }
}

impl<P: Patterns> Cursors for TextCursors<'_, P> {
    fn restart(&mut self) {
        self.oldest = 0;
        self.scanners.clear();
        self.scanners.push_back(TextScanner::new(self.input));
    }

    fn oldest(&self) -> Cursor {
        self.oldest
    }

    fn latest(&self) -> Cursor {
        self.oldest + self.scanners.len() - 1
    }

    fn fork(&mut self, cursor: Cursor) -> Cursor {
        let copy = self.scanners[cursor - self.oldest].clone();
        self.scanners.push_back(copy);
        self.latest()
    }

    fn release(&mut self, mark: Cursor) {
        self.scanners.truncate(mark + 1 - self.oldest);
    }

    fn forget_before(&mut self, oldest: Cursor) {
        while self.oldest < oldest {
            self.scanners.pop_front();
            self.oldest += 1;
        }
    }

    fn offset(&self, cursor: Cursor) -> usize {
        self.scanners[cursor - self.oldest].at
    }

    fn jump(&mut self, cursor: Cursor, offset: usize) {
        self.scanners[cursor - self.oldest].jump(offset);
    }

    fn pull(&mut self, cursor: Cursor, fate: Fate, can_take: CanTake<'_>) -> Token {
        let scanner = &mut self.scanners[cursor - self.oldest];
        let before = (fate == Fate::Deleted).then(|| scanner.state.clone());
        let token = scanner.pull(can_take);
        match before {
            // With the state from before it, a token that takes no text would come again.
            Some(_) if token.is_weightless => P::delete(&mut scanner.state, token.kind),
            Some(state) if token.kind != SKIP && token.kind != INVALID => scanner.state = state,
            _ => {}
        }
        token
    }

    fn insert(&mut self, cursor: Cursor, terminal: u16) {
        P::insert(&mut self.scanners[cursor - self.oldest].state, terminal);
    }

    fn complaint(&self, cursor: Cursor, token: Token) -> Option<Complaint> {
        self.scanners[cursor - self.oldest].complaint(token)
    }
}
