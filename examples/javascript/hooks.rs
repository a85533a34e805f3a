//! The scan hooks: what the standard says in words beside its lexical grammar.

/// The lexer's state: what kind of code it is reading.
#[derive(Clone, Copy, Default)]
pub struct Code {
    is_module: bool,
    has_html_comment: bool,
    /// How many classes and bodies with `"use strict"` are open.
    strict_depth: usize,
}

const LINE_TERMINATORS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// A line break inside a comment counts too.
fn has_line_break(skipped: &str) -> bool {
    skipped.contains(LINE_TERMINATORS)
}

/// The comments at the very start have been skipped by now, as if they were a script's.
pub fn start_module(_: &str, _: &str, code: &mut Code) -> Option<usize> {
    code.is_module = true;
    (!code.has_html_comment).then_some(0)
}

pub fn start_strict(_: &str, _: &str, code: &mut Code) -> Option<usize> {
    code.strict_depth += 1;
    Some(0)
}

pub fn end_strict(_: &str, _: &str, code: &mut Code) -> Option<usize> {
    // A repair may have made up the start.
    code.strict_depth = code.strict_depth.saturating_sub(1);
    Some(0)
}

pub fn not_strict(_: &str, _: &str, code: &mut Code) -> Option<usize> {
    (!code.is_module && code.strict_depth == 0).then_some(0)
}

pub fn not_module(_: &str, _: &str, code: &mut Code) -> Option<usize> {
    (!code.is_module).then_some(0)
}

/// Only a script has comments in the style of HTML. They end with their line.
pub fn html_comment(_: &str, rest: &str, code: &mut Code) -> Option<usize> {
    code.has_html_comment = true;
    (!code.is_module).then(|| rest.find(LINE_TERMINATORS).unwrap_or(rest.len()))
}

/// Section 11.9.1: before a token that can't come, if it is `}` or starts a line, and at the end.
pub fn automatic_semicolon(skipped: &str, rest: &str, _: &mut Code) -> Option<usize> {
    (rest.is_empty() || rest.starts_with('}') || has_line_break(skipped)).then_some(0)
}

pub fn same_line(skipped: &str, _: &str, _: &mut Code) -> Option<usize> {
    (!has_line_break(skipped)).then_some(0)
}

pub fn postfix_operator(skipped: &str, rest: &str, _: &mut Code) -> Option<usize> {
    ((rest.starts_with("++") || rest.starts_with("--")) && !has_line_break(skipped)).then_some(2)
}

pub fn arrow(skipped: &str, rest: &str, _: &mut Code) -> Option<usize> {
    (rest.starts_with("=>") && !has_line_break(skipped)).then_some(2)
}

/// Neither a name nor a digit may touch a number: `3in x` is an error.
pub fn end_of_number(_: &str, rest: &str, _: &mut Code) -> Option<usize> {
    let touches = |next: char| next.is_alphanumeric() || matches!(next, '$' | '_' | '\\');
    (!rest.starts_with(touches)).then_some(0)
}

pub fn end_of_legacy_number(number: &str, rest: &str, code: &mut Code) -> Option<usize> {
    not_strict(number, rest, code).and(end_of_number(number, rest, code))
}

/// Each escape in a name must stand for a character that could be written there.
pub fn escaped_name(name: &str, _: &str, _: &mut Code) -> Option<usize> {
    let mut pieces = name.split("\\u");
    let mut unescaped = pieces.next()?.to_owned();
    for piece in pieces {
        let (digits, after) = match piece.strip_prefix('{') {
            Some(braced) => braced.split_once('}')?,
            None => piece.split_at_checked(4)?,
        };
        unescaped.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
        unescaped.push_str(after);
    }
    // A parser would skip a byte-order mark.
    (!unescaped.starts_with('\u{FEFF}') && plain::name(&unescaped).is_ok()).then_some(0)
}

lfa_macros::grammar! {
    mod plain;

    pub name { r"[$_\p{ID_Start}][$\u200C\u200D\p{ID_Continue}]*" }
}
