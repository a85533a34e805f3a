//! Makes an edit in the syntax of a `grammar!` call, as the user would.

use lfa_theory::grammar::{Associativity, ProductionId, RuleId};
use lfa_theory::light::Gather;

use super::edits::{Edit, Member, Slot};
use super::operators::line;
use super::phrases::declared_name;
use super::subject::Subject;
use super::written::Written;
use crate::diagnostic::Diagnostics;
use crate::syntax::{
    self, Alternative, Element, ElementShape, Grammar, Item, Repetition, Rule, Terminal,
};

/// `None` if an edit can't be written down.
pub fn apply(subject: &Written, edits: &[Edit], grammar: &mut Grammar) -> Option<()> {
    let is_line = |at: &usize| matches!(grammar.items[*at], Item::Precedence(..));
    let lines: Vec<_> = (0..grammar.items.len()).filter(is_line).gather();
    let mut new_lines = Vec::new();
    for edit in edits {
        let Edit::Line(slot, associativity, members) = edit else {
            apply_in_place(subject, edit, grammar)?;
            continue;
        };
        let at = match *slot {
            Slot::First => 0,
            Slot::After(rank) => lines.get(rank)? + 1,
            Slot::Last => grammar.items.len(),
            Slot::In(rank) => {
                if let Item::Precedence(_, listed) = &mut grammar.items[*lines.get(rank)?] {
                    listed.extend(terminals(subject, members)?);
                }
                continue;
            }
        };
        new_lines.push((at, parse_line(subject, *associativity, members)?));
    }
    // From the end, so that the positions still to come don't move.
    while let Some(last) = (0..new_lines.len()).max_by_key(|&index| new_lines[index].0) {
        let (at, line) = new_lines.remove(last);
        grammar.items.insert(at, line);
    }
    Some(())
}

fn apply_in_place(subject: &Written, edit: &Edit, grammar: &mut Grammar) -> Option<()> {
    let place = subject.module.header.engine_place;
    match edit {
        Edit::Prec(production, name) => {
            let level = terminals(subject, &[Member::Name(name.clone())])?.pop();
            alternative_mut(subject, *production, grammar)?.attributes.prec = level;
        }
        Edit::Associate(rank) => {
            let mut lines = grammar.items.iter_mut().filter_map(|item| match item {
                Item::Precedence(line, _) => Some(line),
                _ => None,
            });
            lines.nth(*rank)?.associativity = Associativity::Left;
        }
        Edit::Greedy(rule, taken) => {
            let members: Vec<_> = taken.iter().map(|&terminal| Member::Terminal(terminal)).gather();
            rule_mut(subject, *rule, grammar)?
                .attributes
                .greedy
                .extend(terminals(subject, &members)?);
        }
        Edit::Plus(ends) => each_element(grammar, &mut |element| {
            if let ElementShape::Repeat { repetition, .. } = &mut element.shape
                && element.place.ends() == Some(*ends)
            {
                *repetition = Repetition::Plus;
            }
        }),
        Edit::Require(ends) => each_element(grammar, &mut |element| {
            if let ElementShape::Repeat { item, .. } = &element.shape
                && element.place.ends() == Some(*ends)
            {
                *element = Element::clone(item);
            }
        }),
        Edit::Inline(rule) => rule_mut(subject, *rule, grammar)?.attributes.insert("inline", place),
        Edit::Lookahead(Some(rule)) => {
            rule_mut(subject, *rule, grammar)?.attributes.insert("lookahead", place)
        }
        Edit::Lookahead(None) => grammar.lookahead = true,
        Edit::Prefer(production) => {
            alternative_mut(subject, *production, grammar)?.attributes.insert("prefer", place)
        }
        Edit::PreferTrailing(production) => {
            // Syntax can't be cloned, so the copy comes from reading the input again.
            let mut again = syntax::parse(subject.call.input.clone(), &mut Diagnostics::default());
            let index = alternative_index(subject, *production, &mut again)?;
            let rule = subject.module.productions[*production].rule;
            let mut copy = rule_mut(subject, rule, &mut again)?.alternatives.remove(index);
            copy.attributes.insert("prefer", place);
            let (position, separator) = forbid_trailing(&mut copy)?;
            copy.sequences[0]
                .elements
                .insert(position + 1, (Some(syn::parse_quote!(_)), separator));
            forbid_trailing(alternative_mut(subject, *production, grammar)?)?;
            rule_mut(subject, rule, grammar)?.alternatives.push(copy);
        }
        Edit::Method(_) | Edit::DropStrict | Edit::Line(..) => {}
    }
    Some(())
}

