//! Parse errors: what users get, how they are placed in the input, and how they are shown.

mod diagnosis;
#[cfg(feature = "miette")]
mod diagnostic;
mod display;
mod failure;
mod near_miss;
mod render;
mod source;
mod text;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use failure::Failure;
pub(crate) use failure::syntax_horizon;
pub(crate) use near_miss::slips_for;
pub(crate) use source::BYTE_ORDER_MARK;
pub use source::{Reporter, Source};
pub(crate) use text::{
    LONGEST_LINE, has_line_break, indentation, line_before, quoted_whole, without_article,
};

/// A range of bytes, and the text to put in its place.
pub(crate) type Edit = (Range<usize>, String);

/// The error type of `?` in the actions of a grammar with no `#[error(…)]`.
pub type BoxedError = Box<dyn core::error::Error + Send + Sync>;

/// Why a parse failed, and where. `E` is the error type of the grammar's actions.
///
/// It borrows nothing from the input, and is one pointer wide. It prints as
/// `1:5: expected NUM or "(", found "*"`; [`Error::render`] adds the line of source.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxedError>(Box<Details<E>>);

/// What went wrong in a parse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = BoxedError> {
    /// A token that can't come where it does.
    UnexpectedToken,
    /// The input ended too soon.
    UnexpectedEnd,
    /// Text that is no token.
    InvalidToken,
    /// The input nests deeper than the parser allows, or look-ahead has reached its bound.
    TooDeep,
    /// An action failed, or the lexer of `extern` tokens did.
    Action(E),
    /// A text has two readings under `#[lookahead]`, and `#[prefer]` doesn't choose between them.
    Ambiguous,
}

#[derive(Clone, PartialEq, Eq)]
struct Details<E> {
    kind: ErrorKind<E>,
    span: Range<usize>,
    line: usize,
    column: usize,
    expected: Box<[&'static str]>,
    /// The offending token as a message shows it, or nothing.
    found: Box<str>,
    /// The message of a syntax error.
    words: Box<str>,
    unclosed: Option<Unclosed>,
    /// A last line of advice, such as the keyword that was probably meant.
    help: Option<Box<str>>,
    repair: Option<Box<str>>,
    edits: Box<[Edit]>,
}

/// An opener that the error is inside of.
#[derive(Clone, PartialEq, Eq)]
struct Unclosed {
    span: Range<usize>,
    /// The name of what would close it.
    closer: &'static str,
}

impl<E> Error<E> {
    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.0.kind
    }

    /// What went wrong, with an action's error by value.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.0.kind
    }

    /// The bytes of the offending token, or of the alternative whose action failed.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line where the span starts, from 1. It is 0 with `extern` tokens.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where the span starts, in characters, from 1. It is 0 with `extern` tokens.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Exactly the tokens that could have come instead, in order of first appearance in the
    /// grammar, and last `end of input`. It is empty if this is no syntax error.
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// What a `recover` or `tree` entry did in order to go on: `missing ";"`, `unexpected ")"`.
    pub fn repair(&self) -> Option<&str> {
        self.0.repair.as_deref()
    }

    /// The repair as replacements of ranges of the input's bytes by text, in order, for an editor's
    /// quick fix. Those of all the errors of one parse don't overlap: apply them last first.
    ///
    /// It is empty if there is no repair, or if one of its tokens has no text that is known.
    pub fn edits(&self) -> &[(Range<usize>, String)] {
        &self.0.edits
    }

    pub(crate) fn with_repair(mut self, words: String, edits: Vec<Edit>) -> Self {
        self.0.repair = (!words.is_empty()).then(|| words.into());
        self.0.edits = edits.into();
        self
    }

    pub(crate) fn with_suggestion(mut self, keyword: &[u8]) -> Self {
        self.0.help = Some(alloc::format!("did you mean {}?", quoted_whole(keyword)).into());
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind<E>) -> Self {
        self.0.kind = kind;
        self
    }
}

impl<E: fmt::Display> Error<E> {
    /// What went wrong, with no position and no repair: `expected NUM or "(", found "*"`.
    pub fn message(&self) -> impl fmt::Display {
        display::from_fn(|f| match self.kind() {
            ErrorKind::Action(error) => error.fmt(f),
            ErrorKind::Ambiguous => f.write_str("this text can be read in two ways"),
            ErrorKind::TooDeep => f.write_str("the input is nested too deeply"),
            _ => f.write_str(&self.0.words),
        })
    }

    /// The message with the line of `source` and carets under the span, for a terminal. It also
    /// points at a bracket that is still open, and suggests a keyword for a word that is nearly one.
    ///
    /// `name` says which input this is, and `source` is its text or bytes. Control characters are
    /// escaped and a long line is cut. The wrong `source` gives a wrong picture, but no panic.
    ///
    /// ```text
    /// error: expected NUM, "-" or "(", found "*"
    ///  --> sums.txt:1:5
    ///   |
    /// 1 | 2 + * 3
    ///   |     ^
    /// ```
    pub fn render(&self, name: impl fmt::Display, source: impl AsRef<[u8]>) -> impl fmt::Display {
        display::from_fn(move |f| render::render(f, self, &name, source.as_ref()))
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            0 => write!(f, "byte {}: ", self.0.span.start)?,
            line => write!(f, "{line}:{}: ", self.column())?,
        }
        write!(f, "{}", self.message())?;
        self.repair().map_or(Ok(()), |repair| write!(f, " ({repair})"))
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, span, line, column, expected, found, repair, .. } = &*self.0;
        let expected: Vec<_> = expected.iter().map(|name| text::Verbatim(name)).collect();
        let mut fields = f.debug_struct("Error");
        fields.field("kind", kind).field("span", span).field("line", line).field("column", column);
        if !found.is_empty() {
            fields.field("expected", &expected).field("found", &text::Verbatim(found));
        }
        if let Some(repair) = repair {
            fields.field("repair", &text::Verbatim(repair));
        }
        fields.finish()
    }
}

// `E` need not be an error itself: a boxed one isn't, nor is a `String`. Its text is part of this
// error's own, so it isn't given as the source too.
impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
