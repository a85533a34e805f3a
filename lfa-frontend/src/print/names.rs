//! The pieces of a signature or a call that all generated functions share.
//!
//! Each function takes the module's generics and, last, its context parameters. A context
//! parameter of a reference type is passed as it is. Any other travels as `&mut Option<T>`, so that
//! an action can own it for as long as it runs.

use lfa_theory::light::Gather;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::{GenericParam, Type};

use lfa_theory::Id;
use lfa_theory::grammar::TerminalId;

use super::hygiene::{few_arguments, few_parameters};
use crate::ir::Header;
use crate::quote;

impl Header {
    /// `fn name<generics>(parameters context) -> result where …`. Each of `parameters` ends with a
    /// comma.
    pub fn signature(
        &self,
        name: &Ident,
        parameters: TokenStream,
        result: TokenStream,
    ) -> TokenStream {
        let (generics, _, where_clause) = self.generics.split_for_impl();
        let mut parameters = parameters;
        for (index, parameter) in self.context.iter().enumerate() {
            let name = context_variable(index);
            let ty = &parameter.ty;
            parameters.extend(match parameter.is_reference() {
                true => quote!(#name: #ty,),
                false => quote!(#name: &mut ::core::option::Option<#ty>,),
            });
        }
        let parameters = few_parameters(parameters);
        quote!(fn #name #generics(#parameters) -> #result #where_clause)
    }

    /// A call of a function with such a [`Header::signature`]. Each of `arguments` ends with a comma.
    pub fn call(&self, name: &Ident, arguments: TokenStream) -> TokenStream {
        let turbofish = self.turbofish();
        let context = (0..self.context.len()).map(context_variable);
        let arguments = few_arguments(quote!(#arguments #(#context,)*));
        quote!(#name #turbofish(#arguments))
    }

    /// `::<T, N>`, if the module has type or const parameters.
    pub fn turbofish(&self) -> Option<TokenStream> {
        let generics: Vec<_> = (self.generics.params.iter())
            .filter_map(|parameter| match parameter {
                GenericParam::Type(parameter) => Some(&parameter.ident),
                GenericParam::Const(parameter) => Some(&parameter.ident),
                GenericParam::Lifetime(_) => None,
            })
            .gather();
        (!generics.is_empty()).then(|| quote!(::<#(#generics),*>))
    }

    /// What an entry function parses: the text, or else a stream of `extern_token`s.
    pub fn input_type(&self, extern_token: Option<&Type>) -> TokenStream {
        let Some(token) = extern_token else { return self.text_type() };
        let error = self.action_error_type();
        quote!(impl ::core::iter::IntoIterator<Item = impl __rt::ExternItem<#token, #error>>)
    }

    /// `&'input str`, or `&'input [u8]`.
    pub fn text_type(&self) -> TokenStream {
        let lifetime = &self.input_lifetime;
        if self.bytes {
            quote!(&#lifetime [::core::primitive::u8])
        } else {
            quote!(&#lifetime ::core::primitive::str)
        }
    }
}

/// The name under which generated functions pass a context parameter on.
pub fn context_variable(index: usize) -> Ident {
    format_ident!("__context{index}")
}

/// A type that may be absent, with `()` for that.
pub fn type_or_unit(ty: Option<&Type>) -> TokenStream {
    ty.map_or_else(|| quote!(()), ToTokens::to_token_stream)
}

/// Unoptimised, a function that is inlined many times makes huge stack frames.
pub fn inline_when_optimised() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// An integer literal with no suffix.
pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A terminal as `Tokens::kind` gives it.
pub fn kind(terminal: TerminalId) -> Literal {
    number(terminal.index())
}

/// The pattern that matches these increasing numbers: `1 | 4..=7`.
pub fn number_pattern(numbers: impl IntoIterator<Item = usize>) -> TokenStream {
    let mut runs: Vec<(usize, usize)> = Vec::new();
    for value in numbers {
        match runs.last_mut() {
            Some((_, last)) if *last + 1 == value => *last = value,
            _ => runs.push((value, value)),
        }
    }
    let runs = runs.into_iter().map(|(first, last)| {
        let (from, to) = (number(first), number(last));
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#runs)|*)
}

/// Whether `name` is among the tokens, or inside a string that a formatting macro may read it from.
pub fn mentions(tokens: TokenStream, name: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => syn::ext::IdentExt::unraw(&ident) == name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Literal(literal) => literal.to_string().contains(name),
        TokenTree::Punct(_) => false,
    })
}
