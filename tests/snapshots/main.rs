//! What small grammars expand to, so that a change to the generator shows in its diff.
//!
//! `INSTA_UPDATE=always cargo test --test snapshots` records them anew.

mod expansion;

fn check(name: &str, grammar: &str) {
    let expansion = lfa_codegen::expand(grammar.parse().unwrap());
    let rust = prettyplease::unparse(&syn::parse2(expansion).unwrap());
    assert!(!rust.contains("compile_error"), "{rust}");
    insta::with_settings!({
        snapshot_path => ".",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, { insta::assert_snapshot!(name, rust) });
}

#[test]
fn operators_on_each_engine() {
    for engine in ["ll1", "ll1_table", "slr", "lalr", "lr1"] {
        let rules = r#"mod g; token N: u8 = r"[0-9]" => text!().parse()?; left "-";
            pub e -> u8 { a:e "-" b:e => a - b, N }"#;
        check(&format!("operators_{engine}"), &format!("#[engine({engine})] {rules}"));
    }
}

#[test]
fn a_list_of_tokens_that_begin_alike() {
    let grammar = r#"mod g; skip " "; token NAME = r"[a-z]+";
        pub list -> Vec<Option<&str>> { item* }
        item -> Option<&str> { "nil" => None, name:NAME => Some(name) }"#;
    check("keywords", grammar);
}

#[test]
fn recovery_and_trees_over_extern_tokens() {
    let grammar = r#"#[recover] #[tree] mod g(count: &mut u8); extern char { "a" = 'a' }
        pub s { "a" => *count += 1 }"#;
    check("recover_and_tree", grammar);
}

#[test]
fn attributes_during_the_parse_and_after_it() {
    let header = r#"mod g; extern char { "a" = 'a', "b" = 'b' }"#;
    let rules =
        r#"pub s(n: u8) -> { sum: u8 } { "a" r:s(n + 1) "b" => { sum: r.sum }, () => { sum: n } }"#;
    check("attributes_ll1", &format!("#[engine(ll1)] {header} {rules}"));
    check("attributes_lalr", &format!("#[engine(lalr)] {header} {rules}"));
}
