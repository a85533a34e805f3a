//! Writes the example's tree as `oracle.py` writes CPython's: a line for each node and each field.

use std::fmt::{Debug, Display, Write};

use python_syntax::ast::*;

pub fn outline(block: &Block) -> String {
    let mut out = String::new();
    block.write(&mut out);
    out
}

trait Outline {
    fn write(&self, out: &mut String);
}

/// Writes a node's line, and then its fields.
macro_rules! node {
    ($out:ident, $kind:expr, $span:expr $(, $field:expr)* $(,)?) => {{
        heading($out, $kind, $span.into());
        $($field.write($out);)*
    }};
}

fn heading(out: &mut String, kind: &str, span: Option<Span>) {
    match span {
        Some(Span { start, end }) => line(out, format_args!("{kind} {start}..{end}")),
        None => line(out, kind),
    }
}

fn line(out: &mut String, text: impl Display) {
    writeln!(out, "{text}").expect("a string takes any text");
}

/// An operator or a context, whose variants have CPython's names.
struct Variant<T>(T);

impl<T: Debug> Outline for Variant<T> {
    fn write(&self, out: &mut String) {
        line(out, format_args!("{:?}", self.0));
    }
}

struct Plain<T>(T);

impl<T: Display> Outline for Plain<T> {
    fn write(&self, out: &mut String) {
        line(out, &self.0);
    }
}

impl<T: Outline> Outline for &T {
    fn write(&self, out: &mut String) {
        T::write(self, out);
    }
}

impl<T: Outline> Outline for Option<T> {
    fn write(&self, out: &mut String) {
        match self {
            Some(value) => value.write(out),
            None => line(out, "None"),
        }
    }
}

impl<T: Outline> Outline for Vec<T> {
    fn write(&self, out: &mut String) {
        line(out, format_args!("[{}]", self.len()));
        for item in self {
            item.write(out);
        }
    }
}

/// What `select` picks from each item: CPython has several lists where the example has one.
fn pick<'t, T, U>(items: &'t [T], select: impl FnMut(&'t T) -> Option<U>) -> Vec<U> {
    items.iter().filter_map(select).collect()
}

impl Outline for Name<'_> {
    fn write(&self, out: &mut String) {
        line(out, &self.value);
    }
}

impl Outline for Operand<'_> {
    fn write(&self, out: &mut String) {
        Expression::write(self, out);
    }
}

impl Outline for Statement<'_> {
    fn write(&self, out: &mut String) {
        let span = self.span;
        let named =
            |is_async: bool, kind: &str| format!("{}{kind}", if is_async { "Async" } else { "" });
        match &self.value {
            Stmt::FunctionDef(function) => {
                let Function { decorators, is_async, name, parameters, returns, body } =
                    &**function;
                let kind = named(*is_async, "FunctionDef");
                node!(out, &kind, span, name, Parameters(parameters), body, decorators, returns);
            }
            Stmt::ClassDef(class) => {
                let Class { decorators, name, arguments, body } = &**class;
                node!(out, "ClassDef", span, name, Arguments(arguments), body, decorators);
            }
            Stmt::Return(value) => node!(out, "Return", span, value),
            Stmt::Delete(targets) => node!(out, "Delete", span, targets),
            Stmt::Assign { targets, value } => node!(out, "Assign", span, targets, value),
            Stmt::AugAssign { target, operator, value } => {
                node!(out, "AugAssign", span, target, Variant(operator), value)
            }
            Stmt::AnnAssign { target, annotation, value, is_simple } => {
                node!(
                    out,
                    "AnnAssign",
                    span,
                    target,
                    annotation,
                    value,
                    Plain(u8::from(*is_simple))
                );
            }
            Stmt::For(each) => {
                let For { is_async, target, iterable, body, otherwise } = &**each;
                node!(out, &named(*is_async, "For"), span, target, iterable, body, otherwise);
            }
            Stmt::While { test, body, otherwise } => {
                node!(out, "While", span, test, body, otherwise)
            }
            Stmt::If { test, body, others } => {
                node!(out, "If", span, test, body, Otherwise(others, span.end))
            }
            Stmt::With { is_async, items, body } => {
                node!(out, &named(*is_async, "With"), span, items, body)
            }
            Stmt::Match { subject, cases } => node!(out, "Match", span, subject, cases),
            Stmt::Raise { exception, cause } => node!(out, "Raise", span, exception, cause),
            Stmt::Try(attempt) => {
                let Try { body, is_star, handlers, otherwise, finally } = &**attempt;
                node!(
                    out,
                    if *is_star { "TryStar" } else { "Try" },
                    span,
                    body,
                    handlers,
                    otherwise,
                    finally
                );
            }
            Stmt::Assert { test, message } => node!(out, "Assert", span, test, message),
            Stmt::Import(names) => node!(out, "Import", span, names),
            Stmt::ImportFrom { level, module, names } => {
                node!(out, "ImportFrom", span, module, names, Plain(level))
            }
            Stmt::Global(names) => node!(out, "Global", span, names),
            Stmt::Nonlocal(names) => node!(out, "Nonlocal", span, names),
            Stmt::Expr(value) => node!(out, "Expr", span, value),
            Stmt::Pass => node!(out, "Pass", span),
            Stmt::Break => node!(out, "Break", span),
            Stmt::Continue => node!(out, "Continue", span),
        }
    }
}

