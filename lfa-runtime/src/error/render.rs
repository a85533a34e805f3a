//! An error drawn over its line of source, in the manner of rustc.

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

use super::source::BYTE_ORDER_MARK;
use super::{Error, Reporter, Unclosed, text};

/// How many bytes of the line are shown on each side of the span's start. Nothing further away is
/// read but the way back to an opener, so drawing every error of one huge line is quick.
const REACH: usize = 80;

pub(super) fn render<E: fmt::Display>(
    f: &mut fmt::Formatter<'_>,
    error: &Error<E>,
    name: &dyn fmt::Display,
    source: &[u8],
) -> fmt::Result {
    let mut reporter = Reporter::new(Some(source));
    let (line, column) = match error.line() {
        0 => reporter.position(error.span().start),
        line => (line, error.column()),
    };
    let gutter = " ".repeat(format!("{line}").len());
    writeln!(f, "error: {}", text::escaped(error.message()))?;
    writeln!(f, "{gutter}--> {}:{line}:{column}", text::escaped(name))?;
    write!(f, "{gutter} |")?;
    let start = error.span().start.min(source.len());
    let unclosed =
        error.0.unclosed.as_ref().filter(|it| it.span.end <= start && !it.span.is_empty());
    let mut label = unclosed.map(|it| format!("not yet closed by {}", text::escaped(it.closer)));
    let shown = window(source, start).0;
    if let Some(Unclosed { span, .. }) = unclosed.filter(|it| it.span.start < shown.start) {
        let breaks = (span.start..start).filter(|&at| text::ends_line(source, at)).count();
        let number = format!("{:1$}", line.saturating_sub(breaks), gutter.len());
        let parts = excerpt(source, window(source, span.start), span.clone());
        draw_line(f, &number, &parts)?;
        draw_marks(f, &gutter, &parts, "-", label.take().as_deref())?;
        if breaks > 1 {
            write!(f, "\n...")?;
        }
    }
    let parts = excerpt(source, window(source, start), error.span());
    draw_line(f, &format!("{line}"), &parts)?;
    draw_marks(f, &gutter, &parts, "^", error.repair().map(text::escaped).as_deref())?;
    if let (Some(Unclosed { span, .. }), Some(label)) = (unclosed, label) {
        let parts = excerpt(source, window(source, start), span.clone());
        draw_marks(f, &gutter, &parts, "-", Some(&label))?;
    }
    match &error.0.help {
        Some(help) => write!(f, "\n{gutter} = help: {help}"),
        None => Ok(()),
    }
}

#[cfg_attr(debug_assertions, inline)]
fn draw_line(f: &mut fmt::Formatter<'_>, number: &str, parts: &[String; 3]) -> fmt::Result {
    write!(f, "\n{}", format!("{number} | {}", parts.concat()).trim_end())
}

/// Draws `mark` under the middle one of `parts`.
#[cfg_attr(debug_assertions, inline)]
fn draw_marks(
    f: &mut fmt::Formatter<'_>,
    gutter: &str,
    [before, marked, _]: &[String; 3],
    mark: &str,
    label: Option<&str>,
) -> fmt::Result {
    let indent = " ".repeat(text::width(before));
    write!(f, "\n{gutter} | {indent}{}", mark.repeat(text::width(marked).max(1)))?;
    label.map_or(Ok(()), |label| write!(f, " {label}"))
}

/// A [`window`] on a line, ready to print: before `span`, in it, and after it.
fn excerpt(source: &[u8], window: (Range<usize>, bool, bool), span: Range<usize>) -> [String; 3] {
    let start = span.start;
    let (shown, cut_before, cut_after) = window;
    let mut parts = [String::from(if cut_before { "…" } else { "" }), String::new(), String::new()];
    for (offset, unit) in text::units(&source[shown.clone()]) {
        let at = shown.start + offset;
        let part = if at < start { 0 } else { 1 + usize::from(at >= span.end) };
        match unit {
            Ok('\t') => parts[part].push_str("    "),
            _ => text::push_escaped(&mut parts[part], unit),
        }
    }
    if cut_after {
        parts[2].push('…');
    }
    parts
}

/// The part of the line around `at` that is shown, and whether the line goes on at each end.
#[cfg_attr(debug_assertions, inline)]
fn window(source: &[u8], at: usize) -> (Range<usize>, bool, bool) {
    let boundary = |offset| {
        (0..=offset).rfind(|&offset| !text::is_inside_character(source, offset)).unwrap_or(0)
    };
    let (low, high) = (boundary(at.saturating_sub(REACH)), boundary(source.len().min(at + REACH)));
    let mut start = (low..at).rfind(|&i| text::ends_line(source, i)).map_or(low, |i| i + 1);
    let mut end = (at..high).find(|&i| text::ends_line(source, i)).unwrap_or(high);
    let cut_before = start > 0 && !text::ends_line(source, start - 1);
    let cut_after = source.get(end).is_some_and(|byte| !b"\r\n".contains(byte));
    if start == 0 && source.starts_with(BYTE_ORDER_MARK) {
        start = BYTE_ORDER_MARK.len();
    }
    if end > start && source[end - 1..].starts_with(b"\r\n") {
        end -= 1;
    }
    (start..end.max(start), cut_before, cut_after)
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;
    use alloc::vec::Vec;

    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::ErrorKind;

    fn drawn(source: &[u8], span: (usize, usize)) -> String {
        let error = Reporter::new(Some(source)).error(ErrorKind::Action("bad\x1b"), span);
        error.render("in\n", source).to_string()
    }

    #[test]
    fn carets_stand_under_the_span() {
        let source = "first\r\n\t漢\x07 oops x\r\nlast";
        let start = source.find("oops").unwrap();
        let lines = [
            r"error: bad\u{1b}",
            r" --> in\n:2:5",
            r"  |",
            r"2 |     漢\u{7} oops x",
            r"  |             ^^^^",
        ];
        assert_eq!(drawn(source.as_bytes(), (start, start + 4)), lines.join("\n"));
    }

    #[test]
    fn a_lone_carriage_return_ends_a_line() {
        let lines = [r"error: bad\u{1b}", r" --> in\n:2:3", "  |", "2 | b c", "  |   ^"];
        assert_eq!(drawn(b"a\rb c\rd", (4, 5)), lines.join("\n"));
    }

    #[test]
    fn a_long_line_is_cut_between_characters() {
        let source = "€".repeat(1000);
        let drawn = drawn(source.as_bytes(), (1500, 3000));
        assert_eq!(drawn.lines().nth(3), Some(&*format!("1 | …{}…", "€".repeat(53))));
    }

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
        })]

        #[test]
        fn any_span_of_any_source_is_five_clean_lines(
            pieces in prop::collection::vec(0..7usize, 0..120),
            span in (0..200usize, 0..200usize),
        ) {
            let choices: [&[u8]; 7] =
                [BYTE_ORDER_MARK, b"\r", b"\n", b"\xff", b"\x80", "é😀".as_bytes(), b"\x1b"];
            let source: Vec<u8> = pieces.iter().flat_map(|&it| choices[it]).copied().collect();
            let drawn = drawn(&source, span);
            prop_assert_eq!(drawn.lines().count(), 5);
            prop_assert!(!drawn.contains(|c: char| c.is_control() && c != '\n'));
        }
    }
}
