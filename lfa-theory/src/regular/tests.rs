//! Holds the constructions against a matcher that works on the expression itself.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const LIMIT: usize = 10_000;

fn minimal(source: &str, encoding: Encoding) -> Dfa {
    dfa_of(&Regex::parse(source, encoding).unwrap()).minimize()
}

fn dfa_of(regex: &Regex) -> Dfa {
    regex.to_nfa(LIMIT).unwrap().to_dfa(LIMIT).unwrap()
}

/// Where matches of `regex` in `word` can end, if they start at one of `starts`.
fn ends(regex: &Regex, word: &[u32], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    match regex {
        Regex::Symbols(set) => {
            let fits = |&at: &usize| word.get(at).is_some_and(|&symbol| set.contains(symbol));
            starts.into_iter().filter(fits).map(|at| at + 1).collect()
        }
        Regex::Concat(parts) => parts.iter().fold(starts, |at, part| ends(part, word, at)),
        Regex::Union(parts) => parts.iter().flat_map(|p| ends(p, word, starts.clone())).collect(),
        Regex::Repeat { inner, min, max } => {
            let mut at = (0..*min).fold(starts, |at, _| ends(inner, word, at));
            for _ in *min..max.unwrap_or(min + word.len() as u32) {
                at.extend(ends(inner, word, at.clone()));
            }
            at
        }
    }
}

fn matches(regex: &Regex, word: &[u32]) -> bool {
    ends(regex, word, [0].into()).contains(&word.len())
}

/// Every word over 0, 1 and 2 of up to three symbols, shortest first.
fn short_words() -> Vec<Vec<u32>> {
    let mut words = vec![vec![]];
    for shorter in 0..1 + 3 + 9 {
        for symbol in 0..3 {
            words.push([&words[shorter][..], &[symbol]].concat());
        }
    }
    words
}

fn symbol_set(below: u32) -> impl Strategy<Value = SymbolSet> {
    prop::collection::vec(0..below, 0..below as usize).prop_map(SymbolSet::from_iter)
}

fn regex() -> impl Strategy<Value = Regex> {
    symbol_set(3).prop_map(Regex::Symbols).prop_recursive(3, 16, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Regex::Concat),
            prop::collection::vec(inner.clone(), 0..4).prop_map(Regex::Union),
            (inner, 0..3u32, prop::option::of(0..3u32))
                .prop_map(|(inner, min, more)| inner.repeat(min, more.map(|more| min + more))),
        ]
    })
}

/// Whether some word tells two states apart, found with no partition.
fn differ(dfa: &Dfa, one: StateId, other: StateId) -> bool {
    let from = |state| {
        let mut nfa = dfa.to_nfa();
        nfa.set_start(state);
        nfa.to_dfa(LIMIT).unwrap()
    };
    from(one).distinguishing_word(&from(other), LIMIT).unwrap().is_some()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn automata_accept_what_the_expression_matches(regex in regex()) {
        let (nfa, dfa) = (regex.to_nfa(LIMIT).unwrap(), dfa_of(&regex));
        let minimal = dfa.minimize();
        for word in short_words() {
            let expected = matches(&regex, &word);
            prop_assert_eq!(nfa.accepts(word.clone()), expected);
            prop_assert_eq!(dfa.accepts(word.clone()), expected);
            prop_assert_eq!(minimal.accepts(word), expected);
        }
        let first = short_words().into_iter().find(|word| matches(&regex, word));
        prop_assert_eq!(dfa.shortest_word().filter(|word| word.len() <= 3), first);
    }

    #[test]
    fn a_minimal_automaton_has_no_two_states_alike(regex in regex()) {
        let minimal = dfa_of(&regex).minimize();
        prop_assert_eq!(minimal.distinguishing_word(&dfa_of(&regex), LIMIT), Ok(None));
        for one in minimal.states().take(8) {
            prop_assert!(minimal.states().all(|other| other <= one || differ(&minimal, one, other)));
        }
    }

    #[test]
    fn products_are_the_operations_of_sets(one in regex(), other in regex()) {
        let (left, right) = (dfa_of(&one), dfa_of(&other));
        let union = left.union(&right, LIMIT).unwrap();
        let both = left.intersection(&right, LIMIT).unwrap();
        let only_left = left.difference(&right, LIMIT).unwrap();
        let complement = left.complement(&SymbolRange::new(0u8, 1u8).into());
        for word in short_words() {
            let (a, b) = (matches(&one, &word), matches(&other, &word));
            prop_assert_eq!(union.accepts(word.clone()), a || b);
            prop_assert_eq!(both.accepts(word.clone()), a && b);
            prop_assert_eq!(only_left.accepts(word.clone()), a && !b);
            prop_assert_eq!(complement.accepts(word.clone()), !a && !word.contains(&2));
        }
        prop_assert_eq!(left.is_subset(&right, LIMIT), Ok(both.minimize() == left.minimize()));
    }

    #[test]
    fn operations_on_automata_agree_with_expressions(one in regex(), other in regex()) {
        let parts = [dfa_of(&one).to_nfa(), dfa_of(&other).to_nfa()];
        for (nfa, regex) in [
            (Nfa::union(&parts), Regex::Union(vec![one.clone(), other.clone()])),
            (Nfa::concat(&parts), Regex::Concat(vec![one.clone(), other.clone()])),
            (parts[0].clone().star(), one.clone().star()),
            (parts[0].clone().plus(), one.clone().repeat(1, None)),
            (parts[0].clone().optional(), one.clone().repeat(0, Some(1))),
        ] {
            prop_assert_eq!(nfa.to_dfa(LIMIT).unwrap().minimize(), dfa_of(&regex).minimize());
        }
    }

    #[test]
    fn sets_and_their_classes_agree_with_membership(a in symbol_set(12), b in symbol_set(12)) {
        let members = |keep: fn(bool, bool) -> bool| -> SymbolSet {
            (0..12).filter(|&symbol| keep(a.contains(symbol), b.contains(symbol))).collect()
        };
        prop_assert_eq!(a.union(&b), members(|a, b| a || b));
        prop_assert_eq!(a.intersection(&b), members(|a, b| a && b));
        prop_assert_eq!(a.difference(&b), members(|a, b| a && !b));
        let classes = SymbolClasses::new([&a, &b]);
        prop_assert!(classes.members().len() <= 3);
        for (class, members) in (0..).zip(classes.members()) {
            let pieces = classes.pieces().iter().filter(|piece| piece.1 == class);
            prop_assert_eq!(&pieces.map(|piece| piece.0).collect::<SymbolSet>(), members);
        }
        let classed = classes.members().iter().flat_map(SymbolSet::symbols);
        prop_assert_eq!(classed.collect::<SymbolSet>(), a.union(&b));
        let in_a = classes.classes_of(&a);
        for symbol in 0..12 {
            let found = classes.class_of(symbol).is_some_and(|class| in_a.contains(class));
            prop_assert_eq!(found, a.contains(symbol));
        }
    }
}

