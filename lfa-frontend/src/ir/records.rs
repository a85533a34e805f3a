//! The generics of a record's struct.

use lfa_theory::light::HashSet;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::GenericParam;
use syn::punctuated::Punctuated;

use super::{Field, Header};

impl Header {
    /// The module's generics that `fields` mention, with the bounds that mention no others.
    pub fn record_generics(&self, fields: &[Field]) -> syn::Generics {
        let mut mentioned = HashSet::new();
        for field in fields {
            mentioned.extend(names_in(field.ty.to_token_stream()));
        }
        let mut generics = self.generics.clone();
        let mut dropped = HashSet::new();
        for parameter in std::mem::take(&mut generics.params) {
            let name = name_of(&parameter);
            if mentioned.contains(&name) {
                generics.params.push(parameter);
            } else {
                dropped.insert(name);
            }
        }
        for parameter in &mut generics.params {
            match parameter {
                GenericParam::Lifetime(parameter) => drop_mentions(&mut parameter.bounds, &dropped),
                GenericParam::Type(parameter) => drop_mentions(&mut parameter.bounds, &dropped),
                GenericParam::Const(_) => {}
            }
        }
        if let Some(clause) = &mut generics.where_clause {
            drop_mentions(&mut clause.predicates, &dropped);
        }
        generics
    }
}

/// Removes the bounds that mention any of `names`.
fn drop_mentions<T: ToTokens, P: Default>(bounds: &mut Punctuated<T, P>, names: &HashSet<String>) {
    for bound in std::mem::take(bounds) {
        if names_in(bound.to_token_stream()).is_disjoint(names) {
            bounds.push(bound);
        }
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
    let mut names = HashSet::new();
    let mut marks = String::new();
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
