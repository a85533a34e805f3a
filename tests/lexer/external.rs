//! Tokens from someone else's lexer.

use std::ops::Range;

use lfa_runtime::ErrorKind;

/// It has no traits, and owns its text.
enum Token {
    Mark(char),
    Word(String),
}

fn tokens(text: &str) -> impl Iterator<Item = Result<(Token, Range<usize>), &'static str>> {
    text.char_indices().filter(|&(_, character)| character != ' ').map(|(at, character)| {
        let token = match character {
            '!' => return Err("no shouting"),
            'a'..='z' => Token::Word(character.into()),
            _ => Token::Mark(character),
        };
        Ok((token, at..at + 1))
    })
}

on_engines! { [ll1 ll1_table slr lalr lr1] {
    mod parser;
    extern Token {
        "," = Token::Mark(',' | ';'),
        DIGIT: char = Token::Mark(digit @ '0'..='9') => digit,
        WORD: String = Token::Word(mut word) => { word.push('.'); word },
    }
    pub list -> (Vec<String>, Range<usize>) { items:item+ % "," => (items, span!()) }
    item -> String { WORD, d:DIGIT => d.into() }
} {
    #[test]
    fn values_move_out_of_tokens() {
        let (items, span) = parser::list(tokens(" a, 1; b ")).unwrap();
        assert_eq!((items.join(" "), span), ("a. 1 b.".to_owned(), 1..8));
    }

    #[test]
    fn errors_say_what_was_expected() {
        let error = parser::list(tokens("a, ,")).unwrap_err();
        assert_eq!((error.span(), error.expected()), (3..4, &["DIGIT", "WORD"][..]));
        assert_eq!((error.line(), error.column()), (0, 0));
        let error = parser::list(tokens("a,  ")).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnexpectedEnd));
        assert_eq!(error.span(), 2..2);
    }

    #[test]
    fn a_token_that_no_pattern_matches_is_invalid() {
        let error = parser::list(tokens("a, ?")).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::InvalidToken));
        assert_eq!(error.span(), 3..4);
    }

    #[test]
    fn the_lexers_error_counts_unless_a_syntax_error_comes_first() {
        let error = parser::list(tokens("a, !")).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Action(cause) if cause.to_string() == "no shouting"));
        let error = parser::list(tokens("a b !")).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnexpectedToken));
    }
}}

lfa_macros::grammar! {
    mod words<'a>;
    extern &'a str {
        "let" = "let",
        NAME: &'a str = name => name,
    }
    pub binding -> &'a str { "let" NAME }
}

#[test]
fn tokens_may_be_references_and_the_first_pattern_wins() {
    let tokens = ["let", "x"].map(|word| Ok::<_, std::convert::Infallible>((word, 0..1)));
    assert_eq!(words::binding(tokens).unwrap(), "x");
}

on_every_engine! { fetching: {
    mod parser(fetched: &std::cell::Cell<usize>);
    extern char {
        LETTER: usize = 'a' => fetched.get(),
        "," = ',',
    }
    pub list -> Vec<(usize, usize)> { item+ % "," }
    item -> (usize, usize) { own:LETTER => (own, fetched.get()) }
}
    #[test]
    fn the_parser_is_at_most_one_token_ahead_of_its_actions() {
        let fetched = std::cell::Cell::new(0);
        let tokens = "a,a,a,a".char_indices().map(|(at, character)| {
            fetched.set(at + 1);
            Ok::<_, &str>((character, at..at + 1))
        });
        let counts = parser::list(tokens, &fetched).unwrap();
        assert_eq!(counts.len(), 4);
        for ((at_token, at_rule), taken) in counts.into_iter().zip([1, 3, 5, 7]) {
            assert_eq!(at_token, taken);
            assert!(at_rule == taken || at_rule == taken + 1, "{at_rule} after {taken}");
        }
    }
}
