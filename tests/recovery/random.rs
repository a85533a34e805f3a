//! What holds of every repair and every tree, on random grammars with random damage.

use lfa_core::Id;
use lfa_core::grammar::{Earley, Grammar, Precedence, ProductionId, Symbol};
use lfa_core::lr::Method;
use lfa_core::testing::{self, Random};
use lfa_runtime::__private_0_1_0::{Chains, Derivation, Step, recognise};
use lfa_runtime::{Node, Tree};

use crate::machine::{ERROR, Machine, batch};

/// A sentence with spaces in it, and up to `edits` characters inserted, deleted or replaced.
fn damaged(machine: &Machine, random: &mut Random, edits: usize, invalid: bool) -> String {
    let grammar = &machine.grammar;
    let mut letters: Vec<_> = grammar.terminals().skip(1).map(|it| grammar.name(it)).collect();
    letters.retain(|&letter| letter != ERROR);
    letters.extend(invalid.then_some("?"));
    let word = random.sentence(grammar, grammar.starts()[0], 12);
    let mut word: Vec<_> = word.into_iter().map(|it| grammar.name(it)).collect();
    word.retain(|&letter| letter != ERROR);
    for _ in 0..edits {
        let at = random.below(word.len() + 1);
        let removed = at..word.len().min(at + random.below(2));
        word.splice(removed, (random.below(3) > 0).then(|| random.pick(&letters)));
    }
    word.push("");
    word.iter().flat_map(|letter| [random.pick(&["", "", " ", "  "]), letter]).collect()
}

/// The grammar of `machine` with the `error` element in one more production.
fn with_error_element(machine: &Machine, random: &mut Random) -> Option<Machine> {
    let mut grammar = machine.grammar.clone();
    let tokens = Vec::from_iter(grammar.terminals().skip(1));
    let mut body = vec![random.pick(&tokens), grammar.add_terminal(ERROR), random.pick(&tokens)];
    body = body[random.below(2)..2 + random.below(2)].to_vec();
    let rule = random.pick(&Vec::from_iter(grammar.rules()));
    grammar.add_production(rule, body.into_iter().map(Symbol::from).collect());
    Machine::new(grammar, &Precedence::default(), Method::Lalr)
}

/// Calls `check` on random damage to random grammars of every sort.
fn for_each_case(seed: u64, check: impl Fn(&Machine, &str)) {
    let mut random = Random::new(seed);
    for round in 0..batch() {
        let plain = Machine::random(&mut random, round % 2 == 0);
        let with_element = with_error_element(&plain, &mut random);
        for machine in [Some(plain), with_element].iter().flatten() {
            for edits in [0, 1, 2, 3, 8] {
                let text = damaged(machine, &mut random, edits, true);
                println!("{text:?} in {}", testing::show(&machine.grammar));
                check(machine, &text);
            }
        }
    }
}

/// Checks that each node has the children that its production names.
fn assert_derives(machine: &Machine, derivation: &Derivation) {
    let grammar: &Grammar = &machine.grammar;
    let production = |id: u32| &grammar.productions()[ProductionId::new(id as usize)];
    let symbol = |node| match derivation.step(node) {
        Step::Shift(kind) | Step::Invent(kind) => Symbol::from(machine.terminal(kind)),
        Step::Reduce(id) => production(id).head.into(),
    };
    assert_eq!(symbol(derivation.root()), grammar.starts()[0].into());
    assert_eq!(derivation.first(derivation.root()), 0);
    for node in 0..=derivation.root() {
        if let Step::Reduce(id) = derivation.step(node) {
            let children = derivation.children_backwards(node).map(symbol);
            assert!(children.eq(production(id).body.iter().rev().copied()));
        }
    }
}

