//! The edits for a grammar with a `layout`, where line breaks and indentation are tokens too.
//!
//! Such a token has no text of its own, and a change to one line can move all that follow. So the
//! repaired tokens are written out again, with the skipped text between them, and each line is
//! indented as its blocks call for. Where that differs from the input, there is an edit.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::completion::Closing;
use super::edits::could_merge;
use super::repairer::Repairer;
use super::{Pieces, Record, TAKEN};
use crate::error::{BYTE_ORDER_MARK, Edit};
use crate::lexer::{LayoutTokens, SKIP};
use crate::lr::Wording;
use crate::tokens::Token;

/// Edits may add this many bytes of indentation, and as many more as the input has. Without a bound,
/// `n` lines that each lack their block would take `n²`.
const ROOM: usize = 1 << 16;

/// A stretch between two tokens, or one line of it, that has to change.
pub(super) struct Rewrite {
    pub stretch: Range<usize>,
    /// `None` if no text gives the repaired tokens.
    pub edit: Option<Edit>,
}

impl Repairer<'_, '_> {
    /// The rewrites for a parse that has ended with `closing`, if the grammar has a layout.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn rewrites(&self, closing: Option<&[Closing]>) -> Option<Vec<Rewrite>> {
        let (layout, source) = (self.input.layout?, self.source?);
        let record = &self.input.record;
        let mut writer = Writer {
            layout,
            wording: self.wording,
            source,
            record,
            next: 0,
            start: 0,
            text: Vec::new(),
            line: Some(Line::default()),
            has_taken: false,
            token_end: 0,
            may_part: None,
            levels: Vec::new(),
            is_possible: true,
            room: ROOM + source.len(),
            rewrites: Vec::new(),
        };
        if !self.mistakes.is_empty() {
            writer.write_all(&self.pieces, closing.unwrap_or_default());
        }
        Some(writer.rewrites)
    }
}

struct Writer<'a> {
    layout: LayoutTokens,
    wording: Wording<'a>,
    source: &'a [u8],
    /// It has the skipped text too.
    record: &'a Record,
    /// The index of the first token that hasn't been come to.
    next: usize,
    /// `text` is what the input becomes from this offset on, up to that token.
    start: usize,
    text: Vec<u8>,
    /// Until the line has its first token.
    line: Option<Line>,
    /// Whether the lexer has given a token that was kept since its own last line end.
    has_taken: bool,
    /// Where the last token ends in `text`.
    token_end: usize,
    /// Right after a change: whether a blank may part `text` from what comes next.
    may_part: Option<bool>,
    /// The indentation of each open block.
    levels: Vec<Vec<u8>>,
    /// Whether `text` gives the tokens that it should.
    is_possible: bool,
    room: usize,
    rewrites: Vec<Rewrite>,
}

/// A line that has no token yet.
#[derive(Clone, Copy, Default)]
struct Line {
    /// Where it starts in [`Writer::text`].
    start: usize,
    /// Whether the line break before it is yet to be written.
    lacks_break: bool,
    /// Whether a change has come on it, so that no more blanks are part of its indentation.
    is_changed: bool,
    opens_block: bool,
}

