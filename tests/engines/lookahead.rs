//! `#[lookahead]` and `#[prefer]`.

use std::ops::Range;

use lfa_runtime::ErrorKind;

/// A value that can't be cloned.
pub struct Text(String);

fn joined(items: Vec<Text>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.0)).join(" ")
}

/// Enough statements that a choice point after them is settled with no stack.
fn late(text: &str) -> String {
    "x; ".repeat(500) + text
}

on_every_engine! { lambdas: {
    #[recover]
    #[tree]
    mod parser(log: &mut Vec<String>);
    use crate::lookahead::{Text, joined};
    skip " ";
    token NAME = r"[a-z]+";
    token NUM: u8 = r"[0-9]+" => text!().parse()?;
    right "=>";
    left "+";
    pub last -> String { mut all:expr+ % ";" => all.remove(all.len() - 1).0 }
    #[lookahead]
    expr -> Text {
        "(" names:parameter* % "," ")" "=>" body:expr => Text(format!("λ({}){}", joined(names), body.0)),
        "(" items:expr+ % "," ")" => Text(format!("[{}]", joined(items))),
        a:expr "+" b:expr => Text(format!("{}+{}", a.0, b.0)),
        name:NAME => { log.push(format!("use {name}")); Text(name.into()) },
        n:NUM => Text(n.to_string()),
    }
    parameter -> Text { name:NAME => { log.push(format!("bind {name}")); Text(name.into()) } }
}
    #[test]
    fn each_reading_gives_its_value_on_every_entry() {
        let cases = [
            ("(a, b) => (a, b)", "λ(a b)[a b]"),
            ("((a) => a, (b), () => 1 + c)", "[λ(a)a [b] λ()1+c]"),
            ("(a, b, c, d, e, f + 1)", "[a b c d e f+1]"),
        ];
        for (text, value) in cases {
            for text in [text.to_owned(), late(text)] {
                assert_eq!(parser::last(&text, &mut Vec::new()).unwrap(), value);
                let (recovered, errors) = parser::recover::last(&text, &mut Vec::new());
                assert_eq!((recovered.as_deref(), errors.len()), (Some(value), 0));
            }
        }
        let (tree, errors) = parser::tree::last("(a, b) => (c)");
        let parameters = tree.walk().filter(|node| node.kind() == parser::tree::Kind::Parameter);
        assert_eq!(Vec::from_iter(parameters.map(|node| node.text())), ["a", "b"]);
        assert!(errors.is_empty());
    }

    #[test]
    fn actions_run_once_and_in_order() {
        let mut log = Vec::new();
        parser::last("(a, (b, c) => d, e)", &mut log).unwrap();
        assert_eq!(log, ["use a", "bind b", "bind c", "use d", "use e"]);
    }

    #[test]
    fn an_error_is_where_no_reading_goes_on() {
        for before in [String::new(), late("")] {
            let error = |text| parser::last(&format!("{before}{text}"), &mut Vec::new()).unwrap_err();
            assert_eq!(error("(a, b) c").span().start, before.len() + 7);
            assert_eq!(error("(a, b) c").expected(), [r#""=>""#, r#""+""#, r#"";""#, "end of input"]);
            assert_eq!(error("(a, 1) => c").span().start, before.len() + 7);
            assert!(matches!(error("(a, 256); )").kind(), ErrorKind::Action(_)));
        }
    }

    /// Each `(a)` is also a tuple, whose reading completes all the open lambdas before it fails.
    #[test]
    fn readings_that_fail_deep_in_the_stack_take_linear_time() {
        let text = "(a) => ".repeat(5_000) + "b";
        assert!(parser::tree::last(&text).1.is_empty());
        assert_eq!(parser::tree::last(&format!("{text} c")).1[0].span().start, text.len() + 1);
    }

    #[test]
    fn a_repair_may_take_either_reading() {
        let recover = |text| {
            let (value, errors) = parser::recover::last(text, &mut Vec::new());
            (value.unwrap(), errors.len())
        };
        assert_eq!(recover("(a, b c) => a + 1"), ("λ(a b c)a+1".to_owned(), 1));
        assert_eq!(recover("(a, b c, d, 1)").1, 1);
        assert_eq!(recover("(a, b"), ("[a b]".to_owned(), 1));
    }
}

on_every_engine! { two_tokens: {
    #[lookahead]
    mod parser;
    skip " ";
    token NAME = r"[a-z]+";
    pub rules -> Vec<(&str, Vec<&str>)> { rule* }
    rule -> (&str, Vec<&str>) { NAME ":" NAME* }
}
    #[test]
    fn a_peek_finds_where_a_rule_ends() {
        let rules = parser::rules("a: b c d: e: f").unwrap();
        assert_eq!(rules, [("a", vec!["b", "c"]), ("d", vec![]), ("e", vec!["f"])]);
        assert_eq!(parser::rules("a: b : :").unwrap_err().span(), 7..8);
        assert_eq!(parser::rules("a: b ?").unwrap_err().span(), 5..6);
    }
}

on_every_engine! { preference: {
    #[lookahead]
    #[recover]
    mod parser;
    skip " ";
    token NAME = r"[a-z]+";
    pub statement -> String {
        #[prefer] ty:NAME "*" name:NAME ";" => format!("{name}: *{ty}"),
        product:expr ";" => product,
    }
    expr -> String { a:expr "*" b:operand => format!("({a}*{b})"), operand }
    operand -> String { name:NAME => name.into() }
}
    #[test]
    fn the_preferred_reading_wins_only_where_there_are_two() {
        assert_eq!(parser::statement("t * x;").unwrap(), "x: *t");
        assert_eq!(parser::recover::statement("t * x").1.len(), 1);
        assert_eq!(parser::statement("a * b * c;").unwrap(), "((a*b)*c)");
    }
}

on_every_engine! { ties: {
    #[lookahead]
    #[recover]
    #[tree]
    mod parser;
    pub line -> u8 { "<" of_61+ ">" "." => 61, "<" of_67+ ">" "." => 67 }
    of_61 { of_30 of_30 "a" }
    of_67 { of_32 of_32 "a" "a" "a" }
    of_30 { of_6 of_6 of_6 of_6 of_6 }
    of_32 { of_8 of_8 of_8 of_8 }
    of_6 { "a" "a" "a" "a" "a" "a" }
    of_8 { "a" "a" "a" "a" "a" "a" "a" "a" }
}
    #[test]
    fn a_tie_that_the_build_missed_is_an_error() {
        let line = |count| format!("<{}>.", "a".repeat(count));
        assert_eq!(parser::line(&line(61 * 66)).unwrap(), 61);
        assert_eq!(parser::line(&line(67 * 60)).unwrap(), 67);
        let text = line(61 * 67);
        let error = parser::line(&text).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Ambiguous));
        assert_eq!((error.span(), error.expected()), (6..text.len(), &[][..]));
        let (value, errors) = parser::recover::line(&text);
        assert_eq!((value, errors.len(), errors[0].to_string()), (None, 1, error.to_string()));
        assert_eq!(parser::tree::line(&text).1[0].span(), error.span());
        let error = parser::line(&format!("{text}.")).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnexpectedToken));
    }
}

