//! A seeded batch of grammars that aren't LR(1), through the real macro and rustc, on every engine
//! that takes them. `LFA_SEED` asks for another batch.

use std::fmt::Write;
use std::path::Path;

use lfa_core::Id;
use lfa_core::grammar::{Earley, Grammar, Precedence, Symbol, TerminalId};
use lfa_core::lr::Method;
use lfa_core::testing::{Random, Size};

use crate::machine::Machine;
use crate::oracle::best_tree;

const ENGINES: [&str; 5] = ["ll1", "ll1_table", "slr", "lalr", "lr1"];

/// The batch grows until the LL engines take this many of its grammars.
const GRAMMARS: usize = 6;

/// Each case is tried as it is, and after enough blanks that the parser reads on with no stack.
const PRELUDE: &str = r#"
#![allow(warnings)]
type Entry = fn(&str, &mut Vec<usize>) -> Result<(), lfa_runtime::Error>;
fn check(entry: Entry, cases: &[(&str, &str)], source: &str) {
    for blanks in [0, 5000] {
        for &(text, expected) in cases {
            let mut log = Vec::new();
            let found = match entry(&format!("{}{text}", " ".repeat(blanks)), &mut log) {
                Ok(()) => format!("{log:?}"),
                Err(error) if matches!(error.kind(), lfa_runtime::ErrorKind::Ambiguous) => "tie".into(),
                Err(error) => {
                    let mut names = error.expected().to_vec();
                    names.sort();
                    format!("{} {}", error.span().start - blanks, names.join(" "))
                }
            };
            assert_eq!(found, expected, "{text:?} after {blanks} blanks in {source}");
        }
    }
}
"#;

fn builds(grammar: &str) -> bool {
    !lfa_codegen::expand(grammar.parse().unwrap()).to_string().contains("compile_error")
}

fn spelling(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(TerminalId::END) => "end of input".to_owned(),
        Symbol::Terminal(_) => format!("{:?}", grammar.name(symbol)),
        Symbol::Rule(_) => grammar.name(symbol).to_owned(),
    }
}

/// Each action logs its production.
fn source(grammar: &Grammar, preferred: &[usize], name: &str, engine: &str) -> String {
    let mut source = format!(
        "#[lookahead] #[engine({engine})] mod {name}(log: &mut Vec<usize>); skip \" \"; pub"
    );
    for rule in grammar.rules() {
        write!(source, " {} {{", grammar.name(rule)).unwrap();
        for &id in grammar.productions_of(rule) {
            source += &" #[prefer]".repeat(preferred[id.index()]);
            let body = &grammar.productions()[id].body;
            for &symbol in body {
                write!(source, " {}", spelling(grammar, symbol)).unwrap();
            }
            let nothing = if body.is_empty() { " ()" } else { "" };
            write!(source, "{nothing} => log.push({}),", id.index()).unwrap();
        }
        source += " }";
    }
    source
}

fn outcome(grammar: &Grammar, preferred: &[usize], word: &[TerminalId]) -> String {
    match best_tree(grammar, preferred, word) {
        Some(best) if best.is_tied => "tie".to_owned(),
        Some(best) => format!("{:?}", Vec::from_iter(best.reductions.iter().map(|it| it.index()))),
        None => {
            let earley = Earley::parse(grammar, grammar.starts()[0], word, 1_000_000).unwrap();
            let mut names =
                Vec::from_iter(earley.expected().iter().map(|it| spelling(grammar, it.into())));
            names.sort();
            format!("{} {}", earley.viable(), names.join(" "))
        }
    }
}

fn program(seed: u64) -> String {
    let random = &mut Random::new(seed);
    let mut program = PRELUDE.to_owned();
    let mut checks = String::new();
    let mut top_down = 0;
    for index in 0..2_000 {
        let grammar = random.grammar(Size::SMALL);
        let preferred: Vec<_> = grammar.productions().ids().map(|_| random.below(4) / 3).collect();
        let machine =
            Machine::new(grammar.clone(), &Precedence::default(), Vec::new(), Method::Lr1);
        if machine.is_none_or(|machine| machine.options.choices.is_empty()) {
            continue;
        }
        // A grammar in which the macro finds a tie is refused.
        let source = |engine| source(&grammar, &preferred, &format!("g{index}_{engine}"), engine);
        if !builds(&source("lr1")) {
            continue;
        }
        let mut cases = Vec::new();
        for size in 0..24 {
            let word = random.near_sentence(&grammar, grammar.starts()[0], size / 2);
            let text: String = word.iter().map(|&terminal| grammar.name(terminal)).collect();
            cases.push((text, outcome(&grammar, &preferred, &word)));
        }
        writeln!(program, "const CASES{index}: &[(&str, &str)] = &{cases:?};").unwrap();
        for engine in ENGINES {
            let source = source(engine);
            if engine.starts_with("ll1") && !builds(&source) {
                continue;
            }
            top_down += usize::from(engine == "ll1");
            writeln!(program, "lfa_macros::grammar! {{ {source} }}").unwrap();
            writeln!(checks, "check(g{index}_{engine}::A, CASES{index}, {source:?});").unwrap();
        }
        if top_down == GRAMMARS {
            return format!("{program}\nfn main() {{\n{checks}}}\n");
        }
    }
    panic!("the LL engines take only {top_down} grammars");
}

#[test]
fn generated_parsers_agree_with_the_oracle() {
    let seed = std::env::var("LFA_SEED").map_or(0, |seed| seed.parse().expect("a number"));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("lookahead{seed}.rs"));
    std::fs::write(&path, program(seed)).unwrap();
    trybuild::TestCases::new().pass(path);
}
