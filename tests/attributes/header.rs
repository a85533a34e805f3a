//! Attributes with what a header can ask for.

use std::fmt::Display;
use std::ops::Range;

use lfa_runtime::ErrorKind;

on_every_engine! { generic: {
    mod g<'a, T: Display + Clone, const N: usize>(mut calls: usize, joint: &str, seen: &mut Vec<&'a str>);
    token ID = r"[a-z]";
    pub list(first: T) -> { text: String, first: T, calls: usize } {
        words:parens<word(&first, calls + N)>* => { text: words.join(joint), first: first, calls: calls },
    }
    pub twice(joint: &str) -> String { a:word2(joint) => a }
    word2(by: &str) -> String { id:ID => format!("{id}{by}{id}{joint}") }
    parens<X> -> X { "(" X ")" }
    word(prefix: &T, number: usize) -> String {
        id:ID => { calls += 1; seen.push(id); format!("{prefix}{id}{number}") }
    }
    }
    #[test]
    fn generics_and_context_reach_arguments_and_equations() {
        let mut seen = Vec::new();
        let list = g::list::<_, 10>("(a)(b)", 5, "-", &mut seen, '#').unwrap();
        assert_eq!((list.text.as_str(), list.first, list.calls), ("#a15-#b16", '#', 7));
        assert_eq!(seen, ["a", "b"]);
        assert_eq!(g::twice::<u8, 0>("a", 0, "context", &mut seen, "+").unwrap(), "a+acontext");
    }
}

on_every_engine! { repaired: {
    #[recover]
    #[tree]
    mod g(log: &mut Vec<u32>);
    skip " ";
    token NUM: u32 = r"[0-9]+" => text!().parse()?;
    pub block(depth: u32) -> String { "{" items:item(depth + 1)* end:"}" => items.concat() + end }
    item(depth: u32) -> String {
        "n" n:NUM ";" => { log.push(n); format!("{n}@{depth} ") },
        block(depth),
        "?" error ";" => format!("{:?}@{depth} ", span!()),
    }
    }
    #[test]
    fn a_repaired_input_has_attributes() {
        let recover = |text| {
            let mut log = Vec::new();
            let (value, errors) = g::recover::block(text, &mut log, 10);
            (value, errors.len(), log)
        };
        assert_eq!(recover("{ n 1; }"), (Some("1@11 }".into()), 0, vec![1]));
        assert_eq!(recover("{ n 1; { n 2; n 3;"), (Some("1@11 2@12 3@12 }}".into()), 1, vec![1, 2, 3]));
        assert_eq!(recover("{ ? 1 2 3; }"), (Some("2..10@11 }".into()), 1, vec![]));
        assert_eq!(recover("{ n 99999999999; n 1 }").0, None);
    }

    #[test]
    fn a_tree_takes_no_arguments() {
        let (tree, errors) = g::tree::block("{ n 1; }");
        assert_eq!((tree.root().text(), errors.len()), ("{ n 1; }", 0));
    }
}

enum Token {
    Word(String),
    Open,
    Close,
}

fn tokens(text: &str) -> impl Iterator<Item = Result<(Token, Range<usize>), &'static str>> {
    text.char_indices().map(|(at, letter)| match letter {
        '(' => Ok((Token::Open, at..at + 1)),
        ')' => Ok((Token::Close, at..at + 1)),
        '?' => Err("no token"),
        _ => Ok((Token::Word(letter.into()), at..at + 1)),
    })
}

on_every_engine! { external: {
    #[recover]
    mod g;
    extern Token { "(" = Token::Open, ")" = Token::Close, WORD: String = Token::Word(word) => word }
    pub call -> String { "(" words:word(&last)* ")" last:WORD => words.concat() }
    word(suffix: &str) -> String { word:WORD => word + suffix }
    }
    #[test]
    fn extern_tokens_keep_their_values_for_later() {
        assert_eq!(g::call(tokens("(ab)c")).unwrap(), "acbc");
        assert_eq!(g::call(tokens("(ab))")).unwrap_err().span(), 4..5);
        assert!(matches!(g::call(tokens("(a?")).unwrap_err().kind(), ErrorKind::Action(_)));
    }

    #[test]
    fn a_token_with_a_type_is_never_invented() {
        assert_eq!(g::recover::call(tokens("(ab))c")).0.unwrap(), "acbc");
        assert_eq!(g::recover::call(tokens("ab)c")).0.unwrap(), "acbc");
        assert_eq!(g::recover::call(tokens("(ab)")).0, None);
    }
}

on_every_engine! { bounded: {
    #[max_depth(20)]
    #[input(bytes)]
    mod g;
    pub nest(depth: u32) -> u32 { "(" nest(depth + 1) ")", "x"+ => depth }
    }
    #[test]
    fn max_depth_bounds_nesting_and_not_length() {
        let nested = |depth| "(".repeat(depth) + &"x".repeat(100) + &")".repeat(depth);
        assert_eq!(g::nest(nested(15).as_bytes(), 0).unwrap(), 15);
        assert!(matches!(g::nest(nested(21).as_bytes(), 0).unwrap_err().kind(), ErrorKind::TooDeep));
    }
}
