//! Warnings for the places where the notation could mean something else.

use std::collections::HashSet;

use super::heads::{Heads, is_capital};
use super::layout::Rule;
use super::{ELLIPSES, text_of};
use crate::read::tokens::{Token, is_run_of_letters};
use crate::read::typeset::keyboard;
use crate::read::{Spacing, Warnings};

fn words(rules: &[Rule]) -> impl Iterator<Item = &Token> {
    rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.words)
}

/// Writes `∗` as `*`, and so on, unless the grammar has both.
pub fn fold_look_alikes(rules: &mut [Rule], warnings: &mut Warnings) {
    let used: HashSet<char> = words(rules).flat_map(|word| word.text.chars()).collect();
    let heads: HashSet<String> = rules.iter().map(|rule| rule.head.text.clone()).collect();
    let alternatives = rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for word in alternatives.flat_map(|alternative| &mut alternative.words) {
        if word.bare().is_none_or(|text| heads.contains(text)) {
            continue;
        }
        let mut folded = String::new();
        for character in word.text.chars() {
            let key = keyboard(character);
            let has_both = key != character && used.contains(&key);
            if has_both {
                let message = format!("`{character}` and `{key}` are read as different terminals");
                warnings.add(word.error(message));
            }
            folded.push(if has_both { character } else { key });
        }
        word.text = folded;
    }
}

/// `rules` are as written: in `compact` notation, their words aren't cut up yet.
pub fn warn(rules: &[Rule], heads: &Heads, spacing: Spacing, compact: bool, to: &mut Warnings) {
    if spacing == Spacing::Guess && rules.iter().all(|rule| is_capital(&rule.head.text)) {
        warn_of_cuts(rules, heads, compact, to);
    }
    warn_of_punctuation(rules, heads, to);
    for head in rules.iter().map(|rule| &rule.head) {
        let name = head.bare().unwrap_or_default();
        if name.matches('(').count() > name.matches(')').count() {
            to.add(head.error(format!(
                "`{name}` is read as the name of a rule, though its bracket is open\n\
                 help: a line that only speaks of a production needs a `#`"
            )));
        }
        let is_short = name.len() <= 3 && name.chars().all(|c| c.is_ascii_alphabetic());
        let has_context = is_short
            && name.chars().skip(1).any(char::is_uppercase)
            && name.contains(char::is_lowercase);
        if has_context && spacing == Spacing::Guess && is_capital(&rules[0].head.text) {
            to.add(head.error(format!(
                "`{name}` is read as the name of one rule\n\
                 help: put spaces in it if it is several symbols; --spaced says that it is one"
            )));
        }
    }
    for alternative in rules.iter().flat_map(|rule| &rule.alternatives) {
        let text = text_of(alternative).unwrap_or_default();
        let Some(first) = alternative.words.first() else { continue };
        if text.contains(['…', '⋯']) || text.contains("··") || ELLIPSES.contains(&text.as_str())
        {
            to.add(first.error(
                "these dots are read as a terminal\n\
                 help: they stand for others only between two digits or letters, as in `0 | … | 9`",
            ));
        }
        if text.contains('λ') && text != "λ" && (compact || first.text == "λ") {
            to.add(
                first.error("`λ` is read as the empty word\nhelp: quote it, if it is a terminal"),
            );
        }
    }
}

/// `abc` that was kept whole, and `id` that was cut up.
fn warn_of_cuts(rules: &[Rule], heads: &Heads, compact: bool, warnings: &mut Warnings) {
    let letters: HashSet<char> = words(rules).filter_map(|word| word.text.parse().ok()).collect();
    let mut alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
    // Someone who writes `let V : T` means `let`, even if each of its letters is a terminal too.
    let has_spaces = alternatives.any(|alternative| alternative.words.len() > 2);
    for word in words(rules).filter(|word| !word.is_empty_word()) {
        let Some(text) = word.bare().filter(|text| text.chars().count() > 1) else { continue };
        let is_spelled = text.chars().all(|c| letters.contains(&c)) && !(compact && has_spaces);
        let is_string = is_run_of_letters(text) || is_spelled;
        if !compact && is_string && !heads.has(text) {
            warnings.add(word.error(format!(
                "`{text}` is read as one symbol\n\
                 help: if it is several, put spaces between them or pass --compact; \
                 quotes or --spaced say that it is one"
            )));
        } else if compact && !is_string && text.chars().all(|c| c.is_ascii_lowercase()) {
            warnings.add(word.error(format!(
                "`{text}` is read as {} symbols, since the grammar is in compact notation\n\
                 help: quote it, if it is one; --compact says that it isn't",
                text.len()
            )));
        }
    }
}

/// The full stop that ends the last rule, and a comma or semicolon that ends each of the others.
fn warn_of_punctuation(rules: &[Rule], heads: &Heads, warnings: &mut Warnings) {
    let ends: Vec<_> =
        rules.iter().filter_map(|rule| rule.alternatives.last()?.words.last()).collect();
    let Some((last, others)) = ends.split_last() else { return };
    let closes = |word: &Token, marks: &[char]| {
        let rest = word.bare().and_then(|text| text.strip_suffix(marks));
        rest.is_some_and(|rest| !rest.is_empty() && !rest.ends_with(marks))
            && !heads.has(&word.text)
    };
    let help = "help: leave it out if it is punctuation, or put a space before it if it is meant";
    if closes(last, &['.']) {
        warnings.add(last.error(format!("the last `.` is read as part of the rule\n{help}")));
    }
    if let Some(first) = others.first()
        && others.iter().all(|word| closes(word, &[',', ';', '.']))
    {
        warnings
            .add(first.error(format!(
                "the mark that ends this line is read as part of the rule\n{help}"
            )));
    }
}
