//! The public functions: one for each `pub` rule, and the like for `recover` and `tree`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::names::{context_variable, type_or_unit};
use super::tables;
use crate::ir::{Lexicon, Module, Parameter, Rule, RuleKind};

/// One `pub` rule.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub module: &'a Module,
    /// Its position in [`Module::entries`].
    pub index: usize,
}

/// The functions for inside the hidden module, and the list for a `pub use` that gives them their
/// names.
#[derive(Default)]
pub struct Exported {
    pub functions: TokenStream,
    pub names: TokenStream,
}

/// What a public function takes after the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    /// Nothing but, with `extern` tokens, the text that they were cut from, as `__source`.
    Source,
    ContextAndParameters,
}

impl Module {
    pub fn each_entry(&self) -> impl Iterator<Item = Entry<'_>> {
        (0..self.entries.len()).map(|index| Entry { module: self, index })
    }

    /// The type of the stream that a parser reads, unless the lexer is fused into it.
    pub fn tokens_type(&self) -> TokenStream {
        let (lifetime, error) = (&self.header.input_lifetime, self.header.action_error_type());
        match &self.lexicon {
            Lexicon::Patterns(_) => quote!(__Lexer<#lifetime>),
            Lexicon::Extern(tokens) => {
                let token = &tokens.ty;
                quote!(__rt::Extern<'_, #token, #error>)
            }
        }
    }
}

/// The variable that holds one of an entry's own parameters.
pub fn parameter_variable(index: usize) -> Ident {
    format_ident!("__parameter{index}")
}

impl<'a> Entry<'a> {
    pub fn rule(self) -> &'a Rule {
        &self.module.rules[self.module.entries[self.index]]
    }

    pub fn result_type(self) -> TokenStream {
        type_or_unit(self.rule().ty.as_ref())
    }

    /// Adds the plain entry function to `exported`. `parse` is the `Option` of the rule's value: see
    /// [`Entry::export`] for what it can read.
    pub fn export_plain(self, exported: &mut Exported, keeps_tokens: bool, parse: TokenStream) {
        let (ty, error) = (self.result_type(), tables::error_call(self.module, self.index));
        let body = quote! {
            let __failure = &mut __rt::Failure::new();
            let __result = if __rt::has_room(__failure) { #parse } else { ::core::option::Option::None };
            match __result {
                ::core::option::Option::Some(__value) => ::core::result::Result::Ok(__value),
                ::core::option::Option::None => ::core::result::Result::Err(#error),
            }
        };
        let (stream, error_type) =
            (self.extern_stream(keeps_tokens), self.module.header.parse_error_type());
        let index = self.index;
        let short_log = (stream.is_some() && !keeps_tokens).then(
            || quote!(let mut __tokens = __rt::Extern::with_short_log(__tokens, &__TABLES, #index);),
        );
        let result = quote!(::core::result::Result<#ty, #error_type>);
        let docs = "Parses the whole input as this rule.\n\n# Errors\n\nIf the input doesn't match, or an action fails.";
        self.export(
            exported,
            "entry",
            docs,
            Takes::ContextAndParameters,
            result,
            quote!(#stream #short_log #body),
        );
    }

    /// With `extern` tokens, the statements that make `__tokens` of `__input`.
    pub fn extern_stream(self, keeps_tokens: bool) -> Option<TokenStream> {
        let Lexicon::Extern(_) = self.module.lexicon else { return None };
        let turbofish = self.module.header.turbofish();
        Some(quote! {
            let mut __iterator = ::core::iter::Iterator::map(
                ::core::iter::IntoIterator::into_iter(__input),
                |__item| __item.map_err(::core::convert::Into::into),
            );
            let mut __tokens = __rt::Extern::new(&mut __iterator, __classify #turbofish, #keeps_tokens);
        })
    }

    /// Adds a public function to `exported`. `body` can read `__input` and, if the function takes
    /// them, the context and each [`parameter_variable`]. `docs` follow the user's own.
    pub fn export(
        self,
        exported: &mut Exported,
        family: &str,
        docs: &str,
        takes: Takes,
        result: TokenStream,
        body: TokenStream,
    ) {
        let (header, rule) = (&self.module.header, self.rule());
        let RuleKind::Written { name, docs: own_docs } = &rule.kind else {
            unreachable!("a helper is no entry")
        };
        // Hygiene keeps this apart from a parameter that the user calls `input`.
        let (input, input_type) = (Ident::new("input", Span::mixed_site()), self.input_type());
        let (mut parameters, mut bindings) =
            (quote!(#input: #input_type,), quote!(let __input = #input;));
        if takes == Takes::ContextAndParameters {
            let declared = header.context.iter().chain(&rule.parameters);
            // So it does a rule's parameter that shadows a context parameter.
            let shown = |(index, Parameter { name, .. }): (usize, &Parameter)| {
                let is_shadowed = index < header.context.len()
                    && rule.parameters.iter().any(|own| own.name == *name);
                let mut shown = if is_shadowed { context_variable(index) } else { name.clone() };
                shown.set_span(Span::call_site());
                shown
            };
            for (index, parameter) in declared.enumerate() {
                let (name, ty) = (shown((index, parameter)), &parameter.ty);
                parameters.extend(quote!(#name: #ty,));
                let variable = index
                    .checked_sub(header.context.len())
                    .map_or_else(|| context_variable(index), parameter_variable);
                bindings.extend(if index < header.context.len() && !parameter.is_reference() {
                    quote!(let #variable = &mut ::core::option::Option::Some(#name);)
                } else {
                    quote!(let #variable = #name;)
                });
            }
        }
        let mut generics = header.generics.clone();
        if takes == Takes::Source {
            if let Lexicon::Extern(_) = self.module.lexicon {
                let (source, text) = (Ident::new("source", Span::mixed_site()), header.text_type());
                parameters.extend(quote!(#source: #text,));
                bindings.extend(quote!(let __source = #source;));
            } else if header.error_generics().to_string() == quote!(<>).to_string() {
                // With no actions to run, nothing would let a caller infer the other generics.
                let lifetime = &header.input_lifetime;
                generics = syn::parse_quote!(<#lifetime>);
            }
        }
        let (generics, _, where_clause) = generics.split_for_impl();
        let hidden = format_ident!("__{family}{}", self.index);
        let docs = format!("\n{docs}");
        exported.functions.extend(quote! {
            #(#own_docs)*
            #[doc = #docs]
            pub fn #hidden #generics(#parameters) -> #result #where_clause { #bindings #body }
        });
        exported.names.extend(quote!(#hidden as #name,));
    }

    fn input_type(self) -> TokenStream {
        self.module.header.input_type(match &self.module.lexicon {
            Lexicon::Patterns(_) => None,
            Lexicon::Extern(tokens) => Some(&tokens.ty),
        })
    }
}
