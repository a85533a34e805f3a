//! Making errors: lines and columns, and the words for tokens.

use alloc::boxed::Box;
use alloc::string::String;

use super::{Details, Error, ErrorKind, text};
use crate::lr::Fault;
use crate::tokens::{END, INVALID};

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The bytes that spans count, or `None` with `extern` tokens.
pub type Source<'s> = Option<&'s [u8]>;

/// Makes the errors of one input. It goes on from the last position it found, so errors made in
/// order of position cost one pass over the input between them.
pub struct Reporter<'s> {
    source: Source<'s>,
    names: &'s [&'static str],
    offset: usize,
    line: usize,
    column: usize,
}

impl<'s> Reporter<'s> {
    /// `names` has each terminal as messages show it.
    pub fn new(source: Source<'s>, names: &'s [&'static str]) -> Self {
        Self { source, names, offset: 0, line: 1, column: 1 }
    }

    /// An error that is no syntax error.
    pub fn error<E>(&mut self, kind: ErrorKind<E>, span: (usize, usize)) -> Error<E> {
        let (line, column) = self.position(span.0);
        let (expected, found) = Default::default();
        let span = span.0..span.1;
        Error(Box::new(Details {
            kind,
            span,
            line,
            column,
            expected,
            found,
            words: None,
            repair: None,
        }))
    }

    /// The error for a token that the parser can't take.
    pub fn syntax_error<E>(&mut self, fault: &Fault) -> Error<E> {
        if let Some(reason) = fault.unsettled {
            return self.error(reason.kind(), fault.span);
        }
        let kind = match fault.terminal {
            END => ErrorKind::UnexpectedEnd,
            INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let mut error = self.error(kind, fault.complaint.map_or(fault.span, |it| it.span));
        error.0.words = fault.complaint.map(|it| it.words);
        error.0.expected = fault.expected.iter().map(|&terminal| self.name(terminal)).collect();
        error.0.found = self.text(fault.span).map_or(self.name(fault.terminal).into(), Into::into);
        error
    }

    pub(crate) fn name(&self, terminal: u16) -> &'static str {
        if terminal == END { "end of input" } else { self.names[usize::from(terminal)] }
    }

    /// The text at a span, in quotes, if there is any.
    pub(crate) fn text(&self, (start, end): (usize, usize)) -> Option<String> {
        self.source?.get(start..end).filter(|bytes| !bytes.is_empty()).map(text::quoted)
    }

    /// The line and column of `offset`.
    pub(crate) fn position(&mut self, offset: usize) -> (usize, usize) {
        let Some(source) = self.source else { return (0, 0) };
        let offset = offset.min(source.len());
        if offset < self.offset {
            *self = Self::new(self.source, self.names);
        }
        for at in self.offset..offset {
            if text::ends_line(source, at) {
                self.line += 1;
                self.column = 1;
                self.offset = at + 1;
            }
        }
        let mark = if source.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let starts_character = |&at: &usize| !text::is_inside_character(source, at);
        self.column += (self.offset.max(mark)..offset).filter(starts_character).count();
        self.offset = offset;
        (self.line, self.column)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_leave_out_the_mark() {
        let text = "\u{feff}aé€\r\nb\rc\n😀d";
        let mut reporter = Reporter::new(Some(text.as_bytes()), &[]);
        let cases = [('\u{feff}', 1, 1), ('a', 1, 1), ('€', 1, 3), ('c', 3, 1), ('d', 4, 2)];
        for &(c, line, column) in cases.iter().chain(cases.iter().rev()) {
            assert_eq!(reporter.position(text.find(c).unwrap()), (line, column), "{c}");
        }
    }

    #[test]
    fn each_stray_byte_is_a_column() {
        let bytes = b"\xa9\xe9\xa9 \xc3\xa9\xa9x";
        assert_eq!(Reporter::new(Some(bytes), &[]).position(bytes.len() - 1), (1, 7));
    }
}
