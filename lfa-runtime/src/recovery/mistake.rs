//! What is noted of each mistake: where the parser stopped, and what its repair changed.

use alloc::vec::Vec;
use core::ops::Range;

use super::input::Fate;
use super::repairer::Repairer;
use super::stacks::StackId;
use crate::error::has_line_break;
use crate::lr::{Expected, Fault, Opener};
use crate::tokens::{Complaint, INVALID, Token};

#[derive(Clone, Debug)]
pub(super) struct Mistake {
    pub fault: Fault,
    /// The index of the token at which the parser stopped, if that is invalid text with no position.
    pub invalid: Option<usize>,
    /// The end of the last token before the mistake and before its changes.
    pub previous_end: usize,
    pub changes: Vec<Change>,
    /// Whether the repair starts before the token at which the parser stopped.
    pub is_repaired_earlier: bool,
}

/// One thing that a repair changed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    /// `count` tokens of this terminal in a row.
    Missing {
        terminal: u16,
        count: u32,
        gap: Gap,
    },
    Unexpected(Stretch),
    /// Text that is no token, or that became the `error` element.
    Skipped(Stretch),
}

/// The place between two tokens where others are missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Gap {
    /// Where their text would be written.
    pub offset: usize,
    /// Where a message says that they are missing.
    pub shown: usize,
}

/// Tokens in a row, at least one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub first: Token,
    pub end: usize,
    pub count: usize,
    /// The index after the last.
    next_index: usize,
}

impl Change {
    /// The bytes that it replaces.
    pub fn range(&self) -> Range<usize> {
        match self {
            Self::Missing { gap, .. } => gap.offset..gap.offset,
            Self::Unexpected(stretch) | Self::Skipped(stretch) => stretch.first.start..stretch.end,
        }
    }

    /// Where it is, as a message says it.
    pub fn start(&self) -> usize {
        match self {
            Self::Missing { gap, .. } => gap.shown,
            Self::Unexpected(stretch) | Self::Skipped(stretch) => stretch.first.start,
        }
    }
}

