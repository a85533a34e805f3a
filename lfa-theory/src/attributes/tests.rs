//! The textbook's examples, and the classes held against a search over trees.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;
use crate::Id;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};

/// Reads lines such as `S B A: 0s=2z 1z=0s,0t`: a head, a body whose rules are capitals, and
/// equations over `<position><attribute>`, where position 0 is the head. The first head is the
/// start, and an attribute is inherited if it is in `inherited`.
fn read(inherited: &str, lines: &[&str]) -> AttributeGrammar {
    let lines: Vec<_> = lines.iter().map(|line| line.split_once(':').unwrap()).collect();
    let mut grammar = Grammar::new();
    for (symbols, _) in &lines {
        let mut symbols = symbols.split_whitespace().map(|name| {
            if name.starts_with(char::is_uppercase) {
                grammar.rule_named(name).unwrap_or_else(|| grammar.add_rule(name)).into()
            } else {
                grammar.terminal_named(name).unwrap_or_else(|| grammar.add_terminal(name)).into()
            }
        });
        let Some(Symbol::Rule(head)) = symbols.next() else { panic!("no head") };
        let body = symbols.collect();
        grammar.add_production(head, body);
    }
    grammar.add_start(RuleId::new(0));
    let mut attributed = AttributeGrammar::new(grammar.clone());
    let mut known = BTreeMap::new();
    for ((id, production), (_, equations)) in grammar.productions().entries().zip(lines) {
        for equation in equations.split_whitespace() {
            let words = equation.split(['=', ',']).filter(|word| !word.is_empty());
            let occurrences = words.map(|word| {
                let (position, name) = word.split_at(1);
                let position = position.parse::<usize>().unwrap().checked_sub(1);
                let symbol = position.map_or(production.head.into(), |at| production.body[at]);
                let Symbol::Rule(rule) = symbol else { panic!("{word} is of a terminal") };
                let attribute = *known.entry((rule, name)).or_insert_with(|| {
                    if inherited.contains(name) {
                        attributed.add_inherited(rule, name)
                    } else {
                        attributed.add_synthesized(rule, name)
                    }
                });
                Occurrence { position, attribute }
            });
            let occurrences: Vec<_> = occurrences.collect();
            attributed.add_equation(id, occurrences[0], occurrences[1..].to_vec()).unwrap();
        }
    }
    attributed
}

fn class(inherited: &str, lines: &[&str]) -> Class {
    read(inherited, lines).classify(DEFAULT_STEP_LIMIT).unwrap()
}

#[test]
fn the_textbooks_sums_are_s_and_l_attributed() {
    assert_eq!(class("", &["E E + F: 0v=1v,3v", "E F: 0v=1v", "F 0: 0v="]), Class::SAttributed);
    let threaded = ["E F X: 0v=2r 2d=1v", "X + F X: 0r=3r 3d=0d,2v", "X: 0r=0d", "F 0: 0v="];
    assert_eq!(class("d", &threaded), Class::LAttributed);
}

#[test]
fn binary_numbers_are_strongly_non_circular() {
    let lines = [
        "N L . L: 0v=1v,3v 1s= 3s=3l",
        "L L B: 0v=1v,2v 0l=1l 1s=0s 2s=0s",
        "L B: 0v=1v 0l= 1s=0s",
        "B 1: 0v=0s",
    ];
    assert_eq!(class("s", &lines), Class::StronglyNonCircular);
}

const CROSSED: [&str; 3] = ["S X: 1i=1t 1j=1s", "X a: 0s=0i 0t=", "X b: 0s= 0t=0j"];

#[test]
fn a_cycle_that_only_the_union_of_the_productions_has_is_none() {
    assert_eq!(class("ij", &CROSSED), Class::NonCircular);
}

#[test]
fn a_cycle_in_no_sentence_is_none() {
    assert_eq!(class("", &["S a:", "U a: 0x=0x"]), Class::NonCircular);
    assert_eq!(class("", &["S a:", "S U: 0x=0x", "U U a:"]), Class::NonCircular);
}

