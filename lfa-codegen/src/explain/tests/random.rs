//! Random grammars: each example against Earley's parser, and each fix by following it.

use std::collections::BTreeSet;
use std::fmt::Write;

use lfa_theory::Id;
use lfa_theory::grammar::{Earley, Grammar, Symbol};
use lfa_theory::lr::{DEFAULT_STATE_LIMIT, Method, Table};
use lfa_theory::testing::{Random, Size};

use super::{Report, in_full, user};
use crate::analyse::Cause;
use crate::diagnostic::MAX_SHOWN;
use lfa_analysis::explain::{Explanation, Notation, describe_lr};

const TOKENS: [&str; 5] = ["", "\"+\"", "\"*\"", "\"==\"", "\"x\""];

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LFA_CASES").map_or(usual, |cases| usual.max(cases.parse().unwrap()))
}

/// The text of a grammar. With `is_extended`, it has groups and repetitions.
pub fn source(random: &mut Random, engine: &str, is_extended: bool) -> String {
    let grammar = random.grammar(Size { rules: 3, ..Size::SMALL });
    let mut text = format!("{engine} mod m; skip \" \";\n");
    for token in &TOKENS[1..3] {
        if random.below(4) == 0 {
            writeln!(text, "{} {token};", random.pick(&["left", "right", "precedence"])).unwrap();
        }
    }
    for rule in grammar.rules() {
        let mut element = |&symbol: &Symbol| {
            let name = match symbol {
                Symbol::Terminal(terminal) => TOKENS[terminal.index()],
                Symbol::Rule(_) => grammar.name(symbol),
            };
            match random.below(if is_extended { 20 } else { 1 }) {
                1 => format!("{name}?"),
                2 => format!("{name}*"),
                3 => format!("{name}+"),
                4 => format!("{name}+ % \"x\""),
                5 => format!("({name} | \"+\" \"x\")"),
                _ => name.to_owned(),
            }
        };
        let alternatives = grammar.productions_of(rule).iter().map(|&id| {
            match &grammar.productions()[id].body[..] {
                [] => "()".to_owned(),
                body => Vec::from_iter(body.iter().map(&mut element)).join(" "),
            }
        });
        let (alternatives, name) = (Vec::from_iter(alternatives).join(" , "), grammar.name(rule));
        writeln!(
            text,
            "{}{name} {{ {alternatives} }}",
            if rule.index() == 0 { "pub " } else { "" }
        )
        .unwrap();
    }
    text
}

/// Every example must be a sentence of the grammar as it was written, with two trees if it is called
/// ambiguous. Returns their number.
fn check_examples(grammar: &Grammar, explanation: &Explanation, context: &str) -> usize {
    let is_ambiguous = explanation.message.contains("ambiguous");
    let texts =
        explanation.message.lines().filter_map(|line| line.trim().strip_prefix("for example: "));
    let texts: Vec<_> = texts.collect();
    for text in &texts {
        let names = text.split(' ').filter(|_| *text != "the empty input");
        let terminal = |name: &str| {
            grammar.terminal_named(&format!("\"{}\"", name.trim_matches('"'))).unwrap()
        };
        let word: Vec<_> = names.map(terminal).collect();
        let trees = Earley::parse(grammar, grammar.starts()[0], &word, usize::MAX).unwrap().trees();
        assert!(trees.unwrap().len() > usize::from(is_ambiguous), "{context}");
    }
    assert_eq!(is_ambiguous, explanation.trees.is_some(), "{context}");
    assert!(!texts.is_empty(), "{context}");
    texts.len()
}

/// What tells one message from the others of its grammar, before and after a fix.
fn identity(report: &Report, explanation: &Explanation) -> String {
    let module = report.analysis.as_ref().map_or_else(|refusal| &refusal.module, |it| &it.module);
    let terminals = explanation.terminals.iter().map(|terminal| &module.tokens[terminal].spelling);
    let production = &module.productions[explanation.productions[0]];
    let (rule, terminals) =
        (&module.rules[production.rule].spelling, BTreeSet::from_iter(terminals));
    format!(
        "{} {rule}: {} {terminals:?}",
        explanation.code,
        production.spelling.replace('*', "+").replace('?', "")
    )
}

