//! Repetitions that make no `Vec`. Each is a fold, and `.collect()` is the fold that starts with
//! `Default::default()` and steps with `Extend::extend`.
//!
//! The helpers match what a plain repetition's do. The fold's code is in
//! [computed values](crate::ir::Computed), as an `#[inline]` rule's is, so no engine has to know of it:
//!
//! ```text
//! x+.fold(…) → x               step(start, x)
//!            | x+.fold(…) x    step(so_far, x)
//! x*.fold(…) → x+.fold(…)?     its value, or else start
//! ```
//!
//! The last is written out where it is used, which leaves an option that runs no code and can be unfolded.

use std::ops::Range;

use lfa_theory::light::Gather;
use quote::ToTokens;
use syn::{Expr, Pat, Type, parse_quote_spanned};

use super::actions;
use super::instances::{Builder, Built};
use super::scope::Scope;
use super::terms::{Shape, Term};
use super::types::{self, Substitution};
use crate::attributes::uses;
use crate::codes::BAD_FOLD;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{
    Action, ActionId, Body, Computed, ComputedKind, Outcome, Production, Signature, Value,
};
use crate::quote;
use crate::syntax::{self, FoldKind, Name};
use crate::visit::{self, VisitMut};

#[derive(Clone)]
pub struct Fold {
    /// The method, as written.
    pub name: Name,
    /// It may have `_` for the items' type. `None` only until [`infer_type`] has run.
    pub ty: Option<Type>,
    /// The first value, or the allocator of `.collect_in`.
    start: Action,
    /// The patterns by which `step` takes the value so far and the item.
    parameters: [Pat; 2],
    step: Action,
}

