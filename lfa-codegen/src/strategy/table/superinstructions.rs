//! The table of moves that an engine runs on: its superinstructions.
//!
//! A move is a run of an automaton's steps that one look-up decides. Longer moves mean fewer
//! look-ups, and fewer states and values on the stacks, but more code. So a grammar gets the longest
//! [`Reach`] that keeps its code within a few times the least.

use std::hash::Hash;

use lfa_theory::light::{Gather, HashMap};

use lfa_theory::grammar::{ProductionId, TerminalId};
use lfa_theory::{Id, IdVec};

use crate::strategy::Stacks;

use lfa_analysis::lexer::Lexer;
use lfa_analysis::pack::Row;
use lfa_analysis::scanning::{Columns, Reading};

/// A larger table gets the shortest moves, since trying others would slow the macro down.
const MAX_EXPLORED_CELLS: usize = 40_000;

/// The most steps of the automaton in one move. Some runs of certain steps have no end.
pub const MAX_STEPS: usize = 16;

/// How many moves and actions in them there may be for each token and production, and besides.
const SIZE_PER_SYMBOL: usize = 3;
const SPARE_SIZE: usize = 128;

/// How far a move goes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reach {
    /// Through every step that the look-ahead decides.
    Decided,
    /// Through one such step, and those that need no look-ahead.
    Forced,
    /// No further than it must.
    #[default]
    Single,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Instruction {
    Take(TerminalId),
    Reduce(ProductionId),
    /// Drops this many states.
    Discard(usize),
    /// Pushes the state that the move was looked up in.
    PushCurrent,
    Push(usize),
    /// Pushes this, with the precedence context in its low bits.
    PushWithContext(usize),
    SetContext(usize),
}

/// Where a move leads.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum End {
    #[default]
    Error,
    Accept,
    /// To its cell's target.
    Target,
    /// To its cell's target plus the precedence context.
    TargetInContext,
    /// To where this row of GOTO leads from the top of the stack.
    Goto(usize),
    /// To the state that it pops, with a context in this many low bits.
    Return(u32),
    /// To the move that look-ahead chooses. Its cell's target is an index into [`Table::sites`].
    Choose,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Move {
    /// The depth of the stack from which on the move would make it too deep.
    pub too_deep: Option<usize>,
    pub steps: Vec<Instruction>,
    pub end: End,
}

/// A move's number, and its target or 0.
pub type Cell = (usize, usize);

/// Error is the first move.
pub const ERROR: Cell = (0, 0);

/// An automaton whose steps can be joined into moves.
pub trait Machine: Sized {
    type State: Copy + Eq + Hash;

    /// About how many states there are.
    fn size(&self) -> usize;

    /// Whether no state treats two of `terminals` differently, where it can take both.
    fn may_share_column(&self, terminals: &[TerminalId]) -> bool;

    /// How contextual tokens are scanned in each of these states.
    fn reading(&self, lexer: &Lexer, states: &[Self::State]) -> Reading;

    /// Sets what the parser starts with.
    fn start(&self, builder: &mut Builder<Self::State>);

    /// The row of the state with this number. It also adds the state's column to GOTO.
    fn row(&self, number: usize, builder: &mut Builder<Self::State>) -> Row<Cell>;
}

#[derive(Default)]
pub struct Table {
    pub moves: Vec<Move>,
    pub rows: Vec<Row<Cell>>,
    /// By rule and state.
    pub gotos: Vec<Row>,
    /// The state of each entry.
    pub starts: Vec<usize>,
    /// What is on the stack at the start.
    pub bottom: Option<usize>,
    #[cfg_attr(not(feature = "inspect"), allow(dead_code, reason = "only the command reads it"))]
    pub reach: Reach,
    /// The states that have choice points.
    pub sites: Vec<Site>,
}

/// A state with choice points.
pub struct Site {
    /// The number by which the runtime's `Chooser` knows it.
    pub state: usize,
    /// For each answer, the moves that it leads to. They are packed after the rows of the states.
    pub rows: Vec<Row<Cell>>,
}

/// What each token and production does to the value stacks. Those that do the same go by the first
/// of them, so that they share their moves.
pub struct Effects<'a> {
    pub columns: &'a Columns,
    pub stacks: &'a Stacks<'a>,
    takes: IdVec<TerminalId, TerminalId>,
    reductions: IdVec<ProductionId, Option<ProductionId>>,
}