#[test]
fn the_textbooks_circular_grammar_fails_on_baa() {
    let lines = [
        "S B A: 0s=2z 0t=1s 0u= 1z=0s 2z=0t",
        "B B A: 0s=2z 0v=1v,1z 1z=0z 2z=0v",
        "B b: 0s= 0v=",
        "A a:",
    ];
    let grammar = read("z", &lines);
    let Ok(Class::Circular(cycle)) = grammar.classify(DEFAULT_STEP_LIMIT) else { panic!() };
    let sentence = cycle.sentence.iter().map(|&terminal| grammar.grammar().name(terminal));
    assert_eq!(sentence.collect::<String>(), "baa");
    let equations = cycle.equations.iter().map(|(production, target)| {
        let position = target.position.map_or(0, |position| position + 1);
        format!("{}:{position}{}", production.index(), grammar.attributes()[target.attribute].name)
    });
    let expected = ["0:0s", "0:2z", "0:0t", "1:0s", "1:2z", "1:0v", "1:1z", "0:1z"];
    assert_eq!(equations.collect::<Vec<_>>(), expected);
}

#[test]
fn equations_are_checked() {
    let mut grammar = read("i", &["S X a: 0s=1s", "X a: 0s=0i"]);
    let top = ProductionId::new(0);
    let [own, result, input] = [0, 1, 2].map(AttributeId::new);
    assert_eq!(grammar.missing_equations(top), [Occurrence::body(0, input)]);
    for (target, error) in [
        (Occurrence::head(own), EquationError::Repeated),
        (Occurrence::body(0, result), EquationError::DefinedElsewhere),
        (Occurrence::head(input), EquationError::Unknown(Occurrence::head(input))),
        (Occurrence::body(1, input), EquationError::Unknown(Occurrence::body(1, input))),
        (Occurrence::body(2, input), EquationError::Unknown(Occurrence::body(2, input))),
    ] {
        assert_eq!(grammar.add_equation(top, target, []), Err(error));
    }
}

#[test]
fn the_limit_stops_the_exact_test_but_not_the_cheapest() {
    assert_eq!(read("ij", &CROSSED).classify(40).unwrap_err().limit, 40);
    assert_eq!(read("i", &["S X: 1i=", "X a: 0s=0i"]).classify(0), Ok(Class::LAttributed));
}

#[test]
fn a_shortest_sentence_of_exponential_length_meets_the_limit() {
    let mut lines = vec!["S R0: 0x=0x".to_owned(), "R70 a:".to_owned()];
    lines.extend((0..70).map(|n| format!("R{n} R{0} R{0}:", n + 1)));
    let lines: Vec<_> = lines.iter().map(String::as_str).collect();
    assert!(read("", &lines).classify(10_000).is_err());
}

/// Three rules with two attributes of each kind. `dice` picks the bodies and the dependencies.
fn random_grammar(dice: Vec<u8>) -> AttributeGrammar {
    let mut dice = dice.into_iter().cycle();
    let mut roll = |sides: usize| usize::from(dice.next().unwrap()) % sides;
    let mut grammar = Grammar::new();
    let rules = ["S", "A", "B"].map(|name| grammar.add_rule(name));
    let terminal = grammar.add_terminal("a");
    grammar.add_start(rules[0]);
    for (head, children) in [(0, 1), (1, 0), (1, 0), (1, 1 + roll(2)), (2, 0), (2, roll(2))] {
        let mut body: Vec<Symbol> = (0..children).map(|_| rules[1 + roll(2)].into()).collect();
        body.extend((0..=roll(2)).map(|_| Symbol::from(terminal)));
        grammar.add_production(rules[head], body);
    }
    let mut attributed = AttributeGrammar::new(grammar.clone());
    for rule in [rules, rules].concat() {
        attributed.add_inherited(rule, "i");
        attributed.add_synthesized(rule, "s");
    }
    for id in grammar.productions().ids() {
        let mut all = attributed.occurrences(id);
        if roll(16) > 0 {
            all.retain(|&occurrence| !attributed.is_defined_here(occurrence));
        }
        for target in attributed.missing_equations(id) {
            let reads: Vec<_> = (0..roll(4).min(1)).map(|_| all[roll(all.len())]).collect();
            attributed.add_equation(id, target, reads).unwrap();
        }
    }
    attributed
}

