//! The pieces of Rust in a grammar: types, expressions, patterns and parameters.
//!
//! syn is given a window that ends at a token which the piece can't contain, and takes as much of it
//! as belongs to the piece. That keeps reading linear, and a mistake inside its own piece.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};

use super::cursor::Cursor;
use super::fragments;
use super::{Name, Parsed, UNEXPECTED, check_rust_depth, habits};
use crate::codes::BAD_RUST;
use crate::diagnostic::Diagnostic;
use crate::ir::Parameter;
use crate::tokens::GatherTokens;
use crate::visit::{self, VisitMut};

/// Reads `what` from the start of the next `window` tokens.
pub fn piece<T>(
    cursor: &mut Cursor,
    window: usize,
    what: &str,
    mut parse: impl FnMut(ParseStream) -> syn::Result<T>,
) -> Parsed<T> {
    let mut value = None;
    read_piece(cursor, window, what, &mut |input| {
        value = Some(parse(input)?);
        Ok(())
    })?;
    Ok(value.expect("a piece that was read has a value"))
}

/// The part of [`piece`] that is the same for every type.
fn read_piece(
    cursor: &mut Cursor,
    window: usize,
    what: &str,
    parse: &mut dyn FnMut(ParseStream) -> syn::Result<()>,
) -> Parsed<()> {
    let trees = &cursor.rest()[..window];
    let Some(last) = trees.last() else { return Err(cursor.unexpected(what)) };
    check_rust_depth(trees)?;
    let grouped = fragments::grouped(trees);
    // syn puts an error about the end of its input at the closing bracket.
    let tokens = grouped.iter().flatten().cloned();
    let mut bracketed = Group::new(Delimiter::Parenthesis, tokens.gather_tokens());
    bracketed.set_span(last.span());
    let with_rest = |outer: ParseStream| {
        let input;
        syn::parenthesized!(input in outer);
        parse(&input)?;
        input.parse::<TokenStream>()
    };
    let rest = with_rest.parse2(TokenTree::from(bracketed).into()).map_err(|error| {
        let cause = error.to_string().replace("unexpected end of input", "it ends too soon");
        Diagnostic::error(BAD_RUST, error.span(), format!("this is not {what}: {cause}"))
    })?;
    let mut unread = rest.into_iter().count();
    let mut read = window;
    while read > 1 && unread >= grouped[read - 1].len().max(1) {
        read -= 1;
        unread -= grouped[read].len();
    }
    if unread > 0 && grouped[read - 1].len() > 1 {
        let message = format!("this is not {what}: only a part of it is");
        return Err(Diagnostic::error(BAD_RUST, trees[read - 1].span(), message));
    }
    cursor.advance(read);
    Ok(())
}

/// The distance to the first `,`, `;`, `=` or `{` outside angle brackets.
fn type_window(cursor: &Cursor) -> usize {
    let mut open = 0usize;
    cursor.distance_to(|cursor, at| {
        let is_arrow = at > 0 && cursor.has_marks(at - 1, "->");
        if cursor.has_marks(at, "<") {
            open += 1;
        } else if cursor.has_marks(at, ">") && !is_arrow {
            open = open.saturating_sub(1);
        }
        let is_argument = at > 0 && ["<", ","].iter().any(|mark| cursor.has_marks(at - 1, mark));
        let is_macro = at > 1 && cursor.has_name(at - 2) && cursor.has_marks(at - 1, "!");
        cursor.has_marks(at, ";")
            || cursor.has_group(at, Delimiter::Brace) && !is_macro && !(open > 0 && is_argument)
            || open == 0 && (cursor.has_marks(at, ",") || cursor.has_marks(at, "="))
    })
}

pub fn ty(cursor: &mut Cursor) -> Parsed<syn::Type> {
    piece(cursor, type_window(cursor), "a Rust type", syn::Type::parse)
}

/// The type of a result, a token or a field, where an elided lifetime is the input's.
pub fn value_type(cursor: &mut Cursor, input: &syn::Lifetime) -> Parsed<syn::Type> {
    let mut ty = ty(cursor)?;
    let mut elision = Elision { input, unnamed: None };
    elision.visit_type_mut(&mut ty);
    match elision.unnamed {
        None => Ok(ty),
        Some(span) => Err(Diagnostic::error(BAD_RUST, span, "a value's type must be spelled out")
            .with_help(
                "the parser stores it, so `_` and `impl Trait` won't do; `Box<dyn Trait>` will",
            )),
    }
}

/// Makes each elided lifetime of `ty` the input's.
pub fn name_elided_lifetimes(ty: &mut syn::Type, input: &syn::Lifetime) {
    Elision { input, unnamed: None }.visit_type_mut(ty);
}

