//! A text to parse, and its symbols.

use std::ops::Range;
use std::rc::Rc;

use crate::output::{Message, Source};

/// How many of the symbols still to read a row of a trace shows.
const SHOWN_AHEAD: usize = 40;

pub struct Input {
    pub source: Rc<Source>,
    /// The bytes of a file that isn't UTF-8.
    raw: Option<Vec<u8>>,
}

/// A symbol of the input. Text that is none has no `symbol`.
pub type Token<T> = (Option<T>, Range<usize>);

impl Input {
    /// A `?` stands in for each byte that isn't UTF-8, so that offsets stay right.
    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        let bytes = match String::from_utf8(bytes) {
            Ok(text) => return Self { source: Source::new(name, text), raw: None },
            Err(error) => error.into_bytes(),
        };
        let mut shown = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            shown += chunk.valid();
            shown.extend(chunk.invalid().iter().map(|_| '?'));
        }
        Self { source: Source::new(name, shown), raw: Some(bytes) }
    }

    /// The bytes that the spans are of.
    pub fn bytes(&self) -> &[u8] {
        self.raw.as_deref().unwrap_or(self.source.text.as_bytes())
    }

    /// Where the first byte that isn't UTF-8 is.
    pub fn first_stray_byte(&self) -> Option<usize> {
        Some(str::from_utf8(self.raw.as_ref()?).err()?.valid_up_to())
    }

    pub fn text(&self, span: &Range<usize>) -> String {
        String::from_utf8_lossy(&self.bytes()[span.clone()]).into_owned()
    }

    /// What is still to read, for a trace.
    pub fn remaining<T>(&self, tokens: &[Token<T>], end: &str) -> String {
        let mut shown: Vec<_> =
            tokens.iter().take(SHOWN_AHEAD).map(|(_, span)| self.text(span)).collect();
        shown.extend([if tokens.len() > SHOWN_AHEAD { "…" } else { end }.to_owned()]);
        shown.retain(|piece| !piece.is_empty());
        crate::view::spaced(shown.iter().map(String::as_str))
    }

    /// The error at the token with this index, or at the end, worded as generated parsers word it.
    pub fn unexpected<T>(&self, tokens: &[Token<T>], index: usize, expected: &[&str]) -> Message {
        let end = tokens.last().map_or(0, |(_, span)| span.end);
        let (found, span) = match tokens.get(index) {
            Some((_, span)) => (format!("{:?}", self.text(span)), span.clone()),
            None => (END_OF_INPUT.to_owned(), end..end),
        };
        let text = match expected {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [others @ .., last] => {
                format!("expected {} or {last}, found {found}", others.join(", "))
            }
        };
        Message::error(text).at(&self.source, span)
    }
}

pub const END_OF_INPUT: &str = "end of input";
