//! The recogniser that lags behind a parser, and the scanners that ask it questions.

use lfa_core::grammar::Earley;
use lfa_core::testing::Random;
use lfa_runtime::__private_0_1_0::{Derivation, END, Prefix, Recogniser, recognise};

use crate::machine::{Machine, batch};

#[test]
fn what_it_can_take_after_each_token_is_earleys() {
    let mut random = Random::new(8);
    for _ in 0..batch() {
        let machine = Machine::random(&mut random, true);
        let (grammar, start) = (&machine.grammar, machine.grammar.starts()[0]);
        let word = random.sentence(grammar, start, 10);
        let mut lagging =
            Recogniser::new(&machine.tables, 0, machine.letters(&machine.text(&word)));
        for count in (0..=word.len()).filter(|_| random.below(3) > 0) {
            assert!(if count % 2 == 0 {
                lagging.catch_up(count)
            } else {
                lagging.catch_up_to(count)
            });
            assert_eq!(lagging.taken(), count);
            for terminal in grammar.terminals().skip(1) {
                let longer = [&word[..count], &[terminal]].concat();
                let viable = Earley::parse(grammar, start, &longer, usize::MAX).unwrap().viable();
                assert_eq!(lagging.can_take(machine.options.kind(terminal) as u16), viable > count);
            }
        }
        assert!(!lagging.catch_up(word.len() + 1) && lagging.can_take(END));
    }
}

#[test]
fn a_question_at_each_item_of_a_right_recursive_list_takes_linear_time() {
    let machine = Machine::of("S→(L)=L]|[L]; L→iL|ε");
    let kind = |name| machine.options.kind(machine.grammar.terminal_named(name).unwrap()) as u16;
    let steps = |length: usize| {
        let text = format!("({0})={0}]", "i".repeat(length));
        let mut lagging = Recogniser::new(&machine.tables, 0, machine.letters(&text));
        for count in (1..=length).chain(length + 3..=2 * length + 3) {
            assert!(lagging.catch_up(count));
            assert_eq!(lagging.can_take(kind(")")), count <= length);
            assert_eq!(lagging.can_take(kind("]")), count > length);
        }
        lagging.steps()
    };
    assert!(steps(4000) <= 5 * steps(1000));
}

#[test]
fn a_prefix_ends_before_the_first_token_that_cannot_be_taken() {
    let machine = Machine::of("S→S+i|i");
    let prefix = |text| Prefix::new(machine.letters(text));
    for (text, length) in [("i + i i", 5), ("i ?", 1), ("i+i  ", 3)] {
        let mut scanner = prefix(text);
        assert!(Derivation::parse(&machine.tables, 0, &mut scanner).is_some());
        assert_eq!(scanner.length(), length, "{text}");
    }
    assert_eq!(recognise(&machine.tables, 0, &mut prefix("i + + i")).unwrap().token.span(), (4, 5));
}
