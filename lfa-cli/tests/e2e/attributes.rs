//! Attribute evaluation that can be seen.

use serde_json::{Value, json};

use crate::shell::Shell;

/// The evaluation of `text`, whose order is checked against its dependencies.
#[track_caller]
fn evaluate(name: &str, grammar: &str, text: &str) -> Vec<Value> {
    let shell = Shell::new();
    shell.write(name, grammar);
    let json = shell.json(&format!("lfa parse {name} --attributes --text '{text}'"));
    let attributes = json["inputs"][0]["evaluations"][0]["attributes"].as_array().unwrap().clone();
    for (index, attribute) in attributes.iter().enumerate() {
        assert!(
            attribute["reads"]
                .as_array()
                .unwrap()
                .iter()
                .all(|read| read.as_u64() < Some(index as u64))
        );
    }
    attributes
}

#[track_caller]
fn at_root(grammar: &str, text: &str, name: &str) -> Value {
    let attributes = evaluate("g.txt", grammar, text);
    attributes.iter().find(|it| it["node"] == 0 && it["name"] == name).unwrap()["value"].clone()
}

#[test]
fn numbers_and_words() {
    let product = "P1 −→ P2 ∗ N n(P1) = n(P2) ∗ n(N ) w(P1) = w(P2)w(N )∗\nP −→ N n(P ) = n(N ) w(P) = w(N)\n\
                   N −→ 1 n(N ) = 1 w(N) = 1\n...\n\n...\nN −→ 7 n(N ) = 7 w(N) = 7";
    assert_eq!(at_root(product, "4*5*7", "n"), "140");
    assert_eq!(at_root(product, "4*5*7", "w"), "4 5*7*");
    let dotted = "list -> list1 item { list.n = 2 list1.n + 1; list.w = item.w || list1.w }\n\
                  | { list.n := 0; list.w := '' }\nitem -> up { item.w = \"u\" }\n| down { item.w = d }";
    assert_eq!(at_root(dotted, "up up down", "n"), "7");
    assert_eq!(at_root(dotted, "up up down", "w"), "duu");
}

#[test]
fn an_attribute_may_wait_for_what_is_on_its_right() {
    let fraction = "N → .L   v(N) = v(L)  s(L) = -n(L)\n\
                    L1 → L2B v(L1) = v(L2) + v(B) n(L1) = n(L2) + 1\n s(L2) = s(L1) + 1 s(B) = s(L1)\n\
                    L → λ v(L) = 0 n(L) = 0\nB → 0 v(B) = 0\nB → 1 v(B) = 2^s(B)";
    assert_eq!(at_root(fraction, ".101", "v"), "0.625");
    let shell = Shell::new();
    shell.write("g.cfg", fraction);
    let classes = &shell.json("lfa check g.cfg")["classes"];
    assert_eq!([&classes["l_attributed"], &classes["non_circular"]], [false, true]);
}

#[test]
fn sets_tuples_and_conditions() {
    let twice = "S → L  twice(S) = twice(L) seen(L) = ∅\nL → λ twice(L) = ∅\n\
        L1 → let N; L2 seen(L2) = seen(L1)∪{(n(N), size(seen(L1)))}\n twice(L1) = twice(L2) ∪\n\
        if n(N) ∈ dom(seen(L1)) and not n(N) = z\nthen {(n(N), size(seen(L1)))}\nelse ∅\n\
        N → x n(N) = x\n…\nN → z n(N) = z";
    assert_eq!(
        at_root(twice, "let y; let z; let x; let y; let z; let x;", "twice"),
        "{(x, 5), (y, 3)}"
    );
}

#[test]
fn a_cycle_is_shown_with_a_shortest_sentence() {
    let shell = Shell::new();
    shell.write("g.ag", "S → A  r(S) = 1 i(A) = o(A)\nA → u  o(A) = 0\nA → v v  o(A) = i(A)");
    let check = shell.run("lfa check g.ag");
    assert!(
        check.status == 1 && check.stdout.contains("circular for the sentence v v"),
        "{check:?}"
    );
    shell.yes("lfa parse g.ag --attributes --text u");
    let parse = shell.run("lfa parse g.ag --attributes --text vv");
    assert!(parse.status == 1 && parse.stdout.contains("i(A) needs o(A) needs i(A)"), "{parse:?}");
    assert!(parse.stdout.contains("r = 1") && parse.stdout.contains("never"));
}

#[test]
fn faults_in_equations_name_their_cause() {
    let shell = Shell::new();
    for (grammar, cause) in [
        ("S → A r(S) = q(A)\nA → u r(A) = 1", "`A` has no attribute `q`"),
        ("S → A r(S) = r(A)\nA → u r(A) = 1\nA → v", "no equation for `r(A)`"),
        ("S → A A r(S) = r(A)\nA → u r(A) = 1", "more than once"),
        ("S → A r(A) = 1\nA → u r(A) = 1", "is inherited"),
        ("S → u r(S) = 1 r(S) = 2", "already"),
        ("S → u r(S) = (1", "expected `)`"),
        ("S → u r(S) = f(1)", "no function"),
        ("S → u S.r = u.text", "only rules have attributes"),
        ("S → u r(S) = 1\n...", "which productions"),
        ("S → u r(S) = 1 / 0", "divides by zero"),
        ("S → u r(S) = 2^60", "too large to be exact"),
        ("S → u r(S) = ∅ + 1", "no meaning for ∅ and 1"),
        (&format!("S → u r(S) = {}1", "(".repeat(5000)), "more than 1,000"),
    ] {
        shell.write("g.ag", grammar);
        shell.refuses("lfa parse g.ag --attributes --text u", &[cause]);
    }
    shell.write("g.ag", "S1 → S2 u w(S1) = w(S2)w(S2)\nS → u w(S) = x");
    shell.refuses(&format!("lfa parse g.ag --attributes --text {}", "u".repeat(60)), &["--limit"]);
    shell.refuses("lfa parse expr.cfg --attributes --text i", &["no attributes"]);
    shell.write("g.cfg", "S → let f(S) = S | x");
    shell.yes("lfa parse g.cfg --text 'let f(x) = x'");
}

#[test]
fn a_macros_grammar_has_a_graph_and_an_order_with_no_helpers() {
    let grammar = r#"grammar! { mod m; skip " ";
        pub line -> Vec<u8> { all:name(kind)+ % "," ":" kind:kind => all }
        name(kind: u8) -> u8 { "x" => kind }
        kind -> u8 { "k" => 1 } }"#;
    let attributes = evaluate("g.rs", grammar, "x, x : k");
    let shown = attributes.iter().map(|it| json!([it["name"], it["reads"], it["value"]]));
    let expected = json!([
        ["result", [], null],
        ["kind", [0], null],
        ["result", [1], null],
        ["kind", [0], null],
        ["result", [3], null],
        ["result", [2, 4], null],
    ]);
    assert_eq!(shown.collect::<Value>(), expected);
}

#[test]
fn the_drawing_has_an_arrow_for_each_dependency() {
    let shell = Shell::new();
    let dot = shell.yes("lfa parse sums.ag --attributes --text 1+2 --format dot");
    assert_eq!(dot.matches("dir=forward").count(), 6, "{dot}");
    let svg = shell.yes("lfa parse sums.ag --attributes --text 1+2 --format svg");
    assert!(svg.matches("rotate(").count() == 6 && svg.contains("total = 3"), "{svg}");
}
