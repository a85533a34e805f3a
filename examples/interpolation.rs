//! String interpolation with lexer modes: `cargo run --example interpolation -- '"1 + 2 = ${1 + 2}"'`
//!
//! Between quotes, spaces are text and `+` is no operator. Inside `${…}` the main tokens are back,
//! strings too, to any depth.

use std::env;
use std::fmt::{self, Display};
use std::process::ExitCode;

use lfa_macros::grammar;

grammar! {
    mod template;

    skip r"\s+";
    token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?" => text!().parse()?;
    #[push(text)] token OPEN = "\"";
    #[pop] token END_HOLE = "}";

    mode text {
        token CHARS = r#"[^"$\\]+"# | "$";
        token ESCAPE = r#"\\["$\\]"#;
        #[push(main)] token HOLE = "${";
        #[pop] token CLOSE = "\"";
    }

    left "+";

    #[name = "an expression"]
    pub expr -> Value {
        a:expr "+" b:expr => match (a, b) {
            (Value::Number(a), Value::Number(b)) => Value::Number(a + b),
            (a, b) => Value::Text(format!("{a}{b}")),
        },
        number:NUMBER => Value::Number(number),
        OPEN parts:part* CLOSE => Value::Text(parts.concat()),
    }

    #[name = "text"]
    part -> String {
        chars:CHARS => chars.to_owned(),
        escape:ESCAPE => escape[1..].to_owned(),
        "${" value:expr "}" => value.to_string(),
    }
}

enum Value {
    Number(f64),
    Text(String),
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Number(number) => number.fmt(f),
            Value::Text(text) => text.fmt(f),
        }
    }
}

const SAMPLE: &str = r#""1 + 2 = ${1 + 2}, or ${"$" + "${1.5 + 1.5} in \"money\""}""#;

fn main() -> ExitCode {
    let input = env::args_os().nth(1).map_or(SAMPLE.into(), |text| text.display().to_string());
    match template::expr(&input) {
        Ok(value) => println!("{input}\n{value}"),
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holes_and_strings_nest() {
        let evaluate = |input| template::expr(input).unwrap().to_string();
        assert_eq!(evaluate(SAMPLE), r#"1 + 2 = 3, or $3 in "money""#);
        assert_eq!(evaluate(r#" " } \${1} $${ 1 }" + 2"#), " } ${1} $12");
    }

    #[test]
    fn an_open_hole_is_an_error() {
        let error = template::expr(r#""a ${1 2}""#).err().unwrap();
        assert_eq!((error.span(), error.expected().len()), (7..8, 2));
    }
}
