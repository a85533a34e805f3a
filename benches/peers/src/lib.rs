//! The JSON and calculator workloads, written with other parser libraries and by hand.
//!
//! Each peer follows its own documentation's advice for speed: bytes for characters, dispatch on
//! the first byte, an error type that records nothing. All of them accept the same languages.

pub mod ceiling;
mod chumsky;
mod hand;
mod lalrpop;
mod peg;
mod pest;
pub mod toml;
mod winnow;

/// The result of the `tree` workloads. Strings have no quotes, and keep their escapes.
#[derive(Clone, Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

impl Json<'_> {
    /// The number of values, counting containers and not keys.
    pub fn count(&self) -> usize {
        1 + match self {
            Json::Array(items) => items.iter().map(Json::count).sum(),
            Json::Object(members) => members.iter().map(|(_, value)| value.count()).sum(),
            _ => 0,
        }
    }
}

/// One tool's parsers for the three kinds of workload.
#[derive(Clone, Copy)]
pub struct Parsers {
    pub name: &'static str,
    /// Whether the text is JSON, strictly as RFC 8259 has it.
    pub check: fn(&str) -> bool,
    pub tree: fn(&str) -> Option<Json<'_>>,
    /// The wrapping value of each `expr;`.
    pub calc: fn(&str) -> Option<Vec<i64>>,
}

pub const ALL: [Parsers; 6] = [
    hand::PARSERS,
    winnow::PARSERS,
    peg::PARSERS,
    chumsky::PARSERS,
    lalrpop::PARSERS,
    pest::PARSERS,
];

/// Spares the parsers that read bytes a second check of UTF-8, which LFA doesn't make either.
///
/// # Safety
///
/// `bytes` must be cut from a `str`, next to an ASCII byte at each end.
#[inline]
unsafe fn text(bytes: &[u8]) -> &str {
    // SAFETY: a cut next to an ASCII byte is on a character boundary.
    unsafe { std::str::from_utf8_unchecked(bytes) }
}

/// The value of a number token.
#[inline]
fn number<T: std::str::FromStr>(token: &[u8]) -> Option<T> {
    debug_assert!(token.is_ascii());
    // SAFETY: every peer's number token is all ASCII.
    unsafe { text(token) }.parse().ok()
}

#[inline]
fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// Whether a JSON string may hold the byte without an escape.
#[inline]
fn is_plain(byte: u8) -> bool {
    byte >= 0x20 && byte != b'"' && byte != b'\\'
}
