//! The struct of each record rule, and the equations of an action that has no inherited attributes.
//!
//! The structs stand beside the user's code, so that their fields' types mean the same, but under
//! hidden names, so that they hide none of the user's. The module `__records` gives the real ones.
//!
//! ```text
//! pub struct __RecordCell { pub width: usize }        // with `Debug` and `Clone`
//! pub mod __records { pub use super::__RecordCell as Cell; }
//! ```

use lfa_theory::light::Gather;
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;

use lfa_theory::grammar::ProductionId;

use super::names::number;
use super::steps::{Later, Writer};
use crate::attributes::{ArgumentSites, Evaluation, MultiVisit, Storage};
use crate::ir::{Field, Module, Rule};
use crate::quote;

/// The items for the hidden module.
pub fn emit(module: &Module) -> TokenStream {
    let mut records: Vec<_> = module.rules.iter().filter(|rule| rule.record.is_some()).gather();
    // The copies that flags and exclusions make of a rule are next to each other.
    records.dedup_by_key(|rule| name(rule).to_string());
    if records.is_empty() {
        return TokenStream::new();
    }
    let structs = records.iter().map(|rule| declaration(module, rule));
    let (names, hidden) =
        (records.iter().map(|it| name(it)), records.iter().map(|it| hidden_name(it)));
    quote!(#(#structs)* pub mod __records { #(pub use super::#hidden as #names;)* })
}

/// The items for the user's module: the struct of each `pub` record.
pub fn exports(module: &Module) -> TokenStream {
    let records = module.entries.iter().map(|&entry| &module.rules[entry]);
    let names = records.filter(|rule| rule.record.is_some()).map(name);
    quote!(#(pub use __lfa::__records::#names;)*)
}

/// The struct of `rule`, with these values for its fields.
pub fn literal(rule: &Rule, values: impl Iterator<Item = TokenStream>) -> TokenStream {
    let (name, fields) = (hidden_name(rule), rule.fields().iter().map(|field| &field.name));
    quote!(#name { #(#fields: #values),* })
}

/// The record of a plain production, in a scope that has its labels.
pub fn equations(sites: &ArgumentSites, production: ProductionId) -> TokenStream {
    let plan = Evaluation::new(sites, &MultiVisit::default(), production, Storage::Inline);
    let conclusion = Writer::new(&plan, None).conclusion(&Later::default());
    quote!({ #conclusion })
}

fn name(rule: &Rule) -> &Ident {
    let Some(syn::Type::Path(ty)) = &rule.ty else { unreachable!("a record's type is its struct") };
    &ty.path.segments[ty.path.segments.len() - 1].ident
}

fn hidden_name(rule: &Rule) -> Ident {
    format_ident!("__Record{}", name(rule).unraw().to_string())
}

/// Neither impl asks anything of the fields' types until it is used: `Debug` shows `..` for a field
/// that isn't `Debug`, and the bounds of `Clone` are of a form that rustc doesn't check up front.
fn declaration(module: &Module, rule: &Rule) -> TokenStream {
    let (hidden, shown) = (hidden_name(rule), name(rule).unraw().to_string());
    let generics = module.header.record_generics(rule.fields());
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let docs = format!("The synthesized attributes of `{}`.", rule.spelling);
    let (mut fields, mut prints, mut clones, mut bounds) =
        <(TokenStream, TokenStream, TokenStream, TokenStream)>::default();
    for (index, Field { docs, name, ty }) in rule.fields().iter().enumerate() {
        let (text, index) = (name.unraw().to_string(), number(index));
        let fallback = docs.is_empty().then(|| format!("The attribute `{text}`.")).into_iter();
        fields.extend(quote!(#(#docs)* #(#[doc = #fallback])* pub #name: #ty,));
        prints.extend(quote! {
            let _ = ::core::fmt::DebugStruct::field(&mut __struct, #text, __rt::Shown(&self.#name).__lfa_get());
        });
        clones.extend(quote!(#name: __rt::CloneField::<#index>::clone_field(&self.#name),));
        bounds.extend(quote!(for<'__any> #ty: __rt::CloneField<'__any, #index>,));
    }
    let predicates = where_clause.into_iter().flat_map(|clause| &clause.predicates);
    quote! {
        #[doc = #docs]
        pub struct #hidden #parameters #where_clause { #fields }

        impl #parameters ::core::fmt::Debug for #hidden #arguments #where_clause {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let mut __struct = ::core::fmt::Formatter::debug_struct(__formatter, #shown);
                #prints
                ::core::fmt::DebugStruct::finish(&mut __struct)
            }
        }

        #[automatically_derived]
        impl #parameters ::core::clone::Clone for #hidden #arguments where #bounds #(#predicates,)* {
            fn clone(&self) -> Self {
                Self { #clones }
            }
        }
    }
}
