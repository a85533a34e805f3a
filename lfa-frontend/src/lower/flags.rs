//! Works out the flags: copies each rule once for each setting that reaches it, of the flags that it
//! depends on, and leaves out the alternatives whose guards are false there.

use lfa_theory::IdVec;
use lfa_theory::grammar::{RuleId, Symbol};
use lfa_theory::light::{Gather, HashMap};

use super::copies::Copies;
use crate::diagnostic::Diagnostic;
use crate::ir::{Flags, Module};

/// Gives `module` with no guards. Each entry starts with the `defaults`.
pub fn expand(module: Module, defaults: Flags) -> Result<Module, Diagnostic> {
    if module.productions.iter().all(|production| production.condition.is_none()) {
        return Ok(module);
    }
    let grammar = module.grammar();
    let mut expansion = Expansion {
        copies: Copies::new(&module, "flags"),
        dependencies: dependencies(&module),
        known: HashMap::new(),
        pending: Vec::new(),
    };
    let entries = module.entries.iter().map(|&entry| expansion.copy(entry, defaults)).gather();
    while let Some((rule, flags, copy)) = expansion.pending.pop() {
        for &id in grammar.productions_of(rule) {
            let mut production = module.productions[id].clone();
            if production.condition.take().is_some_and(|condition| !condition.holds(flags)) {
                continue;
            }
            production.rule = copy;
            for element in &mut production.elements {
                if let Symbol::Rule(inner) = &mut element.symbol {
                    *inner = expansion.copy(*inner, element.settings.apply(flags));
                }
            }
            expansion.copies.add_production(id, production)?;
        }
    }
    expansion.copies.finish(entries)
}

struct Expansion<'a> {
    copies: Copies<'a>,
    dependencies: IdVec<RuleId, Flags>,
    known: HashMap<(RuleId, Flags), RuleId>,
    /// The copies that have no productions yet, each after its rule and its flags.
    pending: Vec<(RuleId, Flags, RuleId)>,
}

impl Expansion<'_> {
    fn copy(&mut self, rule: RuleId, flags: Flags) -> RuleId {
        let flags = flags & self.dependencies[rule];
        *self.known.entry((rule, flags)).or_insert_with(|| {
            let copy = self.copies.add_rule(rule);
            self.pending.push((rule, flags, copy));
            copy
        })
    }
}

/// For each rule, the flags that its guards test, or that it hands down to a rule that does.
fn dependencies(module: &Module) -> IdVec<RuleId, Flags> {
    let mut dependencies: IdVec<RuleId, Flags> = vec![0; module.rules.len()].into();
    let mut users: IdVec<RuleId, Vec<(RuleId, Flags)>> = IdVec::of_defaults(module.rules.len());
    for production in module.productions.iter() {
        dependencies[production.rule] |= production.condition.as_ref().map_or(0, |it| it.mask());
        for (position, rule) in production.rules() {
            users[rule].push((production.rule, !production.elements[position].settings.mask));
        }
    }
    let mut changed: Vec<_> = module.rules.ids().gather();
    while let Some(rule) = changed.pop() {
        for &(user, handed_down) in &users[rule] {
            let more = dependencies[rule] & handed_down & !dependencies[user];
            if more != 0 {
                dependencies[user] |= more;
                changed.push(user);
            }
        }
    }
    dependencies
}