on_every_engine! { attributes: {
    #[lookahead]
    mod parser;
    pub depth -> u32 { n:round(1) "=" => n, n:square(10) "." => n }
    round(outer: u32) -> u32 { "(" n:round(outer + 1) ")" => n, "x" => outer }
    square(outer: u32) -> u32 { "(" n:square(outer * 2) ")" => n, "x" => outer }
}
    #[test]
    fn only_the_chosen_reading_gets_its_arguments() {
        assert_eq!(parser::depth("((x))=").unwrap(), 3);
        assert_eq!(parser::depth("((x)).").unwrap(), 40);
        assert_eq!(parser::depth("((x)))").unwrap_err().expected(), [r#""=""#, r#"".""#]);
    }
}

pub enum Token {
    Mark(char),
    Word(Text),
}

fn tokens(text: &str) -> impl Iterator<Item = Result<(Token, Range<usize>), &'static str>> {
    text.char_indices().filter(|&(_, letter)| letter != ' ').map(|(at, letter)| match letter {
        '!' => Err("no shouting"),
        'a'..='z' => Ok((Token::Word(Text(letter.into())), at..at + 1)),
        _ => Ok((Token::Mark(letter), at..at + 1)),
    })
}

on_every_engine! { external: {
    #[lookahead]
    #[recover]
    mod parser;
    use crate::lookahead::{Text, Token, joined};
    extern Token {
        ";" = Token::Mark(';'),
        "=" = Token::Mark('='),
        WORD: Text = Token::Word(word) => word,
    }
    pub statements -> Vec<String> { statement* }
    statement -> String { targets:target+ "=" => joined(targets), uses:used+ ";" => joined(uses) }
    target -> Text { word:WORD => Text(word.0.to_uppercase()) }
    used -> Text { WORD }
}
    #[test]
    fn tokens_that_were_read_ahead_keep_their_values() {
        let text = "a b c d e = f g; ".repeat(1000);
        let expected = ["A B C D E", "f g"].repeat(1000);
        assert_eq!(parser::statements(tokens(&text)).unwrap(), expected);
        let (value, errors) = parser::recover::statements(tokens("a b = ; c;"));
        assert!(value.is_some() && errors.len() == 1);
        let error = parser::statements(tokens(&format!("{text}a b !"))).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Action(cause) if cause.to_string() == "no shouting"));
    }
}

