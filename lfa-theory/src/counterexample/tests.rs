use std::collections::BTreeSet;
use std::sync::Mutex;

use super::{Counterexample, DEFAULT_STEPS, Example, Finder, Fork};
use crate::grammar::{Earley, Grammar, Precedence, ProductionId, Shortest, Symbol, TerminalId};
use crate::lr::tests::bison::{Workshop, yacc};
use crate::lr::tests::{build, cases};
use crate::lr::{Conflict, Item, Method, Source, StateId, Table};
use crate::testing::{self, Random, Size, show};
use crate::{Id, ll};

fn explain(finder: &Finder, fork: &Fork) -> Counterexample {
    finder.explain(fork, &mut 3000)
}

/// Every two actions of a cell.
fn pairs(conflict: &Conflict) -> Vec<[Option<ProductionId>; 2]> {
    let reductions = conflict.reductions.iter().map(|&production| Some(production));
    let actions: Vec<_> = conflict.shift.then_some(None).into_iter().chain(reductions).collect();
    (0..actions.len())
        .flat_map(|b| (0..b).map(move |a| [a, b]))
        .map(|at| at.map(|at| actions[at]))
        .collect()
}

/// The kind of the first conflict's counterexample, and its forms.
fn first_conflict(text: &str, method: Method) -> (&'static str, Vec<String>) {
    let grammar = testing::grammar(text);
    let table = build(&grammar, &Precedence::default(), method);
    let (finder, conflict) = (Finder::new(&grammar, &table), &table.conflicts()[0]);
    let fork = finder.lr_fork(conflict.state, conflict.terminal, pairs(conflict)[0]);
    let [first, second] = finder.second_terminals(&fork);
    let (kind, examples) = match explain(&finder, &fork) {
        Counterexample::Ambiguous(examples) => ("ambiguous", examples.map(Some)),
        Counterexample::Continuations(examples) if first.intersects(&second) => {
            ("far", examples.map(Some))
        }
        Counterexample::Continuations(examples) => ("second", examples.map(Some)),
        Counterexample::Apart(examples) => ("apart", examples),
    };
    (kind, examples.iter().flatten().map(|example| example.tree.root().show(&grammar)).collect())
}

#[test]
fn the_classic_conflicts_get_their_shortest_examples() {
    let rows: [(_, _, _, &[_]); 7] = [
        (
            "S→icS|icSeS|a",
            Method::Lalr,
            "ambiguous",
            &["S[i c S[i c S e S]]", "S[i c S[i c S] e S]"],
        ),
        ("S→A|B; A→c|Aa; B→c|Bb", Method::Lalr, "ambiguous", &["S[A[c]]", "S[B[c]]"]),
        ("S→S|a", Method::Lalr, "ambiguous", &["S", "S[S]"]),
        ("S→Axy|axz; A→a", Method::Lalr, "second", &["S[a x z]", "S[A[a] x y]"]),
        ("S→AXy|aXz; A→a; X→x|xX", Method::Lalr, "far", &["S[a X[x] z]", "S[A[a] X[x] y]"]),
        ("S→aAd|bBd|aBe|bAe; A→c; B→c", Method::Lalr, "apart", &["S[a A[c] d]", "S[b B[c] d]"]),
        ("S→L=R|R; L→*R|i; R→L", Method::Slr, "apart", &["S[L = R]"]),
    ];
    for (text, method, kind, forms) in rows {
        let (found, examples) = first_conflict(text, method);
        assert_eq!((found, &Vec::from_iter(examples.iter().map(|e| &e[..]))[..]), (kind, forms));
    }
}

#[test]
fn the_search_stops_when_its_steps_are_used_up() {
    let grammar = testing::grammar("S→aSa|bSb|ε");
    let table = build(&grammar, &Precedence::default(), Method::Lalr);
    let (finder, conflict, mut steps) = (Finder::new(&grammar, &table), &table.conflicts()[0], 500);
    let fork = finder.lr_fork(conflict.state, conflict.terminal, pairs(conflict)[0]);
    assert!(matches!(finder.explain(&fork, &mut steps), Counterexample::Continuations(_)));
    assert_eq!(steps, 0);
}

#[test]
fn an_exponential_tree_gives_no_example() {
    let doubling: String = ('B'..'Z').zip('C'..).map(|(a, b)| format!("{a}→{b}{b};")).collect();
    assert_eq!(first_conflict(&format!("A→aB|a; {doubling} Z→ε"), Method::Lalr).1.len(), 1);
}

