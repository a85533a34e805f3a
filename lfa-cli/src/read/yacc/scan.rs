//! Cutting a yacc file into tokens, up to its second `%%`.

use std::ops::Range;

use super::{PREPROCESSOR_HELP, code};
use crate::read::ReadError;

/// How a grammar symbol is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Name(String),
    Character(char),
    String(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Symbol(Spelling),
    Number(usize),
    /// `%name`, without its `%` and with `-` for `_`.
    Directive(String),
    /// `{ … }` or `%?{ … }`.
    Code,
    /// `%{ … %}`.
    Prologue,
    /// `<type>`.
    Tag,
    /// grmtools' `-> Type`, up to the colon after it.
    ResultType,
    /// `[name]`.
    Reference,
    /// The first `%%`.
    Separator,
    Punctuation(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// The tokens of `text`. The last is [`Kind::End`].
pub fn scan(text: &str) -> Result<Vec<Token>, ReadError> {
    let mut tokens = Vec::new();
    let mut in_rules = false;
    let mut at = 0;
    loop {
        at = skip_blanks(text, at)?;
        let (kind, length) = token(&text[at..]).map_err(|message| {
            let first = text[at..].chars().next().map_or(0, char::len_utf8);
            ReadError::at(at..at + first, message)
        })?;
        if kind == Kind::End || kind == Kind::Separator && std::mem::replace(&mut in_rules, true) {
            tokens.push(Token { kind: Kind::End, span: at..at + length });
            return Ok(tokens);
        }
        tokens.push(Token { kind, span: at..at + length });
        at += length;
    }
}

/// Skips white space, commas (which old files put between names), comments and `#line`s.
fn skip_blanks(text: &str, mut at: usize) -> Result<usize, ReadError> {
    loop {
        let rest = text[at..].trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        at = text.len() - rest.len();
        if let Some(length) = code::comment_length(rest.as_bytes()) {
            if rest.starts_with("/*") && !rest[2..length].ends_with("*/") {
                return Err(ReadError::at(at..at + 2, "this comment is never closed"));
            }
            at += length;
        } else if rest.starts_with("#line") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else {
            return Ok(at);
        }
    }
}

/// The token that `text` starts with, and its length.
fn token(text: &str) -> Result<(Kind, usize), String> {
    let Some(first) = text.chars().next() else { return Ok((Kind::End, 0)) };
    let closed = |kind, length: Option<usize>, opener: &str| {
        length.map(|length| (kind, length)).ok_or(format!("this `{opener}` is never closed"))
    };
    match text.as_bytes() {
        [b'%', b'%', ..] => Ok((Kind::Separator, 2)),
        [b'%', b'{', ..] => closed(Kind::Prologue, code::prologue_length(text), "%{"),
        [b'%', b'?', ..] | [b'{', ..] => closed(Kind::Code, code::braced_length(text), "{"),
        [b'%', b'a'..=b'z' | b'A'..=b'Z', ..] => {
            let name = name(&text[1..]);
            // In grmtools these are followed by Rust, to the end of the line.
            let line = text.lines().next().unwrap_or_default();
            let has_rust = matches!(name, "actiontype" | "parse-generics")
                || (name == "parse-param" && line.contains(':') && !line.contains('{'));
            let length = if has_rust { line.len() } else { 1 + name.len() };
            Ok((Kind::Directive(name.replace('_', "-")), length))
        }
        [b'-', b'>', ..] => {
            let is_lone =
                |&(at, _): &(usize, _)| !text[..at].ends_with(':') && !text[at..].starts_with("::");
            let colon =
                text.match_indices(':').find(is_lone).ok_or("a `:` must follow this type")?;
            Ok((Kind::ResultType, colon.0))
        }
        [b'<', ..] => closed(Kind::Tag, tag_length(text), "<"),
        [b'[', ..] => {
            let end = text.find([']', '\n']).filter(|&end| text[end..].starts_with(']'));
            closed(Kind::Reference, end.map(|end| end + 1), "[")
        }
        [b'\'' | b'"', ..] => literal(text),
        [b'_', b'(', b'"', ..] => {
            let (alias, length) = literal(&text[2..])?;
            closed(alias, text[2 + length..].starts_with(')').then_some(length + 3), "_(")
        }
        [b'0'..=b'9', ..] => number(name(text)),
        [b':' | b';' | b'|' | b'=', ..] => Ok((Kind::Punctuation(first), 1)),
        _ if first.is_alphabetic() || matches!(first, '_' | '.' | '$') => {
            let name = name(text);
            Ok((Kind::Symbol(Spelling::Name(name.to_owned())), name.len()))
        }
        [b'#' | b'(' | b'@', ..] => {
            Err(format!("{first:?} has no meaning here in a yacc file\n{PREPROCESSOR_HELP}"))
        }
        _ => Err(format!("{first:?} has no meaning here in a yacc file")),
    }
}

fn name(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.' | '-' | '$'));
    let name = &text[..end.unwrap_or(text.len())];
    name.strip_suffix('-').filter(|_| text[name.len()..].starts_with('>')).unwrap_or(name)
}

fn number(digits: &str) -> Result<(Kind, usize), String> {
    let value = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hexadecimal) => usize::from_str_radix(hexadecimal, 16),
        None => digits.parse(),
    };
    let value = value.map_err(|_| format!("`{digits}` is neither a number nor a name"))?;
    Ok((Kind::Number(value), digits.len()))
}

/// Tags nest, as in `<std::vector<int>>`, and may hold an arrow.
fn tag_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if text[..at].ends_with('-') => {}
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// A literal in single quotes that isn't one character is a string, as Berkeley yacc has it.
fn literal(text: &str) -> Result<(Kind, usize), String> {
    let length =
        code::quoted_length(text.as_bytes()).ok_or("this quote isn't closed on its line")?;
    let value = unescape(&text[1..length - 1]).ok_or("this literal has an invalid escape")?;
    let mut characters = value.chars();
    let spelling = match (text.starts_with('\''), characters.next(), characters.next()) {
        (true, None, _) => return Err("this character literal is empty".to_owned()),
        (true, Some(only), None) => Spelling::Character(only),
        _ => Spelling::String(value),
    };
    Ok((Kind::Symbol(spelling), length))
}

/// The value of the inside of a C literal.
pub fn unescape(mut text: &str) -> Option<String> {
    let mut value = String::new();
    while let Some((plain, rest)) = text.split_once('\\') {
        let (character, length) = escape(rest, 8)?;
        value.push_str(plain);
        value.push(character);
        text = &rest[length..];
    }
    Some(value + text)
}

/// The character that the text after a backslash stands for, and how much of the text that takes.
/// `\x` has up to `hex_digits` digits. Flex, which has two, has no `\u`.
pub fn escape(text: &str, hex_digits: usize) -> Option<(char, usize)> {
    let numeric = |skipped: usize, most: usize, radix: u32| {
        let digits = text[skipped..].chars().take(most).take_while(|c| c.is_digit(radix));
        let end = skipped + digits.count();
        Some((char::from_u32(u32::from_str_radix(&text[skipped..end], radix).ok()?)?, end))
    };
    Some(match text.chars().next()? {
        '0'..='7' => numeric(0, 3, 8)?,
        'x' => numeric(1, hex_digits, 16)?,
        'U' if hex_digits > 2 => numeric(1, 8, 16)?,
        'u' if hex_digits > 2 => numeric(1, 4, 16)?,
        'a' => ('\x07', 1),
        'b' => ('\x08', 1),
        'f' => ('\x0c', 1),
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        'v' => ('\x0b', 1),
        other => (other, other.len_utf8()),
    })
}
