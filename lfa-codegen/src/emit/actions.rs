//! The user's code, as one function for each action, and the expressions that give the value of a
//! token or a production. Every engine calls the same functions, so a type error shows once.
//!
//! The expressions stand in a function that returns an `Option`, and has the context parameters and
//! `__failure: &mut __rt::Failure<E>`. Where an action fails they fill that in and return `None`.
//!
//! ```text
//! fn __action0(__label0: i64, __label1: i64) -> i64 { let a = __label0; let b = __label1; a + b }
//! ```

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};

use lfa_theory::Id;
use lfa_theory::grammar::{ProductionId, TerminalId};

use super::hygiene::{local_type, mark_used, may_diverge};
use super::names::{context_variable, inline_when_optimised, mentions, type_or_unit};
use super::{computed, records};
use crate::attributes::ArgumentSites;
use crate::ir::{
    ActionId, Body, Lexicon, Module, Outcome, Parameter, Production, RuleKind, Signature, Value,
    span_variable, text_variable,
};
use crate::quote;

/// An action this short costs less than moving its values into a call and out again. Twenty of the
/// tokens are those of [`may_diverge`].
const MAX_INLINED_TOKENS: usize = 60;

/// Where in the input a value is being made.
pub struct Site {
    /// The `(usize, usize)` of the token or production. It is left out where nothing needs it.
    pub span: TokenStream,
    /// The whole input, as a `&str` or a `&[u8]`. With `extern` tokens nothing reads it.
    pub source: TokenStream,
}

/// The function of every action, but for those that may read inherited attributes.
pub fn functions(sites: &ArgumentSites) -> TokenStream {
    let module = sites.module;
    let mut emitted = vec![false; module.actions.len()];
    let mut functions = TokenStream::new();
    for (terminal, token) in module.tokens.entries() {
        if let Some(action) = token.action {
            functions.extend(token_function(module, terminal, action));
        }
    }

    for (id, production) in module.productions.entries() {
        if let Outcome::Action(action) = production.outcome
            && sites.is_plain(id)
            && !std::mem::replace(&mut emitted[action.index()], true)
        {
            functions.extend(production_function(sites, id, action));
        }
    }
    for (id, action) in module.actions.entries() {
        if let Some(signature) = action.inlined.as_ref().filter(|_| !emitted[id.index()]) {
            functions.extend(inlined_function(module, id, signature));
        }
    }
    functions
}