/// Whether a fix for `explanation` leaves `fixed` with fewer such messages than `before` has, and
/// with no error at all if that was the only one that the grammar had coming.
fn is_repaired(before: &Report, explanation: &Explanation, fixed: &str) -> bool {
    let after = Report::new(fixed, 0);
    let hides_others =
        |cause: &Cause| matches!(cause, Cause::Ll(_, table) if !table.conflicts().is_empty());
    if before.explanations.len() == 1
        && !hides_others(&before.analysis.as_ref().err().unwrap().cause)
    {
        return after.analysis.is_ok();
    }
    let is_its_headline = |it: &&Explanation| {
        (it.code, &it.terminals) == (explanation.code, &explanation.terminals)
            && it.cells.iter().all(|cell| explanation.cells.contains(cell))
    };
    before.explanations.iter().filter(is_its_headline).any(|headline| {
        let wanted = identity(before, headline);
        let count = |report: &Report| {
            report.explanations.iter().filter(|it| identity(report, it) == wanted).count()
        };
        count(&after) < count(before)
    })
}

#[test]
fn examples_are_sentences_and_fixes_work() {
    let engines =
        ["", "#[engine(slr)]", "#[engine(lalr)]", "#[engine(ll1)]", "#[engine(ll1_table, strict)]"];
    let (mut examples, mut fixes) = (0, 0);
    for seed in seeds(150) {
        let source =
            source(&mut Random::new(seed), engines[seed as usize % engines.len()], seed % 2 == 0);
        let (report, headlines) = (Report::new(&source, MAX_SHOWN), Report::new(&source, 0));
        for explanation in report.explanations.iter().take(MAX_SHOWN) {
            let context = format!("seed {seed}:\n{source}\n{}", in_full(explanation));
            examples += check_examples(&report.module.grammar(), explanation, &context);
            for name in explanation.message.split('`').skip(1).step_by(2) {
                assert!(source.contains(name), "the user never wrote `{name}` in {context}");
            }
            for help in &explanation.helps {
                let fixed = user::follow(&source, help);
                assert!(
                    fixed.iter().any(|it| is_repaired(&headlines, explanation, it)),
                    "{context}\n{fixed:#?}"
                );
                fixes += 1;
            }
        }
    }
    println!("{examples} examples, {fixes} fixes");
    assert!(examples > 100 && fixes > 50);
}

/// A help for a yacc file, in the macro's spelling.
fn translated(help: &str) -> String {
    let line = |line: &str| match line.split_once("%prec ") {
        Some((before, after)) => format!("{before}#[prec({}", after.replacen(' ', ")] ", 1)),
        None if line.starts_with("  %") => line.replace('%', "") + ";",
        None => line.replace('%', ""),
    };
    Vec::from_iter(help.lines().map(line)).join("\n").replace('ε', "()")
}

#[test]
fn fixes_for_yacc_work_in_the_macro() {
    let mut fixes = 0;
    for seed in seeds(100) {
        let source = source(&mut Random::new(seed), "#[engine(lalr)]", false);
        let headlines = Report::new(&source, 0);
        let (grammar, precedence) = (headlines.module.grammar(), headlines.module.precedence());
        let table = Table::build(&grammar, &precedence, Method::Lalr, DEFAULT_STATE_LIMIT).unwrap();
        let explanations = describe_lr(&grammar, &precedence, &table, Notation::Yacc, usize::MAX);
        let explained: BTreeSet<_> = explanations.iter().flat_map(|it| &it.cells).collect();
        assert_eq!(explained.len(), table.conflicts().len(), "{source}");
        for explanation in &explanations {
            let context = format!("seed {seed}:\n{source}\n{}", in_full(explanation));
            check_examples(&grammar, explanation, &context);
            for help in &explanation.helps {
                let fixed = user::follow(&source, &translated(help));
                assert!(
                    fixed.iter().any(|it| is_repaired(&headlines, explanation, it)),
                    "{context}\n{fixed:#?}"
                );
                fixes += 1;
            }
        }
    }
    assert!(fixes > 20, "{fixes}");
}
