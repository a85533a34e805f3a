//! Recovery takes linear time, counted in steps, and its limits hold.

use lfa_core::testing::Random;

use crate::machine::Machine;
use crate::random::assert_well_formed;

/// Statements, in a right-recursive list, over expressions with two kinds of bracket.
const STATEMENTS: &str = "P→SP|ε; S→i=E.|{P}; E→E+T|T; T→i|(E)|[E]|-T";

/// The same with the `error` element.
const WITH_ERROR: &str = "P→SP|ε; S→i=E.|{P}|!.; E→E+T|T; T→i|(E)|[E]|-T";

/// Four times the input would take sixteen times the steps if recovery were quadratic.
fn assert_linear(grammar: &str, input: impl Fn(usize) -> String) {
    let machine = Machine::of(grammar);
    let steps = |length| machine.repair(&input(length)).0.steps();
    let (small, large) = (steps(2_000), steps(8_000));
    assert!(large <= 6 * small, "{small} steps, then {large}, on {}", input(40));
}

fn noise(length: usize) -> String {
    let mut random = Random::new(7);
    (0..length).map(|_| char::from(random.pick(b"i=.{}+()[]-?"))).collect()
}

#[test]
fn brackets_and_noise_take_linear_time() {
    for grammar in [STATEMENTS, WITH_ERROR] {
        assert_linear(grammar, noise);
        assert_linear(grammar, |length| "{".repeat(length));
        assert_linear(grammar, |length| "i=".to_owned() + &"([".repeat(length / 2));
        assert_linear(grammar, |length| ")".repeat(length));
    }
}

#[test]
fn errors_on_top_of_a_deep_stack_take_linear_time() {
    for grammar in [STATEMENTS, WITH_ERROR] {
        assert_linear(grammar, |length| "i=i.i=i.}".repeat(length / 9));
        assert_linear(grammar, |length| "i=".to_owned() + &"----i]+".repeat(length / 7));
        assert_linear(grammar, |length| "i=".to_owned() + &"((((=".repeat(length / 5));
        assert_linear(grammar, |length| "i=i+i==".repeat(length / 7));
    }
}

#[test]
fn every_one_of_many_mistakes_is_reported() {
    let errors = Machine::of(STATEMENTS).repair(&"i=(i+i)i=i.".repeat(3000)).1;
    assert_eq!(errors.len(), 3000);
    assert!(errors.iter().all(|error| error.repair() == Some("missing .")));
}

#[test]
fn past_the_search_the_open_brackets_are_closed_and_the_rest_is_kept() {
    let text = format!("i={}i.i=i.i=i.", "([".repeat(5));
    let errors = Machine::of(STATEMENTS).repair(&format!("{text}))))))))))))))))i=i.")).1;
    let repairs: Vec<_> = errors.iter().map(|error| error.repair().unwrap()).collect();
    assert_eq!(repairs, ["missing ] ) ] ) ] ) ] ) and 2 more", r#"unexpected "))))))))))))))))""#]);
}

#[test]
fn a_repair_looks_back_64_tokens() {
    let machine = Machine::of("S→aLb|cLdLe; L→Li|i");
    let errors = |length| machine.repair(&format!("a{}diiiie", "i".repeat(length))).1;
    assert_eq!(errors(63)[0].repair(), Some(r#"missing c, unexpected "a" at 1:1"#));
    assert_eq!((errors(63).len(), errors(64).len()), (1, 2));
}

#[test]
fn a_rule_too_large_to_make_up_is_left_out() {
    let doubling = ('A'..='Y').zip('B'..='Z').map(|(rule, half)| format!("{rule}→{half}{half};"));
    let machine = Machine::of(&(doubling.collect::<String>() + "Z→a"));
    let tree = machine.tree("aaa");
    assert_well_formed(&tree, "aaa");
    assert!(tree.walk().len() < 3000);
    assert!(tree.walk().any(|node| node.kind() == "B" && node.is_missing()));
}

#[test]
fn a_deep_tree_prints_in_linear_space() {
    let text = "{".repeat(5000);
    let machine = Machine::of(STATEMENTS);
    let tree = machine.tree(&text);
    assert!(tree.to_string().len() < 250 * tree.walk().len());
}

#[test]
fn what_is_too_much_to_close_is_skipped() {
    let text = "i=".to_owned() + &"(".repeat(200_000);
    let machine = Machine::of(STATEMENTS);
    let errors = machine.repair(&text).1;
    assert!(errors.len() == 1 && errors[0].repair().unwrap().starts_with(r#"skipped "((("#));
    let edited = String::from_utf8(crate::edited(text.as_bytes(), &errors)).unwrap();
    assert!(machine.repair(&edited).1.is_empty());
    assert!(machine.tree(&text).walk().len() < 500_000);
}
