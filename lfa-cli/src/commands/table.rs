//! `lfa table`.

use std::collections::BTreeMap;

use lfa_core::grammar::{Grammar, Symbol};
use lfa_core::{Id, ll, lr};
use serde_json::Value;

use crate::analysis::{Analysis, Engine, Tables};
use crate::failure::Result;
use crate::operand::Reader;
use crate::output::{self, Answer, Cell, Document, Graph, Output};
use crate::view::{self, WIDEST_GRID, columns, number, numbered_productions, productions_json};

/// Print the predictive table, or ACTION and GOTO, with conflicts marked
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lfa table expr.cfg --engine slr\n  \
                        lfa table expr.cfg --engine ll1 --format markdown")]
pub struct Table {
    /// The grammar
    grammar: String,
    /// The engine whose table to show [default: the grammar's own, else lalr]
    #[arg(short, long)]
    engine: Option<Engine>,
}

impl Table {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        let operand = reader.read(&self.grammar)?;
        let engine = self.engine.or(Engine::declared_by(&operand)).unwrap_or(Engine::Lalr);
        let mut analysis = Analysis::new(&operand, engine, reader)?;
        analysis.written.grammar = analysis.written.with_numbered_copies();
        analysis.warn_of_second_start(&operand);
        output.show(&Found(&analysis))?;
        Ok(analysis.is_accepted)
    }
}

/// A row of either kind of table: its name, and the entries of each cell that has any.
struct Row {
    name: String,
    cells: BTreeMap<Symbol, Vec<String>>,
}

/// Entries are numbers of productions.
fn predictive_rows(grammar: &Grammar, table: &ll::Table) -> impl Iterator<Item = Row> {
    grammar.rules().map(|rule| {
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        for (production, terminals) in table.row(rule) {
            for terminal in terminals.iter() {
                cells.entry(terminal.into()).or_default().push(number(*production).to_string());
            }
        }
        Row { name: grammar.name(rule).to_owned(), cells }
    })
}

fn lr_rows(table: &lr::Table) -> impl Iterator<Item = Row> {
    table.states().map(|state| {
        let actions = view::lr::cells(table, state).into_iter().map(|(terminal, actions)| {
            (terminal.into(), actions.into_iter().map(view::lr::abbreviation).collect())
        });
        let gotos = table
            .gotos(state)
            .iter()
            .map(|&(rule, to)| (rule.into(), vec![to.index().to_string()]));
        Row { name: state.index().to_string(), cells: actions.chain(gotos).collect() }
    })
}

struct Found<'a>(&'a Analysis);

impl Found<'_> {
    fn rows(&self) -> Box<dyn Iterator<Item = Row> + '_> {
        match &self.0.tables {
            Tables::Ll(table) => Box::new(predictive_rows(&self.0.written.grammar, table)),
            Tables::Lr(table) => Box::new(lr_rows(table)),
        }
    }

    fn grid(&self, corner: &str, columns: &[Symbol]) -> output::Table {
        let titles = columns.iter().map(|&symbol| self.0.written.grammar.name(symbol));
        let mut grid = output::Table::new(std::iter::once(corner).chain(titles));
        for Row { name, cells } in self.rows() {
            let cells =
                columns.iter().map(|symbol| cells.get(symbol).map(|e| cell(e)).unwrap_or_default());
            grid.row(std::iter::once(name.into()).chain(cells));
        }
        grid
    }

    fn list(&self, corner: &str) -> output::Table {
        let mut list = output::Table::new([corner, "Entry", "On"]);
        for Row { mut name, cells } in self.rows() {
            let mut alike = BTreeMap::<_, Vec<_>>::new();
            for (&symbol, entries) in &cells {
                alike.entry(entries).or_default().push(self.0.written.grammar.name(symbol));
            }
            for (entries, symbols) in alike {
                list.row([
                    std::mem::take(&mut name).into(),
                    cell(entries),
                    symbols.join(" ").into(),
                ]);
            }
        }
        list
    }
}

fn cell(entries: &[String]) -> Cell {
    match entries {
        [only] => only.into(),
        _ => Cell::verdict(false, entries.join("/") + "!"),
    }
}

impl Answer for Found<'_> {
    fn document(&self) -> Result<Document> {
        let grammar = &self.0.written.grammar;
        let mut symbols: Vec<_> = columns(grammar).into_iter().map(Symbol::from).collect();
        let corner = if self.0.lr_table().is_some() { "State" } else { "Rule" };
        let rules = grammar.rules().filter(|&rule| Some(rule) != self.0.written.declared.augmented);
        symbols.extend(rules.map(Symbol::from).filter(|_| self.0.lr_table().is_some()));
        let mut document = Document::default();
        document.table(numbered_productions(grammar));
        document.table(match symbols.len() <= WIDEST_GRID {
            true => self.grid(corner, &symbols),
            false => self.list(corner),
        });
        if matches!(&self.0.tables, Tables::Ll(table) if self.0.is_accepted && !table.conflicts().is_empty())
        {
            document.sentence("This is the table of the rules as written.");
        }
        document.sentence(Cell::verdict(self.0.is_accepted, self.0.summary()));
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        let grammar = &self.0.written.grammar;
        let mut json = self.0.counts_json();
        json["productions"] = productions_json(grammar);
        match &self.0.tables {
            Tables::Ll(table) => {
                let row = |rule| -> Value {
                    let cell = |id| {
                        (grammar.name(id), table.cell(rule, id).map(number).collect::<Vec<_>>())
                    };
                    grammar.terminals().map(cell).filter(|(_, cell)| !cell.is_empty()).collect()
                };
                json["table"] =
                    grammar.rules().map(|rule| (grammar.name(rule), row(rule))).collect();
            }
            Tables::Lr(table) => {
                let actions = |row: Row| -> Value {
                    let cells =
                        row.cells.into_iter().filter(|(on, _)| matches!(on, Symbol::Terminal(_)));
                    cells.map(|(terminal, entries)| (grammar.name(terminal), entries)).collect()
                };
                let gotos = |state| -> Value {
                    table
                        .gotos(state)
                        .iter()
                        .map(|&(rule, to)| (grammar.name(rule), to.index()))
                        .collect()
                };
                json["action"] = lr_rows(table).map(actions).collect();
                json["goto"] = table.states().map(gotos).collect();
            }
        }
        Ok(json)
    }

    fn graph(&self) -> Result<Graph> {
        let table = self.0.lr_table().ok_or_else(output::no_drawing)?;
        Ok(view::lr::graph(&self.0.written.grammar, table, |_| Vec::new()))
    }
}