impl Writer<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn write_all(&mut self, pieces: &Pieces, closing: &[Closing]) {
        for (&kind, &position) in pieces.kinds.iter().zip(&pieces.positions) {
            if kind == TAKEN {
                self.take(self.record.index(position as usize));
            } else {
                self.pass(self.record.index_after(position as usize));
                self.invent(kind);
            }
        }
        for step in closing {
            match *step {
                Closing::Invent(terminal) => self.invent(terminal),
                Closing::Omit(_) => self.is_possible = false,
                Closing::Reduce(_) => {}
            }
        }
        self.pass(self.record.len() - 1);
        self.finish_stretch(self.source.len(), self.source.len());
    }

    /// Writes the skipped text before the token with index `until`, and leaves the tokens out.
    #[cfg_attr(debug_assertions, inline)]
    fn pass(&mut self, until: usize) {
        while self.next < until {
            let token = self.record.token(self.next);
            self.next += 1;
            if token.kind == SKIP {
                self.skip(token);
                continue;
            }
            self.may_part =
                Some(self.may_part != Some(false) && self.wording.allows_blank_before(token.kind));
            if let Some(line) = &mut self.line {
                line.is_changed |= token.start < token.end;
            }
            // A comment would take in the line that is joined to its own.
            if token.kind == self.layout.newline {
                self.text.truncate(self.line.map_or(self.token_end, |line| line.start));
                self.has_taken = false;
            }
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn skip(&mut self, token: Token) {
        let skipped = &self.source[token.start..token.end];
        match self.line {
            Some(line) if self.starts_line(token) => self.break_line(token, line.opens_block),
            Some(line) if line.is_changed && skipped.iter().all(is_blank) => {}
            // The lexer took this for text before the line, which a repair has begun earlier.
            None if !self.has_taken => {}
            _ => self.append(skipped),
        }
    }

    fn starts_line(&self, token: Token) -> bool {
        let skipped = &self.source[token.start..token.end];
        matches!(skipped, b"\n" | b"\r\n" | b"\r" | BYTE_ORDER_MARK)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn break_line(&mut self, token: Token, opens_block: bool) {
        self.text.extend_from_slice(&self.source[token.start..token.end]);
        self.finish_stretch(token.end, token.end);
        self.line = Some(Line { opens_block, ..Line::default() });
    }

    #[cfg_attr(debug_assertions, inline)]
    fn take(&mut self, index: usize) {
        self.pass(index);
        self.next = index + 1;
        let token = self.record.token(index);
        if token.kind == self.layout.newline && token.start < token.end {
            self.is_possible &= self.line.is_none();
            self.has_taken = false;
            self.break_line(token, false);
        } else if !self.lay_out(token.kind) {
            self.indent();
            self.part_from(token.kind, self.source.get(token.start).copied());
            self.finish_stretch(token.start, token.end);
            self.has_taken = true;
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn invent(&mut self, terminal: u16) {
        if self.lay_out(terminal) {
            return;
        }
        if self.line.is_some() {
            self.pass_leading();
            self.indent();
        }
        let text = self.wording.text(terminal);
        self.is_possible &= !text.is_empty();
        self.may_part.get_or_insert(true);
        self.part_from(terminal, text.first().copied());
        self.text.extend_from_slice(text);
        self.token_end = self.text.len();
        self.may_part = Some(self.wording.allows_blank_after(terminal));
    }

    /// Writes the blank lines and the lines of comments that come next, and the blanks after them.
    #[cfg_attr(debug_assertions, inline)]
    fn pass_leading(&mut self) {
        let mut until = self.next;
        for index in self.next..self.record.len() {
            let token = self.record.token(index);
            if token.kind != SKIP {
                break;
            }
            let are_blanks = self.source[token.start..token.end].iter().all(is_blank);
            if self.starts_line(token) || are_blanks && index == until {
                until = index + 1;
            }
        }
        self.pass(until);
    }

    /// Notes a token of the layout that has no text. Says whether `terminal` is one.
    fn lay_out(&mut self, terminal: u16) -> bool {
        if terminal == self.layout.newline {
            // No text gives a line with no token.
            self.is_possible &= self.line.is_none();
            let start = self.text.len();
            self.line =
                Some(Line { start, lacks_break: true, is_changed: true, opens_block: false });
            return true;
        }
        let Some((indent, dedent)) = self.layout.indentation else { return false };
        if terminal != indent && terminal != dedent {
            return false;
        }
        // Nor a block with none.
        self.is_possible &= self.line.is_some_and(|line| !line.opens_block);
        match &mut self.line {
            Some(line) if terminal == indent => line.opens_block = true,
            Some(line) if line.opens_block => line.opens_block = false,
            _ => _ = self.levels.pop(),
        }
        true
    }

    /// Before a line's first token, gives the line its break and its indentation.
    #[cfg_attr(debug_assertions, inline)]
    fn indent(&mut self) {
        let Some(Line { mut start, lacks_break, opens_block, .. }) = self.line.take() else {
            return;
        };
        self.may_part = Some(false);
        if lacks_break {
            self.text.insert(start, b'\n');
            start += 1;
        }
        if self.layout.indentation.is_none() {
            return;
        }
        let end = start + self.text[start..].iter().take_while(|it| is_blank(it)).count();
        start = (start..end).rfind(|&at| self.text[at] == FORM_FEED).map_or(start, |at| at + 1);
        let written = &self.text[start..end];
        let outer = self.levels.last().map_or(&[][..], Vec::as_slice);
        let fits = written.starts_with(outer) && (written.len() > outer.len()) == opens_block;
        let mut level = written.to_vec();
        if !fits && self.room < outer.len() {
            self.is_possible = false;
        } else if !fits {
            self.room -= outer.len();
            level = outer.to_vec();
            if opens_block {
                level.extend_from_slice(if outer.ends_with(b"\t") { b"\t" } else { b"    " });
            }
            self.text.splice(start..end, level.iter().copied());
        }
        if opens_block {
            self.levels.push(level);
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn append(&mut self, skipped: &[u8]) {
        if self.line.is_none() {
            self.part_from(SKIP, skipped.first().copied());
        }
        self.text.extend_from_slice(skipped);
    }

    /// After a change, writes a blank if the text could run into the `next` byte, of a `terminal`.
    fn part_from(&mut self, terminal: u16, next: Option<u8>) {
        let last = self.text.last().or(self.source[..self.start].last());
        if let (Some(true), Some(&last), Some(next)) = (self.may_part.take(), last, next)
            && (terminal == SKIP || self.wording.allows_blank_before(terminal))
            && could_merge(last, next)
        {
            self.text.push(b' ');
        }
    }

    /// Puts `text` in place of the input up to `end`. The next stretch starts at `resume`.
    #[cfg_attr(debug_assertions, inline)]
    fn finish_stretch(&mut self, end: usize, resume: usize) {
        let stretch = self.start..end;
        if !self.is_possible {
            self.rewrites.push(Rewrite { stretch, edit: None });
        } else if self.text != self.source[stretch.clone()] {
            let edit = difference(self.source, stretch.clone(), &self.text);
            self.rewrites.push(Rewrite { stretch, edit });
        }
        self.text.clear();
        self.start = resume;
        self.token_end = 0;
        self.may_part = None;
        self.is_possible = true;
    }
}

const FORM_FEED: u8 = 0x0C;

fn is_blank(byte: &u8) -> bool {
    matches!(*byte, b' ' | b'\t' | FORM_FEED)
}

/// The edit that puts `new` in place of `range`, less what the two have in common at their ends.
#[cfg_attr(debug_assertions, inline)]
fn difference(source: &[u8], mut range: Range<usize>, new: &[u8]) -> Option<Edit> {
    let mut new = str::from_utf8(new).ok()?;
    let mut bytes = [0; 4];
    while let Some(last) = new.chars().next_back()
        && source[range.clone()].ends_with(last.encode_utf8(&mut bytes).as_bytes())
    {
        range.end -= last.len_utf8();
        new = &new[..new.len() - last.len_utf8()];
    }
    while let Some(first) = new.chars().next()
        && source[range.clone()].starts_with(first.encode_utf8(&mut bytes).as_bytes())
    {
        range.start += first.len_utf8();
        new = &new[first.len_utf8()..];
    }
    Some((range, String::from(new)))
}
