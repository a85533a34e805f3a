use lfa_core::grammar::Grammar;

use super::write;
use crate::read::Spacing;
use crate::read::tests::{assert_error, read_rules as read};

/// The rules on one line.
fn shown_with(text: &str, spacing: Spacing) -> String {
    let written = read(text, spacing).unwrap_or_else(|error| panic!("{text}: {error}"));
    written.grammar.to_string().trim_end().replace('\n', " // ")
}

fn shown(text: &str) -> String {
    shown_with(text, Spacing::Guess)
}

const SUMS: &str = "E → E + T | T // T → i | ε";

#[test]
fn every_layout_gives_the_same_grammar() {
    for text in [
        "E -> E + T | T\nT -> i | ε",
        "E → E + T   # a comment -> x\n   | T\n\n// another\nT −→ i\nT ::= λ\n",
        "E->E+T|T\nT->i|",
        "E\t->\u{a0}E\u{a0}+\u{200b}T ∣ T\nT --> i | epsilon",
        "E -> E '+' T | T\nT -> \"i\" | %empty",
        "E -> E ‘+’ T | T\nT -> “i” | ''",
        "E→E+T|T; T→i|ϵ",
        "E→E+T|T,T→i|ε",
        "1. E -> E + T\n(2) E -> T\n3) T -> i\n4 T -> ε",
        "1.E->E+T\nr2: | T\n• T -> i\n- T ->",
        "Exercise 3: Ana's \"sums\nG = (T, N, P, S)\nT = {i, +}\nGrammar: sums\n=====\nE -> E + T | T\nT -> i | ε",
    ] {
        assert_eq!(shown(text), SUMS, "{text}");
    }
}

#[test]
fn the_guess_is_compact_only_if_a_word_holds_a_capital_head() {
    assert_eq!(shown("S -> aSb | id"), "S → a S b | i d");
    assert_eq!(shown("S -> a S b | id"), "S → a S b | id");
    assert_eq!(shown("E -> TE'\nE’ -> +TE′|ε\nT -> a"), "E → T E' // E' → + T E' | ε // T → a");
    assert_eq!(
        shown("S -> 0S1 | S2\nS2 -> a'|'b | 'id' | epsilon"),
        "S → 0 S 1 | S2 // S2 → a | b | id | ε"
    );
    assert_eq!(shown("S -> A'|'x'A'\nA' -> a'#'"), "S → A' | x A' // A' → a #");
    assert_eq!(shown("S -> SEMI Stmt\nStmt -> S"), "S → SEMI Stmt // Stmt → S");
    assert_eq!(shown_with("S -> aSb", Spacing::Spaced), "S → aSb");
    assert_eq!(shown_with("S -> ab | xy\nxy -> c", Spacing::Compact), "S → a b | xy // xy → c");
}

#[test]
fn a_dollar_that_ends_the_start_rule_is_the_end_marker() {
    assert_eq!(shown("S -> E$\nE -> a"), "S → E // E → a");
    assert_eq!(shown("start -> expr$ | x $\nexpr -> a $"), "start → expr | x // expr → a $");
    assert_eq!(shown("S -> a $ b | '$'"), "S → a $ b | $");
}

#[test]
fn the_textbooks_shorthands() {
    assert_eq!(shown("F −→ 0 | 1 | · · · | 4 | x | ... | z"), "F → 0 | 1 | 2 | 3 | 4 | x | y | z");
    assert_eq!(shown("args -> id | ... | id , args"), "args → id | ... | id , args");
    assert_eq!(shown("S -> A\nA -> ∅"), "S → A // A → ∅");
    assert_eq!(shown("type -> type -> type | int ;"), "type → type -> type | int ;");
    assert_eq!(
        shown("<a list> ::= <item>\",\"<a list> | <item>\n<item> ::= x"),
        "<a list> → <item> , <a list> | <item> // <item> → x"
    );
    assert_eq!(shown("S -> <S> | ε"), "S → < S > | ε");
}

#[test]
fn quotes_make_a_terminal() {
    let grammar = read("if -> 'if' if | x", Spacing::Guess).unwrap().grammar;
    assert_eq!(Vec::from_iter(grammar.alphabet()), ["if", "x"]);
}

#[test]
fn productions_know_their_places() {
    let text = "Title\nS -> a S b\n  | ε  # none";
    let places = read(text, Spacing::Guess).unwrap().places;
    assert_eq!(Vec::from_iter(places.into_values().map(|place| &text[place])), ["a S b", "ε"]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, place, cause) in [
        ("", None, "no rule"),
        ("S -> a\nA = b", Some("A = b"), "no arrow"),
        ("S = aA\nA -> b", Some("S = aA"), "no arrow"),
        ("S ? aA | b\nA -> b", Some("S ? aA | b"), "no arrow"),
        ("expr: term\nterm -> ( expr )", Some("expr: term"), "no arrow"),
        ("S -> a\n  b", Some("b"), "no arrow"),
        ("| a", Some("| a"), "continues no rule"),
        ("-> a", Some("-> a"), "no rule's name"),
        ("S -> a S B C\nC B -> B C", Some("C B"), "one symbol"),
        ("S -> aSBC | abC\nCB -> BC", Some("CB"), "not context-free"),
        ("S -> a A    A -> b", Some("->"), "second arrow"),
        ("S -> 'a", Some("'a"), "never closed"),
        ("S -> \" C \"", Some("\" C \""), "ends with a space"),
        ("S -> '\\q'", Some("'\\q"), "escapes"),
        ("S -> a | \u{fffd}", Some("\u{fffd}"), "U+FFFD"),
    ] {
        assert_error(text, read(text, Spacing::Guess), place, cause);
    }
}

#[test]
fn printing_quotes_only_what_it_must() {
    let grammar = Grammar::from_rules(&[("S", "E' SEMI # id $ | ε"), ("E'", "+ S")]);
    assert_eq!(write(&grammar), "S -> E' 'SEMI' '#' id '$' | ε\nE' -> + S\n");
    let dots = Grammar::from_rules(&[("S", "0 | . . . | 9")]);
    assert_eq!(shown(&write(&dots)), "S → 0 | . . . | 9");
    let mut padded = Grammar::new();
    let rule = padded.add_rule(" \n ");
    padded.add_start(rule);
    assert_eq!(read(&write(&padded), Spacing::Guess).unwrap().grammar, padded);
}