/// CPython makes an `elif` an `if` inside the `else`, which ends where the whole statement does.
struct Otherwise<'t>(&'t [Node<Branch<'t>>], u32);

impl Outline for Otherwise<'_> {
    fn write(&self, out: &mut String) {
        match self.0 {
            [] => line(out, "[0]"),
            [Node { value: Branch { test: None, body }, .. }, ..] => body.write(out),
            [Node { value: Branch { test, body }, span }, rest @ ..] => {
                line(out, "[1]");
                node!(
                    out,
                    "If",
                    Span { end: self.1, ..*span },
                    test,
                    body,
                    Otherwise(rest, self.1)
                );
            }
        }
    }
}

struct Parameters<'t>(&'t [Node<Parameter<'t>>]);

impl Outline for Parameters<'_> {
    fn write(&self, out: &mut String) {
        let all = self.0;
        let slash = all.iter().position(|it| matches!(it.value, Parameter::Slash)).unwrap_or(0);
        let star =
            all.iter().position(|it| matches!(it.value, Parameter::Star(_))).unwrap_or(all.len());
        let plain = |range: std::ops::Range<usize>| {
            pick(&all[range], |it| match &it.value {
                Parameter::Plain(variable, default) => Some((variable, default)),
                _ => None,
            })
        };
        let variables = |range| pick(&plain(range), |it| Some(it.0));
        let rest = all.iter().find_map(|it| match &it.value {
            Parameter::Star(variable) => variable.as_ref(),
            _ => None,
        });
        let keywords = all.iter().find_map(|it| match &it.value {
            Parameter::DoubleStar(variable) => Some(variable),
            _ => None,
        });
        node!(out, "arguments", None, variables(0..slash), variables(slash..star), rest);
        variables(star..all.len()).write(out);
        pick(&plain(star..all.len()), |it| Some(it.1)).write(out);
        keywords.write(out);
        pick(&plain(0..star), |it| it.1.as_ref()).write(out);
    }
}

impl Outline for Node<Variable<'_>> {
    fn write(&self, out: &mut String) {
        node!(out, "arg", self.span, self.value.name, self.value.annotation);
    }
}

struct Arguments<'t>(&'t [Argument<'t>]);

impl Outline for Arguments<'_> {
    fn write(&self, out: &mut String) {
        pick(self.0, |it| if let Argument::Positional(value) = it { Some(value) } else { None })
            .write(out);
        pick(self.0, |it| if let Argument::Keyword(keyword) = it { Some(keyword) } else { None })
            .write(out);
    }
}

impl Outline for Node<(Option<Name<'_>>, Operand<'_>)> {
    fn write(&self, out: &mut String) {
        node!(out, "keyword", self.span, self.value.0, self.value.1);
    }
}

impl Outline for Node<WithItem<'_>> {
    fn write(&self, out: &mut String) {
        node!(out, "withitem", None, self.value.manager, self.value.target);
    }
}

impl Outline for Node<Handler<'_>> {
    fn write(&self, out: &mut String) {
        node!(out, "ExceptHandler", self.span, self.value.class, self.value.name, self.value.body);
    }
}

impl Outline for Node<Alias<'_>> {
    fn write(&self, out: &mut String) {
        node!(out, "alias", self.span, self.value.name, self.value.rename);
    }
}

impl Outline for Node<Case<'_>> {
    fn write(&self, out: &mut String) {
        node!(out, "match_case", None, self.value.pattern, self.value.guard, self.value.body);
    }
}

impl Outline for Node<Comprehension<'_>> {
    fn write(&self, out: &mut String) {
        let Comprehension { is_async, target, iterable, conditions } = &self.value;
        node!(out, "comprehension", None, target, iterable, conditions, Plain(u8::from(*is_async)));
    }
}

impl Outline for Node<Pattern<'_>> {
    fn write(&self, out: &mut String) {
        let span = self.span;
        match &self.value {
            Pattern::Value(value) => node!(out, "MatchValue", span, value),
            Pattern::Singleton(value) => node!(out, "MatchSingleton", span, value),
            Pattern::Sequence(items) => node!(out, "MatchSequence", span, items),
            Pattern::Mapping { items, rest } => {
                node!(
                    out,
                    "MatchMapping",
                    span,
                    pick(items, |it| Some(&it.0)),
                    pick(items, |it| Some(&it.1)),
                    rest
                );
            }
            Pattern::Class { class, arguments } => {
                node!(out, "MatchClass", span, class);
                pick(arguments, |it| it.0.is_none().then_some(&it.1)).write(out);
                pick(arguments, |it| it.0.as_ref()).write(out);
                pick(arguments, |it| it.0.is_some().then_some(&it.1)).write(out);
            }
            Pattern::Star(name) => node!(out, "MatchStar", span, name),
            Pattern::As(inner, name) => node!(out, "MatchAs", span, inner.as_deref(), name),
            Pattern::Or(choices) => node!(out, "MatchOr", span, choices),
        }
    }
}

