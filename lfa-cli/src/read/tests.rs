//! Decoding, `.fa` and `.pda` files, and that whatever is printed reads back.

use lfa_core::DEFAULT_LIMIT as LIMIT;
use lfa_core::grammar::{Grammar, Symbol};
use lfa_core::pushdown::{Acceptance, Pda};
use lfa_core::regular::Automaton;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::decode::decode;
use super::{ReadError, Spacing, Warnings, WrittenGrammar, fa, jff, pda, textbook, typeset};

pub fn read_fa(text: &str) -> Result<Automaton, ReadError> {
    fa::read(text, LIMIT, &mut Warnings::default())
}

pub fn read_rules(text: &str, spacing: Spacing) -> Result<WrittenGrammar, ReadError> {
    textbook::read(text, spacing, &mut Warnings::default())
}

#[track_caller]
pub fn assert_error<T>(text: &str, result: Result<T, ReadError>, place: Option<&str>, cause: &str) {
    let error = result.err().unwrap_or_else(|| panic!("no error for {text}"));
    assert!(error.message.contains(cause), "{text}: {error}");
    assert_eq!(error.span.map(|span| &text[span]), place, "{}", error.message);
}

#[test]
fn every_marked_encoding_gives_the_same_text() {
    let (text, saved) = ("S → é\n| ε\n", "S → é\r\n| ε\r");
    for mark in ["", "\u{feff}"] {
        let marked = format!("{mark}{saved}");
        let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
        for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), marked.clone().into_bytes()]
        {
            assert_eq!(decode(&bytes, None).as_deref(), Ok(text));
            assert_eq!(decode(&bytes, Some(encoding_rs::WINDOWS_1252)).as_deref(), Ok(text));
        }
    }
}

#[test]
fn a_legacy_encoding_must_be_named() {
    let latin = b"S -> a\r\n| \xE9";
    assert_error("", decode(latin, None), None, "line 2 is not valid UTF-8: it has the byte 0xE9");
    assert_eq!(decode(latin, Some(encoding_rs::WINDOWS_1252)).unwrap(), "S -> a\n| é");
    assert!(
        decode(b"<?xml version='1.0' encoding='ISO-8859-1'?><a>\xE9</a>", None)
            .unwrap()
            .contains('é')
    );
    assert_error("", decode(b"%PDF-1.7", None), None, "PDF");
    assert_error("", decode(b"\xFF\xFES\0 ", None), None, "not valid UTF-16LE");
    assert_error("", decode(b"S -> a long rule\n\0\0", None), None, "line 2 has a zero byte");
}

/// Version 1, as it was first written. Every release must read these two files.
const SAVED_FA: &str = "\
format: fa 1
states: A {A,B} 'the end'
alphabet: 0 id ',' unused
start: A
final: 'the end'
A     0   -> {A,B}
{A,B} id  -> A
{A,B} ',' -> A
A     ε   -> 'the end'
";
const SAVED_PDA: &str = "\
format: pda 1
states: p q
alphabet: a b
start: p
stack: Z
accept: both
final: q
p a ε   -> p A
p b A Z -> q ε
";

#[test]
fn saved_files_open() {
    let automaton = read_fa(SAVED_FA).unwrap();
    assert!(automaton.accepts(&["0", "id", "0", ","]) && !automaton.accepts(&["0"]));
    assert_eq!(fa::write(&automaton), SAVED_FA);
    let automaton = pda::read(SAVED_PDA).unwrap();
    assert_eq!(automaton.to_grammar(LIMIT).unwrap().words(2, LIMIT).unwrap(), [["a", "b"]]);
    assert_eq!(pda::write(&automaton), SAVED_PDA);
}

