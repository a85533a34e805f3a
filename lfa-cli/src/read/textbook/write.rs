//! Printing a grammar so that it reads back the same, whatever its names.

use std::collections::HashSet;

use lfa_core::IdVec;
use lfa_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};

use super::heads::{Heads, is_capital};
use super::layout::after_label;
use super::{ELLIPSES, NO_PRODUCTIONS};
use crate::read::tokens::{is_plain, spelled};
use crate::read::typeset::keyboard;

/// A rule wider than this has one alternative to a line.
const LINE_WIDTH: usize = 100;

pub fn write(grammar: &Grammar) -> String {
    let &[start] = grammar.starts() else { return write(&grammar.augmented()) };
    let names = rule_names(grammar);
    let heads = Heads::new(names.iter().map(String::as_str));
    let may_seem_compact = is_capital(&names[start]);
    let terminal = |name: &str| {
        let is_taken = heads.has(name) || (may_seem_compact && heads.is_held_by(name));
        spelled(name, is_ordinary(name) && !is_taken)
    };
    let terminals: IdVec<TerminalId, _> =
        grammar.terminals().map(|id| terminal(grammar.name(id))).collect();
    let rules: IdVec<RuleId, _> =
        names.iter().map(|name| spelled(name, is_ordinary(name))).collect();
    let body = |&production: &ProductionId| {
        let words = grammar.productions()[production].body.iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => terminals[terminal].as_str(),
            Symbol::Rule(rule) => rules[rule].as_str(),
        });
        match words.collect::<Vec<_>>()[..] {
            [] => "ε".to_owned(),
            [".", ".", "."] => "'.' . .".to_owned(),
            ref words => words.join(" "),
        }
    };
    let order = [start].into_iter().chain(grammar.rules().filter(|&rule| rule != start));
    order
        .map(|rule| {
            rule_text(&rules[rule], grammar.productions_of(rule).iter().map(body).collect())
        })
        .collect()
}

fn rule_text(head: &str, bodies: Vec<String>) -> String {
    let line = match bodies.join(" | ") {
        none if none.is_empty() => format!("{head} -> {NO_PRODUCTIONS}\n"),
        bodies => format!("{head} -> {bodies}\n"),
    };
    if line.chars().count() <= LINE_WIDTH || bodies.len() < 2 {
        return line;
    }
    let indent = " ".repeat((head.chars().count() + 2).min(LINE_WIDTH / 4));
    format!("{head} -> {}\n", bodies.join(&format!("\n{indent}| ")))
}

/// Whether the notation gives `name` no meaning of its own.
fn is_ordinary(name: &str) -> bool {
    let is_dots = ELLIPSES.contains(&name) || name.starts_with("..") || name.contains(['·', '⋅']);
    let is_typeset = name.chars().any(|character| keyboard(character) != character);
    !is_dots
        && !is_typeset
        && name != NO_PRODUCTIONS
        && !name.ends_with('$')
        && after_label(name).is_none()
}

/// A name of its own for each rule. Quotes set a terminal apart only from a rule that needs none.
fn rule_names(grammar: &Grammar) -> IdVec<RuleId, String> {
    let needs_quotes = |name: &&str| !(is_ordinary(name) && is_plain(name));
    let mut taken: HashSet<String> =
        grammar.alphabet().filter(needs_quotes).map(From::from).collect();
    let name = |(number, rule): (usize, RuleId)| {
        let mut name = grammar.name(rule).to_owned();
        while name.is_empty() || !taken.insert(name.clone()) {
            name += &format!("_{number}");
        }
        name
    };
    grammar.rules().enumerate().map(name).collect()
}
