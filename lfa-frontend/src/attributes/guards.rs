//! Guards in a grammar whose actions run after the parse, since its rules have parameters.

use syn::ext::IdentExt;

use super::as_context;
use crate::codes::BAD_GUARD;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::{Guard, Module, Parameter, Production};
use crate::lower::variables_of;

/// Refuses each guard that reads what only those actions would compute.
pub fn check(module: &Module, diagnostics: &mut Diagnostics) {
    if !module.has_guards() || !module.has_parameters() || as_context(module).is_some() {
        return;
    }
    let mut reported = Vec::new();
    for production in module.productions.iter() {
        let Some(guard) = &production.guard else { continue };
        let Some(late) = late(module, production, guard) else { continue };
        if !reported.contains(&guard.rank) {
            reported.push(guard.rank);
            let message = format!(
                "this guard reads {late} after the parse\n\
                 note: the actions of a grammar with guards wait for the whole input if a rule has parameters"
            );
            let help = "keep what the parameters carry in the context, or make them flags";
            let place = module.actions[guard.action].place;
            diagnostics.push(Diagnostic::error(BAD_GUARD, place, message).with_help(help));
        }
    }
}

fn late(module: &Module, production: &Production, guard: &Guard) -> Option<String> {
    for Parameter { name, .. } in &module.rules[production.rule].parameters {
        if guard.reads(name) {
            return Some(format!("the parameter `{name}`, which is evaluated"));
        }
    }
    if guard.reads_values {
        return Some("the value of a label, which is evaluated".to_owned());
    }
    for parameter in module.header.context.iter().filter(|it| guard.reads(&it.name)) {
        if may_be_changed(module, parameter) {
            return Some(format!("`{}`, which actions change only", parameter.name));
        }
    }
    None
}

/// Whether an action or an argument names `parameter`, and has more than a shared reference to it.
fn may_be_changed(module: &Module, parameter: &Parameter) -> bool {
    let is_exclusive = super::Borrowing::of(&parameter.ty).is_exclusive;
    if !is_exclusive && parameter.mutability.is_none() {
        return false;
    }
    let name = parameter.name.unraw();
    let mut is_named = false;
    let mut guards = lfa_theory::IdSet::new();
    for production in module.productions.iter() {
        if let Some(guard) = &production.guard {
            guards.insert(guard.action);
        }
        for element in &production.elements {
            for argument in &element.arguments {
                super::uses::each(argument, &mut |found| is_named |= found.name.unraw() == name);
            }
        }
    }
    for (id, action) in module.actions.entries() {
        is_named |= !guards.contains(id) && variables_of(action).contains(&name);
    }
    is_named
}
