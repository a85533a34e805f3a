//! The moves of the LR engines.
//!
//! A move is worked out on the top of a stack, of which at first only the current state is known. A
//! reduction that stays within the known states has a known goto, and so has a rule that leads to
//! one state from everywhere. Any other reduction ends the move, with a look-up in GOTO.

use lfa_theory::IdVec;
use lfa_theory::grammar::{Grammar, ProductionId, RuleId, TerminalId};
use lfa_theory::light::{AddAll, Gather};
use lfa_theory::lr::{Action, Conflict, StateId, Table};

use super::superinstructions::{
    Builder, Cell, ERROR, End, Instruction, MAX_STEPS, Machine, Move, Reach,
};
use crate::analyse::Parser;
use lfa_analysis::lexer::Lexer;
use lfa_analysis::lookahead;
use lfa_analysis::pack::{Row, States, default_reductions};
use lfa_analysis::scanning::Reading;

pub struct ShiftReduce<'a> {
    parser: &'a Parser,
    grammar: &'a Grammar,
    table: &'a Table,
    defaults: IdVec<StateId, Option<ProductionId>>,
    /// The production of each state that reduces it whatever comes next.
    forced: IdVec<StateId, Option<ProductionId>>,
    gotos: IdVec<RuleId, Goto>,
    /// The numbers of the states in `__TABLES`, if there are choice points.
    numbers: Option<States>,
}

/// Where a rule leads.
#[derive(Clone, Copy, PartialEq)]
enum Goto {
    Nowhere,
    Always(StateId),
    /// Where this row of the engine's GOTO says.
    Row(usize),
}

impl<'a> ShiftReduce<'a> {
    pub fn new(parser: &'a Parser) -> Self {
        let Parser { grammar, table, .. } = parser;
        let defaults = default_reductions(grammar, table);
        let has_no_choice = |state| {
            table.shifts(state).next().is_none()
                && choices_in(parser, state).is_empty()
                && table.reductions(state).iter().filter(|it| !it.terminals.is_empty()).count() == 1
                && table.rejected(state).is_empty()
                && table.action(state, TerminalId::END) != Some(Action::Accept)
        };
        let forced = table.states().map(|it| defaults[it].filter(|_| has_no_choice(it))).gather();
        let mut gotos: IdVec<_, _> = grammar.rules().map(|_| Goto::Nowhere).gather();
        let mut rows = 0;
        for &(rule, target) in table.states().flat_map(|state| table.gotos(state)) {
            gotos[rule] = match gotos[rule] {
                Goto::Nowhere => Goto::Always(target),
                Goto::Always(other) if other != target => {
                    rows += 1;
                    Goto::Row(rows - 1)
                }
                same => same,
            };
        }
        let numbers = parser.has_choices().then(|| States::new(grammar, table));
        Self { parser, grammar, table, defaults, forced, gotos, numbers }
    }

    /// The state that a step from `from` to `to` comes to, after the productions of one symbol that
    /// must follow and change no value stack.
    fn past_units(&self, from: StateId, mut to: StateId, builder: &Builder<StateId>) -> StateId {
        while let Some(id) = self.forced[to]
            && let production = &self.grammar.productions()[id]
            && production.body.len() == 1
            && builder.effects.reduce(id).is_none()
            && let Some(next) = self.table.goto(from, production.head)
        {
            to = next;
        }
        to
    }

    /// What `state` does on a column, and the terminal that it does that for.
    fn action(&self, state: StateId, column: &[TerminalId]) -> Option<(TerminalId, Action)> {
        let listed = column.iter().find_map(|&it| Some((it, self.table.action(state, it)?)));
        listed.or(self.defaults[state].map(reduction))
    }

    /// The move from `state` that starts with `first`. It goes on by `column`, if that is given.
    fn cell(
        &self,
        state: StateId,
        first: (TerminalId, Action),
        mut column: Option<&[TerminalId]>,
        builder: &mut Builder<StateId>,
    ) -> Cell {
        let (effects, mut made) = (builder.effects, Move::default());
        let (mut known, mut dropped, mut has_current) = (vec![state], 0, true);
        let (mut next, mut is_taken) = (first, false);
        made.end = End::Target;
        for _ in 0..if builder.reach == Reach::Single { 1 } else { MAX_STEPS } {
            let target = match next {
                (terminal, Action::Shift(target)) => {
                    let limit = self.parser.module.header.max_depth;
                    made.too_deep =
                        limit.map(|it| it.saturating_add(dropped).saturating_sub(known.len() - 1));
                    made.steps.push(effects.take(terminal));
                    (column, is_taken) = (None, true);
                    target
                }
                (_, Action::Reduce(id)) => {
                    let production = &self.grammar.productions()[id];
                    made.steps.extend(effects.reduce(id));
                    dropped += production.body.len().saturating_sub(known.len());
                    known.truncate(known.len().saturating_sub(production.body.len()));
                    has_current &= !known.is_empty();
                    let goto = known.last().and_then(|&top| self.table.goto(top, production.head));
                    match goto.map_or(self.gotos[production.head], Goto::Always) {
                        Goto::Always(target) => target,
                        Goto::Row(row) => {
                            made.end = End::Goto(row);
                            break;
                        }
                        Goto::Nowhere => return ERROR,
                    }
                }
                (_, Action::Accept) => {
                    made.end = End::Accept;
                    return (builder.add(made), 0);
                }
                (_, Action::Reject) => return ERROR,
            };
            let top = known.last().map_or(target, |&from| self.past_units(from, target, builder));
            known.push(top);
            next = match (column, self.forced[top]) {
                (Some(column), _)
                    if choices_in(self.parser, top).iter().any(|it| column == [it.terminal]) =>
                {
                    break;
                }
                (Some(column), _) => match self.action(top, column) {
                    Some(action) => action,
                    None => return ERROR,
                },
                (None, Some(id)) if !(is_taken && effects.stacks.looks_ahead(id)) => reduction(id),
                (None, _) => break,
            };
        }
        let target = known.pop_if(|_| made.end == End::Target).map_or(0, |it| builder.state(it));
        made.steps.extend((dropped > 0).then_some(Instruction::Discard(dropped)));
        made.steps.add_all(known.iter().enumerate().map(|(height, &state)| match height {
            0 if has_current => Instruction::PushCurrent,
            _ => Instruction::Push(builder.state(state)),
        }));
        (builder.add(made), target)
    }

