//! The syntax of Lua 5.4, in the shape that section 9 of its reference manual gives it.

use lfa_macros::grammar;

use super::ast::*;

grammar! {
    #[input(bytes)]
    #[max_depth(1000)]
    #[recover]
    #[tree]
    pub mod lua<'a>;

    skip r"[ \t\r\n\x0B\x0C]+";
    fragment LONG_OPEN = r"\[=*\[";
    fragment REST_OF_LINE = r"[^\r\n]*";
    skip "--" (REST_OF_LINE - LONG_OPEN REST_OF_LINE);
    #[scan(long_bracket)] skip "--" LONG_OPEN;

    #[name = "name"] token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    fragment HEX = r"[0-9A-Fa-f]";
    #[name = "number"] #[scan(end_of_numeral)]
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
        | r"0[xX]" (HEX+ "."? HEX* | "." HEX+) r"([pP][+-]?[0-9]+)?";

    // A decimal escape is at most 255, and a code point is under 2³¹.
    fragment CODE_POINT = r"0*[0-7]?[0-9A-Fa-f]{1,7}";
    fragment ESCAPE = "\\" (r#"[abfnrtv\\"'0-9]|\r\n?|\n\r?|z\s*"# | "x" HEX HEX | "u{" CODE_POINT "}");
    fragment TOO_LARGE = r"([^\\]|\\(?s:.))*\\(25[6-9]|2[6-9][0-9]|[3-9][0-9][0-9])(?s:.*)";
    fragment DOUBLE_QUOTED = "\"" (r#"[^"\\\r\n]"# | ESCAPE)* "\"";
    fragment SINGLE_QUOTED = "'" (r"[^'\\\r\n]" | ESCAPE)* "'";
    #[name = "string"] token STRING = (DOUBLE_QUOTED | SINGLE_QUOTED) - TOO_LARGE;
    #[name = "long string"] #[scan(long_bracket)] token LONG_STRING = LONG_OPEN;

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    pub chunk -> Block<'a> { block }

    block -> Block<'a> {
        statements:statement* returns:("return" expr* % "," ";"?)?
            => Block { statements, returns: returns.map(|(values, _)| values) },
    }

    // A line that starts with `(` goes on with the line before it, here and in `expr`.
    #[greedy("(")]
    #[name = "a statement"]
    statement -> Statement<'a> {
        ";" => Statement::Empty,
        targets:variable+ % "," "=" values:exprs => Statement::Assign { targets, values },
        call:call => Statement::Call(call),
        "::" name:NAME "::" => Statement::Label(name),
        "break" => Statement::Break,
        "goto" name:NAME => Statement::Goto(name),
        body:do_block => Statement::Do(body),
        "while" condition:expr body:do_block => Statement::While { condition, body },
        "repeat" body:block "until" until:expr => Statement::Repeat { body, until },
        "if" first:branch others:("elseif" branch)* otherwise:("else" block)? "end"
            => Statement::If { first: Box::new(first), others, otherwise },
        "for" name:NAME "=" range:range body:do_block => Statement::NumericFor { name, range, body },
        "for" names:NAME+ % "," "in" values:exprs body:do_block
            => Statement::GenericFor { names, values, body },
        "function" path:NAME+ % "." method:(":" NAME)? function:function
            => Statement::Function { path, method, function },
        "local" "function" name:NAME function:function => Statement::LocalFunction { name, function },
        "local" names:(NAME attribute?)+ % "," values:("=" exprs)?
            => Statement::Local { names, values: values.unwrap_or_default() },
    }

    do_block -> Block<'a> { "do" block "end" }

    branch -> Branch<'a> { condition:expr "then" body:block => Branch { condition, body } }

    range -> Box<Range<'a>> {
        start:expr "," limit:expr step:("," expr)? => Box::new(Range { start, limit, step }),
    }

    attribute -> Attribute {
        "<" name:NAME ">" => match name {
            b"const" => Attribute::Const,
            b"close" => Attribute::Close,
            _ => Err("the attributes are `const` and `close`")?,
        },
    }

    function -> Box<Function<'a>> {
        "(" parameters:parameters ")" body:block "end" => Box::new(Function { parameters, body }),
    }

    parameters -> Parameters<'a> {
        names:NAME+ % "," dots:("," "...")? => Parameters { names, variadic: dots.is_some() },
        "..." => Parameters { names: Vec::new(), variadic: true },
        () => Parameters::default(),
    }

    exprs -> Vec<Expr<'a>> { expr+ % "," }

    #[greedy("(")]
    #[name = "an expression"]
    expr -> Expr<'a> {
        "nil" => Expr::Nil,
        "false" => Expr::Bool(false),
        "true" => Expr::Bool(true),
        "..." => Expr::Varargs,
        numeral:NUMBER => Expr::Number(numeral),
        "function" function:function => Expr::Function(function),
        string,
        table,
        prefix,
        #[prec(UNARY)] op:unary e:expr => Expr::Unary(op, e.into()),
        a:expr "or" b:expr => Binary::Or.of(a, b),
        a:expr "and" b:expr => Binary::And.of(a, b),
        a:expr "<" b:expr => Binary::Less.of(a, b),
        a:expr ">" b:expr => Binary::Greater.of(a, b),
        a:expr "<=" b:expr => Binary::LessEqual.of(a, b),
        a:expr ">=" b:expr => Binary::GreaterEqual.of(a, b),
        a:expr "~=" b:expr => Binary::NotEqual.of(a, b),
        a:expr "==" b:expr => Binary::Equal.of(a, b),
        a:expr "|" b:expr => Binary::BitOr.of(a, b),
        a:expr "~" b:expr => Binary::BitXor.of(a, b),
        a:expr "&" b:expr => Binary::BitAnd.of(a, b),
        a:expr "<<" b:expr => Binary::ShiftLeft.of(a, b),
        a:expr ">>" b:expr => Binary::ShiftRight.of(a, b),
        a:expr ".." b:expr => Binary::Concat.of(a, b),
        a:expr "+" b:expr => Binary::Add.of(a, b),
        a:expr "-" b:expr => Binary::Subtract.of(a, b),
        a:expr "*" b:expr => Binary::Multiply.of(a, b),
        a:expr "/" b:expr => Binary::Divide.of(a, b),
        a:expr "//" b:expr => Binary::FloorDivide.of(a, b),
        a:expr "%" b:expr => Binary::Modulo.of(a, b),
        a:expr "^" b:expr => Binary::Power.of(a, b),
    }

    unary -> Unary {
        "-" => Unary::Negate,
        "not" => Unary::Not,
        "#" => Unary::Length,
        "~" => Unary::BitNot,
    }

    prefix -> Expr<'a> {
        variable:variable => Expr::Variable(variable),
        call:call => Expr::Call(call),
        "(" inner:expr ")" => Expr::Parenthesized(inner.into()),
    }

    variable -> Variable<'a> {
        name:NAME => Variable::Name(name),
        table:prefix "." name:NAME => Variable::Member(table.into(), name),
        table:prefix "[" key:expr "]" => Variable::Index(table.into(), key.into()),
    }

    call -> Call<'a> {
        callee:prefix method:(":" NAME)? arguments:arguments
            => Call { callee: callee.into(), method, arguments },
    }

    #[name = "arguments"]
    arguments -> Vec<Expr<'a>> {
        "(" expr* % "," ")",
        only:table | only:string => vec![only],
    }

    string -> Expr<'a> { text:STRING | text:LONG_STRING => Expr::String(text) }

    table -> Expr<'a> { "{" fields:field* %% ("," | ";") "}" => Expr::Table(fields) }

    #[name = "a field"]
    field -> Field<'a> {
        "[" key:expr "]" "=" value:expr => Field::Keyed(key.into(), value),
        name:NAME "=" value:expr => Field::Named(name, value),
        value:expr => Field::Positional(value),
    }
}

/// Finds the closing bracket that has as many `=` as the opening one.
fn long_bracket(opener: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opener.iter().filter(|&&byte| byte == b'=').count();
    let mut at = 0;
    loop {
        at += rest[at..].iter().position(|&byte| byte == b']')? + 1;
        let equals = rest[at..].iter().take_while(|&&byte| byte == b'=').count();
        at += equals;
        if equals == level && rest.get(at) == Some(&b']') {
            return Some(at + 1);
        }
    }
}

/// Refuses `3x` and `1..2`, which Lua reads as malformed numerals and not as two tokens.
fn end_of_numeral(_numeral: &[u8], rest: &[u8]) -> Option<usize> {
    match rest.first() {
        Some(b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'.') => None,
        _ => Some(0),
    }
}

/// A file without its byte-order mark and its `#` first line, which Lua's loader skips. The end of
/// that line stays, and so do the numbers of the others.
pub fn source(file: &[u8]) -> &[u8] {
    let text = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file);
    if text.starts_with(b"#") {
        &text[text.iter().position(|&byte| byte == b'\n').unwrap_or(text.len())..]
    } else {
        text
    }
}
