//! The `re:PATTERN` operand.

use std::ops::Range;
use std::rc::Rc;

use lfa_core::regular::Expression;

use crate::failure::Result;
use crate::output::{self, Message, Source};
use crate::read::typeset;

/// The expression at `span`. One in LaTeX is shown in messages as it was read.
pub fn read(source: &Rc<Source>, span: Range<usize>) -> Result<Expression> {
    let typed = &source.text[span.clone()];
    let plain = typeset::plain_expression(typed);
    if let Some(plain) = plain.map_err(|error| error.moved(span.start).in_file(source))? {
        let pattern = after_name(&plain).unwrap_or(&plain);
        return parse(&Source::new(&source.name, pattern), 0..pattern.len());
    }
    if typed.contains(" = ") && after_name(typed).is_some() {
        let text = "the name and the `=` are read as part of the expression\n\
                    help: leave them out, or write `\\=` if they are meant";
        output::tell(&Message::warning(text).at(source, span.clone()));
    }
    parse(source, span)
}

fn parse(source: &Rc<Source>, span: Range<usize>) -> Result<Expression> {
    let pattern = &source.text[span.clone()];
    if let Some(at) = pattern.find(" + ").map(|at| span.start + at + 1) {
        let text = "`+` is read as one or more of what comes before it\nhelp: choice is `|`";
        output::tell(&Message::warning(text).at(source, at..at + 1));
    }
    Ok(Expression::parse(pattern).map_err(|error| {
        let place = span.start + error.span.start..span.start + error.span.end;
        Message::error(error.to_string()).at(source, place)
    })?)
}

/// The `a*b` of `e = a*b`, or of `e = e_1b = a*b`.
fn after_name(text: &str) -> Option<&str> {
    let (name, _) = text.split_once('=')?;
    let (_, pattern) = text.rsplit_once('=')?;
    let subscript = name.trim().strip_prefix(char::is_alphabetic)?;
    subscript.chars().all(|c| c == '_' || c.is_numeric()).then_some(pattern)
}

/// What is to be read of a line that gives an expression its usual name, `e` or `r`.
fn named(line: &str) -> Option<&str> {
    let pattern = after_name(line.trim_start_matches('$'))?;
    let is_named = line.trim_start_matches('$').starts_with(['e', 'r']) && !line.contains("arrow");
    (is_named && !line.contains("\\to")).then_some(if line.starts_with('$') {
        line
    } else {
        pattern
    })
}

/// Where the pattern is, in a file that holds one `re:PATTERN` or `e = PATTERN`, after at most a title
/// and comments.
pub fn span_in(text: &str) -> Option<Range<usize>> {
    let lines =
        text.lines().map(str::trim_start).filter(|it| !it.is_empty() && !it.starts_with('#'));
    let is_title = |line: &str| !["re:", "->", "→", "::=", "%%"].iter().any(|it| line.contains(it));
    let pattern = match lines.take(3).collect::<Vec<_>>()[..] {
        [only] => only,
        [first, last] if is_title(first) => last,
        _ => return None,
    };
    let pattern =
        pattern.strip_prefix("re:").or_else(|| named(pattern).filter(|_| is_title(pattern)))?;
    let start = pattern.as_ptr().addr() - text.as_ptr().addr();
    Some(start..start + pattern.len())
}
