//! Recovery where a repair changes how the text after it is scanned.

use fastrand::Rng;
use lfa_macros::grammar;

use crate::machine::batch;
use crate::random::assert_well_formed;
use crate::{edited, messages, repairs};

grammar! {
    #[recover]
    #[tree]
    mod quoted;
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[push(inside)] token OPEN = "'";
    mode inside {
        token TEXT = r"[^'\n]+";
        #[pop] token CLOSE = "'";
    }
    pub file -> Vec<String> { pair* }
    pair -> String { key:NAME "=" value:value ";" => format!("{key}:{value}") }
    value -> &str { NAME, OPEN TEXT CLOSE => text!() }
}

grammar! {
    #[recover]
    #[tree]
    #[contextual]
    mod ini;
    token KEY = r"[a-z]+";
    token VALUE = r"[^\n]+";
    pub file -> Vec<(&str, &str)> { (line "\n")* }
    line -> (&str, &str) { KEY "=" VALUE, "[" name:KEY "]" => (name, "") }
}

grammar! {
    #[recover]
    #[tree]
    mod blocks;
    skip " ";
    skip r"#[^\r\n]*";
    skip "\\\n";
    token NAME = r"[a-z]+";
    layout NEWLINE INDENT DEDENT outside "(" ")";
    pub file -> String { all:statement* => all.join(" ") }
    statement -> String {
        name:NAME "=" sum NEWLINE => name.into(),
        sum NEWLINE => "_".into(),
        "if" sum ":" NEWLINE INDENT all:statement+ DEDENT => format!("[{}]", all.join(" ")),
    }
    sum { term+ % "+" }
    term { NAME, NAME "(" sum* %% "," ")" }
}

grammar! {
    #[recover]
    #[tree]
    mod lines;
    skip " ";
    token NAME = r"[a-z]+";
    layout NEWLINE outside "(" ")";
    pub file -> Vec<&str> { line* }
    line -> &str { name:NAME "=" "(" NAME ")" NEWLINE => name, error NEWLINE => "?" }
}

grammar! {
    #[recover]
    #[tree]
    #[contextual]
    mod outline;
    token KEY = r"[a-z]+";
    token VALUE = r"[^\r\n]+";
    layout NEWLINE INDENT DEDENT;
    pub file -> usize { items:item* => items.len() }
    item { KEY ": " VALUE NEWLINE => (), KEY ":" NEWLINE INDENT item+ DEDENT => () }
}

grammar! {
    #[recover]
    mod rows;
    skip " ";
    token NAME = r"[a-z]+";
    pub file -> usize { rows:(sum+ % "=" "\n")* => rows.len() }
    sum { NAME+ % "+" }
}

