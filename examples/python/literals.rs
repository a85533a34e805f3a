//! The values of names, numbers and strings.

use std::borrow::Cow;
use std::ops::Range;
use std::str::Chars;

use unicode_normalization::UnicodeNormalization;

use crate::ast::*;
use crate::fstring;

pub fn name(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfkc().collect() }
}

pub fn integer(text: &str) -> Constant<'_> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let value = u64::from_str_radix(&without_underscores(digits), radix);
    value.map_or(Constant::LongInteger(text), Constant::Integer)
}

pub fn float(text: &str) -> f64 {
    // Only a token that a repair made up has no digits.
    without_underscores(text.trim_end_matches(['j', 'J'])).parse().unwrap_or_default()
}

fn without_underscores(digits: &str) -> Cow<'_, str> {
    if digits.contains('_') { digits.replace('_', "").into() } else { digits.into() }
}

/// Refuses `3x` and `0777`, which aren't two tokens. Python still takes `1if x else 2`.
pub fn end_of_number(number: &str, rest: &str) -> Option<usize> {
    const KEYWORDS: [&str; 8] = ["and", "else", "for", "if", "in", "is", "not", "or"];
    let is_joined = rest.starts_with(|next: char| next.is_ascii_alphanumeric() || next == '_');
    let is_keyword = || KEYWORDS.iter().any(|keyword| rest.starts_with(keyword));
    let is_octal = number == "0" && rest.starts_with('o');
    (!is_joined || is_keyword() && !is_octal).then_some(0)
}

/// Refuses a backslash that joins the last line to nothing. CPython takes one before `\r\n`.
pub fn end_of_joint(joint: &str, rest: &str) -> Option<usize> {
    (!rest.is_empty() || joint.ends_with("\r\n")).then_some(0)
}

/// Refuses an unclosed `'''`, which isn't an empty string and the start of another.
pub fn end_of_string(string: &str, rest: &str) -> Option<usize> {
    let is_long = |quote: char| {
        rest.starts_with(quote)
            && string.trim_start_matches(char::is_alphabetic).chars().eq([quote; 2])
    };
    (!is_long('"') && !is_long('\'')).then_some(0)
}

/// The value of a string, bytes or f-string literal that is at `span`.
pub fn string(text: &str, span: Range<usize>) -> Result<Expression<'_>, String> {
    let (prefix, quoted) = text.split_at(text.find(['"', '\'']).unwrap_or(0));
    let has = |letter: u8| prefix.bytes().any(|byte| byte.to_ascii_lowercase() == letter);
    let quotes = if quoted.starts_with("'''") || quoted.starts_with("\"\"\"") { 3 } else { 1 };
    let body = quoted.get(quotes..quoted.len().saturating_sub(quotes)).unwrap_or("");
    let escapes = match (has(b'r'), has(b'b')) {
        (true, _) => Escapes::None,
        (false, true) => Escapes::Bytes,
        (false, false) => Escapes::Unicode,
    };
    let value = if has(b'f') {
        Expr::JoinedStr(fstring::parts(body, span.start + prefix.len() + quotes, escapes)?)
    } else if !has(b'b') {
        Expr::Constant(Constant::String(decode(body, escapes)?))
    } else if body.is_ascii() {
        let bytes = decode(body, escapes)?.chars().map(|byte| byte as u8).collect();
        Expr::Constant(Constant::Bytes(bytes))
    } else {
        return Err("bytes can hold only ASCII characters".into());
    };
    Ok(value.at(span))
}

/// Which escape sequences a literal has.
#[derive(Clone, Copy, PartialEq)]
pub enum Escapes {
    None,
    Bytes,
    Unicode,
}

/// Replaces the escape sequences, and makes every line break a `\n`.
pub fn decode(mut text: &str, escapes: Escapes) -> Result<Cow<'_, str>, String> {
    let special = if escapes == Escapes::None { b'\r' } else { b'\\' };
    let mut decoded = String::new();
    let length = text.len();
    while let Some(at) = memchr::memchr2(special, b'\r', text.as_bytes()) {
        decoded.reserve(text.len());
        decoded += &text[..at];
        let mut rest = text[at..].chars();
        if rest.next() == Some('\r') {
            decoded.push('\n');
            skip_line_feed(&mut rest);
        } else {
            decoded.extend(escape(&mut rest, escapes)?);
        }
        text = rest.as_str();
    }
    Ok(if text.len() == length { text.into() } else { (decoded + text).into() })
}

