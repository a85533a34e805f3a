//! Packs an LR table into the one byte string that the runtime's `Tables` reads in place.
//!
//! A byte string is a single token however long it is, which is what keeps a large grammar cheap
//! for the macro and for rustc. Each row gets a default reduction, and a state that is left with
//! nothing else gets no row: it is numbered after its production, which merges a shift into it with
//! the reduction that must follow.

mod automaton;
mod cells;
mod completion;
mod states;
mod viable;
mod wording;

use lfa_theory::grammar::{Grammar, ProductionId, RuleId, TerminalId};
use lfa_theory::light::{AddAll, Gather, Order};
use lfa_theory::lr::{Action, Conflict, StateId, Table};
use lfa_theory::{Id, IdVec};

use crate::lookahead;
pub use automaton::{Automaton, Choice, PackedAction, Reduction};
pub use cells::{Row, Writer};
pub use states::{States, default_reductions};
use viable::Viable;
pub use wording::{Spelling, Wording};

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
    /// Each helper that reads a token or one of its soft keywords, with that token.
    pub soft_rules: Vec<(RuleId, TerminalId)>,
    /// Whether the lexer asks what the parser can take.
    pub is_contextual: bool,
    /// For messages.
    pub wording: Wording,
    /// With these, the tables can repair input too.
    pub insertability: Option<IdVec<TerminalId, Insertability>>,
    /// The conflicts that are choice points. Any other is settled as yacc would.
    pub choices: Vec<Conflict>,
    /// For each production, how many alternatives with `#[prefer]` it stands for. It may be empty.
    pub preferred: Vec<usize>,
    /// Whether the hot parser asks these tables at its choice points, as the LR engines do.
    pub is_asked: bool,
    /// The productions that have a guard, in the order in which those are asked.
    pub guarded: Vec<ProductionId>,
    /// With guards, the productions that run no action and change no stack of values.
    pub idle: Vec<ProductionId>,
}

impl Options {
    /// The runtime's number for `terminal`.
    pub fn kind(&self, terminal: TerminalId) -> usize {
        terminal.index() + usize::from(self.makes_room_for_invalid && terminal != TerminalId::END)
    }

    pub(crate) fn preferred(&self, production: ProductionId) -> usize {
        self.preferred.get(production.index()).copied().unwrap_or(0)
    }

    pub(crate) fn kinds(&self, grammar: &Grammar) -> usize {
        grammar.terminals().len() + usize::from(self.makes_room_for_invalid)
    }
}

/// The bytes for `Tables::new`. The table must have no endless reduction.
pub fn pack(grammar: &Grammar, table: &Table, options: &Options) -> Vec<u8> {
    let states = States::with_guards(grammar, table, &options.guarded);
    let mut writer = automaton(grammar, table, &states, options).write(options);
    wording::write(&mut writer, grammar, table, &states, options);
    if let Some(insertability) = &options.insertability {
        completion::write(&mut writer, grammar, table, &states, options, insertability);
    }
    writer.into_bytes()
}

/// `table` with the runtime's numbers.
pub fn automaton(
    grammar: &Grammar,
    table: &Table,
    states: &States,
    options: &Options,
) -> Automaton {
    let mut automaton = Automaton {
        kinds: options.kinds(grammar),
        gotos: goto_rows(grammar, table, states),
        ..Automaton::default()
    };
    if options.is_contextual {
        automaton.viable = Some(Viable::new(grammar, table, states, options));
    }
    for &rule in grammar.starts() {
        automaton.starts.add_all(table.start(rule).map(|state| states.number(state)));
    }
    for (id, production) in grammar.productions().entries() {
        automaton.reductions.push(Reduction {
            length: production.body.len(),
            head: production.head.index(),
            preferred: options.preferred(id),
        });
    }
    for &state in states.rows() {
        automaton.rows.push(action_row(table, states, options, state));
    }
    for (conflict, ways) in choice_points(table, options) {
        let mut moves = Vec::new();
        for (answer, action) in ways {
            let made = match action {
                Action::Shift(target) => PackedAction::Shift(states.number(target)),
                Action::Reduce(production) => PackedAction::Reduce(production.index()),
                Action::Accept => PackedAction::Accept,
                Action::Reject => PackedAction::Error,
            };
            moves.push((answer, made));
        }
        if moves.is_empty() {
            continue;
        }
        let state = states.number(conflict.state);
        let kind = options.kind(conflict.terminal);
        let cells = &mut automaton.rows[state].cells;
        cells.retain(|cell| cell.0 != kind);
        cells.push((kind, PackedAction::Choice(automaton.choices.len())));
        let rule = grammar.productions()[conflict.reductions[0]].head;
        automaton.choices.push(Choice { state, kind, options: moves, rule });
    }
    for &production in &options.guarded {
        automaton.guard(production.index(), grammar.productions()[production].head);
    }
    if options.is_asked && !automaton.choices.is_empty() {
        automaton.below = predecessors(table, states);
    }
    automaton
}

