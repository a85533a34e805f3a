//! The error type of a grammar's entries, and the alias that the module exports as `Error`:
//!
//! ```text
//! pub type __Error<'a, T: FromStr> = __rt::Error<Mistake<'a, T::Err>>;
//! ```

use lfa_theory::light::AddAll;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{ConstParam, GenericParam, LifetimeParam, Type, TypeParam, WherePredicate};

use super::hygiene::unlinted;
use super::names::mentions;
use crate::ir::Header;
use crate::quote;
use crate::visit::{self, VisitMut};

impl Header {
    /// The `E` of `Error<E>`.
    pub fn action_error_type(&self) -> TokenStream {
        match &self.error_type {
            Some(ty) => ty.to_token_stream(),
            None => quote!(__rt::BoxedError),
        }
    }

    /// The error type of the entry functions.
    pub fn parse_error_type(&self) -> TokenStream {
        let error = self.action_error_type();
        quote!(__rt::Error<#error>)
    }

    /// The generics of the alias: those that the error type mentions. Only a `T` that it uses as in
    /// `T::Err` keeps its bounds, without which rustc can't tell what `Err` is.
    pub fn error_generics(&self) -> Vec<TokenStream> {
        let Some(error) = &self.error_type else { return Vec::new() };
        let mut heads = PathHeads(Vec::new());
        heads.visit_type_mut(&mut error.clone());
        let mut needed = error.to_token_stream();
        for parameter in self.generics.type_params() {
            if heads.0.contains(&parameter.ident) {
                needed.extend(self.bounds_of(parameter));
            }
        }
        let mut generics = Vec::new();
        for parameter in &self.generics.params {
            let (name, declared) = match parameter {
                GenericParam::Lifetime(LifetimeParam { lifetime, .. }) => {
                    (&lifetime.ident, quote!(#lifetime))
                }
                GenericParam::Type(own @ TypeParam { ident, .. }) if heads.0.contains(ident) => {
                    let bounds = self.bounds_of(own);
                    (ident, unlinted(&quote!(#ident: #bounds)))
                }
                GenericParam::Type(TypeParam { ident, .. }) => (ident, quote!(#ident)),
                GenericParam::Const(ConstParam { ident, ty, .. }) => {
                    (ident, quote!(const #ident: #ty))
                }
            };
            if mentions(needed.clone(), &name.to_string()) {
                generics.push(declared);
            }
        }
        generics
    }

    /// Each bound of `parameter`, beside it or in the `where` clause, and a `+`.
    fn bounds_of(&self, parameter: &TypeParam) -> TokenStream {
        let own = parameter.bounds.iter();
        let mut bounds = quote!(#(#own +)*);
        let Some(clause) = &self.generics.where_clause else { return bounds };
        for predicate in &clause.predicates {
            if let WherePredicate::Type(predicate) = predicate
                && predicate.lifetimes.is_none()
                && let Type::Path(bounded) = &predicate.bounded_ty
                && bounded.path.is_ident(&parameter.ident)
            {
                let more = predicate.bounds.iter();
                bounds.extend(quote!(#(#more +)*));
            }
        }
        bounds
    }
}

/// Finds the `T` of each `T::…` and `<T>::…`.
struct PathHeads(Vec<Ident>);

impl VisitMut for PathHeads {
    fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
        match &ty.qself {
            None if ty.path.segments.len() > 1 => self.0.push(ty.path.segments[0].ident.clone()),
            Some(syn::QSelf { ty, position: 0, .. }) => {
                if let Type::Path(head) = &**ty {
                    self.0.add_all(head.path.get_ident().cloned());
                }
            }
            _ => {}
        }
        visit::visit_type_path_mut(self, ty);
    }
}
