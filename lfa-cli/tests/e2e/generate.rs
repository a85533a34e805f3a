//! `lfa generate`. `tests/generated` runs the engines' tests on what it writes.

use std::process::Command;

use crate::shell::{Shell, repository};

#[test]
fn check_says_whether_the_file_is_up_to_date() {
    let shell = Shell::new();
    let check = || shell.run("lfa generate calc.rs -o parser.rs --check");
    assert!(check().status == 1 && check().stderr.contains("parser.rs is missing"));
    assert!(!shell.path("parser.rs").exists());

    shell.yes("lfa generate calc.rs -o parser.rs");
    let rust = shell.read("parser.rs");
    assert_eq!(rust, shell.yes("lfa generate ./calc.rs"));
    assert_eq!(check().status, 0);
    shell.write("parser.rs", rust.replace('\n', "\r\n"));
    shell.write("calc.rs", format!("// A comment.\n{}", shell.read("calc.rs")));
    assert_eq!(check().status, 0);

    shell.write("parser.rs", &rust);
    shell.write("calc.rs", shell.read("calc.rs").replace("a + b", "b + a"));
    assert!(check().status == 1 && check().stderr.contains("parser.rs is out of date"));
    assert_eq!(shell.read("parser.rs"), rust);
}

#[test]
fn a_bad_call_or_grammar_writes_nothing() {
    let shell = Shell::new();
    let grammar = shell.read("calc.rs");
    shell.refuses("lfa generate calc.rs --check", &["-o"]);
    shell.refuses("lfa generate calc.y -o parser.rs", &["lfa import"]);
    shell.refuses("lfa generate calc.rs -o ./calc.rs", &["overwrite"]);
    assert_eq!(shell.read("calc.rs"), grammar);

    shell.write("g.rs", r#"grammar! { mod g; pub e { e "+" e, "1" } }"#);
    let outcome = shell.run("lfa generate g.rs -o parser.rs");
    assert!(outcome.status == 1 && outcome.stderr.contains("[L2"), "{outcome:?}");
    assert!(!shell.path("parser.rs").exists());
}

#[test]
fn warnings_are_told_and_not_written() {
    let shell = Shell::new();
    shell.write("g.rs", r#"grammar! { mod g; pub a { "a" } b { "b" } }"#);
    let outcome = shell.run("lfa generate g.rs");
    assert!(outcome.status == 0 && outcome.stderr.contains("L901"), "{outcome:?}");
    assert!(!outcome.stdout.contains("L901"));
}

/// Its names are those that only the macro's hygiene would keep apart from generated ones, and its
/// string has characters that a terminal would act on.
const CLASHING: &str = "grammar! {
    #[recover] #[tree]
    pub mod g(input: &str);
    token WORD = r\"[a-z]\";
    pub pair(source: usize) -> String {
        __span:WORD __text:WORD __tokens:last(source + 1) =>
            format!(\"{input}{__span}{__text}{__tokens}{}{}\u{1b}[1m\u{7f}\", text!(), span!().end),
    }
    last(__depth: usize) -> usize { __value:WORD => __depth + __value.len() }
}";

const PROGRAM: &str = r#"
#![forbid(warnings, unused)]
mod parser;
include!("parser.rs");
fn main() {
    print!("{}", g::pair("abc", ">", 1).unwrap());
    print!(" {}", parser::g::recover::pair("abc", "", 0).1.len());
}"#;

#[test]
fn the_file_is_a_module_or_is_included_and_needs_only_the_runtime() {
    let shell = Shell::new();
    let run = |program: &str, arguments: &str| {
        let mut command = Command::new(program);
        command.args(shlex::split(arguments).unwrap()).current_dir(shell.path(""));
        let output = command.env("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    shell.write("grammar.rs", CLASHING);
    shell.write("main.rs", PROGRAM);
    shell.yes("lfa generate grammar.rs -o parser.rs");
    let runtime = repository().join("lfa-runtime/src/lib.rs");
    let runtime = shlex::try_quote(runtime.to_str().unwrap()).unwrap();
    run("rustc", &format!("--edition=2024 --crate-type=lib --crate-name=lfa_runtime {runtime}"));
    for edition in [2021, 2024] {
        run(
            "rustc",
            &format!("--edition={edition} --extern=lfa_runtime=liblfa_runtime.rlib main.rs"),
        );
        assert_eq!(run(shell.path("main").to_str().unwrap(), ""), ">ab3abc3\u{1b}[1m\u{7f} 0");
    }
    let rust = shell.read("parser.rs");
    run("rustfmt", "parser.rs");
    assert_eq!(shell.read("parser.rs"), rust);
}
