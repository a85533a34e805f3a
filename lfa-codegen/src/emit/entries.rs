//! The public functions: one for each `pub` rule, and the like for `recover` and `tree`. Each is a
//! signature with the user's names, which calls a function beside the parser:
//!
//! ```text
//! pub fn __entry0(input: &str, scale: u8) -> Result<…> { __Entries::__entry0(input, scale) }
//!
//! impl __Entries {
//!     fn __entry0(__input: &str, __context0: u8) -> Result<…> { … }
//! }
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;

use super::names::{context_variable, type_or_unit};
use super::tables;
use crate::ir::{Lexicon, Module, Parameter, Rule, RuleKind};
use crate::quote;

/// One `pub` rule.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub module: &'a Module,
    /// Its position in [`Module::entries`].
    pub index: usize,
}

/// One family of public functions, such as those of `recover`.
#[derive(Default)]
pub struct Exported {
    /// What they do, for `Parts::parser`.
    pub functions: TokenStream,
    /// The public functions themselves, for `Parts::interface`.
    pub signatures: TokenStream,
    /// The list for a `pub use` from `__interface`, which gives them their rules' names.
    pub names: TokenStream,
}

/// What a public function takes after the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    /// Nothing but, with `extern` tokens, the text that they were cut from, as `__source`.
    Source,
    /// That, and the context, for guards to read.
    SourceAndContext,
    ContextAndParameters,
}

/// The variable that holds one of an entry's own parameters.
pub fn parameter_variable(index: usize) -> Ident {
    format_ident!("__parameter{index}")
}

impl<'a> Entry<'a> {
    pub fn all(module: &'a Module) -> impl Iterator<Item = Self> {
        (0..module.entries.len()).map(|index| Entry { module, index })
    }

