//! Prefixes, suffixes and subwords, and Chomsky's hierarchy.

use lfa_core::grammar::{ChomskyType, Grammar, Symbol, UnrestrictedGrammar};
use lfa_core::testing::Size;

use crate::oracle::{self, LIMIT, Strings, cases, of_automaton, of_grammar, pattern};

/// The short words that some word of `language` begins with, ends with, and has inside.
fn by_intersection(language: &Grammar, alphabet: &str) -> [Strings; 3] {
    let any = format!("[{alphabet}]*");
    [("", &*any), (&*any, ""), (&*any, &*any)].map(|(before, after)| {
        let mut words = oracle::all_over(alphabet);
        words.retain(|word| {
            let around = pattern(&format!("{before}{word}{after}"));
            !language.intersect(&around, LIMIT).unwrap().clean().grammar.productions().is_empty()
        });
        words
    })
}

#[test]
fn the_parts_of_a_grammars_words() {
    for mut random in cases(25) {
        let grammar = random.any_grammar(Size { terminals: 2, ..Size::SMALL });
        let parts = [grammar.prefixes(LIMIT), grammar.suffixes(LIMIT), grammar.subwords(LIMIT)];
        let expected = by_intersection(&grammar, "ab");
        assert_eq!(parts.map(|part| of_grammar(&part.unwrap())), expected, "{grammar}");
    }
}

#[test]
fn the_parts_of_an_automatons_words() {
    for mut random in cases(12) {
        let automaton = oracle::random_automaton(&mut random);
        let parts = [automaton.prefixes(), automaton.suffixes(), automaton.subwords()];
        let expected = by_intersection(&automaton.to_grammar(), "abc");
        assert_eq!(parts.map(|part| of_automaton(&part)), expected, "{automaton:?}");
    }
}

#[test]
fn a_grammars_type_is_its_most_restricted_form() {
    let names = Grammar::from_rules(&[("S", "a B"), ("B", "b")]);
    let symbols = |text: &str| -> Vec<Symbol> {
        let rule = |name: &str| names.rule_named(name).map(Symbol::from);
        let symbol = |name: &String| rule(name).or(names.terminal_named(name).map(Symbol::from));
        oracle::word(text).iter().filter_map(symbol).collect()
    };
    for (productions, expected) in [
        ("S>aB B>b B>", (ChomskyType::Regular, None)),
        ("S>Ba B>b", (ChomskyType::Regular, None)),
        ("S>aB B>Sb B>", (ChomskyType::ContextFree, None)),
        ("S> S>aB aB>Ba B>b", (ChomskyType::ContextSensitive, Some(2))),
        ("S>aSB aB>ab S>", (ChomskyType::Unrestricted, Some(2))),
        ("S>aB aB>b", (ChomskyType::Unrestricted, Some(1))),
    ] {
        let mut grammar = UnrestrictedGrammar::new(names.starts()[0]);
        for (head, body) in productions.split(' ').filter_map(|it| it.split_once('>')) {
            assert!(grammar.add_production(symbols(head), symbols(body)));
        }
        assert!(!grammar.add_production(symbols("a"), symbols("b")));
        assert_eq!(grammar.chomsky_type(), expected, "{productions}");
    }
}

#[test]
fn typeset_expressions_mean_the_plain_ones() {
    for (typeset, plain) in [
        ("a·b ⋅ c", "abc"),
        ("0|(1|2|···|9)(0|1|…|9)", "0|[1-9][0-9]"),
        ("a | ... | d | A | · · · | C", "[a-dA-C]"),
        ("(ab)^*c^+d^{*}", "(ab)*c+d*"),
        ("a²b^3c^{2}", "aabbbcc"),
        (r"\·\…\²", "{·}{…}{²}"),
    ] {
        let comparison = pattern(typeset).compare(&pattern(plain), LIMIT).unwrap();
        assert_eq!(comparison, lfa_core::Comparison::Equal, "{typeset}");
    }
    for (text, cause) in [("a…z", "between two"), ("a|…|9", "between two"), ("b|d|…|z", "skip")]
    {
        let error = lfa_core::regular::Expression::parse(text).unwrap_err();
        assert!(error.message.contains(cause), "{text}: {error}");
    }
}
