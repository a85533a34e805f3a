//! What a syntax error says, and how it is drawn.

use lfa_macros::grammar;

grammar! {
    #[recover]
    mod lang;
    skip r"\s+";
    #[name = "a name"] token NAME = r"[a-z]+";
    #[name = "a type"] token INT = "int";
    #[name = "a type"] token BOOL = "bool";
    left "or" "and" "<" ">" "+" "-" "*" "/" "%";
    pub file { statement* }
    #[name = "a statement"]
    statement { "public"? declaration, "while" expr "do" statement* "end", expr ";" }
    #[name = "a declaration"]
    declaration { "let" NAME ":" (INT | BOOL | "[" "]") ";" }
    #[name = "an expression"]
    expr {
        NAME, "true", "(" expr* % "," ")",
        expr "or" expr, expr "and" expr, expr "<" expr, expr ">" expr, expr "+" expr,
        expr "-" expr, expr "*" expr, expr "/" expr, expr "%" expr,
    }
    pub text { r"'[^'\n]*'" }
    pub letter { "#" ("a1" | "b1" | "c1" | "d1" | "e1" | "f1" | "g1" | "h1" | NAME) }
}

grammar! {
    mod pair;
    pub pair { "a" "=" r"[0-9]+" }
}

fn message(text: &str) -> String {
    lang::file(text).unwrap_err().message().to_string()
}

fn drawn(text: &str) -> Vec<String> {
    let error = lang::file(text).unwrap_err();
    error.render("in", text).to_string().lines().skip(3).map(String::from).collect()
}

#[test]
fn the_outermost_name_is_said_in_place_of_first_tokens() {
    assert_eq!(message(")"), r#"expected a statement or end of input, found ")""#);
    assert_eq!(message("public )"), r#"expected a declaration, found ")""#);
    assert_eq!(message("a; while b do )"), r#"expected a statement or "end", found ")""#);
    assert_eq!(message("(;"), r#"expected an expression or ")", found ";""#);
    assert_eq!(lang::file("a + ;").unwrap_err().expected(), ["a name", "\"true\"", "\"(\""]);
}

#[test]
fn equal_names_are_said_once() {
    assert_eq!(message("let a: ;"), r#"expected a type or "[", found ";""#);
}

#[test]
fn a_long_list_keeps_what_ends_something() {
    assert_eq!(message("(a b)"), r#"expected "," or ")" (or 9 others), found "b""#);
    assert_eq!(message("while a b"), r#"expected "do" (or 9 others), found "b""#);
    assert_eq!(message("a b"), r#"expected ";" (or 9 others), found "b""#);
    assert_eq!(lang::file("(a b)").unwrap_err().expected().len(), 11);
    let example = r#"1:2: expected a name, "a1" or "b1" (or 6 others), found end of input"#;
    assert_eq!(lang::letter("#").unwrap_err().to_string(), example);
}

#[test]
fn a_mistake_with_a_name_takes_the_place_of_a_long_list() {
    for (text, expected) in [
        ("(a));", r#"unmatched ")""#),
        ("while a do b) end", r#"unmatched ")""#),
        ("a end", r#"unmatched "end""#),
        ("(a, b];", r#"expected ")" to close "(", found "]""#),
        ("while a do (b end", r#"expected ")" to close "(", found "end""#),
        ("a;\n(a,\n  b\nc;", r#"expected ")" to close "(" on line 2, found "c""#),
        ("(a,\n  b", r#"expected ")" to close "(" on line 1, found end of input"#),
        ("a $", r#"invalid token "$""#),
        ("a 'b c\n", "this string is never closed"),
        // Nothing here says that the bracket should have been closed.
        ("(a,\n  b\n  c);", r#"expected "," or ")" (or 9 others), found "c""#),
        ("(\na\nb);", r#"expected "," or ")" (or 9 others), found "b""#),
        ("while a do b end", r#"expected ";" (or 9 others), found "end""#),
    ] {
        assert_eq!(message(text), expected, "{text:?}");
        assert_eq!(lang::recover::file(text).1[0].message().to_string(), expected, "{text:?}");
    }
    assert_eq!(drawn("let 'b")[2], "  = help: this string is never closed");
}

#[test]
fn invalid_text_is_shown_as_a_whole_word() {
    let found =
        |text| pair::pair(text).unwrap_err().to_string().split("found ").nth(1).map(String::from);
    assert_eq!(found("a=héllo there").unwrap(), r#"invalid token "héllo""#);
    assert_eq!(found("a=?x").unwrap(), r#"invalid token "?""#);
    assert_eq!(found("a=\n").unwrap(), "a line break");
}

#[test]
fn the_open_bracket_is_pointed_at() {
    assert_eq!(
        drawn("(a, (b) c"),
        ["1 | (a, (b) c", "  |         ^", r#"  | - not yet closed by ")""#]
    );
    let lines =
        ["1 | while a do", r#"  | ----- not yet closed by "end""#, "...", "3 |   c;", "  |     ^"];
    assert_eq!(drawn("while a do\n  b;\n  c;"), lines);
    assert_eq!(drawn("(a + * b)"), ["1 | (a + * b)", "  |      ^"]);
}

#[test]
fn a_near_miss_of_a_keyword_is_named() {
    assert_eq!(drawn("let a: itn;")[2], r#"  = help: did you mean "int"?"#);
    assert_eq!(drawn("let a: text;").len(), 2);
    let text = "whiel a do end";
    let drawn = lang::recover::file(text).1[0].render("in", text).to_string();
    assert!(drawn.ends_with(r#"did you mean "while"?"#), "{drawn}");
}

#[test]
fn edits_keep_tokens_apart() {
    for (text, mended) in [
        ("(a b);", "(a, b);"),
        ("while a\n  b;\nend", "while a do\n  b;\nend"),
        ("while a)do end", "while a do end"),
        ("a;\nb: int;", "a;\nlet b: int;"),
        ("(a +; §", "(a + x); "),
    ] {
        let edited = crate::edited(text.as_bytes(), &lang::recover::file(text).1);
        assert_eq!(String::from_utf8(edited).unwrap(), mended);
    }
}

grammar! {
    #[recover]
    mod ended;
    skip " ";
    pub file { (sequence end)* }
    sequence { "a", "b", sequence "," "b" }
    end { ";", "." }
}

#[test]
fn what_ends_a_statement_beats_what_continues_it_even_from_a_rule_of_its_own() {
    assert_eq!(crate::repairs(&ended::recover::file("a b;").1), [r#"missing ";""#]);
}
