//! The textbook's grammars, with the classes and sets that are known for them.

use super::build;
use crate::grammar::{Precedence, Sets, TerminalSet};
use crate::ll::{self, ConflictKind};
use crate::lr::{Action, Method, Table};
use crate::testing::{self, grammar, word};

const SUMS: &str = "E→E+T|T; T→T*F|F; F→i";
const TAILS: &str = "E→TU; U→+TU|ε; T→FG; G→*FG|ε; F→(E)|a";
const NOT_LALR: &str = "S→aAd|bBd|aBe|bAe; A→c; B→c";

fn table(text: &str, method: Method) -> Table {
    build(&grammar(text), &Precedence::default(), method)
}

#[test]
fn classes() {
    // LL(1), states, SLR, LALR's shift/reduce and reduce/reduce conflicts, canonical states.
    let rows = [
        (SUMS, false, 9, true, (0, 0), 9),
        (TAILS, true, 16, true, (0, 0), 30),
        ("T→PP; P→eP|f", true, 7, true, (0, 0), 10),
        ("S→AB; A→ε|aA; B→ε|bB", true, 8, true, (0, 0), 8),
        ("S→aSb|cS|ε", true, 7, true, (0, 0), 12),
        ("E→a|(E)", true, 6, true, (0, 0), 10),
        ("S→a|(S)|aP|(S)S; P→(S)|(S)S", false, 12, true, (0, 0), 22),
        ("E→XT; X→ε|E+; T→a|(E)", false, 9, true, (0, 0), 15),
        ("S→icS|icSeS|a", false, 8, false, (1, 0), 14),
        ("S→a|icS|icMeS; M→a|icMeM", false, 15, true, (0, 0), 15),
        ("S→A|B; A→c|Aa; B→c|Bb", false, 7, false, (0, 1), 7),
        ("S→S+S|S.S|¬S|(S)|0|1", false, 13, false, (6, 0), 24),
        ("S→AaAb|BbBa; A→ε; B→ε", true, 10, false, (0, 0), 10),
        ("S→L=R|R; L→*R|i; R→L", false, 10, false, (0, 0), 14),
        (NOT_LALR, false, 13, false, (0, 2), 14),
        ("S→aSa|bSb|ε", false, 8, false, (2, 0), 20),
    ];
    for row @ (text, ..) in rows {
        let (lalr, canonical) = (table(text, Method::Lalr), table(text, Method::Canonical));
        let found = (
            text,
            ll::Table::build(&grammar(text)).conflicts().is_empty(),
            lalr.states().len(),
            table(text, Method::Slr).conflicts().is_empty(),
            (lalr.conflict_counts().shift_reduce, lalr.conflict_counts().reduce_reduce),
            canonical.states().len(),
        );
        assert_eq!(found, row);
        let is_lr1 = lalr.conflicts().is_empty() || text == NOT_LALR;
        assert_eq!(canonical.conflicts().is_empty(), is_lr1, "{text}");
        assert_eq!(table(text, Method::Lr1).conflicts().is_empty(), is_lr1, "{text}");
    }
    assert!(table("E→a|(E)", Method::Lr0).conflicts().is_empty());
    assert_eq!(table(SUMS, Method::Lr0).conflict_counts().shift_reduce, 2);
    assert_eq!(table(NOT_LALR, Method::Lr1).states().len(), 14);
}

#[test]
fn follow_sets() {
    let rows = [
        (SUMS, "E", "+$"),
        (SUMS, "TF", "+*$"),
        (TAILS, "EU", ")$"),
        (TAILS, "TG", "+)$"),
        (TAILS, "F", "*+)$"),
        ("T→PP; P→eP|f", "P", "ef$"),
    ];
    for (text, rules, follow) in rows {
        let grammar = grammar(text);
        let expected: TerminalSet =
            grammar.terminals().filter(|&t| follow.contains(grammar.name(t))).collect();
        for rule in rules.chars().map(|name| grammar.rule_named(&name.to_string()).unwrap()) {
            assert_eq!(Sets::new(&grammar).follow(rule), &expected, "{text}: {rules}");
        }
    }
}

#[test]
fn the_slr_parser_of_sums_takes_fourteen_steps() {
    let (grammar, table) = (grammar(SUMS), table(SUMS, Method::Slr));
    let parse = |text| testing::parse(&grammar, &table, grammar.starts()[0], &word(&grammar, text));
    let tree = parse("i+i*i").unwrap();
    assert_eq!(tree.root().show(&grammar), "E[E[T[F[i]]] + T[T[F[i]] * F[i]]]");
    assert_eq!(tree.root().postorder().len() + 1, 14);
    assert_eq!(parse("ii"), Err(1));
}

