//! What the actions check, because they can say more than "unexpected token".

use std::ops::Range;

use crate::ast::*;

/// What is wrong, and where.
pub type Mistake = (String, Range<usize>);

fn mistake<T>(message: &str, span: Span) -> Result<T, Mistake> {
    Err((message.to_owned(), span.into()))
}

/// Makes an expression the target of an assignment or a deletion.
pub fn target(expression: &mut Expression, context: Context) -> Result<(), Mistake> {
    match &mut expression.value {
        Expr::Name(_, old) | Expr::Attribute(_, _, old) | Expr::Subscript(_, _, old) => {
            *old = context
        }
        Expr::Starred(inner, old) if context == Context::Store => {
            *old = context;
            target(inner, context)?;
        }
        Expr::List(items, old) | Expr::Tuple(items, old) => {
            *old = context;
            for item in items {
                target(item, context)?;
            }
        }
        other => {
            let verb = if context == Context::Del { "delete" } else { "assign to" };
            return mistake(&format!("cannot {verb} {}", describe(other)), expression.span);
        }
    }
    Ok(())
}

/// The same for the target of `+=`, which can't be unpacked.
pub fn single_target(expression: &mut Expression) -> Result<(), Mistake> {
    if matches!(expression.value, Expr::List(..) | Expr::Tuple(..) | Expr::Starred(..)) {
        let message = format!("expected a single target, found {}", describe(&expression.value));
        return mistake(&message, expression.span);
    }
    target(expression, Context::Store)
}

/// The same for an annotation. In `(a).b: int`, Python takes `(a)` for the whole target.
pub fn annotated_target(expression: &mut Expression) -> Result<(), Mistake> {
    let mut base = &*expression;
    while base.span.start == expression.span.start {
        let (Expr::Attribute(inner, ..) | Expr::Subscript(inner, ..) | Expr::Call(inner, _)) =
            &base.value
        else {
            break;
        };
        base = inner;
    }
    let is_target =
        matches!(base.value, Expr::Name(..) | Expr::Attribute(..) | Expr::Subscript(..));
    if is_target && base.span.start > expression.span.start {
        return mistake("an annotated target can't begin with a target in parentheses", base.span);
    }
    single_target(expression)
}

fn describe(expr: &Expr) -> &'static str {
    match expr {
        Expr::Call(..) => "a function call",
        Expr::Compare(..) => "a comparison",
        Expr::Constant(_) | Expr::JoinedStr(_) | Expr::Dict(_) | Expr::Set(_) => "a literal",
        Expr::ListComp(..) | Expr::SetComp(..) | Expr::DictComp(..) => "a comprehension",
        Expr::List(..) => "a list",
        Expr::Starred(..) => "a starred expression",
        Expr::Tuple(..) => "a tuple",
        _ => "an expression",
    }
}

/// Positional arguments come before keywords, and `*items` before `**mapping`.
pub fn arguments(arguments: &[Argument]) -> Result<(), Mistake> {
    let mut has_keyword = false;
    let mut has_mapping = false;
    for argument in arguments {
        match argument {
            Argument::Keyword(Node { value: (name, _), .. }) => {
                has_keyword = true;
                has_mapping |= name.is_none();
            }
            Argument::Positional(Node { value: Expr::Starred(..), span }) => {
                if has_mapping {
                    return mistake("a `*` argument follows a `**` argument", *span);
                }
            }
            Argument::Positional(Node { span, .. }) => {
                if has_keyword {
                    return mistake("a positional argument follows a keyword argument", *span);
                }
            }
        }
    }
    Ok(())
}

/// The order is `a, b=1, /, c=2, *args, d, e=3, **keywords`.
pub fn parameters(parameters: &[Node<Parameter>]) -> Result<(), Mistake> {
    let mut has_default = false;
    let mut has_slash = false;
    let mut has_star = false;
    for (index, Node { value, span }) in parameters.iter().enumerate() {
        let next = parameters.get(index + 1).map(|next| &next.value);
        let message = match value {
            Parameter::Plain(_, None) if has_default && !has_star => {
                "a parameter with no default follows one that has a default"
            }
            Parameter::Slash if index == 0 => "`/` must follow a parameter",
            Parameter::Slash if has_slash => "`/` may appear only once",
            Parameter::Slash if has_star => "`/` must come before `*`",
            Parameter::Star(_) if has_star => "`*` may appear only once",
            Parameter::Star(None) if !matches!(next, Some(Parameter::Plain(..))) => {
                "a named parameter must follow a bare `*`"
            }
            Parameter::DoubleStar(_) if next.is_some() => "the `**` parameter must be the last",
            _ => {
                has_default |= matches!(value, Parameter::Plain(_, Some(_)));
                has_slash |= matches!(value, Parameter::Slash);
                has_star |= matches!(value, Parameter::Star(_));
                continue;
            }
        };
        return mistake(message, *span);
    }
    Ok(())
}

/// A pattern that begins with `_` is the wildcard, and so no path such as `a.b`.
pub fn path(mut path: &Expression) -> Result<(), Mistake> {
    while let Expr::Attribute(inner, ..) = &path.value {
        path = inner;
    }
    match &path.value {
        Expr::Name(name, _) if name == "_" => mistake("`_` is the wildcard here", path.span),
        _ => Ok(()),
    }
}

/// In a class pattern, positional patterns come before those with a keyword.
pub fn class_pattern(
    class: &Expression,
    arguments: &[(Option<Name>, Node<Pattern>)],
) -> Result<(), Mistake> {
    path(class)?;
    for pair in arguments.windows(2) {
        if let [(Some(_), _), (None, pattern)] = pair {
            return mistake("a positional pattern follows a keyword pattern", pattern.span);
        }
    }
    Ok(())
}
