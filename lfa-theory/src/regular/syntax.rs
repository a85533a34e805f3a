//! Reads expressions in the syntax of the `regex` crate.

use regex_syntax::hir::{self, Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;
use regex_syntax::{ParserBuilder, ast};

use super::{Regex, SymbolRange, SymbolSet};
use crate::light::{AddAll, Gather};

/// What the symbols of a text are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Unicode scalar values.
    Characters,
    /// Bytes. Classes hold bytes, as after `(?-u)`; inside `(?u:…)` they match UTF-8.
    Bytes,
}

impl Encoding {
    /// Every symbol.
    pub fn alphabet(self) -> SymbolSet {
        match self {
            Self::Characters => {
                let surrogates = SymbolRange { first: 0xD800, last: 0xDFFF };
                SymbolSet::from(SymbolRange::new('\0', char::MAX)).difference(&surrogates.into())
            }
            Self::Bytes => SymbolRange::new(u8::MIN, u8::MAX).into(),
        }
    }
}

/// Why a text is no regular expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RegexError {
    /// It breaks the syntax.
    Syntax {
        /// What is wrong.
        message: String,
        /// The bytes of the text that are at fault.
        span: std::ops::Range<usize>,
    },
    /// It has `^`, `$`, `\b` or the like.
    Anchor,
    /// It has `(?=…)`, `(?<!…)` or the like.
    LookAround,
    /// It has `*?`, `+?` or the like.
    Lazy,
    /// It has a Unicode class where classes hold bytes.
    UnicodeInBytes,
    /// It matches bytes that are no character, where symbols are characters.
    BytesInUnicode,
}

impl std::fmt::Display for RegexError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Syntax { message, .. } => message,
            Self::Anchor => "anchors and word boundaries are not supported",
            Self::LookAround => "look-around is not supported",
            Self::Lazy => "lazy repetition is not supported",
            Self::UnicodeInBytes => "a class of bytes can't hold Unicode characters",
            Self::BytesInUnicode => "the pattern can match bytes that aren't UTF-8",
        })
    }
}

impl std::error::Error for RegexError {}

impl Regex {
    /// Reads an expression in the syntax of the `regex` crate. It describes whole words.
    ///
    /// # Errors
    /// If the syntax is wrong, or asks for something that only makes sense in a search.
    pub fn parse(source: &str, encoding: Encoding) -> Result<Self, RegexError> {
        let unicode = encoding == Encoding::Characters;
        let hir = ParserBuilder::new().unicode(unicode).utf8(unicode).build().parse(source);
        translate(&hir.map_err(|error| explain(&error, source))?, encoding)
    }
}

fn explain(error: &regex_syntax::Error, source: &str) -> RegexError {
    let syntax = |message, span: &ast::Span| RegexError::Syntax {
        message,
        span: span.start.offset..span.end.offset,
    };
    match error {
        regex_syntax::Error::Parse(error) => match error.kind() {
            ast::ErrorKind::UnsupportedLookAround => RegexError::LookAround,
            kind => syntax(kind.to_string(), error.span()),
        },
        regex_syntax::Error::Translate(error) => match error.kind() {
            hir::ErrorKind::UnicodeNotAllowed => RegexError::UnicodeInBytes,
            hir::ErrorKind::InvalidUtf8 => RegexError::BytesInUnicode,
            kind => syntax(kind.to_string(), error.span()),
        },
        _ => RegexError::Syntax { message: error.to_string(), span: 0..source.len() },
    }
}

/// The parser bounds the depth of `hir`, and so of this recursion.
fn translate(hir: &Hir, encoding: Encoding) -> Result<Regex, RegexError> {
    let each = |parts: &[Hir]| -> Result<Vec<_>, _> {
        parts.iter().map(|part| translate(part, encoding)).try_gather()
    };
    Ok(match hir.kind() {
        HirKind::Empty => Regex::EPSILON,
        HirKind::Literal(hir::Literal(bytes)) => match encoding {
            Encoding::Bytes => Regex::word(bytes.iter().map(|&byte| byte.into())),
            Encoding::Characters => {
                let text = str::from_utf8(bytes).map_err(|_| RegexError::BytesInUnicode)?;
                Regex::word(text.chars().map(u32::from))
            }
        },
        HirKind::Class(Class::Bytes(class)) => {
            Regex::Symbols(class.iter().map(|r| SymbolRange::new(r.start(), r.end())).collect())
        }
        HirKind::Class(Class::Unicode(class)) if encoding == Encoding::Bytes => in_utf8(class),
        HirKind::Class(Class::Unicode(class)) => {
            let set: SymbolSet =
                class.iter().map(|r| SymbolRange::new(r.start(), r.end())).collect();
            Regex::Symbols(set.intersection(&encoding.alphabet()))
        }
        HirKind::Look(_) => return Err(RegexError::Anchor),
        HirKind::Repetition(repetition) if !repetition.greedy => return Err(RegexError::Lazy),
        HirKind::Repetition(repetition) => {
            translate(&repetition.sub, encoding)?.repeat(repetition.min, repetition.max)
        }
        HirKind::Capture(capture) => translate(&capture.sub, encoding)?,
        HirKind::Concat(parts) => Regex::Concat(each(parts)?),
        HirKind::Alternation(parts) => Regex::Union(each(parts)?),
    })
}

fn in_utf8(class: &hir::ClassUnicode) -> Regex {
    let sequences = class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
    let sequences = sequences.map(|sequence| {
        sequence.as_slice().iter().map(|byte| SymbolRange::new(byte.start, byte.end)).gather()
    });
    trie(&sequences.gather::<Vec<Vec<_>>>(), 0)
}

/// The union of sorted sequences from `depth` on, with common prefixes factored out.
fn trie(sequences: &[Vec<SymbolRange>], depth: usize) -> Regex {
    let (ending, longer): (Vec<_>, Vec<_>) =
        sequences.iter().cloned().partition(|sequence| sequence.len() == depth + 1);
    let mut parts = vec![Regex::Symbols(ending.iter().map(|sequence| sequence[depth]).collect())];
    parts.add_all(longer.chunk_by(|one, other| one[depth] == other[depth]).map(|group| {
        Regex::Concat(vec![Regex::Symbols(group[0][depth].into()), trie(group, depth + 1)])
    }));
    Regex::Union(parts)
}
