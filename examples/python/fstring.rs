//! The insides of an f-string, as section 2.4.3 of the language reference gives them.
//!
//! In Python 3.11 an f-string is first one token, like any other string. This grammar then finds its
//! fields, and hands the expression of each to the main grammar.

use lfa_macros::grammar;

use crate::ast::*;
use crate::literals::{Escapes, append, decode};
use crate::{python, walk};

grammar! {
    #[contextual]
    #[error(String)]
    mod insides<'a>(escapes: Escapes);

    #[name = "text"] token RAW_TEXT = r"[^{}]+";
    // The braces of `\N{DASH}` make no field, but those of `\{x}` do.
    #[name = "text"] token TEXT = r"([^{}\\]|\\[^{}]|\\N\{[^}]*\})+|\\";

    #[name = "an expression"] token CODE = r##"([^\\#'"()\[\]{}!:=]|[!=<>]=)+"##;
    fragment ANY = r"[^\\]*";
    #[name = "an expression"]
    token QUOTED = r"'[^\\']*'" | "'''" (ANY - ANY "'''" ANY - ANY "'") "'''"
        | r#""[^\\"]*""# | "\"\"\"" (ANY - ANY "\"\"\"" ANY - ANY "\"") "\"\"\"";
    #[name = "\"=\""] token EQUALS = r"=[ \t\r\n\x0C]*";

    pub raw -> Vec<Expression<'a>> { f_string<RAW_TEXT> }
    pub escaped -> Vec<Expression<'a>> { f_string<TEXT> }

    f_string<Text> -> Vec<Expression<'a>> {
        parts:(literal<Text> | doubled_brace | replacement_field<format_spec<Text>>)* => join(parts),
    }

    literal<Text> -> Part<'a> { Text => (Some(string(decode(text!(), escapes)?).at(span!())), None) }

    doubled_brace -> Part<'a> { "{{" | "}}" => (Some(string(text!()[1..].into()).at(span!())), None) }

    replacement_field<Spec> -> Part<'a> {
        (value, shown):f_expression conversion:conversion? format:(":" Spec)? "}" => {
            let conversion = conversion.or((shown.is_some() && format.is_none()).then_some('r'));
            let field = Expr::FormattedValue { value: value.into(), conversion, format: format.map(Into::into) };
            (shown, Some(field.at(span!())))
        }
    }

    // `{x=}` shows the expression's own text before its value.
    f_expression -> (Expression<'a>, Option<Expression<'a>>) {
        value:code equals:EQUALS? => {
            let text = string(decode(&text!()[1..], Escapes::None)?).at(span!().start + 1..span!().end);
            (value, equals.map(|_| text))
        }
    }

    code -> Expression<'a> {
        "{" balanced+ => {
            let mut value = python::f_expression(text!()).map_err(|error| error.message().to_string())?;
            // A tuple or a generator has the field's delimiters in place of its parentheses.
            if value.span.start == 0 {
                value.span.end = text!().len() as u32 + 1;
            }
            walk::shift(&mut value, span!().start);
            value
        }
    }

    balanced { CODE | QUOTED | "(" inner* ")" | "[" inner* "]" | "{" inner* "}" => () }
    inner { balanced | EQUALS | ":" => () }

    conversion -> char { "!s" => 's', "!r" => 'r', "!a" => 'a' }

    // Fields nest only once.
    format_spec<Text> -> Expression<'a> {
        parts:(literal<Text> | replacement_field<inner_spec<Text>>)* => Expr::JoinedStr(join(parts)).at(span!()),
    }

    inner_spec<Text> -> Expression<'a> { parts:literal<Text>* => Expr::JoinedStr(join(parts)).at(span!()) }
}

/// Text, a field, or both.
type Part<'a> = (Option<Expression<'a>>, Option<Expression<'a>>);

fn string(text: std::borrow::Cow<'_, str>) -> Expr<'_> {
    Expr::Constant(Constant::String(text))
}

fn join(parts: Vec<Part<'_>>) -> Vec<Expression<'_>> {
    let mut joined = Vec::new();
    for (text, field) in parts {
        text.into_iter().chain(field).for_each(|part| append(&mut joined, part));
    }
    joined
}

/// The strings and fields of the text between an f-string's quotes, which is at `offset`.
pub fn parts(body: &str, offset: usize, escapes: Escapes) -> Result<Vec<Expression<'_>>, String> {
    let parse = if escapes == Escapes::None { insides::raw } else { insides::escaped };
    let mut parts =
        parse(body, escapes).map_err(|error| format!("in an f-string: {}", error.message()))?;
    for part in &mut parts {
        walk::shift(part, offset);
    }
    Ok(parts)
}
