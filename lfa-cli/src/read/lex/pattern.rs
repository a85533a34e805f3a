//! Flex's patterns, translated piece by piece into the syntax of the `regex` crate.

use std::collections::HashMap;

use super::span_of;
use crate::read::ReadError;

/// How deeply definitions may use one another.
const DEEPEST: usize = 64;

/// The most bytes of a pattern with its definitions written out, which can be exponential.
const LONGEST: usize = 1 << 20;

#[derive(Clone, PartialEq)]
pub enum Piece {
    /// A character, or up to `\xFF` a byte.
    Literal(char),
    /// Anything else that is one operand in a regular expression.
    Regex(String),
    /// An index into the file's definitions.
    Definition(usize),
    /// `(`, or `(?i:` and the like.
    Open(&'static str),
    Close,
    Bar,
    /// `*`, `+`, `?` or a count.
    Repeat(String),
}

#[derive(Clone, Default)]
pub struct Pattern {
    pub pieces: Vec<Piece>,
    /// The whole as one regular expression, with its definitions written out.
    pub regex: String,
    /// Whether it names a byte above `\x7F`.
    pub has_bytes: bool,
    /// Whether `^`, `$` or a trailing context was left out.
    pub had_context: bool,
}

impl Piece {
    pub fn regex(&self, definitions: &[(String, Pattern)]) -> String {
        match self {
            Self::Literal(character) => escaped(*character, r"\.+*?()|[]{}^$"),
            Self::Regex(text) | Self::Repeat(text) => text.clone(),
            Self::Definition(index) => format!("({})", definitions[*index].1.regex),
            Self::Open(text) => (*text).to_owned(),
            Self::Close => ")".to_owned(),
            Self::Bar => "|".to_owned(),
        }
    }
}

impl Pattern {
    pub fn from_regex(regex: &str) -> Self {
        Self {
            pieces: vec![Piece::Regex(regex.to_owned())],
            regex: regex.to_owned(),
            ..Self::default()
        }
    }

    pub fn from_text(text: &str) -> Self {
        let pieces: Vec<_> = text.chars().map(Piece::Literal).collect();
        Self {
            regex: pieces.iter().map(|piece| piece.regex(&[])).collect(),
            pieces,
            ..Self::default()
        }
    }

    /// The only text that the pattern matches, if it is written as one.
    pub fn text(&self) -> Option<String> {
        let literal = |piece: &Piece| if let Piece::Literal(it) = piece { Some(*it) } else { None };
        self.pieces.iter().map(literal).collect::<Option<_>>().filter(|_| !self.has_bytes)
    }
}

fn escaped(character: char, special: &str) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if special.contains(character) => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        '\0'..='\u{FF}' => format!("\\x{:02X}", u32::from(character)),
        _ => format!("\\u{{{:X}}}", u32::from(character)),
    }
}

/// Reads patterns, and each definition when it is first used.
pub struct Patterns<'a> {
    text: &'a str,
    pub written: HashMap<&'a str, &'a str>,
    pub definitions: Vec<(String, Pattern)>,
}

