//! The conflicts that people really write. Each gives one message, whose fixes repair the grammar.

use super::{Report, in_full, user};
use crate::diagnostic::MAX_SHOWN;
use lfa_analysis::explain::{Notation, describe_ll};

/// `rules` has a line for each rule, and ` , ` between alternatives.
pub fn source(engine: &str, rules: &str) -> String {
    let header = if engine.is_empty() { String::new() } else { format!("#[engine({engine})] ") };
    let lines: Vec<_> = rules.lines().map(str::trim).collect();
    format!("{header}mod m; skip \" \"; token ID = r\"[a-z]\";\n{}", lines.join("\n"))
}

/// The grammar's one message, which must have each of `parts`. Unless they have a help, it has none
/// but those with `#[lookahead]`. Every help repairs the grammar.
#[track_caller]
pub fn check(engine: &str, rules: &str, parts: &[&str]) {
    let source = source(engine, rules);
    let explanations = Report::new(&source, MAX_SHOWN).explanations;
    let message = Vec::from_iter(explanations.iter().map(in_full)).join("\n\n");
    assert_eq!(explanations.len(), 1, "{message}");
    for part in parts {
        assert!(message.contains(part), "no {part:?} in\n{message}");
    }
    let has_other_help = explanations[0].helps.iter().any(|help| !help.contains("#[lookahead]"));
    assert!(!has_other_help || parts.concat().contains("help: "), "{message}");
    for word in ["ambiguous", "refuses"] {
        assert_eq!(message.contains(word), parts.concat().contains(word), "{word} in\n{message}");
    }
    for help in &explanations[0].helps {
        let fixed = user::follow(&source, help);
        assert!(fixed.iter().any(|it| Report::new(it, 0).analysis.is_ok()), "{help}\n{fixed:#?}");
    }
}

