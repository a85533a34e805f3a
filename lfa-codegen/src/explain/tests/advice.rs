//! Typical conflicts that no checked edit repairs, unless by look-ahead. The message says what to aim for, and a grammar
//! that does so builds.

use super::Report;
use super::typical::{check, source};

/// The advice is the same on every engine, and `repaired` follows it.
#[track_caller]
fn check_advice(rules: &str, parts: &[&str], repaired: &str) {
    for engine in ["", "ll1", "lalr"] {
        check(engine, rules, parts);
    }
    assert_builds(repaired);
}

#[track_caller]
fn assert_builds(rules: &str) {
    assert!(Report::new(&source("", rules), 0).analysis.is_ok());
}

#[test]
fn a_declaration_that_is_also_a_product_names_both_alternatives() {
    check_advice(
        "left \"*\";\npub s { t ID \";\" , e \";\" }\nt { ID , t \"*\" }\ne { e \"*\" e , ID }",
        &["ambiguous", "narrow one of these", "\n  `s`: t ID \";\"\n  `s`: e \";\""],
        "left \"*\";\npub s { \"let\" t ID \";\" , e \";\" }\nt { ID , t \"*\" }\ne { e \"*\" e , ID }",
    );
}

#[test]
fn a_tuple_of_one_names_both_alternatives() {
    check_advice(
        r#"pub t { "(" t ")" , "(" t* % "," ")" , ID }"#,
        &[
            "ambiguous",
            "\"(\" [t] \")\"\n",
            "or merge them\n  `t`: \"(\" t \")\"\n  `t`: \"(\" t* %",
        ],
        r#"pub t { "(" t* % "," ")" , ID }"#,
    );
}

#[test]
fn a_block_that_is_a_statement_and_a_value_names_both_alternatives() {
    let with = |statements| {
        format!("pub b {{ \"{{\" s* e? \"}}\" }}\ns {{ {statements} }}\ne {{ ID , b }}")
    };
    let parts = ["ambiguous", "or merge them\n  `s`: b\n  `e`: b"];
    check_advice(&with("e \";\" , b"), &parts, &with("e \";\""));
}

#[test]
fn between_needs_a_narrower_operand() {
    let with = |operand| {
        format!(
            "left \"and\" \"between\";\npub e {{ e \"and\" e , e \"between\" {operand} \"and\" e , ID }}"
        )
    };
    let advice = "use a narrower rule, one with no bare \"and\", for the `e` before \"and\" in";
    check("", &with("e"), &["ambiguous", advice]);
    assert_builds(&with("ID"));
}

#[test]
fn two_rules_with_alternatives_in_common_are_one_cause() {
    let members = |first, second| format!("pub m {{ {first}+ ID \";\" , {second}+ ID \"(\" }}\n");
    check_advice(
        &(members("f", "g") + "f { \"pub\" , \"own\" , \"mut\" }\ng { \"pub\" , \"own\" }"),
        &["let one rule match both `f` and `g` here"],
        &(members("f", "f") + "f { \"pub\" , \"own\" , \"mut\" }"),
    );
}

#[test]
fn no_engine_is_suggested_that_has_the_conflict_too() {
    let cast = "pub e { \"(\" t \")\" e , \"(\" e \")\" , ID }\nt { ID , \"int\" }";
    let lambda = r#"pub e { "(" ID* % "," ")" "=>" e , "(" e ")" , ID }"#;
    for rules in [cast, lambda] {
        check("ll1", rules, &["on \")\""]);
    }
    check("", cast, &["two tokens", "let one rule match both `e` and `t` here"]);
    assert_builds(r#"pub e { "(" e ")" e , "(" e ")" , ID , "int" }"#);
}

#[test]
fn a_trailing_separator_is_told_of_its_own_spelling() {
    let rules = "pub c { \"(\" list \",\"? \")\" }\nlist { ID* % \",\" }";
    check("", rules, &["may end with \",\" is written with %%", "help: put #[inline]"]);
    assert_builds("pub c { \"(\" list \")\" }\nlist { ID* %% \",\" }");
}

#[test]
fn a_list_that_goes_on_is_not_said_to_finish() {
    let rules = "pub c { name \".\" \"*\" , path }\npub name { ID }\npath { ID+ % \".\" }";
    check("", rules, &["end an item of `ID+ % \".\"` in `path`", "to repair it"]);
    assert_builds(r#"pub c { ID+ % "." ("." "*")? }"#);
}

#[test]
fn a_rule_that_runs_into_the_next_is_to_have_an_end() {
    check_advice(
        "pub all { rule* }\npub rule { ID \":\" ID* }",
        &["end `rule` with a token of its own"],
        "pub all { rule* }\nrule { ID \":\" ID* \";\" }",
    );
}
