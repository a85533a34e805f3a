//! The input as a repair sees it: it can be read on from any recent place, after any edits.
//!
//! If no repair can change how text is scanned, the input is scanned once and a [`Cursor`] is a
//! position. Otherwise a cursor holds a lexer's state, and text is scanned again for each trial.

use alloc::vec::Vec;
use core::ops::Range;

use super::cursors::{Cursor, Cursors, KEPT_CURSORS};
use super::record::Record;
use crate::lexer::{LayoutTokens, SKIP};
use crate::tokens::{CanTake, Complaint, END, INVALID, Scanner, Token};

/// Scanning this many bytes counts as a step.
const BYTES_PER_STEP: usize = 16;

pub(crate) struct Input<'a> {
    pub(super) record: Record,
    /// With these, text is scanned again after a repair.
    cursors: Option<&'a mut dyn Cursors>,
    /// Whether skipped text is recorded.
    keeps_skips: bool,
    pub(super) layout: Option<LayoutTokens>,
    /// Without cursors: what the lexer said of each invalid token, by its index.
    complaints: Vec<(usize, Complaint)>,
    /// The work of scanning again, in steps.
    pub(super) steps: usize,
}

/// What becomes of a token that is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Taken,
    Deleted,
}

impl<'a> Input<'a> {
    /// All the tokens of `scanner`, which must not depend on the parser.
    #[cfg_attr(debug_assertions, inline)]
    pub fn fixed(scanner: &mut dyn Scanner) -> Self {
        let mut record = Record::default();
        let mut complaints = Vec::new();
        loop {
            let token = scanner.pull(&mut |_| true);
            if token.kind == INVALID {
                complaints.extend(scanner.complaint(token).map(|it| (record.len(), it)));
            }
            record.push(token, token.kind != SKIP && token.kind != INVALID);
            if token.kind == END {
                return Self {
                    record,
                    cursors: None,
                    keeps_skips: true,
                    layout: None,
                    complaints,
                    steps: 0,
                };
            }
        }
    }

    /// The text of `cursors`, scanned as it is asked for. The edits for a `layout` need its skips.
    pub(super) fn rescanned(
        cursors: &'a mut dyn Cursors,
        keeps_skips: bool,
        layout: Option<LayoutTokens>,
    ) -> Self {
        let keeps_skips = keeps_skips || layout.is_some();
        let record = Record::default();
        Self {
            record,
            cursors: Some(cursors),
            keeps_skips,
            layout,
            complaints: Vec::new(),
            steps: 0,
        }
    }

    pub(super) fn is_rescanned(&self) -> bool {
        self.cursors.is_some()
    }

    /// Goes back to the start for another parse. Returns the record, if that parse makes its own.
    pub(super) fn restart(&mut self) -> Option<Record> {
        self.cursors.as_mut()?.restart();
        self.steps = 0;
        Some(core::mem::take(&mut self.record))
    }

    /// The cursor of the parse's own point with this number, which has `position` tokens before it.
    pub(super) fn cursor_of(&self, point: usize, position: usize) -> Cursor {
        if self.is_rescanned() { point } else { position }
    }

    /// The first point that the parse can still go back to.
    pub(super) fn oldest_point(&self) -> usize {
        self.cursors.as_ref().map_or(0, |cursors| cursors.oldest())
    }

    /// Notes that the parse has come to this point, so that it needs no lexer for those far back.
    pub(super) fn move_window(&mut self, point: usize) {
        if let Some(cursors) = &mut self.cursors {
            cursors.forget_before(point.saturating_sub(KEPT_CURSORS));
        }
    }

    /// A measure of how far `cursor` has come, to compare it with others.
    #[inline]
    pub(super) fn place(&self, cursor: Cursor) -> usize {
        self.cursors.as_ref().map_or(cursor, |cursors| cursors.offset(cursor))
    }

    /// A copy of `cursor` that can be moved. It lasts until it is [released](Self::release).
    #[inline]
    pub(super) fn fork(&mut self, cursor: Cursor) -> Cursor {
        self.cursors.as_mut().map_or(cursor, |cursors| cursors.fork(cursor))
    }

    #[inline]
    pub(super) fn mark(&self) -> Cursor {
        self.cursors.as_ref().map_or(0, |cursors| cursors.latest())
    }

    /// Forgets the cursors that were made after `mark`.
    #[inline]
    pub(super) fn release(&mut self, mark: Cursor) {
        if let Some(cursors) = &mut self.cursors {
            cursors.release(mark);
        }
    }

    /// Moves `cursor` past a token, unless that is [`END`]. With `records`, the token is the
    /// parse's own.
    #[inline]
    pub(super) fn read(
        &mut self,
        cursor: &mut Cursor,
        fate: Fate,
        records: bool,
        can_take: CanTake<'_>,
    ) -> Token {
        if self.cursors.is_some() {
            return self.scan(*cursor, fate, records, can_take);
        }
        let token = self.record.at(*cursor);
        *cursor += usize::from(token.kind != END);
        token
    }

    #[cfg_attr(debug_assertions, inline)]
    fn scan(&mut self, cursor: Cursor, fate: Fate, records: bool, can_take: CanTake<'_>) -> Token {
        while let Some(cursors) = &mut self.cursors {
            let token = cursors.pull(cursor, fate, can_take);
            self.steps +=
                usize::from(token.kind == SKIP) + (token.end - token.start) / BYTES_PER_STEP;
            if records && (token.kind != SKIP || self.keeps_skips) {
                self.record.push(token, token.kind != SKIP);
            }
            if token.kind != SKIP {
                return token;
            }
        }
        Token::new(END, 0, 0)
    }

    /// Tells the lexer at `cursor` of a token that was made up.
    #[inline]
    pub(super) fn insert(&mut self, cursor: Cursor, terminal: u16) {
        if let Some(cursors) = &mut self.cursors {
            cursors.insert(cursor, terminal);
        }
    }

    /// Moves `cursor` on to `place`, as if the tokens up to there had been deleted.
    pub(super) fn jump(&mut self, cursor: &mut Cursor, place: usize) {
        match &mut self.cursors {
            Some(cursors) => cursors.jump(*cursor, place),
            None => *cursor = place,
        }
    }

    /// Forgets the recorded tokens after the first `count` positions, if they may be scanned anew.
    pub(super) fn rewind(&mut self, count: usize) {
        if self.is_rescanned() {
            self.record.truncate(count);
        }
    }

    /// What the lexer says of the invalid `token`, which `cursor` has just read.
    pub(super) fn complaint(&self, cursor: Cursor, token: Token) -> Option<Complaint> {
        self.cursors.as_ref()?.complaint(cursor, token)
    }

    /// What the lexer said of the invalid token with this index, which has no position.
    pub(super) fn complaint_at(&self, index: usize) -> Option<Complaint> {
        let found = self.complaints.binary_search_by_key(&index, |&(index, _)| index).ok()?;
        Some(self.complaints[found].1)
    }

    /// The indices of the invalid text with no position right before `position`. Usually none.
    pub(super) fn invalid_before(&self, position: usize) -> Range<usize> {
        let Self { record, cursors: None, .. } = self else { return 0..0 };
        record.trimmed(record.index_after(position)..record.index(position))
    }
}
