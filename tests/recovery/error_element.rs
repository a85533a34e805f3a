//! The element `error`.

use lfa_macros::grammar;

use crate::repairs;

grammar! {
    #[recover]
    #[tree]
    mod lang;
    skip r"\s+";
    token NUM: u32 = r"[0-9]+" => text!().parse()?;
    token ID = r"[a-z]+";
    pub program -> String { all:statement* => all.join(" ") }
    statement -> String {
        name:ID "=" value:expr ";" => format!("{name}={value}"),
        "{" inner:program "}" => format!("{{{inner}}}"),
        error ";" => format!("<{}>", text!()),
    }
    expr -> u32 { NUM, "(" expr ")", a:expr "+" b:NUM => a + b, "[" error "]" => 0 }
}

#[test]
fn the_plain_entry_never_matches_it() {
    assert_eq!(lang::program(";").unwrap_err().expected(), ["ID", "\"{\"", "end of input"]);
}

#[test]
fn it_stands_for_what_no_sure_edit_repairs() {
    for (text, value, expected) in [
        ("a = 1; b = = 3 4; c = 2;", "a=1 <b = = 3 4;> c=2", &[r#"skipped "b = = 3 4""#][..]),
        ("a = ; b = ;", "<a = ;> <b = ;>", &[r#"skipped "a =""#, r#"skipped "b =""#]),
        ("a = 1; ?? ; b = 2;", "a=1 <?? ;> b=2", &[r#"skipped "??""#]),
        ("a = = ? + ?;", "<a = = ? + ?;>", &[r#"skipped "a = = ? + ?""#]),
        ("a = [1 2] + 3;", "a=3", &[r#"skipped "1 2""#]),
        ("{ a = 1; } b + + ;", "{a=1} <b + + ;>", &[r#"skipped "b + +""#]),
        ("{ a = = } b = 2;", "{<a = =>} b=2", &[r#"skipped "a = =", missing ";""#]),
        ("{ a = 1; b =", "{a=1 <b =>}", &[r#"skipped "b =", missing ";" "}""#]),
        ("a = 1 b = 2;", "a=1 b=2", &[r#"missing ";""#]),
        ("{ a = (1", "{a=1}", &[r#"missing ")" ";" "}""#]),
    ] {
        let (got, errors) = lang::recover::program(text);
        assert_eq!((got.as_deref(), &repairs(&errors)[..]), (Some(value), expected), "{text}");
    }
}

#[test]
fn it_is_an_error_node_in_the_tree() {
    let (tree, _) = lang::tree::program("a = 1; b b b ;");
    let error = tree.walk().find(|node| node.kind() == lang::tree::Kind::Error).unwrap();
    assert_eq!((error.text(), error.parent().unwrap().text()), ("b b b", "b b b ;"));
}

#[test]
fn it_is_looked_for_256_symbols_down_the_stack() {
    let value = |depth| lang::recover::program(&format!("a = {}", "(".repeat(depth))).0;
    assert!(value(250).is_some() && value(260).is_none());
}

grammar! {
    #[recover]
    mod spared;
    skip r"\s+";
    token ID = r"[a-z]+";
    token TEXT = r"'[^'\n]*'";
    pub all -> Vec<&str> { statement* }
    statement -> &str { line, "do" block "until" ":" block => "do" }
    block { "{" statement+ "}", line }
    line -> &str { name:ID ("=" (ID | TEXT))? ";" => name, error ";" => "?" }
}

#[test]
fn it_swallows_no_good_statement_and_no_closer() {
    for (text, value, repair) in [
        (
            "a = 'open;\nb = c;\nd = e;",
            &["?", "b", "d"][..],
            r#"skipped "a = 'open;", missing ";""#,
        ),
        ("do { a; } b = c;", &["do"], r#"missing "until" ":""#),
        ("do { a = = } until: b; c;", &["do", "c"], r#"skipped "a = =", missing ";""#),
    ] {
        let (got, errors) = spared::recover::all(text);
        assert_eq!((&got.unwrap()[..], repairs(&errors)), (value, vec![repair]), "{text}");
    }
}
