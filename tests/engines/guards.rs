//! Guards that are asked while parsing.

use lfa_runtime::ErrorKind;

type Log = Vec<String>;

fn note(log: &mut Log, what: &str, holds: bool) -> bool {
    log.push(what.to_owned());
    holds
}

on_every_engine! { type_names: {
    #[recover] #[tree] #[prefix]
    mod g<'a>(types: &mut Vec<&'a str>);
    skip " ";
    token NAME = r"[a-z]+";
    pub file -> Vec<String> { item* }
    item -> String {
        "type" name:NAME ";" => { types.push(name); format!("type {name}") },
        ty:type_name "*" name:NAME ";" => format!("{name}: *{ty}"),
        a:variable "*" b:variable ";" => format!("{a} times {b}"),
    }
    type_name -> &'a str { name:NAME if types.contains(&name) }
    variable -> &'a str { name:NAME if !types.contains(&name) }
}
    #[test]
    fn a_declaration_is_known_to_the_very_next_name() {
        let text = "t * x; type t; t * x;";
        let items = ["t times x", "type t", "x: *t"].map(String::from).to_vec();
        assert_eq!(g::file(text, &mut Vec::new()).unwrap(), items);
        assert_eq!(g::prefix::file(&format!("{text} *"), &mut Vec::new()).unwrap(), (items.clone(), 21));
        let (value, errors) = g::recover::file(text, &mut Vec::new());
        assert_eq!((value, errors.len()), (Some(items), 0));
        let mut types = Vec::new();
        let (tree, errors) = g::tree::file(text, &mut types);
        let kinds = Vec::from_iter(tree.root().descendants().map(|node| node.kind()));
        let count = |kind| kinds.iter().filter(|&&it| it == kind).count();
        assert_eq!((count(g::tree::Kind::Variable), count(g::tree::Kind::TypeName)), (2, 1));
        assert_eq!((types, errors.len()), (vec!["t"], 0));
    }

    #[test]
    fn a_false_guard_with_no_other_way_is_a_syntax_error() {
        let text = "type t; x * t; y * z;";
        let plain = g::file(text, &mut Vec::new()).unwrap_err();
        assert!(matches!(plain.kind(), ErrorKind::UnexpectedToken));
        assert_eq!((plain.span(), plain.expected()), (12..13, &[][..]));
        assert_eq!(plain.message().to_string(), r#""t" is not allowed here"#);
        let (value, errors) = g::recover::file(text, &mut Vec::new());
        assert_eq!((value, errors.len(), errors[0].to_string()), (None, 1, plain.to_string()));
        let (tree, errors) = g::tree::file(text, &mut Vec::new());
        assert_eq!((tree.root().text(), errors.len()), (text, 1));
    }

    #[test]
    fn guards_after_a_repair_see_what_it_declared() {
        let mut types = Vec::new();
        let (value, errors) = g::recover::file("type t t * x; type u; u * y", &mut types);
        assert_eq!(value.unwrap(), ["type t", "x: *t", "type u", "y: *u"]);
        let repairs = Vec::from_iter(errors.iter().map(|error| error.repair().unwrap()));
        assert_eq!((repairs, types), (vec![r#"missing ";""#; 2], vec!["t", "u"]));
    }
}

on_every_engine! { timing: {
    mod g(log: &mut Log);
    skip " ";
    token NUM: u32 = r"[0-9]+" => { log.push(text!().to_owned()); text!().parse()? };
    pub list { "[" item* "]" | "(" item ")" }
    item {
        n:sum if note(log, "even?", n % 2 == 0) => log.push("even".into()),
        n:sum if note(log, "small?", n < 10) => log.push(format!("small {n}")),
        sum => log.push("other".into()),
    }
    sum -> u32 { a:NUM "+" b:NUM => { log.push("sum".into()); a + b } }
}
    fn run(text: &str) -> (bool, String) {
        let mut log = Log::new();
        (g::list(text, &mut log).is_ok(), log.join(" "))
    }

    #[test]
    fn the_first_true_guard_wins_and_beats_a_way_with_none() {
        assert_eq!(run("[1+1]"), (true, "1 1 sum even? even".into()));
        assert_eq!(run("[1+2 9+2]").1, "1 2 sum even? small? small 3 9 2 sum even? small? other");
    }

    #[test]
    fn no_guard_is_asked_unless_the_next_token_can_follow() {
        for text in ["(1+1]", "[1+1)", "(1+1 2+2)", "[1+1"] {
            assert_eq!(run(text), (false, "1 1 sum".into()), "{text}");
        }
    }
}

#[derive(Debug, PartialEq)]
struct Unique(u32);

on_engines!([lalr] {
    #[recover] #[tree]
    mod g;
    skip " ";
    token NAME = r"[a-z]+";
    token NUM: Unique = r"[0-9]+" => Unique(text!().parse()?);
    flag STRICT = false;

    pub moves -> (Vec<Unique>, Option<Unique>) {
        all:NUM* last:("," NUM)? if all.len() != 2 && last != Some(Unique(0)) => (all, last),
        all:NUM* "," NUM "," => (all, None),
    }
    pub patterns -> u32 { (Unique(a), Unique(b)):(NUM NUM) if a < b => b }
    pub places -> &'static str {
        a:word b:word if span!(a).end == span!(b).start => "touching",
        word b:word if text!().len() > 8 && text!(b) != "(z)" => "long",
        word word => "other",
    }
    word { "(" NAME ")" }
    pub flagged { short<STRICT = true> short }
    short { name:NAME if !STRICT || name.len() < 3 }
    pub shifts -> u32 { first:count "!"? => first }
    count -> u32 { n:NUM if n.0 > 5 => n.0, n:NUM "!" => n.0 + 1000 }
    pub endless { nothing endless "x" | "y" }
    nothing { () if true }
} {
    #[test]
    fn a_guard_moves_nothing() {
        assert_eq!(g::moves("1, 2").unwrap(), (vec![Unique(1)], Some(Unique(2))));
        assert_eq!(g::moves("").unwrap(), (vec![], None));
        assert!(g::moves("1 2").is_err() && g::moves("1, 0").is_err());
        assert_eq!((g::patterns("1 2").unwrap(), g::patterns("2 1").is_err()), (2, true));
    }

    #[test]
    fn a_guard_reads_spans_and_texts() {
        let found = ["(a)(b)", " (abc) (d)", "(abc) (z)", "  (a) (b)  "].map(|it| g::places(it).unwrap());
        assert_eq!(found, ["touching", "long", "other", "other"]);
    }

    #[test]
    fn a_guard_reads_flags_beside_labels() {
        assert!(g::flagged("ab long").is_ok() && g::flagged("long ab").is_err());
    }

    #[test]
    fn a_true_guard_beats_a_shift() {
        assert_eq!([g::shifts("9!").unwrap(), g::shifts("1!").unwrap()], [9, 1001]);
        assert_eq!(g::shifts("1").unwrap_err().expected(), [r#""!""#]);
    }

    #[test]
    fn a_guard_that_always_holds_of_nothing_comes_to_a_bound() {
        assert!(matches!(g::endless("y").unwrap_err().kind(), ErrorKind::TooDeep));
        assert!(matches!(g::recover::endless("y").1[0].kind(), ErrorKind::TooDeep));
        assert_eq!(g::tree::endless("y").0.root().text(), "y");
    }
});

mod only_text {
    use super::*;

    lfa_macros::grammar! {
        #[tree] #[recover]
        mod g<T: From<u8>>(out: &mut Vec<T>);
        skip " ";
        token NUM: u8 = r"[0-9]+" => text!().parse()?;
        pub list { (small | large)* }
        small { n:NUM if n < 10 => out.push(n.into()) }
        large { NUM }
    }

    #[test]
    fn tree_takes_no_context_that_no_guard_reads() {
        let (tree, errors) = g::tree::list("1 20");
        let kinds = Vec::from_iter(tree.root().children().map(|node| node.kind()));
        assert_eq!(
            (kinds[0], kinds[2], errors.len()),
            (g::tree::Kind::Small, g::tree::Kind::Large, 0)
        );
        let mut out = Vec::<u32>::new();
        let (_, errors) = g::recover::list("1 20 300 2", &mut out);
        assert!(matches!(errors[..], [ref only] if matches!(only.kind(), ErrorKind::Action(_))));
        assert_eq!(out, [1, 2]);
    }
}

mod reading_ahead {
    use super::*;

    lfa_macros::grammar! {
        #[recover] #[lookahead]
        mod g<'a>(types: &mut Vec<&'a str>, log: &mut Log);
        skip " ";
        token NAME = r"[a-z]+";
        soft "match" as NAME;
        pub file { item* }
        item {
            "type" name:NAME ";" => types.push(name),
            cast "(" type_name ")" ";" => log.push("cast".into()),
            group "(" variable ")" ";" => log.push("group".into()),
            cast "[" n:count "]" "!" => log.push(format!("count {n}")),
            group "[" NAME+ "]" "?" => log.push("names".into()),
        }
        cast { () => log.push("(cast".into()) }
        group { () => log.push("(group".into()) }
        type_name { name:NAME if types.contains(&name) }
        variable { name:NAME if !types.contains(&name) }
        count -> usize { names:NAME+ if names.len() > 1 => names.len() }
    }

    #[test]
    fn look_ahead_asks_a_guard_of_tokens_and_guesses_at_the_others() {
        let text = "(match); type match; (match); [a b]! [a]?";
        let expected = ["(group", "group", "(cast", "cast", "(cast", "count 2", "(group", "names"];
        let mut log = Log::new();
        g::file(text, &mut Vec::new(), &mut log).unwrap();
        assert_eq!(log, expected);
        log.clear();
        assert_eq!(g::recover::file(text, &mut Vec::new(), &mut log).1.len(), 0);
        assert_eq!(log, expected);
    }

    #[test]
    fn each_guard_is_asked_again_when_the_parser_gets_there() {
        let error = g::file("[a]!", &mut Vec::new(), &mut Log::new()).unwrap_err();
        assert_eq!(error.span(), 2..3);
        let error = g::file("[a b];", &mut Vec::new(), &mut Log::new()).unwrap_err();
        assert_eq!((error.span(), error.expected()), (5..6, &[r#""!""#, r#""?""#][..]));
    }
}

mod error_alternatives {
    lfa_macros::grammar! {
        #[recover] #[tree]
        mod g<'a>(known: &mut Vec<&'a str>);
        skip " ";
        token NAME = r"[a-z]+";
        pub file -> Vec<String> { statement* }
        statement -> String {
            "pub"? "let" name:NAME ";" => { known.push(name); format!("let {name}") },
            uses:used+ % "+" ";" => uses.join("+"),
            error ";" => format!("bad {:?}", span!()),
        }
        used -> String { name:NAME if known.contains(&name) => name.to_owned() }
    }

    #[test]
    fn the_element_goes_back_over_what_actions_have_made() {
        let text = "let a; a + a + + + let + ; a;";
        let (value, errors) = g::recover::file(text, &mut Vec::new());
        assert_eq!(
            (value.unwrap(), errors.len()),
            (["let a", "bad 7..26", "a"].map(String::from).to_vec(), 1)
        );
        assert_eq!(g::tree::file(text, &mut Vec::new()).0.root().text(), text);
    }

    #[test]
    fn it_stands_in_for_what_a_guard_has_refused() {
        let (value, errors) = g::recover::file("let a; a + b; a;", &mut Vec::new());
        assert_eq!(value.unwrap(), ["let a", "bad 7..13", "a"]);
        assert_eq!(errors[0].message().to_string(), r#""b" is not allowed here"#);
    }
}

mod parameters {
    lfa_macros::grammar! {
        #[recover] #[tree] #[prefix]
        mod later(limit: usize);
        skip " ";
        token NAME = r"[a-z]+";
        pub nest(depth: u32) -> u32 {
            "(" nest(depth + 1) ")",
            name:NAME if name.len() <= limit => depth,
            NAME => 100,
        }
    }

    lfa_macros::grammar! {
        mod copied;
        token NAME = r"[a-z]+";
        pub word(wanted: &str) -> bool { inner(wanted) }
        inner(wanted: &str) -> bool { name:NAME if name == wanted => true, NAME => false }
    }

    #[test]
    fn guards_of_text_work_where_actions_wait_for_the_parse() {
        assert_eq!(
            [later::nest("((a))", 1, 5).unwrap(), later::nest("(ab)", 1, 5).unwrap()],
            [7, 100]
        );
        assert_eq!(later::recover::nest("((a)", 1, 5).0, Some(7));
        assert_eq!(later::prefix::nest("(a))", 1, 5).unwrap(), (6, 3));
        assert_eq!(later::tree::nest("(a)", 1).1.len(), 0);
    }

    #[test]
    fn a_parameter_that_is_only_handed_on_can_be_read() {
        assert_eq!(
            [copied::word("a", "a").unwrap(), copied::word("a", "b").unwrap()],
            [true, false]
        );
    }
}

mod extern_tokens {
    use super::*;

    #[derive(Debug)]
    enum Token {
        Word(String),
        Stop,
    }

    fn tokens(
        text: &str,
    ) -> impl Iterator<Item = (Result<Token, &'static str>, std::ops::Range<usize>)> {
        text.char_indices().filter(|(_, it)| *it != ' ').map(|(at, it)| match it {
            '.' => (Ok(Token::Stop), at..at + 1),
            '?' => (Err("no token"), at..at + 1),
            _ => (Ok(Token::Word(it.into())), at..at + 1),
        })
    }

    lfa_macros::grammar! {
        #[recover] #[tree] #[prefix]
        mod g(seen: &mut Vec<String>);
        extern Token { WORD: String = Token::Word(word) => word, "." = Token::Stop }
        pub text -> Vec<bool> { (word ".")* }
        word -> bool { word:WORD if seen.contains(&word) => false, word:WORD => { seen.push(word); true } }
    }

    #[test]
    fn a_guard_reads_their_values() {
        assert_eq!(g::text(tokens("a. b. a."), &mut Vec::new()).unwrap(), [true, true, false]);
        assert_eq!(
            g::prefix::text(tokens("a. a.."), &mut Vec::new()).unwrap(),
            (vec![true, false], 5)
        );
        let error = g::text(tokens("a.?"), &mut Vec::new()).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Action(_)));
        let (value, errors) = g::recover::text(tokens("a.. b. c a."), &mut Vec::new());
        assert_eq!((value.unwrap(), errors.len()), (vec![true, true, true, false], 2));
        let mut seen = Vec::new();
        assert_eq!(g::tree::text(tokens(" a. b. a."), " a. b. a.", &mut seen).1.len(), 0);
        assert_eq!(seen, ["a", "b"]);
    }
}

/// Guards with all else that recovery has to mind.
mod soup {
    lfa_macros::grammar! {
        #[recover] #[tree] #[lookahead]
        mod g<'a>(known: &mut Vec<&'a str>, runs: &mut Vec<usize>);
        skip " ";
        token NAME = r"[a-z]+";
        token NUM: u8 = r"[0-9]+" => { runs.push(span!().start); text!().parse()? };
        #[contextual] token SHIFT = ">>";
        soft "of" as NAME;
        layout NEWLINE INDENT DEDENT outside "(" ")";
        pub file { statement* }
        statement {
            "let" name:NAME NEWLINE => known.push(name),
            "if" sum ":" NEWLINE INDENT statement+ DEDENT,
            "(" NAME* ")" "=" sum NEWLINE,
            "of" "<" NAME ">" ">" NEWLINE,
            total:sum NEWLINE if total != 3,
            error NEWLINE,
        }
        sum -> u32 { terms:term+ % ("+" | SHIFT) => terms.iter().sum() }
        term -> u32 {
            name:NAME if known.contains(&name) => 1,
            n:NUM if n != 0 => n.into(),
            "(" sum ")",
        }
    }

    #[test]
    fn every_entry_agrees_on_any_input() {
        let pieces = [
            "let a\n",
            "let of\n",
            "a + 1\n",
            "if a:\n ",
            "(a b) = ",
            "of <a>>\n",
            "(a) >> 2\n",
            "\n",
            "\n ",
            "a ",
            "b ",
            "of ",
            "0 ",
            "1 ",
            "3 ",
            "300 ",
            "(",
            ")",
            "+ ",
            ">>",
            ":",
            "= ",
            "let ",
            "if ",
            "?",
        ];
        let mut random = 1_u64;
        let mut below = |bound: usize| {
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (random >> 33) as usize % bound
        };
        let mut valid = 0;
        for round in 0..600 {
            let choices = if round % 3 == 0 { 8 } else { pieces.len() };
            let body = String::from_iter((0..below(10)).map(|_| pieces[below(choices)]));
            let text = format!("let a\n{body}");
            let plain = g::file(&text, &mut Vec::new(), &mut Vec::new());
            let mut runs = Vec::new();
            let (value, errors) = g::recover::file(&text, &mut Vec::new(), &mut runs);
            assert!(runs.is_sorted_by(|a, b| a < b), "an action ran twice on {text:?}");
            assert_eq!(errors.is_empty(), plain.is_ok(), "{text:?}");
            assert!(plain.is_err() || value.is_some(), "{text:?}");
            let (tree, tree_errors) = g::tree::file(&text, &mut Vec::new(), &mut Vec::new());
            assert_eq!((tree.root().text(), tree_errors.len()), (&*text, errors.len()));
            valid += usize::from(plain.is_ok());
        }
        assert!((80..520).contains(&valid), "{valid}");
    }

    #[test]
    fn any_number_of_brackets_can_stay_open() {
        let text = format!("let a\n1 + {}a", "(1 + ".repeat(10_000));
        let (tree, errors) = g::tree::file(&text, &mut Vec::new(), &mut Vec::new());
        assert_eq!((tree.root().text(), errors.len()), (&*text, 1));
    }
}
