//! A shift-reduce automaton with the runtime's numbers, before it is written as bytes.

use lfa_theory::Id;
use lfa_theory::grammar::RuleId;
use lfa_theory::light::Gather;

use super::{Options, Row, Viable, Writer};
use crate::lookahead::Peeks;

/// A cell of ACTION.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PackedAction {
    Shift(usize),
    Reduce(usize),
    Accept,
    #[default]
    Error,
    /// One of the options of the choice point with this number.
    Choice(usize),
}

/// A cell with several moves, between which look-ahead chooses.
#[derive(Clone)]
pub struct Choice {
    pub state: usize,
    pub kind: usize,
    /// Each move, with the answer by which the hot parser knows it.
    pub options: Vec<(usize, PackedAction)>,
    /// The rule that it is said to be in.
    pub rule: RuleId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reduction {
    pub length: usize,
    /// A row of GOTO.
    pub head: usize,
    /// How many alternatives with `#[prefer]` it completes.
    pub preferred: usize,
}

/// The states after those that have a row stand each for a reduction, which is all that they do.
#[derive(Default)]
pub struct Automaton {
    /// The number of terminals.
    pub kinds: usize,
    pub starts: Vec<usize>,
    pub reductions: Vec<Reduction>,
    pub rows: Vec<Row<PackedAction>>,
    /// By head and state.
    pub gotos: Vec<Row>,
    pub choices: Vec<Choice>,
    /// If a hot parser asks this automaton, then for each row the states that can be right below it
    /// on a stack.
    pub below: Vec<Vec<usize>>,
    pub viable: Option<Viable>,
}

impl Automaton {
    pub fn goto(&self, state: usize, head: usize) -> usize {
        let Row { default, cells } = &self.gotos[head];
        cells.binary_search_by_key(&state, |cell| cell.0).map_or(*default, |found| cells[found].1)
    }

    /// Makes each cell that would just make this `reduction` of `rule` a choice point with no other way.
    pub fn guard(&mut self, reduction: usize, rule: RuleId) {
        let (plain, choice) =
            (PackedAction::Reduce(reduction), PackedAction::Choice(self.choices.len()));
        for row in &mut self.rows {
            if row.default == plain {
                row.default = choice;
            }
            for cell in row.cells.iter_mut().filter(|cell| cell.1 == plain) {
                cell.1 = choice;
            }
        }
        self.choices.push(Choice { state: 0, kind: 0, options: vec![(0, plain)], rule });
    }

    /// What `Tables::new` reads, but for the part that only repairs need.
    pub fn write(&self, options: &Options) -> Writer {
        let error_kind = options.error_terminal.map_or(1, |terminal| options.kind(terminal));
        let mut header = vec![self.kinds, self.rows.len(), error_kind];
        header.push(
            usize::from(options.syntax_comes_first) | usize::from(self.viable.is_some()) << 1,
        );
        if !self.choices.is_empty() {
            header.push(self.choices.len());
        }
        let mut writer = Writer::default();
        writer.cells(header);
        writer.cells(self.starts.clone());
        writer.cells(self.each_reduction(|it| it.length));
        writer.cells(self.each_reduction(|it| it.head));
        let mut soft_names = Vec::new();
        for &(rule, name) in &options.soft_rules {
            soft_names.resize(self.gotos.len(), 0);
            soft_names[rule.index()] = options.kind(name);
        }
        writer.cells(soft_names);
        if let Some(viable) = &self.viable {
            writer.cells(viable.starts.clone());
            writer.cells(viable.bytes.clone());
        }
        let mut rows = Vec::new();
        for row in &self.rows {
            let mut cells = Vec::with_capacity(row.cells.len());
            for &(kind, made) in &row.cells {
                cells.push((kind, self.code(made)));
            }
            rows.push(Row { default: self.code(row.default), cells });
        }
        writer.matrix(&rows, self.kinds);
        writer.matrix(&self.gotos, self.rows.len());
        if !self.choices.is_empty() {
            self.write_choices(&mut writer, options);
        }
        writer
    }

    /// What the runtime's `Choices::take` reads.
    fn write_choices(&self, writer: &mut Writer, Options { guarded, idle, .. }: &Options) {
        writer.cells(self.each_reduction(|it| it.preferred));
        let mut roles = vec![0; if guarded.is_empty() { 0 } else { self.reductions.len() }];
        for (role, productions) in [(1, guarded), (2, idle)] {
            for production in productions {
                roles[production.index()] |= role;
            }
        }
        writer.cells(roles);
        let mut options = Vec::new();
        for choice in &self.choices {
            let mut pairs = Vec::new();
            for &(answer, made) in &choice.options {
                pairs.extend([answer, self.code(made)]);
            }
            options.push(pairs);
        }
        writer.lists(&options);
        writer.lists(&self.below_choices());
        let peeks = if self.below.is_empty() { Peeks::default() } else { Peeks::new(self) };
        writer.cells(peeks.roots);
        writer.matrix(&peeks.rows, self.kinds);
    }

    /// `below`, for only the states that can be on a stack at a choice point.
    fn below_choices(&self) -> Vec<Vec<usize>> {
        let mut needed = vec![Vec::new(); self.below.len()];
        let mut unvisited = Vec::new();
        for choice in self.choices.iter().filter(|_| !self.below.is_empty()) {
            unvisited.push(choice.state);
        }
        while let Some(state) = unvisited.pop() {
            if needed[state].is_empty() {
                needed[state].clone_from(&self.below[state]);
                unvisited.extend_from_slice(&self.below[state]);
            }
        }
        needed
    }

    fn each_reduction(&self, field: fn(&Reduction) -> usize) -> Vec<usize> {
        self.reductions.iter().map(field).gather()
    }

    fn code(&self, made: PackedAction) -> usize {
        let states = self.rows.len() + self.reductions.len();
        let accept = states + self.reductions.len();
        match made {
            PackedAction::Shift(state) => state,
            PackedAction::Reduce(reduction) => states + reduction,
            PackedAction::Accept => accept,
            PackedAction::Error => accept + 1,
            PackedAction::Choice(choice) => accept + 2 + choice,
        }
    }
}