/// The value of a token. `taken` moves an `extern` token out of its stream, after the site's span
/// has been read. It is `None` if the value is `()` and no action runs.
pub fn token_value(
    module: &Module,
    terminal: TerminalId,
    site: &Site,
    taken: &TokenStream,
) -> Option<TokenStream> {
    let token = &module.tokens[terminal];
    let Some(action) = token.action else {
        let Site { span, source } = site;
        return token
            .ty
            .as_ref()
            .map(|_| quote!({ let (__start, __end) = #span; __rt::Text::slice(#source, __start, __end) }));
    };
    let arguments = matches!(module.lexicon, Lexicon::Extern(_)).then(|| quote!(#taken,));
    Some(call(module, action, arguments.unwrap_or_default(), site))
}

/// The value of a production. `element` gives the value at a position, `()` if it has no type, and
/// is asked once for each that is read.
pub fn production_value(
    module: &Module,
    production: ProductionId,
    site: &Site,
    element: &dyn Fn(usize) -> TokenStream,
) -> TokenStream {
    let production = &module.productions[production];
    match &production.outcome {
        Outcome::Action(action) => {
            let labels =
                production.bindings.iter().map(|binding| assemble(&binding.value, element));
            call(module, *action, quote!(#(#labels,)*), site)
        }
        Outcome::Default(value) => {
            checked_default(module, production, value, assemble(value, element))
        }
    }
}

/// The expression that puts `value` together, once the production's [`computed`] values are there.
pub fn assemble(value: &Value, element: &dyn Fn(usize) -> TokenStream) -> TokenStream {
    assemble_leaves(value, &|leaf| match *leaf {
        Value::Member { position, index } => {
            let tuple = element(position);
            let index = syn::Index::from(index);
            quote!(#tuple.#index)
        }
        Value::Computed(index) => computed::local(index).into_token_stream(),
        _ => leaf.position().map(element).unwrap_or_default(),
    })
}

/// The same, given the expression for each of its [leaves](Value::leaves).
pub fn assemble_leaves(value: &Value, leaf: &dyn Fn(&Value) -> TokenStream) -> TokenStream {
    match value {
        Value::Element(_) | Value::Member { .. } | Value::Computed(_) => leaf(value),
        Value::Reversed(list) => {
            let list = assemble_leaves(list, leaf);
            quote!({ let mut __list = #list; <[_]>::reverse(&mut __list); __list })
        }
        Value::Unit => quote!(()),
        Value::Tuple(members) => {
            let members = members.iter().map(|member| assemble_leaves(member, leaf));
            quote!((#(#members,)*))
        }
        Value::Some(inner) => {
            let inner = assemble_leaves(inner, leaf);
            quote!(::core::option::Option::Some(#inner))
        }
        Value::None => quote!(::core::option::Option::None),
        Value::EmptyList => quote!(__rt::Vec::new()),
        Value::Append { list, item } if **list == Value::EmptyList => {
            let first = assemble_leaves(item, leaf);
            quote!(__rt::start_list(#first, true))
        }
        Value::Append { list, item } => {
            let (list, item) = (assemble_leaves(list, leaf), assemble_leaves(item, leaf));
            quote!(__rt::append(#list, #item))
        }
    }
}

/// Makes rustc compare a default value with its rule's type at the user's alternative or group.
pub fn checked_default(
    module: &Module,
    production: &Production,
    value: &Value,
    code: TokenStream,
) -> TokenStream {
    if !needs_check(module, production, value) {
        return code;
    }
    let ty = &module.rules[production.rule].ty;
    let default = Ident::new("__default_value", production.place.first);
    quote!({ let #default = #code; let __typed: #ty = #default; __typed })
}

/// Whether a default value may have another type than its rule.
pub fn needs_check(module: &Module, production: &Production, value: &Value) -> bool {
    let rule = &module.rules[production.rule];
    // The macro itself derives the type of an option or a list from that of its item.
    let is_derived = matches!(value, Value::Some(_) | Value::None | Value::EmptyList);
    let can_differ = match rule.kind {
        RuleKind::Written { .. } => true,
        RuleKind::Choice => !is_derived,
        RuleKind::List | RuleKind::Fold | RuleKind::Rest | RuleKind::Soft(_) => false,
    };
    let Some(ty) = rule.ty.as_ref().filter(|_| can_differ) else { return false };
    let spelling = |ty: &syn::Type| ty.to_token_stream().to_string();
    let Value::Element(position) = value else { return true };
    module
        .type_of(production.elements[*position].symbol)
        .is_none_or(|given| spelling(given) != spelling(ty))
}

fn function_name(action: ActionId) -> Ident {
    format_ident!("__action{}", action.index())
}

/// A call of an action's function. Each of `arguments` ends with a comma.
pub fn call(module: &Module, id: ActionId, mut arguments: TokenStream, site: &Site) -> TokenStream {
    let (action, Site { span, source }) = (&module.actions[id], site);
    if action.uses_span {
        arguments.extend(quote!(__at,));
    }
    if action.uses_text {
        arguments.extend(quote!(__rt::Text::slice(#source, __at.0, __at.1),));
    }
    if action.recovers {
        arguments.extend(quote!(__failure,));
    }
    let mut call = module.header.call(&function_name(id), arguments);
    if action.fallible {
        call = or_fail(&call, &quote!(__at));
    }
    if action.needs_span() { quote!({ let __at = #span; #call }) } else { call }
}

/// The value in a `result`. An error stops the parse, with this `span`.
pub fn or_fail(result: &TokenStream, span: &TokenStream) -> TokenStream {
    quote! {
        match #result {
            ::core::result::Result::Ok(__value) => __value,
            ::core::result::Result::Err(__error) => {
                __rt::Failure::action(__failure, __error, #span);
                return ::core::option::Option::None;
            }
        }
    }
}

pub fn token_function(module: &Module, terminal: TerminalId, id: ActionId) -> TokenStream {
    let result = type_or_unit(module.tokens[terminal].ty.as_ref());
    let Body::Expression(value) = &module.actions[id].body else {
        unreachable!("a token has no record")
    };
    let value = may_diverge(value);
    let Lexicon::Extern(tokens) = &module.lexicon else {
        return function(module, id, TokenStream::new(), TokenStream::new(), value, result);
    };
    let ty = &tokens.ty;
    let patterns =
        tokens.patterns.iter().filter(|(owner, _)| *owner == terminal).map(|(_, pattern)| pattern);
    let unpack = quote! {
        let ::core::option::Option::Some(#(#patterns)|*) = ::core::option::Option::Some(__token) else {
            ::core::unreachable!()
        };
    };
    function(module, id, quote!(__token: #ty,), unpack, value, result)
}

fn production_function(
    sites: &ArgumentSites,
    production: ProductionId,
    id: ActionId,
) -> TokenStream {
    let module = sites.module;
    let value = match &module.actions[id].body {
        Body::Expression(expression) => may_diverge(expression),
        Body::Equations(_) => records::equations(sites, production),
    };
    let production = &module.productions[production];
    let mut labels = Vec::new();
    for binding in &production.bindings {
        labels.push((&binding.pattern, &binding.ty));
    }
    function_of_labels(module, id, &labels, value, module.rules[production.rule].ty.as_ref())
}

fn inlined_function(module: &Module, id: ActionId, signature: &Signature) -> TokenStream {
    let Body::Expression(value) = &module.actions[id].body else {
        unreachable!("an `#[inline]` rule has no record")
    };
    let mut labels = Vec::new();
    for (pattern, ty) in &signature.labels {
        labels.push((pattern, ty));
    }
    function_of_labels(module, id, &labels, may_diverge(value), signature.result.as_ref())
}

fn function_of_labels(
    module: &Module,
    id: ActionId,
    labels: &[(&syn::Pat, &syn::Type)],
    value: TokenStream,
    result: Option<&syn::Type>,
) -> TokenStream {
    let mut parameters = TokenStream::new();
    let mut prologue = TokenStream::new();
    for (index, (pattern, ty)) in labels.iter().enumerate() {
        let name = format_ident!("__label{index}");
        parameters.extend(quote!(#name: #ty,));
        prologue.extend(quote!(let #pattern = #name;));
    }
    function(module, id, parameters, prologue, value, type_or_unit(result))
}

/// `prologue` binds the user's names to `parameters`.
pub fn function(
    module: &Module,
    id: ActionId,
    mut parameters: TokenStream,
    prologue: TokenStream,
    value: TokenStream,
    mut result: TokenStream,
) -> TokenStream {
    let (header, action) = (&module.header, &module.actions[id]);
    if action.uses_span {
        let span = span_variable();
        parameters.extend(quote!(#span: (::core::primitive::usize, ::core::primitive::usize),));
    }
    if action.uses_text {
        let (text, ty) = (text_variable(), header.text_type());
        parameters.extend(quote!(#text: #ty,));
    }
    if action.recovers {
        let error = header.action_error_type();
        parameters.extend(quote!(__failure: &mut __rt::Failure<#error>,));
    }
    let is_short = size(value.clone()) <= MAX_INLINED_TOKENS;
    let inline = if is_short { inline_when_optimised() } else { quote!(#[inline]) };
    let mut body = value;
    if action.fallible {
        let error = header.action_error_type();
        body = quote!(let __value: #result = #body; ::core::result::Result::Ok(__value));
        result = quote!(::core::result::Result<#result, #error>);
    }

    let body = with_context(&header.context, quote!(#prologue #body), &result);
    let signature = header.signature(&function_name(id), parameters, result);
    let lint_levels = &action.lint_levels;
    quote!(#(#lint_levels)* #inline #signature { #body })
}

fn size(tokens: TokenStream) -> usize {
    let inside = |tree| if let TokenTree::Group(group) = tree { size(group.stream()) } else { 0 };
    tokens.into_iter().map(|tree| 1 + inside(tree)).sum()
}

/// Puts the context parameters that `body` mentions in its scope. One that isn't a reference is
/// taken out of its slot and put back, so the body can use it as a variable, but not move it away.
pub fn with_context(context: &[Parameter], body: TokenStream, result: &TokenStream) -> TokenStream {
    let (mut before, mut after) = (TokenStream::new(), TokenStream::new());
    for (index, parameter) in context.iter().enumerate() {
        let (slot, Parameter { mutability, name, ty }) = (context_variable(index), parameter);
        if !mentions(body.clone(), &syn::ext::IdentExt::unraw(name).to_string()) {
            continue;
        }
        let ty = local_type(ty);
        if parameter.is_reference() {
            before.extend(quote!(let #mutability #name: #ty = #slot;));
        } else {
            before.extend(quote!(let #mutability #name: #ty = __rt::take(#slot);));
            after.extend(quote!(*#slot = ::core::option::Option::Some(#name);));
        }
        before.extend(mark_used(name, mutability.is_some()));
    }
    if after.is_empty() {
        return quote!(#before #body);
    }
    quote!(#before let __result = __rt::run(|| -> #result { #body }); #after __result)
}
