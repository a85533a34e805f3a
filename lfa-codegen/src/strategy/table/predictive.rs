//! The moves of the `ll1_table` engine: a predictive table over the rewritten grammar.
//!
//! A state is a place in a rule, and the stack holds the places to go back to. A call that is over
//! within one move never comes onto it. Where a left-recursive rule may end, there is a state for
//! each precedence context that the rule is called in.

use lfa_theory::grammar::{TerminalId, TerminalSet};
use lfa_theory::light::{AddAll, Gather};

use super::superinstructions::{
    Builder, Cell, ERROR, End, Instruction, MAX_STEPS, Machine, Move, Reach,
};
use crate::analyse::Parser;
use crate::ir::Module;
use lfa_analysis::lexer::Lexer;
use lfa_analysis::ll::{Node, NodeId, Plan, PlanStep};
use lfa_analysis::lookahead::Sites;
use lfa_analysis::pack::Row;
use lfa_analysis::scanning::{PlanPlace, Reading};
use lfa_theory::lr::Table;

pub struct Predictive<'a> {
    module: &'a Module,
    table: &'a Table,
    plan: &'a Plan,
    /// How many low bits of an entry of the stack hold the caller's context.
    context_bits: u32,
    sites: Sites,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    /// Before a node's decision, in this context.
    Decision(NodeId, usize),
    /// In a node's arm, before one of its steps or after the last.
    Arm { node: NodeId, arm: usize, step: usize },
    /// After the entry's rule.
    Done,
}

/// A context, or `None` for the one that the parser was in when the move began.
type Context = Option<usize>;

/// A move that is being worked out.
struct Run {
    steps: Vec<Instruction>,
    place: Place,
    context: Context,
    /// The calls that the move has opened: where each goes back to, and in which context.
    calls: Vec<(Place, Context)>,
}

impl<'a> Predictive<'a> {
    pub fn new(parser: &'a Parser, plan: &'a Plan) -> Self {
        let contexts = plan.contexts.iter().map(Vec::len).max().unwrap_or(1);
        let Parser { module, table, .. } = parser;
        let context_bits = contexts.next_power_of_two().ilog2();
        Self { module, table, plan, context_bits, sites: Sites::new(plan) }
    }

    fn enter(&self, node: NodeId) -> Place {
        match self.plan.nodes[node].decides() {
            true => Place::Decision(node, 0),
            false => Place::Arm { node, arm: 0, step: 0 },
        }
    }

    fn has_contexts(&self, node: NodeId) -> bool {
        self.plan.contexts[self.plan.nodes[node].rule].len() > 1
    }

    fn heeds_context(&self, node: NodeId) -> bool {
        (self.plan.nodes[node].is_exit || self.sites.of(node).is_some()) && self.has_contexts(node)
    }

    /// The states of one decision have consecutive numbers, so that the context can be added.
    fn number(&self, place: Place, builder: &mut Builder<Place>) -> usize {
        if let Place::Decision(node, _) = place
            && self.heeds_context(node)
        {
            let contexts = self.plan.contexts[self.plan.nodes[node].rule].len();
            for context in 0..contexts {
                builder.state(Place::Decision(node, context));
            }
        }
        builder.state(place)
    }

    /// The arm that `node` takes on a column.
    fn choose(&self, node: &Node, context: usize, column: &[TerminalId]) -> Option<usize> {
        match column.iter().find(|&&terminal| lists(node, terminal)) {
            Some(&terminal) => node.choose(terminal, &self.plan.contexts[node.rule][context]),
            None => node.arms.iter().position(|arm| arm.is_default),
        }
    }

    /// The arms between which look-ahead chooses on a column, if that is a choice point.
    fn options(&self, id: NodeId, context: usize, column: &[TerminalId]) -> Option<Vec<usize>> {
        let (Some(_), &[terminal]) = (self.sites.of(id), column) else { return None };
        let node = &self.plan.nodes[id];
        let options = node.options(terminal, &self.plan.contexts[node.rule][context]);
        (options.len() > 1).then_some(options)
    }