    /// Puts the choice points of `state` in its `cells`.
    fn add_choices(
        &self,
        state: StateId,
        cells: &mut Vec<(usize, Cell)>,
        builder: &mut Builder<StateId>,
    ) {
        let Some(numbers) = &self.numbers else { return };
        for choice in choices_in(self.parser, state) {
            let mut options = Vec::new();
            for (answer, action) in lookahead::options(self.table, choice) {
                options.push((answer, self.cell(state, (choice.terminal, action), None, builder)));
            }
            let columns = &builder.effects.columns.of_terminal[choice.terminal];
            for &column in columns.iter().filter(|_| !options.is_empty()) {
                cells.retain(|cell| cell.0 != column);
                cells.push((column, builder.choice(numbers.number(state), column, &options)));
            }
        }
    }

    /// Most cells of a large table are shifts that lead to nothing more, so those are made quickly.
    fn shift(
        &self,
        state: StateId,
        (terminal, target): (TerminalId, StateId),
        builder: &mut Builder<StateId>,
    ) -> Cell {
        let reached = self.past_units(state, target, builder);
        let is_plain = builder.reach == Reach::Single || self.forced[reached].is_none();
        if let Some(plain) = builder.plain_takes[terminal].filter(|_| is_plain) {
            return (plain, builder.state(reached));
        }
        let cell = self.cell(state, (terminal, Action::Shift(target)), None, builder);
        if is_plain {
            builder.plain_takes[terminal] = Some(cell.0);
        }
        cell
    }
}

/// The choice points of `state`.
fn choices_in(parser: &Parser, state: StateId) -> &[Conflict] {
    let from = parser.choices.partition_point(|choice| choice.state < state);
    &parser.choices[from..parser.choices.partition_point(|choice| choice.state <= state)]
}

fn reduction(production: ProductionId) -> (TerminalId, Action) {
    (TerminalId::END, Action::Reduce(production))
}

impl Machine for ShiftReduce<'_> {
    type State = StateId;

    fn size(&self) -> usize {
        self.table.states().len()
    }

    /// A column may stand for one terminal in one state, and for another in the next. Where
    /// conflicts were settled, that could start reductions that have no end.
    fn may_share_column(&self, terminals: &[TerminalId]) -> bool {
        let agrees = |state| {
            let mut actions = terminals.iter().filter_map(|&it| self.table.action(state, it));
            actions.next().is_none_or(|first| actions.all(|other| other == first))
        };
        self.table.settled().is_empty()
            && self.table.conflicts().is_empty()
            && self.table.states().all(agrees)
    }

    fn reading(&self, lexer: &Lexer, states: &[StateId]) -> Reading {
        Reading::of_states(lexer, self.grammar, self.table, states)
    }

    fn start(&self, builder: &mut Builder<StateId>) {
        let starts = self.grammar.starts().iter().filter_map(|&rule| self.table.start(rule));
        builder.table.starts = starts.map(|state| builder.state(state)).gather();
        let rows = self.gotos.iter().filter(|goto| matches!(goto, Goto::Row(_)));
        builder.table.gotos = rows.map(|_| Row::default()).gather();
    }

    fn row(&self, number: usize, builder: &mut Builder<StateId>) -> Row<Cell> {
        let (state, columns) = (builder.states[number], builder.effects.columns);
        for &(rule, target) in self.table.gotos(state) {
            if let Goto::Row(row) = self.gotos[rule] {
                let target = builder.state(self.past_units(state, target, builder));
                builder.table.gotos[row].cells.push((number, target));
            }
        }
        let default = (self.defaults[state])
            .map_or(ERROR, |id| self.cell(state, reduction(id), None, builder));
        let mut cells = Vec::new();
        for shift in self.table.shifts(state) {
            // The `error` element has no first byte.
            for &column in &columns.of_terminal[shift.0] {
                cells.push((column, self.shift(state, shift, builder)));
            }
        }
        for listed in self.table.reductions(state).iter().filter(|it| !it.terminals.is_empty()) {
            let first = reduction(listed.production);
            let filled = listed.terminals.iter().flat_map(|it| &columns.of_terminal[it]).copied();
            if builder.reach == Reach::Decided {
                let terminals = |column: usize| Some(&columns.terminals[column][..]);
                cells.add_all(
                    filled.map(|it| (it, self.cell(state, first, terminals(it), builder))),
                );
            } else if self.defaults[state] != Some(listed.production) {
                let cell = self.cell(state, first, None, builder);
                cells.add_all(filled.map(|column| (column, cell)));
            }
        }
        let rejected = self.table.rejected(state).iter().flat_map(|it| &columns.of_terminal[it]);
        cells.add_all(rejected.map(|&column| (column, ERROR)));
        if self.table.action(state, TerminalId::END) == Some(Action::Accept) {
            let cell = self.cell(state, (TerminalId::END, Action::Accept), None, builder);
            cells.push((columns.of_terminal[TerminalId::END][0], cell));
        }
        self.add_choices(state, &mut cells, builder);
        Row { default, cells }
    }
}
