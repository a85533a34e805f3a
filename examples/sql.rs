//! SQL's `SELECT`, in any letter case: `cargo run --example sql -- 'select first from names'`
//!
//! `FIRST`, `LAST`, `NULLS`, `ASC`, `DESC` and `BY` are soft keywords: the rule `name` takes them
//! too, so they can name a table or a column.
//!
//! A second argument chooses the dialect: `mysql`, `standard` or, by default, `postgres`. Guards on
//! the context say what each allows.

use std::env;
use std::process::ExitCode;

use lfa_macros::grammar;

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Standard,
    Postgres,
    MySql,
}

#[derive(Debug, PartialEq)]
struct Select<'a> {
    distinct: bool,
    /// Each with its alias. None at all stands for `*`.
    columns: Vec<(Expr<'a>, Option<&'a str>)>,
    tables: Vec<(&'a str, Option<&'a str>)>,
    filter: Option<Expr<'a>>,
    order: Vec<SortKey<'a>>,
    limit: Option<u64>,
}

#[derive(Debug, PartialEq)]
struct SortKey<'a> {
    key: Expr<'a>,
    descending: bool,
    nulls_first: Option<bool>,
}

#[derive(Debug, PartialEq)]
enum Expr<'a> {
    Null,
    Integer(u64),
    Text(String),
    Column(Vec<&'a str>),
    /// An operator or a function, and its operands.
    Apply(&'a str, Vec<Expr<'a>>),
}

grammar! {
    #[ignore_case]
    mod sql<'a>(dialect: Dialect);

    skip r"\s+";
    skip r"--[^\n]*";
    token WORD = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token QUOTED_NAME = r#""[^"]+""#;
    token BACKQUOTED_NAME = r"`[^`]+`";
    token INTEGER: u64 = r"[0-9]+" => text!().parse()?;
    token TEXT: String = r"'([^']|'')*'" => text!()[1..text!().len() - 1].replace("''", "'");

    left "or";
    left "and";
    precedence "not";
    nonassoc "=" "<>" "<" "<=" ">" ">=";
    left "+" "-";
    left "*" "/";
    precedence NEG;

    pub select -> Select<'a> {
        "select" distinct:"distinct"? columns:columns
        "from" tables:(name alias?)+ % ","
        filter:("where" expr)?
        order:("order" "by" sort_key+ % ",")?
        limit:limit? ";"? => {
            let order = order.unwrap_or_default();
            Select { distinct: distinct.is_some(), columns, tables, filter, order, limit }
        }
    }

    columns -> Vec<(Expr<'a>, Option<&'a str>)> {
        "*" => Vec::new(),
        (expr alias?)+ % ",",
    }

    limit -> u64 {
        "limit" INTEGER if dialect != Dialect::Standard,
        "fetch" "first" INTEGER "rows" "only" if dialect != Dialect::MySql,
    }

    alias -> &'a str { "as"? name:name => name }

    #[name = "a name"]
    name -> &'a str {
        WORD | "first" | "last" | "nulls" | "asc" | "desc" | "by",
        quoted:QUOTED_NAME => quoted.trim_matches('"'),
        quoted:BACKQUOTED_NAME if dialect == Dialect::MySql => quoted.trim_matches('`'),
    }

    sort_key -> SortKey<'a> {
        key:expr descending:descending nulls_first:("nulls" is_first)?
            => SortKey { key, descending, nulls_first },
    }
    descending -> bool { "desc" => true, "asc" | () => false }
    is_first -> bool { "first" => true, "last" => false }

    #[name = "an expression"]
    expr -> Expr<'a> {
        a:expr "or" b:expr => Expr::Apply("or", vec![a, b]),
        a:expr "and" b:expr => Expr::Apply("and", vec![a, b]),
        "not" e:expr => Expr::Apply("not", vec![e]),
        a:expr op:("=" | "<>" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/") b:expr
            => Expr::Apply(op, vec![a, b]),
        #[prec(NEG)] "-" e:expr => Expr::Apply("-", vec![e]),
        function:name "(" arguments:expr* % "," ")" => Expr::Apply(function, arguments),
        path:name+ % "." => Expr::Column(path),
        "null" => Expr::Null,
        integer:INTEGER => Expr::Integer(integer),
        text:TEXT => Expr::Text(text),
        "(" expr ")",
    }
}

const SAMPLE: &str = "SELECT first, last FROM people WHERE age >= 18 ORDER BY last DESC NULLS LAST";

fn main() -> ExitCode {
    let query = env::args_os().nth(1).map_or(SAMPLE.into(), |text| text.display().to_string());
    let dialect = match env::args_os().nth(2).as_ref().map(|name| name.to_str()) {
        None | Some(Some("postgres")) => Dialect::Postgres,
        Some(Some("mysql")) => Dialect::MySql,
        Some(Some("standard")) => Dialect::Standard,
        Some(_) => {
            eprintln!("the dialects are postgres, mysql and standard");
            return ExitCode::from(2);
        }
    };
    match sql::select(&query, dialect) {
        Ok(select) => println!("{query}\n{select:?}"),
        Err(error) => {
            eprintln!("{}", error.render("query", &query));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(query: &str) -> Result<Select<'_>, sql::Error> {
        sql::select(query, Dialect::Postgres)
    }

    fn column(name: &str) -> Expr<'_> {
        Expr::Column(vec![name])
    }

    #[test]
    fn soft_keywords_are_names_and_keep_their_case() {
        let select = parse("sElEcT First last FROM by order BY desc DESC nulls FIRST").unwrap();
        assert_eq!(select.columns, [(column("First"), Some("last"))]);
        assert_eq!(select.tables, [("by", None)]);
        let key = SortKey { key: column("desc"), descending: true, nulls_first: Some(true) };
        assert_eq!(select.order, [key]);
    }

    #[test]
    fn reserved_words_are_names_only_in_quotes() {
        assert_eq!(parse("select a from Where").unwrap_err().span(), 14..19);
        let select = parse(r#"select * from "Where" as größe, selection limit 5;"#).unwrap();
        assert_eq!(select.tables, [("Where", Some("größe")), ("selection", None)]);
        assert_eq!(select.limit, Some(5));
    }

    #[test]
    fn operators_have_their_precedence() {
        let filter = |text| format!("select * from t where {text}");
        let plain = filter("not a = 1 + 2 * -f(t.b) or c <> 'it''s' and d");
        let bracketed = filter("(not (a = (1 + (2 * (-f(t.b)))))) or ((c <> 'it''s') and d)");
        assert_eq!(parse(&plain).unwrap(), parse(&bracketed).unwrap());
        assert_eq!(parse(&filter("a < b < c")).unwrap_err().span(), 28..29);
    }

    #[test]
    fn each_dialect_has_its_own_syntax() {
        let takes = |query| {
            [Dialect::Standard, Dialect::Postgres, Dialect::MySql]
                .map(|it| sql::select(query, it).is_ok())
        };
        assert_eq!(takes("select * from t limit 5"), [false, true, true]);
        assert_eq!(takes("select * from t fetch first 5 rows only"), [true, true, false]);
        assert_eq!(takes("select `from` from t"), [false, false, true]);
        let error = sql::select("select * from t LIMIT 5", Dialect::Standard).unwrap_err();
        assert_eq!(error.to_string(), r#"1:17: "LIMIT 5" is not allowed here"#);
    }
}
