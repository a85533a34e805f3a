//! Works out the flags: copies each rule once for each setting that reaches it, of the flags that it
//! depends on, and leaves out the alternatives whose guards are false there.

use lfa_theory::IdVec;
use lfa_theory::grammar::{RuleId, Symbol};
use lfa_theory::light::{Gather, HashMap};
use proc_macro2::{Span, TokenStream};

use super::copies::Copies;
use crate::diagnostic::Diagnostic;
use crate::ir::{ActionId, Flags, Guard, Module, Production};
use crate::quote;

/// Gives `module` with no flags. Each entry starts with the `defaults`.
pub fn expand(module: Module, defaults: Flags) -> Result<Module, Diagnostic> {
    if module.productions.iter().all(|production| tested(production) == 0) {
        return Ok(module);
    }
    let grammar = module.grammar();
    let mut expansion = Expansion {
        copies: Copies::new(&module, "flags"),
        dependencies: dependencies(&module),
        known: HashMap::new(),
        guards: HashMap::new(),
        pending: Vec::new(),
    };
    let entries = module.entries.iter().map(|&entry| expansion.copy(entry, defaults)).gather();
    while let Some((rule, flags, copy)) = expansion.pending.pop() {
        for &id in grammar.productions_of(rule) {
            let mut production = module.productions[id].clone();
            if production.condition.take().is_some_and(|condition| !condition.holds(flags)) {
                continue;
            }
            if let Some(guard) = production.guard.as_mut().filter(|it| !it.flags.is_empty()) {
                expansion.fix_flags(guard, flags);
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
    /// The copy of each guard for the values of the flags that it reads.
    guards: HashMap<(ActionId, Flags), ActionId>,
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

    /// Makes each flag that `guard` reads a constant.
    fn fix_flags(&mut self, guard: &mut Guard, flags: Flags) {
        let mut constants = TokenStream::new();
        let mut values = 0;
        for (mut name, bit) in std::mem::take(&mut guard.flags) {
            // As the macro's own, it isn't linted for its case.
            name.set_span(Span::call_site());
            let value = flags & bit != 0;
            constants.extend(quote!(const #name: ::core::primitive::bool = #value;));
            values |= flags & bit;
        }
        guard.action = *self.guards.entry((guard.action, values)).or_insert_with(|| {
            let actions = self.copies.actions();
            let mut action = actions[guard.action].clone();
            for condition in action.body.expressions_mut() {
                *condition = syn::parse_quote!({ #constants #condition });
            }
            actions.push(action)
        });
    }
}

/// The flags that the guard of `production` reads.
fn tested(production: &Production) -> Flags {
    let mut tested = production.condition.as_ref().map_or(0, |it| it.mask());
    for &(_, bit) in production.guard.as_ref().map_or(&[][..], |guard| &guard.flags) {
        tested |= bit;
    }
    tested
}

/// For each rule, the flags that its guards test, or that it hands down to a rule that does.
fn dependencies(module: &Module) -> IdVec<RuleId, Flags> {
    let mut dependencies: IdVec<RuleId, Flags> = vec![0; module.rules.len()].into();
    let mut users: IdVec<RuleId, Vec<(RuleId, Flags)>> = IdVec::of_defaults(module.rules.len());
    for production in module.productions.iter() {
        dependencies[production.rule] |= tested(production);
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
