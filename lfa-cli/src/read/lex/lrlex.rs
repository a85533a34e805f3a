//! The `.l` files of grmtools: on each line a regular expression of the `regex` crate, and then
//! the name of a token in quotes, or `;`.

use super::{Action, Change, LexFile, Pattern, Rule, span_of};
use crate::read::ReadError;

fn rule_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().skip_while(|line| !line.starts_with("%%")).skip(1);
    let lines = lines.take_while(|line| !line.starts_with("%%")).map(str::trim_end);
    let is_comment = |line: &str| line.starts_with("//") && parts(line).is_none();
    lines.filter(move |line| !line.is_empty() && !is_comment(line))
}

/// The expression, the `+STATE` of `<+STATE>`, and the token's name.
fn parts(line: &str) -> Option<(&str, Option<&str>, Option<&str>)> {
    let (regex, action) = line.rsplit_once([' ', '\t'])?;
    let (change, action) = match action.strip_prefix('<').and_then(|it| it.split_once('>')) {
        Some((change, action)) => (Some(change), action),
        None => (None, action),
    };
    let inside = |quote| action.strip_prefix(quote)?.strip_suffix(quote);
    let name = if action == ";" { None } else { Some(inside('"').or_else(|| inside('\''))?) };
    let trimmed = regex.trim_end();
    let ends_in_space = trimmed.len() < regex.len()
        && (trimmed.len() - trimmed.trim_end_matches('\\').len()) % 2 == 1;
    Some((
        &regex[..regex.ceil_char_boundary(trimmed.len() + usize::from(ends_in_space))],
        change,
        name,
    ))
}

pub fn looks_like(text: &str) -> bool {
    let all: Option<Vec<_>> = rule_lines(text).map(parts).collect();
    all.is_some_and(|all| all.iter().any(|(_, _, name)| name.is_some()))
}

pub fn read(text: &str, file: &mut LexFile) -> Result<(), ReadError> {
    let header = text.split("%%").next().unwrap_or_default();
    header.lines().for_each(|line| file.declare_conditions(line));
    file.ignores_case =
        header.contains("case_insensitive") && !header.contains("!case_insensitive");
    let dot_takes_newline = !header.contains("!dot_matches_new_line");
    for (mut regex, change, name) in rule_lines(text).filter_map(parts) {
        let mut conditions = file.inclusive();
        if let Some((list, rest)) = regex.strip_prefix('<').and_then(|it| it.split_once('>')) {
            conditions = file.listed(text, list)?;
            regex = rest;
        }
        let state = |name| Ok::<_, ReadError>(file.listed(text, name)?[0]);
        let change = match change {
            Some(change) if change.starts_with('+') => Some(Change::Push(state(&change[1..])?)),
            Some(change) if change.starts_with('-') => Some(Change::Pop),
            Some(change) => Some(Change::Begin(state(change)?)),
            None => None,
        };
        let action = Action::Declared(name.map(From::from), change);
        let pattern = pattern(regex, dot_takes_newline);
        file.rules.push(Rule { conditions, pattern, action, span: span_of(text, regex) });
    }
    Ok(())
}

/// A longest match has no lazy repetition, so its usual uses are written another way.
fn pattern(regex: &str, dot_takes_newline: bool) -> Pattern {
    if let Some(text) = only_text(regex) {
        return Pattern::from_text(&text);
    }
    let mut regex = regex.replace(r"\<", "<").replace(r"\>", ">");
    if let Some((before, after)) = regex.rsplit_once(".*?") {
        let closer = only_text(after).unwrap_or_default();
        regex = match closer.as_str() {
            _ if after == "$" => format!(r"{before}[^\n]*"),
            "*/" => format!(r"{before}([^*]|\*+[^*/])*\*+/"),
            _ if closer.chars().count() == 1 => format!("{before}[^{after}]*{after}"),
            _ => regex,
        };
    }
    let has_dot = regex.replace(r"\.", "").contains('.');
    Pattern::from_regex(&if has_dot && dot_takes_newline { format!("(?s){regex}") } else { regex })
}

/// The text that `regex` spells, if it has no operator.
fn only_text(regex: &str) -> Option<String> {
    let mut text = String::new();
    let mut characters = regex.chars();
    while let Some(character) = characters.next() {
        text.push(match character {
            '\\' => match characters.next()? {
                'n' => '\n',
                sign => Some(sign).filter(|sign| !sign.is_alphanumeric())?,
            },
            _ if r".+*?()|[]{}^$".contains(character) => return None,
            _ => character,
        });
    }
    Some(text)
}
