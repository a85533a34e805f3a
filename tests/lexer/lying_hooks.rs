//! Whatever a hook returns, each entry gives an error, and neither panics nor loops.

use lfa_runtime::ErrorKind;

/// The text after the hook's place says which length it gives.
fn lie(_: &str, rest: &str) -> Option<usize> {
    match rest.chars().next()? {
        'p' => Some(rest.len() + 1),
        'm' => Some(usize::MAX),
        'é' => Some(1),
        _ => None,
    }
}

fn nothing(_: &str, _: &str) -> Option<usize> {
    Some(0)
}

on_every_engine! { lies: {
    #[recover]
    #[tree]
    mod parser;
    skip " ";
    #[scan(lie)] skip "#";
    #[scan(lie)] token OPENER = "<";
    #[scan(lie)] token EARLY;
    #[scan(lie)] #[fallback] token LATE;
    #[scan(nothing)] token EMPTY;
    #[scan(nothing)] #[fallback] token LATE_EMPTY;
    pub items { item* }
    item {
        OPENER | "a" EARLY | "b" LATE => (),
        "c" EMPTY* ";" | "d" LATE_EMPTY* ";" | "e" right | "f" nested ";" => (),
    }
    right { EMPTY right, ";" }
    nested { EMPTY nested "!", "?" }
}
    /// The plain entry's error, which the others give first too.
    fn error(text: &str) -> parser::Error {
        let error = parser::items(text).unwrap_err();
        let (tree, tree_errors) = parser::tree::items(text);
        assert_eq!(tree.root().text(), text);
        for errors in [parser::recover::items(text).1, tree_errors] {
            assert_eq!(errors[0].span(), error.span(), "{text}");
            assert_eq!(errors[0].message().to_string(), error.message().to_string(), "{text}");
        }
        error
    }

    #[test]
    fn a_length_past_the_end_or_inside_a_character_is_an_error() {
        for lie in ["p", "m", "é"] {
            for (before, span) in [("#", 0..1), ("<", 0..1), ("a", 1..1), ("b", 1..1)] {
                let error = error(&format!("{before}{lie}").repeat(40));
                assert!(matches!(error.kind(), ErrorKind::InvalidToken), "{before}{lie}");
                assert_eq!(error.span(), span, "{before}{lie}");
            }
        }
    }

    #[test]
    fn empty_tokens_for_ever_are_an_error() {
        for text in ["c;", "c", "d", "d!", "e;", "c;c;d!e;"] {
            let error = error(text).to_string();
            assert_eq!(error, "1:2: a scan hook gives empty tokens without end", "{text}");
        }
    }

    #[test]
    fn empty_tokens_that_nest_for_ever_are_an_error() {
        assert_eq!(parser::items("f?").unwrap_err().span().start, 1);
        assert!(!parser::recover::items("f?").1.is_empty());
        assert!(!parser::tree::items("f?").1.is_empty());
    }
}
