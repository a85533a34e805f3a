//! What lets generated code build wherever the same Rust by hand would.
//!
//! The parser stands among the user's names, traits and lint levels, and `lfa generate` writes it
//! out as plain text. So every emitter keeps these rules, which `tests/hostile` checks:
//!
//! - Each name that it makes starts with `__`, and any other is a full path. rustc doesn't report
//!   such a name as unused either.
//! - It calls a method by its path, as `__rt::Stack::pop(&mut __stack0)`. With a dot, any trait in
//!   scope could take the call over. Only a method whose name starts with `__` is exempt.
//! - It has no `#[allow]`, which is an error under `#![forbid]`. The functions here avoid the lints.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Token, Type};

use crate::quote;
use crate::visit::{self, VisitMut};

/// The user's `expression`, such that rustc doesn't call the code after it unreachable if it is a
/// `todo!()` or a `return`.
pub fn may_diverge(expression: &Expr) -> TokenStream {
    // As a statement, it is printed with the parentheses that a `match` arm needs too.
    let arm = syn::Stmt::Expr(expression.clone(), None);
    quote!(match () { () if true => #arm, () => __rt::unreached() })
}

/// A statement that uses a variable of the user's, which generated code binds whether or not the
/// user's code there reads or changes it.
pub fn mark_used(name: &Ident, is_mutable: bool) -> TokenStream {
    if is_mutable { quote!(let _ = &mut #name;) } else { quote!(let _ = &#name;) }
}

/// A parameter's type as a `let` can declare it: with `_` for each `impl Trait`.
pub fn local_type(ty: &Type) -> Type {
    struct Inferred;
    impl VisitMut for Inferred {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                Type::ImplTrait(_) => *ty = Type::Verbatim(quote!(_)),
                // As in `&(impl Write + ?Sized)`.
                Type::Paren(inner) if matches!(*inner.elem, Type::ImplTrait(_)) => {
                    *ty = Type::Verbatim(quote!(_));
                }
                _ => visit::visit_type_mut(self, ty),
            }
        }
    }
    let mut ty = ty.clone();
    Inferred.visit_type_mut(&mut ty);
    ty
}

/// The user's `pattern` with no `mut`, and statements that use its bindings, for a copy that only
/// tests a value.
pub fn read_only(pattern: &syn::Pat) -> (syn::Pat, TokenStream) {
    struct Bindings(TokenStream);
    impl VisitMut for Bindings {
        fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
            binding.mutability = None;
            // A name such as `None` is no binding.
            if !binding.ident.to_string().starts_with(char::is_uppercase) {
                self.0.extend(mark_used(&binding.ident, false));
            }
            visit::visit_pat_ident_mut(self, binding);
        }
    }
    let mut pattern = pattern.clone();
    let mut uses = Bindings(TokenStream::new());
    uses.visit_pat_mut(&mut pattern);
    (pattern, uses.0)
}

/// A second copy of some of the user's paths, made to count as the macro's own so that rustc
/// doesn't lint it. It must name no local variable.
pub fn unlinted(copy: &dyn ToTokens) -> TokenStream {
    let mut output = TokenStream::new();
    for mut tree in copy.to_token_stream() {
        let span = tree.span().resolved_at(Span::call_site());
        match &tree {
            // Its span says which crate it means.
            TokenTree::Ident(word) if word == "$crate" => {}
            TokenTree::Group(group) => {
                tree = Group::new(group.delimiter(), unlinted(&group.stream())).into();
                tree.set_span(span);
            }
            _ => tree.set_span(span),
        }
        tree.to_tokens(&mut output);
    }
    output
}

/// Clippy objects to a function with more parameters than this, even if a macro wrote it.
const MAX_PARAMETERS: usize = 7;

/// `parameters`, each of which ends with a comma, with any past the sixth of too many as one tuple.
pub fn few_parameters(parameters: TokenStream) -> TokenStream {
    let Some(all) = too_many::<syn::PatType>(&parameters) else { return parameters };
    let mut apart = TokenStream::new();
    let mut patterns = TokenStream::new();
    let mut types = TokenStream::new();
    for (index, syn::PatType { pat, ty, .. }) in all.iter().enumerate() {
        if index < MAX_PARAMETERS - 1 {
            apart.extend(quote!(#pat: #ty,));
        } else {
            patterns.extend(quote!(#pat,));
            types.extend(quote!(#ty,));
        }
    }
    quote!(#apart (#patterns): (#types))
}

/// The arguments for a function that has [`few_parameters`].
pub fn few_arguments(arguments: TokenStream) -> TokenStream {
    let Some(all) = too_many::<Expr>(&arguments) else { return arguments };
    let mut apart = TokenStream::new();
    let mut together = TokenStream::new();
    for (index, argument) in all.iter().enumerate() {
        let list = if index < MAX_PARAMETERS - 1 { &mut apart } else { &mut together };
        list.extend(quote!(#argument,));
    }
    quote!(#apart (#together))
}

/// The members of `list`, if there are too many. Most lists are short, and needn't be parsed.
fn too_many<T: Parse>(list: &TokenStream) -> Option<Punctuated<T, Token![,]>> {
    let mut commas = 0;
    for tree in list.clone() {
        commas += usize::from(matches!(tree, TokenTree::Punct(mark) if mark.as_char() == ','));
    }
    if commas <= MAX_PARAMETERS {
        return None;
    }
    let members = Punctuated::parse_terminated.parse2(list.clone()).ok()?;
    (members.len() > MAX_PARAMETERS).then_some(members)
}
