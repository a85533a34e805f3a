//! Random grammars that aren't LR(1), held against Earley's parser and a search over all trees.
//! `LFA_CASES` asks for more of them.

use lfa_core::grammar::{Earley, Grammar, Label, Precedence, TerminalId};
use lfa_core::lr::Method;
use lfa_core::testing::{self, Random, Size};
use lfa_runtime::__private_0_1_0::{Failure, Repaired};
use lfa_runtime::{Error, ErrorKind};

use crate::machine::{Machine, Reductions, reductions};
use crate::oracle::best_tree;

/// With the first, the recogniser answers nearly all that no decision tree does. With the second,
/// nearly all that needs no stack is found without one.
const SPACINGS: [usize; 2] = [1, 100_000];

fn cases(default: u64) -> u64 {
    std::env::var("LFA_CASES").map_or(default, |cases| cases.parse().unwrap())
}

fn words(random: &mut Random, grammar: &Grammar) -> Vec<Vec<TerminalId>> {
    let mut words = Vec::new();
    for size in 0..7 {
        words.push(random.sentence(grammar, grammar.starts()[0], size * 2));
        words.push(random.near_sentence(grammar, grammar.starts()[0], size * 2));
    }
    words.retain(|word| word.len() <= 16);
    words
}

fn error(machine: &Machine, word: &[TerminalId]) -> Error<String> {
    Failure::new().error(&machine.tables, 0, &mut machine.word(word, 1), None)
}

/// The tree of `word`, on which the hot parsers, the cold one and recovery must agree.
fn agreed(machine: &Machine, word: &[TerminalId]) -> Option<Reductions> {
    let case = format!("{}\n{word:?}", testing::show(&machine.grammar));
    let tree = machine.derive(machine.word(word, 1));
    for spacing in SPACINGS {
        assert_eq!(machine.run_bottom_up(machine.word(word, spacing)), tree, "LR: {case}");
        if machine.top_down.is_some() {
            assert_eq!(machine.run_top_down(machine.word(word, spacing)), tree, "LL: {case}");
        }
    }
    let repaired = Repaired::new(&machine.tables, 0, &mut machine.word(word, 1), None);
    let errors = repaired.errors::<String>(|_| None);
    let derivation = repaired.derivation();
    assert_eq!(derivation.first(derivation.root()), 0, "a repair is one tree: {case}");
    if tree.is_some() {
        assert!(errors.is_empty(), "{case}");
        assert_eq!(Some(reductions(&derivation)), tree, "{case}");
    } else {
        let plain = error(machine, word);
        assert_eq!((errors[0].kind(), errors[0].span()), (plain.kind(), plain.span()), "{case}");
        assert_eq!(errors[0].expected(), plain.expected(), "{case}");
    }
    tree
}

#[test]
fn the_language_trees_errors_and_ties_are_earleys() {
    let (mut grammars, mut plans, mut trees, mut ties) = (0, 0, 0, 0);
    for seed in 0..cases(300) {
        let random = &mut Random::new(seed);
        let grammar = random.grammar(if seed % 8 == 0 { Size::MEDIUM } else { Size::SMALL });
        let method = random.pick(&[Method::Slr, Method::Lalr, Method::Lr1, Method::Lr1]);
        let Some(machine) = Machine::new(grammar, &Precedence::default(), Vec::new(), method)
        else {
            continue;
        };
        let grammar = &machine.grammar;
        let has_choices = !machine.options.choices.is_empty();
        grammars += usize::from(has_choices);
        plans += usize::from(has_choices && machine.top_down.is_some());
        for word in words(random, grammar) {
            let case = format!("{}\n{word:?}", testing::show(grammar));
            let earley = Earley::parse(grammar, grammar.starts()[0], &word, 1_000_000).unwrap();
            let found = agreed(&machine, &word);
            if let [tree] = &earley.trees().unwrap()[..] {
                let production = |it| if let Label::Branch(it) = it { Some(it) } else { None };
                assert_eq!(
                    found,
                    Some(tree.root().postorder().filter_map(production).collect()),
                    "{case}"
                );
                trees += usize::from(has_choices);
                continue;
            }
            assert_eq!(found, None, "{case}");
            let error = error(&machine, &word);
            assert_eq!(*error.kind() == ErrorKind::Ambiguous, earley.accepts(), "{case}");
            ties += usize::from(earley.accepts());
            if !earley.accepts() {
                let name =
                    |it| if it == TerminalId::END { "end of input" } else { grammar.name(it) };
                let mut expected: Vec<_> = earley.expected().iter().map(name).collect();
                expected.sort_by_key(|name| name.len());
                assert_eq!(error.span().start, earley.viable() + 1, "{case}");
                assert_eq!(error.expected(), expected, "{case}");
            }
        }
    }
    assert!(grammars > 60 && plans > 20, "{grammars} grammars, and {plans} with a plan");
    assert!(trees > 400 && ties > 80, "{trees} trees and {ties} ties");
}

#[test]
fn the_tree_with_most_preferred_productions_wins() {
    let (mut won, mut tied) = (0, 0);
    for seed in 0..cases(250) {
        let random = &mut Random::new(seed);
        let grammar = random.grammar(Size::SMALL);
        let preferred: Vec<_> = grammar.productions().ids().map(|_| random.below(5) / 2).collect();
        let Some(machine) =
            Machine::new(grammar, &Precedence::default(), preferred.clone(), Method::Lr1)
        else {
            continue;
        };
        let grammar = &machine.grammar;
        for word in words(random, grammar).iter().filter(|_| !machine.options.choices.is_empty()) {
            let case = format!("{}\n{preferred:?}\n{word:?}", testing::show(grammar));
            let found = agreed(&machine, word);
            let Some(best) = best_tree(grammar, &preferred, word) else { continue };
            assert_eq!(found, (!best.is_tied).then_some(best.reductions), "{case}");
            if best.is_tied {
                assert_eq!(*error(&machine, word).kind(), ErrorKind::Ambiguous, "{case}");
                tied += 1;
            } else if best_tree(grammar, &vec![0; preferred.len()], word).unwrap().is_tied {
                won += 1;
            }
        }
    }
    assert!(won > 30 && tied > 30, "{won} words won by preference, and {tied} tied");
}

#[test]
fn precedence_applies_first_on_every_engine() {
    let mut plans = 0;
    for seed in 0..cases(600) {
        let random = &mut Random::new(seed);
        let grammar = random.grammar(Size::SMALL);
        let precedence = random.precedence(&grammar);
        let preferred = grammar.productions().ids().map(|_| random.below(2)).collect();
        let Some(machine) = Machine::new(grammar, &precedence, preferred, Method::Lr1) else {
            continue;
        };
        if !machine.table.settled().is_empty() {
            plans += usize::from(machine.top_down.is_some() && !machine.options.choices.is_empty());
            for word in words(random, &machine.grammar) {
                agreed(&machine, &word);
            }
        }
    }
    assert!(plans > 8, "{plans} plans with both precedence and choice points");
}
