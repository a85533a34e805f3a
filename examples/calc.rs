//! A calculator with variables: `cargo run --example calc -- 'r = 2' 'pi * r ^ 2'`
//!
//! With no argument it reads lines from standard input.

use std::collections::HashMap;
use std::f64::consts;
use std::process::ExitCode;
use std::{env, io};

use lfa_macros::grammar;

type Variables = HashMap<String, f64>;

grammar! {
    mod calc(variables: &mut Variables);

    skip r"\s+";
    #[name = "number"] token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?" => text!().parse()?;
    #[name = "name"] token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    left "+" "-";
    left "*" "/";
    precedence NEG;
    right "^";

    pub line -> f64 {
        name:NAME "=" value:expr => {
            variables.insert(name.to_owned(), value);
            value
        }
        expr,
    }

    #[name = "an expression"]
    expr -> f64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => if b == 0.0 { Err("division by zero")? } else { a / b },
        a:expr "^" b:expr => a.powf(b),
        #[prec(NEG)] "-" e:expr => -e,
        name:NAME "(" arguments:expr* % "," ")" => call(name, &arguments)?,
        name:NAME => *variables.get(name).ok_or_else(|| format!("`{name}` has no value"))?,
        "(" expr ")",
        NUMBER,
    }
}

fn call(name: &str, arguments: &[f64]) -> Result<f64, String> {
    match (name, arguments) {
        ("abs", [x]) => Ok(x.abs()),
        ("sqrt", [x]) => Ok(x.sqrt()),
        ("ln", [x]) => Ok(x.ln()),
        ("min", [x, y]) => Ok(x.min(*y)),
        ("max", [x, y]) => Ok(x.max(*y)),
        _ => Err("the functions are abs(x), sqrt(x), ln(x), min(x, y) and max(x, y)".into()),
    }
}

fn main() -> io::Result<ExitCode> {
    let mut variables = Variables::from([("pi".into(), consts::PI), ("e".into(), consts::E)]);
    let mut status = ExitCode::SUCCESS;
    let mut evaluate = |line: &str| match calc::line(line, &mut variables) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.render("input", line));
            status = ExitCode::FAILURE;
        }
    };
    if env::args_os().len() > 1 {
        env::args_os().skip(1).for_each(|line| evaluate(&line.to_string_lossy()));
    } else {
        for line in io::stdin().lines() {
            let line = line?;
            if !line.trim().is_empty() {
                evaluate(&line);
            }
        }
    }
    Ok(status)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evaluate(line: &str) -> Result<f64, String> {
        calc::line(line, &mut Variables::new()).map_err(|error| error.to_string())
    }

    #[test]
    fn operators_bind_as_in_mathematics() {
        assert_eq!(evaluate("10 - 4 - 3 * 2 / 4"), Ok(4.5));
        assert_eq!(evaluate("-2 ^ 2 ^ 3"), Ok(-256.0));
        assert_eq!(evaluate("2 ^ -1 * max(1, sqrt(4 * (2 + 2)))"), Ok(2.0));
    }

    #[test]
    fn variables_last_from_line_to_line() {
        let mut variables = Variables::new();
        calc::line("x = 3", &mut variables).unwrap();
        calc::line("x = x * x", &mut variables).unwrap();
        assert_eq!(calc::line("x + 1", &mut variables).unwrap(), 10.0);
    }

    #[test]
    fn errors_say_where_and_why() {
        assert_eq!(evaluate("1 + 4 / 0").unwrap_err(), "1:5: division by zero");
        assert_eq!(evaluate("1 + y").unwrap_err(), "1:5: `y` has no value");
        let message = r#"1:5: expected an expression, found "*""#;
        assert_eq!(evaluate("2 + * 3").unwrap_err(), message);
    }
}