    /// The cell of `place` in the column with this number.
    fn cell_or_choice(&self, place: Place, column: usize, builder: &mut Builder<Place>) -> Cell {
        let terminals = &builder.effects.columns.terminals[column];
        if let Place::Decision(node, context) = place
            && let Some((site, arms)) =
                self.sites.of(node).zip(self.options(node, context, terminals))
        {
            let mut options = Vec::new();
            for arm in arms {
                let start = Place::Arm { node, arm, step: 0 };
                options.push((arm, self.cell(start, Some(terminals), builder)));
            }
            return builder.choice(site + context, column, &options);
        }
        self.cell(place, Some(terminals), builder)
    }

    /// The move from `start` on a column, or with `None` on what that place doesn't list.
    fn cell(
        &self,
        start: Place,
        column: Option<&[TerminalId]>,
        builder: &mut Builder<Place>,
    ) -> Cell {
        let (effects, reach) = (builder.effects, builder.reach);
        let mut run = Run { steps: Vec::new(), place: start, context: None, calls: Vec::new() };
        let (mut has_decided, mut is_taken) = (false, false);
        let terminals = column.unwrap_or_default();
        for _ in 0..MAX_STEPS {
            let may_look = !is_taken && (column.is_some() || !has_decided);
            let (node, arm, step) = match run.place {
                Place::Decision(..) if has_decided && reach != Reach::Decided => break,
                Place::Decision(node, own) if may_look => {
                    let is_first = run.place == start && !has_decided;
                    let is_known = is_first || !self.heeds_context(node);
                    let Some(context) = (if is_known { Some(own) } else { run.context }) else {
                        break;
                    };
                    if self.options(node, context, terminals).is_some() {
                        break;
                    }
                    let Some(arm) = self.choose(&self.plan.nodes[node], context, terminals) else {
                        return ERROR;
                    };
                    has_decided = true;
                    (node, arm, 0)
                }
                Place::Arm { node, arm, step } => (node, arm, step),
                Place::Done if terminals != [TerminalId::END] => return ERROR,
                Place::Done => {
                    return (builder.add(Move { end: End::Accept, ..Move::default() }), 0);
                }
                Place::Decision(..) => break,
            };
            let (steps, next) = {
                let arm = &self.plan.nodes[node].arms[arm];
                (&arm.steps[step..], arm.next)
            };
            let after = Place::Arm { node, arm, step: step + 1 };
            run.place = Place::Arm { node, arm, step };
            match steps.first() {
                Some(PlanStep::Token(_)) if is_taken || (column.is_none() && has_decided) => break,
                Some(PlanStep::Token(terminal)) if !terminals.contains(terminal) => return ERROR,
                Some(&PlanStep::Token(terminal)) => {
                    run.steps.push(effects.take(terminal));
                    (run.place, is_taken) = (after, true);
                    continue;
                }
                Some(&PlanStep::Reduce(id)) if is_taken && effects.stacks.looks_ahead(id) => break,
                Some(&PlanStep::Reduce(id)) => {
                    run.steps.extend(effects.reduce(id));
                    run.place = after;
                    continue;
                }
                Some(&PlanStep::Call { node: callee, context }) => {
                    let is_idle = |step: &PlanStep| matches!(step, &PlanStep::Reduce(id) if effects.reduce(id).is_none());
                    if next.is_some() || !steps[1..].iter().all(is_idle) {
                        let own = if self.has_contexts(node) { run.context } else { Some(0) };
                        run.calls.push((after, own));
                    }
                    if self.has_contexts(callee) {
                        run.context = Some(context);
                    }
                    run.place = self.enter(callee);
                }
                None => match next
                    .map(|next| (self.enter(next), run.context))
                    .or_else(|| run.calls.pop())
                {
                    Some(resumed) => (run.place, run.context) = resumed,
                    None => {
                        let end = End::Return(self.context_bits);
                        return (builder.add(Move { too_deep: None, steps: run.steps, end }), 0);
                    }
                },
            }
            if reach == Reach::Single {
                break;
            }
        }
        self.stop(run, builder)
    }