fn parse_line(subject: &Written, associativity: Associativity, members: &[Member]) -> Option<Item> {
    let source = format!("mod m; {};", line(subject.grammar(), associativity, members));
    let mut diagnostics = Diagnostics::default();
    syntax::parse(source.parse().ok()?, &mut diagnostics)
        .items
        .pop()
        .filter(|_| !diagnostics.has_errors())
}

fn terminals(subject: &Written, members: &[Member]) -> Option<Vec<Terminal>> {
    match parse_line(subject, Associativity::Left, members)? {
        Item::Precedence(_, terminals) => Some(terminals),
        _ => None,
    }
}

fn rules_mut(grammar: &mut Grammar) -> impl Iterator<Item = &mut Rule> {
    grammar.items.iter_mut().filter_map(|item| match item {
        Item::Rule(rule) => Some(&mut **rule),
        _ => None,
    })
}

fn rule_mut<'g>(subject: &Written, rule: RuleId, grammar: &'g mut Grammar) -> Option<&'g mut Rule> {
    rules_mut(grammar).find(|written| written.name.text == declared_name(subject, rule))
}

/// The position, in its rule, of the alternative that a production comes from.
fn alternative_index(
    subject: &Written,
    production: ProductionId,
    grammar: &mut Grammar,
) -> Option<usize> {
    let production = &subject.module.productions[production];
    let ends = production.place.ends()?;
    let is_it = |sequence: &syntax::Sequence| sequence.place.ends() == Some(ends);
    let alternatives = &rule_mut(subject, production.rule, grammar)?.alternatives;
    alternatives.iter().position(|alternative| alternative.sequences.iter().any(is_it))
}

fn alternative_mut<'g>(
    subject: &Written,
    production: ProductionId,
    grammar: &'g mut Grammar,
) -> Option<&'g mut Alternative> {
    let index = alternative_index(subject, production, grammar)?;
    let rule = subject.module.productions[production].rule;
    Some(&mut rule_mut(subject, rule, grammar)?.alternatives[index])
}

/// Turns the first `%%` of an alternative into `%`, and gives its position and its separator.
fn forbid_trailing(alternative: &mut Alternative) -> Option<(usize, Element)> {
    let [sequence] = &mut alternative.sequences[..] else { return None };
    for (position, (_, element)) in sequence.elements.iter_mut().enumerate() {
        if let ElementShape::Repeat { separator: Some(separator), .. } = &mut element.shape
            && separator.may_trail
        {
            separator.may_trail = false;
            return Some((position, Element::clone(&separator.element)));
        }
    }
    None
}

fn each_element(grammar: &mut Grammar, visit: &mut dyn FnMut(&mut Element)) {
    for rule in rules_mut(grammar) {
        for alternative in &mut rule.alternatives {
            for sequence in &mut alternative.sequences {
                for (_, element) in &mut sequence.elements {
                    walk(element, visit);
                }
            }
        }
    }
}

/// Visits the elements inside `element`, and then `element`.
fn walk(element: &mut Element, visit: &mut dyn FnMut(&mut Element)) {
    match &mut element.shape {
        ElementShape::Literal(_) | ElementShape::Exclusion(_) => {}
        ElementShape::Name { generics, .. } => {
            generics.iter_mut().for_each(|inner| walk(inner, visit))
        }
        ElementShape::Group(choices) => {
            choices.iter_mut().flatten().for_each(|inner| walk(inner, visit))
        }
        ElementShape::Repeat { item, separator, .. } => {
            walk(item, visit);
            if let Some(separator) = separator {
                walk(&mut separator.element, visit);
            }
        }
    }
    visit(element);
}
