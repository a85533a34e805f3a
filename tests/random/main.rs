//! Seeded random grammars, through the real macro and rustc, on every engine that takes them.
//!
//! `LFA_BATCHES=20 cargo test --test random` runs more of them, and `LFA_SEED` other ones.

mod case;
mod guards;
mod oracle;
mod tokens;

use std::fmt::Write;
use std::path::Path;

use case::Case;
use lfa_core::testing::Random;

const GRAMMARS_IN_BATCH: usize = 16;
/// The fewest grammars of a batch that each engine must take.
const FLOOR: usize = GRAMMARS_IN_BATCH / 2 + 1;
const FLOOR_WITH_GUARDS: usize = 5;
const ENGINES: [&str; 5] = ["ll1", "ll1_table", "slr", "lalr", "lr1"];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

fn builds(grammar: &str) -> bool {
    !lfa_codegen::expand(grammar.parse().unwrap()).to_string().contains("compile_error")
}

/// A program that checks each parser of one batch against the oracle.
fn program(seed: u64) -> String {
    let random = &mut Random::new(seed);
    let (mut modules, mut checks) = (String::new(), String::new());
    let mut grammars = 0;
    let mut built = ENGINES.map(|engine| (engine, 0));
    // A batch that happens to have few grammars for some engine grows until it has enough.
    while grammars < GRAMMARS_IN_BATCH || built.iter().any(|&(_, count)| count < FLOOR) {
        assert!(grammars < 2 * GRAMMARS_IN_BATCH, "each engine should take {FLOOR}: {built:?}");
        let Some(case) = Case::new(random) else { continue };
        let sources = ENGINES.map(|engine| case.source(&format!("g{grammars}_{engine}"), engine));
        assert!(builds(&sources[4]), "lr1 refuses an LR(1) grammar:\n{}", sources[4]);
        let expectations: Vec<_> = case
            .words(random)
            .iter()
            .map(|word| (case.text(word), oracle::outcome(&case, word)))
            .collect();
        writeln!(modules, "const CASES{grammars}: &[(&str, &str)] = &{expectations:?};").unwrap();
        for ((engine, count), source) in built.iter_mut().zip(&sources) {
            if !builds(source) {
                continue;
            }
            writeln!(modules, "lfa_macros::grammar! {{ {source} }}").unwrap();
            writeln!(
                checks,
                "check(g{grammars}_{engine}::A, CASES{grammars}, {source:?}, |it| it);"
            )
            .unwrap();
            *count += 1;
        }
        grammars += 1;
    }
    format!("{}\n{modules}\nfn main() {{\n{checks}}}\n", include_str!("prelude.rs"))
}

/// A guard that flags have removed doesn't count, so this asks the macro.
fn tree_takes_context(grammar: &str) -> bool {
    let code = lfa_codegen::expand(grammar.parse().unwrap()).to_string();
    let (_, signature) = code.split_once("fn __tree0").unwrap();
    signature.split_once("->").unwrap().0.contains("Vec < usize >")
}

