//! Printing an automaton as a tuple, or as the table of its δ, so that it reads back.

use std::collections::BTreeMap;

use lfa_core::Id;
use lfa_core::pushdown::{Pda, StackId};
use lfa_core::regular::Automaton;

use super::value::PUNCTUATION;
use crate::read::{pda, tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Tuple,
    Table,
}

/// A quoted name has spaces round it, since a quote inside a word is a prime.
fn spelled(name: &str) -> String {
    let is_sign = name.starts_with(['*', '∗', '\\', '-', '–', '—', '∅', 'Ø', '+', ':', '─', '┼']);
    let is_key = super::part(&tokens::Token::bare_word(name)) == super::Part::Transitions
        || name.ends_with([':', '.', ';'])
        || super::table::is_corner(&tokens::Token::bare_word(name));
    let spelled = tokens::spelled(name, !name.contains(PUNCTUATION) && !is_sign && !is_key);
    if spelled == name && !name.ends_with('\'') { spelled } else { format!(" {spelled} ") }
}

fn set(members: impl IntoIterator<Item = String>) -> String {
    let members: Vec<_> = members.into_iter().collect();
    if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(", ")) }
}

/// Rows with their columns aligned.
fn grid(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<_> = (0..rows[0].len()).filter_map(width).collect();
    let mut text = String::new();
    for row in rows {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}"));
        text += cells.collect::<Vec<_>>().join("  ").trim_end();
        text.push('\n');
    }
    text
}

pub fn finite(automaton: &Automaton, notation: Notation) -> String {
    let states = automaton.states();
    let alphabet = automaton.alphabet();
    let state = |id| spelled(&states[id]);
    let symbol = |read: Option<_>| read.map_or("ε".to_owned(), |id| spelled(&alphabet[id]));
    let finals = set(states.ids().filter(|&id| automaton.is_final(id)).map(state));
    if notation == Notation::Tuple || alphabet.is_empty() {
        let mut triples = Vec::new();
        for edge in automaton.transitions() {
            triples.push(format!(
                "({}, {}, {})",
                state(edge.from),
                symbol(edge.read),
                state(edge.to)
            ));
        }
        let lines: Vec<_> = triples.chunks(6).map(|line| line.join(", ")).collect();
        return format!(
            "M = (A, Q, q0, δ, F)\nA = {}\nQ = {}\nq0 = {}\nF = {finals}\nδ = {{{}}}\n",
            set(alphabet.iter().map(spelled)),
            set(states.iter().map(spelled)),
            state(automaton.start()),
            lines.join(",\n     "),
        );
    }
    let mut targets = BTreeMap::<_, Vec<_>>::new();
    for edge in automaton.transitions() {
        targets.entry((edge.from, edge.read)).or_default().push(state(edge.to));
    }
    let has_epsilon = targets.keys().any(|(_, read)| read.is_none());
    let columns: Vec<_> = alphabet.ids().map(Some).chain(has_epsilon.then_some(None)).collect();
    let mut rows = vec![vec![String::new(), "δ".to_owned()]];
    rows[0].extend(columns.iter().map(|&read| symbol(read)));
    for id in states.ids() {
        let arrow = if id == automaton.start() { "→" } else { " " };
        let star = if automaton.is_final(id) { "*" } else { " " };
        let mut row = vec![format!("{arrow}{star}"), state(id)];
        for &read in &columns {
            // With no braces, since `{A,B}` may be the name of a state.
            row.push(targets.get(&(id, read)).map_or("-".to_owned(), |all| all.join(", ")));
        }
        rows.push(row);
    }
    grid(&rows) + if finals == "∅" { "F = ∅\n" } else { "" }
}

pub fn pushdown(automaton: &Pda, notation: Notation) -> String {
    let states = automaton.states();
    let inputs = automaton.inputs();
    let state = |id| spelled(&states[id]);
    let symbol = |read: Option<_>| read.map_or("ε".to_owned(), |id| spelled(&inputs[id]));
    let word = |word: &[StackId]| {
        let names: Vec<_> =
            word.iter().map(|&id| spelled(&automaton.stack_symbols()[id])).collect();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    };
    let mut text = format!(
        "A = {}\nQ = {}\nZ = {}\nq0 = {}\nstack: {}\nF = {}\naccept: {}\n",
        set(inputs.iter().map(spelled)),
        set(states.iter().map(spelled)),
        set(automaton.stack_symbols().iter().map(spelled)),
        state(automaton.start()),
        word(automaton.initial_stack()),
        set(states.ids().filter(|&id| automaton.is_final(id)).map(state)),
        pda::acceptance_name(automaton.acceptance()),
    );
    let mut moves = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for it in automaton.transitions() {
        let row = moves.entry((it.from.index(), state(it.from), word(&it.pop))).or_default();
        row.entry(it.read).or_default().push(format!("({}, {})", state(it.to), word(&it.push)));
    }
    let columns: Vec<_> = inputs.ids().map(Some).chain([None]).collect();
    let mut rows = vec![vec!["δ".to_owned()]];
    rows[0].extend(columns.iter().map(|&read| symbol(read)));
    for ((_, from, pop), cells) in moves {
        let mut row = vec![format!("({from}, {pop})")];
        for &read in &columns {
            let cell = cells.get(&read).map(|all| set(all.iter().cloned()));
            if let (Some(cell), Notation::Tuple) = (&cell, notation) {
                text += &format!("δ({from}, {}, {pop}) = {cell}\n", symbol(read));
            }
            row.push(cell.unwrap_or_else(|| "-".to_owned()));
        }
        rows.push(row);
    }
    if notation == Notation::Table { text + &grid(&rows) } else { text }
}