impl Outline for Expression<'_> {
    fn write(&self, out: &mut String) {
        expr(&self.value, Some(self.span), out);
    }
}

/// A piece of an f-string, for which CPython 3.11 has no span of its own to compare.
struct Piece<'t>(&'t Expression<'t>);

impl Outline for Piece<'_> {
    fn write(&self, out: &mut String) {
        expr(&self.0.value, None, out);
    }
}

fn expr(value: &Expr, span: Option<Span>, out: &mut String) {
    match value {
        Expr::BoolOp(operator, values) => node!(out, "BoolOp", span, Variant(operator), values),
        Expr::NamedExpr { target, value } => node!(out, "NamedExpr", span, target, value),
        Expr::BinOp(left, operator, right) => {
            node!(out, "BinOp", span, left, Variant(operator), right)
        }
        Expr::UnaryOp(operator, operand) => node!(out, "UnaryOp", span, Variant(operator), operand),
        Expr::Lambda { parameters, body } => {
            node!(out, "Lambda", span, Parameters(parameters), body)
        }
        Expr::IfExp { body, test, otherwise } => node!(out, "IfExp", span, test, body, otherwise),
        Expr::Dict(items) => {
            node!(out, "Dict", span, pick(items, |it| Some(&it.0)), pick(items, |it| Some(&it.1)))
        }
        Expr::Set(items) => node!(out, "Set", span, items),
        Expr::ListComp(item, clauses) => node!(out, "ListComp", span, item, clauses),
        Expr::SetComp(item, clauses) => node!(out, "SetComp", span, item, clauses),
        Expr::DictComp(item, clauses) => node!(out, "DictComp", span, item.0, item.1, clauses),
        Expr::GeneratorExp(item, clauses) => node!(out, "GeneratorExp", span, item, clauses),
        Expr::Await(value) => node!(out, "Await", span, value),
        Expr::Yield(value) => node!(out, "Yield", span, value),
        Expr::YieldFrom(value) => node!(out, "YieldFrom", span, value),
        Expr::Compare(left, others) => {
            node!(
                out,
                "Compare",
                span,
                left,
                pick(others, |it| Some(Variant(it.0))),
                pick(others, |it| Some(&it.1))
            );
        }
        Expr::Call(callee, arguments) => node!(out, "Call", span, callee, Arguments(arguments)),
        Expr::FormattedValue { value, conversion, format } => {
            let conversion = Plain(conversion.map_or(-1, |letter| letter as i32));
            node!(out, "FormattedValue", span, value, conversion, format.as_deref().map(Piece));
        }
        Expr::JoinedStr(pieces) => {
            node!(out, "JoinedStr", span, pick(pieces, |it| Some(Piece(it))))
        }
        Expr::Constant(value) => node!(out, "Constant", span, value),
        Expr::Attribute(value, name, context) => {
            node!(out, "Attribute", span, value, name, Variant(context))
        }
        Expr::Subscript(value, index, context) => {
            node!(out, "Subscript", span, value, index, Variant(context))
        }
        Expr::Starred(value, context) => node!(out, "Starred", span, value, Variant(context)),
        Expr::Name(name, context) => node!(out, "Name", span, Plain(name), Variant(context)),
        Expr::List(items, context) => node!(out, "List", span, items, Variant(context)),
        Expr::Tuple(items, context) => node!(out, "Tuple", span, items, Variant(context)),
        Expr::Slice { lower, upper, step } => node!(out, "Slice", span, lower, upper, step),
    }
}

impl Outline for Constant<'_> {
    fn write(&self, out: &mut String) {
        let (kind, bytes) = match self {
            Constant::None => return line(out, "None"),
            Constant::Bool(value) => return line(out, if *value { "True" } else { "False" }),
            Constant::Ellipsis => return line(out, "Ellipsis"),
            Constant::Integer(value) => return line(out, value),
            Constant::LongInteger(_) => return line(out, "long"),
            Constant::Float(value) => ("float ", &value.to_be_bytes()[..]),
            Constant::Imaginary(value) => ("imaginary ", &value.to_be_bytes()[..]),
            Constant::String(text) => ("str ", text.as_bytes()),
            Constant::Bytes(bytes) => ("bytes ", &bytes[..]),
        };
        *out += kind;
        for byte in bytes {
            write!(out, "{byte:02x}").expect("a string takes any text");
        }
        out.push('\n');
    }
}
