//! Making errors: lines and columns, and the words for tokens.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;

use super::diagnosis::{UNCLOSED_STRING, diagnosis, is_unclosed_string};
use super::text::INVALID_TOKEN;
use super::{Details, Error, ErrorKind, Unclosed, slips_for, text};
use crate::lr::{Fault, Tables, Wording};
use crate::tokens::{END, INVALID, Token};

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The bytes that spans count, or `None` with `extern` tokens.
pub type Source<'s> = Option<&'s [u8]>;

/// Makes the errors of one input. It goes on from the last position it found, so errors made in
/// order of position cost one pass over the input between them.
pub struct Reporter<'s> {
    source: Source<'s>,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'s> Reporter<'s> {
    /// A reporter at the start of `source`.
    pub fn new(source: Source<'s>) -> Self {
        Self { source, offset: 0, line: 1, column: 1 }
    }

    /// An error that is no syntax error.
    pub fn error<E>(&mut self, kind: ErrorKind<E>, span: (usize, usize)) -> Error<E> {
        let (line, column) = self.position(span.0);
        Error(Box::new(Details {
            kind,
            span: span.0..span.1,
            line,
            column,
            expected: Box::default(),
            found: Box::default(),
            words: Box::default(),
            unclosed: None,
            help: None,
            repair: None,
            edits: Box::default(),
        }))
    }

    /// The error for a token that the parser can't take.
    pub fn syntax_error<E>(&mut self, tables: &Tables<'_>, fault: &Fault) -> Error<E> {
        let Fault { token, expected, complaint, opener, unsettled } = fault;
        if let Some(reason) = unsettled {
            return self.error(reason.kind(), token.span());
        }
        if let Some(span) = expected.refused.filter(|_| expected.terminals.is_empty()) {
            return self.refusal(span);
        }
        let kind = match token.kind {
            END => ErrorKind::UnexpectedEnd,
            INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let mut error = self.error(kind, complaint.map_or(token.span(), |it| it.span));
        let details = &mut *error.0;
        details.expected = expected.terminals.iter().map(|&it| tables.name(it)).collect();
        let found = self.found(tables, *token);
        let own_words = complaint.map(|it| it.words.into());
        let words =
            own_words.or_else(|| diagnosis(tables, self.source, fault, &found, details.line));
        if words.is_none() && is_unclosed_string(self.source, *token) {
            details.help = Some(UNCLOSED_STRING.into());
        }
        details.words = match words {
            Some(words) => words.into(),
            None if !expected.words.is_empty() => {
                format!("expected {}, found {found}", expected.words).into()
            }
            None if token.kind == INVALID => found.as_str().into(),
            None => format!("unexpected {}", text::without_article(&found)).into(),
        };
        details.found = found.into();
        if complaint.is_some() {
            return error;
        }
        // Where its closer couldn't come, an opener is beside the point, unless it never will.
        if let Some(opener) = opener
            && (token.kind == END || expected.terminals.contains(&opener.closer))
        {
            let (span, closer) = (opener.span.0..opener.span.1, tables.name(opener.closer));
            details.unclosed = Some(Unclosed { span, closer });
        }
        match self.nearest_keyword(tables, fault) {
            Some(keyword) => error.with_suggestion(keyword),
            None => error,
        }
    }

    /// The error for the alternative at `span`, which its guard refuses whatever comes next.
    fn refusal<E>(&mut self, span: (usize, usize)) -> Error<E> {
        let mut error = self.error(ErrorKind::UnexpectedToken, span);
        let found = self.text(span);
        error.0.words = match &found {
            Some(text) => format!("{text} is not allowed here").into(),
            None if span.0 < span.1 => "this is not allowed here".into(),
            None => "something is missing here".into(),
        };
        error.0.found = found.unwrap_or_default().into();
        error
    }

    /// The offending token as a message shows it.
    fn found(&self, tables: &Tables<'_>, token: Token) -> String {
        let text = self.text(self.word_at(token));
        match text {
            Some(text) if token.kind == INVALID && matches!(&*text, r#""\n""# | r#""\r""#) => {
                "a line break".into()
            }
            Some(text) if token.kind == INVALID => format!("{INVALID_TOKEN} {text}"),
            None if token.kind == INVALID => INVALID_TOKEN.into(),
            Some(text) if !token.is_weightless => text,
            _ => tables.name(token.kind).into(),
        }
    }

    /// The span of `token`. Invalid text may be only the first letter of a word, and gets it all.
    fn word_at(&self, token: Token) -> (usize, usize) {
        match self.source {
            Some(source)
                if token.kind == INVALID
                    && token.start < token.end
                    && token.end <= source.len() =>
            {
                (token.start, text::end_of_word(source, token.span()))
            }
            _ => token.span(),
        }
    }

    /// The expected literal that the offending text is a slip for.
    fn nearest_keyword<'t>(&self, tables: &'t Tables<'t>, fault: &Fault) -> Option<&'t [u8]> {
        let wording = Wording::new(tables);
        let (start, end) = self.word_at(fault.token);
        let word = self.source?.get(start..end)?;
        let mut nearest = None;
        for &terminal in &fault.expected.terminals {
            if let Some(slips) = slips_for(&wording, (fault.token.kind, word), terminal)
                && nearest.is_none_or(|(fewest, _)| slips < fewest)
            {
                nearest = Some((slips, wording.text(terminal)));
            }
        }
        nearest.map(|(_, keyword)| keyword)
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
            self.go_back(source, offset);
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

    /// Goes back to `offset` or before it, at the cost of the text passed and not of all before.
    fn go_back(&mut self, source: &[u8], offset: usize) {
        let passed = offset..self.offset;
        let lines = passed.clone().filter(|&at| text::ends_line(source, at)).count();
        if lines == 0 && offset >= BYTE_ORDER_MARK.len() {
            self.column -= passed.filter(|&at| !text::is_inside_character(source, at)).count();
            self.offset = offset;
        } else {
            self.line -= lines;
            self.column = 1;
            self.offset =
                (0..offset).rfind(|&at| text::ends_line(source, at)).map_or(0, |at| at + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_leave_out_the_mark() {
        let text = "\u{feff}aé€\r\nb\rc\n😀d";
        let mut reporter = Reporter::new(Some(text.as_bytes()));
        let cases = [('\u{feff}', 1, 1), ('a', 1, 1), ('€', 1, 3), ('c', 3, 1), ('d', 4, 2)];
        for &(c, line, column) in cases.iter().chain(cases.iter().rev()) {
            assert_eq!(reporter.position(text.find(c).unwrap()), (line, column), "{c}");
        }
    }

    #[test]
    fn each_stray_byte_is_a_column() {
        let bytes = b"\xa9\xe9\xa9 \xc3\xa9\xa9x";
        assert_eq!(Reporter::new(Some(bytes)).position(bytes.len() - 1), (1, 7));
    }
}