impl<'a> Effects<'a> {
    pub fn new(stacks: &'a Stacks, columns: &'a Columns, is_fused: bool) -> Self {
        let mut takes = IdVec::new();
        let mut firsts = HashMap::new();
        for terminal in stacks.module.tokens.ids() {
            let mut effect = stacks.shift_effect(terminal);
            // A fused move runs the token's own matcher.
            if is_fused && !columns.one_byte.contains(terminal) {
                effect.push(terminal.index());
            }
            takes.push(TerminalId::new(*firsts.entry(effect).or_insert(terminal.index())));
        }
        let mut reductions = IdVec::new();
        let mut firsts = HashMap::new();
        for id in stacks.module.productions.ids() {
            let effect = stacks.reduction_effect(id);
            let first = effect.map(|effect| *firsts.entry(effect).or_insert(id.index()));
            reductions.push(first.map(ProductionId::new));
        }
        Self { columns, stacks, takes, reductions }
    }

    pub fn take(&self, terminal: TerminalId) -> Instruction {
        Instruction::Take(self.takes[terminal])
    }

    /// `None` if the production changes no value stack.
    pub fn reduce(&self, production: ProductionId) -> Option<Instruction> {
        self.reductions[production].map(Instruction::Reduce)
    }
}

/// A table in the making. Only the states that a parser can stop in, or pushes, get a number.
pub struct Builder<'a, S> {
    pub effects: &'a Effects<'a>,
    pub reach: Reach,
    pub table: Table,
    /// By number.
    pub states: Vec<S>,
    /// For an engine's use: the move that takes each terminal and does no more, once it is known.
    pub plain_takes: IdVec<TerminalId, Option<usize>>,
    state_numbers: HashMap<S, usize>,
    move_numbers: HashMap<Move, usize>,
    size: usize,
}

impl<S: Copy + Eq + Hash> Builder<'_, S> {
    pub fn state(&mut self, state: S) -> usize {
        *self.state_numbers.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.states.len() - 1
        })
    }

    /// The cell of a choice point in the `state` whose row is being made. On this `column`, each of
    /// `options` is an answer and its move.
    pub fn choice(&mut self, state: usize, column: usize, options: &[(usize, Cell)]) -> Cell {
        let sites = &mut self.table.sites;
        if sites.last().is_none_or(|site| site.state != state) {
            sites.push(Site { state, rows: Vec::new() });
        }
        let index = sites.len() - 1;
        let rows = &mut sites[index].rows;
        for &(answer, cell) in options {
            rows.resize(rows.len().max(answer + 1), Row::default());
            rows[answer].cells.push((column, cell));
        }
        (self.add(Move { end: End::Choose, ..Move::default() }), index)
    }

    pub fn add(&mut self, made: Move) -> usize {
        *self.move_numbers.entry(made).or_insert_with_key(|made| {
            let is_action =
                |step: &&Instruction| matches!(step, Instruction::Take(_) | Instruction::Reduce(_));
            self.size += 1 + made.steps.iter().filter(is_action).count();
            self.table.moves.push(made.clone());
            self.table.moves.len() - 1
        })
    }
}

/// The table, and the state of each of its rows.
pub fn tabulate<M: Machine>(machine: &M, effects: &Effects) -> (Table, Vec<M::State>) {
    let budget = SIZE_PER_SYMBOL * (effects.takes.len() + effects.reductions.len()) + SPARE_SIZE;
    let is_small = machine.size() * effects.columns.terminals.len() <= MAX_EXPLORED_CELLS;
    if is_small {
        for reach in [Reach::Decided, Reach::Forced] {
            if let Some(built) = build(machine, effects, reach, budget) {
                return built;
            }
        }
    }
    build(machine, effects, Reach::Single, usize::MAX).expect("the shortest moves have no budget")
}

fn build<M: Machine>(
    machine: &M,
    effects: &Effects,
    reach: Reach,
    budget: usize,
) -> Option<(Table, Vec<M::State>)> {
    let mut builder = Builder {
        effects,
        reach,
        table: Table { reach, ..Table::default() },
        states: Vec::new(),
        plain_takes: effects.takes.iter().map(|_| None).gather(),
        state_numbers: HashMap::new(),
        move_numbers: HashMap::new(),
        size: 0,
    };
    builder.add(Move::default());
    machine.start(&mut builder);
    while builder.table.rows.len() < builder.states.len() {
        let row = machine.row(builder.table.rows.len(), &mut builder);
        builder.table.rows.push(row);
        if builder.size > budget {
            return None;
        }
    }
    Some((builder.table, builder.states))
}
