//! Resolves guards: those made only of flags, and those that are asked while parsing.

use lfa_theory::grammar::Symbol;
use syn::ext::IdentExt;
use syn::{BinOp, Expr, Ident, Pat, UnOp};

use super::label_reads::LabelReads;
use super::scope::Scope;
use super::settings::{bit, near_flag, no_flag};
use super::{actions, labels};
use crate::attributes::uses;
use crate::codes::BAD_GUARD;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{
    Action, ActionId, Binding, Body, ComputedKind, Condition, Flags, Guard, Lexicon, Module,
    Production, Value,
};
use crate::syntax::{Alternative, ElementShape, Name};
use crate::visit::{self, VisitMut};

/// A guard as it stands in a template.
pub enum Resolved {
    /// It is made only of flags.
    Flags(Condition),
    Rust(Box<RustGuard>),
}

pub struct RustGuard {
    pub action: Action,
    pub label_reads: LabelReads,
    /// The variables that it reads, but for flags.
    variables: Vec<Ident>,
    flags: Vec<(Ident, Flags)>,
    /// Those of the variables that neither the alternative's action nor an argument reads.
    only_here: Vec<Ident>,
    rank: usize,
}

/// Resolves the `guard` of the alternative `written`, whose own action is `action`. For `rank`, see
/// [`Guard::rank`].
pub fn resolve(
    (guard, rank): (&Expr, usize),
    (written, action): (&Alternative, Option<&Action>),
    lint_levels: Vec<syn::Attribute>,
    scope: &Scope,
    diagnostics: &mut Diagnostics,
) -> Resolved {
    let mut labels = Vec::new();
    for sequence in &written.sequences {
        labels.append(&mut labels::names(sequence));
    }
    let flag = |name: &Ident| {
        let name = Name::new(name);
        bit(&name, scope).filter(|_| labels.iter().all(|label| label.text != name.text))
    };
    if let Some(condition) = condition(guard, &flag) {
        return Resolved::Flags(condition);
    }
    let place = Place::of(guard);
    let body = Body::Expression(guard.clone());
    let mut own = actions::lower(body, place, lint_levels, scope, diagnostics);
    if own.recovers || has_let(guard) {
        let (message, help) = match own.recovers {
            true => ("a guard can't report an error", "use `recoverable!` in the action"),
            false => ("a guard can't bind a variable", "test the pattern with `matches!`"),
        };
        diagnostics.push(Diagnostic::error(BAD_GUARD, place, message).with_help(help));
    }
    own.fallible = false;
    let label_reads = LabelReads::rewrite(written, Some(&mut own), scope, diagnostics);
    let (mut variables, mut flags) = (Vec::new(), Vec::new());
    for name in variables_of(&own) {
        match flag(&name) {
            Some(bit) => flags.push((name, bit)),
            None => variables.push(name),
        }
    }
    // A name in capitals that is nearly a flag's is a slip, though it could be a constant.
    for name in variables.iter().map(Name::new) {
        if !name.text.contains(char::is_lowercase) && near_flag(&name, scope).is_some() {
            diagnostics.push(no_flag(&name, scope));
        }
    }
    let mut elsewhere = action.map(variables_of).unwrap_or_default();
    written.walk(&mut |element| {
        if let ElementShape::Name { arguments, .. } = &element.shape {
            for argument in arguments {
                uses::each(argument, &mut |found| elsewhere.push(found.name.unraw()));
            }
        }
    });
    let mut only_here = variables.clone();
    only_here.extend(label_reads.labels().map(|label| Ident::new(label, place.first)));
    only_here.retain(|name| !elsewhere.contains(name));
    Resolved::Rust(Box::new(RustGuard {
        action: own,
        label_reads,
        variables,
        flags,
        only_here,
        rank,
    }))
}

/// The variables that `action` reads, each once.
pub fn variables_of(action: &Action) -> Vec<Ident> {
    let mut variables = Vec::new();
    for expression in action.body.clone().expressions_mut() {
        uses::each(expression, &mut |found| {
            if !variables.contains(&found.name.unraw()) {
                variables.push(found.name.unraw());
            }
        });
    }
    variables
}

impl RustGuard {
    /// Whether the guard reads the value of the label `pattern`.
    pub fn reads(&self, pattern: &Pat) -> bool {
        uses::bound_by(pattern).iter().any(|binder| self.variables.contains(&binder.ident.unraw()))
    }

