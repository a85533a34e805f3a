//! The fixes that let the parser choose later, and the search for ties among covered conflicts.

use lfa_theory::grammar::{Earley, Symbol};
use lfa_theory::testing::Random;

use super::typical::{check, source};
use super::{Report, random};

const LAMBDA: &str = r#"pub e { "(" ID* % "," ")" "=>" e , "(" e ")" , ID }"#;
const DECLARATION: &str = "pub s { t ID \";\" , e \";\" }\nt { ID , t \"*\" }\ne { ID \"*\" ID }";

#[track_caller]
fn assert_builds(engine: &str, rules: &str) {
    let report = Report::new(&source(engine, rules), 1);
    assert!(
        report.analysis.is_ok() && report.explanations.is_empty(),
        "{:#?}",
        report.explanations
    );
}

#[test]
fn lookahead_is_offered_where_more_tokens_tell() {
    for engine in ["", "ll1", "lalr"] {
        check(engine, LAMBDA, &["help: put #[lookahead] on `e`, so that"]);
    }
}

#[test]
fn inlining_comes_first_where_it_is_enough() {
    let rules = "pub s { name \".\" \"new\" , ID \".\" \"len\" }\nname { word }\nword { ID }";
    check(
        "",
        rules,
        &["help: put #[inline] on `name` and `word`", "later\nhelp: put #[lookahead]"],
    );
}

#[test]
fn prefer_is_offered_for_each_reading() {
    let parts = [
        "ambiguous",
        "help: for the first reading, put #[lookahead] on",
        "and put #[prefer] on `s`: t ID \";\"",
        "and put #[prefer] on `s`: e \";\"",
        "refuses some input, such as: x * * x ;",
    ];
    check("", DECLARATION, &parts);
}

#[test]
fn a_covered_conflict_with_two_trees_is_an_error_until_one_is_preferred() {
    let covered = DECLARATION.replace("t {", "#[lookahead] t {");
    for engine in ["", "lalr", "lr1"] {
        let parts = [
            "ambiguous",
            "#[lookahead] covers",
            "refuses",
            "help: for the second reading, put #[prefer]",
        ];
        check(engine, &covered, &parts);
        assert_builds(engine, &covered.replace("{ t ID", "{ #[prefer] t ID"));
    }
    let both =
        covered.replace("{ t ID", "{ #[prefer] t ID").replace(", e \";\"", ", #[prefer] e \";\"");
    assert!(Report::new(&source("", &both), 0).analysis.is_err());
}

#[test]
fn a_tie_counts_only_among_the_best_readings() {
    let with = |marks: [&str; 3]| {
        let [a, b, c] = marks;
        format!(
            "#[lookahead] pub s {{ {a} ID \"!\" , {b} x \"!\" , {c} y \"!\" }}\n#[lookahead] x {{ ID }}\ny {{ ID }}"
        )
    };
    assert_builds("", &with(["", "", "#[prefer]"]));
    assert!(Report::new(&source("", &with(["", "#[prefer]", "#[prefer]"])), 0).analysis.is_err());
}

#[test]
fn a_generic_call_is_found_ambiguous_through_a_ladder() {
    let mut rules = String::new();
    for (level, operator) in
        ["||", "&&", "|", "^", "&", "==", "<", "<<", "-", "*"].iter().enumerate()
    {
        let next = level + 1;
        let greater =
            if *operator == "<" { format!("e{level} \">\" e{next} , ") } else { String::new() };
        rules += &format!("e{level} {{ e{level} {operator:?} e{next} , {greater}e{next} }}\n");
    }
    rules += "pub s { e0 \";\" }\nt { ID , ID \"<\" t \">\" , t \"*\" }\n";
    let call = r#"e10 { ID , "(" e0 ")" , ID "<" t ">" "(" e0* % "," ")" }"#;
    let parts = ["ambiguous", "for example: x < x > ( x ) ;", "put #[prefer] on `e10`: ID \"<\""];
    for attribute in ["", "#[lookahead] "] {
        let report = Report::new(&source("lalr", &format!("{rules}{attribute}{call}")), 1);
        let message = super::in_full(&report.explanations[0]);
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
    assert_builds(
        "lalr",
        &format!("{rules}#[lookahead] {}", call.replace(", ID \"<", ", #[prefer] ID \"<")),
    );
}

#[test]
fn what_precedence_settles_is_no_tie() {
    let operators = LAMBDA.replace("ID }", "ID , e \"+\" e }");
    assert_builds("", &format!("right \"=>\";\nleft \"+\";\n#[lookahead] {operators}"));
    check("", &format!("#[lookahead] {operators}"), &["ambiguous", "help: declare precedence"]);
}

#[test]
fn a_covered_conflict_is_not_reported_beside_an_open_one() {
    let rules = format!("#[lookahead] {LAMBDA}\npub s {{ \"if\" s (\"else\" s)? , \"go\" }}");
    check("", &rules, &["on \"else\": the grammar is ambiguous", "help: put #[greedy"]);
}

/// With no precedence and no `#[prefer]`, a tie is any sentence with two trees.
#[test]
fn ties_are_those_that_earleys_parser_finds() {
    let mut refused = 0;
    let mut built = 0;
    for seed in 0..150 {
        let text = random::source(&mut Random::new(seed), "#[lookahead] #[engine(lr1)]", false);
        let lines = text.lines().filter(|line| line.contains("mod m") || line.contains('{'));
        let text = Vec::from_iter(lines).join("\n");
        let report = Report::new(&text, usize::from(seed % 3 == 0));
        let grammar = report.module.grammar();
        let terminals = Vec::from_iter(grammar.terminals().skip(2));
        let count_trees = |word: &[_]| {
            Earley::parse(&grammar, grammar.starts()[0], word, usize::MAX)
                .unwrap()
                .trees()
                .unwrap()
                .len()
        };
        match &report.analysis {
            Ok(parser) if !parser.choices.is_empty() => {
                built += 1;
                let mut words = vec![Vec::new()];
                while let Some(word) = words.pop() {
                    assert!(count_trees(&word) < 2, "{text}");
                    if word.len() < 4 {
                        words.extend(terminals.iter().map(|&it| [&word[..], &[it]].concat()));
                    }
                }
            }
            Err(refusal) if seed % 3 == 0 && report.explanations[0].message.contains("covers") => {
                refused += 1;
                let [tree, _] = report.explanations[0].trees.as_ref().unwrap();
                let leaves: Vec<Symbol> = tree.root().leaves().collect();
                let shortest = lfa_theory::grammar::Shortest::new(&refusal.grammar);
                let word = shortest.word(&refusal.grammar, &leaves, usize::MAX).unwrap();
                assert_eq!(count_trees(&word), 2, "{text}");
            }
            _ => {}
        }
    }
    assert!(refused >= 5 && built >= 3, "{refused} refused, {built} built");
}
