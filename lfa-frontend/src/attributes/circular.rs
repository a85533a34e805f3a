//! The error for a circular grammar: the cycle, equation by equation, and a sentence that has it.

use lfa_theory::attributes::{AttributeGrammar, Cycle, Occurrence};
use lfa_theory::grammar::{ProductionId, Symbol};
use lfa_theory::light::Gather;
use quote::ToTokens;
use syn::ext::IdentExt;

use super::argument_sites::ArgumentSites;
use super::model::split;
use super::names::Names;
use crate::codes::CIRCULAR;
use crate::diagnostic::{Diagnostic, Place};
use crate::ir::RuleKind;

/// How many equations and tokens, and how many characters of one expression, the error shows.
const MOST_SHOWN: usize = 60;

/// Marks as printed tokens have them, and as people write them.
const LOOSE_MARKS: [(&str, &str); 6] =
    [(" . ", "."), (" :: ", "::"), (" ,", ","), (" ?", "?"), (" ! (", "!("), ("! (", "!(")];

pub fn error(sites: &ArgumentSites, model: &AttributeGrammar, cycle: &Cycle) -> Diagnostic {
    let module = sites.module;
    let is_written = |&&(production, _): &&(ProductionId, Occurrence)| {
        matches!(module.rules[module.productions[production].rule].kind, RuleKind::Written { .. })
    };
    let lines: Vec<_> = (cycle.equations.iter().filter(is_written))
        .map(|&(production, target)| Line::new(sites, model, production, target))
        .gather();
    let first = &lines[0];
    let mut message = format!("circular attributes: `{}` depends on itself\n\n", first.target);
    let width = lines.iter().map(|line| line.equation().chars().count()).max().unwrap_or(0);
    for line in lines.iter().take(MOST_SHOWN) {
        message += &format!("  {:width$}    in {}\n", line.equation(), line.alternative);
    }
    if lines.len() > MOST_SHOWN {
        message += &format!("  and {} more\n", lines.len() - MOST_SHOWN);
    }
    if lines.len() > 1 {
        message += "\neach equation needs the next, and the last needs the first";
    }
    message += &format!("\na shortest input whose tree has the cycle: {}", sentence(model, cycle));
    let error = Diagnostic::error(CIRCULAR, first.place, message);
    if lines.len() == cycle.equations.len() {
        return error;
    }
    error.with_help(
        "the value of a repetition or a group is one attribute, which needs every field of its \
         items. To read some fields before others are known, write it as a record rule",
    )
}

/// Literals are shown as their text.
fn sentence(model: &AttributeGrammar, cycle: &Cycle) -> String {
    let words = cycle.sentence.iter().take(MOST_SHOWN).map(|&terminal| {
        let name = model.grammar().name(terminal);
        let text = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        text.filter(|text| !text.contains([' ', '\\'])).unwrap_or(name)
    });
    let rest = (cycle.sentence.len() > MOST_SHOWN).then_some("…");
    let words: Vec<_> = words.chain(rest).gather();
    if words.is_empty() { "the empty one".to_owned() } else { words.join(" ") }
}

struct Line {
    target: String,
    value: String,
    alternative: String,
    place: Place,
}

impl Line {
    fn new(
        sites: &ArgumentSites,
        model: &AttributeGrammar,
        id: ProductionId,
        at: Occurrence,
    ) -> Self {
        let module = sites.module;
        let production = &module.productions[id];
        let names = Names::new(module, production);
        let attribute = &model.attributes()[at.attribute];
        let (target, value) = match at.position {
            Some(position) => {
                let inherited = split(model, attribute.rule).0.iter();
                let index = inherited.take_while(|&&other| other != at.attribute).count();
                let argument = sites.argument(sites.sites_at(id, position)[index]);
                (format!("{}.{}", element_name(&names, position), attribute.name), Some(argument))
            }
            None if names.rule.record.is_some() => {
                let mut equations = module.equations_of(production).iter();
                let equation = equations.find(|(name, _)| name.unraw() == attribute.name);
                (format!("self.{}", attribute.name), equation.map(|(_, value)| value))
            }
            None => {
                let action = module.action_of(production).and(sites.expressions(id).pop());
                (names.rule.spelling.clone(), action.map(|(body, _)| body))
            }
        };
        Self {
            target,
            value: value.map_or_else(|| "its default value".to_owned(), spell),
            alternative: format!("{} → {}", names.rule.spelling, production.spelling),
            place: value.map_or(production.place, Place::of),
        }
    }

    fn equation(&self) -> String {
        format!("{} = {}", self.target, self.value)
    }
}

/// The label of the element at `position`, or else its spelling.
fn element_name(names: &Names, position: usize) -> String {
    if let Some(label) = names.labels.iter().find(|label| label.element == Some(position)) {
        return label.name.to_string();
    }
    match names.production.elements[position].symbol {
        Symbol::Rule(rule) => names.module.rules[rule].spelling.clone(),
        Symbol::Terminal(terminal) => names.module.tokens[terminal].spelling.clone(),
    }
}

/// The expression on one line, and without the spaces that printing tokens puts around marks.
fn spell(expression: &syn::Expr) -> String {
    let printed = expression.to_token_stream().to_string();
    let mut text = printed.split_whitespace().gather::<Vec<_>>().join(" ");
    for (loose, tight) in LOOSE_MARKS {
        text = text.replace(loose, tight);
    }
    let mut tidy = String::new();
    for letter in text.chars() {
        let ends_name = |rest: &str| rest.ends_with(|it: char| it.is_alphanumeric() || it == '_');
        let starts_operand = |rest: &str| rest.is_empty() || rest.ends_with(['(', '[']);
        let follows_prefix =
            |rest: &str| rest.strip_suffix(['-', '&', '!']).is_some_and(starts_operand);
        if tidy
            .strip_suffix(' ')
            .is_some_and(|it| letter == '(' && ends_name(it) || follows_prefix(it))
        {
            tidy.pop();
        }
        tidy.push(letter);
    }
    match tidy.char_indices().nth(MOST_SHOWN) {
        Some((cut, _)) => format!("{}…", &tidy[..cut]),
        None => tidy,
    }
}