struct Elision<'a> {
    input: &'a syn::Lifetime,
    /// A `_` or an `impl`.
    unnamed: Option<proc_macro2::Span>,
}

impl VisitMut for Elision<'_> {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        match ty {
            syn::Type::Reference(reference) => {
                _ = reference.lifetime.get_or_insert(self.input.clone())
            }
            syn::Type::Infer(infer) => self.unnamed = Some(infer.underscore_token.span),
            syn::Type::ImplTrait(opaque) => self.unnamed = Some(opaque.impl_token.span),
            _ => {}
        }
        visit::visit_type_mut(self, ty);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = self.input.clone();
        }
    }

    // `fn(&T)` and `Fn(&T)` have elision of their own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }
}

/// The distance to the first `=>` or `;`, which no expression or pattern has outside brackets.
pub fn expression_window(cursor: &Cursor) -> usize {
    cursor.distance_to(|cursor, at| cursor.has_marks(at, "=>") || cursor.has_marks(at, ";"))
}

/// An expression that a comma may follow. Most end at the first comma, which is tried first.
fn expression_with(
    cursor: &mut Cursor,
    parse: fn(ParseStream) -> syn::Result<syn::Expr>,
) -> Parsed<syn::Expr> {
    const WHAT: &str = "a Rust expression";
    let short =
        cursor.distance_to(|cursor, at| [",", "=>", ";"].iter().any(|m| cursor.has_marks(at, m)));
    piece(cursor, short, WHAT, parse).or_else(|error| {
        let error = habits::placeholder(&cursor.rest()[..short]).unwrap_or(error);
        let may_hold_comma =
            (0..short).any(|at| cursor.has_marks(at, "<") || cursor.has_marks(at, "|"));
        if !may_hold_comma {
            return Err(error);
        }
        piece(cursor, expression_window(cursor), WHAT, parse).map_err(|_| error)
    })
}

pub fn expression(cursor: &mut Cursor) -> Parsed<syn::Expr> {
    expression_with(cursor, syn::Expr::parse)
}

/// An expression that ends as the body of a match arm does.
pub fn arm_body(cursor: &mut Cursor) -> Parsed<syn::Expr> {
    expression_with(cursor, syn::Expr::parse_with_earlier_boundary_rule)
}

pub fn arguments(group: &Group) -> Parsed<Vec<syn::Expr>> {
    Cursor::inside(group).list(expression)
}

pub fn use_item(cursor: &mut Cursor) -> Parsed<syn::ItemUse> {
    let window = (expression_window(cursor) + 1).min(cursor.rest().len());
    piece(cursor, window, "a `use` item", syn::ItemUse::parse)
}

/// A name that becomes a Rust variable or field.
pub fn variable(cursor: &mut Cursor, what: &str) -> Parsed<syn::Ident> {
    let is_raw =
        cursor.peek(0).is_some_and(|tree| cursor.has_name(0) && tree.to_string().starts_with("r#"));
    let name = cursor.expect_name(what)?;
    if is_raw || name.text == "gen" || !name.is_keyword() {
        return Ok(name.ident());
    }
    let Name { text, span } = &name;
    let error = Diagnostic::error(
        UNEXPECTED,
        *span,
        format!("expected {what}, found the keyword `{text}`"),
    );
    Err(if name.is_path_keyword() { error } else { error.with_help(format!("write `r#{text}`")) })
}

/// `([mut] name: Type, …)`.
pub fn parameters(group: &Group) -> Parsed<Vec<Parameter>> {
    Cursor::inside(group).list(|cursor| {
        let mutability = cursor.eat_word("mut").then(|| syn::Token![mut](cursor.previous_span()));
        let name = variable(cursor, "a parameter's name")?;
        if !cursor.eat(":") {
            return Err(cursor
                .missing(":", "the parameter's name")
                .with_help(format!("write `{name}: Type`")));
        }
        Ok(Parameter { mutability, name, ty: ty(cursor)? })
    })
}

/// Whether a match arm with this body needs no comma.
pub fn is_block_like(body: &syn::Expr) -> bool {
    use syn::Expr::{Block, Const, ForLoop, Group, If, Loop, Match, Unsafe, While};
    match body {
        Group(group) => is_block_like(&group.expr),
        _ => matches!(
            body,
            Block(_) | Const(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_)
        ),
    }
}

/// Stands for code that has a mistake, so that an editor can still look into it.
pub fn unparsed(trees: &[TokenTree]) -> syn::Expr {
    let kept = if check_rust_depth(trees).is_ok() { trees } else { &[] };
    syn::Expr::Verbatim(kept.iter().cloned().gather_tokens())
}