#[test]
fn typed_files_may_be_loose() {
    let clean =
        read_fa("start: A\nfinal: A B\nA 0 -> A\nA 1 -> A\nA 0 -> B\nB ε -> A\nB ε -> B").unwrap();
    let loose = "Exercise 2: zeros\nStart:A\nfinal : A, B  # both\n\n1. A 0,1 → A\n2. A,\t0\u{a0}-> B\nB λ -> A B";
    assert_eq!(read_fa(loose), Ok(clean));
    assert!(
        fa::looks_like(loose) && !pda::looks_like(loose) && !fa::looks_like("start: S\nS -> a")
    );

    let by_stack = "start: p\nstack: Z\np, a, Z -> p";
    assert_eq!(pda::read(by_stack).unwrap().acceptance(), Acceptance::EmptyStack);
    assert_eq!(
        pda::read(&format!("{by_stack}\nfinal: p")).unwrap().acceptance(),
        Acceptance::FinalState
    );
}

#[test]
fn errors_in_automata_name_the_place_and_the_cause() {
    for (text, place, cause) in [
        ("final: A", None, "no `start:`"),
        ("start: A\nA 0 -> A", None, "no `final:`"),
        ("start: A B\nfinal:", Some("start: A B"), "one initial state"),
        ("start: A\nstart: B", Some("start: B"), "twice"),
        ("start: A\nfnal: A", Some("fnal: A"), "neither"),
        ("A 0 B\nA 1 -> B\nstart: A\nfinal: B", Some("A 0 B"), "neither"),
        ("start: A\nfinal: A\nA -> A", Some("A -> A"), "a transition is"),
        ("start: A\nfinal: a\nA 0 -> A", Some("a"), "no transition has"),
        ("start: A\nfinal: A\nalphabet: 0\nA O -> A", Some("O"), "`alphabet:`"),
        ("start: A\nfinal: A\nstates: A\nA 0 -> B", Some("B"), "`states:`"),
        ("start: A\nfinal: A\n(A, 0) -> A", Some("(A,"), "bracket"),
        ("start: A\nfinal: A\nA 0 -> A|A", Some("|"), "quotes"),
        ("start: A\nfinal: A\nA 0|* -> A", Some("0|*"), "nothing to repeat"),
        ("format: fa 2", Some("format: fa 2"), "newer"),
        (SAVED_PDA, Some("format: pda 1"), "format: fa 1"),
    ] {
        assert_error(text, read_fa(text), place, cause);
    }
    for (text, place, cause) in [
        ("start: p", None, "no `stack:`"),
        ("start: p\nstack: Z\naccept: state", Some("accept: state"), "`final-state`"),
        ("start: p\nstack: Z\naccept: final state", None, "no `final:`"),
        ("start: p\nstack: Z\np a -> p", Some("p a -> p"), "a transition is"),
        ("start: p\nstack: Z\np a Z -> p AZ", Some("AZ"), "put spaces"),
        ("start: p\nstack: Z\np a Z -> ε", Some("ε"), "a state is needed"),
    ] {
        assert_error(text, pda::read(text), place, cause);
    }
}

/// Text made of the pieces that mean something in one of the formats.
pub fn text(pieces: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    let special = "S S S A A a b 1 ' ' \" \\ | # $ -> → ::= - > < ε epsilon ∅ ... . · ; , : ( ) { } // ’ start: %% r \\to \\mid $$ ′ ∗ _ = * δ";
    let mut special: Vec<_> = special.split(' ').map(String::from).collect();
    special.extend([" ", "\n", "\r", "\u{a0}", "\u{200b}"].map(String::from));
    let piece = prop_oneof![12 => proptest::sample::select(special), 1 => any::<char>().prop_map(String::from)];
    proptest::collection::vec(piece, pieces).prop_map(|pieces| pieces.concat())
}

pub fn names() -> impl Strategy<Value = Vec<String>> {
    let name = prop_oneof![text(1..2), text(1..5)];
    proptest::collection::vec(name, 4)
}

/// Lists of positions among [`names`].
pub fn shapes() -> impl Strategy<Value = Vec<Vec<usize>>> {
    proptest::collection::vec(proptest::collection::vec(0..8usize, 3..7), 0..8)
}

