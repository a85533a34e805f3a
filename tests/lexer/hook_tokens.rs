//! Tokens that a hook finds with no pattern, and the state that hooks share.

fn line_end(skipped: &str, rest: &str) -> Option<usize> {
    (skipped.contains('\n') || rest.is_empty() || rest.starts_with('}')).then_some(0)
}

on_every_engine! { semicolons: {
    #[tree]
    mod parser;
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[scan(line_end)] #[fallback] token AUTO_SEMICOLON;
    pub statements -> Vec<String> { statement* }
    statement -> String {
        NAME+ % "+" end => text!().to_owned(),
        "{" inner:statements "}" => inner.join("|"),
    }
    end { ";" => (), AUTO_SEMICOLON => () }
}
    #[test]
    fn a_fallback_is_asked_only_if_the_parser_cannot_go_on() {
        let text = "a\n+ b\nc; { d\n e }  f \n";
        assert_eq!(parser::statements(text).unwrap(), ["a\n+ b", "c;", "d|e", "f"]);
        assert_eq!(parser::tree::statements(text).1.len(), 0);
        assert_eq!(parser::statements("a b").unwrap_err().span(), 2..3);
    }
}

on_every_engine! { semicolons_and_look_ahead: {
    #[lookahead]
    #[recover]
    mod parser;
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[scan(line_end)] #[fallback] token AUTO_SEMICOLON;
    pub statements -> Vec<String> { (expr _:(";" | AUTO_SEMICOLON))* }
    expr -> String {
        "(" parameter+ % "," ")" "=>" body:expr => format!("fn {body}"),
        "(" items:expr+ % "," ")" => format!("[{}]@{:?}", items.join(" "), span!()),
        "{" inner:statements "}" => inner.join("|"),
        name:NAME => name.to_owned(),
    }
    parameter { NAME ("=" expr)? => () }
}
    #[test]
    fn a_fallback_and_a_choice_point_see_the_same_tokens() {
        let text = "(a, b, c)\n(a, b, c)\n=> (d) \n(a = { (e)\n f }) => g";
        let values = ["[a b c]@0..9", "fn [d]@23..26", "fn g"];
        assert_eq!(parser::statements(text).unwrap(), values);
        for (text, span) in [("(a, b, c) d", 10..11), ("(a, b, c", 8..8), ("(a, b\n;", 6..7)] {
            assert_eq!(parser::statements(text).unwrap_err().span(), span, "{text}");
            assert_eq!(parser::recover::statements(text).1[0].span(), span, "{text}");
        }
    }
}

fn note_count(digits: &str, _: &str, count: &mut usize) -> Option<usize> {
    *count = digits.trim_end_matches(':').parse().ok()?;
    Some(0)
}

fn counted(_: &str, rest: &str, count: &mut usize) -> Option<usize> {
    let length = std::mem::take(count);
    (length <= rest.len()).then_some(length)
}

on_every_engine! { netstrings: {
    #[lexer_state(usize)]
    mod parser;
    #[scan(note_count)] token COUNT = r"[0-9]+:";
    #[scan(counted)] token BODY;
    pub strings -> Vec<&str> { (_:COUNT BODY ",")* }
}
    #[test]
    fn hooks_share_a_state() {
        assert_eq!(parser::strings("3:1:,,0:,2:é,").unwrap(), ["1:,", "", "é"]);
        assert_eq!(parser::strings("9:ab,").unwrap_err().expected(), ["BODY"]);
    }

    #[test]
    fn a_length_inside_a_character_is_an_error() {
        let error = parser::strings("1:é,").unwrap_err().to_string();
        assert!(error.starts_with("1:3: a scan hook gave a length"), "{error}");
    }
}

fn nothing(_: &str, _: &str) -> Option<usize> {
    Some(0)
}

fn too_much(_: &str, _: &str) -> Option<usize> {
    Some(usize::MAX)
}

on_every_engine! { nonsense: {
    #[recover]
    #[tree]
    mod parser;
    #[scan(nothing)] token EMPTY;
    #[scan(too_much)] token HUGE;
    pub endless { "a" EMPTY* "b" => () }
    pub huge { "a" HUGE => () }
}
    #[test]
    fn a_hook_cannot_make_a_parser_loop_or_panic() {
        let error = parser::endless("ab").unwrap_err();
        assert_eq!(error.to_string(), "1:2: a scan hook gives empty tokens without end");
        assert_eq!(parser::huge("a").unwrap_err().span(), 1..1);
        assert!(!parser::recover::endless("ab").1.is_empty());
        assert!(!parser::tree::huge("ab").1.is_empty());
    }
}
