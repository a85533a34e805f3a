//! The values of strings and numbers. The grammar has found their ends and checked their shape.

use std::borrow::Cow;

use lfa_runtime::BoxedError;

/// A string without the `quotes` at each end.
pub fn unquote(text: &str, quotes: usize) -> &str {
    &text[quotes..text.len() - quotes]
}

/// A multi-line string without its quotes, nor a line break right after the first ones.
pub fn multi_line(text: &str) -> &str {
    let inside = unquote(text, 3);
    inside.strip_prefix('\n').or(inside.strip_prefix("\r\n")).unwrap_or(inside)
}

/// The inside of a basic string, which is borrowed if it has no escape.
pub fn unescape(mut rest: &str) -> Result<Cow<'_, str>, BoxedError> {
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut value = String::with_capacity(rest.len());
    while let Some((before, escape)) = rest.split_once('\\') {
        value.push_str(before);
        if escape.trim_start_matches([' ', '\t']).starts_with(['\r', '\n']) {
            rest = escape.trim_start_matches([' ', '\t', '\r', '\n']);
        } else {
            let (character, length) = escaped(escape)?;
            value.push(character);
            rest = &escape[length..];
        }
    }
    Ok((value + rest).into())
}

/// The character that `text` spells after a backslash, and the length of its spelling.
fn escaped(text: &str) -> Result<(char, usize), BoxedError> {
    let letter = text.chars().next().unwrap_or_default();
    let digits = match letter {
        'b' => return Ok(('\x08', 1)),
        't' => return Ok(('\t', 1)),
        'n' => return Ok(('\n', 1)),
        'f' => return Ok(('\x0C', 1)),
        'r' => return Ok(('\r', 1)),
        'e' => return Ok(('\x1B', 1)),
        '"' | '\\' => return Ok((letter, 1)),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => return Err(format!("\\{letter} is not an escape").into()),
    };
    let hex = text.get(1..=digits).filter(|hex| hex.bytes().all(|byte| byte.is_ascii_hexdigit()));
    let hex = hex.ok_or_else(|| format!("\\{letter} needs {digits} hexadecimal digits"))?;
    let character = char::from_u32(u32::from_str_radix(hex, 16)?);
    Ok((
        character.ok_or_else(|| format!("\\{letter}{hex} is not a Unicode scalar value"))?,
        1 + digits,
    ))
}

pub fn integer(text: &str) -> Result<i64, BoxedError> {
    let text = without_underscores(text);
    Ok(match text.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16)?,
        Some(("0o", digits)) => i64::from_str_radix(digits, 8)?,
        Some(("0b", digits)) => i64::from_str_radix(digits, 2)?,
        _ => text.parse()?,
    })
}

pub fn float(text: &str) -> Result<f64, BoxedError> {
    Ok(without_underscores(text).parse()?)
}

fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}
