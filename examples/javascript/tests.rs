use javascript_syntax::javascript::{self, recover, tree};

/// Whether the text is a script, by all three entries.
fn is_script(text: &str) -> bool {
    let is_valid = javascript::script(text).is_ok();
    assert_eq!(recover::script(text).1.is_empty(), is_valid, "{text}");
    assert_eq!(tree::script(text).1.is_empty(), is_valid, "{text}");
    is_valid
}

fn is_module(text: &str) -> bool {
    let is_valid = javascript::module(text).is_ok();
    assert_eq!(recover::module(text).1.is_empty(), is_valid, "{text}");
    assert_eq!(tree::module(text).1.is_empty(), is_valid, "{text}");
    is_valid
}

/// The texts are separated by ` | `.
fn check(judge: fn(&str) -> bool, valid: &str, invalid: &str) {
    for text in valid.split(" | ") {
        assert!(judge(text), "{text:?} is refused");
    }
    for text in invalid.split(" | ") {
        assert!(!judge(text), "{text:?} is accepted");
    }
}

/// The texts of the tree's nodes of one kind, in order.
fn texts(text: &str, kind: tree::Kind) -> Vec<String> {
    let (tree, errors) = tree::script(text);
    assert!(errors.is_empty(), "{text}: {errors:?}");
    tree.walk().filter(|node| node.kind() == kind).map(|node| node.text().to_owned()).collect()
}

#[test]
fn a_semicolon_is_inserted_only_where_the_next_token_cannot_come() {
    let statements = |text| texts(text, tree::Kind::Statement);
    assert_eq!(statements("p = q\n(r)\ns"), ["p = q\n(r)", "s"]);
    assert_eq!(statements("p\n++\nq"), ["p", "++\nq"]);
    assert_eq!(statements("p /*\n*/ q"), ["p", "q"]);
    check(
        is_script,
        "{ p } q | do p; while (q) r | if (p) do; while (q); else r | p\u{2028}q | var p\n/q/.r",
        "p q | for (p\nq\n) ; | if (p)\nelse q | p /* */ q | while (p)",
    );
}

#[test]
fn some_line_breaks_are_restricted() {
    assert_eq!(texts("() => { return\np }", tree::Kind::ReturnStatement), ["return"]);
    assert_eq!(texts("for (;;) break\np", tree::Kind::BreakStatement), ["break"]);
    assert_eq!(texts("function* g() { yield\np }", tree::Kind::YieldExpression), ["yield"]);
    assert_eq!(texts("async\nfunction f() {}", tree::Kind::FunctionDeclaration).len(), 1);
    check(
        is_script,
        "p =>\nq | async\n(p) | ({ async\n() {} })",
        "throw\np | p\n=> q | async\n(p) => q | ({ async\nf() {} }) | function* g() { yield\n* p }",
    );
}

#[test]
fn a_slash_is_what_the_parser_can_take() {
    let regexes = |text| texts(text, tree::Kind::Regex);
    assert_eq!(regexes("if (p) /q/g.r; (p) /q/g.r"), ["/q/g"]);
    assert_eq!(regexes("function f() {} /=/; p = function () {} /q/ r"), ["/=/"]);
    assert_eq!(regexes(r"p++ / 2 / /[/]\//"), [r"/[/]\//"]);
}

#[test]
fn a_brace_ends_a_substitution_only_in_a_template() {
    assert_eq!(
        texts("`p${{ q: `${r}` }}s${() => { t }}$`", tree::Kind::TemplateTail),
        ["}`", "}$`"]
    );
    check(is_script, r"{ p }`q` | p`\${\0`.q | `$$`", r"`${}` | `${p` | `\01` | `\u`");
}