struct Oracle<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
}

impl Oracle<'_> {
    /// Checks an example against Earley's parser. Gives its stack's state and its number of trees.
    fn check(&self, example: &Example, terminal: TerminalId) -> (StateId, usize) {
        let (grammar, context) = (self.grammar, show(self.grammar));
        let leaves: Vec<_> = example.tree.root().leaves().collect();
        assert_eq!(
            leaves.get(example.dot).copied().unwrap_or(TerminalId::END.into()),
            terminal.into(),
            "{context}"
        );
        let step = |state, symbol: &Symbol| {
            self.table.transitions(state).find(|t| t.0 == *symbol).unwrap().1
        };
        let state = leaves[..example.dot].iter().fold(StateId::new(0), step);
        assert!(self.table.items(state).contains(&example.path[0]), "{context}");
        let word = Shortest::new(grammar).word(grammar, &leaves, usize::MAX).unwrap();
        let chart = Earley::parse(grammar, grammar.starts()[0], &word, usize::MAX).unwrap();
        assert!(chart.accepts(), "{context}");
        (state, chart.trees().unwrap().len())
    }

    /// Checks both examples. Gives the states that they reach, and whether they show an ambiguity.
    fn check_both(&self, found: Counterexample, terminal: TerminalId) -> (Vec<StateId>, bool) {
        let leaves = |example: &Example| Vec::from_iter(example.tree.root().leaves());
        let (examples, is_ambiguous) = match found {
            Counterexample::Ambiguous([a, b]) => {
                assert!(a.tree != b.tree && leaves(&a) == leaves(&b) && a.dot == b.dot);
                assert_eq!(self.check(&a, terminal).1, 2, "{}", show(self.grammar));
                (vec![a, b], true)
            }
            Counterexample::Continuations([a, b]) => {
                assert_eq!(leaves(&a)[..a.dot], leaves(&b)[..b.dot]);
                (vec![a, b], false)
            }
            Counterexample::Apart(examples) => (examples.into_iter().flatten().collect(), false),
        };
        (examples.iter().map(|example| self.check(example, terminal).0).collect(), is_ambiguous)
    }
}

#[test]
fn lr_examples_reach_their_conflicts() {
    let (mut ambiguous, mut other) = (0, 0);
    for seed in cases(400) {
        let grammar = Random::new(seed).grammar(Size::SMALL);
        let method = [Method::Lalr, Method::Lr1, Method::Canonical][seed as usize % 3];
        let table = build(&grammar, &Precedence::default(), method);
        let (finder, oracle) =
            (Finder::new(&grammar, &table), Oracle { grammar: &grammar, table: &table });
        for conflict in table.conflicts().iter().take(3) {
            let fork = finder.lr_fork(conflict.state, conflict.terminal, pairs(conflict)[0]);
            let found = explain(&finder, &fork);
            assert!(
                method == Method::Lalr || !matches!(found, Counterexample::Apart(_)),
                "{}",
                show(&grammar)
            );
            let (states, is_ambiguous) = oracle.check_both(found, conflict.terminal);
            assert_eq!(states, [conflict.state; 2], "{}", show(&grammar));
            let [first, second] = finder.second_terminals(&fork);
            assert!(
                !is_ambiguous || conflict.terminal == TerminalId::END || first.intersects(&second)
            );
            *if is_ambiguous { &mut ambiguous } else { &mut other } += 1;
        }
    }
    assert!(ambiguous > 300 && other > 50, "{ambiguous} {other}");
}

