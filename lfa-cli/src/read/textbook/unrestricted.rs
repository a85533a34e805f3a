//! Grammars that have several symbols before an arrow, which are read only to be classified.

use std::collections::HashSet;

use lfa_core::grammar::{ChomskyType, Grammar, Symbol, UnrestrictedGrammar};

use super::heads::{Heads, is_capital};
use super::layout::{self, Rule};
use crate::read::Spacing;
use crate::read::tokens::Token;

/// What kind of grammar one is that isn't context-free.
pub struct Classification {
    pub kind: ChomskyType,
    /// The production that keeps it from the next type.
    pub reason: String,
}

/// `None` if `text` is no grammar, or a context-free one. Capital letters are the variables.
pub fn classify(text: &str, spacing: Spacing) -> Option<Classification> {
    let rules = layout::rules(text, true).ok()?;
    let words = rules.iter().flat_map(|rule| rule.context.iter().chain([&rule.head]));
    let names: Vec<_> = words.filter_map(Token::bare).filter(|name| is_capital(name)).collect();
    let heads = Heads::new(names.into_iter());
    let compact = spacing != Spacing::Spaced && is_capital(&rules[0].head.text);
    let symbols = |words: &[Token]| -> Vec<String> {
        let cut =
            |word: &Token| if compact { heads.split(word.clone()) } else { vec![word.clone()] };
        words.iter().flat_map(cut).filter(|it| !it.is_empty_word()).map(|it| it.text).collect()
    };
    let mut productions = Vec::new();
    for Rule { context, head, alternatives } in &rules {
        let head = symbols(&[&context[..], std::slice::from_ref(head)].concat());
        for alternative in alternatives {
            productions.push((head.clone(), symbols(&alternative.words)));
        }
    }
    classified(&productions)
}

fn classified(productions: &[(Vec<String>, Vec<String>)]) -> Option<Classification> {
    let alone: HashSet<_> =
        productions.iter().filter(|(head, _)| head.len() == 1).map(|(head, _)| &head[0]).collect();
    let in_bodies: HashSet<_> = productions.iter().flat_map(|(_, body)| body).collect();
    let mut names = Grammar::new();
    let mut known = std::collections::HashMap::new();
    let mut symbol = |name: &String| -> Symbol {
        let is_variable = alone.contains(name) || name.starts_with(char::is_uppercase);
        *known.entry(name.clone()).or_insert_with(|| match is_variable {
            true => names.add_rule(name).into(),
            false => names.add_terminal(name).into(),
        })
    };
    let [start] = &productions.first()?.0[..] else { return None };
    let Symbol::Rule(start) = symbol(start) else { return None };
    let mut grammar = UnrestrictedGrammar::new(start);
    for (head, body) in productions {
        // Words that no body has are those of a title with an arrow in it.
        if head.len() > 1 && !head.iter().all(|name| in_bodies.contains(name) || is_capital(name)) {
            return None;
        }
        let head = head.iter().map(&mut symbol).collect();
        if !grammar.add_production(head, body.iter().map(&mut symbol).collect()) {
            return None;
        }
    }
    let (kind, culprit) = grammar.chomsky_type();
    let (head, body) = &productions[culprit?];
    let fault = match kind {
        ChomskyType::Unrestricted => "makes a sentential form shorter",
        ChomskyType::ContextSensitive => "has several symbols before its arrow",
        _ => return None,
    };
    let body = if body.is_empty() { "ε".to_owned() } else { body.join(" ") };
    Some(Classification { kind, reason: format!("{} → {body} {fault}", head.join(" ")) })
}
