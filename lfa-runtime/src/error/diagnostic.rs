//! [`Error`] as miette's `Diagnostic`.

use alloc::boxed::Box;
use alloc::format;
use core::{fmt, iter};

use miette::{Diagnostic, LabeledSpan};

use super::{Error, ErrorKind};

/// A label on the error's span, with the repair if there is one, and one on an open bracket. An error doesn't hold its input, so
/// give that to `Report::with_source_code`.
impl<E: fmt::Debug + fmt::Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let text = self.repair().unwrap_or(match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "unexpected end of input",
            ErrorKind::InvalidToken => "invalid token",
            ErrorKind::TooDeep => "nested too deeply",
            ErrorKind::Ambiguous => "ambiguous",
            ErrorKind::Action(_) => "here",
        });
        let label = LabeledSpan::new_primary_with_span(Some(text.into()), self.span());
        let unclosed = self.0.unclosed.as_ref().map(|it| {
            LabeledSpan::new_with_span(
                Some(format!("not yet closed by {}", it.closer)),
                it.span.clone(),
            )
        });
        Some(Box::new(iter::once(label).chain(unclosed)))
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(self.0.help.as_ref()?))
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use miette::{NarratableReportHandler, Report};

    use crate::error::Reporter;
    use crate::{Error, ErrorKind};

    const SOURCE: &str = "one\ntwo ;";

    fn error(kind: ErrorKind, span: (usize, usize)) -> Error {
        let mut error = Reporter::new(Some(SOURCE.as_bytes())).error(kind, span);
        error.0.words = r#"expected NUM, found ";""#.into();
        error
    }

    fn told(error: Error) -> String {
        let (report, mut text) = (Report::new(error).with_source_code(SOURCE), String::new());
        NarratableReportHandler::new().render_report(&mut text, &*report).unwrap();
        text
    }

    #[test]
    fn a_report_has_the_message_and_the_repair_at_its_place() {
        let text = told(
            error(ErrorKind::UnexpectedToken, (8, 9)).with_repair("missing NUM".into(), [].into()),
        );
        assert!(text.contains(r#"expected NUM, found ";""#), "{text}");
        assert!(text.contains("line 2, column 5: missing NUM"), "{text}");
    }

    #[test]
    fn the_end_of_the_input_has_a_label_too() {
        let text = told(error(ErrorKind::UnexpectedEnd, (9, 9)));
        assert!(text.contains("line 2") && text.contains(": unexpected end of input"), "{text}");
    }
}
