//! Warnings about what a grammar declares and never uses.

use lfa_theory::graph::reachable_by;
use lfa_theory::light::{Gather, HashSet};
use lfa_theory::{Id, IdSet};

use super::scope::{Meaning, Scope};
use super::terminals::{Terminals, mentions};
use crate::attributes::uses;
use crate::codes::{UNREACHABLE_RULE, UNUSED_TOKEN};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Item, Name, Terminal, TokenKind};

const ALLOW: &str = "or put `#[allow(unused)]` on it";

/// The most literals that one warning names.
const MAX_LISTED: usize = 5;

pub fn warn(scope: &Scope, terminals: &Terminals, diagnostics: &mut Diagnostics) {
    warn_of_rules(scope, terminals, diagnostics);
    warn_of_tokens(scope, terminals, diagnostics);
    warn_of_markers(scope, terminals, diagnostics);
    warn_of_flags(scope, diagnostics);
}

fn warn_of_flags(scope: &Scope, diagnostics: &mut Diagnostics) {
    let mut tested = HashSet::new();
    for (_, rule) in scope.rules() {
        for guard in rule.alternatives.iter().filter_map(|alternative| alternative.guard.as_ref()) {
            uses::each(guard, &mut |found| _ = tested.insert(Name::new(&found.name).text));
        }
    }
    for (_, item) in scope.items() {
        let Item::Flag(flag) = item else { continue };
        let Name { text, span } = &flag.default.flag;
        if !flag.allows_unused && !text.starts_with('_') && !tested.contains(text) {
            let message = format!("the flag `{text}` is unused: no guard tests it");
            let help = format!("end an alternative with `if {text}`, remove it, {ALLOW}");
            diagnostics.push(Diagnostic::warning(UNUSED_TOKEN, *span, message).with_help(help));
        }
    }
}

/// As in Rust, what an allowed rule uses counts as used, and so does a name that starts with `_`.
fn warn_of_rules(scope: &Scope, terminals: &Terminals, diagnostics: &mut Diagnostics) {
    let mut roots = Vec::new();
    for (id, rule) in scope.rules() {
        if rule.is_public || rule.attributes.allows_unused || rule.name.text.starts_with('_') {
            roots.push(id);
        }
    }
    let mut in_use = IdSet::new();
    let reached = reachable_by(&roots, &mut |id, callees| {
        let Item::Rule(rule) = &scope.grammar.items[id.index()] else { return };
        for mention in mentions(rule) {
            if let Some(Meaning::Rule(callee, _)) = scope.get(&mention.spelling()) {
                callees.push(callee);
            } else if let Some(terminal) = terminals.get(&mention) {
                in_use.insert(terminal);
            }
        }
    });
    for (id, rule) in scope.rules() {
        if reached.contains(id) {
            continue;
        }
        let mut message =
            format!("the rule `{}` is unreachable: no `pub` rule leads to it", rule.name.text);
        let mut reserved = Vec::new();
        for mention in mentions(rule) {
            let spelling = format!("`{}`", mention.spelling());
            if matches!(mention, Terminal::Literal(_))
                && terminals.get(&mention).is_some_and(|id| !in_use.contains(id))
                && !scope.is_extern()
                && !reserved.contains(&spelling)
            {
                reserved.push(spelling);
            }
        }
        if !reserved.is_empty() {
            let more = if reserved.len() > MAX_LISTED { ", …" } else { "" };
            reserved.truncate(MAX_LISTED);
            message += &format!(
                "\nits literals stay reserved, so no other token matches their text: {}{more}",
                reserved.join(", ")
            );
        }
        let warning = Diagnostic::warning(UNREACHABLE_RULE, rule.name.span, message);
        diagnostics.push(warning.with_help(format!("use it, make it `pub`, remove it, {ALLOW}")));
    }
}

fn warn_of_tokens(scope: &Scope, terminals: &Terminals, diagnostics: &mut Diagnostics) {
    let patterns = scope.tokens().filter_map(|(_, token)| token.pattern());
    let in_patterns: HashSet<_> =
        patterns.flat_map(|pattern| &pattern.names).map(|name| &name.text).gather();
    for (id, token) in scope.tokens().filter(|(_, token)| !token.attributes.allows_unused) {
        let Some(name) = &token.name else { continue };
        let spelling = name.spelling();
        let (message, help) = match (&token.kind, in_patterns.contains(&spelling)) {
            _ if spelling.starts_with('_') || terminals.is_in_a_rule(id) => continue,
            (TokenKind::Fragment(_), true) => continue,
            (TokenKind::Fragment(_), false) => ("is in no pattern", "remove it"),
            (_, true) => {
                ("is in no rule", "declare it as a `fragment` if it is only a part of other tokens")
            }
            (TokenKind::Lexeme(_), false) => (
                "is in no rule, so its text is always an error",
                "use it, make it a `skip`, remove it",
            ),
            (_, false) => ("is in no rule", "use it, remove it"),
        };
        let kind = if matches!(token.kind, TokenKind::Fragment(_)) { "fragment" } else { "token" };
        let warning = Diagnostic::warning(
            UNUSED_TOKEN,
            name.span(),
            format!("the {kind} `{spelling}` is unused: it {message}"),
        );
        diagnostics.push(warning.with_help(format!("{help}, {ALLOW}")));
    }
}

/// A member of a precedence line that is no token and in no `#[prec]` is most likely misspelt.
fn warn_of_markers(scope: &Scope, terminals: &Terminals, diagnostics: &mut Diagnostics) {
    for (_, item) in scope.items() {
        let Item::Precedence(line, members) = item else { continue };
        for member in
            members.iter().filter(|member| !line.allows_unused && terminals.get(member).is_none())
        {
            let spelling = member.spelling();
            if scope.is_marker_used(&spelling) {
                continue;
            }
            let near =
                scope.did_you_mean(&spelling, &[], |meaning| matches!(meaning, Meaning::Token(..)));
            let help = near.filter(|_| matches!(member, Terminal::Name(_)));
            let message = format!("`{spelling}` is unused: it is in no rule and in no `#[prec]`");
            let help = help
                .unwrap_or_else(|| "remove it, or put `#[allow(unused)]` on the line".to_owned());
            diagnostics
                .push(Diagnostic::warning(UNUSED_TOKEN, member.span(), message).with_help(help));
        }
    }
}
