//! Random grammars: the tables against Earley's parser, and IELR against Knuth's automaton.

use std::collections::BTreeSet;

use super::{build, cases};
use crate::Id;
use crate::grammar::{Earley, Grammar, Precedence, Symbol, TerminalId};
use crate::ll;
use crate::lr::{Action, Method, StateId, Table};
use crate::testing::{self, Random, Size, show};

const METHODS: [Method; 5] =
    [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1, Method::Canonical];

#[test]
fn tables_with_no_conflict_parse_as_earley_does() {
    let mut parsed = 0;
    for seed in cases(2000) {
        let mut random = Random::new(seed);
        let mut grammar = random.any_grammar(Size::SMALL);
        grammar.add_start(grammar.rules().last().unwrap());
        let tables = METHODS.map(|method| build(&grammar, &Precedence::default(), method));
        let is_clean = tables.each_ref().map(|table| table.conflicts().is_empty());
        assert!(is_clean.is_sorted() && is_clean[3] == is_clean[4], "{}", show(&grammar));
        let is_ll1 = ll::Table::build(&grammar).conflicts().is_empty();
        assert!(is_clean[3] || !is_ll1, "{}", show(&grammar));
        let productive = grammar.productive();
        for &start in grammar.starts().iter().filter(|&&s| is_clean[4] && productive.contains(s)) {
            for choices in 0..4 {
                let word = random.near_sentence(&grammar, start, 3 * choices);
                let earley = Earley::parse(&grammar, start, &word, usize::MAX).unwrap();
                let mut trees = earley.trees().unwrap();
                assert!(trees.len() == usize::from(earley.accepts()), "{}", show(&grammar));
                let expected = trees.pop().ok_or(earley.viable());
                for table in tables.iter().filter(|table| table.conflicts().is_empty()) {
                    let found = testing::parse(&grammar, table, start, &word);
                    assert_eq!(found, expected, "{:?} on {}", table.method(), show(&grammar));
                }
                for terminal in grammar.terminals().skip(1) {
                    let longer = [&word[..earley.viable()], &[terminal]].concat();
                    let found = testing::parse(&grammar, &tables[4], start, &longer);
                    let is_viable = found != Err(earley.viable());
                    assert_eq!(is_viable, earley.expected().contains(terminal));
                }
                parsed += 1;
            }
        }
    }
    assert!(parsed > 5000, "{parsed}");
}

#[test]
fn predictive_tables_parse_as_earley_does() {
    let mut parsed = 0;
    for seed in cases(1500) {
        let mut random = Random::new(seed);
        let grammar = random.grammar(Size::SMALL);
        let (table, start) = (ll::Table::build(&grammar), grammar.starts()[0]);
        for choices in (0..6).filter(|_| table.conflicts().is_empty()) {
            let word = random.near_sentence(&grammar, start, 2 * choices);
            let (mut stack, mut at) = (vec![TerminalId::END.into(), start.into()], 0);
            while let Some(symbol) = stack.pop() {
                let next = word.get(at).copied().unwrap_or(TerminalId::END);
                match symbol {
                    Symbol::Terminal(terminal) if terminal == next => at += 1,
                    Symbol::Terminal(_) => break,
                    Symbol::Rule(rule) => match table.cell(rule, next).collect::<Vec<_>>()[..] {
                        [only] => stack.extend(grammar.productions()[only].body.iter().rev()),
                        [] => break,
                        _ => panic!("a conflict went unlisted in {}", show(&grammar)),
                    },
                }
            }
            let earley = Earley::parse(&grammar, start, &word, usize::MAX).unwrap();
            assert_eq!(at, earley.viable() + usize::from(earley.accepts()), "{}", show(&grammar));
            parsed += 1;
        }
    }
    assert!(parsed > 1000, "{parsed}");
}

/// Walks two automata together. Whether each cell that `exact` fills holds the same in `merged`.
fn acts_alike(grammar: &Grammar, exact: &Table, merged: &Table) -> bool {
    let start = (StateId::new(0), StateId::new(0));
    let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
    while let Some((ours, theirs)) = pending.pop() {
        let agrees =
            |terminal| match (exact.action(ours, terminal), merged.action(theirs, terminal)) {
                (Some(Action::Shift(_)), Some(Action::Shift(_))) => true,
                (None, Some(Action::Reduce(_))) => true,
                (ours, theirs) => ours == theirs,
            };
        if !grammar.terminals().all(agrees) {
            return false;
        }
        let targets = exact.transitions(ours).zip(merged.transitions(theirs));
        pending.extend(targets.map(|(a, b)| (a.1, b.1)).filter(|&pair| seen.insert(pair)));
    }
    true
}

/// States may be split for the sake of a path that precedence then closes.
fn keeps_all_paths(table: &Table) -> bool {
    table.settled().iter().all(|cell| !cell.shift || matches!(cell.winner, Action::Shift(_)))
}

#[test]
fn operator_tables_need_no_split() {
    for seed in cases(50) {
        let (grammar, precedence) = super::bison::operator_table(&mut Random::new(seed));
        let [lalr, lr1] = [Method::Lalr, Method::Lr1].map(|m| build(&grammar, &precedence, m));
        assert_eq!(lr1.states().len(), lalr.states().len());
        assert!(lalr.states().all(|state| lr1.actions(state) == lalr.actions(state)));
    }
}

