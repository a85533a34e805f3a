//! The packed tables and the recogniser, against the unpacked table and Earley's parser.

use std::collections::BTreeMap;

use lfa_analysis::pack::{Options, pack};
use lfa_core::Id;
use lfa_core::grammar::{Earley, Grammar, Label, Precedence, ProductionId, Symbol, TerminalId};
use lfa_core::lr::{self, Method};
use lfa_core::testing::{self, Random};
use lfa_runtime::__private_0_1_0::{Action, Derivation, Step, recognise};

use crate::machine::{Machine, batch};

/// Walks both automata side by side, and compares every cell that the unpacked one has.
fn assert_same_cells(Machine { grammar, table, options, tables, .. }: &Machine) {
    let start = table.start(grammar.starts()[0]).unwrap();
    let (mut numbers, mut unvisited) = (BTreeMap::new(), vec![(start, tables.start(0))]);
    while let Some((state, number)) = unvisited.pop() {
        if let Some(known) = numbers.insert(state, number) {
            assert_eq!(known, number);
            continue;
        }
        for terminal in grammar.terminals() {
            let packed = tables.action(number, options.kind(terminal) as u16);
            match (table.action(state, terminal), packed) {
                (Some(lr::Action::Shift(to)), Action::Shift(it)) => unvisited.push((to, it)),
                (Some(lr::Action::Reduce(id)), Action::Reduce(it)) => assert_eq!(id.index(), it),
                (Some(lr::Action::Accept), Action::Accept) => {}
                (Some(lr::Action::Reject) | None, Action::Error) | (None, Action::Reduce(_)) => {}
                cells => panic!("{cells:?} in {}", testing::show(grammar)),
            }
        }
        let gotos = table.gotos(state).iter();
        unvisited.extend(gotos.map(|&(rule, to)| (to, tables.goto(number, rule.index()))));
    }
    assert_eq!(numbers.len(), table.states().len());
}

#[test]
fn displaced_rows_keep_every_cell() {
    let (mut grammar, mut random) = (Grammar::new(), Random::new(1));
    let terminals: Vec<_> = (0..200).map(|it| grammar.add_terminal(format!("t{it}"))).collect();
    let rules: Vec<_> = (0..150).map(|it| grammar.add_rule(format!("r{it}"))).collect();
    for (index, &rule) in rules.iter().enumerate() {
        grammar.add_production(rule, vec![random.pick(&terminals).into()]);
        for inner in [rules[(index + 1) % rules.len()], random.pick(&rules)] {
            let (opener, closer) = (random.pick(&terminals), random.pick(&terminals));
            grammar.add_production(rule, vec![opener.into(), inner.into(), closer.into()]);
        }
    }
    grammar.add_start(rules[0]);
    let machine = Machine::new(grammar, &Precedence::default(), Method::Lalr).unwrap();
    assert_same_cells(&machine);
    let bytes = pack(&machine.grammar, &machine.table, &Options::default()).len();
    assert!(bytes < 20 * machine.table.states().len(), "{bytes} bytes");
}

#[test]
fn packed_tables_parse_as_the_unpacked_do() {
    let mut random = Random::new(2);
    for _ in 0..batch() {
        let machine = Machine::random(&mut random, false);
        assert_same_cells(&machine);
        let Machine { grammar, table, tables, .. } = &machine;
        for _ in 0..10 {
            let word = random.near_sentence(grammar, grammar.starts()[0], 10);
            let text = machine.text(&word);
            let parsed = testing::parse(grammar, table, grammar.starts()[0], &word);
            let fault = recognise(tables, 0, &mut machine.letters(&text));
            assert_eq!(fault.map(|it| it.token.start), parsed.as_ref().err().copied());
            let derivation = Derivation::parse(tables, 0, &mut machine.letters(&text));
            assert_eq!(
                derivation.map(|derivation| labels(&machine, &derivation)),
                parsed.ok().map(|tree| tree.root().postorder().collect())
            );
        }
    }
}

fn labels(machine: &Machine, derivation: &Derivation) -> Vec<Label> {
    let label = |node| match derivation.step(node) {
        Step::Shift(kind) | Step::Invent(kind) => Label::Leaf(Symbol::from(machine.terminal(kind))),
        Step::Reduce(production) => Label::Branch(ProductionId::new(production as usize)),
    };
    (0..=derivation.root()).map(label).collect()
}

#[test]
fn expected_tokens_are_earleys() {
    let (mut random, mut errors) = (Random::new(3), 0);
    for _ in 0..batch() {
        let machine = Machine::random(&mut random, true);
        let (grammar, start) = (&machine.grammar, machine.grammar.starts()[0]);
        for _ in 0..10 {
            let word = random.near_sentence(grammar, start, 10);
            let earley = Earley::parse(grammar, start, &word, usize::MAX).unwrap();
            if earley.accepts() {
                continue;
            }
            let mut expected = Vec::from_iter(earley.expected().iter());
            expected.sort_by_key(|&terminal| terminal == TerminalId::END);
            let name = |it| if it == TerminalId::END { "end of input" } else { grammar.name(it) };
            let error = machine.error(&machine.text(&word));
            assert_eq!(error.span().start, earley.viable());
            assert_eq!(error.expected(), Vec::from_iter(expected.into_iter().map(name)));
            errors += 1;
        }
    }
    assert!(errors > batch());
}
