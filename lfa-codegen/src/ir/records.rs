//! The generics of a record's struct.

use lfa_theory::light::{Gather, HashSet};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::GenericParam;

use super::{Field, Header};
use crate::tokens::GatherTokens;

impl Header {
    /// The module's generics that `fields` mention, with the bounds that mention no others.
    pub fn record_generics(&self, fields: &[Field]) -> syn::Generics {
        let mentioned =
            names_in(fields.iter().map(|field| field.ty.to_token_stream()).gather_tokens());
        let (kept, dropped): (Vec<_>, Vec<_>) = self
            .generics
            .params
            .iter()
            .partition(|&parameter| mentioned.contains(&name_of(parameter)));
        let dropped: HashSet<_> = dropped.into_iter().map(name_of).gather();
        let stands = |bound: &dyn ToTokens| names_in(bound.to_token_stream()).is_disjoint(&dropped);
        let mut generics = self.generics.clone();
        generics.params = kept.into_iter().cloned().collect();
        for parameter in generics.lifetimes_mut() {
            parameter.bounds = parameter.bounds.iter().filter(|b| stands(b)).cloned().collect();
        }
        for parameter in generics.type_params_mut() {
            parameter.bounds = parameter.bounds.iter().filter(|b| stands(b)).cloned().collect();
        }
        if let Some(clause) = &mut generics.where_clause {
            clause.predicates = clause.predicates.iter().filter(|b| stands(b)).cloned().collect();
        }
        generics
    }
}

fn name_of(parameter: &GenericParam) -> String {
    match parameter {
        GenericParam::Lifetime(parameter) => parameter.lifetime.to_string(),
        GenericParam::Type(parameter) => parameter.ident.to_string(),
        GenericParam::Const(parameter) => parameter.ident.to_string(),
    }
}

/// The lifetimes, and the identifiers that start a path.
fn names_in(tokens: TokenStream) -> HashSet<String> {
    let (mut names, mut marks) = (HashSet::new(), String::new());
    for tree in tokens {
        match &tree {
            TokenTree::Punct(punct) => {
                marks.push(punct.as_char());
                continue;
            }
            TokenTree::Ident(ident) if marks.ends_with('\'') => {
                _ = names.insert(format!("'{ident}"))
            }
            TokenTree::Ident(ident) if !marks.ends_with("::") => {
                _ = names.insert(ident.to_string())
            }
            TokenTree::Group(group) => names.extend(names_in(group.stream())),
            _ => {}
        }
        marks.clear();
    }
    names
}
