//! How messages name terminals and alternatives.

use std::ops::Range;

use lfa_theory::grammar::{ProductionId, RuleId, TerminalId, TerminalSet};
use lfa_theory::light::Gather;

use super::subject::Subject;

/// The most terminals that a phrase lists.
const MOST_LISTED: usize = 8;

pub fn terminal(subject: &dyn Subject, terminal: TerminalId) -> String {
    match terminal {
        TerminalId::END => "end of input".to_owned(),
        _ => subject.grammar().name(terminal).to_owned(),
    }
}

/// `a, b and c`, with the end of the input last.
pub fn terminals(subject: &dyn Subject, set: &TerminalSet, conjunction: &str) -> String {
    let mut members: Vec<_> = set.iter().gather();
    members.rotate_left(usize::from(set.contains(TerminalId::END)));
    let shown = if members.len() > MOST_LISTED { MOST_LISTED - 1 } else { members.len() };
    let mut names: Vec<_> =
        members[..shown].iter().map(|&member| terminal(subject, member)).gather();
    names.extend((shown < members.len()).then(|| format!("{} more", members.len() - shown)));
    list(&names, conjunction)
}

pub fn list(names: &[String], conjunction: &str) -> String {
    match names {
        [others @ .., last] if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => names.concat(),
    }
}

/// `` `rule`: its elements ``, or only the spelling of a helper.
pub fn alternative(subject: &dyn Subject, production: ProductionId) -> String {
    let head = subject.head(production);
    match subject.is_helper(head) {
        true => format!("`{}`", subject.spelling(production)),
        false => format!("`{}`: {}", subject.grammar().name(head), subject.spelling(production)),
    }
}

/// The name in a rule's declaration: an instance of a generic rule has its arguments after it.
pub fn declared_name(subject: &dyn Subject, rule: RuleId) -> &str {
    let name = subject.grammar().name(rule);
    name.split_once('<').map_or(name, |(name, _)| name)
}

/// The most terminals of an example that is given as text.
const LONGEST_TEXT: usize = 80;

/// An input that has these terminals, safe to print. Where no lexer gives one, their names do.
pub fn text(subject: &dyn Subject, word: &[TerminalId]) -> Option<String> {
    if word.len() > LONGEST_TEXT {
        return None;
    }
    let names = || word.iter().map(|&t| subject.grammar().name(t)).gather::<Vec<_>>().join(" ");
    let text = subject.text(word).unwrap_or_else(names);
    let visible =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    Some(if text.is_empty() {
        "the empty input".to_owned()
    } else {
        text.chars().map(visible).gather()
    })
}

/// The terminals' names, with brackets around each of `groups`.
pub fn grouped(subject: &dyn Subject, word: &[TerminalId], groups: &[Range<usize>]) -> String {
    let mut words = Vec::new();
    for &member in word {
        words.push(terminal(subject, member));
    }
    for group in groups {
        words[group.start].insert(0, '[');
        words[group.end - 1].push(']');
    }
    words.join(" ")
}
