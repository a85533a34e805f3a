use lfa_core::grammar::Grammar;
use lfa_core::pushdown::{Acceptance, Pda};
use lfa_core::regular::Expression;
use lfa_core::testing::{self, Random, Size};
use lfa_core::{Comparison, DEFAULT_LIMIT as LIMIT};

use super::{DEPTH_LIMIT, pitfalls, read, write_automaton, write_grammar, write_pda};
use crate::read::Language;
use crate::read::tests::assert_error;

const STATES: &str =
    r#"<state id="0" name="q"><x>1.0</x><initial/></state><state id="7" name="q"><final/></state>"#;

fn file(kind: &str, body: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?><!--Created with JFLAP 7.1.--><structure>&#13;\n<type>{kind}</type>{body}</structure>"
    )
}

fn transition(from: u8, to: u8, labels: &str) -> String {
    format!("<transition><from>{from}</from><to>{to}</to>{labels}</transition>")
}

fn as_grammar(text: &str) -> Grammar {
    match read(text).unwrap() {
        Language::Grammar(written) => written.grammar,
        Language::Automaton(automaton) => automaton.to_grammar(),
        Language::Pushdown(pda) => pda.to_grammar(LIMIT).unwrap(),
    }
}

fn words(text: &str) -> String {
    as_grammar(text)
        .words(4, LIMIT)
        .unwrap()
        .iter()
        .map(|word| word.concat())
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn finite_automata_read_strings_ranges_and_nothing() {
    let transitions = ["<read>ab</read>", "<read/>", "<read>[1-2]</read>"]
        .map(|read| transition(0, 7, read))
        .concat();
    assert_eq!(
        words(&file("fa", &format!("<automaton>{STATES}{transitions}</automaton>"))),
        " 1 2 ab"
    );
    // Version 4 has no `<automaton>`, and no names.
    let old = format!(
        "<state id='0'><initial/><final/></state>{}",
        transition(0, 0, "<read>&lt;</read>")
    );
    assert_eq!(words(&format!("\n{}", file("fa", &old))), " < << <<<");
}

#[test]
fn pushdown_automata_accept_by_final_state_if_they_have_one() {
    let transitions = [
        transition(0, 0, "<read>a</read><pop/><push>A</push>"),
        transition(0, 7, "<read>bc</read><pop>AZ</pop><push/>"),
        transition(0, 7, "<read>d</read><pop>Z</pop><push>AZ</push>"),
    ]
    .concat();
    assert_eq!(words(&file("pda", &format!("{STATES}{transitions}"))), "d abc");
    assert_eq!(
        words(&file("pda", &format!("{}{transitions}", STATES.replace("<final/>", "")))),
        "abc"
    );
}

#[test]
fn grammars_and_expressions() {
    let productions = "<production><left>S</left><right>aSB</right></production>\
        <production><left>S</left><right/></production><production><left>S</left><right>bS</right></production>";
    assert_eq!(testing::show(&as_grammar(&file("grammar", productions))), "S→aSB|ε|bS; B→∅");
    assert_eq!(words(&file("re", "<expression>(! + .|) 1*</expression>")), " 1 .| 11");
}

#[test]
fn version_8() {
    let state = |id| format!("<name>q{id}</name><id>{id}</id>");
    let (first, second) = (state(0), state(1));
    let automaton = format!(
        "<structure type='editor_panel'><structure type='transition_graph'><structure mode='Default mode' type='fsa'>\
         <structure type='start_state'><state>{first}</state></structure>\
         <structure type='final_states'><state>{second}</state></structure>\
         <structure type='transition_set'><fsa_trans><to>{second}</to><input>a</input><from>{first}</from></fsa_trans></structure>\
         <structure type='state_set'><state>{first}</state><state>{second}</state></structure></structure>\
         <state_point_map><state_point><state>0</state></state_point></state_point_map></structure></structure>"
    );
    assert_eq!(words(&automaton), "a");
    let grammar = "<structure mode='Multi-Char Default mode' type='grammar'><structure type='production_set'>\
        <production><rhs>ID list</rhs><lhs>list</lhs></production></structure>\
        <structure type='variable_alph'><symbol>list</symbol></structure></structure>";
    assert_eq!(as_grammar(grammar).to_string(), "list → ID list\n");
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let wide = transition(0, 0, "<read>[a-語]</read>");
    let unrestricted = "<production><left>aB</left><right/></production>";
    for (text, place, cause) in [
        (file("turing", ""), Some("<type>turing</type>"), "`turing` is not read"),
        (file("fa", "<state id='0'/>"), None, "no initial state"),
        (
            file("fa", &format!("{STATES}{}", transition(0, 3, ""))),
            Some("<to>3</to>"),
            "no state has this id",
        ),
        (file("fa", &format!("{STATES}{wide}")), Some(&*wide), "more than 1024"),
        (file("grammar", unrestricted), Some(unrestricted), "not context-free"),
        (
            file("re", "<expression>(a</expression>"),
            Some("<expression>(a</expression>"),
            "never closed",
        ),
        (file("fa", "<state>"), Some(""), "well-formed"),
        (file("fa", &"<a>".repeat(1000 * DEPTH_LIMIT)), Some(">"), "nest more than"),
        ("<html/>".into(), Some("<html/>"), "not a JFLAP file"),
    ] {
        assert_error(&text, read(&text), place, cause);
    }
}

#[test]
fn labels_that_mislead_are_pointed_at() {
    let labels = ["a", ",", "0,1", "a,b", "λ", " ", "0 "];
    let transitions = labels.map(|label| transition(0, 7, &format!("<read>{label}</read>")));
    let text = format!("Title\n{}", file("fa", &format!("{STATES}{}", transitions.concat())));
    let places = pitfalls(&text).into_iter().map(|pitfall| &text[pitfall.span.unwrap()]);
    assert_eq!(Vec::from_iter(places), ["<read>0,1</read>", "<read>λ</read>", "<read>0 </read>"]);
}

#[test]
fn what_is_written_has_the_same_language() {
    let assert_same = |text: Result<String, String>, grammar: &Grammar| {
        let comparison = as_grammar(&text.unwrap()).compare(grammar, 4, LIMIT).unwrap();
        assert!(matches!(comparison, Comparison::Equal | Comparison::EqualUpTo(4)), "{grammar}");
    };
    for mut random in (0..20).map(Random::new) {
        let grammar = random.any_grammar(Size::SMALL).left_factor(LIMIT).unwrap().grammar;
        assert_same(write_grammar(&grammar), &grammar);
        let acceptance =
            random.pick(&[Acceptance::EmptyStack, Acceptance::FinalState, Acceptance::Both]);
        assert_same(
            write_pda(&Pda::from_grammar(&grammar).with_acceptance(acceptance, LIMIT).unwrap()),
            &grammar,
        );
    }
    let automaton = Expression::parse(r#"(<|&|"|\ )*Z"#).unwrap().to_automaton(&[], LIMIT).unwrap();
    assert_same(write_automaton(&automaton), &automaton.to_grammar());
    assert!(write_grammar(&Grammar::from_rules(&[("S", "id")])).unwrap_err().contains("`id`"));
}

#[test]
fn version_8_cuts_labels_by_its_alphabets() {
    let list = |kind: &str, symbols: &[&str]| {
        let symbols: String = symbols.iter().map(|it| format!("<symbol>{it}</symbol>")).collect();
        format!("<structure type='{kind}'>{symbols}</structure>")
    };
    for mode in ["Multi-Char Default mode", "Custom mode"] {
        // The longest symbol first would leave `c` over.
        let grammar = format!(
            "<structure mode='{mode}' type='grammar'><production><lhs>Seq</lhs><rhs>abcSeq ab</rhs></production>{}{}</structure>",
            list("variable_alph", &["Seq"]),
            list("terminal_alph", &["a", "ab", "bc"]),
        );
        assert_eq!(as_grammar(&grammar).to_string(), "Seq → a bc Seq ab\n");
    }
    let expression = format!(
        "<structure mode='Multi-Char Default mode' type='regex'><structure type='exp'><value>on(off+on)</value></structure>{}</structure>",
        list("input_alph", &["on", "off"])
    );
    assert_eq!(Vec::from_iter(as_grammar(&expression).alphabet()), ["off", "on"]);
}

#[test]
fn version_7_takes_a_range_from_the_first_bracket() {
    for (label, expected, is_told) in [
        ("x[1-3a-c]", "1 2 3", true),
        ("[1,2]", "1 2", true),
        ("[", "[", true),
        ("[[-[]", "[", false),
    ] {
        let transition = transition(0, 7, &format!("<read>{label}</read>"));
        let text = file("fa", &format!("<automaton>{STATES}{transition}</automaton>"));
        assert_eq!(
            (words(&text).as_str(), super::pitfalls(&text).len()),
            (expected, usize::from(is_told))
        );
    }
    let mut bracket = lfa_core::regular::Automaton::new("p");
    bracket.add_transition("p", Some("["), "p");
    assert!(super::write_automaton(&bracket).unwrap().contains("<read>[[-[]</read>"));
}
