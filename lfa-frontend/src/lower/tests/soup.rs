//! No stream of tokens makes the front end panic, or leaves the user with neither parser nor error.

use proc_macro2::{Delimiter, Group, TokenTree};
use proptest::prelude::*;

use super::*;

const GRAMMARS: [&str; 2] = [
    r#"/** Docs. */ #[engine(ll1, strict)] #[error(E)] #[max_depth(9)] #[recover] #[tree] #[allow(unused)]
    pub(crate) mod m<'a, T: Clone>(names: &mut T) where T: Copy; use super::x::{y, z};
    #[scan(f)] skip r"\s+" | "/*"; fragment D = r"[0-9]"+ - !"0" & ("1" "2"?);
    #[name = "n"] #[push(text)] token N: u8 = D => text!().parse()?; mode text { #[pop] token C = "'"; }
    left "+" N; right NEG;
    #[greedy("+")] pub e(k: u8) -> Vec<&str> { a:e(k + 1) "+" mut b:e(0) | mut b:N a:C => { a }
        #[prec(NEG)] "-" (p, q):(N C | "x")* %% "," => span!(), list<r#type, e(k)>? error, () }
    list<X, Y> -> { all: Vec<X> } { x:X+ % Y => { all: x } } pub r#type -> { n: u8 } { n:N => { n } }"#,
    r#"#[expect_conflicts(shift_reduce = 1)] #[runtime(a::b)] mod m;
    extern Token<'_> { "+" = Token::Plus, N: u8 = Token::N(n) => n, } pub e { e "+" e, N }"#,
];

const EXTRAS: &str = r#"self Self _ crate ENGINE gen fn rule % / ~ @ $ . :: 'c' 1 1.5 b"\xff" "" "a"b c"x" br"x" [] {} () é"#;

/// The tokens with each bracket as a word of its own.
fn words(tokens: TokenStream, found: &mut Vec<Word>) {
    for tree in tokens {
        match tree {
            TokenTree::Group(group) => {
                found.push(Word::Open(group.delimiter()));
                words(group.stream(), found);
                found.push(Word::Close);
            }
            leaf => found.push(Word::Leaf(leaf)),
        }
    }
}

#[derive(Clone)]
enum Word {
    Open(Delimiter),
    Close,
    Leaf(TokenTree),
}

fn assemble(words: &mut impl Iterator<Item = Word>) -> TokenStream {
    let trees = std::iter::from_fn(|| match words.next()? {
        Word::Open(delimiter) => Some(Group::new(delimiter, assemble(words)).into()),
        Word::Close => None,
        Word::Leaf(leaf) => Some(leaf),
    });
    trees.collect()
}

fn words_of(source: &str) -> Vec<Word> {
    let mut found = Vec::new();
    words(source.parse().unwrap(), &mut found);
    found
}

fn vocabulary() -> Vec<Word> {
    let mut all = words_of(&[GRAMMARS[0], GRAMMARS[1], EXTRAS].join(" "));
    all.extend(vec![Word::Open(Delimiter::None); 10]);
    all
}

#[test]
fn a_grammar_can_be_cut_off_anywhere() {
    for source in GRAMMARS {
        let words = words_of(source);
        let built = (0..=words.len())
            .map(|length| run(assemble(&mut words[..length].iter().cloned())).0.is_some());
        let built: Vec<_> = built.collect();
        assert!(!built[0] && built[words.len()], "{:?}", reports(source));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_tokens_give_a_module_or_an_error(picks in prop::collection::vec(any::<prop::sample::Index>(), 0..40)) {
        let (vocabulary, mut words) = (vocabulary(), words_of("mod m;"));
        words.extend(picks.iter().map(|pick| pick.get(&vocabulary).clone()));
        run(assemble(&mut words.into_iter()));
    }

    #[test]
    fn a_damaged_grammar_gives_a_module_or_an_error(
        source in prop::sample::select(&GRAMMARS[..]),
        edits in prop::collection::vec((any::<[prop::sample::Index; 2]>(), 0..2usize, 0..2usize), 1..4),
    ) {
        let (vocabulary, mut words) = (vocabulary(), words_of(source));
        for ([at, pick], removed, added) in edits {
            let at = at.index(words.len());
            words.splice(at..at + removed, vec![pick.get(&vocabulary).clone(); added]);
        }
        run(assemble(&mut words.into_iter()));
    }
}