/// The same for grammars with flags and exclusions. If it `asks`, they have other guards too, which
/// settle conflicts in half of them.
fn program_with_guards(seed: u64, asks: bool) -> String {
    use guards::Guard;
    let random = &mut Random::new(seed);
    let mut program = include_str!("guards/prelude.rs").to_owned();
    let mut checks = String::new();
    let mut built = ENGINES.map(|engine| (engine, 0));
    let mut grammars = 0;
    while built.iter().any(|&(_, count)| count < FLOOR_WITH_GUARDS) {
        assert!(grammars < 4 * FLOOR_WITH_GUARDS, "too few for some engine: {built:?}");
        let case = guards::Case::new(random, asks);
        if case.has(|guard| !matches!(guard, Guard::Flags(_))) != asks {
            continue;
        }
        let needs_guards = || !builds(&case.without_asking().source("g", ""));
        if !builds(&case.source("g", "")) || asks && grammars % 2 == 0 && !needs_guards() {
            continue;
        }
        let expectations = case.expectations(random);
        if expectations.iter().filter(|it| it.1.is_some()).count() < 4 {
            continue;
        }
        let cases = format!("{expectations:?}").replace("Some([", "Some(&[");
        writeln!(program, "const CASES{grammars}: Cases = &{cases};").unwrap();
        for (engine, count) in &mut built {
            let name = format!("g{grammars}_{engine}");
            let recovers = asks && *engine == "lr1";
            let more = if recovers { "#[recover] #[tree]" } else { "" };
            let source = case.source(&name, &format!("#[engine({engine})] {more}"));
            if !builds(&source) {
                assert_ne!(*engine, "lr1", "{source}");
                continue;
            }
            *count += 1;
            writeln!(program, "lfa_macros::grammar! {{ {source} }}").unwrap();
            writeln!(checks, "check({name}::r0, CASES{grammars}, {source:?});").unwrap();
            if recovers {
                let reads_lengths = case.has(|guard| matches!(guard, Guard::Length(_)));
                let takes_context = tree_takes_context(&source);
                let context = if takes_context { "&mut Log::new()" } else { "" };
                let tree = format!(
                    "|text| {{ let (tree, errors) = {name}::tree::r0(text, {context}); \
                     (tree.root().text().to_owned(), errors.len()) }}"
                );
                let entries = format!("({name}::r0, {name}::recover::r0, {tree})");
                writeln!(
                    checks,
                    "check_recovery({entries}, {reads_lengths}, CASES{grammars}, {source:?});"
                )
                .unwrap();
            }
        }
        grammars += 1;
    }
    format!("{program}\nfn main() {{\n{checks}}}\n")
}

/// The same for grammars with overlapping tokens. Those whose overlaps nothing settles are left out.
fn program_with_overlaps(seed: u64) -> String {
    let random = &mut Random::new(seed);
    let mut modules = String::new();
    let mut checks = String::new();
    let mut built = ENGINES.map(|engine| (engine, 0));
    let mut grammars = 0;
    while built.iter().any(|&(_, count)| count < FLOOR) {
        assert!(grammars < 2 * GRAMMARS_IN_BATCH, "each engine should take {FLOOR}: {built:?}");
        let Some(case) = tokens::Case::new(random).filter(|it| builds(&it.source("g", "lr1")))
        else {
            continue;
        };
        let expectations = case.expectations(random);
        if expectations.iter().filter(|it| !it.1.starts_with("error")).count() < 8 {
            continue;
        }
        writeln!(modules, "const CASES{grammars}: &[(&str, &str)] = &{expectations:?};").unwrap();
        for (engine, count) in &mut built {
            let source = case.source(&format!("g{grammars}_{engine}"), engine);
            if builds(&source) {
                writeln!(modules, "lfa_macros::grammar! {{ {source} }}").unwrap();
                writeln!(
                    checks,
                    "check(g{grammars}_{engine}::A, CASES{grammars}, {source:?}, |it| it.start);"
                )
                .unwrap();
                *count += 1;
            }
        }
        grammars += 1;
    }
    format!("{}\n{modules}\nfn main() {{\n{checks}}}\n", include_str!("prelude.rs"))
}

fn run(name: &str, program: fn(u64) -> String) {
    let (first, programs) = (setting("LFA_SEED", 0), trybuild::TestCases::new());
    for seed in first..first + setting("LFA_BATCHES", 1) {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}{seed}.rs"));
        std::fs::write(&path, program(seed)).unwrap();
        programs.pass(path);
    }
}

#[test]
fn generated_parsers_agree_with_the_oracle() {
    run("random", program);
}

#[test]
fn flags_and_exclusions_agree_with_backtracking() {
    run("flags", |seed| program_with_guards(seed, false));
}

#[test]
fn guards_agree_with_backtracking() {
    run("guards", |seed| program_with_guards(seed, true));
}

#[test]
fn contextual_tokens_are_those_of_the_naive_scanner() {
    run("overlaps", program_with_overlaps);
}
