//! `lfa items`.

use lfa_core::Id;
use lfa_core::lr::StateId;
use serde_json::{Value, json};

use crate::analysis::{Analysis, Engine};
use crate::failure::{Failure, Result};
use crate::operand::Reader;
use crate::output::{Answer, Cell, Document, Graph, Output};
use crate::view::lr::{ItemSets, conflicts_of, graph};

/// Print the LR item sets and their transitions
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lfa items expr.cfg --engine lr0\n  \
                        lfa items expr.cfg --engine lalr --format svg -o states.svg")]
pub struct Items {
    /// The grammar
    grammar: String,
    /// The LR engine whose states to show [default: the grammar's own, else lalr]
    #[arg(short, long)]
    engine: Option<Engine>,
    /// Leave out the items that closure adds
    #[arg(long)]
    kernels: bool,
    /// Show only these states
    #[arg(long, value_name = "N", value_delimiter = ',')]
    state: Vec<usize>,
}

impl Items {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        let operand = reader.read(&self.grammar)?;
        let engine = self.engine.unwrap_or_else(|| Engine::bottom_up_for(&operand));
        let mut analysis = Analysis::new(&operand, engine, reader)?;
        analysis.written.grammar = analysis.written.with_numbered_copies();
        let table = analysis.lr_table().ok_or_else(|| {
            Failure::new(format!("{engine} has no item sets\nhelp: `lfa table` shows its table"))
        })?;
        analysis.warn_of_second_start(&operand);
        let count = table.states().len();
        if let Some(state) = self.state.iter().find(|&&state| state >= count) {
            return Err(Failure::new(format!(
                "there is no state {state}: the last is {}",
                count - 1
            )));
        }
        let wanted = |state: &StateId| self.state.is_empty() || self.state.contains(&state.index());
        let states: Vec<_> = table.states().filter(wanted).collect();
        let sets = ItemSets::new(&analysis.written.grammar, table, self.kernels);
        sets.check_size(&states, reader.limit())?;
        output.show(&Found { engine, sets, states })?;
        Ok(true)
    }
}

struct Found<'a> {
    engine: Engine,
    sets: ItemSets<'a>,
    states: Vec<StateId>,
}

impl Answer for Found<'_> {
    fn document(&self) -> Result<Document> {
        let ItemSets { grammar, table, .. } = self.sets;
        let mut document = Document::default();
        for &state in &self.states {
            document.heading(format!("State {}", state.index()));
            let transitions = table.transitions(state).map(|(symbol, target)| {
                format!("  on {} go to {}", grammar.name(symbol), target.index())
            });
            let lines = self.sets.lines(state).into_iter().chain(transitions);
            document.lines(lines.map(|line| format!("  {line}")));
            let contested: Vec<_> = conflicts_of(table, state)
                .iter()
                .map(|conflict| grammar.name(conflict.terminal))
                .collect();
            if !contested.is_empty() {
                document
                    .sentence(Cell::verdict(false, format!("Conflict on {}", contested.join(" "))));
            }
        }
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        let ItemSets { grammar, table, .. } = self.sets;
        let set = |&state: &StateId| {
            let kernel = table.kernel(state).len();
            let items = self.sets.of(state).into_iter().enumerate().map(|(index, (item, lookahead))| {
                json!({ "item": item.show(grammar), "kernel": index < kernel, "lookahead": lookahead })
            });
            let transitions =
                table.transitions(state).map(|(symbol, to)| (grammar.name(symbol), to.index()));
            json!({
                "state": state.index(),
                "items": items.collect::<Value>(),
                "transitions": transitions.collect::<Value>(),
            })
        };
        let sets: Value = self.states.iter().map(set).collect();
        Ok(
            json!({ "engine": self.engine.to_string(), "states": table.states().len(), "sets": sets }),
        )
    }

    /// The states that weren't asked for are drawn with their numbers only.
    fn graph(&self) -> Result<Graph> {
        let lines = |state| match self.states.binary_search(&state) {
            Ok(_) => self.sets.lines(state),
            Err(_) => Vec::new(),
        };
        Ok(graph(self.sets.grammar, self.sets.table, lines))
    }
}