impl<'a> Patterns<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, written: HashMap::new(), definitions: Vec::new() }
    }

    fn error(&self, at: &str, message: &str) -> ReadError {
        ReadError::at(span_of(self.text, &at[..at.ceil_char_boundary(1)]), message)
    }

    /// Takes a pattern off the front of `rest`: up to the first space that isn't quoted.
    pub fn read(&mut self, rest: &mut &'a str, depth: usize) -> Result<Pattern, ReadError> {
        let start = *rest;
        let mut pattern = Pattern { had_context: eat(rest, "^"), ..Pattern::default() };
        // Where each open group begins, and where the last operand does.
        let mut groups = Vec::new();
        let mut operand = 0;
        let mut context = None;
        while let Some(first) = rest.chars().next().filter(|first| !first.is_whitespace()) {
            let here = *rest;
            let position = pattern.pieces.len();
            *rest = &rest[first.len_utf8()..];
            let is_count = first == '{' && rest.starts_with(|c: char| c.is_ascii_digit());
            if is_count || "*+?".contains(first) {
                let operator = if is_count {
                    format!("{{{}}}", self.braced(here, rest)?)
                } else {
                    first.into()
                };
                if position > operand + 1 && pattern.pieces.last() != Some(&Piece::Close) {
                    pattern.pieces.insert(operand, Piece::Open("("));
                    pattern.pieces.push(Piece::Close);
                }
                pattern.pieces.push(Piece::Repeat(operator));
                continue;
            }
            operand = position;
            match first {
                '(' => {
                    groups.push(position);
                    pattern.pieces.push(self.opening(here, rest)?);
                }
                ')' => {
                    operand =
                        groups.pop().ok_or_else(|| self.error(here, "this `)` has no `(`"))?;
                    pattern.pieces.push(Piece::Close);
                }
                '|' => pattern.pieces.push(Piece::Bar),
                '/' if groups.is_empty() => context = Some(position),
                '$' if rest.chars().next().is_none_or(char::is_whitespace) => {
                    pattern.had_context = true
                }
                '.' => pattern.pieces.push(Piece::Regex(".".to_owned())),
                '{' => {
                    let name = self.braced(here, rest)?;
                    let index = self.definition(name, depth)?;
                    pattern.has_bytes |= self.definitions[index].1.has_bytes;
                    pattern.pieces.push(Piece::Definition(index));
                }
                '[' => {
                    let class = self.class_expression(here, rest, &mut pattern.has_bytes)?;
                    pattern.pieces.push(Piece::Regex(class));
                }
                '"' => {
                    while !eat(rest, "\"") {
                        let next = characters(rest, &mut pattern.has_bytes);
                        let next =
                            next.ok_or_else(|| self.error(here, "this quote is never closed"))?;
                        pattern.pieces.extend(next.into_iter().map(Piece::Literal));
                    }
                }
                _ => {
                    *rest = here;
                    let next = characters(rest, &mut pattern.has_bytes);
                    let next = next.ok_or_else(|| self.error(here, "this escape is incomplete"))?;
                    pattern.pieces.extend(next.into_iter().map(Piece::Literal));
                }
            }
        }
        if !groups.is_empty() {
            return Err(self.error(start, "this pattern has a `(` that is never closed"));
        }
        pattern.had_context |= context.is_some();
        pattern.pieces.truncate(context.unwrap_or(usize::MAX));
        for piece in &pattern.pieces {
            pattern.regex += &piece.regex(&self.definitions);
            if pattern.regex.len() > LONGEST {
                return Err(self.error(
                    start,
                    "with its definitions written out, this pattern has more than 1 MiB",
                ));
            }
        }
        Ok(pattern)
    }

    fn braced(&self, here: &str, rest: &mut &'a str) -> Result<&'a str, ReadError> {
        let closed = rest.split_once('}').filter(|(inside, _)| !inside.contains('\n'));
        let (inside, after) = closed.ok_or_else(|| self.error(here, "this `{` is never closed"))?;
        *rest = after;
        Ok(inside)
    }

    fn opening(&self, here: &str, rest: &mut &str) -> Result<Piece, ReadError> {
        if !rest.starts_with('?') || eat(rest, "?:") {
            return Ok(Piece::Open("("));
        }
        let known = ["(?i:", "(?s:", "(?is:", "(?si:", "(?-i:", "(?-s:"];
        let opening = known.into_iter().find(|opening| eat(rest, &opening[1..]));
        opening
            .map(Piece::Open)
            .ok_or_else(|| self.error(here, "of a group's options, only `i` and `s` are read"))
    }

    fn definition(&mut self, name: &'a str, depth: usize) -> Result<usize, ReadError> {
        if let Some(index) = self.definitions.iter().position(|(known, _)| known == name) {
            return Ok(index);
        }
        let error = |message| ReadError::at(span_of(self.text, name), message);
        let mut written =
            *self.written.get(name).ok_or_else(|| error("this name has no definition"))?;
        if depth == DEEPEST {
            return Err(error("this definition uses itself, or a chain of more than 64 others"));
        }
        let pattern = self.read(&mut written, depth + 1)?;
        self.definitions.push((name.to_owned(), pattern));
        Ok(self.definitions.len() - 1)
    }

    /// A class, whose `[` has been read, with any `{-}[…]` and `{+}[…]` after it.
    fn class_expression(
        &self,
        here: &str,
        rest: &mut &str,
        has_bytes: &mut bool,
    ) -> Result<String, ReadError> {
        let unclosed = || self.error(here, "this `[` is never closed");
        let mut text = class(rest, has_bytes).ok_or_else(unclosed)?;
        for _ in 0..DEEPEST {
            let operator = match () {
                () if eat(rest, "{-}[") => "--",
                () if eat(rest, "{+}[") => "",
                () => break,
            };
            text = format!("[{text}{operator}{}]", class(rest, has_bytes).ok_or_else(unclosed)?);
        }
        Ok(text)
    }
}

fn eat(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).inspect(|after| *rest = after).is_some()
}

fn class(rest: &mut &str, has_bytes: &mut bool) -> Option<String> {
    let mut text = String::from(if eat(rest, "^") { "[^" } else { "[" });
    let empty = text.len();
    let mut can_open_range = false;
    while text.len() == empty || !eat(rest, "]") {
        let named = rest.strip_prefix("[:").and_then(|it| it.split_once(":]"));
        if let Some((name, after)) = named.filter(|(name, _)| name.len() <= "^xdigit".len()) {
            text += &format!("[:{name}:]");
            *rest = after;
            can_open_range = false;
            continue;
        }
        let is_range = can_open_range && !rest.starts_with("-]") && eat(rest, "-");
        text += if is_range { "-" } else { "" };
        text.extend(characters(rest, has_bytes)?.into_iter().map(|it| escaped(it, r"\[]^-&~")));
        can_open_range = !is_range;
    }
    Some(text + "]")
}

/// Takes a character or a C escape off `rest`. Flex sees a character that isn't ASCII as its bytes.
fn characters(rest: &mut &str, has_bytes: &mut bool) -> Option<Vec<char>> {
    let first = rest.chars().next().filter(|&first| first != '\n')?;
    *rest = &rest[first.len_utf8()..];
    let mut bytes = first.to_string().into_bytes();
    if first == '\\' {
        let (character, length) = crate::read::yacc::escape(rest, 2)?;
        let is_numeric = rest.starts_with(|c: char| c == 'x' || c.is_digit(8));
        bytes = if is_numeric {
            vec![u8::try_from(character).ok()?]
        } else {
            character.to_string().into_bytes()
        };
        *rest = &rest[length..];
    }
    *has_bytes |= !bytes.is_ascii();
    Some(bytes.into_iter().map(char::from).collect())
}
