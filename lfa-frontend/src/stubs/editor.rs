//! The actions of a grammar that has errors, for rust-analyzer only.
//!
//! While someone types, the grammar is broken most of the time. Completion and "go to definition"
//! keep working if the expansion still holds each action, half-typed or not, under its labels.

use lfa_theory::light::{AddAll, Gather};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident};

use crate::ir::{
    ActionId, Binding, Body, Lexicon, Module, Outcome, Parameter, RuleKind, span_variable,
    text_variable,
};
use crate::lower;
use crate::print::names::type_or_unit;
use crate::quote;
use crate::syntax::Grammar;
use crate::tokens::GatherTokens;

/// Items for the hidden module. rustc never parses them: they are the input of a macro call that
/// it leaves out.
pub fn actions(grammar: &Grammar) -> TokenStream {
    let Some(module) = lower::draft(grammar) else { return TokenStream::new() };
    let mut scopes = token_scopes(&module);
    scopes.append(&mut production_scopes(&module));
    let mut functions = Vec::new();
    for scope in scopes {
        functions.push(scope.function(functions.len(), &module));
    }
    quote! {
        macro_rules! __for_editors { ($($items:tt)*) => { $($items)* }; }
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(rust_analyzer)]
            __for_editors! { #(#functions)* }
        };
    }
}

/// Some of the user's code, with what it can see.
struct Scope<'a> {
    variables: Vec<TokenStream>,
    arguments: Vec<&'a syn::Expr>,
    action: Option<ActionId>,
    result: Option<&'a syn::Type>,
}

fn token_scopes(module: &Module) -> Vec<Scope<'_>> {
    let mut scopes = Vec::new();
    for (id, token) in module.tokens.entries() {
        if token.action.is_none() {
            continue;
        }
        let mut variables = Vec::new();
        if let Lexicon::Extern(tokens) = &module.lexicon {
            let ty = &tokens.ty;
            for (owner, pattern) in &tokens.patterns {
                if *owner == id {
                    variables.push(quote!((#pattern): #ty));
                }
            }
        }
        scopes.push(Scope {
            variables,
            arguments: Vec::new(),
            action: token.action,
            result: token.ty.as_ref(),
        });
    }
    scopes
}

fn production_scopes(module: &Module) -> Vec<Scope<'_>> {
    let mut scopes = Vec::new();
    for production in module.productions.iter() {
        let rule = &module.rules[production.rule];
        // A helper's arguments belong to another production's scope.
        if !matches!(rule.kind, RuleKind::Written { .. }) {
            continue;
        }
        let mut variables: Vec<_> = rule.parameters.iter().map(variable).gather();
        for Binding { pattern, ty, .. } in &production.bindings {
            variables.push(quote!(#pattern: #ty));
        }
        let mut arguments = Vec::<&syn::Expr>::new();
        for element in &production.elements {
            arguments.add_all(&element.arguments);
        }
        let action = match production.outcome {
            Outcome::Action(action) => Some(action),
            Outcome::Default(_) => None,
        };
        let result =
            if rule.record.is_none() && action.is_some() { rule.ty.as_ref() } else { None };
        scopes.push(Scope { variables, arguments, action, result });
    }
    scopes
}

fn variable(Parameter { mutability, name, ty }: &Parameter) -> TokenStream {
    quote!(#mutability #name: #ty)
}

impl Scope<'_> {
    fn function(self, index: usize, module: &Module) -> TokenStream {
        let header = &module.header;
        let (name, (generics, _, bounds)) =
            (format_ident!("__scope{index}"), header.generics.split_for_impl());
        let variables = header.context.iter().map(variable).chain(self.variables);
        let (span, text, text_type) = (span_variable(), text_variable(), header.text_type());
        let (result, error, arguments) =
            (type_or_unit(self.result), header.action_error_type(), self.arguments);
        let body = self.action.map(|action| match &module.actions[action].body {
            Body::Expression(expression) => expression.to_token_stream(),
            Body::Equations(equations) => {
                equations.iter().map(|(_, value)| quote!(let _ = #value;)).gather_tokens()
            }
        });
        quote! {
            fn #name #generics(#span: (__rt::Offset, __rt::Offset), #text: #text_type, __failure: &mut __rt::Failure<#error>, #(#variables),*)
                -> ::core::result::Result<#result, #error> #bounds
            {
                #(let _ = #arguments;)*
                ::core::result::Result::Ok({ #body })
            }
        }
    }
}
