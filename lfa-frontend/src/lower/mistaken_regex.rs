//! A warning about `token NUM = "[0-9]+";`, which builds, and then matches no number.

use lfa_theory::light::Gather;

use super::scope::Scope;
use crate::codes::MISTAKEN_REGEX;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::PatternShape;

pub fn warn(scope: &Scope, diagnostics: &mut Diagnostics) {
    for (_, token) in scope.tokens().filter(|(_, token)| !token.attributes.allows_unused) {
        if let Some(PatternShape::Literal(literal)) = token.pattern().map(|pattern| &pattern.shape)
            && !literal.is_regex
            && looks_like_regex(&literal.bytes)
        {
            let (spelling, text) = (literal.spelling(), String::from_utf8_lossy(&literal.bytes));
            let message =
                format!("{spelling} is a plain string, so it matches only that very text");
            let hashes = if text.contains('"') { "#" } else { "" };
            let raw = format!("r{hashes}\"{}\"{hashes}", escaped_controls(&text));
            let help = format!(
                "a regular expression is a raw string: write `{raw}`, or put `#[allow(unused)]` on it"
            );
            diagnostics
                .push(Diagnostic::warning(MISTAKEN_REGEX, literal.span, message).with_help(help));
        }
    }
}

/// Whether `text` has a range in a class, or repeats a class.
fn looks_like_regex(text: &[u8]) -> bool {
    let has_range = text.windows(4).any(|part| {
        matches!(part, [b'[', first, b'-', last] if first.is_ascii_alphanumeric() && first < last)
    });
    let repeats_set = text.starts_with(b"[") && (text.ends_with(b"]+") || text.ends_with(b"]*"));
    let repeats_class =
        text.windows(3).any(|part| matches!(part, [b'\\', b'd' | b's' | b'w', b'+' | b'*']));
    has_range || repeats_set || repeats_class
}

fn escaped_controls(text: &str) -> String {
    let escape = |letter: char| match letter.is_control() {
        true => letter.escape_default().to_string(),
        false => letter.to_string(),
    };
    text.chars().map(escape).gather()
}
