//! Parses JSON files into trees, and prints what each holds: `cargo run --example json -- FILE…`
//!
//! With no argument it parses a sample.

use std::borrow::Cow;
use std::process::ExitCode;
use std::{env, fs};

use lfa_macros::grammar;

#[derive(Debug, PartialEq)]
enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Json<'a>>),
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

grammar! {
    mod json<'a>;

    skip r"[ \t\r\n]+";

    #[name = "number"]
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => text!().parse()?;

    #[name = "string"]
    token STRING: Cow<'a, str> = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        => unescape(text!())?;

    #[name = "a value"]
    pub value -> Json<'a> {
        "null" => Json::Null,
        "true" => Json::Bool(true),
        "false" => Json::Bool(false),
        number:NUMBER => Json::Number(number),
        string:STRING => Json::String(string),
        "[" items:value* % "," "]" => Json::Array(items),
        "{" members:(STRING ":" value)* % "," "}" => Json::Object(members),
    }
}

/// The value of a `STRING`, whose escapes the lexer has checked. It borrows if there are none.
fn unescape(token: &str) -> Result<Cow<'_, str>, &'static str> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    // `\u` gives UTF-16 code units, and a character may take two.
    let mut units = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).expect("four hex digits"), 5),
            b'b' => (0x08, 1),
            b'f' => (0x0C, 1),
            b'n' => (0x0A, 1),
            b'r' => (0x0D, 1),
            b't' => (0x09, 1),
            itself => (itself.into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).map(Cow::Owned).map_err(|_| "half of a surrogate pair is missing")
}

impl Json<'_> {
    /// The number of values, containers included, and how deep they nest.
    fn size(&self) -> (usize, usize) {
        let add = |(count, depth): (usize, usize), child: &Json| {
            let (child_count, child_depth) = child.size();
            (count + child_count, depth.max(child_depth + 1))
        };
        match self {
            Json::Array(items) => items.iter().fold((1, 1), add),
            Json::Object(members) => members.iter().map(|(_, value)| value).fold((1, 1), add),
            _ => (1, 0),
        }
    }
}

fn summarize(name: &str, text: &str) -> Result<String, String> {
    let value = json::value(text).map_err(|error| error.render(name, text).to_string())?;
    let (count, depth) = value.size();
    Ok(format!("{name}: {count} values, nested {depth} deep"))
}

const SAMPLE: &str = r#"{"name": "caf\u00e9", "open": true, "hours": [[9, 12.5], [14, 18]]}"#;

fn main() -> ExitCode {
    if env::args_os().len() <= 1 {
        println!("{SAMPLE}\n{:?}", json::value(SAMPLE));
        return ExitCode::from(u8::from(!report(summarize("sample", SAMPLE))));
    }
    let summaries = env::args_os().skip(1).map(|path| {
        let name = path.to_string_lossy();
        summarize(&name, &fs::read_to_string(&path).map_err(|error| format!("{name}: {error}"))?)
    });
    let failures = summaries.map(report).filter(|valid| !valid).count();
    ExitCode::from(u8::from(failures > 0))
}

fn report(summary: Result<String, String>) -> bool {
    summary.map(|line| println!("{line}")).map_err(|error| eprintln!("{error}")).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn builds_the_tree() {
        let items = vec![Json::Number(-150.0), Json::Null, Json::Bool(false), Json::Object(vec![])];
        let expected = Json::Object(vec![("a".into(), Json::Array(items))]);
        assert_eq!(json::value(r#" {"a": [-1.5e2, null, false, {}]} "#).unwrap(), expected);
        assert_eq!(summarize("sample", SAMPLE).unwrap(), "sample: 10 values, nested 3 deep");
    }

    #[test]
    fn unescapes_strings_and_borrows_plain_ones() {
        let value = json::value(r#""é\\n\"\/\b\f\n\r\t\ud83e\udd80!""#).unwrap();
        assert_eq!(value, Json::String("é\\n\"/\x08\x0C\n\r\t🦀!".into()));
        assert!(matches!(json::value(r#""é""#), Ok(Json::String(Cow::Borrowed("é")))));
    }

    #[test]
    fn deep_nesting_is_a_value_or_an_error() {
        for (open, close) in [("[", "]"), (r#"{"a":"#, "}")] {
            let nested = |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
            assert_eq!(json::value(&nested(100)).unwrap().size(), (101, 100));
            let error = json::value(&nested(100_000)).unwrap_err();
            assert!(matches!(error.kind(), lfa_runtime::ErrorKind::TooDeep));
        }
    }

    #[test]
    fn errors_say_where_and_why() {
        let error = |text| json::value(text).unwrap_err().to_string();
        assert_eq!(error("{\n  \"a\": 1,\n}"), r#"3:1: expected string, found "}""#);
        assert_eq!(error(r#"["\ud83e"]"#), "1:2: half of a surrogate pair is missing");
    }
}
