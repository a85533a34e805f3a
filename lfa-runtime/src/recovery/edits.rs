//! A repair as replacements of byte ranges by text.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::mistake::Change;
use crate::error::{Edit, Source};
use crate::lr::Wording;

/// The edits that make `changes`, in order and apart from each other. `None` if there is no text
/// for a token that they make up, or if they take out one that has none.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn edits(
    mut changes: Vec<Change>,
    wording: &Wording<'_>,
    source: Source<'_>,
) -> Option<Vec<Edit>> {
    changes.sort_by_key(|change| (change.range().start, change.range().end));
    let mut writer = Writer { wording, source, edits: Vec::new(), allows_blank: true };
    for change in changes {
        let range = change.range();
        // What was made up inside a stretch that was later skipped goes with it.
        if writer.edits.last().is_some_and(|(last, _)| range.end < last.end) {
            continue;
        }
        writer.extend_to(range);
        match change {
            Change::Unexpected(it) | Change::Skipped(it) if it.first.start >= it.end => {
                return None;
            }
            Change::Missing { terminal, count, .. } => {
                for _ in 0..count {
                    writer.write(terminal)?;
                }
            }
            Change::Unexpected(it) | Change::Skipped(it) => {
                writer.allows_blank &= wording.allows_blank_before(it.first.kind);
            }
        }
    }
    writer.finish_edit();
    Some(writer.edits)
}

struct Writer<'a> {
    wording: &'a Wording<'a>,
    source: Source<'a>,
    edits: Vec<Edit>,
    /// Whether a blank may follow the last edit's text.
    allows_blank: bool,
}

impl Writer<'_> {
    /// Lets the last edit cover `range` too if they touch, and otherwise starts another.
    #[cfg_attr(debug_assertions, inline)]
    fn extend_to(&mut self, range: Range<usize>) {
        match self.edits.last_mut() {
            Some((last, _)) if range.start <= last.end => last.end = last.end.max(range.end),
            _ => {
                self.finish_edit();
                self.edits.push((range, String::new()));
                self.allows_blank = true;
            }
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn write(&mut self, terminal: u16) -> Option<()> {
        let text = str::from_utf8(self.wording.text(terminal)).ok()?;
        let first = text.bytes().next()?;
        self.allows_blank = self.wording.allows_blank_before(terminal);
        self.part_from(Some(first));
        self.allows_blank = self.wording.allows_blank_after(terminal);
        self.edits.last_mut()?.1.push_str(text);
        Some(())
    }

    #[cfg_attr(debug_assertions, inline)]
    fn finish_edit(&mut self) {
        let Some((range, _)) = self.edits.last() else { return };
        let end = range.end;
        self.part_from(self.source.map_or(Some(b'x'), |source| source.get(end).copied()));
    }

    /// Ends the last edit's text with a blank, if it could run into a token that starts with `next`.
    #[cfg_attr(debug_assertions, inline)]
    fn part_from(&mut self, next: Option<u8>) {
        let Some((range, written)) = self.edits.last_mut() else { return };
        let before =
            || self.source.map_or(Some(b'x'), |it| it.get(range.start.checked_sub(1)?).copied());
        if let (Some(last), Some(next)) = (written.bytes().last().or_else(before), next)
            && self.allows_blank
            && could_merge(last, next)
        {
            written.push(' ');
        }
    }
}

/// Whether two tokens with these bytes side by side could be scanned as something else.
pub(super) fn could_merge(last: u8, next: u8) -> bool {
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    let is_apart = last.is_ascii_whitespace()
        || next.is_ascii_whitespace()
        || b"),;".contains(&next) && last != b'*' && last != b';'
        || b"([{".contains(&last) && is_in_word(next)
        || is_in_word(last) && b"([]}:".contains(&next);
    !is_apart
}
