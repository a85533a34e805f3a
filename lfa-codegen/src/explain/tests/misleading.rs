//! A help says what it costs, and an error shows the place where the parser really has to choose.

use super::typical::check;

#[test]
fn greed_that_loses_input_past_its_own_example_says_so() {
    let rules = "pub field { types (ID (\":\" \"8\")?)? \";\" }\ntypes { (\"long\" | ID)+ }";
    check(
        "",
        rules,
        &["ambiguous", "help: put #[greedy(ID)]", "refuses some input, such as: ", " x : 8 ;"],
    );
}

#[test]
fn a_guess_at_precedence_shows_its_trees() {
    let rules = "right \"~\";\npub q { q q , \"~\" q , ID }";
    check("", rules, &["ambiguous", "help: declare", "mean these trees:\n  \"~\" [ID ID]"]);
    let named = r#"pub e { e "+" e , e "max" e , ID }"#;
    check(
        "",
        named,
        &["ambiguous", "help: declare", "mean these trees:", "[ID \"+\" ID] \"max\" ID"],
    );
}

#[test]
fn the_instances_of_a_generic_rule_have_one_error() {
    let rules = "pub s { \"1\" call<\"a\"> , \"2\" call<\"b\"> }\n\
        call<X> { \"(\" items<X> \",\"? \")\" }\nitems<X> { X+ % \",\" }";
    check("", rules, &["help: put #[inline] on `items`, so"]);
}

#[test]
fn under_left_recursion_the_dot_is_after_the_recursive_symbol() {
    let rules = "pub p { p a , p b , \"<\" ID \">\" }\n\
        a { \"<\" a \">\" , \"<\" \"1\" }\nb { \"<\" b \">\" , \"<\" \"2\" }";
    check("ll1", rules, &["p • \"<\"", "help: use #[engine(lalr)]"]);
}

#[test]
fn a_last_separator_beside_empty_items_has_a_fix() {
    let rules = "pub table { row+ %% \";\" }\nrow { cell+ % \",\" }\ncell { ID? }";
    check("", rules, &["ambiguous", "[row: [cell: ()]]", "help: so that a last separator"]);
}

#[test]
fn a_soft_keyword_is_said_to_be_read_as_a_name() {
    let rules = "soft \"g\" as ID;\npub s { \"g\" \"(\" ID \")\" \":\" , ID \"(\" ID \")\" }";
    check("", rules, &["read \"g\" as ID in `s`", "help: put #[lookahead]"]);
}

#[test]
fn operators_behind_an_exclusion_are_offered_precedence() {
    let rules = "pub s { !\"{\" e \";\" }\ne { e \"+\" e , \"{\" e \"}\" , ID }";
    check("", rules, &["ambiguous", "help: declare precedence", "left \"+\";"]);
}