/// Reads what follows a backslash. An escaped line break stands for nothing.
fn escape(rest: &mut Chars, escapes: Escapes) -> Result<Option<char>, String> {
    let text = rest.as_str();
    let is_unicode = escapes == Escapes::Unicode;
    Ok(Some(match rest.next() {
        Some('\n') => return Ok(None),
        Some('\r') => {
            skip_line_feed(rest);
            return Ok(None);
        }
        Some(itself @ ('\\' | '\'' | '"')) => itself,
        Some('a') => '\x07',
        Some('b') => '\x08',
        Some('f') => '\x0C',
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('v') => '\x0B',
        Some('0'..='7') => {
            let count = text.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
            *rest = text.chars();
            code_point(rest, count, 8)?
        }
        Some('x') => code_point(rest, 2, 16)?,
        Some('u') if is_unicode => code_point(rest, 4, 16)?,
        Some('U') if is_unicode => code_point(rest, 8, 16)?,
        Some('N') if is_unicode => {
            let braced = rest.as_str().strip_prefix('{').and_then(|inner| inner.split_once('}'));
            let (name, after) = braced.ok_or(r"`\N` needs a character's name in braces")?;
            *rest = after.chars();
            unicode_names2::character(name)
                .ok_or_else(|| format!("no character is named {name:?}"))?
        }
        _ => {
            *rest = text.chars();
            '\\'
        }
    }))
}

fn code_point(rest: &mut Chars, digits: usize, radix: u32) -> Result<char, String> {
    let mut code = 0;
    for _ in 0..digits {
        let digit = rest.next().and_then(|digit| digit.to_digit(radix));
        code = code * radix
            + digit.ok_or_else(|| format!("an escape needs {digits} hexadecimal digits"))?;
    }
    if code > u32::from(char::MAX) {
        return Err(format!("U+{code:X} is past the end of Unicode"));
    }
    Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
}

fn skip_line_feed(rest: &mut Chars) {
    if rest.as_str().starts_with('\n') {
        rest.next();
    }
}

/// The value of literals that stand side by side.
pub fn concatenate<'a>(
    first: Expression<'a>,
    others: Vec<Expression<'a>>,
) -> Result<Expr<'a>, &'static str> {
    const MIXED: &str = "bytes and strings can't be joined";
    if let Expr::Constant(Constant::Bytes(mut bytes)) = first.value {
        for other in others {
            let Expr::Constant(Constant::Bytes(more)) = other.value else { return Err(MIXED) };
            bytes.extend(more);
        }
        return Ok(Expr::Constant(Constant::Bytes(bytes)));
    }
    let mut parts = Vec::new();
    let mut is_formatted = false;
    for literal in [first].into_iter().chain(others) {
        match literal.value {
            Expr::Constant(Constant::Bytes(_)) => return Err(MIXED),
            Expr::JoinedStr(inner) => {
                is_formatted = true;
                inner.into_iter().for_each(|part| append(&mut parts, part));
            }
            _ => append(&mut parts, literal),
        }
    }
    if is_formatted {
        return Ok(Expr::JoinedStr(parts));
    }
    Ok(parts.pop().map_or(Expr::Constant(Constant::String("".into())), |only| only.value))
}

/// Adds a part to an f-string. Strings that meet become one, and an empty one is left out.
pub fn append<'a>(parts: &mut Vec<Expression<'a>>, part: Expression<'a>) {
    match (parts.last_mut(), &part.value) {
        (_, Expr::Constant(Constant::String(text))) if text.is_empty() => {}
        (
            Some(Node { span, value: Expr::Constant(Constant::String(last)) }),
            Expr::Constant(Constant::String(text)),
        ) => {
            last.to_mut().push_str(text);
            span.end = part.span.end;
        }
        _ => parts.push(part),
    }
}
