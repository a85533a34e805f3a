//! A grammar or an automaton as the answer of a command.

use std::collections::BTreeMap;

use lfa_core::Id;
use lfa_core::grammar::Grammar;
use lfa_core::pushdown::{Acceptance, Pda};
use lfa_core::regular::Automaton;
use serde_json::{Value, json};

use super::{EPSILON, comments, productions_json, spaced, symbols};
use crate::failure::{Failure, Result};
use crate::output::draw::{Node, Shape};
use crate::output::{Answer, Document, Graph, Message, Table};
use crate::read::definition::write::{self, Notation};
use crate::read::{Language, fa, jff, pda, textbook};

/// A language to print so that `lfa` reads it back.
pub struct Printed {
    pub language: Language,
    /// How it came about. In a file, these lines are comments.
    pub steps: Vec<String>,
}

impl<L: Into<Language>> From<L> for Printed {
    fn from(language: L) -> Self {
        Self { language: language.into(), steps: Vec::new() }
    }
}

impl Printed {
    fn text(&self) -> String {
        match &self.language {
            Language::Grammar(written) => textbook::write(&written.grammar),
            Language::Automaton(automaton) => fa::write(automaton),
            Language::Pushdown(automaton) => pda::write(automaton),
        }
    }
}

impl Answer for Printed {
    fn file(&self) -> Option<String> {
        Some(comments(&self.steps) + &self.text())
    }

    fn document(&self) -> Result<Document> {
        let mut document = Document::default();
        if !self.steps.is_empty() {
            document.lines(&self.steps);
        }
        match &self.language {
            Language::Grammar(written) => document.table(rules(&written.grammar)),
            Language::Automaton(automaton) => document.table(transitions(automaton)),
            Language::Pushdown(_) => document.listing(self.text()),
        }
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        let mut json = match &self.language {
            Language::Grammar(written) => grammar_json(&written.grammar),
            Language::Automaton(automaton) => automaton_json(automaton),
            Language::Pushdown(automaton) => pushdown_json(automaton),
        };
        json["steps"] = json!(self.steps);
        json["text"] = json!(self.text());
        Ok(json)
    }

    fn graph(&self) -> Result<Graph> {
        match &self.language {
            Language::Grammar(_) => Err(Failure::new(
                "a grammar has no drawing\nhelp: `lfa report` has a diagram of each rule",
            )),
            Language::Automaton(automaton) => Ok(automaton_graph(automaton)),
            Language::Pushdown(automaton) => Ok(pushdown_graph(automaton)),
        }
    }

    fn definition(&self, notation: Notation) -> Result<String> {
        let text = match &self.language {
            Language::Grammar(_) => return Err(crate::output::no_definition()),
            Language::Automaton(automaton) => write::finite(automaton, notation),
            Language::Pushdown(automaton) => write::pushdown(automaton, notation),
        };
        Ok(comments(&self.steps) + &text)
    }

    fn jflap(&self) -> Result<String> {
        let file = match &self.language {
            Language::Grammar(written) => jff::write_grammar(&written.grammar),
            Language::Automaton(automaton) => jff::write_automaton(automaton),
            Language::Pushdown(automaton) => jff::write_pda(automaton),
        };
        if file.as_ref().is_ok_and(|file| file.contains(jff::BRACKET)) {
            crate::output::tell(&Message::warning(format!(
                "JFLAP takes `[` for the start of a range, so that symbol is written as `{}`",
                jff::BRACKET
            )));
        }
        file.map_err(Failure::new)
    }
}

fn rules(grammar: &Grammar) -> Table {
    let mut table = Table::new(["Rule", "Alternatives"]);
    for rule in grammar.rules() {
        let body = |&id| symbols(grammar, &grammar.productions()[id].body);
        let bodies: Vec<_> = grammar.productions_of(rule).iter().map(body).collect();
        table.row([grammar.name(rule).to_owned(), bodies.join(" | ")]);
    }
    table
}

fn grammar_json(grammar: &Grammar) -> Value {
    json!({
        "kind": "grammar",
        "start": grammar.starts().first().map(|&start| grammar.name(start)),
        "rules": grammar.rules().map(|rule| grammar.name(rule)).collect::<Value>(),
        "terminals": grammar.terminals().skip(1).map(|id| grammar.name(id)).collect::<Value>(),
        "productions": productions_json(grammar),
    })
}