    /// The label `pattern` as the alternative's action gets it: without the variables that only the
    /// guard reads, which rustc would call unused there. `None` if that is all of it.
    pub fn leave_to_action(&self, pattern: &Pat) -> Option<Pat> {
        struct Unbinder<'a>(&'a [Ident]);
        impl VisitMut for Unbinder<'_> {
            fn visit_pat_mut(&mut self, pattern: &mut Pat) {
                match pattern {
                    Pat::Ident(it) if it.subpat.is_none() && self.0.contains(&it.ident.unraw()) => {
                        *pattern = syn::parse_quote!(_);
                    }
                    // `Point { x }` can't be written `Point { _ }`.
                    Pat::Struct(fields) => {
                        for field in &mut fields.fields {
                            self.visit_pat_mut(&mut field.pat);
                            if let Pat::Wild(_) = *field.pat {
                                field.colon_token.get_or_insert_default();
                            }
                        }
                    }
                    _ => visit::visit_pat_mut(self, pattern),
                }
            }
        }
        let mut pattern = pattern.clone();
        Unbinder(&self.only_here).visit_pat_mut(&mut pattern);
        (!matches!(pattern, Pat::Wild(_))).then_some(pattern)
    }

    /// The guard of `production`, which reads these `bindings` of it.
    pub fn of_production(
        &self,
        module: &Module,
        production: &Production,
        (action, bindings): (ActionId, Vec<Binding>),
    ) -> Guard {
        let mut reads_values = false;
        for binding in &bindings {
            for position in binding.value.positions() {
                reads_values |= !is_made_of_text(module, production.elements[position].symbol);
            }
        }
        let mut variables = self.variables.clone();
        for binding in &bindings {
            for binder in uses::bound_by(&binding.pattern) {
                variables.retain(|name| *name != binder.ident.unraw());
            }
        }
        Guard {
            action,
            bindings,
            variables,
            flags: self.flags.clone(),
            reads_values,
            rank: self.rank,
        }
    }
}

/// Whether `symbol` is a token whose value needs nothing but its text.
fn is_made_of_text(module: &Module, symbol: Symbol) -> bool {
    let Symbol::Terminal(terminal) = symbol else { return false };
    let Some(action) = module.tokens[terminal].action else { return true };
    let variables = variables_of(&module.actions[action]);
    matches!(module.lexicon, Lexicon::Patterns(_))
        && !module.header.context.iter().any(|it| variables.contains(&it.name.unraw()))
}

/// `guard` as a condition, if it is made only of flags.
fn condition(guard: &Expr, flag: &dyn Fn(&Ident) -> Option<Flags>) -> Option<Condition> {
    let boxed = |inner: &Expr| condition(inner, flag).map(Box::new);
    match guard {
        Expr::Paren(inner) => condition(&inner.expr, flag),
        Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => {
            Some(Condition::Not(boxed(expr)?))
        }
        Expr::Binary(syn::ExprBinary { op: BinOp::And(_), left, right, .. }) => {
            Some(Condition::And(boxed(left)?, boxed(right)?))
        }
        Expr::Binary(syn::ExprBinary { op: BinOp::Or(_), left, right, .. }) => {
            Some(Condition::Or(boxed(left)?, boxed(right)?))
        }
        Expr::Path(path) => flag(path.path.get_ident()?).map(Condition::Flag),
        _ => None,
    }
}

fn has_let(mut guard: &Expr) -> bool {
    while let Expr::Binary(syn::ExprBinary { op: BinOp::And(_), left, right, .. }) = guard {
        if let Expr::Let(_) = **right {
            return true;
        }
        guard = left;
    }
    matches!(guard, Expr::Let(_))
}

/// Refuses a guard that reads the result of an `#[inline]` rule's action, which waits for the guard.
pub fn check_inlined(module: &Module) -> Result<(), Diagnostic> {
    for production in module.productions.iter() {
        let Some(guard) = &production.guard else { continue };
        for binding in &guard.bindings {
            for leaf in binding.value.leaves() {
                if let &Value::Computed(index) = leaf
                    && let ComputedKind::Action(..) = production.computed[index].kind
                {
                    let message = "a guard can't read the value of an `#[inline]` rule: \
                        that rule's action runs only once the guard has held";
                    let error = Diagnostic::error(BAD_GUARD, Place::of(&binding.pattern), message);
                    return Err(error.with_help("remove `#[inline]`"));
                }
            }
        }
    }
    Ok(())
}