/// `variables` are the labels and parameters around the repetition, which its code can't read.
pub fn resolve(
    written: &syntax::Fold,
    variables: &[Name],
    lint_levels: &[syn::Attribute],
    scope: &Scope,
    diagnostics: &mut Diagnostics,
) -> Fold {
    let span = types::unlinted(written.name.span);
    let mut ty = written.ty.clone();
    let mut parameters: [Pat; 2] =
        [parse_quote_spanned!(span=> mut __so_far), parse_quote_spanned!(span=> __item)];
    let mut step: Expr = parse_quote_spanned!(span=> {
        ::core::iter::Extend::extend(&mut __so_far, ::core::iter::once(__item));
        __so_far
    });
    let start = match &written.kind {
        FoldKind::Collect(None) => parse_quote_spanned!(span=> ::core::default::Default::default()),
        FoldKind::Collect(Some(allocator)) => allocator.clone(),
        FoldKind::Fold { start, step: function } => {
            check_reads(function, written, variables, diagnostics);
            match function {
                // Its body becomes an action, so that `?`, `span!()` and `text!()` work in it.
                Expr::Closure(closure) if closure.inputs.len() == 2 => {
                    parameters = [closure.inputs[0].clone(), closure.inputs[1].clone()];
                    step = Expr::clone(&closure.body);
                }
                _ => {
                    parameters[0] = parse_quote_spanned!(span=> __so_far);
                    step = parse_quote_spanned!(span=> (#function)(__so_far, __item));
                }
            }
            start.clone()
        }
    };
    check_reads(&start, written, variables, diagnostics);
    if let (None, Pat::Type(typed)) = (&ty, &parameters[0]) {
        ty = Some(Type::clone(&typed.ty));
    }
    if let Some(ty) = &mut ty {
        syntax::name_elided_lifetimes(ty, &scope.grammar.header.input_lifetime);
    }
    let mut action = |code: Expr| {
        let place = Place::of(&code);
        actions::lower(Body::Expression(code), place, lint_levels.to_vec(), scope, diagnostics)
    };
    Fold { name: written.name.clone(), ty, start: action(start), parameters, step: action(step) }
}

fn check_reads(
    code: &Expr,
    fold: &syntax::Fold,
    variables: &[Name],
    diagnostics: &mut Diagnostics,
) {
    uses::each(code, &mut |found| {
        let name = Name::new(&found.name);
        if variables.iter().any(|variable| variable.text == name.text) {
            let message = format!(
                "`.{}` can't read `{}`: it sees the context, but no label and no rule's parameter",
                fold.name.text, name.text
            );
            diagnostics.push(Diagnostic::error(BAD_FOLD, name.span, message).with_help(
                "combine it with the result in the action, or make it a context parameter. To fold \
                 from a first item, recurse on the left: `sum -> T { a:sum \"+\" b:term => a + b, term }`",
            ));
        }
    });
}

/// Gives `result` to `term` if that is a fold with no type, and reports each other such fold in it.
pub fn infer_type(term: &mut Term, result: Option<&Type>, diagnostics: &mut Diagnostics) {
    if let Shape::Repeat { fold: Some(fold), .. } = &mut term.shape
        && fold.ty.is_none()
    {
        fold.ty = result.cloned();
        if result.is_none() {
            let name = &fold.name.text;
            let message = format!("the type of this `.{name}` isn't known");
            diagnostics.push(Diagnostic::error(BAD_FOLD, fold.name.span, message).with_help(format!(
                "write `.{name}::<Type>`. Only a repetition that is its rule's result can leave it out"
            )));
        }
    }
    for child in term.children_mut() {
        infer_type(child, None, diagnostics);
    }
}

/// Puts the types of a generic rule's instance into each fold in `term`.
pub fn substitute(term: &mut Term, substitution: &mut Substitution) {
    if let Shape::Repeat { fold: Some(fold), .. } = &mut term.shape {
        fold.ty = fold.ty.as_ref().map(|ty| substitution.of(ty));
        for parameter in &mut fold.parameters {
            substitution.visit_pat_mut(parameter);
        }
        substitution.visit_expr_mut(code_mut(&mut fold.start));
        substitution.visit_expr_mut(code_mut(&mut fold.step));
    }
    for child in term.children_mut() {
        substitute(child, substitution);
    }
}

fn code_mut(action: &mut Action) -> &mut Expr {
    action.body.expressions_mut().remove(0)
}

impl Fold {
    /// A text that two folds share if they are written alike.
    pub fn key(&self) -> String {
        let Self { name, ty, parameters, .. } = self;
        let mut key = quote!(#ty, #(#parameters,)*);
        for action in [&self.start, &self.step] {
            if let Body::Expression(code) = &action.body {
                key.extend(quote!({ #code }));
            }
        }
        format!(".{}({key})", name.text)
    }

    /// The number of tokens in its type.
    pub fn size(&self) -> usize {
        types::count_tokens(self.ty.to_token_stream())
    }

    /// Its type, with that of the `item` for one `_`, or with a tuple's members for several.
    pub fn type_with(&self, item: Type) -> Built<Type> {
        let mut ty = types::or_unit(self.ty.clone(), self.name.span);
        let mut blanks = Blanks { count: 0, fillers: Vec::new() };
        blanks.visit_type_mut(&mut ty);
        let fillers = match item {
            _ if blanks.count <= 1 => vec![item],
            Type::Tuple(tuple) if tuple.elems.len() == blanks.count => {
                tuple.elems.into_iter().gather()
            }
            _ => {
                let message = format!(
                    "this type has {0} `_`, but the items aren't written as tuples of {0}",
                    blanks.count
                );
                return Err(Diagnostic::error(BAD_FOLD, Place::of(&ty), message).with_help(
                    "spell the type out. One `_` stands for the items' type, and several for its members",
                ));
            }
        };
        Blanks { count: 0, fillers }.visit_type_mut(&mut ty);
        Ok(ty)
    }

    /// The action that gives the first value, of type `ty`.
    fn start(&self, ty: &Type) -> Action {
        let mut start = self.start.clone();
        if self.name.text == "collect_in" {
            let allocator = code_mut(&mut start);
            *allocator =
                parse_quote_spanned!(types::unlinted(self.name.span)=> <#ty>::new_in(#allocator));
        }
        start
    }
}

/// Counts the `_` in a type, and replaces as many as it has fillers for.
struct Blanks {
    count: usize,
    fillers: Vec<Type>,
}

impl VisitMut for Blanks {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if !matches!(ty, Type::Infer(_)) {
            return visit::visit_type_mut(self, ty);
        }
        if let Some(filler) = self.fillers.get(self.count) {
            *ty = filler.clone();
        }
        self.count += 1;
    }
}

impl Builder<'_> {
    /// Makes the two productions of a `+` run `fold` where they would append to a `Vec`.
    pub fn fold_items(
        &mut self,
        fold: &Fold,
        item: &Term,
        productions: &mut [Production],
    ) -> Built<()> {
        let item_type = self.type_or_unit(item)?;
        let ty = fold.type_with(item_type.clone())?;
        let [so_far, next] = fold.parameters.clone();
        let start = self.add_inlined(fold.start(&ty), Vec::new(), &ty);
        let step =
            self.add_inlined(fold.step.clone(), vec![(so_far, ty.clone()), (next, item_type)], &ty);
        let item_length = productions[0].elements.len();
        for production in productions {
            let Outcome::Default(Value::Append { list, item }) = production.outcome.clone() else {
                unreachable!("each production of a list appends")
            };
            let so_far = match *list {
                Value::EmptyList => compute(production, 0..0, start, Vec::new()),
                earlier => earlier,
            };
            let end = production.elements.len();
            let value = compute(production, end - item_length..end, step, vec![so_far, *item]);
            production.outcome = Outcome::Default(value);
        }
        Ok(())
    }

    /// Makes the production of a `*`, which is an optional `+`, give the start for no items.
    pub fn fold_none(
        &mut self,
        fold: &Fold,
        item: &Term,
        production: &mut Production,
    ) -> Built<()> {
        let ty = fold.type_with(self.type_or_unit(item)?)?;
        let span = types::unlinted(fold.name.span);
        let mut action = fold.start(&ty);
        let start = code_mut(&mut action);
        *start = parse_quote_spanned!(span=> match __folded {
            ::core::option::Option::Some(__folded) => __folded,
            ::core::option::Option::None => #start,
        });
        let label = (parse_quote_spanned!(span=> __folded), types::option(ty.clone(), span));
        let action = self.add_inlined(action, vec![label], &ty);
        let value = compute(production, 0..1, action, vec![Value::Element(0)]);
        production.outcome = Outcome::Default(value);
        Ok(())
    }

    fn add_inlined(&mut self, action: Action, labels: Vec<(Pat, Type)>, result: &Type) -> ActionId {
        let inlined = Some(Signature { labels, result: Some(result.clone()) });
        self.module.actions.push(Action { inlined, ..action })
    }
}

/// Has `production` run `action` on `labels`, and gives the result.
fn compute(
    production: &mut Production,
    elements: Range<usize>,
    action: ActionId,
    labels: Vec<Value>,
) -> Value {
    production.computed.push(Computed { elements, kind: ComputedKind::Action(action, labels) });
    Value::Computed(production.computed.len() - 1)
}
