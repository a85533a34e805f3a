//! Each way to nest or chain, at every size up to far past its limit.

use super::*;
use crate::diagnostic::MAX_SHOWN;

/// The stack that rustc and rust-analyzer give a macro, halved.
const STACK: usize = 4 << 20;

/// `(grammar with @ for the nest, before, core, after)`, and a size that must be accepted.
const NESTS: [(&str, &str, &str, &str, usize); 39] = [
    ("pub a { @ }", "(", "T", ")", 60),
    ("pub a -> V { @ }", "", "T", "?", 60),
    ("pub a -> V { @ }", "(T ", "T", ")*", 30),
    ("pub a -> V { @ }", "T+ % ", "T", "", 60),
    ("pub a { @ } g<X> -> Vec<X> { X* }", "g<", "T", ">", 30),
    ("token U = @; pub a { U }", "(", "T", ")", 60),
    ("token U = @; pub a { U }", "!", "T", "", 60),
    ("token U = @; pub a { U }", "", "T", "*", 60),
    ("pub a -> @ { T }", "Vec<", "u8", ">", 30),
    ("pub a -> @ { T }", "Map<K, ", "u8", ">", 30),
    ("pub a -> @ { T }", "&", "u8", "", 60),
    ("pub a -> @ { T }", "*const ", "u8", "", 60),
    ("pub a -> @ { T }", "fn() -> ", "u8", "", 30),
    ("pub a -> @ { T }", "<", "u8", " as A>::B", 30),
    ("pub a -> @ { T }", "dyn Fn() -> ", "u8", "", 30),
    ("pub a { @:T }", "(", "x", ",)", 60),
    ("pub a { (@):T }", "x @ ", "_", "", 0),
    ("pub a { T => @ }", "(", "span!()", ")", 60),
    ("pub a { T => @ }", "{", "1", "}", 60),
    ("pub a { T => @ }", "-", "1", "", 60),
    ("pub a { T => @ }", "return ", "1", "", 60),
    ("pub a { T => (@) }", "|a, b| ", "1", "", 30),
    ("pub a { T => @ }", "a = ", "1", "", 60),
    ("pub a { T => @ }", "", "text!()", " + 1", 200),
    ("pub a { T => @ }", "", "x", ".f(1)", 200),
    ("pub a { T => @ }", "", "x", "()", 60),
    ("pub a { T => @ }", "", "x", " as u8", 60),
    ("pub a { T => @ }", "if a < b { 1 } else ", "{ 2 }", "", 200),
    ("pub a { T => @ }", "if ", "a", " {} else {}", 60),
    ("pub a { T => @ }", "match ", "a", " {}", 60),
    ("pub a { T => @ }", "(", "x", "+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1)", 10),
    ("pub a { T => @ }", "S { a: 1, b: ", "1", "}", 60),
    ("pub a { T => @ }", "a =-", "1", "", 30),
    ("pub a { T => @ }", "&mut ", "1", "", 60),
    ("pub a { T => @ }", "#[a] - ", "1", "", 30),
    ("pub a { T => @ }", "move |a|", "1", "", 60),
    ("pub a { T => @ }", "", "a", " && a == b || c", 100),
    ("use @; pub a { T }", "a::", "b", "", 30),
    ("pub a { T => { use @; } }", "a::", "b", "", 30),
];

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK).spawn(test).unwrap().join().unwrap();
}

fn is_refused(source: &str, code: &str) -> bool {
    reports(source).iter().any(|report| report.starts_with(code))
}

#[test]
fn nesting_is_refused_before_the_stack_runs_out() {
    on_small_stack(|| {
        for (grammar, before, core, after, usual) in NESTS {
            let source = |size: usize| {
                let nest = [&before.repeat(size), core, &after.repeat(size)].concat();
                format!(r#"mod m; token T = "t"; {}"#, grammar.replace('@', &nest))
            };
            let errors = reports(&source(usual));
            assert!(errors.iter().all(|report| report.starts_with("L9")), "{errors:?}");
            // The search ends by running the deepest grammar that is accepted.
            let sizes: Vec<_> = (usual..700).collect();
            let refused = sizes.partition_point(|&size| !is_refused(&source(size), "L006"));
            assert!(refused < sizes.len() && is_refused(&source(2_000), "L006"), "{}", source(2));
        }
    });
}

#[test]
fn long_flat_grammars_are_not_limited() {
    let flat = [
        ("token U = T @; pub a { U T }", r#"- "x" & T "#),
        ("pub a { @ }", "T "),
        ("pub a { T => [@] }", "-1, a | b, |x| x, c == d,  "),
        ("pub a { T => { @ } }", "let x = a + b; if a { b } "),
        ("pub a { T => match x { @ } }", "A | B if a < b => -1, C => {} "),
    ];
    for (grammar, piece) in flat {
        let source =
            format!(r#"mod m; token T = "t"; {}"#, grammar.replace('@', &piece.repeat(600)));
        assert_eq!(reports(&source), [""; 0], "{piece}");
    }
    let fragments: String = (0..3_000).map(|n| format!("fragment F{n} = F{};", n + 1)).collect();
    let rules: String = (0..3_000).map(|n| format!("r{n} {{ r{} }}", n + 1)).collect();
    let source = format!(
        r#"mod m; token T = F0; {fragments} fragment F3000 = "f"; pub {rules} r3000 {{ T }}"#
    );
    assert_eq!(reports(&source), [""; 0]);
}

#[test]
fn generic_expansion_is_bounded() {
    on_small_stack(|| {
        let doubled =
            format!("pub b {{ {}T{} }} d<X> -> (X, X) {{ X X }}", "d<".repeat(60), ">".repeat(60));
        let wrapped = format!(
            "pub b {{ {}T{} }} d<X> -> &&&&&&&&&&X {{ X }}",
            "d<".repeat(60),
            ">".repeat(60)
        );
        let fanned: String =
            (0..12).map(|n| format!("f{n}<X> {{ f{0}<X?> f{0}<X+> }}", n + 1)).collect();
        let cases = [
            ("pub b { g<T> } g<X> { X, g<X?> }", "nest more than 64 deep"),
            ("pub b { g<T> } g<X> { X, g<g<X>> }", "nest more than 64 deep"),
            ("pub b { g<T> } g<X> { X, g<(X X)> }", "more than 2000 parts"),
            (&doubled, "type has more than 2000 tokens"),
            (&wrapped, "type nests too deeply"),
            (&format!("pub b {{ f0<T> }} {fanned} f12<X> {{ X }}"), "more than 2000 instances"),
        ];
        for (rules, cause) in cases {
            let errors = reports(&format!(r#"mod m; token T = "t"; {rules}"#));
            assert!(
                errors.len() == 1 && errors[0].starts_with("L016") && errors[0].contains(cause),
                "{errors:?}"
            );
        }
    });
}

#[test]
fn errors_past_the_cap_are_counted() {
    let names: String = (0..MAX_SHOWN + 7).map(|n| format!("x{n} ")).collect();
    let (_, diagnostics) = run(format!("mod m; pub a {{ {names} }}").parse().unwrap());
    let items = proc_macro2::TokenStream::from_iter(diagnostics.to_items()).to_string();
    assert_eq!(items.matches("[L010]").count(), MAX_SHOWN);
    assert!(items.contains("and 7 more"));
}
