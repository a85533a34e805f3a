//! What the macro has to know about an action: whether it reads its span or text, and can fail.
//!
//! That is found from its tokens, so that it is seen inside other macros too.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use super::scope::Scope;
use crate::codes::MISPLACED_MACRO;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Action, Body, span_variable, text_variable};
use crate::syntax::with_stream;

pub fn lower(
    mut body: Body,
    place: Place,
    lint_levels: Vec<syn::Attribute>,
    scope: &Scope,
    diagnostics: &mut Diagnostics,
) -> Action {
    let mut found = Found::default();
    match &mut body {
        Body::Expression(expression) => found.rewrite(expression),
        Body::Equations(equations) => {
            equations.iter_mut().for_each(|(_, value)| found.rewrite(value))
        }
    }
    if let Some(span) = found.text.filter(|_| scope.is_extern()) {
        let error = Diagnostic::error(MISPLACED_MACRO, span, "`extern` tokens have no `text!()`");
        diagnostics.push(
            error.with_help("pass the text as a context parameter, and index it with `span!()`"),
        );
    }
    let (uses_span, uses_text) = (found.span.is_some(), found.text.is_some());
    Action { body, uses_span, uses_text, fallible: found.can_fail, lint_levels, place }
}

/// An argument is computed before its alternative has been matched, so it has no span.
pub fn check_argument(argument: &syn::Expr, diagnostics: &mut Diagnostics) {
    let mut found = Found::default();
    found.replaced(argument.to_token_stream());
    if let Some(span) = found.span.or(found.text) {
        let error = Diagnostic::error(
            MISPLACED_MACRO,
            span,
            "`span!()` and `text!()` work in actions, not in arguments",
        );
        diagnostics.push(error.with_help(
            "return it from the action of a rule or token, and pass that element's label",
        ));
    }
}

/// Whether `expression` can leave with an error.
pub fn can_fail(expression: &syn::Expr) -> bool {
    let mut found = Found::default();
    found.replaced(expression.to_token_stream());
    found.can_fail
}

#[derive(Default)]
struct Found {
    span: Option<Span>,
    text: Option<Span>,
    can_fail: bool,
}

impl Found {
    fn rewrite(&mut self, expression: &mut syn::Expr) {
        if let Some(tokens) = self.replaced(expression.to_token_stream()) {
            // It fails to parse if the macro stood for a type or a pattern, which rustc then says.
            *expression = syn::parse2(tokens.clone()).unwrap_or(syn::Expr::Verbatim(tokens));
        }
    }

    /// The tokens with `span!()` and `text!()` replaced, or `None` if they have neither.
    fn replaced(&mut self, tokens: TokenStream) -> Option<TokenStream> {
        let trees: Vec<_> = tokens.into_iter().collect();
        let (mut output, mut changed, mut at) = (Vec::with_capacity(trees.len()), false, 0);
        while at < trees.len() {
            self.can_fail |= leaves_early(&trees[at..]);
            let is_in_path =
                matches!(&trees[..at], [.., a, b] if is_mark(a, ':') && is_mark(b, ':'));
            let (replacement, length) = match &trees[at] {
                TokenTree::Group(group) => {
                    (self.replaced(group.stream()).map(|inner| with_stream(group, inner).into()), 1)
                }
                _ if is_in_path => (None, 1),
                _ => (self.read_of_input(&trees[at..]), 3),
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

    /// What stands for the `span!()` or `text!()` at the start of `trees`.
    fn read_of_input(&mut self, trees: &[TokenTree]) -> Option<TokenStream> {
        let [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..] = trees else {
            return None;
        };
        if !is_mark(bang, '!') || !arguments.stream().is_empty() {
            return None;
        }
        let here = Span::mixed_site().located_at(name.span());
        let located = |mut variable: syn::Ident| {
            variable.set_span(here);
            variable
        };
        if name == "span" {
            self.span.get_or_insert(name.span());
            let span = located(span_variable());
            Some(quote_spanned!(here=> (#span.0..#span.1)))
        } else if name == "text" {
            self.text.get_or_insert(name.span());
            Some(located(text_variable()).into_token_stream())
        } else {
            None
        }
    }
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

fn is_mark(tree: &TokenTree, mark: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == mark)
}