#[test]
fn a_set_lists_its_members_and_their_ranges() {
    let set = SymbolSet::from_iter([5, 2, 3, 5]);
    assert_eq!(Vec::from_iter(set.symbols()), [2, 3, 5]);
    assert_eq!(set.ranges(), [SymbolRange::new(3u8, 2u8), SymbolRange::single(5u8)]);
    assert!(!set.is_empty() && SymbolSet::new().is_empty());
}

#[test]
fn an_expression_lists_its_sets_from_left_to_right() {
    let regex = Regex::parse("a(bc|d)*e", Encoding::Bytes).unwrap();
    let symbols = regex.symbol_sets().into_iter().flat_map(SymbolSet::symbols);
    assert!(symbols.eq("abcde".chars().map(u32::from)));
}

#[test]
fn the_textbook_automata_have_their_sizes() {
    assert_eq!(minimal("(0|1)*11", Encoding::Characters).states().len(), 3);
    assert_eq!(minimal("0*1(0|10*1)*", Encoding::Characters).states().len(), 2);
}

#[test]
fn minimisation_keeps_labels_apart() {
    let dfa = dfa_of(&Regex::parse("ab|cd", Encoding::Bytes).unwrap());
    let labelled = dfa.relabel(|state| dfa.is_accepting(state).then_some(state));
    assert_eq!((dfa.minimize().states().len(), labelled.minimize().states().len()), (4, 5));
}

#[test]
fn a_unicode_class_of_bytes_is_its_utf8() {
    let (characters, bytes) =
        (minimal(r"\w", Encoding::Characters), minimal(r"(?u)\w", Encoding::Bytes));
    for character in ('\0'..=char::MAX).step_by(97) {
        let encoded = character.to_string().into_bytes().into_iter().map(u32::from);
        assert_eq!(bytes.accepts(encoded), characters.accepts([character.into()]));
    }
    assert!(!bytes.accepts([0xC3]));
}

#[test]
fn what_only_a_search_can_do_is_refused() {
    let error = |source, encoding| Regex::parse(source, encoding).unwrap_err();
    assert_eq!(error(r"^a", Encoding::Characters), RegexError::Anchor);
    assert_eq!(error(r"a\b", Encoding::Characters), RegexError::Anchor);
    assert_eq!(error("a(b", Encoding::Bytes).to_string(), "unclosed group");
    assert_eq!(error(r"a(?!b)", Encoding::Characters), RegexError::LookAround);
    assert_eq!(error(r"a.*?b", Encoding::Characters), RegexError::Lazy);
    assert_eq!(error(r"(?-u:\xFF)", Encoding::Characters), RegexError::BytesInUnicode);
    assert_eq!(error(r"\p{L}", Encoding::Bytes), RegexError::UnicodeInBytes);
    let RegexError::Syntax { span, .. } = error("a(b", Encoding::Bytes) else { panic!() };
    assert_eq!(span, 1..2);
}

#[test]
fn constructions_stop_at_their_limits() {
    let parse = |source| Regex::parse(source, Encoding::Bytes).unwrap();
    assert_eq!(parse("((a{999}){999}){999}").to_nfa(100).unwrap_err().what, "NFA states");
    assert!(parse("abc").to_nfa(4).is_ok() && parse("abc").to_nfa(3).is_err());
    let exponential = parse("[ab]*a[ab]{20}").to_nfa(100).unwrap();
    assert_eq!(exponential.to_dfa(100).unwrap_err().what, "DFA states");
    let wide = parse("(a?b?){300}").to_nfa(LIMIT).unwrap();
    assert_eq!(wide.to_dfa(700).unwrap_err().what, "steps of the subset construction");
    let (sevens, elevens) =
        (minimal("(a{7})*", Encoding::Bytes), minimal("(a{11})*", Encoding::Bytes));
    assert_eq!(sevens.union(&elevens, 77).unwrap().states().len(), 77);
    assert_eq!(sevens.union(&elevens, 76).unwrap_err().what, "DFA states");
}