#[test]
fn the_flags_reach_as_far_as_the_standard_says() {
    check(
        is_script,
        "for (p = (q in r), s[t in u];;); | var yield, await | function* g() { (function yield() {}) } | \
         async function f() { await p; () => await } | function* g() { ({ [yield]: p.yield }) }",
        "for (p = q in r;;); | for (p => q in r;;); | function* g() { var yield } | yield p | await p | \
         async function f() { await } | async await => p | { return } | (function* yield() {})",
    );
}

#[test]
fn a_statement_does_not_start_as_a_declaration_does() {
    check(
        is_script,
        "let | let.p | let\n[p] = q | if (p) let\nq | for (let in p); | for (let of of p); | async | p: function f() {}",
        "{ p: 1, q: 2 } | function () {} | async function () {} | class {} | if (p) let [q] = r | \
         for (let.p of q); | while (p) function f() {} | if (p) async function f() {} | const p | let [p]",
    );
}

#[test]
fn a_pattern_is_told_from_an_expression_by_what_follows() {
    check(
        is_script,
        "[p, , q.r = 1, { s = 2, t: [u] }, ...v] = w | ({ p = 1 }, [q], ...r) => s | ((p)) = (q.r)++ | \
         async (p, ...q) => r | async (p, ...q) | for ({ p = 1 } of q); | [{ p: 1 }.q] = r | (p,) => q",
        "({ p = 1 }) | [...p, q] = r | ([p]) = q | (p.q) => r | ((p)) => q | [p] += q | p() = q | ++p++ | \
         (p,) | () | p + q => r | -p ** q | new p++",
    );
}

#[test]
fn strict_code_has_no_legacy_forms() {
    check(
        is_script,
        r"017 + 09.5 + '\7' | function f() { 'use strict' } 01 | (class {}), 01 | p; 'use strict'; 01 | 'use strict'.p; 01 | with (p) q | for (var p = 1 in q);",
        r"'p'; 'use strict'; 01 | () => { 'use strict'; '\7' } | '\7'; 'p'; 'use strict' | class P { q() { 09 } } | 'use strict'; with (p) q | 'use strict'; if (p) function f() {}",
    );
}

#[test]
fn tokens_end_where_the_standard_ends_them() {
    check(
        is_script,
        "1..p + .5e-3 + 0b1 + 0O7 + 0xF | \\u0070\\u{71} | ゛\u{200D} | p.class.\\u0069f | '\\\r\n\\u{10FFFF}' | \
         p <!-- q ) | --> p )\n /* */ --> q ) | p-->q",
        "1in p | 0b2 | 1.p | \\u0030 | p\\u0020 | \\u{D800} | '\\u{110000}' | '\\x1' | '\\8' | 'p\nq' | /* p | p; --> q | /p\n/",
    );
}

#[test]
fn a_module_has_imports_and_exports_and_is_strict() {
    check(
        is_module,
        "import p, { if as q, as, } from 'r'; import * as s from 't'; import 'u' | export * from 'p' | \
         export { p as default }; export const q = 1 | export default async function () {} (p) | export default { p }",
        "{ import 'p' } | import { if } from 'p' | export p | export default function () {}.p | \
         01 | await | <!-- p | p\n--> q | return",
    );
    assert!(!is_script("import 'p'"));
}

#[test]
fn nesting_has_no_bound() {
    for (open, close) in
        [("(", ")"), ("[", "]"), ("p({ q: function () { return ", "} })"), ("`${", "}`")]
    {
        let text = format!("{}p{}", open.repeat(2000), close.repeat(2000));
        assert!(javascript::script(&text).is_ok(), "{open}");
    }
}

#[test]
fn each_mistake_gives_one_error() {
    let (_, errors) = recover::script("var p = ;\nf(p q)\nif (p { q }\n");
    let messages: Vec<_> = errors.iter().map(|error| (error.line(), error.column())).collect();
    assert_eq!(messages, [(1, 9), (2, 5), (3, 7)]);
    assert_eq!(errors[0].message().to_string(), r#"expected an expression, found ";""#);
}