#[test]
fn lr1_acts_as_the_canonical_table_does() {
    let mut needed_splits = 0;
    for seed in cases(1200) {
        let mut random = Random::new(seed);
        let grammar = random.grammar(if seed % 3 == 0 { Size::MEDIUM } else { Size::SMALL });
        let mut precedence = random.precedence(&grammar);
        if seed % 2 == 0 {
            let rule = Id::new(random.below(grammar.rules().len()));
            precedence.greedy.insert((rule, Id::new(1 + random.below(2))));
        }
        let [lalr, lr1, canonical] =
            [Method::Lalr, Method::Lr1, Method::Canonical].map(|m| build(&grammar, &precedence, m));
        let context = format!("seed {seed}: {}", show(&grammar));
        assert!(acts_alike(&grammar, &canonical, &lr1), "{context}");
        let conflicts = |table: &Table| -> BTreeSet<_> {
            let summary = |c: &crate::lr::Conflict| {
                (Vec::from_iter(table.kernel(c.state)), c.terminal, c.shift, c.reductions.clone())
            };
            table.conflicts().iter().map(summary).collect()
        };
        assert!(conflicts(&lr1).is_subset(&conflicts(&canonical)), "{context}");
        assert_eq!(lr1.conflicts().is_empty(), canonical.conflicts().is_empty(), "{context}");
        if !acts_alike(&grammar, &canonical, &lalr) {
            needed_splits += 1;
        } else if lalr.conflicts().is_empty() && keeps_all_paths(&canonical) {
            assert_eq!(lr1.states().len(), lalr.states().len(), "{context}");
            assert!(acts_alike(&grammar, &lr1, &lalr), "{context}");
        }
    }
    assert!(needed_splits > 100, "{needed_splits}");
}

/// Whether the table, from `stack`, makes more reductions on `terminal` than any that ends could.
fn reduces_on(
    grammar: &Grammar,
    table: &Table,
    mut stack: Vec<StateId>,
    terminal: TerminalId,
) -> bool {
    let mut reduce = || {
        let Action::Reduce(id) = table.action(*stack.last()?, terminal)? else { return None };
        let production = &grammar.productions()[id];
        stack.truncate(stack.len().checked_sub(production.body.len())?);
        stack.push(table.goto(*stack.last()?, production.head)?);
        Some(())
    };
    (0..300).all(|_| reduce().is_some())
}

#[test]
fn endless_reductions_are_found() {
    let mut endless = 0;
    for seed in cases(1500) {
        let mut random = Random::new(seed);
        let grammar = random.grammar(Size::SMALL);
        let table = build(&grammar, &random.precedence(&grammar), Method::Lalr);
        let loops_on = |terminal| {
            table.states().any(|base| {
                let mut stacks = table.transitions(base).map(|(_, top)| vec![base, top]);
                stacks.any(|stack| reduces_on(&grammar, &table, stack, terminal))
            })
        };
        let found = table.endless_reduction(&grammar, |_| None).map(|found| found.terminal);
        assert_eq!(found, grammar.terminals().find(|&t| loops_on(t)), "{}", show(&grammar));
        endless += usize::from(found.is_some());
    }
    assert!(endless > 50, "{endless}");
}

/// How many trees `symbols` has over `word`, up to 2, among those at most `depth` deep.
fn count_trees(grammar: &Grammar, symbols: &[Symbol], word: &[TerminalId], depth: usize) -> usize {
    let count = |symbols: &[Symbol], word, depth| count_trees(grammar, symbols, word, depth);
    let all: usize = match *symbols {
        [] => usize::from(word.is_empty()),
        [Symbol::Terminal(terminal)] => usize::from(word == [terminal]),
        [Symbol::Rule(_)] if depth == 0 => 0,
        [Symbol::Rule(rule)] => (grammar.productions_of(rule).iter())
            .map(|&id| count(&grammar.productions()[id].body, word, depth - 1))
            .sum(),
        [first, ref rest @ ..] => (0..=word.len())
            .map(|cut| match count(&[first], &word[..cut], depth) {
                0 => 0,
                ways => ways * count(rest, &word[cut..], depth),
            })
            .sum(),
    };
    all.min(2)
}

#[test]
fn earley_finds_two_trees_where_a_search_does() {
    let mut ambiguous = 0;
    for seed in cases(1500) {
        let mut random = Random::new(seed);
        let grammar = random.grammar(Size::SMALL);
        let start = grammar.starts()[0];
        let word = random.near_sentence(&grammar, start, 3);
        let trees = Earley::parse(&grammar, start, &word, usize::MAX).unwrap().trees().unwrap();
        for tree in &trees {
            assert!(tree.root().leaves().eq(word.iter().map(|&terminal| terminal.into())));
        }
        if word.len() <= 4 {
            let counted = count_trees(&grammar, &[start.into()], &word, 4);
            assert!(counted <= trees.len(), "{}", show(&grammar));
            ambiguous += usize::from(counted == 2);
        }
    }
    assert!(ambiguous > 100, "{ambiguous}");
}

#[test]
fn earley_stops_at_its_limit() {
    let sums = testing::grammar("S→SS|a");
    let word = testing::word(&sums, &"a".repeat(40));
    assert_eq!(Earley::parse(&sums, sums.starts()[0], &word, 1000).unwrap_err().limit, 1000);
    let doubling = testing::grammar("A→BBBB; B→CCCC; C→DDDD; D→EEEE; E→ε");
    let chart = Earley::parse(&doubling, doubling.starts()[0], &[], 100).unwrap();
    assert!(chart.accepts() && chart.trees().is_err());
}
