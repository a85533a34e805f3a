//! An error drawn over its line of source, in the manner of rustc.

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

use super::source::BYTE_ORDER_MARK;
use super::{Error, Reporter, text};

/// How many bytes of the line are shown on each side of the span's start. Nothing further away is
/// read, so drawing every error of one huge line takes linear time.
const REACH: usize = 80;

pub(super) fn render<E: fmt::Display>(
    f: &mut fmt::Formatter<'_>,
    error: &Error<E>,
    name: &dyn fmt::Display,
    source: &[u8],
) -> fmt::Result {
    let (line, column) = match error.line() {
        0 => Reporter::new(Some(source), &[]).position(error.span().start),
        line => (line, error.column()),
    };
    let [before, marked, after] = excerpt(source, error.span());
    let gutter = " ".repeat(format!("{line}").len());
    let indent = " ".repeat(text::width(&before));
    let carets = "^".repeat(text::width(&marked).max(1));
    writeln!(f, "error: {}", text::escaped(error.message()))?;
    writeln!(f, "{gutter}--> {}:{line}:{column}", text::escaped(name))?;
    writeln!(f, "{gutter} |")?;
    writeln!(f, "{}", format!("{line} | {before}{marked}{after}").trim_end())?;
    write!(f, "{gutter} | {indent}{carets}")?;
    error.repair().map_or(Ok(()), |repair| write!(f, " {}", text::escaped(repair)))
}

/// The line where `span` starts, ready to print: before the span, in it, and after it.
fn excerpt(source: &[u8], span: Range<usize>) -> [String; 3] {
    let start = span.start.min(source.len());
    let (shown, cut_before, cut_after) = window(source, start);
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
        let error = Reporter::new(Some(source), &[]).error(ErrorKind::Action("bad\x1b"), span);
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