#[test]
fn a_repair_makes_a_sentence_and_starts_with_the_plain_error() {
    for_each_case(4, |machine, text| {
        let (repaired, errors) = machine.repair(text);
        assert_derives(machine, &repaired.derivation());
        assert!(repaired.kept().is_sorted_by(|a, b| a < b));
        assert!(errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{errors:#?}");
        assert_eq!(errors, machine.repair(text).1);
        if recognise(&machine.tables, 0, &mut machine.letters(text)).is_none() {
            return assert_eq!(errors, []);
        }
        let (first, plain) = (&errors[0], machine.error(text));
        assert_eq!((first.kind(), first.span()), (plain.kind(), plain.span()));
        assert_eq!(first.expected(), plain.expected());
        assert!(first.to_string().starts_with(&plain.to_string()));
    });
}

#[test]
fn cached_chains_of_unit_reductions_change_no_verdict() {
    let (mut random, mut accepted) = (Random::new(9), 0);
    for round in 0..batch() {
        let (machine, chains) = (Machine::random(&mut random, round % 2 == 0), Chains::empty());
        for edits in [0, 1, 0, 2, 1, 0] {
            let text = damaged(&machine, &mut random, edits, true);
            let fault = recognise(&machine.tables, 0, &mut machine.letters(&text));
            let accepts = chains.accepts(&machine.tables, 0, &mut machine.letters(&text));
            assert_eq!(accepts, fault.is_none(), "{text:?} in {}", testing::show(&machine.grammar));
            accepted += usize::from(accepts);
        }
    }
    assert!(accepted > batch());
}

#[test]
fn the_edits_of_all_errors_make_an_input_that_parses() {
    let mut random = Random::new(9);
    let mut mended = 0;
    for _ in 0..batch() {
        let plain = Machine::random(&mut random, true);
        let with_element = with_error_element(&plain, &mut random);
        // After a token that only the element can follow, no text mends the input.
        let is_exact = |machine: &&Machine| {
            let element = machine.grammar.terminal_named(ERROR).map(Symbol::from);
            machine.table.conflicts().is_empty()
                && machine
                    .grammar
                    .productions()
                    .iter()
                    .all(|it| it.body.iter().skip(1).all(|&it| Some(it) != element))
        };
        for machine in [Some(plain), with_element].iter().flatten().filter(is_exact) {
            for edits in [1, 2, 3, 8] {
                let text = damaged(machine, &mut random, edits, true);
                let errors = machine.repair(&text).1;
                let edited = String::from_utf8(crate::edited(text.as_bytes(), &errors)).unwrap();
                let fault = recognise(&machine.tables, 0, &mut machine.letters(&edited));
                assert_eq!(
                    fault,
                    None,
                    "{text:?}, {edited:?} in {}",
                    testing::show(&machine.grammar)
                );
                mended += usize::from(edited != text);
            }
        }
    }
    assert!(mended > batch());
}

#[test]
fn one_damaged_token_gives_one_error_and_a_sentence() {
    let (mut random, mut broken) = (Random::new(5), 0);
    for _ in 0..batch() {
        let machine = Machine::random(&mut random, true);
        for _ in 0..10 {
            let text = damaged(&machine, &mut random, 1, false);
            let (repaired, errors) = machine.repair(&text);
            assert!(errors.len() <= 1, "{text:?} in {}", testing::show(&machine.grammar));
            assert!(errors.iter().all(|error| error.repair().is_some()));
            broken += errors.len();
            let derivation = repaired.derivation();
            let leaves = (0..=derivation.root()).filter_map(|node| match derivation.step(node) {
                Step::Shift(kind) | Step::Invent(kind) => Some(machine.terminal(kind)),
                Step::Reduce(_) => None,
            });
            let (grammar, word) = (&machine.grammar, Vec::from_iter(leaves));
            assert!(
                Earley::parse(grammar, grammar.starts()[0], &word, usize::MAX).unwrap().accepts()
            );
        }
    }
    assert!(broken > batch());
}

/// What holds of every tree, whatever its grammar.
pub fn assert_well_formed<K: Copy>(tree: &Tree<'_, K>, text: &str) {
    let is_leaf = |node: &Node<'_, '_, K>| node.children().next().is_none();
    assert_eq!(tree.walk().filter(is_leaf).map(|leaf| leaf.text()).collect::<String>(), text);
    assert_eq!((tree.root().span(), tree.root().parent()), (0..text.len(), None));
    let (mut unvisited, mut walk) = (vec![tree.root()], tree.walk());
    while let Some(node) = unvisited.pop() {
        assert_eq!(walk.next(), Some(node));
        let children = Vec::from_iter(node.children());
        let below: usize = children.iter().map(|child| child.descendants().len()).sum();
        assert_eq!(node.descendants().len(), 1 + below);
        assert!(children.iter().all(|child| child.parent() == Some(node)));
        assert!(
            is_leaf(&node) || node.text() == String::from_iter(children.iter().map(Node::text))
        );
        assert!(!is_leaf(&node) || node.span().all(|offset| tree.node_at(offset) == Some(node)));
        assert!(!is_leaf(&node) || node.is_token() || node.span().is_empty());
        unvisited.extend(children.into_iter().rev());
    }
    assert_eq!((walk.next(), tree.node_at(text.len())), (None, None));
    assert!(tree.walk().rev().eq(Vec::from_iter(tree.walk()).into_iter().rev()));
}

#[test]
fn a_tree_spells_its_input_and_has_the_rules_of_the_derivation() {
    for_each_case(6, |machine, text| {
        let tree = machine.tree(text);
        assert_well_formed(&tree, text);
        let collapsed = tree.clone().collapsed();
        assert_well_formed(&collapsed, text);
        let stays = |node: &Node<'_, '_, _>| {
            node.parent().is_none()
                || node.children().count() != 1
                || node.children().all(|it| it.is_token())
        };
        let look = |node: Node<'_, '_, _>| (node.kind(), node.span());
        assert!(collapsed.walk().map(look).eq(tree.walk().filter(stays).map(look)), "{collapsed}");
        let rules = tree.walk().filter(|node| !node.is_token() && node.kind() != "error");
        let mut in_tree = Vec::from_iter(rules.map(|node| (node.kind(), node.text().trim())));
        let mut inner = tree.walk().skip(1).filter(|node| !node.is_token());
        assert!(inner.all(|node| node.text() == node.text().trim()), "{tree}");

        let derivation = machine.repair(text).0.derivation();
        let mut derived = Vec::from_iter((0..=derivation.root()).filter_map(|node| {
            let Step::Reduce(id) = derivation.step(node) else { return None };
            let head = machine.grammar.productions()[ProductionId::new(id as usize)].head;
            let (start, end) = derivation.span(node);
            Some((machine.grammar.name(head), &text[start..end]))
        }));
        // The root of a tree also holds what was dropped at the ends.
        assert_eq!(in_tree.remove(0).0, derived.pop().unwrap().0);
        in_tree.sort_unstable();
        derived.sort_unstable();
        assert_eq!(in_tree, derived, "{tree}");
    });
}
