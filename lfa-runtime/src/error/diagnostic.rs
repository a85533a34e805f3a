//! [`Error`] as miette's `Diagnostic`.

use alloc::boxed::Box;
use core::{fmt, iter};

use miette::{Diagnostic, LabeledSpan};

use super::{Error, ErrorKind};

/// One label, on the error's span: the repair if there is one. An error doesn't hold its input, so
/// give that to `Report::with_source_code`.
impl<E: fmt::Debug + fmt::Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let text = self.repair().unwrap_or(match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "unexpected end of input",
            ErrorKind::InvalidToken => "invalid token",
            ErrorKind::TooDeep => "nested too deeply",
            ErrorKind::Action(_) => "here",
        });
        let label = LabeledSpan::new_primary_with_span(Some(text.into()), self.span());
        Some(Box::new(iter::once(label)))
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use miette::{NarratableReportHandler, Report};

    use crate::Error;
    use crate::error::Reporter;
    use crate::lr::Fault;

    const SOURCE: &str = "one\ntwo ;";

    fn error(terminal: u16, span: (usize, usize)) -> Error {
        let fault = Fault { terminal, span, expected: [2].into(), complaint: None };
        Reporter::new(Some(SOURCE.as_bytes()), &["", "", "NUM", "\";\""]).syntax_error(&fault)
    }

    fn told(error: Error) -> String {
        let (report, mut text) = (Report::new(error).with_source_code(SOURCE), String::new());
        NarratableReportHandler::new().render_report(&mut text, &*report).unwrap();
        text
    }

    #[test]
    fn a_report_has_the_message_and_the_repair_at_its_place() {
        let text = told(error(3, (8, 9)).with_repair(Some("missing NUM".into())));
        assert!(text.contains(r#"expected NUM, found ";""#), "{text}");
        assert!(text.contains("line 2, column 5: missing NUM"), "{text}");
    }

    #[test]
    fn the_end_of_the_input_has_a_label_too() {
        let text = told(error(0, (9, 9)));
        assert!(text.contains("line 2") && text.contains(": unexpected end of input"), "{text}");
    }
}