#[test]
fn ll_examples_reach_their_conflicts() {
    let mut checked = 0;
    for seed in cases(200) {
        let grammar = Random::new(seed).grammar(Size::SMALL);
        let table = build(&grammar, &Precedence::default(), Method::Lalr);
        let (finder, oracle) =
            (Finder::new(&grammar, &table), Oracle { grammar: &grammar, table: &table });
        for conflict in ll::Table::build(&grammar).conflicts() {
            let (productions, terminal) = (&conflict.productions, conflict.terminals.iter().next());
            let Some(terminal) =
                terminal.filter(|_| conflict.kind != ll::ConflictKind::LeftRecursion)
            else {
                assert_eq!(
                    finder.use_of(productions[0]).unwrap().path[0].source,
                    Source::Production(productions[0])
                );
                continue;
            };
            let fork = finder.ll_fork(terminal, [productions[0], productions[1]]).unwrap();
            assert!(fork.ways.iter().flatten().all(|&item| finder.map.dot(item) == 0));
            assert_eq!(oracle.check_both(explain(&finder, &fork), terminal).0.len(), 2);
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

/// Two items, each as Bison's number for its rule and the position of its dot, and a terminal.
type Clash = (BTreeSet<(usize, usize)>, String);

/// The clashes for which Bison's report has one example with two derivations, grouped by example.
fn proved_by_bison(report: &str) -> BTreeSet<Vec<Clash>> {
    let lines: Vec<_> = report.lines().map(str::trim).collect();
    let proofs = lines
        .windows(4)
        .filter(|w| w[0].contains("conflict on token") && w[3].starts_with("Example:"));
    let clashes = |lines: &[&str]| {
        let item = |line: &&str| {
            let words: Vec<_> = line.split_whitespace().filter(|&word| word != "%empty").collect();
            (words[0].parse().unwrap(), words.iter().position(|&word| word == ".").unwrap() - 2)
        };
        let items: BTreeSet<_> = lines[1..3].iter().map(item).collect();
        let terminals =
            lines[0].split_whitespace().skip(4).map(|word| word.trim_matches([',', ':', '\'']));
        terminals.map(|name| (items.clone(), name.replace("$end", "$"))).collect()
    };
    proofs.map(clashes).collect()
}

/// Those of the `asked` clashes for which we find two trees.
fn proved_by_us(grammar: &Grammar, asked: &BTreeSet<&Clash>) -> BTreeSet<Clash> {
    let table = build(grammar, &Precedence::default(), Method::Lalr);
    let (finder, mut proved) = (Finder::new(grammar, &table), BTreeSet::new());
    for conflict in table.conflicts() {
        for actions in pairs(conflict) {
            let fork = finder.lr_fork(conflict.state, conflict.terminal, actions);
            // Bison asks about each item that shifts.
            for &first in &fork.ways[0] {
                let fork = Fork { ways: [vec![first], fork.ways[1].clone()], ..fork.clone() };
                let items = fork.ways.each_ref().map(|way| match table.items.facts[way[0]].item {
                    Item { source: Source::Start(_), dot } => (0, dot),
                    Item { source: Source::Production(production), dot } => {
                        (production.index() + 1, dot)
                    }
                });
                let clash = (items.into(), grammar.name(conflict.terminal).to_owned());
                if asked.contains(&clash)
                    && let Counterexample::Ambiguous(_) =
                        finder.explain(&fork, &mut { DEFAULT_STEPS })
                {
                    proved.insert(clash);
                }
            }
        }
    }
    proved
}

/// For each ambiguity that Bison proves in the grammar of `seed`, whether we do too.
fn compare(seed: u64) -> Vec<bool> {
    let grammar = Random::new(seed).grammar(Size::SMALL);
    let workshop = Workshop::new(&format!("counterexamples-{seed}"));
    let report = workshop.report(&yacc(&grammar, &Precedence::default()), "counterexamples");
    let proofs = proved_by_bison(&report);
    let ours = proved_by_us(&grammar, &proofs.iter().flatten().collect());
    let is_proved = |clashes: &Vec<Clash>| {
        let is_proved = clashes.iter().any(|clash| ours.contains(clash));
        if !is_proved {
            println!("missed {clashes:?} in {}", show(&grammar));
        }
        is_proved
    };
    proofs.iter().map(is_proved).collect()
}

/// Bison gives up by the clock, so several run at once. A slower machine only makes it prove fewer,
/// and nearly all its proofs take it milliseconds.
#[test]
#[ignore = "needs bison"]
fn we_prove_the_ambiguities_that_bison_proves() {
    let seeds = Mutex::new(cases(40));
    let next = || seeds.lock().unwrap().next();
    let work = || Vec::from_iter(std::iter::from_fn(next).flat_map(compare));
    let outcomes: Vec<_> = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(work)).into_iter().flat_map(|it| it.join().unwrap()).collect()
    });
    let (theirs, both) = (outcomes.len(), outcomes.iter().filter(|&&ours| ours).count());
    println!("of the {theirs} ambiguities that Bison proves, we prove {both}");
    assert!(theirs >= 50 && 100 * both >= 95 * theirs);
}