on_every_engine! { contextual: {
    #[lookahead]
    #[contextual]
    mod parser;
    pub lines -> Vec<String> { line* }
    line -> String {
        key:key ":" value:r"[0-9]+" ";" => format!("{key}={value}"),
        scheme:scheme ":" path:r"/[^;]*" ";" => format!("{scheme} at {path}"),
    }
    key -> &str { r"[a-z]+" }
    scheme -> &str { r"[a-z]+" }
}
    #[test]
    fn a_token_is_matched_if_any_reading_can_take_it() {
        assert_eq!(parser::lines("a:1;b:/c:2;").unwrap(), ["a=1", "b at /c:2"]);
        assert_eq!(parser::lines("a:b;").unwrap_err().expected().len(), 2);
    }
}

on_every_engine! { brackets: {
    #[lookahead]
    #[tree]
    mod parser;
    pub marks -> (usize, usize) {
        loud (a, b):marks ")" "!" => (a + 1, b),
        quiet (a, b):marks ")" "?" => (a, b + 1),
        "x" => (0, 0),
    }
    loud { "(" }
    quiet { "(" }
}
    /// Look-ahead fails past a number of steps for each token, so to succeed is to be linear.
    #[test]
    fn brackets_that_each_need_lookahead_nest_in_linear_time() {
        let pairs = if parser::ENGINE == "ll1" { 200 } else { 50_000 };
        let text = format!("{}x{}", "((".repeat(pairs), ")!)?".repeat(pairs));
        assert_eq!(parser::marks(&text).unwrap(), (pairs, pairs));
        if parser::ENGINE == "lalr" {
            assert!(parser::tree::marks(&text).1.is_empty());
            assert_eq!(parser::marks(&text[1..]).unwrap_err().span().start, text.len() - 3);
        }
    }
}

lfa_macros::grammar! {
    #[lookahead]
    #[recover]
    #[engine(lalr)]
    mod palindromes;
    pub half -> usize { "a" n:half "a" => n + 1, "b" n:half "b" => n + 1, () => 0 }
}

#[test]
fn a_grammar_that_takes_more_than_linear_time_stops_at_the_bound() {
    assert_eq!(palindromes::half("abbaabba").unwrap(), 4);
    let text = "a".repeat(100_000);
    let error = palindromes::half(&text).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::TooDeep) && error.span().start < 10_000);
    let (value, errors) = palindromes::recover::half(&text);
    assert!(value.is_none() && matches!(errors[0].kind(), ErrorKind::TooDeep));
}
