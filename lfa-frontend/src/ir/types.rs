//! The types of values that are put together from others.

use proc_macro2::Span;
use syn::Type;

pub fn or_unit(ty: Option<Type>, span: Span) -> Type {
    ty.unwrap_or_else(|| tuple(Vec::new(), span))
}

pub fn tuple(members: Vec<Type>, span: Span) -> Type {
    let mut elems = syn::punctuated::Punctuated::new();
    for member in members {
        elems.push(member);
    }
    Type::Tuple(syn::TypeTuple { attrs: Vec::new(), paren_token: syn::token::Paren(span), elems })
}
