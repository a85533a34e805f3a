//! The module of a grammar that has errors: the right signatures with no parser behind them, so that
//! the rest of the crate still type-checks and editors keep working.

mod editor;

use lfa_theory::light::HashSet;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident};

use crate::ir::{Field, Parameter};
use crate::print::hygiene::unlinted;
use crate::print::wrapper::{self, Parts};
use crate::quote;
use crate::syntax::{Grammar, Item, Name, Rule, RuleResult, Terminal, record_names};

/// The module with all its public items, if the grammar has a header, and the `first_error`. An item
/// whose signature isn't known has a type made from that error, so any use of it passes.
pub fn emit(grammar: &Grammar, first_error: TokenStream) -> TokenStream {
    if !grammar.is_named {
        return first_error;
    }
    let mut header = grammar.header.clone();
    // With no actions, nothing may use them.
    for item in &mut header.uses {
        let copy = unlinted(item);
        *item = syn::parse_quote!(#copy);
    }
    let Stubs { items, records, plain, recover, prefix, tree } = Stubs::new(grammar);
    let for_editors = editor::actions(grammar);
    let types = quote! {
        pub type __Unknown = [(); #first_error];
        pub static __UNKNOWN: __Unknown = [];
        pub mod __records { use super::*; #records }
        #items
    };
    let recover =
        header.recover.then(|| quote!(pub mod recover { pub use super::__lfa::{#recover}; }));
    let tree = header.tree.then(|| quote!(pub mod tree { pub use super::__lfa::{#tree}; }));
    let prefix = header.prefix.then(|| quote!(pub mod prefix { pub use super::__lfa::{#prefix}; }));
    let public = quote!(pub use __lfa::{#plain}; #recover #prefix #tree);
    wrapper::wrap(&header, "", Parts { types, parser: for_editors, public, ..Parts::default() })
}

#[derive(Default)]
struct Stubs {
    items: TokenStream,
    records: TokenStream,
    /// What the module, `recover`, `prefix` and `tree` take from the hidden module.
    plain: TokenStream,
    recover: TokenStream,
    prefix: TokenStream,
    tree: TokenStream,
}

impl Stubs {
    fn new(grammar: &Grammar) -> Self {
        let mut stubs = Self { tree: quote!(__Unknown as Kind,), ..Self::default() };
        let (mut seen, record_names) =
            (HashSet::from(["ENGINE".to_owned()]), record_names(grammar));
        for (index, item) in grammar.items.iter().enumerate() {
            match item {
                Item::Rule(rule) if seen.insert(rule.name.ident().to_string()) => {
                    let result = match (&rule.result, record_names.get(&rule.name.text)) {
                        (RuleResult::Unit, _) => Some(quote!(())),
                        (RuleResult::Type(ty), _) => Some(ty.to_token_stream()),
                        (RuleResult::Record(fields), Some(name)) => {
                            Some(stubs.record(grammar, rule, name, fields))
                        }
                        _ => None,
                    };
                    match result.filter(|_| grammar.is_header_whole && rule.generics.is_empty()) {
                        _ if !rule.is_public => {}
                        Some(result) => stubs.entries(grammar, rule, index, &result),
                        None => stubs.unknown_entries(&rule.name),
                    }
                }
                Item::Broken(Terminal::Name(name)) if seen.insert(name.ident().to_string()) => {
                    stubs.unknown_entries(name)
                }
                _ => {}
            }
        }
        stubs
    }

    /// Declares a record's struct, and gives its type.
    fn record(
        &mut self,
        grammar: &Grammar,
        rule: &Rule,
        name: &str,
        fields: &[Field],
    ) -> TokenStream {
        let (name, generics) =
            (Ident::new(name, rule.name.span), grammar.header.record_generics(fields));
        let (_, arguments, bounds) = generics.split_for_impl();
        let mut seen = HashSet::new();
        let fields = fields.iter().filter(|field| seen.insert(&field.name));
        let fields = fields.map(|Field { name, ty, .. }| quote!(pub #name: #ty));
        self.records.extend(quote!(pub struct #name #generics #bounds { #(#fields),* }));
        self.plain.extend(rule.is_public.then(|| quote!(__records::#name,)));
        quote!(__records::#name #arguments)
    }

    fn entries(&mut self, grammar: &Grammar, rule: &Rule, index: usize, result: &TokenStream) {
        let header = &grammar.header;
        let (input, error) =
            (header.input_type(grammar.extern_types.first()), header.parse_error_type());
        let types = header.context.iter().chain(&rule.parameters).map(|Parameter { ty, .. }| ty);
        let (generics, _, bounds) = header.generics.split_for_impl();
        let takes = quote!(#generics(_: #input, #(_: #types),*));
        let (plain, recover) = (format_ident!("__entry{index}"), format_ident!("__recover{index}"));
        let prefix = format_ident!("__prefix{index}");
        self.items.extend(quote! {
            pub fn #prefix #takes -> ::core::result::Result<(#result, __rt::Offset), #error> #bounds { __rt::unreached() }
            pub fn #plain #takes -> ::core::result::Result<#result, #error> #bounds { __rt::unreached() }
            pub fn #recover #takes -> (::core::option::Option<#result>, __rt::Vec<#error>) #bounds { __rt::unreached() }
        });
        let name = rule.name.ident();
        self.plain.extend(quote!(#plain as #name,));
        self.recover.extend(quote!(#recover as #name,));
        self.prefix.extend(quote!(#prefix as #name,));
        self.tree.extend(quote!(__UNKNOWN as #name,));
    }

    fn unknown_entries(&mut self, name: &Name) {
        let name = name.ident();
        for exports in [&mut self.plain, &mut self.recover, &mut self.prefix, &mut self.tree] {
            exports.extend(quote!(__UNKNOWN as #name,));
        }
    }
}
