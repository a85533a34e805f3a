//! How far a parser reads ahead, rule by rule.

use lfa_codegen::inspect::Attempt;
use serde_json::{Value, json};

use crate::output::{Document, Table};
use crate::view;

/// For each rule and distance: the terminals, and how many tokens always tell, if a few do.
#[derive(Default)]
pub struct Lookaheads(Vec<(String, Vec<String>, Option<usize>)>);

impl Lookaheads {
    pub fn new(attempt: &Attempt) -> Self {
        let grammar = attempt.written().grammar;
        let mut rows = Vec::new();
        for lookahead in attempt.lookaheads() {
            let terminals =
                view::terminals(&grammar, &lookahead.terminals).into_iter().map(From::from);
            rows.push((
                grammar.name(lookahead.rule).to_owned(),
                terminals.collect(),
                lookahead.tokens,
            ));
        }
        Self(rows)
    }

    pub fn add_to(&self, document: &mut Document) {
        let mut table = Table::new(["Rule", "Reads ahead", "On"]);
        for (rule, terminals, tokens) in &self.0 {
            let distance =
                tokens.map_or("as far as it must".to_owned(), |it| view::counted(it, "token"));
            table.row([rule.clone(), distance, terminals.join(" ")]);
        }
        if !table.rows.is_empty() {
            document.table(table);
        }
    }

    /// Adds a key to `answer`, if the parser reads ahead at all.
    pub fn add_to_json(&self, answer: &mut Value) {
        let row = |(rule, terminals, tokens): &(String, Vec<String>, Option<usize>)| json!({ "rule": rule, "terminals": terminals, "tokens": tokens });
        if !self.0.is_empty() {
            answer["lookaheads"] = self.0.iter().map(row).collect();
        }
    }
}
