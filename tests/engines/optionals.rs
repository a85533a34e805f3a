//! Options and lists that build only once the macro has rewritten them.

use std::ops::Range;

on_every_engine! { twelve_in_a_row: {
    mod g<'a>;
    skip " ";
    token WORD: String = r"[A-Z]+" => text!().to_lowercase();

    pub open -> (Option<String>, Option<String>, Range<usize>, String) {
        "open" a:("," "a" WORD)? ("," "b")? ("," "c")? ("," "d")? ("," "e")? f:("," "f")? ("," "g")?
        ("," "h")? ("," "i")? j:("," "j" WORD)? ("," "k")? ("," "l")? "," last:WORD
            => (a, j, span!(f), last),
    }
}
    #[test]
    fn any_of_them_may_come_in_order() {
        let word = |text: &str| Some(text.to_owned());
        assert_eq!(g::open("open, a X, f, j Y, Z").unwrap(), (word("x"), word("y"), 9..12, "z".into()));
        assert_eq!(g::open("open, c , l, Z").unwrap(), (None, None, 7..7, "z".into()));
        let error = g::open("open, j Y, b").unwrap_err();
        assert_eq!(error.to_string(), r#"1:12: expected WORD, "k" or "l", found "b""#);
    }
}

lfa_macros::grammar! {
    mod with_parameters;
    token WORD: String = r"[A-Z]+" => text!().to_lowercase();

    pub open(text: String) -> String {
        a:("," "a" WORD)? ("," "b")? ("," "c")? ("," "d")? ("," "e")? ("," "f")? ("," "g")? ("," "h")?
        ("," "i")? j:("," "j" WORD)? ("," "k")? => text + &a.unwrap_or_default() + &j.unwrap_or_default(),
    }
}

#[test]
fn a_rule_with_parameters_may_have_as_many() {
    assert_eq!(with_parameters::open(",aX,e,jY", "w".into()).unwrap(), "wxy");
}

lfa_macros::grammar! {
    mod specifiers;
    skip " ";
    token CONST = r"c[0-9]";

    pub specs -> Vec<&str> { "long" CONST*, "long" specs, _:CONST specs }
}

#[test]
fn a_list_recurses_on_the_right_where_it_must() {
    assert_eq!(specifiers::specs("c1 long c2 c3 long c4 c5 c6").unwrap(), ["c4", "c5", "c6"]);
    assert_eq!(specifiers::specs("long").unwrap(), [""; 0]);
    let long = format!("long{}", " c7".repeat(100_000));
    assert_eq!(specifiers::specs(&long).unwrap().len(), 100_000);
}
