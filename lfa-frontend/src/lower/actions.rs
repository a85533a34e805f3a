//! What the macro has to know about an action: whether it reads its span or text, and can fail.
//!
//! That is found from its tokens, so that it is seen inside other macros too.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

use super::scope::Scope;
use crate::codes::MISPLACED_MACRO;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Action, Body, span_variable, text_variable};
use crate::quote_spanned;
use crate::syntax::with_stream;

pub fn lower(
    mut body: Body,
    place: Place,
    lint_levels: Vec<syn::Attribute>,
    scope: &Scope,
    diagnostics: &mut Diagnostics,
) -> Action {
    let mut found = Found::default();
    let mut recovers = false;
    for expression in body.expressions_mut() {
        recovers |= super::recoverable::rewrite(expression);
        found.rewrite(expression);
    }
    if let Some(span) = found.text.filter(|_| scope.is_extern()) {
        diagnostics.push(no_text(span));
    }
    let (uses_span, uses_text) = (found.span.is_some(), found.text.is_some());
    Action {
        body,
        uses_span,
        uses_text,
        fallible: found.can_fail || recovers,
        recovers,
        lint_levels,
        inlined: None,
        place,
    }
}

pub fn no_text(span: Span) -> Diagnostic {
    Diagnostic::error(MISPLACED_MACRO, span, "`extern` tokens have no `text!()`")
        .with_help("pass the text as a context parameter, and index it with `span!()`")
}

pub fn in_argument(span: Span) -> Diagnostic {
    let message = "`span!()` and `text!()` work in actions, not in arguments";
    Diagnostic::error(MISPLACED_MACRO, span, message)
        .with_help("return it from the action of a rule or token, and pass that element's label")
}

/// An argument is computed before its alternative has been matched, so it has no span.
pub fn check_argument(argument: &syn::Expr, diagnostics: &mut Diagnostics) {
    let mut found = Found::default();
    found.rewrite(&mut argument.clone());
    if let Some(span) = found.span.or(found.text) {
        diagnostics.push(in_argument(span));
    }
}

/// Whether `expression` can leave with an error.
pub fn can_fail(expression: &syn::Expr) -> bool {
    has_exit(expression.to_token_stream())
}

fn has_exit(tokens: TokenStream) -> bool {
    let trees: Vec<_> = tokens.into_iter().collect();
    (0..trees.len()).any(|at| match &trees[at] {
        TokenTree::Group(group) => has_exit(group.stream()),
        _ => leaves_early(&trees[at..]),
    })
}

#[derive(Default)]
struct Found {
    span: Option<Span>,
    text: Option<Span>,
    can_fail: bool,
}

impl Found {
    fn rewrite(&mut self, expression: &mut syn::Expr) {
        self.can_fail |= can_fail(expression);
        replace_reads(expression, &mut |read, name, arguments| {
            if !arguments.is_empty() {
                return None;
            }
            let (first, variable) = match read {
                Read::Span => (&mut self.span, span_variable()),
                Read::Text => (&mut self.text, text_variable()),
            };
            first.get_or_insert(name);
            Some(variable)
        });
    }
}

/// The two macros by which an action reads the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Read {
    Span,
    Text,
}

/// Given a call of `span!` or `text!`, the span of its name and its arguments, says which variable
/// has its value. With none, the call is of the user's own macro.
type Variable<'a> = &'a mut dyn FnMut(Read, Span, TokenStream) -> Option<Ident>;

/// Replaces each call of `span!` or `text!` by a read of its `variable`.
pub fn replace_reads(expression: &mut syn::Expr, variable: Variable) {
    if let Some(tokens) = replaced(expression.to_token_stream(), variable) {
        // It fails to parse if the macro stood for a type or a pattern, which rustc then says.
        *expression = syn::parse2(tokens.clone()).unwrap_or(syn::Expr::Verbatim(tokens));
    }
}

/// `None` if nothing is replaced.
fn replaced(tokens: TokenStream, variable: Variable) -> Option<TokenStream> {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut output = Vec::with_capacity(trees.len());
    let mut changed = false;
    let mut at = 0;
    while at < trees.len() {
        let is_in_path = matches!(&trees[..at], [.., a, b] if is_mark(a, ':') && is_mark(b, ':'));
        let (replacement, length) = match &trees[at] {
            TokenTree::Group(group) => (
                replaced(group.stream(), variable).map(|inner| with_stream(group, inner).into()),
                1,
            ),
            _ if is_in_path => (None, 1),
            _ => (read_of_input(&trees[at..], variable), 3),
        };
        changed |= replacement.is_some();
        at += if replacement.is_some() { length } else { 1 };
        match replacement {
            Some(replacement) => output.extend(replacement),
            None => output.push(trees[at - 1].clone()),
        }
    }
    changed.then(|| output.into_iter().collect())
}

/// What stands for the call of `span!` or `text!` at the start of `trees`.
fn read_of_input(trees: &[TokenTree], variable: Variable) -> Option<TokenStream> {
    let [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..] = trees else {
        return None;
    };
    let read = match name {
        _ if !is_mark(bang, '!') => return None,
        _ if name == "span" => Read::Span,
        _ if name == "text" => Read::Text,
        _ => return None,
    };
    let here = Span::mixed_site().located_at(name.span());
    let mut variable = variable(read, name.span(), arguments.stream())?;
    variable.set_span(here);
    Some(match read {
        Read::Span => quote_spanned!(here=> (#variable.0..#variable.1)),
        Read::Text => variable.into_token_stream(),
    })
}

/// Whether `trees` start with `?`, `return Err`, or a macro that is known to hide that.
fn leaves_early(trees: &[TokenTree]) -> bool {
    match trees {
        [TokenTree::Ident(word), TokenTree::Ident(value), ..] => {
            word == "return" && (value == "Err" || value == "Ok")
        }
        [TokenTree::Ident(name), bang, ..] => {
            is_mark(bang, '!') && (name == "bail" || name == "ensure")
        }
        [first, ..] => is_mark(first, '?'),
        [] => false,
    }
}

pub fn is_mark(tree: &TokenTree, mark: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == mark)
}
