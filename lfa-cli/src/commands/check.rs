//! `lfa check`.

use lfa_codegen::inspect::Choice;
use lfa_core::grammar::ChomskyType;
use lfa_core::pushdown::Pda;
use lfa_core::regular::Automaton;
use serde_json::{Value, json};

use crate::analysis::{Analysis, Classes, EXPLAINED, Engine, Explained, Lookaheads};
use crate::failure::{Failure, Result};
use crate::operand::{Kind, Operand, Reader, Refusal, rust};
use crate::output::{Answer, Cell, Document, Graph, Message, Output, Table};
use crate::read::Language;
use crate::read::textbook::Classification;
use crate::view::{self, counted};

/// Explain a grammar's conflicts, list its classes, or say whether an automaton is deterministic
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lfa check expr.cfg\n  lfa check calc.y --engine lalr")]
pub struct Check {
    /// The grammar or automaton
    operand: String,
    /// The engine whose conflicts to explain [default: list the classes]
    #[arg(short, long)]
    engine: Option<Engine>,
    /// The most conflicts to explain; all are counted
    #[arg(long, value_name = "N", default_value_t = EXPLAINED)]
    explain: usize,
    /// Explain the conflicts that the grammar expects, too
    #[arg(long)]
    expected: bool,
}

impl Check {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        let operand = match reader.read_or_classify(&self.operand) {
            Ok(operand) => operand,
            Err(Refusal { classification: Some(found), .. }) if self.engine.is_none() => {
                return output.show(&found).map(|()| false);
            }
            Err(refusal) => return Err(refusal.failure),
        };
        let mut messages = operand.messages();
        let chosen = operand
            .inspection
            .as_ref()
            .filter(|_| self.engine.is_none())
            .and_then(|it| it.chosen());
        messages.extend(chosen.iter().flat_map(|it| rust::messages(&operand.source, &it.notes)));
        let is_sound = messages.iter().all(|message| message.is_warning);
        let (answer, verdict) = match (&operand.language, self.engine) {
            (_, Some(engine)) => {
                let conflicts = self.conflicts(&operand, engine, reader, messages)?;
                (output.show(&conflicts), conflicts.analysis.is_accepted)
            }
            (Language::Grammar(written), None) => {
                let classes = Classes::new(&operand, reader)?;
                let explained = match refusing_engine(&operand, &classes) {
                    Some(engine) => self.conflicts(&operand, engine, reader, Vec::new())?.messages,
                    None => Vec::new(),
                };
                let found = Classified {
                    messages: [messages, explained, Vec::from_iter(classes.circularity.clone())]
                        .concat(),
                    classes,
                    lookaheads: chosen
                        .as_ref()
                        .map(|it| Lookaheads::new(&it.attempt))
                        .unwrap_or_default(),
                    choices: (operand.inspection.as_ref())
                        .map(|_| chosen.map(|it| it.choices).unwrap_or_default()),
                    kind: written.grammar.chomsky_type(),
                    shows_kind: matches!(operand.kind, Kind::Textbook | Kind::Jff),
                };
                (
                    output.show(&found),
                    found.classes.suits_an_engine && found.classes.circularity.is_none(),
                )
            }
            (Language::Automaton(automaton), None) => {
                (output.show(&Determinism::finite(automaton)), automaton.is_deterministic())
            }
            (Language::Pushdown(pda), None) => {
                (output.show(&Determinism::pushdown(pda)), pda.is_deterministic())
            }
        };
        answer.map(|()| verdict && is_sound)
    }

    fn conflicts(
        &self,
        operand: &Operand,
        engine: Engine,
        reader: &Reader,
        mut messages: Vec<Message>,
    ) -> Result<Conflicts> {
        let analysis = Analysis::new(operand, engine, reader)?;
        let wanted = if analysis.is_accepted && !self.expected { 0 } else { self.explain };
        let explained = analysis.explain(operand, wanted)?;
        messages.extend(explained.messages());
        Ok(Conflicts { analysis, explained, messages })
    }
}

/// The engine that the grammar is written for, if it has conflicts there, or else the strongest,
/// if it has conflicts with all.
fn refusing_engine(operand: &Operand, classes: &Classes) -> Option<Engine> {
    let expects = operand.written().is_ok_and(|written| written.declared.expected.is_some());
    let yaccs = (expects || operand.kind == Kind::Yacc).then_some(Engine::Lalr);
    match Engine::declared_by(operand).or(yaccs) {
        Some(engine) if classes.of(engine) == Some(false) => Some(engine),
        _ => (!classes.suits_an_engine).then_some(Engine::Lr1),
    }
}

struct Conflicts {
    analysis: Analysis,
    explained: Explained,
    messages: Vec<Message>,
}

impl Answer for Conflicts {
    fn document(&self) -> Result<Document> {
        let mut document = Document::default();
        document.messages(self.messages.iter().cloned());
        self.analysis.lookaheads().add_to(&mut document);
        document.sentence(Cell::verdict(self.analysis.is_accepted, self.analysis.summary()));
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        let mut json = self.analysis.counts_json();
        json["conflicts"] = self.analysis.conflicts_json();
        json["messages"] = self.messages.iter().map(Message::json).collect();
        self.analysis.lookaheads().add_to_json(&mut json);
        Ok(json)
    }

