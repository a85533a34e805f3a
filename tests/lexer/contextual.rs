//! Tokens that are matched only where the parser can take them.

on_every_engine! { address: {
    #[contextual]
    #[recover]
    #[tree]
    mod parser;
    token SCHEME = r"[a-z][a-z0-9+.-]*";
    token HOST = r"[A-Za-z0-9.-]+";
    token PATH = r"/[^?#]*";
    pub url -> (&str, &str, Option<&str>, Option<&str>, Option<&str>) {
        SCHEME "://" HOST (":" r"[0-9]+")? PATH? ("#" r".+")?
    }
}
    #[test]
    fn each_place_has_its_own_tokens() {
        let parts = ("http", "a.b", Some("80"), Some("/x:1"), Some("http://c"));
        assert_eq!(parser::url("http://a.b:80/x:1#http://c").unwrap(), parts);
        assert_eq!(parser::recover::url("http://a.b:80/x:1#http://c").0, Some(parts));
        let (tree, errors) = parser::tree::url("\u{feff}a://b/c");
        let leaves: Vec<_> = tree.walk().filter(|it| it.is_token()).map(|it| it.text()).collect();
        assert_eq!((leaves, errors.len()), (vec!["\u{feff}", "a", "://", "b", "/c"], 0));
    }

    #[test]
    fn an_error_starts_where_nothing_that_competes_matches() {
        let error = parser::url("http://a.b?q").unwrap_err();
        assert_eq!(error.span().start, 10);
        assert_eq!(error.expected(), ["PATH", "\":\"", "\"#\"", "end of input"]);
    }
}

on_every_engine! { generics: {
    mod parser;
    skip " ";
    token NAME = r"[a-z]+";
    #[contextual] token SHIFT = ">>";
    left ">" ">>";
    pub item -> String { "let" t:ty "=" e:expr => format!("{t} {e}") }
    ty -> String { n:NAME inner:("<" ty ">")? => format!("{n}[{}]", inner.unwrap_or_default()) }
    expr -> String {
        a:expr op:(">" | ">>") b:expr => format!("({a}{op}{b})"),
        n:NAME => n.to_owned(),
    }
}
    #[test]
    fn one_token_can_be_contextual() {
        assert_eq!(parser::item("let a<b<c>> = x >> y > z").unwrap(), "a[b[c[]]] ((x>>y)>z)");
        assert_eq!(parser::item("let let = x").unwrap_err().span(), 4..7);
    }
}

on_every_engine! { reserved: {
    #[contextual]
    mod parser;
    skip " ";
    #[everywhere] token NAME = r"[a-z]+";
    #[everywhere] token END = "end";
    pub names -> Vec<&str> { "begin" NAME* "end" }
    pub member -> &str { "." r"[a-z]+[0-9]*" }
}
    #[test]
    fn a_token_that_is_everywhere_competes_everywhere() {
        assert_eq!(parser::names("begin begin x end").unwrap(), ["begin", "x"]);
        assert_eq!(parser::names("beginx end").unwrap_err().span(), 0..6);
    }

    #[test]
    fn a_contextual_token_beats_one_that_the_parser_cannot_take() {
        assert_eq!(parser::member(".end").unwrap(), "end");
    }
}

on_every_engine! { shared_rule: {
    #[contextual]
    mod parser;
    skip " ";
    token WORD = r"[a-z0-9]+";
    token NUMBER = r"[0-9]+";
    token REST = r"[a-z0-9][^;]*";
    pub items -> Vec<String> { item* %% ";" }
    item -> String {
        "w" gap w:word => w,
        "n" gap a:NUMBER b:WORD? => format!("{a}|{}", b.unwrap_or_default()),
        "r" gap r:REST => format!("<{r}>"),
    }
    word -> String { w:WORD => format!("{w}@{:?}", span!()) }
    gap { "-"* "."? => () }
}
    #[test]
    fn what_follows_a_rule_is_scanned_for_its_caller() {
        let items = parser::items("w-- 12 ; n-.12ab; r - 12 ab;w. x").unwrap();
        assert_eq!(items, ["12@4..6", "12|ab", "<12 ab>", "x@31..32"]);
    }
}

on_every_engine! { needs_the_stack: {
    #[contextual]
    mod parser;
    pub items -> Vec<u8> { ("(" bars "||" ")" | "[" bars "]")* }
    bars -> u8 { "x" bars:"|"* => bars.len() as u8 }
}
    #[test]
    fn a_longer_token_wins_only_for_the_caller_that_can_take_it() {
        assert_eq!(parser::items("[x|||](x||)[x||]").unwrap(), [3, 0, 2]);
        assert_eq!(parser::items("(x|||)").unwrap_err().span().start, 4);
        assert_eq!(parser::items(&"[x||](x||)".repeat(5_000)).unwrap().len(), 10_000);
    }
}

on_every_engine! { text_and_skips: {
    #[contextual]
    mod parser;
    skip r"\s+";
    token NAME = r"[a-z]+";
    token TEXT = r"[^<]+";
    pub element -> String { "<" n:NAME ">" c:content* "</" NAME ">" => format!("{n}({})", c.join("|")) }
    content -> String { e:element => format!("{e}{:?}", span!()), t:TEXT => t.to_owned() }
}
    #[test]
    fn a_skip_competes_with_what_the_parser_can_take() {
        let tree = parser::element(" < a > b c <d></d> <e></e> f</a> ").unwrap();
        assert_eq!(tree, "a( b c |d()11..18|e()19..26| f)");
    }
}

on_every_engine! { backing_up: {
    #[contextual]
    mod parser;
    token LINE = r"[^\n]+";
    pub count -> usize { items:("a" | r"a*b")* "=" LINE => items.len() }
}
    /// Either would take minutes if each token were read to the end of the line.
    #[test]
    fn lexing_is_linear() {
        assert_eq!(parser::count(&format!("{}=x", "a".repeat(60_000))).unwrap(), 60_000);
        assert_eq!(parser::count(&"b".repeat(60_000)).unwrap_err().span().start, 60_000);
    }
}
