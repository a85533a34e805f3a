//! Drops the rules that no entry reaches, and numbers the rest again.

use lfa_theory::grammar::{RuleId, Symbol};
use lfa_theory::light::{Gather, Order};
use lfa_theory::{Id, IdSet, IdVec};

use crate::ir::Module;

/// The rules end up in order of `rank`, then of their numbers, and the productions in that of their
/// rules.
pub fn reachable(mut module: Module, rank: impl Fn(RuleId) -> usize) -> Module {
    let uses = rules_used(&module);
    let (mut reached, mut unvisited) = (IdSet::new(), module.entries.clone());
    while let Some(rule) = unvisited.pop() {
        if reached.insert(rule) {
            unvisited.extend(&uses[rule]);
        }
    }
    let numbered = module.rules.ids().zip(module.rules);
    let mut kept: Vec<_> = numbered.filter(|(id, _)| reached.contains(*id)).gather();
    kept.order_by_key(|(id, _)| rank(*id));
    let mut renumbered: IdVec<RuleId, RuleId> = uses.ids().gather();
    for (index, (id, _)) in kept.iter().enumerate() {
        renumbered[*id] = RuleId::new(index);
    }
    module.rules = kept.into_iter().map(|(_, rule)| rule).gather();
    module.productions = module
        .productions
        .into_iter()
        .filter(|production| reached.contains(production.rule))
        .gather();
    for production in module.productions.iter_mut() {
        production.rule = renumbered[production.rule];
    }
    module.productions.order_by_key(|production| production.rule);
    module.entries.iter_mut().for_each(|entry| *entry = renumbered[*entry]);
    redirect(&mut module, &renumbered);
    module
}

/// Makes each element that is a rule stand for its `replacement`.
pub fn redirect(module: &mut Module, replacement: &IdVec<RuleId, RuleId>) {
    for element in module.productions.iter_mut().flat_map(|production| &mut production.elements) {
        if let Symbol::Rule(rule) = &mut element.symbol {
            *rule = replacement[*rule];
        }
    }
}

/// The rules in the productions of each rule.
pub fn rules_used(module: &Module) -> IdVec<RuleId, Vec<RuleId>> {
    let mut uses: IdVec<_, _> = module.rules.iter().map(|_| Vec::new()).gather();
    for production in module.productions.iter() {
        for symbol in production.symbols() {
            if let Symbol::Rule(rule) = symbol {
                uses[production.rule].push(rule);
            }
        }
    }
    uses
}
