//! Packs an LR table into the one byte string that the runtime's `Tables` reads in place.
//!
//! A byte string is a single token however long it is, which is what keeps a large grammar cheap
//! for the macro and for rustc. Each row gets a default reduction, and a state that is left with
//! nothing else gets no row: it is numbered after its production, which merges a shift into it with
//! the reduction that must follow.

mod cells;
mod completion;
mod states;

use lfa_theory::grammar::{Grammar, TerminalId};
use lfa_theory::lr::{Action, StateId, Table};
use lfa_theory::{Id, IdVec};

pub use cells::{Row, Writer};
use states::States;
pub use states::default_reductions;

/// What it means for a repair to make a token up, from the most welcome to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Insertability {
    /// The token has only one text.
    Literal,
    /// The token's text is unknown, and is left empty.
    Pattern,
    /// The token's value is unknown, so the parse has none.
    Typed,
}

/// What there is to pack besides the table.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The runtime keeps terminal 1 for text that is no token. Set this if the grammar doesn't:
    /// the runtime then knows each terminal but the end marker by a number one higher.
    pub makes_room_for_invalid: bool,
    /// The terminal of the `error` element.
    pub error_terminal: Option<TerminalId>,
    /// Whether any syntax error is reported before an action's error.
    pub syntax_comes_first: bool,
    /// With these, the tables can repair input too.
    pub insertability: Option<IdVec<TerminalId, Insertability>>,
}

impl Options {
    /// The runtime's number for `terminal`.
    pub fn kind(&self, terminal: TerminalId) -> usize {
        terminal.index() + usize::from(self.makes_room_for_invalid && terminal != TerminalId::END)
    }

    fn kinds(&self, grammar: &Grammar) -> usize {
        grammar.terminals().len() + usize::from(self.makes_room_for_invalid)
    }
}

/// The bytes for `Tables::new`. The table must have no endless reduction.
pub fn pack(grammar: &Grammar, table: &Table, options: &Options) -> Vec<u8> {
    let states = States::new(grammar, table);
    let (kinds, rows) = (options.kinds(grammar), states.rows().len());
    let error_kind = options.error_terminal.map_or(1, |terminal| options.kind(terminal));
    let starts = grammar.starts().iter().filter_map(|&rule| table.start(rule));
    let productions = grammar.productions();

    let mut writer = Writer::default();
    writer.cells([kinds, rows, error_kind, options.syntax_comes_first.into()]);
    writer.cells(starts.map(|state| states.number(state)));
    writer.cells(productions.iter().map(|production| production.body.len()));
    writer.cells(productions.iter().map(|production| production.head.index()));
    let action_row = |&state| action_row(table, &states, options, productions.len(), state);
    writer.matrix(&Vec::from_iter(states.rows().iter().map(action_row)), kinds);
    writer.matrix(&goto_rows(grammar, table, &states), rows);
    if let Some(insertability) = &options.insertability {
        completion::write(&mut writer, grammar, table, &states, options, insertability);
    }
    writer.into_bytes()
}

fn action_row(
    table: &Table,
    states: &States,
    options: &Options,
    productions: usize,
    state: StateId,
) -> Row {
    let first_reduction = states.rows().len() + productions;
    let (accept, error) = (first_reduction + productions, first_reduction + productions + 1);
    let default = states.default_reduction(state);
    let mut cells = Vec::new();
    for (terminal, target) in table.shifts(state) {
        cells.push((options.kind(terminal), states.number(target)));
    }
    for reduction in table.reductions(state).iter().filter(|it| Some(it.production) != default) {
        let code = first_reduction + reduction.production.index();
        cells.extend(reduction.terminals.iter().map(|terminal| (options.kind(terminal), code)));
    }
    cells.extend(table.rejected(state).iter().map(|terminal| (options.kind(terminal), error)));
    if table.action(state, TerminalId::END) == Some(Action::Accept) {
        cells.push((0, accept));
    }
    Row { default: default.map_or(error, |it| first_reduction + it.index()), cells }
}

/// A row for each rule.
fn goto_rows(grammar: &Grammar, table: &Table, states: &States) -> Vec<Row> {
    let mut rows: IdVec<_, Row> = grammar.rules().map(|_| Row::default()).collect();
    for (number, &state) in states.rows().iter().enumerate() {
        for &(rule, target) in table.gotos(state) {
            rows[rule].cells.push((number, states.number(target)));
        }
    }
    sparse_gotos(rows.into_iter().collect(), states.rows().len() + grammar.productions().len())
}

/// Empty cells of GOTO are never read, so each row's commonest target becomes its default.
pub fn sparse_gotos(mut rows: Vec<Row>, targets: usize) -> Vec<Row> {
    let mut counts = vec![0_usize; targets];
    for row in &mut rows {
        for &(_, target) in &row.cells {
            counts[target] += 1;
            if counts[target] > counts[row.default] {
                row.default = target;
            }
        }
        row.cells.retain(|&(_, target)| {
            counts[target] = 0;
            target != row.default
        });
    }
    rows
}
