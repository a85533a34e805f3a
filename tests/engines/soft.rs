//! Soft keywords.

on_every_engine! { statements: {
    #[recover] #[tree]
    mod g;
    skip " ";
    token NAME: String = r"[a-z]+" => text!().to_uppercase();
    soft "match" "case" as NAME;
    soft "spare" as NAME;

    pub stmt -> String {
        "match" subject:value ":" cases:("case" value ";")+ => format!("{subject}?{}", cases.join("|")),
        target:NAME "=" value:value ";" => format!("{target}={value}"),
    }
    value -> String { names:NAME+ % "." => names.join(".") }
}
    #[test]
    fn a_soft_keyword_has_the_value_of_the_name() {
        assert_eq!(g::stmt("match = case.spare.x;").unwrap(), "MATCH=CASE.SPARE.X");
        assert_eq!(g::stmt("match match: case case; case y;").unwrap(), "MATCH?CASE|Y");
    }

    #[test]
    fn it_is_expected_only_where_it_is_a_keyword() {
        let message = |text| g::stmt(text).unwrap_err().to_string();
        assert_eq!(message("="), r#"1:1: expected NAME or "match", found "=""#);
        assert_eq!(message("x = ;"), r#"1:5: expected NAME, found ";""#);
        assert_eq!(message("match x: y"), r#"1:10: expected "case", found "y""#);
        let (_, errors) = g::recover::stmt("x = ;");
        assert_eq!(errors[0].expected(), ["NAME"]);
    }

    #[test]
    fn a_tree_shows_it_as_what_it_is_read_as() {
        for text in ["match match: case case;", "match match: case case"] {
            let (tree, _) = g::tree::stmt(text);
            let mut kinds = Vec::from_iter(tree.root().descendants().map(|node| node.kind().name()));
            kinds.retain(|name| !["skipped text", "stmt", "value"].contains(name));
            assert_eq!(kinds.join(" "), r#""match" NAME ":" "case" NAME ";""#);
        }
    }

    #[test]
    fn a_repair_makes_up_a_name_and_not_a_keyword() {
        let (tree, _) = g::tree::stmt("x = ;");
        let missing = tree.root().descendants().filter(|node| node.is_missing());
        assert_eq!(Vec::from_iter(missing.map(|node| node.kind().name())), ["NAME"]);
        assert_eq!(g::recover::stmt("x = ;").0, None);
    }
}

lfa_macros::grammar! {
    mod typed_word;
    skip " ";
    token NAME = r"[a-z]+";
    token YES: bool = "yes" => true;
    soft "yes" as NAME;
    left NAME;
    left "+";

    pub answer -> (bool, &str) { "?" YES NAME }
    pub apply -> String {
        #[prec(NAME)] f:apply x:apply => format!("({f} {x})"),
        a:apply "+" b:apply => format!("({a}+{b})"),
        name:NAME => name.to_owned(),
    }
}

#[test]
fn a_word_with_a_value_of_its_own_is_text_as_a_name_and_binds_as_one() {
    assert_eq!(typed_word::answer("? yes yes").unwrap(), (true, "yes"));
    assert_eq!(typed_word::apply("f yes + x yes").unwrap(), "((f (yes+x)) yes)");
}

lfa_macros::grammar! {
    #[recover]
    mod reading_ahead;
    skip " ";
    token NAME = r"[a-z]+";
    soft "match" "case" as NAME;

    pub stmt -> &str { choice => "choice", expr ";" => "call" }
    choice { "match" expr ":" "case" }
    #[lookahead]
    expr { NAME, expr "(" expr ")", "(" expr ")" }
}

#[test]
fn look_ahead_tells_a_keyword_from_a_name() {
    assert_eq!(reading_ahead::stmt("match (case): case").unwrap(), "choice");
    assert_eq!(reading_ahead::stmt("match (case);").unwrap(), "call");
    for (text, expected) in [("match (", ["NAME", r#""(""#]), ("match (a", [r#""(""#, r#"")""#])] {
        assert_eq!(reading_ahead::stmt(text).unwrap_err().expected(), expected);
        assert_eq!(reading_ahead::recover::stmt(text).1[0].expected(), expected);
    }
}