/// Every leftmost derivation of a sentence of at most `limit` terminals, with that length.
fn derivations(grammar: &Grammar, limit: usize) -> Vec<(usize, Vec<ProductionId>)> {
    let (mut found, mut open) = (Vec::new(), vec![(vec![RuleId::new(0)], 0, Vec::new())]);
    while let Some((mut pending, length, derivation)) = open.pop() {
        let Some(rule) = pending.pop() else {
            found.push((length, derivation));
            continue;
        };
        for &id in grammar.productions_of(rule) {
            let (mut pending, mut length) = (pending.clone(), length);
            for symbol in grammar.productions()[id].body.iter().rev() {
                match *symbol {
                    Symbol::Rule(rule) => pending.push(rule),
                    Symbol::Terminal(_) => length += 1,
                }
            }
            if length + pending.len() <= limit {
                open.push((pending, length, [&derivation[..], &[id]].concat()));
            }
        }
    }
    found
}

/// An attribute of a node, which is named by the positions that lead to it.
type Instance = (Vec<usize>, AttributeId);

/// Every equation of a tree: its production, its target there, and what it reads.
type Equations = BTreeMap<Instance, ((ProductionId, Occurrence), Vec<Instance>)>;

fn equations_of(grammar: &AttributeGrammar, derivation: &[ProductionId]) -> Equations {
    let (mut equations, mut paths) = (Equations::new(), vec![Vec::new()]);
    for &id in derivation {
        let path = paths.pop().unwrap();
        let instance = |at: &Occurrence| ([&path, at.position.as_slice()].concat(), at.attribute);
        for Equation { target, reads } in grammar.equations(id) {
            equations
                .insert(instance(target), ((id, *target), reads.iter().map(instance).collect()));
        }
        for (position, symbol) in grammar.grammar().productions()[id].body.iter().enumerate().rev()
        {
            if matches!(symbol, Symbol::Rule(_)) {
                paths.push([&path[..], &[position]].concat());
            }
        }
    }
    assert!(paths.is_empty());
    equations
}

/// Evaluates whatever can be, until nothing more can.
fn gets_stuck(mut equations: Equations) -> bool {
    loop {
        let unknown: BTreeSet<_> = equations.keys().cloned().collect();
        equations.retain(|_, (_, reads)| reads.iter().any(|read| unknown.contains(read)));
        if equations.len() == unknown.len() {
            return !unknown.is_empty();
        }
    }
}

fn goes_round(equations: &Equations, cycle: &[(ProductionId, Occurrence)]) -> bool {
    equations.keys().any(|start| {
        let mut reached = vec![start];
        for step in cycle {
            let taken = reached.iter().filter_map(|&at| equations.get(at));
            reached = taken.filter(|(it, _)| it == step).flat_map(|(_, reads)| reads).collect();
        }
        reached.contains(&start)
    })
}

#[test]
fn the_verdict_agrees_with_a_search_over_trees() {
    const LONGEST: usize = 7;
    let config =
        Config { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() };
    let (mut runner, mut seen) = (TestRunner::new(config), BTreeMap::new());
    for _ in 0..1500 {
        let dice = prop::collection::vec(any::<u8>(), 128).new_tree(&mut runner).unwrap().current();
        let grammar = random_grammar(dice);
        let mut trees = derivations(grammar.grammar(), LONGEST);
        trees.sort();
        let stuck = trees.iter().find(|(_, tree)| gets_stuck(equations_of(&grammar, tree)));
        let shortest = stuck.map(|&(length, _)| length);
        let class = grammar.classify(DEFAULT_STEP_LIMIT).unwrap();
        if let Class::Circular(cycle) = &class {
            let length = cycle.sentence.len();
            assert_eq!(shortest, (length <= LONGEST).then_some(length), "{grammar:?}");
            let equations = equations_of(&grammar, &cycle.derivation);
            assert!(!cycle.equations.is_empty() && goes_round(&equations, &cycle.equations));
        } else {
            assert_eq!(shortest, None, "{grammar:?}");
        }
        *seen.entry(class.to_string()).or_insert(0) += 1;
    }
    for class in ["L-attributed", "strongly non-circular", "non-circular", "circular"] {
        assert!(seen.get(class) >= Some(&3), "too few grammars are {class}: {seen:?}");
    }
}
