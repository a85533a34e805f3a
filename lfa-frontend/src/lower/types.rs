//! The types that the macro writes, and the substitution of a generic rule's parameters in the user's.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::{GenericArgument, PathArguments, Type, parse_quote_spanned};

use crate::ir::Header;
pub use crate::ir::types::{or_unit, tuple};
use crate::quote_spanned;
use crate::syntax::Name;
use crate::visit::{self, VisitMut};

pub fn unless_unit(ty: Type) -> Option<Type> {
    let mut inner = &ty;
    while let Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) =
        inner
    {
        inner = elem;
    }
    let is_unit = matches!(inner, Type::Tuple(tuple) if tuple.elems.is_empty());
    (!is_unit).then_some(ty)
}

pub fn text(header: &Header, span: Span) -> Type {
    let lifetime = &header.input_lifetime;
    if header.bytes {
        parse_quote_spanned!(span=> &#lifetime [::core::primitive::u8])
    } else {
        parse_quote_spanned!(span=> &#lifetime ::core::primitive::str)
    }
}

/// The start and the end of some text.
pub fn span() -> Type {
    syn::parse_quote!((::core::primitive::usize, ::core::primitive::usize))
}

pub fn option(of: Type, span: Span) -> Type {
    applied(quote_spanned!(unlinted(span)=> ::core::option::Option<>), of)
}

pub fn list(of: Type, span: Span) -> Type {
    applied(quote_spanned!(unlinted(span)=> __rt::Vec<>), of)
}

/// The same place, as the macro's own, so that no lint calls a derived type complex or its path
/// needless.
pub fn unlinted(span: Span) -> Span {
    span.resolved_at(Span::call_site())
}

/// Puts `argument` into the empty `<>` that ends `path`, without parsing it again.
fn applied(path: TokenStream, argument: Type) -> Type {
    let mut path: syn::Path = syn::parse_quote!(#path);
    if let Some(PathArguments::AngleBracketed(list)) =
        path.segments.last_mut().map(|last| &mut last.arguments)
    {
        list.args.push(GenericArgument::Type(argument));
    }
    Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path })
}

pub fn count_tokens(trees: TokenStream) -> usize {
    let count = |tree| {
        if let TokenTree::Group(group) = tree { 1 + count_tokens(group.stream()) } else { 1 }
    };
    trees.into_iter().map(count).sum()
}

/// Replaces each of a generic rule's parameters by the type of its element's value.
pub struct Substitution<'a> {
    pub parameters: &'a [Name],
    pub types: Vec<Type>,
}

impl Substitution<'_> {
    pub fn of(&mut self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        if !self.types.is_empty() {
            self.visit_type_mut(&mut ty);
        }
        ty
    }

    /// The type for the parameter that `path` starts with.
    fn head(&self, qself: &Option<syn::QSelf>, path: &syn::Path) -> Option<Type> {
        let first = path.segments.first().filter(|first| first.arguments.is_none())?;
        let name = Name::new(&first.ident);
        let index = self.parameters.iter().position(|parameter| parameter.text == name.text)?;
        (qself.is_none() && path.leading_colon.is_none()).then(|| self.types[index].clone())
    }

    /// Turns `X::rest` into `<Type>::rest`.
    fn qualify(&self, qself: &mut Option<syn::QSelf>, path: &mut syn::Path) {
        let Some(ty) = self.head(qself, path).filter(|_| path.segments.len() > 1) else { return };
        let span = path.segments[0].ident.span();
        path.segments = path.segments.iter().skip(1).cloned().collect();
        path.leading_colon = Some(syn::Token![::](span));
        let (lt_token, gt_token) = (syn::Token![<](span), syn::Token![>](span));
        *qself =
            Some(syn::QSelf { lt_token, ty: Box::new(ty), position: 0, as_token: None, gt_token });
    }
}

impl VisitMut for Substitution<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit::visit_type_mut(self, ty);
        let Type::Path(syn::TypePath { qself, path, .. }) = ty else { return };
        match self.head(qself, path) {
            Some(actual) if path.segments.len() == 1 => *ty = actual,
            _ => self.qualify(qself, path),
        }
    }

    fn visit_expr_path_mut(&mut self, expression: &mut syn::ExprPath) {
        visit::visit_expr_path_mut(self, expression);
        self.qualify(&mut expression.qself, &mut expression.path);
    }
}