#[test]
fn an_inserted_token_changes_the_mode_and_a_deleted_one_does_not() {
    for (text, first, repair) in [
        ("a = 'x y;\nb = c;\nd = e;\n", "a:'x y;", r#"missing CLOSE ";""#),
        ("a = x';\nb = c;\nd = e;\n", "a:x", r#"unexpected "'""#),
        ("a = x; §§\nb = c;\nd = e;\n", "a:x", r#"skipped "§§""#),
    ] {
        let (value, errors) = quoted::recover::file(text);
        assert_eq!(value.unwrap(), [first, "b:c", "d:e"]);
        assert_eq!(repairs(&errors), [repair]);
    }
}

#[test]
fn contextual_tokens_are_scanned_for_each_repair() {
    let (value, errors) = ini::recover::file("a 1 = 2\n[b\nc=\nd=[e]\n");
    assert_eq!(value.unwrap(), [("a", " 1 = 2"), ("b", ""), ("c", ""), ("d", "[e]")]);
    assert_eq!(repairs(&errors), [r#"missing "=""#, r#"missing "]""#, "missing VALUE"]);
}

#[test]
fn the_layout_sees_repairs() {
    for (text, value, message) in [
        ("if a:\n  b = f(c\n  d = e\ng = h\n", "[b d] g", r#"(missing ")")"#),
        ("a = f(b,\nc(d)\ne(g)\nh = i\n", "a _ _ h", r#"(missing ")" at 1:9)"#),
        ("a = f(b))\nif c:\n  d\n", "a [_]", r#"(unexpected ")")"#),
        ("a = b +\nc = d\n", "a c", "found end of line (missing NAME)"),
        (
            "a = b\n  c = d\n  e = f\ng = h\n",
            "a c e g",
            "an indented block (unexpected indented block)",
        ),
        ("if a:\n    b = c\n   d = e\ng = h\n", "[b d] g", "matches no outer level"),
        ("a:\n  b = c\nd = e\n", "[b] d", r#"(missing "if" at 1:1)"#),
        ("a = f(g(b", "a", r#"(missing ")" ")")"#),
    ] {
        let (got, errors) = blocks::recover::file(text);
        let messages = messages(&errors);
        assert!(messages.len() == 1 && messages[0].ends_with(message), "{text:?}: {messages:?}");
        assert_eq!(got.unwrap(), value);
    }
}

#[test]
fn edits_move_lines_and_keep_comments() {
    for (text, mended) in [
        ("if a:\nb\n", "if a:\n    b\n"),
        ("if a: # c\n", "if a: # c\n    x"),
        ("a\n  b # c\n  if d:\n   e\nf\n", "a\nb # c\nif d:\n   e\nf\n"),
        ("if a:\n    b\n   c\n   d\n", "if a:\n    b\n    c\n    d\n"),
        ("if a:\n  b\n  ) c\n", "if a:\n  b\n  c\n"),
        ("if a:\n  b\n\n  # c\n  d:\n   e\n", "if a:\n  b\n\n  # c\n  if d:\n   e\n"),
        ("a = f(b # c\nd = e\n", "a = f(b) # c\nd = e\n"),
    ] {
        let errors = blocks::recover::file(text).1;
        assert_eq!(String::from_utf8(edited(text.as_bytes(), &errors)).unwrap(), mended);
    }
    let errors = blocks::recover::file("a ?\nb = c\n? d = e\nif f:\ng\n").1;
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.edits().len())), [1, 1, 1]);
}

#[test]
fn edits_add_indentation_in_proportion_to_the_input() {
    let text = "if a:\n".repeat(2000);
    let edited = edited(text.as_bytes(), &blocks::recover::file(&text).1);
    assert!(edited.len() < 3 * text.len() + (1 << 16));
}

#[test]
fn the_error_element_ends_at_a_line_end_even_in_a_bracket() {
    let (value, errors) = lines::recover::file("a = (b)\nc = ( = = =\nd = (e)\n");
    assert_eq!(
        (value.unwrap(), repairs(&errors)),
        (vec!["a", "?", "d"], vec![r#"skipped "c = ( = = =""#])
    );
}

#[test]
fn two_lines_are_not_joined_to_mend_the_first() {
    let (value, errors) = rows::recover::file("a = b +\nc = d\n");
    assert_eq!((value, repairs(&errors)), (Some(2), vec!["missing NAME"]));
}

/// Holds `recover` and `tree` against the plain entry on random texts made of `pieces`.
macro_rules! agree {
    ($grammar:ident, $pieces:expr) => {
        let mut random = Rng::with_seed(3);
        for _ in 0..3 * batch() {
            let pieces = (0..random.usize(..14)).map(|_| random.choice($pieces).unwrap());
            let text = String::from_iter(pieces);
            let ((value, errors), (tree, tree_errors)) =
                ($grammar::recover::file(&text), $grammar::tree::file(&text));
            assert_well_formed(&tree, &text);
            assert_eq!(messages(&errors), messages(&tree_errors), "{text:?}");
            match $grammar::file(&text) {
                Ok(plain) => assert_eq!((value, errors.len()), (Some(plain), 0)),
                Err(plain) => {
                    assert!(errors[0].to_string().starts_with(&plain.to_string()), "{text:?}");
                    assert!(value.is_some(), "{text:?}");
                }
            }
            let edited = String::from_utf8(edited(text.as_bytes(), &errors)).unwrap();
            assert!($grammar::file(&edited).is_ok(), "{text:?}, {edited:?}");
        }
    };
}

#[test]
fn all_entries_agree_on_random_text() {
    agree!(quoted, ["a", "=", ";", "'", " ", "\n", "?", "a = b;", "a = 'b';"]);
    agree!(ini, ["a", "=", "[", "]", " ", "\n", "a=b\n", "[a]\n"]);
    agree!(blocks, ["a", "=", "(", ")", " ", "\n", "\n  ", ":", "?", "if a:\n ", "a = b\n"]);
    agree!(
        blocks,
        [
            "a", "if", ":", "(", "?", "\n", "\r\n", "\t", "  ", "# c", "\\\n", "if a:\n", " b\n",
            "   c\n"
        ]
    );
    agree!(lines, ["a", "=", "(", ")", " ", "\n", "?", "a = (b)\n"]);
    agree!(outline, ["a", ":", ": ", " ", "\n", "?", "a:\n", " b: c\n", "d: e\n"]);
}

#[test]
fn scanning_again_takes_linear_time() {
    use lfa_runtime::__private_0_1_0::{CanTake, END, Match, Patterns, Repaired, Text};

    /// After an inserted `(`, all the rest of the input is one token that fits nowhere.
    struct Swallowing;

    thread_local!(static KINDS: std::cell::Cell<[u16; 256]> = const { std::cell::Cell::new([1; 256]) });

    impl Patterns for Swallowing {
        type Text = str;
        type State = bool;
        const STATEFUL: bool = true;

        fn first(_: &str) -> usize {
            0
        }

        fn blanks(_: &str, at: usize, _: &bool) -> usize {
            at
        }

        fn scan(input: &str, start: usize, swallows: &mut bool, _: CanTake<'_>) -> Match {
            match input.as_bytes().get(start).copied() {
                None => (END, start),
                Some(_) if *swallows => (1, Text::bytes(input).len()),
                Some(byte) => (KINDS.get()[usize::from(byte)], start + 1),
            }
        }

        fn insert(swallows: &mut bool, terminal: u16) {
            *swallows = terminal == KINDS.get()[usize::from(b'(')];
        }
    }

    let machine = crate::machine::Machine::of("P→PS|ε; S→i=E.; E→i|(E)");
    let mut kinds = [1; 256];
    for terminal in machine.grammar.terminals().skip(1) {
        kinds[usize::from(machine.grammar.name(terminal).as_bytes()[0])] =
            machine.options.kind(terminal) as u16;
    }
    KINDS.set(kinds);
    let steps = |count| {
        Repaired::of_text::<Swallowing, false>(&machine.tables, 0, &"i=.".repeat(count)).steps()
    };
    assert!(steps(16_000) <= 5 * steps(4_000));
}
