//! Parameters that are defined only by copy rules: each rule passes its own on unchanged, as in
//! `sum(env) { term(env) "+" term(env) }`.
//!
//! Such a parameter has one value in the whole tree, so it can be a context parameter instead. Every
//! engine then evaluates the grammar during the parse, and the entries keep their signatures.

use quote::ToTokens;
use syn::ext::IdentExt;

use lfa_theory::grammar::{ProductionId, Symbol};

use super::argument_sites::ArgumentSites;
use super::names::{AT_THE_END, Names, Target};
use super::uses;
use crate::ir::{Body, Module, Parameter};

/// The types other than references that are known to be `Copy`.
const PRIMITIVES: &[&str] = &[
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize",
];

/// `module` with no parameters and a longer context, if all entries have the same parameters and
/// every argument hands one of them on under its own name.
pub fn as_context(module: &Module) -> Option<Module> {
    let shared = &module.rules[*module.entries.first()?].parameters;
    let is_copied = |parameter: &Parameter| {
        let is_primitive = PRIMITIVES.contains(&spelling(parameter).as_str());
        let is_new = module.header.context.iter().all(|it| name(it) != name(parameter));
        (parameter.is_reference() || is_primitive) && is_new
    };
    if shared.is_empty() || !shared.iter().all(is_copied) {
        return None;
    }
    for &entry in &module.entries {
        if !are_same(&module.rules[entry].parameters, shared) {
            return None;
        }
    }
    for rule in module.rules.iter() {
        for own in &rule.parameters {
            if !shared.iter().any(|it| is_same(own, it)) {
                return None;
            }
        }
    }
    if tokens_name_any(module, shared) {
        return None;
    }
    let sites = ArgumentSites::new(module);
    for (id, production) in module.productions.entries() {
        if !sites.is_scoped(production.rule) && !only_hands_on(&sites, id, shared) {
            return None;
        }
    }
    let mut plain = module.clone();
    plain.header.context.extend_from_slice(shared);
    for rule in plain.rules.iter_mut() {
        rule.parameters.clear();
    }
    for production in plain.productions.iter_mut() {
        for element in &mut production.elements {
            element.arguments.clear();
        }
    }
    Some(plain)
}

/// Whether the arguments of a production are copies, and its action would mean the same with
/// `shared` in its scope.
fn only_hands_on(sites: &ArgumentSites, id: ProductionId, shared: &[Parameter]) -> bool {
    let module = sites.module;
    let names = Names::new(module, &module.productions[id]);
    let is_copy = |position, site: super::argument_sites::Site| {
        let callee = module.productions[site.production].elements[site.position].symbol;
        let Symbol::Rule(callee) = callee else { return false };
        let wanted = name(&module.rules[callee].parameters[site.index]);
        let own = names.rule.parameters.iter().position(|it| name(it) == wanted);
        let given = names.place(sites.argument(site), position);
        own.zip(given).is_some_and(|(own, given)| given.is_all_of(Target::Parameter(own)))
    };
    let mut holds = true;
    for position in 0..names.production.elements.len() {
        for site in sites.sites_at(id, position) {
            holds &= is_copy(position, site);
        }
    }
    for (expression, position) in sites.expressions(id) {
        if position != AT_THE_END {
            continue;
        }
        uses::each(expression, &mut |found| match names.resolve(found, AT_THE_END) {
            Ok(Some(mention)) => holds &= !matches!(mention.target, Target::Argument { .. }),
            _ => holds &= !is_among(&found.name, shared),
        });
    }
    holds
}

/// Whether a token's action uses one of these names. As context, it would shadow what is meant there.
fn tokens_name_any(module: &Module, shared: &[Parameter]) -> bool {
    let mut is_named = false;
    for token in module.tokens.iter() {
        if let Some(action) = token.action
            && let Body::Expression(body) = &module.actions[action].body
        {
            uses::each(body, &mut |found| is_named |= is_among(&found.name, shared));
        }
    }
    is_named
}

fn is_among(used: &syn::Ident, parameters: &[Parameter]) -> bool {
    parameters.iter().any(|parameter| name(parameter) == used.unraw())
}

fn are_same(ones: &[Parameter], others: &[Parameter]) -> bool {
    ones.len() == others.len() && (0..ones.len()).all(|at| is_same(&ones[at], &others[at]))
}

/// Whether both are one name of one type, and neither can be assigned to.
fn is_same(one: &Parameter, other: &Parameter) -> bool {
    name(one) == name(other)
        && spelling(one) == spelling(other)
        && one.mutability.or(other.mutability).is_none()
}

fn name(parameter: &Parameter) -> syn::Ident {
    parameter.name.unraw()
}

fn spelling(parameter: &Parameter) -> String {
    parameter.ty.to_token_stream().to_string()
}
