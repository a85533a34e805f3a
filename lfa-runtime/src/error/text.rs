//! Showing a user's text safely: nothing in it may move a terminal's cursor or reorder its line.

use alloc::string::String;
use core::fmt::{self, Write};

/// The most characters of a token that a message quotes.
const MAX_QUOTED: usize = 32;

/// How far back the start of a line is looked for, in bytes.
pub(crate) const LONGEST_LINE: usize = 1024;

/// What a message calls text that is no token.
pub(super) const INVALID_TOKEN: &str = "invalid token";

/// A character of the input, or a byte that is part of none.
pub(super) type Unit = Result<char, u8>;

/// The units of `bytes`, each with its offset.
pub(super) fn units(bytes: &[u8]) -> impl Iterator<Item = (usize, Unit)> {
    let chunks = bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().map(|&byte| Err(byte)))
    });
    chunks.scan(0, |offset, unit: Unit| {
        let start = *offset;
        *offset += unit.map_or(1, char::len_utf8);
        Some((start, unit))
    })
}

/// Whether the byte at `offset` is the last of a line break: `\n`, `\r\n` or a lone `\r`.
#[inline]
pub(crate) fn ends_line(bytes: &[u8], offset: usize) -> bool {
    bytes[offset] == b'\n' || bytes[offset] == b'\r' && bytes.get(offset + 1) != Some(&b'\n')
}

pub(crate) fn has_line_break(bytes: &[u8]) -> bool {
    bytes.contains(&b'\n') || bytes.contains(&b'\r')
}

/// The part of its line that comes before `offset`, unless that is too long.
pub(crate) fn line_before(bytes: &[u8], offset: usize) -> Option<&[u8]> {
    let before = bytes.get(..offset)?;
    let length =
        before.iter().rev().take(LONGEST_LINE).take_while(|it| !b"\r\n".contains(it)).count();
    (length < LONGEST_LINE).then(|| &before[offset - length..])
}

/// The width of the blanks and tabs at the start of `line`.
pub(crate) fn indentation(line: &[u8]) -> usize {
    let mut width = 0;
    for byte in line {
        width = match byte {
            b' ' => width + 1,
            b'\t' => (width / 8 + 1) * 8,
            _ => break,
        };
    }
    width
}

/// The end of the word that `span` ends in the middle of, or else of `span`.
pub(super) fn end_of_word(bytes: &[u8], (start, end): (usize, usize)) -> usize {
    let is_in_word =
        |(_, unit): &(usize, Unit)| unit.is_ok_and(|c| c.is_alphanumeric() || c == '_');
    let shown = &bytes[start..bytes.len().min(start + 4 * MAX_QUOTED + 4)];
    if !units(shown).take_while(|&(offset, _)| start + offset < end).all(|unit| is_in_word(&unit)) {
        return end;
    }
    end.max(start + units(shown).find(|unit| !is_in_word(unit)).map_or(shown.len(), |unit| unit.0))
}

/// Whether the byte at `offset` continues a well-formed character that starts before it.
pub(super) fn is_inside_character(bytes: &[u8], offset: usize) -> bool {
    let continues = |at: usize| matches!(bytes.get(at), Some(0x80..0xC0));
    continues(offset)
        && (offset.saturating_sub(3)..offset).rfind(|&at| !continues(at)).is_some_and(|lead| {
            let end = lead + bytes[lead].leading_ones() as usize;
            end > offset && bytes.get(lead..end).is_some_and(|it| str::from_utf8(it).is_ok())
        })
}

/// Appends `unit`, escaped if it is a control, is invisible, or changes the direction of text.
pub(super) fn push_escaped(out: &mut String, unit: Unit) {
    let hidden = |c| {
        matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    match unit {
        Ok(c) if c.is_control() || hidden(c) => out.extend(c.escape_default()),
        Ok(c) => out.push(c),
        // Writing to a `String` can't fail.
        Err(byte) => _ = write!(out, "\\x{byte:02x}"),
    }
}

/// `text` with every unit escaped that has to be.
pub(super) fn escaped(text: impl fmt::Display) -> String {
    let mut out = String::new();
    alloc::format!("{text}").chars().for_each(|c| push_escaped(&mut out, Ok(c)));
    out
}

/// `a name` without its article, to follow a word such as "unexpected".
pub(crate) fn without_article(name: &str) -> &str {
    name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(name)
}

/// The start of `bytes` as a string literal.
pub(super) fn quoted(bytes: &[u8]) -> String {
    literal(&bytes[..bytes.len().min(4 * MAX_QUOTED + 1)], MAX_QUOTED)
}

/// All of `bytes` as a string literal.
pub(crate) fn quoted_whole(bytes: &[u8]) -> String {
    literal(bytes, usize::MAX)
}

fn literal(bytes: &[u8], max_units: usize) -> String {
    let mut out = String::from('"');
    let mut units = units(bytes);
    for (_, unit) in units.by_ref().take(max_units) {
        if matches!(unit, Ok('"' | '\\')) {
            out.push('\\');
        }
        push_escaped(&mut out, unit);
    }
    out.push_str(if units.next().is_some() { "…\"" } else { "\"" });
    out
}

/// The cells that a terminal gives `text`. It knows the main blocks of combining and of wide
/// characters, which is enough to place carets without Unicode's tables in every user's build.
pub(super) fn width(text: &str) -> usize {
    let cells = |c| match u32::from(c) {
        0x300..=0x36f | 0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x200c | 0x200d => 0,
        0x20d0..=0x20ff | 0x3099 | 0x309a | 0xfe00..=0xfe0f | 0xfe20..=0xfe2f => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => 2,
        0xfe30..=0xfe6f | 0xff01..=0xff60 | 0xffe0..=0xffe6 => 2,
        0x1f300..=0x1f64f | 0x1f680..=0x1f6ff | 0x1f900..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    };
    text.chars().map(cells).sum()
}

/// Text that is quoted already, and that `Debug` should leave alone.
pub(super) struct Verbatim<'a>(pub &'a str);

impl fmt::Debug for Verbatim<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}
