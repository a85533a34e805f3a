use std::borrow::Cow;

use crate::document::{Table, Value};
use crate::grammar::{parse, toml};

fn get<'t, 'a>(table: &'t Table<'a>, key: &str) -> &'t Value<'a> {
    &table.members[key].1.value
}

fn value(text: &str) -> String {
    format!("{:?}", get(&parse(&format!("x = {text}")).unwrap(), "x"))
}

fn error(text: &str) -> String {
    parse(text).unwrap_err().to_string()
}

#[test]
fn it_is_recursive_descent() {
    assert_eq!(toml::ENGINE, "ll1");
}

#[test]
fn one_text_is_a_key_or_a_value_by_its_place() {
    let root = parse("1979-05-27 = 1979-05-27\ntrue.1 = [[1.5], [true]]\n[[inf]]\n").unwrap();
    assert!(matches!(get(&root, "1979-05-27"), Value::Datetime(_)));
    assert!(
        matches!(get(&root, "true"), Value::Table(it) if matches!(get(it, "1"), Value::Array(_)))
    );
    assert!(matches!(get(&root, "inf"), Value::Tables(it) if it.len() == 1));
}

#[test]
fn values_are_borrowed_and_have_spans() {
    let root = parse("'a b' = \"c\" # note").unwrap();
    let (key, value) = &root.members["a b"];
    assert_eq!((key, &value.span), (&(0..5), &(8..11)));
    assert!(matches!(value.value, Value::String(Cow::Borrowed("c"))));
}

#[test]
fn scalars_are_decoded() {
    assert_eq!(value(r#""\e\x41\u00e9\"""#), r#"String("\u{1b}Aé\"")"#);
    assert_eq!(value("\"\"\"\na \\ \n\n  b\"\"\"\"\""), r#"String("a b\"\"")"#);
    assert_eq!(value("'''\r\n\\'''"), r#"String("\\")"#);
    assert_eq!([value("0xdead_beef"), value("-1_0e-1")], ["Integer(3735928559)", "Float(-1.0)"]);
    assert!(
        value("2000-02-29 07:32-01:30")
            .ends_with("second: 0, nanosecond: 0 }), offset: Some(-90) })")
    );
}

#[test]
fn an_inline_table_may_span_lines() {
    assert!(parse("a = {\n  b.c = 1, # note\n  b.d = 2,\n}").is_ok());
    assert!(parse("a = { b =\n1 }").is_err() && parse("a = {,}").is_err());
}

#[test]
fn what_the_patterns_allow_is_still_checked() {
    assert_eq!(error("a = 1900-02-29"), "1:5: the day of this month must be from 1 to 28, not 29");
    assert_eq!(error(r#"a = "\uD800""#), r"1:5: \uD800 is not a Unicode scalar value");
    assert_eq!(error("a = 9223372036854775808"), "1:5: number too large to fit in target type");
}

#[test]
fn a_table_is_defined_once() {
    for text in ["a=1\na=2", "[a]\n[a]", "a.b=1\n[a]", "a={}\n[a.b]", "a=[]\n[[a]]", "a={}\na.b=1"]
    {
        assert_eq!(error(text), r#"2:1: the key "a" is already defined"#, "{text}");
    }
    assert!(parse("[a.b]\n[a]\nc.d=1\n[a.c.e]\n[[f]]\n[f.g]\n[[f]]\n[f.g]").is_ok());
}

#[test]
fn depth_is_bounded() {
    assert!(error(&format!("a={}", "[".repeat(100_000))).ends_with("nested too deeply"));
    assert!(error(&"a.".repeat(100_000)).ends_with("at most 64 parts"));
}
