//! Flags and exclusions.

on_every_engine! { conditions: {
    #[tree]
    mod g;
    skip " ";
    token NAME = r"[a-z]";
    flag STRUCTS = true;
    left "+";

    pub stmt -> String {
        "if" test:expr<STRUCTS = false> "{" body:stmt? "}" => format!("if {test} then {}", body.unwrap_or_default()),
        "{" "}" => "block".to_owned(),
        !"{" expr ";",
    }
    expr -> String {
        a:expr "+" b:expr => format!("({a}+{b})"),
        "(" expr<STRUCTS = true> ")",
        "{" "}" => "map".to_owned(),
        name:NAME "{" "}" if STRUCTS => format!("struct {name}"),
        name:NAME => name.to_owned(),
    }
}
    #[test]
    fn a_flag_is_handed_down_until_a_call_sets_it() {
        assert_eq!(g::stmt("if a + b { c {}; }").unwrap(), "if (a+b) then struct c");
        assert_eq!(g::stmt("if a + (b {}) {}").unwrap(), "if (a+struct b) then ");
        let error = g::stmt("if a {} {}").unwrap_err();
        assert_eq!(error.to_string(), r#"1:9: expected end of input, found "{""#);
    }

    #[test]
    fn an_exclusion_holds_only_for_the_next_token() {
        assert_eq!(g::stmt("{}").unwrap(), "block");
        assert_eq!(g::stmt("a + {} + b;").unwrap(), "((a+map)+b)");
        assert_eq!(g::stmt("{} + a;").unwrap_err().span(), 3..4);
    }

    #[test]
    fn a_tree_has_one_kind_for_all_the_copies_of_a_rule() {
        let (tree, _) = g::tree::stmt("if (a) { b; }");
        let is_expr = |node: &lfa_runtime::Node<'_, '_, _, _>| node.kind() == g::tree::Kind::Expr;
        assert_eq!(tree.root().descendants().filter(is_expr).count(), 3);
    }
}

lfa_macros::grammar! {
    mod dangling;
    skip " ";
    token NAME = r"[a-z]+";
    soft "let" as NAME;

    pub stmt -> String {
        "if" yes:stmt !"else" => format!("[{yes}]"),
        "if" yes:stmt "else" no:stmt => format!("[{yes}|{no}]"),
        "let" name:NAME? ";" => format!("let {}", name.unwrap_or_default()),
        !"let" name:NAME ";" => name.to_owned(),
    }
}

#[test]
fn an_exclusion_at_the_end_of_a_rule_is_about_what_follows_the_rule() {
    assert_eq!(dangling::stmt("if if a; else let let;").unwrap(), "[[a|let let]]");
    assert_eq!(dangling::stmt("if if a; else b; else let;").unwrap(), "[[a|b]|let ]");
}

lfa_macros::grammar! {
    mod records;
    flag WIDE = false;

    pub pair -> (u32, u32) { a:size(1) b:size<WIDE = true>(a.width) => (a.width, b.width) }
    size(unit: u32) -> { width: u32 } {
        "x" if !WIDE => { width: unit + 1 },
        "x" if WIDE => { width: unit * 10 },
    }
}

#[test]
fn the_copies_of_a_rule_share_its_record() {
    assert_eq!(records::pair("xx").unwrap(), (2, 20));
}
