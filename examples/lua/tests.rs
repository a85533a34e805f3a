use lfa_runtime::ErrorKind;

use crate::ast::*;
use crate::grammar::{lua, source};

fn parses(text: &str) -> bool {
    lua::chunk(text.as_bytes()).is_ok()
}

/// The expression with brackets round each operation.
fn shape(expr: &str) -> String {
    fn show(expr: &Expr) -> String {
        match expr {
            Expr::Binary(a, op, b) => format!("[{} {op:?} {}]", show(a), show(b)),
            Expr::Unary(op, e) => format!("[{op:?} {}]", show(e)),
            Expr::Call(call) => format!("[{} call {}]", show(&call.callee), call.arguments.len()),
            Expr::Variable(Variable::Member(e, name)) => {
                format!("[{} . {}]", show(e), name.escape_ascii())
            }
            Expr::Variable(Variable::Name(text)) | Expr::Number(text) | Expr::String(text) => {
                String::from_utf8_lossy(text).into_owned()
            }
            other => format!("{other:?}"),
        }
    }
    let text = format!("return {expr}");
    show(&lua::chunk(text.as_bytes()).unwrap().returns.unwrap()[0])
}

#[test]
fn a_small_stack_is_enough_for_ordinary_code() {
    let on_thread = |kib: usize, test: fn()| {
        std::thread::Builder::new().stack_size(kib << 10).spawn(test).unwrap().join().unwrap();
    };
    // Unoptimised, a level of `expr` takes up to 10 KiB.
    on_thread(192, || assert!(parses("if x then y = f(x + 1) end")));
    on_thread(128, || {
        assert!(parses("y = x"));
        let deep = format!("return {}", "(function() return {".repeat(300));
        assert!(matches!(lua::chunk(deep.as_bytes()).unwrap_err().kind(), ErrorKind::TooDeep));
    });
}

#[test]
fn operators_bind_as_the_manual_says() {
    assert_eq!(shape("a or b and c < d | e"), "[a Or [b And [c Less [d BitOr e]]]]");
    assert_eq!(shape("a | b ~ c & d << e"), "[a BitOr [b BitXor [c BitAnd [d ShiftLeft e]]]]");
    assert_eq!(
        shape("a >> b .. c + d // e"),
        "[a ShiftRight [b Concat [c Add [d FloorDivide e]]]]"
    );
    assert_eq!(shape("a - b - c"), "[[a Subtract b] Subtract c]");
    assert_eq!(shape("a .. b .. c"), "[a Concat [b Concat c]]");
    assert_eq!(shape("-a ^ b ^ c"), "[Negate [a Power [b Power c]]]");
    assert_eq!(shape("a ^ -b * c"), "[[a Power [Negate b]] Multiply c]");
    assert_eq!(shape("not a == b"), "[[Not a] Equal b]");
    assert_eq!(shape("#a.b(1, 2).c 's'"), "[Length [[[[a . b] call 2] . c] call 1]]");
}

#[test]
fn a_parenthesis_on_a_new_line_goes_on_with_the_statement() {
    for text in ["a = b\n(f)()", "g()\n(f)()", "local a = b + c\n(f)()"] {
        assert_eq!(lua::chunk(text.as_bytes()).unwrap().statements.len(), 1, "{text}");
    }
    assert_eq!(lua::chunk(b"a = 1\n(f)()").unwrap().statements.len(), 2);
}

#[test]
fn a_statement_has_its_parts() {
    let block = lua::chunk(b"local a <const>, b = {x = nil; true,}").unwrap();
    let table = vec![Field::Named(b"x", Expr::Nil), Field::Positional(Expr::Bool(true))];
    let local = Statement::Local {
        names: vec![(b"a", Some(Attribute::Const)), (b"b", None)],
        values: vec![Expr::Table(table)],
    };
    assert_eq!(block, Block { statements: vec![local], returns: None });
}

#[test]
fn every_kind_of_statement_parses() {
    let text = "
        ; a, b.c, d[1], (e).f = 1, 2; o:m{} ::top:: goto top
        do break end while a do end repeat until a
        if a then elseif b then else end
        for i = 1, 2, 3 do end for k, v in pairs(t) do end
        function a.b:c(x, ...) return ... end
        local function f() return end
        return f(), {[1] = 2};";
    assert_eq!(lua::chunk(text.as_bytes()).unwrap().statements.len(), 14);
}

#[test]
fn wrong_statements_are_refused() {
    let wrong = "a|f() = 1|(a) = 1|a, f() = 1|a:b = 1|(f())|return 1 a()|return;;|a = {,}|\
        local a <x>|function f(..., a) end|function f(a,) end|for a, b = 1, 2 do end|goto end";
    for text in wrong.split('|') {
        assert!(!parses(text), "{text}");
    }
}

#[test]
fn literals_end_where_lua_ends_them() {
    let numerals = ["3", "3.", ".5", "3.1e-2", "0xA", "0x.8p+1", "0Xe."];
    let strings = [r#"'\255\0001\x7F\u{7FFFFFFF}\\256"'"#, "'a\\\r\nb\\z \n c'", "[==[]]]=]\n]==]"];
    for literal in numerals.iter().chain(&strings) {
        assert_eq!(shape(literal), *literal);
    }
    assert_eq!(shape("0xe+1"), "[0xe Add 1]");
    let numerals = ["3x = 1", "1..2", "0x", "1e+", "0x1p"];
    let strings = [r"'\256'", r"'\xF'", r"'\u{80000000}'", r"'\q'", "'a\nb'", "[=[]]"];
    for literal in numerals.iter().chain(&strings) {
        assert!(!parses(&format!("a = {literal}")), "{literal}");
    }
}

#[test]
fn comments_are_long_only_after_a_whole_bracket() {
    assert_eq!(shape("a --[=[ ]] \n ]=] + b"), "[a Add b]");
    assert_eq!(shape("a --[= + c\n + b --"), "[a Add b]");
    assert!(!parses("--[[ never closed"));
}

#[test]
fn files_are_bytes_and_keep_their_line_numbers() {
    let file = b"\xEF\xBB\xBF#!/usr/bin/lua\na = '\xFF'\nb = = 1";
    let error = lua::chunk(source(file)).unwrap_err();
    assert_eq!((error.line(), error.column()), (3, 5));
}

#[test]
fn long_chains_are_parsed_and_dropped_on_a_small_stack() {
    for link in ["+a", ".a", "()", "[1]"] {
        assert!(parses(&format!("return a{}", link.repeat(50_000))), "{link}");
    }
}

#[test]
fn nesting_is_bounded() {
    let nests = [("(", ")"), ("{", "}"), ("f(", ")"), ("function() return ", " end")];
    for (open, close) in nests {
        let nested = |depth| format!("return {}1{}", open.repeat(depth), close.repeat(depth));
        // Lua itself stops at 200 levels. Unoptimised functions use up their stack sooner.
        assert!(parses(&nested(if cfg!(debug_assertions) { 50 } else { 200 })), "{open}");
        let error = lua::chunk(nested(50_000).as_bytes()).map(drop).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooDeep), "{open}");
    }
}