#[test]
fn the_dangling_else_in_every_spelling_and_on_every_engine() {
    let parts = [
        "on \"else\": the grammar is ambiguous",
        "\"if\" [\"if\" s \"else\" s]\n  \"if\" [\"if\" s] \"else\" s",
        "for example: if if go else go",
        "help: put #[greedy(\"else\")] on `s`",
    ];
    for engine in ["", "ll1", "ll1_table", "slr", "lalr", "lr1"] {
        check(engine, r#"pub s { "if" s , "if" s "else" s , "go" }"#, &parts);
        check(engine, r#"pub s { "if" s ("else" s)? , "go" }"#, &parts);
        check(engine, "pub s { \"if\" s t , \"go\" }\n t { \"else\" s , () }", &parts);
    }
}

#[test]
fn fifteen_operators_give_one_message() {
    let operators = "+ - * / % ** == != < > && || | & <<".split(' ');
    let rule = format!(
        "pub e {{ {}ID }}",
        String::from_iter(operators.map(|it| format!("e {it:?} e , ")))
    );
    let lines = r#"
  left "||";
  left "&&";
  left "==" "!=";
  left "<" ">";
  left "|";
  left "&";
  left "<<";
  left "+" "-";
  left "*" "/" "%";
  right "**";"#;
    for engine in ["", "ll1", "slr"] {
        check(engine, &rule, &["and 8 more: the grammar is ambiguous", "help: declare", lines]);
    }
}

#[test]
fn an_operator_that_was_left_out_is_put_where_it_belongs() {
    let with = |operator: &str, help| {
        let rules = format!(
            "left \"==\";\nleft \"*\";\npub e {{ e \"==\" e , e \"*\" e , e {operator} e , ID }}"
        );
        check("", &rules, &["ambiguous", &format!("note: {operator} has no precedence"), help]);
    };
    with("\"/\"", "help: add \"/\" to the precedence line that has \"*\"");
    with("\"+\"", "help: declare precedence after the line that has \"==\"");
    with("\"||\"", "help: declare precedence before the other lines");
    with("\"^\"", "help: declare precedence after the other lines");
    let sql = "left \"and\";\nnonassoc \"=\";\npub e { e \"and\" e , e \"=\" e , \"not\" e , ID }";
    check(
        "",
        sql,
        &[
            "ambiguous",
            "\"not\" has no",
            "help: declare precedence after the line that has \"and\"",
        ],
    );
}

#[test]
fn operators_of_every_shape() {
    let unary = r#"pub e { e "-" e , "-" e , e "[" e "]" , ID }"#;
    check("", unary, &["ambiguous", "help: ", "left \"-\";\n  right PREFIX;\n  left \"[\";"]);
    check("", r#"pub e { e "?" e ":" e , ID }"#, &["ambiguous", "help: ", "right \"?\" \":\";"]);
    let lambda = r#"pub t { "fn" t , t t , "(" t ")" , ID }"#;
    check("", lambda, &["ambiguous", "help: ", "put #[prec(ADJACENT)] on `t`: t t"]);
    let hidden = "pub e { e op e , ID }\n op { \"+\" , \"*\" }";
    check("", hidden, &["ambiguous", "help: put #[inline] on `op`"]);
    check("", "precedence \"+\";\npub e { e \"+\" e , ID }", &["ambiguous", "help: change `prec"]);
}

#[test]
fn more_look_ahead_is_not_called_ambiguity() {
    let rules = "pub all { rule* }\n rule { ID \":\" ID* }";
    let ways = "ID or end of input for the first way, \":\" for the second";
    check("", rules, &["two tokens", ways, "help: put #[lookahead] on `rule`"]);
    let early = "pub s { name \".\" \"new\" , ID \".\" \"len\" }\n name { ID }";
    check("", early, &["two tokens", "help: put #[inline] on `name`"]);
    check(
        "",
        r#"pub p { "(" p "(" , () }"#,
        &["one token of look-ahead is not enough", "to repair it"],
    );
}

#[test]
fn the_next_engine_that_helps_is_named() {
    let slr = "pub s { l \"=\" r , r }\n l { \"*\" r , ID }\n r { l }";
    check("slr", slr, &["[L201]", "SLR's look-aheads", "help: use #[engine(lalr)]"]);
    let lalr = "pub s { \"1\" c \"+\" , \"2\" d \"+\" , \"1\" d \"-\" , \"2\" c \"-\" }\nc { ID }\nd { ID }";
    for engine in ["slr", "lalr"] {
        check(engine, lalr, &["[L202]", "help: use #[engine(lr1)]"]);
    }
    let nested = "pub s { a , b }\n a { \"(\" a \")\" , \"1\" }\n b { \"(\" b \"]\" , \"2\" }";
    check("ll1", nested, &["FIRST/FIRST", "can nest too deeply", "help: use #[engine(lalr)]"]);
}

#[test]
fn strict_has_the_textbook_conflicts() {
    let lenient = "help: remove `strict`";
    check(
        "ll1, strict",
        r#"pub s { ID "=" , ID "(" }"#,
        &["FIRST/FIRST conflict in `s` on ID", lenient],
    );
    check(
        "ll1, strict",
        "pub s { o ID }\n o { ID , () }",
        &["FIRST/FOLLOW conflict in `o` on ID", lenient],
    );
    let cycle = "`e`: call\n  `call`: e \"(\"";
    check(
        "ll1, strict",
        "pub e { call , ID }\n call { e \"(\" }",
        &["left recursion", cycle, lenient],
    );
}

#[test]
fn a_fix_that_loses_sentences_says_so() {
    let hidden = "pub s { sign s \"!\" , ID }\n sign { \"-\" , () }";
    check("ll1", hidden, &["can't be rewritten", "help: ", "refuses some input, such as: x !"]);
    let elsewhere = "pub d { \"<\" a* \">\" , a \"mod\" }\na { \"@\"* }";
    check(
        "",
        elsewhere,
        &["ambiguous", "help: write `\"@\"+`", "refuses some input, such as: mod"],
    );
    let cast = "pub e { e \"*\" e , e \"as\" t , ID }\nt { ID , t \"*\" }";
    check("", cast, &["ambiguous", "help: declare", "refuses some input, such as: x as x *"]);
}

#[test]
fn repeating_nothing_is_one_cause() {
    let note = "note: `line*` repeats something that can match nothing";
    for engine in ["", "ll1"] {
        let plus = "help: write `ID+` for the `ID*` in line 3";
        check(engine, "pub all { line* }\n line { ID* }", &["ambiguous", note, plus]);
        check(engine, "pub all { line* }\n line { ID? }", &["ambiguous", note, "to repair it"]);
        check(engine, "pub all { (ID* | \"-\")* }", &["ambiguous", "help: write `ID+`"]);
    }
}

#[test]
fn what_is_optional_already_needs_no_question_mark() {
    for engine in ["", "ll1"] {
        let rules = "pub d { a? \"fn\" , a \"mod\" }\na { \"@\"* }";
        check(engine, rules, &["ambiguous", "help: write `a` for the `a?` in line 2"]);
    }
}

#[test]
fn groups_lists_and_generic_rules_are_shown_as_written() {
    let choice = "pub s { (path | name) \";\" }\n path { ID+ % \"::\" }\n name { ID }";
    check("", choice, &["ambiguous", "[path: ID] \";\"\n  [name: ID] \";\""]);
    let generic = "pub s { list<list<ID>> }\n list<X> { X+ % \",\" }";
    check(
        "",
        generic,
        &["`list<ID>` on \",\"", "ambiguous", "help: put #[greedy(\",\")] on `list`"],
    );
    let twice =
        ["on ID: the grammar is ambiguous", "match nothing with `ID?`", "help: put #[greedy(ID)]"];
    check("", r#"pub s { ID? ID? ";" }"#, &twice);
    let list = "pub s { l \",\" \";\" }\n l { ID* %% \",\" }";
    check("", list, &["finish `l`: ID* %% \",\"", "two tokens", "help: put #[inline] on `l`"]);
}

#[test]
fn cycles_and_doubles_are_named() {
    check(
        "",
        "pub a { b , ID }\n b { a }",
        &["ambiguous", "`a` can consist of `a` and nothing else"],
    );
    check(
        "",
        r#"pub s { ID "!" , "?" , ID "!" }"#,
        &["ambiguous", "this alternative is there twice", "remove one of the two"],
    );
}

#[test]
fn messages_are_in_source_order_and_only_the_first_are_worked_out() {
    let rule = |n| format!("pub r{n} {{ \"k{n}\" r{n} (\"e{n}\" r{n})? , ID }}\n");
    let report = Report::new(&source("", &String::from_iter((0..5).map(rule))), 2);
    assert_eq!(report.explanations.len(), 5);
    for (n, explanation) in report.explanations.iter().enumerate() {
        assert!(explanation.message.starts_with(&format!("shift/reduce conflict in `r{n}`")));
        assert_eq!(explanation.helps.len(), usize::from(n < 2));
    }
}

#[test]
fn a_textbook_grammar_is_told_of_its_transformations() {
    let message = |text| {
        let grammar = lfa_theory::testing::grammar(text);
        in_full(&describe_ll(&grammar, &Default::default(), Notation::Textbook, 1).unwrap()[0])
    };
    assert!(message("E→E+i|i").contains("remove-left-recursion\nhelp: use `--engine lalr`"));
    assert!(message("S→ab|ac").contains("left-factor"));
    assert!(!message("E→E+E|i").contains("help"));
}

#[test]
fn the_manual_shows_the_real_message() {
    let rules = r#"pub stmt { "if" ID stmt , "if" ID stmt "else" stmt , "go" }"#;
    let message = in_full(&Report::new(&source("", rules), 1).explanations[0]);
    let shown = include_str!("../../../../docs/conflicts.md").replace("\n       ", "\n");
    assert!(shown.contains(&format!("```text\nerror: {message}\n```")), "{message}");
}
