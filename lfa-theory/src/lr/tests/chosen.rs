//! Grammars for the corners that random ones seldom reach.

use super::build;
use crate::grammar::Precedence;
use crate::lr::{Method, Table};
use crate::testing::grammar;

fn tables(text: &str) -> [Table; 3] {
    let grammar = grammar(text);
    [Method::Lalr, Method::Lr1, Method::Canonical]
        .map(|m| build(&grammar, &Precedence::default(), m))
}

#[test]
fn a_copy_with_no_part_in_a_conflict_is_merged() {
    let [lalr, lr1, canonical] = tables("S→aAd|aBe|bBd|bAf|gAh|gBi; A→c; B→c");
    let more = [&lr1, &canonical].map(|table| table.states().len() - lalr.states().len());
    assert!(lr1.conflicts().is_empty());
    assert_eq!(more, [1, 2]);
}

#[test]
fn a_cell_with_many_reductions_is_split() {
    // After each digit, every rule has another letter after it.
    let alternative = |n: usize| {
        let (digit, rule, letter) = (n / 6, n % 6, (n / 6 + n % 6) % 6);
        format!("{digit}{}{}", &"ABCDEF"[rule..=rule], &"abcdef"[letter..=letter])
    };
    let start = Vec::from_iter((0..36).map(alternative)).join("|");
    let [lalr, lr1, _] = tables(&format!("S→{start}; A→x; B→x; C→x; D→x; E→x; F→x"));
    assert_eq!([lalr, lr1].map(|table| table.conflict_counts().reduce_reduce), [30, 0]);
}
