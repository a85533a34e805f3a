//! Lets a list recurse on the right, where recursion on the left is what causes a conflict.
//!
//! Beside `specs → "const" specs`, the list in `specs → "long" "const"+` has to be reduced after its
//! first item, before the parser can tell which it is in. As `R → "const" | "const" R` it needn't.
//! The items' actions still run from left to right. The list is built last item first, and reversed.

use lfa_theory::IdSet;
use lfa_theory::grammar::{ProductionId, RuleId};
use lfa_theory::light::Gather;

use crate::attributes::ArgumentSites;
use crate::ir::compact;
use crate::ir::{Element, Module, Outcome, Production, Rule, RuleKind, Value};

/// `module` with each list that has a `conflicted` production turned round, if there is one that
/// can be.
pub fn turn_lists(module: &Module, conflicted: &IdSet<ProductionId>) -> Option<Module> {
    let sites = ArgumentSites::new(module);
    let mut lists: IdSet<RuleId> = IdSet::new();
    for production in conflicted.iter() {
        let list = module.productions[production].rule;
        let productions = &sites.productions_of[list];
        if matches!(module.rules[list].kind, RuleKind::List)
            && module.rules[list].greedy.is_empty()
            && !sites.is_scoped(list)
            && productions.iter().any(|&id| is_turn(&module.productions[id]))
            && productions.iter().all(|&id| can_turn(module, &module.productions[id]))
        {
            lists.insert(list);
        }
    }
    if lists.is_empty() {
        return None;
    }
    let mut turned = module.clone();
    turned.productions =
        turned.productions.into_iter().filter(|it| !lists.contains(it.rule)).gather();
    for list in lists.iter() {
        let productions = sites.productions_of[list].iter().map(|&id| &module.productions[id]);
        turn(&mut turned, list, &Vec::from_iter(productions));
    }
    Some(compact::reachable(turned, |_| 0))
}

/// Whether `production` adds an item to its own list.
fn is_turn(production: &Production) -> bool {
    production.symbols().next() == Some(production.rule.into())
}

/// An inlined action would run too late, and precedence could settle the new decision in silence. A
/// list that an exclusion has split may start with another of its copies.
fn can_turn(module: &Module, production: &Production) -> bool {
    let last_token = module.last_token(&production.elements);
    let is_copy = |rule: RuleId| module.rules[rule].spelling == production.spelling;
    (is_turn(production) || !production.rules().any(|(_, rule)| is_copy(rule)))
        && production.computed.is_empty()
        && production.level.is_none()
        && production.preferred == 0
        && last_token.is_none_or(|token| module.tokens[token].level.is_none())
}

/// From `L → x | L s x`, makes `L → x | x R` and `R → s x | s x R`.
fn turn(module: &mut Module, list: RuleId, productions: &[&Production]) {
    let rest = module.rules.push(Rule { kind: RuleKind::Rest, ..module.rules[list].clone() });
    module.rules[list].kind = RuleKind::Rest;
    for &production in productions {
        let is_turn = is_turn(production);
        let mut last = production.clone();
        if is_turn {
            last.rule = rest;
            last.elements.remove(0);
            last.replace_leaves(&|leaf| match leaf {
                Value::Element(0) => Value::EmptyList,
                _ => leaf.move_elements(&|position| position - 1),
            });
        }
        let mut more = last.clone();
        more.elements.push(Element::plain(rest, production.place));
        if let Outcome::Default(value) = &mut more.outcome
            && let Value::Append { list: later, .. } = value
        {
            **later = Value::Element(last.elements.len());
            if !is_turn {
                *value = Value::Reversed(Box::new(value.clone()));
            }
        }
        module.productions.push(last);
        module.productions.push(more);
    }
}
