//! What greedy rules settle, and what they leave.

use super::build;
use crate::grammar::Precedence;
use crate::lr::{Method, SettledBy};
use crate::testing::{self, grammar, word};

/// The tree of `input` when `greedy`, a rule and a terminal, settles every conflict.
fn tree(text: &str, greedy: &str, input: &str) -> Option<String> {
    let (grammar, mut precedence) = (grammar(text), Precedence::default());
    assert!(!build(&grammar, &precedence, Method::Lr1).conflicts().is_empty());
    let (rule, terminal) = greedy.split_at(1);
    precedence.greedy.insert((grammar.rule_named(rule)?, grammar.terminal_named(terminal)?));
    let trees = [Method::Lalr, Method::Lr1, Method::Canonical].map(|method| {
        let table = build(&grammar, &precedence, method);
        assert!(table.settled().iter().all(|settled| settled.by == SettledBy::Greedy));
        let tree = testing::parse(&grammar, &table, grammar.starts()[0], &word(&grammar, input));
        table.conflicts().is_empty().then(|| tree.unwrap().root().show(&grammar))
    });
    assert!(trees.iter().all(|tree| *tree == trees[0]));
    trees[0].clone()
}

#[test]
fn the_dangling_else_goes_to_the_nearest_if() {
    assert_eq!(tree("S→iS|iSeS|a", "Se", "iiaea").unwrap(), "S[i S[i S[a] e S[a]]]");
    for greedy in ["Se", "Ee"] {
        let tree = tree("S→iSE|a; E→ε|eS", greedy, "iiaea").unwrap();
        assert_eq!(tree, "S[i S[i S[a] E[e S[a]]] E[]]");
    }
}

#[test]
fn a_call_takes_the_next_parenthesis_as_in_lua() {
    let lua = "B→ε|BS; S→C|n=E; E→P|0; P→n|C|(E); C→P()";
    for greedy in ["S(", "P("] {
        assert_eq!(tree(lua, greedy, "n()()").unwrap(), "B[B[] S[C[P[C[P[n] ( )]] ( )]]]");
        assert_eq!(tree(lua, greedy, "n=n()").unwrap(), "B[B[] S[n = E[P[C[P[n] ( )]]]]]");
    }
}

#[test]
fn left_recursion_goes_on() {
    let unary = "B→S|BS; S→E; E→E+T|T; T→n|+T";
    for greedy in ["E+", "S+"] {
        assert_eq!(tree(unary, greedy, "n+n").unwrap(), "B[S[E[E[T[n]] + T[n]]]]");
    }
    let past_nothing = "B→S|BS; S→E|+; E→EN+n|n; N→ε";
    assert_eq!(tree(past_nothing, "E+", "n+n").unwrap(), "B[S[E[E[n] N[] + n]]]");
    let nothing_after = "B→S|BS; S→EM|+; E→E+n|n; M→ε";
    assert_eq!(tree(nothing_after, "E+", "n+n").unwrap(), "B[S[E[E[n] + n] M[]]]");
}

#[test]
fn an_ending_loses_to_a_reduction_that_goes_on() {
    let tree = tree("S→iSE|a; E→ε|NeS; N→ε", "Se", "iiaea").unwrap();
    assert_eq!(tree, "S[i S[i S[a] E[N[] e S[a]]] E[]]");
}

#[test]
fn a_choice_inside_the_rule_stays_a_conflict() {
    assert_eq!(tree("E→E+T|T; T→n|n++", "E+", "n"), None);
    assert_eq!(tree("S→Aex|aey; A→a", "Se", "aey"), None);
    assert_eq!(tree("P→Se; S→A|B; A→a; B→a", "Se", "ae"), None);
}