/// As the text would come back from a file.
fn saved(text: &str) -> String {
    decode(text.as_bytes(), None).unwrap()
}

/// The productions by rule, with terminals by name and rules by position.
fn structure(grammar: &Grammar) -> Vec<Vec<Vec<Result<Symbol, &str>>>> {
    let symbol = |&symbol: &Symbol| {
        if let Symbol::Rule(_) = symbol { Ok(symbol) } else { Err(grammar.name(symbol)) }
    };
    let body = |&id| grammar.productions()[id].body.iter().map(symbol).collect();
    grammar.rules().map(|rule| grammar.productions_of(rule).iter().map(body).collect()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_grammar_reads_back(heads in names(), terminals in names(), count in 1..5usize, shapes in shapes()) {
        let mut grammar = Grammar::new();
        let rules: Vec<_> = heads[..count].iter().map(|name| grammar.add_rule(name)).collect();
        let terminals: Vec<_> = terminals.iter().map(|name| grammar.add_terminal(name)).collect();
        let symbol = |&at: &usize| terminals.get(at).map_or(rules[at % count].into(), |&id| id.into());
        for shape in &shapes {
            grammar.add_production(rules[shape[0] % count], shape[3..].iter().map(symbol).collect());
        }
        grammar.add_start(rules[0]);
        let text = textbook::write(&grammar);
        let back = read_rules(&typeset::plain(&saved(&text)).unwrap(), Spacing::Guess).map_err(|error| TestCaseError::fail(format!("{text}{error}")))?;
        prop_assert_eq!(structure(&back.grammar), structure(&grammar), "{}", text);
        prop_assert!(back.grammar.name(rules[0]).starts_with(&heads[0]));
        prop_assert!(!fa::looks_like(&text) && !pda::looks_like(&text) && !jff::looks_like(&text));
    }

    #[test]
    fn automata_read_back(states in names(), symbols in names(), shapes in shapes()) {
        let (state, symbol) = (|at: usize| &*states[at % 4], |&at: &usize| &*symbols[at % 4]);
        let acceptance = [Acceptance::EmptyStack, Acceptance::FinalState, Acceptance::Both][shapes.len() % 3];
        let (mut finite, mut pushdown) = (Automaton::new(state(0)), Pda::new(state(0), &[symbol(&0)], acceptance));
        for shape in &shapes {
            let (read, stack) = (symbols.get(shape[1]).map(String::as_str), Vec::from_iter(shape[3..].iter().map(symbol)));
            let (pop, push) = stack.split_at(stack.len() / 2);
            finite.add_transition(state(shape[0]), read, state(shape[2]));
            pushdown.add_transition(state(shape[0]), read, pop, state(shape[2]), push);
        }
        finite.add_final(state(1));
        pushdown.add_final(state(1));
        let (first, second) = (saved(&fa::write(&finite)), saved(&pda::write(&pushdown)));
        prop_assert!(fa::looks_like(&first) && !pda::looks_like(&first) && pda::looks_like(&second));
        prop_assert_eq!(read_fa(&first), Ok(finite), "{}", first);
        prop_assert_eq!(pda::read(&second), Ok(pushdown), "{}", second);
    }

    #[test]
    fn any_text_is_read_or_refused_with_a_place_in_it(noise in text(0..12)) {
        let (rules, machine) = (format!("S -> {noise}"), format!("start: A\nfinal:\nA {noise}"));
        for (text, error) in [
            (&noise, read_rules(&noise, Spacing::Guess).err()),
            (&rules, read_rules(&rules, Spacing::Compact).err()),
            (&machine, read_fa(&machine).err()),
            (&noise, typeset::plain(&noise).err()),
            (&noise, super::definition::read(&noise).err()),
            (&noise, jff::read(&noise).err()),
        ] {
            prop_assert!(error.and_then(|error| error.span).is_none_or(|span| text.get(span).is_some()));
        }
    }
}
