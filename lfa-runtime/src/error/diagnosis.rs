//! Mistakes that have a name. Where a long list of what was expected would only hide it, a message
//! says that a closer matches nothing, or that a bracket or a string is not closed.

use alloc::format;
use alloc::string::String;

use super::{Source, text};
use crate::lr::{Fault, Opener, Tables, Wording};
use crate::tokens::{END, INVALID, Token};

/// How far back an opener's line is counted, in bytes. The end of the input has no such bound.
const REACH: usize = 1 << 14;

/// The most letters before a string's quote, as in `rb"…"`.
const LONGEST_PREFIX: usize = 3;

pub(super) const UNCLOSED_STRING: &str = "this string is never closed";

/// The message for `fault`, if there is a better one than its list. `found` shows its token.
pub(super) fn diagnosis(
    tables: &Tables<'_>,
    source: Source<'_>,
    fault: &Fault,
    found: &str,
    line: usize,
) -> Option<String> {
    let Fault { token, expected, opener, .. } = fault;
    if expected.has_many_terminals() && is_unclosed_string(source, *token) {
        return Some(UNCLOSED_STRING.into());
    }
    if !expected.is_abridged {
        return None;
    }
    let wording = Wording::new(tables);
    let is_closer = token.kind != END && wording.is_closer(token.kind);
    let is_stray =
        is_closer && expected.awaited.as_ref().is_some_and(|it| !it.contains(&token.kind));
    if let Some(source) = source
        && let Some(Opener { span, closer }) = *opener
        && expected.terminals.contains(&closer)
    {
        let is_bracket = wording.keyword(closer).is_none();
        let is_near = token.kind == END || token.start - span.0 <= REACH;
        let breaks = is_near
            .then(|| (span.0..token.start).filter(|&at| text::ends_line(source, at)).count());
        let is_missing = match token.kind {
            END => true,
            _ if is_stray => is_bracket && breaks == Some(0),
            _ => is_closer || is_bracket && breaks != Some(0) && is_outdented(source, span, *token),
        };
        if is_missing {
            let opener = match &source[span.0..span.1] {
                // As in `"(" parameters ")" block "end"`.
                b")" => "the block".into(),
                opener => text::quoted(opener),
            };
            let place = match breaks {
                Some(breaks @ 1..) => format!(" on line {}", line - breaks),
                _ => String::new(),
            };
            let closer = tables.name(closer);
            return Some(format!("expected {closer} to close {opener}{place}, found {found}"));
        }
    }
    if is_stray {
        return Some(format!("unmatched {found}"));
    }
    (token.kind == INVALID && found.starts_with(text::INVALID_TOKEN)).then(|| found.into())
}

/// Whether the line of `token` is indented as if the bracket at `opener` had been closed.
fn is_outdented(source: &[u8], opener: (usize, usize), token: Token) -> bool {
    let indentation = |offset| text::line_before(source, offset).map(text::indentation);
    let (Some(outer), Some(own)) = (indentation(opener.0), indentation(token.start)) else {
        return false;
    };
    // Where even the first line inside isn't indented, indentation says nothing.
    let blanks =
        source[opener.1..token.start].iter().take(REACH).take_while(|it| it.is_ascii_whitespace());
    let first = opener.1 + blanks.count();
    let is_flat =
        text::has_line_break(&source[opener.1..first]) && indentation(first) <= Some(outer);
    own <= outer && !is_flat
}

/// Whether `token` is invalid text that starts with a quote, and that the lexer followed to the end
/// of a line. So is an empty string that is really the start of three quotes.
pub(super) fn is_unclosed_string(source: Source<'_>, token: Token) -> bool {
    let Some(source) = source.filter(|_| token.kind == INVALID) else { return false };
    let text = source.get(token.start..token.end).unwrap_or_default();
    let prefix = text.iter().take(LONGEST_PREFIX).take_while(|it| it.is_ascii_alphabetic()).count();
    let next = source.get(token.end).copied();
    match text[prefix..] {
        [quote @ (b'"' | b'\'' | b'`'), .., last] if last == quote => {
            text.len() == prefix + 2 && next == Some(quote)
        }
        [b'"' | b'\'' | b'`', _, ..] => matches!(next, None | Some(b'\r' | b'\n')),
        _ => false,
    }
}