/// The textbook's table: `→` marks the start, and `*` the final states.
fn transitions(automaton: &Automaton) -> Table {
    let (states, alphabet) = (automaton.states(), automaton.alphabet());
    let mut targets = BTreeMap::<_, Vec<&str>>::new();
    for edge in automaton.transitions() {
        targets.entry((edge.from, edge.read)).or_default().push(&states[edge.to]);
    }
    let has_epsilon = targets.keys().any(|(_, read)| read.is_none());
    let columns: Vec<_> = alphabet.ids().map(Some).chain(has_epsilon.then_some(None)).collect();
    let titles = columns.iter().map(|read| read.map_or(EPSILON, |symbol| &alphabet[symbol]));
    let mut table = Table::new(["", "State"].into_iter().chain(titles));
    for state in states.ids() {
        let marks = [(state == automaton.start(), "→"), (automaton.is_final(state), "*")];
        let marks = marks.iter().filter(|(applies, _)| *applies).map(|(_, mark)| *mark).collect();
        let cell =
            |&read| targets.get(&(state, read)).map(|names| names.join(", ")).unwrap_or_default();
        table.row([marks, states[state].to_owned()].into_iter().chain(columns.iter().map(cell)));
    }
    table
}

fn automaton_json(automaton: &Automaton) -> Value {
    let (states, alphabet) = (automaton.states(), automaton.alphabet());
    let finals = states.ids().filter(|&state| automaton.is_final(state));
    let transitions = automaton.transitions().iter().map(|edge| {
        let read = edge.read.map(|symbol| &alphabet[symbol]);
        json!({ "from": &states[edge.from], "read": read, "to": &states[edge.to] })
    });
    json!({
        "kind": "finite automaton",
        "states": states.len(),
        "deterministic": automaton.is_deterministic(),
        "alphabet": alphabet.iter().collect::<Value>(),
        "start": &states[automaton.start()],
        "final": finals.map(|state| &states[state]).collect::<Value>(),
        "transitions": transitions.collect::<Value>(),
    })
}

fn state_node(name: &str, is_final: bool) -> Node {
    Node::new(if is_final { Shape::DoubleRound } else { Shape::Round }, [name])
}

fn automaton_graph(automaton: &Automaton) -> Graph {
    let states = automaton.states();
    let nodes = states.ids().map(|state| state_node(&states[state], automaton.is_final(state)));
    let starts = vec![automaton.start().index()];
    let mut graph = Graph { nodes: nodes.collect(), starts, ..Graph::default() };
    for edge in automaton.transitions() {
        let read = edge.read.map_or(EPSILON, |symbol| &automaton.alphabet()[symbol]);
        graph.connect(edge.from.index(), edge.to.index(), read);
    }
    for label in graph.edges.values_mut() {
        *label = label.chunks(10).map(|symbols| symbols.join(", ")).collect();
    }
    graph
}

fn pushdown_json(pda: &Pda) -> Value {
    let states = pda.states();
    let stack =
        |symbols: &[_]| symbols.iter().map(|&id| &pda.stack_symbols()[id]).collect::<Value>();
    let transitions = pda.transitions().iter().map(|transition| {
        json!({
            "from": &states[transition.from],
            "read": transition.read.map(|symbol| &pda.inputs()[symbol]),
            "pop": stack(&transition.pop),
            "to": &states[transition.to],
            "push": stack(&transition.push),
        })
    });
    json!({
        "kind": "pushdown automaton",
        "states": states.len(),
        "deterministic": pda.is_deterministic(),
        "accept": match pda.acceptance() {
            Acceptance::EmptyStack => "empty-stack",
            Acceptance::FinalState => "final-state",
            Acceptance::Both => "both",
        },
        "alphabet": pda.inputs().iter().collect::<Value>(),
        "start": &states[pda.start()],
        "stack": stack(pda.initial_stack()),
        "final": states.ids().filter(|&id| pda.is_final(id)).map(|id| &states[id]).collect::<Value>(),
        "transitions": transitions.collect::<Value>(),
    })
}

/// `a, X / Y X`: what a transition reads, pops and pushes.
pub fn pushdown_move(pda: &Pda, index: usize) -> String {
    let transition = &pda.transitions()[index];
    let stack = |symbols: &[_]| spaced(symbols.iter().map(|&id| &pda.stack_symbols()[id]));
    let read = transition.read.map_or(EPSILON, |symbol| &pda.inputs()[symbol]);
    format!("{read}, {} / {}", stack(&transition.pop), stack(&transition.push))
}

fn pushdown_graph(pda: &Pda) -> Graph {
    let nodes =
        pda.states().ids().map(|state| state_node(&pda.states()[state], pda.is_final(state)));
    let starts = vec![pda.start().index()];
    let mut graph = Graph { nodes: nodes.collect(), starts, ..Graph::default() };
    for (index, transition) in pda.transitions().iter().enumerate() {
        graph.connect(transition.from.index(), transition.to.index(), pushdown_move(pda, index));
    }
    graph
}
