//! An indented language: `cargo run --example indentation -- FILE`
//!
//! `layout` turns line ends and changes of indentation into tokens. With no argument it runs a sample.

use std::process::ExitCode;
use std::{env, fs};

use lfa_macros::grammar;

#[derive(Debug, PartialEq)]
enum Statement<'a> {
    Say(&'a str),
    Repeat(u32, Vec<Statement<'a>>),
}

grammar! {
    mod script<'a>;

    skip r"[ \t]+";
    layout NEWLINE INDENT DEDENT;
    #[name = "a count"] token COUNT: u32 = r"[0-9]+" => text!().parse()?;
    #[name = "a text"] token TEXT: &'a str = r#""[^"\r\n]*""# => text!().trim_matches('"');

    pub program -> Vec<Statement<'a>> { statement* }

    #[name = "a statement"]
    statement -> Statement<'a> {
        "say" text:TEXT NEWLINE => Statement::Say(text),
        "repeat" count:COUNT ":" NEWLINE INDENT body:statement+ DEDENT
            => Statement::Repeat(count, body),
    }
}

fn run<'a>(statements: &[Statement<'a>], say: &mut impl FnMut(&'a str)) {
    for statement in statements {
        match statement {
            Statement::Say(text) => say(text),
            Statement::Repeat(count, body) => (0..*count).for_each(|_| run(body, say)),
        }
    }
}

const SAMPLE: &str = r#"
repeat 2:
    repeat 2:
        say "hip"

    say "hooray"
say "done"
"#;

fn main() -> std::io::Result<ExitCode> {
    let source = env::args_os().nth(1).map_or(Ok(SAMPLE.into()), fs::read_to_string)?;
    match script::program(&source) {
        Ok(program) => run(&program, &mut |text| println!("{text}")),
        Err(error) => {
            eprintln!("{}", error.render("input", &source));
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indentation_makes_blocks() {
        let mut said = Vec::new();
        run(&script::program(SAMPLE).unwrap(), &mut |text| said.push(text));
        assert_eq!(said, ["hip", "hip", "hooray", "hip", "hip", "hooray", "done"]);
    }

    #[test]
    fn the_end_of_the_text_closes_every_block() {
        let inner = Statement::Repeat(2, vec![Statement::Say("a")]);
        let program = script::program("repeat 1:\r\n repeat 2:\r\n  say \"a\"");
        assert_eq!(program.unwrap(), [Statement::Repeat(1, vec![inner])]);
    }

    #[test]
    fn wrong_indentation_is_an_error() {
        let error = |source| script::program(source).unwrap_err();
        assert_eq!(error("repeat 2:\nsay \"a\"").expected(), ["an indented block"]);
        assert_eq!(error("say \"a\"\n  say \"b\"").span().start, 10);
        let message = error("repeat 2:\n    say \"a\"\n  say \"b\"").to_string();
        assert!(message.contains("no outer level"), "{message}");
    }
}
