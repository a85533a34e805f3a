//! The grammar of TOML 1.1. Its tokens are contextual: `1979-05-27` is a key before `=` and a date
//! after it, and `[[` opens an array of tables at the start of a line and two arrays in a value.

use std::borrow::Cow;

use super::datetime::Datetime;
use super::document::{Document, Key, Path, Spanned, Table, Value};
use super::scalars::{float, integer, multi_line, unescape, unquote};

lfa_macros::grammar! {
    #[contextual]
    #[max_depth(300)]
    pub mod toml<'a>(document: &mut Document<'a>);

    skip r"[ \t]+";
    skip r"#[^\x00-\x08\n-\x1F\x7F]*";
    #[name = "a line break"] token NEWLINE = r"\r?\n";
    #[name = "a key"] token BARE_KEY = r"[A-Za-z0-9_-]+";

    fragment BASIC_CHAR = r#"[^"\\\x00-\x08\n-\x1F\x7F]|\\[^\r\n]"#;
    fragment LITERAL_CHAR = r"[^'\x00-\x08\n-\x1F\x7F]";
    #[name = "a string"] token BASIC: Cow<'a, str> = "\"" BASIC_CHAR* "\"" => unescape(unquote(text!(), 1))?;
    #[name = "a string"] token LITERAL: Cow<'a, str> = "'" LITERAL_CHAR* "'" => unquote(text!(), 1).into();
    #[name = "a string"] token MULTI_LINE_BASIC: Cow<'a, str> =
        "\"\"\"" (r#""{0,2}"# (BASIC_CHAR | "\\"? NEWLINE))* r#""{3,5}"# => unescape(multi_line(text!()))?;
    #[name = "a string"] token MULTI_LINE_LITERAL: Cow<'a, str> =
        "'''" (r"'{0,2}" (LITERAL_CHAR | NEWLINE))* r"'{3,5}" => multi_line(text!()).into();

    fragment DIGITS = r"[0-9]+(_[0-9]+)*";
    fragment DECIMAL = r"[+-]?(0|[1-9][0-9]*(_[0-9]+)*)";
    fragment EXPONENT = r"[eE][+-]?" DIGITS;
    #[name = "a number"] token INTEGER: i64 =
        DECIMAL | r"0x[0-9A-Fa-f]+(_[0-9A-Fa-f]+)*" | r"0o[0-7]+(_[0-7]+)*" | r"0b[01]+(_[01]+)*"
        => integer(text!())?;
    #[name = "a number"] token FLOAT: f64 =
        DECIMAL (EXPONENT | "." DIGITS EXPONENT?) | r"[+-]?(inf|nan)" => float(text!())?;

    fragment DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
    fragment TIME = r"[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?";
    fragment OFFSET = r"[Zz]|[+-][0-9]{2}:[0-9]{2}";
    #[name = "a date"] token DATETIME: Datetime =
        DATE (r"[Tt ]" TIME OFFSET?)? | TIME => Datetime::checked(text!())?;

    /// Adds all that the text defines to `document`.
    pub file { line?+ % NEWLINE => () }

    line {
        path:key "=" value:value => document.insert(path, value)?,
        "[" path:key "]" => document.open_table(path, span!())?,
        "[[" path:key "]]" => document.open_array_table(path, span!())?,
    }

    key -> Path<'a> {
        key:simple_key => Path::new(key),
        path:key "." key:simple_key => path.join(key)?,
    }
    #[name = "a key"]
    simple_key -> Key<'a> {
        name:BARE_KEY => Spanned { value: name.into(), span: span!() },
        value:(BASIC | LITERAL) => Spanned { value, span: span!() },
    }

    #[name = "a value"]
    value -> Spanned<Value<'a>> { value:bare_value => Spanned { value, span: span!() } }
    bare_value -> Value<'a> {
        text:(BASIC | LITERAL | MULTI_LINE_BASIC | MULTI_LINE_LITERAL) => Value::String(text),
        number:INTEGER => Value::Integer(number),
        number:FLOAT => Value::Float(number),
        "true" => Value::Boolean(true),
        "false" => Value::Boolean(false),
        moment:DATETIME => Value::Datetime(moment),
        "[" items:list<value> "]" => Value::Array(items),
        "{" pairs:list<(key "=" value)> "}" => Value::Table(Table::inline(pairs)?),
    }

    list<Item> -> Vec<Item> { _:NEWLINE* (Item _:NEWLINE*)* %% ("," NEWLINE*) }
}

/// The root table of a TOML text.
pub fn parse(text: &str) -> Result<Table<'_>, toml::Error> {
    let mut document = Document::default();
    toml::file(text, &mut document)?;
    Ok(document.finish())
}