impl Repairer<'_, '_> {
    /// Starts a mistake at the look-ahead.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn report_refusal(&mut self) {
        let (here, mark) = (self.here(), self.mark());
        let mut copy = self.fork(here);
        let token = self.read(&mut copy, Fate::Taken, false);
        let complaint =
            if token.kind == INVALID { self.input.complaint(copy.cursor, token) } else { None };
        self.release(mark);
        self.report(token, complaint, Some(here.stack), self.position());
    }

    /// Reports the invalid text with no position up to `position`. Says whether there is some right
    /// before.
    #[inline]
    pub(super) fn report_invalid(&mut self, position: usize) -> bool {
        let mut is_adjacent = false;
        while self.unchecked <= position {
            let run = self.input.invalid_before(self.unchecked);
            if !run.is_empty() {
                is_adjacent = self.unchecked == position;
                self.report_run(run, is_adjacent);
            }
            self.unchecked += 1;
        }
        is_adjacent
    }

    #[cold]
    #[cfg_attr(debug_assertions, inline)]
    fn report_run(&mut self, run: Range<usize>, is_adjacent: bool) {
        let (token, complaint) =
            (self.input.record.token(run.start), self.input.complaint_at(run.start));
        self.report(token, complaint, is_adjacent.then(|| self.here().stack), self.unchecked);
        if let Some(mistake) = self.mistakes.last_mut() {
            mistake.invalid = Some(run.start);
        }
        self.note_tokens(run, true);
        self.settled = self.now();
    }

    /// There is no `stack` for a mistake inside a stretch that a repair passed over.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn report(
        &mut self,
        token: Token,
        complaint: Option<Complaint>,
        stack: Option<StackId>,
        position: usize,
    ) {
        let expected = stack.map_or_else(Expected::default, |stack| self.stacks.expected(stack));
        let open = stack.and_then(|stack| self.stacks.innermost_open(&self.wording, stack));
        let opener = open.and_then(|open| {
            let span = self.token_of(open.opener)?.span();
            Some(Opener { span, closer: open.closer })
        });
        let fault = Fault { token, expected, complaint, opener, unsettled: None };
        let previous_end = self.end_before(position);
        self.mistakes.push(Mistake {
            fault,
            invalid: None,
            previous_end,
            changes: Vec::new(),
            is_repaired_earlier: false,
        });
    }

    /// The token of the input that made `entry`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn token_of(&self, entry: StackId) -> Option<Token> {
        let piece = self.point_of(entry).checked_sub(1)?;
        let position = self.pieces.positions[piece] as usize;
        (self.pieces.kinds.get(piece) == Some(&super::TAKEN))
            .then(|| self.input.record.at(position))
    }

    /// The end of the last token before `position` that counts in spans.
    #[cfg_attr(debug_assertions, inline)]
    fn end_before(&self, position: usize) -> usize {
        let mut tokens = (0..position).rev().map(|position| self.input.record.at(position));
        tokens.find(|token| !token.is_weightless).map_or(0, |token| token.end)
    }

    /// Notes that `terminal` is made up at the look-ahead.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn note_missing(&mut self, terminal: u16) {
        if terminal == self.tables.error_terminal {
            return;
        }
        let gap = self.gap_for(terminal);
        let previous_end = self.token_before(self.now()).map_or(0, |token| token.end);
        let Some(mistake) = self.mistakes.last_mut() else { return };
        mistake.previous_end = mistake.previous_end.min(previous_end);
        match mistake.changes.last_mut() {
            Some(Change::Missing { terminal: last, count, gap: last_gap })
                if *last == terminal && *last_gap == gap =>
            {
                *count += 1;
            }
            _ => mistake.changes.push(Change::Missing { terminal, count: 1, gap }),
        }
    }

    /// A token is written right after the one before it, unless it starts a line or a statement.
    #[cfg_attr(debug_assertions, inline)]
    fn gap_for(&mut self, terminal: u16) -> Gap {
        let previous = self.token_before(self.now());
        if let Some(&Change::Missing { gap, .. }) =
            self.mistakes.last().and_then(|it| it.changes.last())
            && self.pieces.kinds.last() != Some(&super::TAKEN)
            && previous.is_none_or(|previous| previous.end <= gap.offset)
        {
            return gap;
        }
        let next = self.peek(self.here()).start;
        let Some(previous) = previous.filter(|previous| !previous.is_weightless) else {
            return Gap { offset: next, shown: next };
        };
        let ends_something =
            self.wording.is_closer(terminal) || self.wording.is_separator(terminal);
        if !ends_something && self.wording.is_separator(previous.kind) && !self.input.is_rescanned()
        {
            return Gap { offset: next, shown: next };
        }
        let between = self.source.and_then(|source| source.get(previous.end..next));
        let shown = if between.is_some_and(has_line_break) { previous.end } else { next };
        Gap { offset: previous.end, shown }
    }

    /// Notes that the tokens from position `first` to the look-ahead were deleted.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn note_deleted(&mut self, first: usize) {
        let record = &self.input.record;
        let indices = record.index(first)..record.index(self.position() - 1) + 1;
        let is_invalid = record.at(first).kind == INVALID;
        self.move_previous_end(first);
        self.note_tokens(indices, is_invalid);
    }

    /// Notes that the tokens with positions from `first` to `until` were skipped, and the invalid
    /// text after them.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn note_stretch(&mut self, first: usize, until: usize) {
        self.move_previous_end(first);
        let record = &self.input.record;
        let end = if self.input.is_rescanned() { record.len() } else { record.index(until) };
        let start = if first < until { record.index(first) } else { end };
        self.note_tokens(record.trimmed(start..end), true);
    }

    fn move_previous_end(&mut self, position: usize) {
        let end = position.checked_sub(1).map_or(0, |it| self.input.record.at(it).end);
        if let Some(mistake) = self.mistakes.last_mut() {
            mistake.previous_end = mistake.previous_end.min(end);
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn note_tokens(&mut self, indices: Range<usize>, is_skipped: bool) {
        let record = &self.input.record;
        let Some(Mistake { changes, .. }) = self.mistakes.last_mut() else { return };
        if indices.is_empty() {
            return;
        }
        let first = record.token(indices.start);
        let count = record.unskipped(indices.clone()).count();
        let next = Stretch {
            first,
            end: record.token(indices.end - 1).end,
            count,
            next_index: indices.end,
        };
        match (changes.last_mut(), is_skipped) {
            (Some(Change::Unexpected(last)), false) | (Some(Change::Skipped(last)), true)
                if last.next_index >= indices.start
                    || record.trimmed(last.next_index..indices.start).is_empty() =>
            {
                let overlaps = last.next_index > indices.start;
                last.count = if overlaps { last.count.max(count) } else { last.count + count };
                last.end = last.end.max(next.end);
                last.next_index = last.next_index.max(next.next_index);
                if first.start < last.first.start {
                    last.first = first;
                }
            }
            (_, true) => changes.push(Change::Skipped(next)),
            (_, false) => changes.push(Change::Unexpected(next)),
        }
    }
}