    /// The move that has come as far as `run`.
    fn stop(&self, run: Run, builder: &mut Builder<Place>) -> Cell {
        let Run { mut steps, mut place, context, calls } = run;
        // The place after the entry's rule is on the stack too, and isn't counted.
        let too_deep = (self.module.header.max_depth.filter(|_| !calls.is_empty()))
            .map(|limit| limit.saturating_add(2).saturating_sub(calls.len()));
        for (back, context) in calls {
            let entry = self.number(back, builder) << self.context_bits;
            steps.push(match context {
                Some(context) => Instruction::Push(entry | context),
                None => Instruction::PushWithContext(entry),
            });
        }
        let mut end = End::Target;
        if let Place::Decision(node, _) | Place::Arm { node, .. } = place
            && self.has_contexts(node)
        {
            steps.add_all(context.map(Instruction::SetContext));
            if matches!(place, Place::Decision(..)) && self.heeds_context(node) {
                place = Place::Decision(node, context.unwrap_or(0));
                end = if context.is_some() { End::Target } else { End::TargetInContext };
            }
        }
        (builder.add(Move { too_deep, steps, end }), self.number(place, builder))
    }

    /// The terminals on which the shortest move from `place` may differ from that on any other.
    fn listed(&self, place: Place) -> TerminalSet {
        match place {
            Place::Decision(node, _) => {
                let node = &self.plan.nodes[node];
                let mut listed = node.rejected.clone();
                let arms = node.arms.iter().filter(|arm| !arm.is_default);
                for arm in arms {
                    listed.union_with(&arm.predict);
                }
                listed
            }
            Place::Arm { node, arm, step } => {
                let token =
                    |step: &PlanStep| if let PlanStep::Token(it) = step { Some(*it) } else { None };
                self.plan.nodes[node].arms[arm].steps[step..]
                    .iter()
                    .find_map(token)
                    .into_iter()
                    .gather()
            }
            Place::Done => [TerminalId::END].into_iter().gather(),
        }
    }
}

fn lists(node: &Node, terminal: TerminalId) -> bool {
    node.rejected.contains(terminal) || node.arms.iter().any(|arm| arm.predict.contains(terminal))
}

impl Machine for Predictive<'_> {
    type State = Place;

    fn size(&self) -> usize {
        let arms = self.plan.nodes.iter().flat_map(|node| &node.arms);
        self.plan.nodes.len() + arms.map(|arm| arm.callees().count()).sum::<usize>()
    }

    fn may_share_column(&self, terminals: &[TerminalId]) -> bool {
        self.plan.nodes.iter().filter(|node| node.decides()).all(|node| {
            let undecided = self.plan.undecided(node);
            if terminals.iter().any(|&terminal| undecided.contains(terminal)) {
                return false;
            }
            self.plan.contexts[node.rule].iter().all(|context| {
                let listed = terminals.iter().filter(|&&terminal| lists(node, terminal));
                let mut arms = listed.map(|&terminal| node.choose(terminal, context));
                arms.next().is_none_or(|first| arms.all(|other| other == first))
            })
        })
    }

    fn reading(&self, lexer: &Lexer, states: &[Place]) -> Reading {
        let mut places = Vec::new();
        for &state in states {
            places.push(match state {
                Place::Decision(node, _) => PlanPlace::Decision(node),
                Place::Arm { node, arm, step } => PlanPlace::Arm { node, arm, step },
                Place::Done => PlanPlace::Done,
            });
        }
        Reading::of_places(lexer, self.plan, self.table, self.module.tokens.len(), &places)
    }

    fn start(&self, builder: &mut Builder<Place>) {
        let starts = self.module.entries.iter().map(|rule| self.enter(self.plan.starts[rule]));
        builder.table.starts = starts.map(|place| self.number(place, builder)).gather();
        builder.table.bottom = Some(builder.state(Place::Done) << self.context_bits);
    }

    fn row(&self, number: usize, builder: &mut Builder<Place>) -> Row<Cell> {
        let (place, columns) = (builder.states[number], builder.effects.columns);
        let (default, filled) = if builder.reach == Reach::Single {
            let listed = self.listed(place);
            let filled = listed.iter().flat_map(|it| &columns.of_terminal[it]).copied();
            (self.cell(place, None, builder), Vec::from_iter(filled))
        } else {
            (ERROR, Vec::from_iter(0..columns.terminals.len()))
        };
        let cell = |it: usize| (it, self.cell_or_choice(place, it, builder));
        let cells = filled.into_iter().map(cell).filter(|&(_, cell)| cell != default).gather();
        Row { default, cells }
    }
}
