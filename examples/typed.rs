//! A typed language that is checked and run by attributes alone, with no syntax tree of its own:
//! `cargo run --example typed -- 'print if big then n * n else 0; const n = 12; const big = n > 9;'`
//!
//! A `print` may use any constant, even a later one: the table that the whole program synthesizes is
//! handed back down to it. A constant may use those before it. If it could use all, its value might
//! depend on itself, and the grammar would not build.

use std::collections::BTreeMap;
use std::env;
use std::process::ExitCode;

use lfa_macros::grammar;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Type {
    Int,
    Bool,
}

/// `None` after an overflow or a division by zero, which is no error in a branch that isn't taken.
/// A `Bool` is 0 or 1.
type Value = Option<i64>;

type Constants<'a> = BTreeMap<&'a str, (Type, Value)>;

grammar! {
    #[error(String)]
    mod typed<'a>;

    skip r"\s+";
    #[name = "name"] token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name = "number"] token NUMBER: Value = r"[0-9]+" => text!().parse().ok();

    right "else";
    nonassoc ">";
    left "+" "-";
    left "*" "/";

    pub program -> Vec<String> { all:statements(&all.constants) => all.output }

    statements(everything: &Constants<'a>) -> { constants: Constants<'a>, output: Vec<String> } {
        before:statements(everything) "const" new:constant(&before.constants) ";" => {
            constants: with(before.constants, new),
            output: before.output,
        },
        before:statements(everything) "print" line:printed(everything) ";" => {
            constants: before.constants,
            output: with(before.output, line),
        },
        () => { constants: Constants::new(), output: Vec::new() },
    }

    constant(known: &Constants<'a>) -> (&'a str, (Type, Value)) {
        name:NAME "=" e:expr(known) => match known.get(name) {
            Some(_) => Err(format!("`{name}` is declared twice"))?,
            None => (name, (e.ty, e.value)),
        },
    }

    printed(known: &Constants<'a>) -> String {
        e:expr(known) => match (e.ty, e.value.ok_or("overflow, or division by zero")?) {
            (Type::Int, value) => value.to_string(),
            (Type::Bool, value) => (value == 1).to_string(),
        },
    }

    #[name = "an expression"]
    expr(known: &Constants<'a>) -> { ty: Type, value: Value } {
        a:expr(known) op:"+" b:expr(known) | a:expr(known) op:"-" b:expr(known)
        | a:expr(known) op:"*" b:expr(known) | a:expr(known) op:"/" b:expr(known)
        | a:expr(known) op:">" b:expr(known) => {
            ty: {
                expect(Type::Int, a.ty)?;
                expect(Type::Int, b.ty)?;
                if op == ">" { Type::Bool } else { Type::Int }
            },
            value: a.value.zip(b.value).and_then(|(a, b)| apply(op, a, b)),
        },
        "if" test:expr(known) "then" yes:expr(known) "else" no:expr(known) => {
            ty: expect(Type::Bool, test.ty).and(expect(yes.ty, no.ty))?,
            value: test.value.and_then(|test| if test == 1 { yes.value } else { no.value }),
        },
        "(" e:expr(known) ")" => { ty: e.ty, value: e.value },
        name:NAME => {
            ty: known.get(name).ok_or_else(|| format!("`{name}` is not declared"))?.0,
            value: known.get(name).and_then(|constant| constant.1),
        },
        number:NUMBER => { ty: Type::Int, value: number },
        "true" => { ty: Type::Bool, value: Some(1) },
        "false" => { ty: Type::Bool, value: Some(0) },
    }
}

fn with<T, C: Extend<T>>(mut collection: C, item: T) -> C {
    collection.extend([item]);
    collection
}

fn expect(wanted: Type, found: Type) -> Result<Type, String> {
    if found == wanted { Ok(found) } else { Err(format!("expected {wanted:?}, found {found:?}")) }
}

fn apply(operator: &str, a: i64, b: i64) -> Value {
    match operator {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "/" => a.checked_div(b),
        _ => Some((a > b).into()),
    }
}

fn main() -> ExitCode {
    let Some(text) = env::args_os().nth(1) else {
        eprintln!("give a program, such as 'print n * n; const n = 12;'");
        return ExitCode::FAILURE;
    };
    let text = text.to_string_lossy().into_owned();
    match typed::program(&text) {
        Ok(output) => output.iter().for_each(|line| println!("{line}")),
        Err(error) => {
            eprintln!("{}", error.render("input", &text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(text: &str) -> String {
        typed::program(text).map_or_else(|error| error.to_string(), |output| output.join(" "))
    }

    #[test]
    fn a_name_is_used_before_it_is_declared() {
        let text = "print if big then n * n else 0; const n = 12; print big; const big = n > 9;";
        assert_eq!(run(text), "144 true");
    }

    #[test]
    fn both_branches_are_checked_and_one_is_run() {
        assert_eq!(run("print if true then 7 - 2 - 1 else 1 / 0;"), "4");
        assert_eq!(run("print if true then 1 else false;"), "1:7: expected Int, found Bool");
        assert_eq!(run("print if false then 1 else 1 / 0;"), "1:7: overflow, or division by zero");
    }

    #[test]
    fn errors_say_where_and_why() {
        assert_eq!(run("print 1 + b * 2; const b = true;"), "1:11: expected Int, found Bool");
        assert_eq!(run("const a = b; const b = 1;"), "1:11: `b` is not declared");
        assert_eq!(run("const a = 1; const a = 2;"), "1:20: `a` is declared twice");
    }

    #[test]
    fn a_long_program_needs_no_stack() {
        let text: String = (0..10_000).map(|n| format!("print c{n}; const c{n} = {n};")).collect();
        let output = typed::program(&text).unwrap();
        assert!(output.into_iter().eq((0..10_000).map(|n| n.to_string())));
    }
}