#[test]
fn items_have_their_lookaheads() {
    let text = "S→L=R|R; L→*R|i; R→L";
    let (grammar, table) = (grammar(text), table(text, Method::Canonical));
    let start = table.start(grammar.starts()[0]).unwrap();
    let after_l = table.goto(start, grammar.rule_named("L").unwrap()).unwrap();
    let lines = |state| {
        let items = table.items(state).into_iter().zip(table.item_lookaheads()[state].clone());
        let names = |set: TerminalSet| set.iter().map(|t| grammar.name(t)).collect::<String>();
        items
            .map(|(item, set)| format!("{}, {}", item.show(&grammar), names(set)))
            .collect::<Vec<_>>()
    };
    let first = "S' → • S, $; S → • L = R, $; S → • R, $; L → • * R, $=; L → • i, $=; R → • L, $";
    assert_eq!(lines(start).join("; "), first);
    assert_eq!(lines(after_l), ["S → L • = R, $", "R → L •, $"]);
    let row: Vec<_> = table.actions(after_l).into_iter().map(|(_, action)| action).collect();
    assert!(matches!(row[..], [Action::Reduce(_), Action::Shift(_)]), "{row:?}");
}

#[test]
fn ll_conflicts_have_their_kinds() {
    let conflicts = |text| {
        let grammar = grammar(text);
        let summary = |conflict: &ll::Conflict| {
            let terminals: String = conflict.terminals.iter().map(|t| grammar.name(t)).collect();
            let numbers: Vec<_> =
                conflict.productions.iter().map(|&p| crate::Id::index(p)).collect();
            (conflict.kind, terminals, numbers)
        };
        ll::Table::build(&grammar).conflicts().iter().map(summary).collect::<Vec<_>>()
    };
    use ConflictKind::{FirstFirst, FirstFollow, LeftRecursion};
    assert_eq!(conflicts("S→Aa|Ab|c; A→x|y"), [(FirstFirst, "xy".into(), vec![0, 1])]);
    assert_eq!(conflicts("S→Aa; A→ε|a"), [(FirstFollow, "a".into(), vec![2, 1])]);
    assert_eq!(conflicts("S→A|ε; A→ε"), [(FirstFirst, "$".into(), vec![0, 1])]);
    assert_eq!(conflicts("E→E+i|i"), [(LeftRecursion, "i".into(), vec![0])]);
    assert_eq!(conflicts("A→x|NBa; B→Ab; N→ε"), [(LeftRecursion, "x".into(), vec![1, 2])]);
    let names = [FirstFirst, FirstFollow, LeftRecursion].map(|kind| kind.to_string());
    assert_eq!(names, ["FIRST/FIRST", "FIRST/FOLLOW", "left recursion"]);
}

#[test]
fn left_recursion_is_found_by_itself() {
    let grammar = grammar("S→E|a; E→E+a|a");
    let (table, alone) = (ll::Table::build(&grammar), ll::left_recursion(&grammar));
    assert_eq!((table.conflicts().len(), &table.conflicts()[..1]), (2, &alone[..]));
}

#[test]
fn a_predictive_row_has_each_production_with_its_terminals() {
    let grammar = grammar(TAILS);
    let table = ll::Table::build(&grammar);
    let row = table.row(grammar.rule_named("G").unwrap()).iter();
    let sets = row.map(|(_, set)| set.iter().map(|t| grammar.name(t)).collect::<String>());
    assert_eq!(Vec::from_iter(sets), ["*", "$+)"]);
}

#[test]
fn the_state_limit_holds() {
    let build =
        |method, limit| Table::build(&grammar(TAILS), &Precedence::default(), method, limit);
    assert!(build(Method::Lalr, 16).is_ok() && build(Method::Canonical, 30).is_ok());
    assert_eq!(
        build(Method::Lalr, 15).unwrap_err().to_string(),
        "more than 15 LR states are needed"
    );
    assert_eq!(build(Method::Canonical, 29).unwrap_err().limit, 29);
}

/// Any `a` may be the 25th terminal from the end: over thirty million states, were they all built.
#[test]
fn an_exponential_automaton_is_refused_at_the_limit() {
    let tails: String = ('B'..'Z').zip('C'..).map(|(a, b)| format!("{a}→a{b}|b{b};")).collect();
    let grammar = grammar(&format!("A→aA|bA|aB; {tails} Z→c"));
    for method in [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1, Method::Canonical] {
        let error = Table::build(&grammar, &Precedence::default(), method, 1000).unwrap_err();
        assert_eq!(error.to_string(), "more than 1000 LR states are needed");
    }
}

#[test]
fn the_item_limit_holds() {
    let wide = grammar(&format!("S→AAAA; A→{}", ["a"; 400].join("|")));
    let build = |limit| Table::build(&wide, &Precedence::default(), Method::Lalr, limit);
    assert_eq!(build(21).unwrap().states().len(), 7);
    assert_eq!(build(20).unwrap_err().to_string(), "more than 2000 LR items are needed");
}