    /// The two trees of the first conflict that has them.
    fn graph(&self) -> Result<Graph> {
        let ambiguous = self.explained.conflicts.iter().find(|conflict| !conflict.trees.is_empty());
        let none = || Failure::new("no conflict with two trees was found, so there is no drawing");
        Ok(Graph::forest(&ambiguous.ok_or_else(none)?.trees))
    }
}

struct Classified {
    classes: Classes,
    messages: Vec<Message>,
    /// What the macro decides, for a `grammar!`.
    choices: Option<Vec<Choice>>,
    /// With the engine that the macro chooses.
    lookaheads: Lookaheads,
    kind: ChomskyType,
    /// For a parser's grammar, it goes without saying.
    shows_kind: bool,
}

fn in_hierarchy(kind: ChomskyType) -> String {
    format!("Type {} in Chomsky's hierarchy: {kind}", kind.number())
}

impl Answer for Classification {
    fn document(&self) -> Result<Document> {
        let mut document = Document::default();
        document.sentence(in_hierarchy(self.kind));
        document.sentence(Cell::verdict(false, format!("No engine takes it: {}.", self.reason)));
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        Ok(json!({ "type": self.kind.number(), "reason": self.reason }))
    }
}

impl Answer for Classified {
    fn document(&self) -> Result<Document> {
        let mut table = Table::new(["Class", "Holds", "Details"]);
        for class in &self.classes.all {
            let verdict = if class.holds == Some(true) {
                Cell::verdict(true, "yes")
            } else {
                class.verdict().into()
            };
            table.row([class.title.into(), verdict, class.remark.as_str().into()]);
        }
        let mut document = Document::default();
        document.messages(self.messages.iter().cloned());
        document.table(table);
        self.lookaheads.add_to(&mut document);
        if self.shows_kind {
            document.sentence(in_hierarchy(self.kind));
        }
        if let Some(proviso) = self.classes.proviso {
            document.sentence(proviso);
        }
        if !self.classes.useless.is_empty() {
            document.sentence(format!("Useless symbols: {}", self.classes.useless.join(" ")));
        }
        for choice in self.choices.iter().flatten() {
            document.sentence(choice.to_string());
        }
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        let mut json = json!({
            "classes": self.classes.all.iter().map(|class| (&class.key, class.holds)).collect::<Value>(),
            "useless": self.classes.useless,
            "messages": self.messages.iter().map(Message::json).collect::<Value>(),
            "type": self.kind.number(),
        });
        if let Some(choices) = &self.choices {
            json["choices"] = json!({});
            for Choice { topic, outcome, reason } in choices {
                json["choices"][topic] = json!({ "outcome": outcome, "reason": reason });
            }
        }
        self.lookaheads.add_to_json(&mut json);
        Ok(json)
    }
}

struct Determinism {
    kind: &'static str,
    states: usize,
    /// A choice that the automaton has, if it has any.
    choice: Option<String>,
    /// For a pushdown automaton: whether the top of its stack is all that it needs to see.
    in_first_symbol: Option<bool>,
}

impl Determinism {
    fn finite(automaton: &Automaton) -> Self {
        let mut ways = std::collections::BTreeSet::new();
        let mut edges = automaton.transitions().iter();
        let chosen = edges.find(|edge| edge.read.is_none() || !ways.insert((edge.from, edge.read)));
        let choice = chosen.filter(|_| !automaton.is_deterministic()).map(|edge| {
            let state = &automaton.states()[edge.from];
            match edge.read {
                Some(symbol) => format!(
                    "state {state} has two transitions on {}",
                    &automaton.alphabet()[symbol]
                ),
                None => format!("state {state} has an ε-transition"),
            }
        });
        Self {
            kind: "finite automaton",
            states: automaton.states().len(),
            choice,
            in_first_symbol: None,
        }
    }

    fn pushdown(pda: &Pda) -> Self {
        let choice = pda.clash().map(|(first, second)| {
            let state = &pda.states()[pda.transitions()[first].from];
            let [first, second] = [first, second].map(|index| view::pushdown_move(pda, index));
            format!("in state {state}, both ({first}) and ({second}) apply")
        });
        let in_first_symbol = Some(pda.is_deterministic_in_first_symbol());
        Self { kind: "pushdown automaton", states: pda.states().len(), choice, in_first_symbol }
    }
}

impl Answer for Determinism {
    fn document(&self) -> Result<Document> {
        let verdict = match (&self.choice, self.in_first_symbol) {
            (Some(choice), _) => format!("not deterministic: {choice}"),
            (None, Some(false)) => {
                "deterministic, but not by the top of its stack alone".to_owned()
            }
            (None, _) => "deterministic".to_owned(),
        };
        let sentence = format!("A {} with {}, {verdict}", self.kind, counted(self.states, "state"));
        let mut document = Document::default();
        document.sentence(Cell::verdict(self.choice.is_none(), sentence));
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        Ok(json!({
            "kind": self.kind,
            "states": self.states,
            "deterministic": self.choice.is_none(),
            "deterministic_in_first_symbol": self.in_first_symbol,
            "choice": self.choice,
        }))
    }
}
