//! Names, sets and tuples, as a mathematician writes them.

use std::ops::Range;

use crate::read::ReadError;
use crate::read::tokens::{self, Kind, Token};

/// A set of tuples of states that are sets of pairs is the deepest that has a meaning.
const DEEPEST: usize = 16;

pub const PUNCTUATION: [char; 6] = ['{', '}', '(', ')', ',', '='];

/// The lines of `text`, with each sign of [`PUNCTUATION`] as a token of its own.
pub fn lines(text: &str) -> Vec<tokens::Line> {
    let mut lines: Vec<_> = tokens::lines(text, false).collect();
    for line in &mut lines {
        for token in std::mem::take(&mut line.tokens) {
            if token.kind != Kind::Bare {
                line.tokens.push(token);
                continue;
            }
            for piece in token.text.split_inclusive(PUNCTUATION) {
                let name = piece.trim_end_matches(PUNCTUATION);
                let parts = [name, &piece[name.len()..]].into_iter();
                line.tokens.extend(parts.filter(|it| !it.is_empty()).map(|it| token.part(it)));
            }
        }
    }
    lines
}

/// What stands between two commas: one value, or the symbols of a word.
pub type Item = Vec<Value>;

#[derive(Clone)]
pub enum Value {
    Name(Token),
    Set(Vec<Item>, Range<usize>),
    Tuple(Vec<Item>, Range<usize>),
}

impl Value {
    /// Takes one value off the front of `tokens`, which isn't empty.
    pub fn read(tokens: &mut &[Token]) -> Result<Self, ReadError> {
        Self::nested(tokens, 0)
    }

    fn nested(tokens: &mut &[Token], depth: usize) -> Result<Self, ReadError> {
        let first = &tokens[0];
        *tokens = &tokens[1..];
        let closing = match first.bare() {
            Some("{") => "}",
            Some("(") => ")",
            Some("∅" | "Ø") => return Ok(Self::Set(Vec::new(), first.span.clone())),
            Some(sign @ ("}" | ")")) => {
                return Err(first.error(format!("this `{sign}` closes nothing that is open")));
            }
            _ if first.text.is_empty() => return Err(first.error("a name can't be empty")),
            _ => return Ok(Self::Name(first.clone())),
        };
        if depth == DEEPEST {
            return Err(first.error("these brackets are nested too deeply"));
        }
        let mut items = vec![Item::new()];
        loop {
            let next = tokens.first().filter(|next| next.bare() != Some("="));
            let next = next.ok_or_else(|| first.error(format!("a `{closing}` is missing")))?;
            if next.bare() == Some(closing) {
                *tokens = &tokens[1..];
                items.retain(|item| !item.is_empty());
                let span = first.span.start..next.span.end;
                return Ok(if closing == "}" {
                    Self::Set(items, span)
                } else {
                    Self::Tuple(items, span)
                });
            }
            if next.bare() == Some(",") {
                *tokens = &tokens[1..];
                items.push(Item::new());
            } else if let Some(item) = items.last_mut() {
                item.push(Self::nested(tokens, depth + 1)?);
                // `(p, a) → q` is the pair `((p, a), q)`.
                if let [from @ Self::Tuple(_, span), Self::Name(arrow), to] = &item[..]
                    && arrow.kind == Kind::Arrow
                {
                    *item =
                        vec![Self::Tuple(vec![vec![from.clone()], vec![to.clone()]], span.clone())];
                }
            }
        }
    }

    pub fn error(&self, message: impl Into<String>) -> ReadError {
        self.name().error(message)
    }

    /// The value as one name, which is what `{A,B}` is after the subset construction.
    pub fn name(&self) -> Token {
        let (items, span, [open, close]) = match self {
            Self::Name(token) => return token.clone(),
            Self::Set(items, span) => (items, span, ['{', '}']),
            Self::Tuple(items, span) => (items, span, ['(', ')']),
        };
        let names: Vec<_> = items.iter().flatten().map(|value| value.name().text).collect();
        let text = if names.is_empty() {
            "∅".into()
        } else {
            format!("{open}{}{close}", names.join(","))
        };
        Token { kind: Kind::Quoted, text, span: span.clone() }
    }

    /// The members of a set. Any other value is its only member.
    pub fn members(&self) -> Vec<Self> {
        match self {
            Self::Set(items, _) => items.iter().flatten().cloned().collect(),
            other => vec![other.clone()],
        }
    }
}

/// The values of `tokens`, cut at the commas outside brackets.
pub fn items(mut tokens: &[Token]) -> Result<Vec<Item>, ReadError> {
    let mut items = vec![Item::new()];
    while let Some(next) = tokens.first() {
        if next.bare() == Some(",") {
            tokens = &tokens[1..];
            items.push(Item::new());
        } else if let Some(item) = items.last_mut() {
            item.push(Value::read(&mut tokens)?);
        }
    }
    items.retain(|item| !item.is_empty());
    Ok(items)
}
