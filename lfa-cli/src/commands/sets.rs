//! `lfa sets`.

use std::collections::HashMap;

use lfa_core::grammar::{self, Grammar, RuleId, Symbol, TerminalSet};
use serde_json::{Value, json};

use crate::failure::Result;
use crate::operand::Reader;
use crate::output::draw::{Node, Shape};
use crate::output::{Answer, Block, Document, Graph, Message, Output, Source, Table};
use crate::read::{Spellings, WrittenGrammar};
use crate::view::{EPSILON, number, production, symbols, terminals, yes_or_no};

/// Print the nullable rules, FIRST, FOLLOW and each production's predict set
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lfa sets expr.cfg\n  lfa sets expr.cfg --format latex\n  \
                        lfa sets anbn.cfg --first 'S b' --epsilon")]
pub struct Sets {
    /// The grammar
    grammar: String,
    /// Show the graphs whose paths lead to the terminals of FIRST and FOLLOW
    #[arg(long)]
    steps: bool,
    /// Show only FIRST of this string of terminals and rules
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true, conflicts_with = "steps")]
    first: Vec<String>,
    /// List ε in the FIRST of whatever derives it
    #[arg(long)]
    epsilon: bool,
}

impl Sets {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        let operand = reader.read(&self.grammar)?;
        let grammar = &operand.written()?.with_numbered_copies();
        reader.check_width(grammar)?;
        let sets = grammar::Sets::new(grammar);
        let found = Found { grammar, sets, steps: self.steps, epsilon: self.epsilon };
        if self.first.is_empty() {
            return output.show(&found).map(|()| true);
        }
        let strings = self.first.iter().map(|text| symbols_of(operand.written()?, text));
        output.show(&OfStrings { found, strings: strings.collect::<Result<_>>()? })?;
        Ok(true)
    }
}

/// Cuts `text` into the names of rules and terminals. Spaces are optional.
fn symbols_of(written: &WrittenGrammar, text: &str) -> Result<Vec<Symbol>> {
    let grammar = &written.grammar;
    let rules = grammar.rules().map(Symbol::from);
    let symbols = rules.chain(grammar.terminals().rev().map(Symbol::from));
    let literals = written.declared.literals.iter().map(|(&id, text)| (text.as_str(), id.into()));
    let spellings = Spellings::new(symbols.map(|it| (grammar.name(it), it)).chain(literals));
    let known = |(symbol, span): (Option<Symbol>, _)| {
        let error = Message::error("the grammar has no such symbol");
        symbol.ok_or_else(|| error.at(&Source::new("--first", text), span).into())
    };
    spellings.cut(text).map(known).collect()
}

struct OfStrings<'a> {
    found: Found<'a>,
    strings: Vec<Vec<Symbol>>,
}

impl Answer for OfStrings<'_> {
    fn document(&self) -> Result<Document> {
        let mut table = Table::new(["String", "Nullable", "FIRST"]);
        for string in &self.strings {
            let nullable = yes_or_no(self.found.sets.all_nullable(string)).to_owned();
            table.row([
                symbols(self.found.grammar, string),
                nullable,
                self.found.first(string).join(" "),
            ]);
        }
        Ok(Block::Table(table).into())
    }

    fn json(&self) -> Result<Value> {
        let entry = |string: &Vec<Symbol>| {
            json!({
                "string": symbols(self.found.grammar, string),
                "nullable": self.found.sets.all_nullable(string),
                "first": self.found.first(string),
            })
        };
        Ok(json!({ "strings": self.strings.iter().map(entry).collect::<Value>() }))
    }
}

struct Found<'a> {
    grammar: &'a Grammar,
    sets: grammar::Sets,
    steps: bool,
    epsilon: bool,
}

impl Found<'_> {
    fn first(&self, string: &[Symbol]) -> Vec<&str> {
        let mut names = terminals(self.grammar, &self.sets.first_of(string));
        names.extend((self.epsilon && self.sets.all_nullable(string)).then_some(EPSILON));
        names
    }

    /// Each node of the two graphs, such as `FIRST(E)`, with the nodes that it has an arrow to.
    fn inclusions(&self) -> Vec<(String, Vec<String>)> {
        let grammar = self.grammar;
        let graphs = [("FIRST", grammar.first_graph()), ("FOLLOW", grammar.follow_graph())];
        let mut inclusions = Vec::new();
        for (set, graph) in graphs {
            let node = |&symbol: &Symbol| match symbol {
                Symbol::Rule(rule) => format!("{set}({})", grammar.name(rule)),
                Symbol::Terminal(terminal) => grammar.name(terminal).to_owned(),
            };
            for (rule, successors) in graph.entries() {
                inclusions.push((node(&rule.into()), successors.iter().map(node).collect()));
            }
        }
        inclusions
    }
}

impl Answer for Found<'_> {
    fn document(&self) -> Result<Document> {
        let Self { grammar, sets, .. } = self;
        let shown = |set: &TerminalSet| terminals(grammar, set).join(" ");
        let mut rules = Table::new(["Rule", "Nullable", "FIRST", "FOLLOW"]);
        for rule in grammar.rules() {
            let (name, nullable) = (grammar.name(rule), yes_or_no(sets.is_nullable(rule)));
            rules.row([
                name.into(),
                nullable.into(),
                self.first(&[rule.into()]).join(" "),
                shown(sets.follow(rule)),
            ]);
        }
        let mut productions = Table::new(["#", "Production", "Predict"]);
        for (id, entry) in grammar.productions().entries() {
            productions.row([
                number(id).to_string(),
                production(grammar, id),
                shown(&sets.predict(entry)),
            ]);
        }
        let mut document = Document::default();
        if self.steps {
            let mut graphs = Table::new(["Set", "Includes"]);
            self.inclusions().into_iter().for_each(|(set, all)| graphs.row([set, all.join(" ")]));
            document.table(graphs);
        }
        document.table(rules);
        document.table(productions);
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        let Self { grammar, sets, .. } = self;
        let first = |rule: RuleId| (grammar.name(rule), self.first(&[rule.into()]));
        let follow = |rule| (grammar.name(rule), terminals(grammar, sets.follow(rule)));
        let nullable = grammar.rules().filter(|&rule| sets.is_nullable(rule));
        let predict = grammar.productions().entries().map(|(id, entry)| {
            json!({ "production": production(grammar, id), "terminals": terminals(grammar, &sets.predict(entry)) })
        });
        Ok(json!({
            "nullable": nullable.map(|rule| grammar.name(rule)).collect::<Value>(),
            "first": grammar.rules().map(first).collect::<Value>(),
            "follow": grammar.rules().map(follow).collect::<Value>(),
            "predict": predict.collect::<Value>(),
            "steps": self.steps.then(|| Value::from_iter(self.inclusions())),
        }))
    }

    /// A terminal is drawn once in the graph of FIRST, and once in that of FOLLOW.
    fn graph(&self) -> Result<Graph> {
        let (inclusions, mut graph) = (self.inclusions(), Graph::default());
        for half in inclusions.chunks(self.grammar.rules().len()) {
            let mut nodes = HashMap::new();
            for (name, _) in half {
                nodes.insert(name, graph.add(Node::new(Shape::Box, [name])));
            }
            for (set, included) in half {
                for name in included {
                    let new = || graph.add(Node::new(Shape::Round, [name]));
                    let to = *nodes.entry(name).or_insert_with(new);
                    graph.edges.insert((nodes[set], to), Vec::new());
                }
            }
        }
        Ok(graph)
    }
}
