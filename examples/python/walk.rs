//! Walks over expressions that use no recursion.
//!
//! The parser bounds the nesting of brackets and blocks. But `a + b + …`, `f()()…` and `not not …`
//! are loops to it, so they make a tree as deep as the text is long.

use std::mem;
use std::ops::{Deref, DerefMut};

use crate::ast::*;

/// A boxed expression that is dropped without recursion.
#[derive(Debug, PartialEq)]
pub struct Operand<'a>(Box<Expression<'a>>);

impl<'a> From<Expression<'a>> for Operand<'a> {
    fn from(expression: Expression<'a>) -> Self {
        Operand(Box::new(expression))
    }
}

impl<'a> Deref for Operand<'a> {
    type Target = Expression<'a>;

    fn deref(&self) -> &Expression<'a> {
        &self.0
    }
}

impl DerefMut for Operand<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl Drop for Operand<'_> {
    fn drop(&mut self) {
        let mut detached = Vec::new();
        detach_children(&mut self.value, &mut detached);
        while let Some(mut expr) = detached.pop() {
            detach_children(&mut expr, &mut detached);
        }
    }
}

fn detach_children<'a>(expr: &mut Expr<'a>, detached: &mut Vec<Expr<'a>>) {
    for_each_part(expr, &mut |_| {}, &mut |child| {
        if !matches!(child.value, Expr::Constant(_) | Expr::Name(..)) {
            detached.push(mem::replace(&mut child.value, Expr::Constant(Constant::None)));
        }
    });
}

/// Moves every span of an expression that was parsed from the slice at `offset` of the source.
pub(crate) fn shift(expression: &mut Expression, offset: usize) {
    let mut shift = |span: &mut Span| {
        span.start += offset as u32;
        span.end += offset as u32;
    };
    let mut pending = vec![expression];
    while let Some(expression) = pending.pop() {
        shift(&mut expression.span);
        for_each_part(&mut expression.value, &mut shift, &mut |child| pending.push(child));
    }
}

/// Visits the expressions just below `expr`, and the spans of its parts that aren't expressions.
fn for_each_part<'e, 'a>(
    expr: &'e mut Expr<'a>,
    span: &mut dyn FnMut(&mut Span),
    child: &mut dyn FnMut(&'e mut Expression<'a>),
) {
    match expr {
        Expr::Constant(_) | Expr::Name(..) | Expr::Yield(None) => {}
        Expr::UnaryOp(_, only)
        | Expr::Await(only)
        | Expr::Yield(Some(only))
        | Expr::YieldFrom(only)
        | Expr::Starred(only, _) => child(only),
        Expr::NamedExpr { target: left, value: right }
        | Expr::BinOp(left, _, right)
        | Expr::Subscript(left, right, _) => {
            child(left);
            child(right);
        }
        Expr::BoolOp(_, items)
        | Expr::Set(items)
        | Expr::JoinedStr(items)
        | Expr::List(items, _)
        | Expr::Tuple(items, _) => items.iter_mut().for_each(child),
        Expr::IfExp { body, test, otherwise } => {
            for operand in [body, test, otherwise] {
                child(operand);
            }
        }
        Expr::Slice { lower, upper, step } => {
            for operand in [lower, upper, step].into_iter().flatten() {
                child(operand);
            }
        }
        Expr::FormattedValue { value, format, .. } => {
            child(value);
            if let Some(format) = format {
                child(format);
            }
        }
        Expr::Attribute(value, name, _) => {
            child(value);
            span(&mut name.span);
        }
        Expr::Dict(items) => {
            for (key, value) in items {
                if let Some(key) = key {
                    child(key);
                }
                child(value);
            }
        }
        Expr::Compare(left, comparisons) => {
            child(left);
            for (_, right) in comparisons {
                child(right);
            }
        }
        Expr::Call(callee, arguments) => {
            child(callee);
            for argument in arguments {
                match argument {
                    Argument::Positional(value) => child(value),
                    Argument::Keyword(Node { span: whole, value: (name, value) }) => {
                        span(whole);
                        if let Some(name) = name {
                            span(&mut name.span);
                        }
                        child(value);
                    }
                }
            }
        }
        Expr::Lambda { parameters, body } => {
            for parameter in parameters {
                span(&mut parameter.span);
                let (variable, default) = match &mut parameter.value {
                    Parameter::Plain(variable, default) => (variable, default.as_deref_mut()),
                    Parameter::Star(Some(variable)) | Parameter::DoubleStar(variable) => {
                        (variable, None)
                    }
                    Parameter::Star(None) | Parameter::Slash => continue,
                };
                span(&mut variable.span);
                span(&mut variable.value.name.span);
                if let Some(default) = default {
                    child(default);
                }
            }
            child(body);
        }
        Expr::ListComp(element, clauses)
        | Expr::SetComp(element, clauses)
        | Expr::GeneratorExp(element, clauses) => {
            child(element);
            for_each_part_of_clauses(clauses, span, child);
        }
        Expr::DictComp(item, clauses) => {
            child(&mut item.0);
            child(&mut item.1);
            for_each_part_of_clauses(clauses, span, child);
        }
    }
}

fn for_each_part_of_clauses<'e, 'a>(
    clauses: &'e mut [Node<Comprehension<'a>>],
    span: &mut dyn FnMut(&mut Span),
    child: &mut dyn FnMut(&'e mut Expression<'a>),
) {
    for clause in clauses {
        span(&mut clause.span);
        child(&mut clause.value.target);
        child(&mut clause.value.iterable);
        clause.value.conditions.iter_mut().for_each(&mut *child);
    }
}
