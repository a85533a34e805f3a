//! Soft keywords: `soft "match" as NAME;` puts the helper `NAME | "match"` wherever a rule says `NAME`.

use lfa_theory::grammar::{RuleId, Symbol, TerminalId};
use lfa_theory::light::{AddAll, Gather};
use lfa_theory::{IdSet, IdVec};

use super::scope::Scope;
use super::terminals::Terminals;
use crate::codes::{REPEATED, TWO_LEXERS};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{
    Action, Body, Element, Module, Outcome, Production, Rule, RuleKind, Value, text_variable,
};
use crate::syntax::{Item, Terminal};

/// The keywords that may stand for one token, from all its `soft` lines.
pub struct SoftWords {
    name: TerminalId,
    words: Vec<(TerminalId, Place)>,
    place: Place,
}

/// Reads the `soft` lines. The tokens must have their actions.
pub fn resolve(
    scope: &Scope,
    terminals: &Terminals,
    diagnostics: &mut Diagnostics,
) -> Vec<SoftWords> {
    let mut all: Vec<SoftWords> = Vec::new();
    for (_, item) in scope.items() {
        let Item::Soft(line) = item else { continue };
        let name = terminals.expect_text(&line.name, "what a keyword stands for");
        let Some(name) = diagnostics.report(name).flatten() else { continue };
        if scope.is_extern() && terminals.tokens[name].action.is_some() {
            diagnostics.push(no_value(&line.name));
        }
        let index = all.iter().position(|known| known.name == name).unwrap_or(all.len());
        if index == all.len() {
            all.push(SoftWords { name, words: Vec::new(), place: line.place });
        }
        let mut listed: IdSet<_> = all[index].words.iter().map(|&(word, _)| word).gather();
        listed.insert(name);
        for word in &line.words {
            let id = terminals.expect_text(word, "a soft keyword");
            let Some(id) = diagnostics.report(id).flatten() else { continue };
            if !listed.insert(id) {
                let message =
                    format!("`{}` stands for `{}` already", word.spelling(), line.name.spelling());
                let error = Diagnostic::error(REPEATED, word.span(), message);
                diagnostics.push(error.with_help("remove it"));
            }
            all[index].words.push((id, word.span().into()));
        }
    }
    all
}

fn no_value(name: &Terminal) -> Diagnostic {
    let name_text = name.spelling();
    let message =
        format!("an `extern` keyword has no text to make the value of `{name_text}` from");
    Diagnostic::error(TWO_LEXERS, name.span(), message).with_help(format!(
        "write a rule for it, such as `name -> Type {{ {name_text}, \"match\" => value }}`"
    ))
}

/// Adds a helper for each token that has soft keywords and is in a rule, and puts it in that
/// token's place.
pub fn expand(module: &mut Module, all: &[SoftWords]) {
    let mut helpers: IdVec<TerminalId, Option<RuleId>> = IdVec::of_defaults(module.tokens.len());
    let written = module.productions.len();
    for soft in all {
        let name = Symbol::Terminal(soft.name);
        let mut is_used = false;
        let mut lookahead = false;
        for production in module.productions.iter().take(written) {
            if production.symbols().any(|symbol| symbol == name) {
                is_used = true;
                lookahead |= module.rules[production.rule].lookahead;
            }
        }
        if is_used {
            helpers[soft.name] = Some(add_helper(module, soft, lookahead));
        }
        for rule in module.rules.iter_mut() {
            for sequence in &mut rule.excluded {
                for tokens in sequence {
                    if tokens.contains(&soft.name) {
                        tokens.add_all(soft.words.iter().map(|&(word, _)| word));
                    }
                }
            }
            if let Some(&(_, place)) = rule.greedy.iter().find(|greedy| greedy.0 == soft.name) {
                rule.greedy.add_all(soft.words.iter().map(|&(word, _)| (word, place)));
            }
        }
    }
    for production in module.productions.iter_mut().take(written) {
        for element in &mut production.elements {
            if let Symbol::Terminal(terminal) = element.symbol
                && let Some(helper) = helpers[terminal]
            {
                element.symbol = Symbol::Rule(helper);
            }
        }
    }
}

fn add_helper(module: &mut Module, soft: &SoftWords, lookahead: bool) -> RuleId {
    let name = module.tokens[soft.name].clone();
    let helper = Rule::helper(RuleKind::Soft(soft.name), name.spelling, soft.place);
    let rule = module.rules.push(Rule { ty: name.ty.clone(), lookahead, ..helper });
    let as_it_is =
        Outcome::Default(if name.ty.is_some() { Value::Element(0) } else { Value::Unit });
    // The name's action reads the keyword's text as it would its own.
    let mut from_text =
        name.action.map(|action| module.actions.push(module.actions[action].clone()));
    for &(terminal, place) in [(soft.name, soft.place)].iter().chain(&soft.words) {
        let token = &module.tokens[terminal];
        let is_text = token.action.is_none() && token.ty.is_some();
        let needs_action = name.action.is_some() || name.ty.is_some() && !is_text;
        let outcome = if terminal != soft.name && needs_action {
            Outcome::Action(
                *from_text.get_or_insert_with(|| module.actions.push(text_action(place))),
            )
        } else {
            as_it_is.clone()
        };
        let elements = vec![Element::plain(terminal, place)];
        let spelling = token.spelling.clone();
        let empty = Production::empty(rule, module.new_alternative(), place, spelling);
        module.productions.push(Production { elements, outcome, ..empty });
    }
    rule
}

/// The action `text!()`.
fn text_action(place: Place) -> Action {
    let text = text_variable();
    Action { uses_text: true, ..Action::plain(Body::Expression(syn::parse_quote!(#text)), place) }
}