    pub fn rule(self) -> &'a Rule {
        &self.module.rules[self.module.entries[self.index]]
    }

    pub fn result_type(self) -> TokenStream {
        type_or_unit(self.rule().ty.as_ref())
    }

    /// Adds the plain entry function to `exported`. `parse` is the `Option` of the rule's value: see
    /// [`Entry::export`] for what it can read.
    pub fn export_plain(self, exported: &mut Exported, keeps_tokens: bool, parse: TokenStream) {
        let error = tables::error_call(self.module, self.index);
        let recoverable = (self.module.actions.iter().any(|action| action.recovers)).then(
            || quote!(let __result = __rt::Failure::unless_recoverable(__failure, __result);),
        );
        let parse = quote! {
            let __failure = &mut __rt::Failure::new();
            let __result = if __rt::has_room(__failure) { #parse } else { ::core::option::Option::None };
        };
        let body = quote! {
            #parse
            #recoverable
            match __result {
                ::core::option::Option::Some(__value) => ::core::result::Result::Ok(__value),
                ::core::option::Option::None => ::core::result::Result::Err(#error),
            }
        };
        let stream = self.extern_stream(keeps_tokens);
        let index = self.index;
        let short_log = (stream.is_some() && !keeps_tokens).then(
            || quote!(let mut __tokens = __rt::Extern::with_short_log(__tokens, &__TABLES, #index);),
        );
        if self.module.header.recover {
            exported
                .functions
                .extend(super::recover::attempt(self, quote!(#stream #short_log #parse)));
        }
        self.export_parser(exported, quote!(#stream #short_log #body));
    }

    /// Adds the plain entry function, with this `body`.
    pub fn export_parser(self, exported: &mut Exported, body: TokenStream) {
        let (ty, error_type) = (self.result_type(), self.module.header.parse_error_type());
        let result = quote!(::core::result::Result<#ty, #error_type>);
        let docs = "Parses the whole input as this rule.\n\n# Errors\n\nIf the input doesn't match, or an action fails.";
        self.export(exported, "entry", docs, Takes::ContextAndParameters, result, body);
    }

    /// With `extern` tokens, the statements that make `__tokens` of `__input`.
    pub fn extern_stream(self, keeps_tokens: bool) -> Option<TokenStream> {
        let Lexicon::Extern(_) = self.module.lexicon else { return None };
        let turbofish = self.module.header.turbofish();
        let error = self.module.header.action_error_type();
        Some(quote! {
            let mut __iterator = ::core::iter::Iterator::map(
                ::core::iter::IntoIterator::into_iter(__input),
                __rt::ExternItem::<_, #error>::into_item,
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
        let parameters = self.parameters(takes);
        let mut generics = header.generics.clone();
        let mut turbofish = header.turbofish();
        if takes == Takes::Source && parameters.len() == 1 && header.error_generics().is_empty() {
            // With no actions to run, nothing would let a caller infer the other generics.
            let lifetime = &header.input_lifetime;
            generics = syn::parse_quote!(<#lifetime>);
            turbofish = None;
        }
        let mut declared = TokenStream::new();
        let mut passed = TokenStream::new();
        let mut received = TokenStream::new();
        let mut slots = TokenStream::new();
        for PublicParameter { shown, variable, ty, needs_slot } in parameters {
            declared.extend(quote!(#shown: #ty,));
            passed.extend(quote!(#shown,));
            received.extend(quote!(#variable: #ty,));
            if needs_slot {
                slots.extend(quote!(let #variable = &mut ::core::option::Option::Some(#variable);));
            }
        }
        let (generics, _, where_clause) = generics.split_for_impl();
        let hidden = format_ident!("__{family}{}", self.index);
        let docs = docs.lines().map(|line| format!(" {line}"));
        exported.functions.extend(quote! {
            impl __Entries {
                pub(super) fn #hidden #generics(#received) -> #result #where_clause { #slots #body }
            }
        });
        exported.signatures.extend(quote! {
            #(#own_docs)*
            #[doc = ""]
            #(#[doc = #docs])*
            pub fn #hidden #generics(#declared) -> #result #where_clause {
                __Entries::#hidden #turbofish(#passed)
            }
        });
        exported.names.extend(quote!(#hidden as #name,));
    }

    fn parameters(self, takes: Takes) -> Vec<PublicParameter> {
        let header = &self.module.header;
        let mut parameters = vec![PublicParameter::own("input", self.input_type())];
        if takes != Takes::ContextAndParameters && matches!(self.module.lexicon, Lexicon::Extern(_))
        {
            parameters.push(PublicParameter::own("source", header.text_type()));
        }
        if takes == Takes::Source {
            return parameters;
        }
        for (index, parameter) in header.context.iter().enumerate() {
            let needs_slot = !parameter.is_reference();
            parameters.push(PublicParameter::of(parameter, context_variable(index), needs_slot));
        }
        let own = if takes == Takes::SourceAndContext { &[][..] } else { &self.rule().parameters };
        for (index, parameter) in own.iter().enumerate() {
            parameters.push(PublicParameter::of(parameter, parameter_variable(index), false));
        }
        // Of two with one name the later keeps it, as a rule's parameter shadows the context's.
        for index in 0..parameters.len() {
            let name = parameters[index].shown.unraw();
            if parameters[index + 1..].iter().any(|later| later.shown.unraw() == name) {
                parameters[index].shown = parameters[index].variable.clone();
            }
        }
        parameters
    }

    fn input_type(self) -> TokenStream {
        self.module.header.input_type(match &self.module.lexicon {
            Lexicon::Patterns(_) => None,
            Lexicon::Extern(tokens) => Some(&tokens.ty),
        })
    }
}

/// A parameter of a public function.
struct PublicParameter {
    /// Its name in the signature.
    shown: Ident,
    /// Its name in the body.
    variable: Ident,
    ty: TokenStream,
    /// Whether it is a context parameter that travels as `&mut Option<T>`.
    needs_slot: bool,
}

impl PublicParameter {
    /// One that the grammar doesn't declare.
    fn own(name: &str, ty: TokenStream) -> Self {
        let shown = format_ident!("{name}");
        Self { shown, variable: format_ident!("__{name}"), ty, needs_slot: false }
    }

    fn of(Parameter { name, ty, .. }: &Parameter, variable: Ident, needs_slot: bool) -> Self {
        let mut shown = name.clone();
        shown.set_span(Span::call_site());
        Self { shown, variable, ty: quote!(#ty), needs_slot }
    }
}
