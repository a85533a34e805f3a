//! The engine that a grammar gets, and grammars that only some engines take.

use lfa_macros::grammar;

grammar! {
    mod rewritten;
    pub e { e "+" "i", "i" }
}

grammar! {
    mod bottom_up;
    pub s -> char { a => 'a', b => 'b' }
    a { "(" a ")", "x" }
    b { "(" b "]", "y" }
}

grammar! {
    mod split;
    pub s -> u8 { "a" x "d" => 1, "b" y "d" => 2, "a" y "e" => 3, "b" x "e" => 4 }
    x { "c" }
    y { "c" }
}

grammar! {
    mod only_lr1;
    pub s -> u8 { "a" x "d" => 1, "b" y "d" => 2, "a" y "e" => 3, "b" x "e" => 4 }
    x { "(" x ")", "c" }
    y { "(" y ")", "c" "c" "!" }
    pub t { "a" p "d", "b" q "d", "a" q "e", "b" p "e" }
    p { "c" }
    q { "c" }
}

grammar! {
    #[engine(ll1, strict)]
    mod strict;
    pub s -> usize { "[" items:s* %% "," "]" => items.len(), "a" b:"b"? => b.map_or(0, str::len) }
}

grammar! {
    #[expect_conflicts(shift_reduce = 1, reduce_reduce = 1)]
    mod ported;
    pub s -> String { "i" a:s => format!("(i{a})"), "i" a:s "e" b:s => format!("(i{a}e{b})"), "a" => "a".into() }
    pub t -> u8 { first, second }
    first -> u8 { "c" => 1 }
    second -> u8 { "c" => 2 }
}

#[test]
fn the_default_is_the_first_engine_with_no_conflict() {
    assert_eq!(
        [rewritten::ENGINE, bottom_up::ENGINE, split::ENGINE, only_lr1::ENGINE],
        ["ll1", "lalr", "ll1", "lr1"]
    );
    rewritten::e("i+i").unwrap();
    assert_eq!(bottom_up::s("((y]]").unwrap(), 'b');
    assert_eq!(["acd", "bcd", "ace", "bce"].map(|text| split::s(text).unwrap()), [1, 2, 3, 4]);
    assert_eq!(only_lr1::s("a(cc!)e").unwrap(), 3);
    only_lr1::t("bce").unwrap();
}

grammar! {
    mod from_a_tree;
    pub s -> u8 { a:given(b) b:given(1) => a }
    given(n: u8) -> u8 { "." => n }
}

#[test]
fn the_engine_is_the_one_that_builds_the_tree() {
    assert_eq!((from_a_tree::s("..").unwrap(), from_a_tree::ENGINE), (1, "lr1"));
}

#[test]
fn strict_takes_repetition_as_written() {
    assert_eq!(strict::s("[a,[],ab,]").unwrap(), 3);
}

#[test]
fn expected_conflicts_go_to_the_shift_and_then_the_earlier_alternative() {
    assert_eq!(ported::s("iiaea").unwrap(), "(i(iaea))");
    assert_eq!((ported::t("c").unwrap(), ported::ENGINE), (1, "lalr"));
}
