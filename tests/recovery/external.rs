//! Recovery and trees over someone else's tokens.

use std::ops::Range;

use lfa_macros::grammar;
use lfa_runtime::ErrorKind;

use crate::messages;
use crate::random::assert_well_formed;

enum Token {
    Word(String),
    Comma,
    Dot,
}

grammar! {
    #[error(String)]
    #[recover]
    #[tree]
    mod list;
    extern Token { WORD: String = Token::Word(word) => word, "," = Token::Comma, "." = Token::Dot }
    pub words -> Vec<String> { WORD+ % "," "." }
}

fn lex(text: &str) -> impl Iterator<Item = Result<(Token, Range<usize>), &'static str>> {
    text.char_indices().filter(|&(_, c)| c != ' ').map(|(at, c)| {
        let token = match c {
            ',' => Token::Comma,
            '.' => Token::Dot,
            '?' => return Err("no such token"),
            _ => Token::Word(c.into()),
        };
        Ok((token, at..at + c.len_utf8()))
    })
}

#[test]
fn values_move_out_of_the_tokens_that_are_kept() {
    let (value, errors) = list::recover::words(lex("a, b."));
    assert_eq!((value.unwrap().concat(), errors.len()), ("ab".into(), 0));

    let (value, errors) = list::recover::words(lex("a,, b, c d, e ?, f. g"));
    assert_eq!(value.unwrap().concat(), "abcdef");
    let expected = [
        r#"byte 2: expected WORD, found "," (unexpected ",")"#,
        r#"byte 9: expected "," or ".", found WORD (missing ",")"#,
        "byte 13: no such token (skipped invalid text)",
        "byte 20: expected end of input, found WORD (unexpected WORD)",
    ];
    assert_eq!(messages(&errors), expected);
    assert!(matches!(errors[2].kind(), ErrorKind::Action(_)));
    assert!(errors[1].render("list", "a,, b, c d").to_string().contains("list:1:10"));
}

#[test]
fn a_tree_covers_its_source_whatever_the_spans() {
    for source in ["a, é b ?.  ", "ééé", ""] {
        let (tree, errors) = list::tree::words(lex("a, é b ?."), source);
        assert_well_formed(&tree, source);
        assert_eq!(errors.len(), 2);
    }
}

grammar! {
    #[error(String)]
    mod count;
    extern Token { WORD: String = Token::Word(word) => word, "," = Token::Comma, "." = Token::Dot }
    pub all -> usize { words "." }
    words -> usize {
        WORD => 1,
        n:words "," word:WORD => if word == "!" { Err(format!("{:?}", span!()))? } else { n + 1 },
    }
}

#[test]
fn errors_are_the_same_wherever_the_log_of_tokens_was_cut() {
    for pairs in [2045, 2046, 2047, 2048, 2049, 4096, 10_000] {
        let (start, at) = ("a,".repeat(pairs), 2 * pairs);
        let parse = |rest| count::all(lex(&format!("{start}{rest}"))).map_err(|it| it.to_string());
        assert_eq!(parse("a."), Ok(pairs + 1));
        assert_eq!(parse("."), Err(format!(r#"byte {at}: expected WORD, found ".""#)));
        assert_eq!(parse("?"), Err(format!("byte {at}: no such token")));
        assert_eq!(parse("!."), Err(format!("byte 0: 0..{}", at + 1)));
        let after = format!(r#"byte {}: expected "," or ".", found WORD"#, at + 1);
        assert_eq!(parse("!a"), Err(after));
    }
}

#[test]
fn a_lexer_error_may_have_a_span() {
    let tokens =
        || [(Ok(Token::Word("a".into())), 0..1), (Err("bad"), 5..7), (Ok(Token::Dot), 8..9)];
    assert_eq!(list::words(tokens()).unwrap_err().span(), 5..7);
    assert_eq!(messages(&list::recover::words(tokens()).1), ["byte 5: bad (skipped invalid text)"]);
    assert_eq!(
        messages(&list::tree::words(tokens(), "a    ?? .").1),
        ["byte 5: bad (skipped invalid text)"]
    );
}

grammar! {
    #[recover]
    #[prefix]
    mod named;
    extern Token { #[name = "a word"] WORD = Token::Word(_), "," = Token::Comma }
    pub words -> usize { all:WORD+ % "," => all.len() }
}

#[test]
fn tokens_with_no_text_read_as_english() {
    assert_eq!(
        named::words(lex(".")).unwrap_err().to_string(),
        "byte 0: expected a word, found invalid token"
    );
    assert_eq!(named::recover::words(lex(", a")).1[0].repair(), Some(r#"unexpected ",""#));
}

#[test]
fn a_prefix_pulls_one_token_more_than_it_takes() {
    let mut tokens = lex("a, b c d");
    assert_eq!(named::prefix::words(&mut tokens).unwrap(), (2, 4));
    assert_eq!(tokens.count(), 1);
    assert_eq!(named::prefix::words(lex("a, ?")).unwrap_err().to_string(), "byte 2: no such token");
}