/// The conflicts that have several ways on at run time, each with the answers and the actions of
/// those. Guarded reductions come first.
fn choice_points<'a>(
    table: &'a Table,
    options: &'a Options,
) -> Vec<(&'a Conflict, Vec<(usize, Action)>)> {
    let rank = |action| match action {
        Action::Reduce(production) => options.guarded.iter().position(|&it| it == production),
        _ => None,
    };
    let mut points = Vec::new();
    let mut choices = options.choices.iter().peekable();
    for conflict in table.conflicts() {
        let is_choice = choices.next_if_eq(&conflict).is_some();
        let guards = conflict.reductions.iter().filter(|it| options.guarded.contains(it)).count();
        if !is_choice && guards == 0 {
            continue;
        }
        let mut ways = lookahead::options(table, conflict);
        ways.order_by_key(|&(_, action)| rank(action).unwrap_or(usize::MAX));
        // `#[expect_conflicts]` leaves yacc's choice among the ways with no guard.
        ways.truncate(if is_choice { usize::MAX } else { guards + 1 });
        points.push((conflict, ways));
    }
    points
}

fn action_row(
    table: &Table,
    states: &States,
    options: &Options,
    state: StateId,
) -> Row<PackedAction> {
    let default = states.default_reduction(state);
    let mut cells = Vec::new();
    for (terminal, target) in table.shifts(state) {
        cells.push((options.kind(terminal), PackedAction::Shift(states.number(target))));
    }
    for reduction in table.reductions(state).iter().filter(|it| Some(it.production) != default) {
        for terminal in reduction.terminals.iter() {
            cells
                .push((options.kind(terminal), PackedAction::Reduce(reduction.production.index())));
        }
    }
    for terminal in table.rejected(state).iter() {
        cells.push((options.kind(terminal), PackedAction::Error));
    }
    if table.action(state, TerminalId::END) == Some(Action::Accept) {
        cells.push((0, PackedAction::Accept));
    }
    Row {
        default: default.map_or(PackedAction::Error, |it| PackedAction::Reduce(it.index())),
        cells,
    }
}

/// For each row, the rows that have a shift or a goto to it.
fn predecessors(table: &Table, states: &States) -> Vec<Vec<usize>> {
    let mut below = vec![Vec::new(); states.rows().len()];
    for (number, &state) in states.rows().iter().enumerate() {
        for (_, target) in table.transitions(state) {
            if let Some(list) = below.get_mut(states.number(target)) {
                list.push(number);
            }
        }
    }
    below
}

/// A row for each rule.
fn goto_rows(grammar: &Grammar, table: &Table, states: &States) -> Vec<Row> {
    let mut rows: IdVec<_, Row> = grammar.rules().map(|_| Row::default()).gather();
    for (number, &state) in states.rows().iter().enumerate() {
        for &(rule, target) in table.gotos(state) {
            rows[rule].cells.push((number, states.number(target)));
        }
    }
    sparse_gotos(rows.into_iter().gather(), states.rows().len() + grammar.productions().len())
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
