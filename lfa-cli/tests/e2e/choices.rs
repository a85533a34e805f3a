//! What `lfa check` says of the macro's choices for a grammar.

use crate::shell::Shell;

/// Checks the choice on `topic`, and that its reason has `words`.
#[track_caller]
fn check(grammar: &str, topic: &str, outcome: &str, words: &str) {
    let shell = Shell::new();
    shell.write("g.rs", format!("grammar! {{ {grammar} }}"));
    let choice = &shell.json("lfa check g.rs")["choices"][topic];
    assert_eq!(choice["outcome"], outcome, "{choice}");
    assert!(choice["reason"].as_str().unwrap().contains(words), "{choice}");
}

#[test]
fn it_says_why_no_faster_engine_runs() {
    check(r#"mod g; pub s { s "x", () }"#, "engine", "ll1", "fastest");
    check(r#"#[engine(slr)] mod g; pub s { "x" }"#, "engine", "slr", "header");
    let nested = r#"a { "(" a ")", "x" } b { "(" b "]", "y" }"#;
    check(
        &format!("mod g; pub s {{ a, b }} {nested}"),
        "engine",
        "lalr",
        "conflict in `s` on \"(\"",
    );
    let split = r#"pub t { "a" p "d", "b" q "d", "a" q "e", "b" p "e" } p { "c" } q { "c" }"#;
    check(&format!("mod g; pub s {{ a, b }} {nested} {split}"), "engine", "lr1", "`lalr` refuses");
}

#[test]
fn it_says_why_attributes_need_a_tree() {
    let rest = r#"b(n: u8) { "b" } d -> u8 { "1" => 1 }"#;
    for (rule, words) in [
        ("pub a { b(n) n:d }", "in `a` reads what comes after it"),
        ("pub a { n:d b(f(n)?) }", "in `a` can fail"),
        ("pub a { (m, n):(d d) b(m + n) }", "is a pattern"),
        (r#"pub a { b(1) "x", b(2) "y" }"#, "give `b` different arguments"),
        (r#"pub a { m:d n:d b(m) "x", n:d m:d b(m) "y" }"#, "give `b` different arguments"),
        (r#"pub a { b(1) "x", "b" "y" }"#, "`b` has to be written into another rule"),
        (r#"pub a(n: u8) { a(n + 1) "x", b(n) }"#, "left recursion of `a`"),
    ] {
        let grammar = format!("mod g; {rule} {rest}");
        check(&grammar, "attributes", "from a tree", words);
        check(&grammar, "engine", "lr1", "`ll1` takes the grammar");
    }
    let renamed = format!(r#"mod g; pub a {{ m:d b(m) "x", n:d b(n) "y" }} {rest}"#);
    check(&renamed, "attributes", "during the parse", "known");
    check(&format!("#[engine(lalr)] {renamed}"), "attributes", "from a tree", "only `ll1`");
}

#[test]
fn it_says_how_the_input_is_read() {
    check(r#"mod g; pub s { "a", "b" }"#, "lexer", "fused into the parser", "first byte");
    check(r#"mod g; pub s { "ab", "ac" }"#, "lexer", "separate", r#"tell "ab" from "ac""#);
    check(
        r#"#[engine(lalr)] mod g; pub s { "a" }"#,
        "moves",
        "all the steps that a token decides",
        "small",
    );
    assert!(Shell::new().yes("lfa check calc.rs").contains("Engine: ll1, since it is the fastest"));
}
