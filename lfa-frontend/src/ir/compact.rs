//! Drops the rules that no entry reaches, and numbers the rest again.

use lfa_theory::grammar::{RuleId, Symbol};
use lfa_theory::light::{Gather, Order};
use lfa_theory::{Id, IdVec, graph};

use super::Module;

/// The rules end up in order of `rank`, then of their numbers, and the productions in that of their
/// rules.
pub fn reachable(module: Module, rank: impl Fn(RuleId) -> usize) -> Module {
    in_order_of(module, &rank)
}

fn in_order_of(mut module: Module, rank: &dyn Fn(RuleId) -> usize) -> Module {
    let uses = rules_used(&module);
    let reached = graph::reachable(&module.entries, &uses);
    let mut kept = Vec::new();
    for (index, rule) in std::mem::take(&mut module.rules).into_iter().enumerate() {
        if reached.contains(RuleId::new(index)) {
            kept.push((RuleId::new(index), rule));
        }
    }
    kept.order_by_key(|(id, _)| rank(*id));
    let mut renumbered: IdVec<RuleId, RuleId> = uses.ids().gather();
    for (old, rule) in kept {
        renumbered[old] = module.rules.push(rule);
    }
    for mut production in std::mem::take(&mut module.productions) {
        if reached.contains(production.rule) {
            production.rule = renumbered[production.rule];
            module.productions.push(production);
        }
    }
    module.productions.order_by_key(|production| production.rule);
    for entry in &mut module.entries {
        *entry = renumbered[*entry];
    }
    redirect(&mut module, &renumbered);
    module
}

/// Makes each element that is a rule stand for its `replacement`.
pub fn redirect(module: &mut Module, replacement: &IdVec<RuleId, RuleId>) {
    for production in module.productions.iter_mut() {
        for element in &mut production.elements {
            if let Symbol::Rule(rule) = &mut element.symbol {
                *rule = replacement[*rule];
            }
        }
    }
}

/// The rules in the productions of each rule.
pub fn rules_used(module: &Module) -> IdVec<RuleId, Vec<RuleId>> {
    let mut uses: IdVec<_, Vec<_>> = IdVec::of_defaults(module.rules.len());
    for production in module.productions.iter() {
        for symbol in production.symbols() {
            if let Symbol::Rule(rule) = symbol {
                uses[production.rule].push(rule);
            }
        }
    }
    uses
}
