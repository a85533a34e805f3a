//! IELR(1), after Denny and Malloy (2010): split a state only where that changes what some cell of
//! the table holds once precedence is applied.
//!
//! Each LALR cell with several actions is traced backwards. An [`Annotation`] says, in terms of one
//! state's kernel, which of the cell's reductions will turn up. The trace ends where the answer no
//! longer matters, which for operators is at once. Two copies of a state may be merged if they
//! agree on all its annotations.
//!
//! Cells that no declaration bears on are traced together, for as long as their terminals fare alike.
//!
//! The paper compares only the winning actions. Here a merge may not make a new conflict either,
//! so that every conflict that is reported is one of Knuth's automaton.

use super::automaton::{StateId, predecessors};
use super::flow::{Flow, KernelIndex, Origin};
use super::item::Source;
use super::lookahead::{GotoId, ReductionSets};
use super::settle::{Cell, Judge, Outcome, contested_cells};
use super::split::{Isocores, Policy};
use crate::grammar::{ProductionId, TerminalId, TerminalSet};
use crate::light::{Gather, HashMap};
use crate::{Id, IdSet, IdVec, LimitExceeded};

/// How many annotations there may be for each state that the caller allows.
const ANNOTATIONS_PER_STATE: usize = 20;

/// An annotation with more open questions than this is kept, without trying their combinations.
const MOST_COMBINED: usize = 4;

/// When a reduction takes part in a cell.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Condition {
    Always,
    /// If the terminal is a look-ahead of one of these kernel items: never, if there are none.
    Kernel(IdSet<KernelIndex>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Annotation {
    /// An index into [`Ielr::cells`].
    cell: usize,
    /// One for each of the cell's reductions.
    conditions: Vec<Condition>,
}

/// A cell, which also stands for the others of its state that differ from it only in their terminal.
struct Traced {
    cell: Cell,
    /// No declaration bears on it, so it holds just the actions that turn up.
    is_plain: bool,
}

/// An annotation of a state, and the terminals for which it is still to be traced back.
type Pending = (StateId, Annotation, TerminalSet);

pub(super) struct Ielr<'a> {
    flow: &'a Flow<'a>,
    judge: &'a Judge<'a>,
    cells: Vec<Traced>,
    /// Each with the terminals that it holds for.
    annotations: IdVec<StateId, Vec<(Annotation, TerminalSet)>>,
    /// The look-aheads that a state's annotations ask about, for each kernel item.
    relevant: IdVec<StateId, Vec<TerminalSet>>,
    copies: IdVec<StateId, Vec<StateId>>,
}

impl<'a> Ielr<'a> {
    /// The policy, or `None` if it is plain already that no state needs splitting.
    pub fn new(
        flow: &'a Flow<'a>,
        judge: &'a Judge<'a>,
        lalr: &ReductionSets,
        state_limit: usize,
    ) -> Result<Option<Self>, LimitExceeded> {
        let automaton = flow.lalr.automaton;
        let mut ielr = Self {
            flow,
            judge,
            cells: Vec::new(),
            annotations: IdVec::of_defaults(automaton.len()),
            relevant: IdVec::of_defaults(automaton.len()),
            copies: IdVec::of_defaults(automaton.len()),
        };
        let mut pending: Vec<Pending> = Vec::new();
        for (id, state) in automaton.entries() {
            let mut certain = None;
            let first = pending.len();
            for cell in contested_cells(id, state, &lalr[id]) {
                let certain = certain.get_or_insert_with(|| ielr.certain_lookaheads(id));
                let conditions = ielr.first_conditions(&cell, certain);
                let terminal = cell.terminal;
                let is_plain = !judge.bears_on(&cell);
                let is_alike = |(_, known, _): &&mut Pending| {
                    let other = &ielr.cells[known.cell];
                    other.is_plain
                        && other.cell.shift == cell.shift
                        && other.cell.reductions == cell.reductions
                        && known.conditions == conditions
                };
                if is_plain
                    && let Some((_, _, terminals)) = pending[first..].iter_mut().find(is_alike)
                {
                    terminals.insert(terminal);
                    continue;
                }
                let annotation = Annotation { cell: ielr.cells.len(), conditions };
                ielr.cells.push(Traced { cell, is_plain });
                if ielr.matters(&annotation) {
                    pending.push((id, annotation, TerminalSet::from_iter([terminal])));
                }
            }
        }
        if pending.is_empty() {
            return Ok(None);
        }
        ielr.trace_back(pending, state_limit.saturating_mul(ANNOTATIONS_PER_STATE))?;
        Ok(Some(ielr))
    }

    /// For each reduction of a state, look-aheads that it has on every path there. This settles
    /// all of an operator's cells together, with no tracing.
    fn certain_lookaheads(&self, state: StateId) -> Vec<TerminalSet> {
        let common = |gotos: &Vec<GotoId>| {
            let mut sets = gotos.iter().map(|&goto| &self.flow.always[goto]);
            let first = sets.next().cloned().unwrap_or_default();
            sets.fold(
                first,
                |all, set| if all.is_subset(set) { all } else { all.intersection(set) },
            )
        };
        self.flow.lalr.lookback[state].iter().map(common).gather()
    }

    fn first_conditions(&self, cell: &Cell, certain: &[TerminalSet]) -> Vec<Condition> {
        let (lalr, state) = (self.flow.lalr, &self.flow.lalr.automaton[cell.state]);
        let condition = |&production: &ProductionId| {
            let index = state.complete.partition_point(|&other| other < production);
            if certain[index].contains(cell.terminal) {
                return Condition::Always;
            }
            let in_kernel = state.kernel.iter().position(|&item| {
                let facts = &lalr.items.facts[item];
                facts.next.is_none() && facts.item.source == Source::Production(production)
            });
            let origin = match in_kernel {
                Some(at) => Origin::Kernel(KernelIndex::new(at)),
                // An ε-production looks back to the one goto of its own state.
                None => Origin::Closure(lalr.lookback[cell.state][index][0]),
            };
            self.condition(&[origin], cell.terminal)
        };
        cell.reductions.iter().map(condition).gather()
    }

    /// When `terminal` is a look-ahead of any of some items of one state.
    fn condition(&self, origins: &[Origin], terminal: TerminalId) -> Condition {
        let mut kernel = IdSet::new();
        for origin in origins {
            match *origin {
                Origin::Kernel(at) => _ = kernel.insert(at),
                Origin::Closure(goto) if self.flow.always[goto].contains(terminal) => {
                    return Condition::Always;
                }
                Origin::Closure(goto) if self.flow.lalr.follow[goto].contains(terminal) => {
                    kernel.union_with(&self.flow.feeders[goto]);
                }
                Origin::Closure(_) => {}
            }
        }
        Condition::Kernel(kernel)
    }

    fn trace_back(&mut self, mut pending: Vec<Pending>, limit: usize) -> Result<(), LimitExceeded> {
        let predecessors = predecessors(self.flow.lalr.automaton);
        let mut seen = HashMap::new();
        for (state, annotation, terminals) in &pending {
            seen.insert((*state, annotation.clone()), terminals.clone());
        }
        while let Some((state, annotation, terminals)) = pending.pop() {
            LimitExceeded::check(seen.len(), limit, "notes on where to split LR states")?;
            for &from in &predecessors[state] {
                let mut left = terminals.clone();
                while !left.is_empty() {
                    let (earlier, mut alike) = self.step_back(from, state, &annotation, &left);
                    left.subtract(&alike);
                    if !self.matters(&earlier) {
                        continue;
                    }
                    let known = seen.entry((from, earlier.clone())).or_default();
                    alike.subtract(known);
                    if known.union_with(&alike) {
                        pending.push((from, earlier, alike));
                    }
                }
            }
            self.record(state, annotation, terminals);
        }
        Ok(())
    }

    /// What an annotation of `state` is in its predecessor `from`, for the first of the `terminals`
    /// and those that fare as it does.
    fn step_back(
        &self,
        from: StateId,
        state: StateId,
        annotation: &Annotation,
        terminals: &TerminalSet,
    ) -> (Annotation, TerminalSet) {
        let terminal = terminals.iter().next().expect("an annotation has a terminal");
        let mut alike = terminals.clone();
        let is_alone = terminals.len() == 1;
        let mut conditions = Vec::with_capacity(annotation.conditions.len());
        for condition in &annotation.conditions {
            let Condition::Kernel(kernel) = condition else {
                conditions.push(Condition::Always);
                continue;
            };
            let mut origins = Vec::new();
            for at in kernel.iter() {
                let origin = self.flow.origin(from, state, at);
                if !is_alone && let Origin::Closure(goto) = origin {
                    for set in [&self.flow.always[goto], &self.flow.lalr.follow[goto]] {
                        if set.contains(terminal) {
                            alike = alike.intersection(set);
                        } else {
                            alike.subtract(set);
                        }
                    }
                }
                origins.push(origin);
            }
            conditions.push(self.condition(&origins, terminal));
        }
        (Annotation { cell: annotation.cell, conditions }, alike)
    }

    fn record(&mut self, state: StateId, annotation: Annotation, terminals: TerminalSet) {
        let relevant = &mut self.relevant[state];
        relevant.resize(self.flow.lalr.automaton[state].kernel.len(), TerminalSet::new());
        for condition in &annotation.conditions {
            if let Condition::Kernel(kernel) = condition {
                for at in kernel.iter() {
                    relevant[at.index()].union_with(&terminals);
                }
            }
        }
        self.annotations[state].push((annotation, terminals));
    }

    /// Whether the look-aheads of the annotated state can change the cell.
    fn matters(&self, annotation: &Annotation) -> bool {
        let is_open = |c: &&Condition| matches!(c, Condition::Kernel(kernel) if !kernel.is_empty());
        let open = annotation.conditions.iter().filter(is_open).count();
        if open == 0 || open > MOST_COMBINED || self.cells[annotation.cell].is_plain {
            return open > 0;
        }
        let outcome = |mut answers: usize| {
            self.outcome(annotation, &mut |kernel| {
                let answer = !kernel.is_empty() && answers & 1 == 1;
                answers >>= usize::from(!kernel.is_empty());
                answer
            })
        };
        let with_none = outcome(0);
        (1..1 << open).any(|answers| outcome(answers) != with_none)
    }

    /// What the cell holds, given the answer to each condition.
    fn outcome(
        &self,
        annotation: &Annotation,
        holds: &mut dyn FnMut(&IdSet<KernelIndex>) -> bool,
    ) -> Outcome {
        let cell = &self.cells[annotation.cell].cell;
        let mut reductions = Vec::new();
        for (&production, condition) in cell.reductions.iter().zip(&annotation.conditions) {
            if !matches!(condition, Condition::Kernel(kernel) if !holds(kernel)) {
                reductions.push(production);
            }
        }
        self.judge.settle(self.flow.lalr.automaton, &Cell { reductions, ..*cell }).0
    }

    fn may_merge(&self, core: StateId, ours: &[TerminalSet], theirs: &[TerminalSet]) -> bool {
        // The copies agree on every cell whose terminal is in the same sets of both.
        let mut differing = TerminalSet::new();
        for (own, other) in ours.iter().zip(theirs) {
            differing.add_difference(own, other);
        }
        if differing.is_empty() {
            return true;
        }
        for (annotation, terminals) in &self.annotations[core] {
            if !terminals.intersects(&differing) {
                continue;
            }
            for terminal in terminals.intersection(&differing).iter() {
                if !self.agree(annotation, terminal, [ours, theirs]) {
                    return false;
                }
            }
        }
        true
    }

    /// Whether merging two copies, with these look-aheads, leaves the cell on `terminal` as it is.
    /// An empty cell may gain a reduction: the error is then found a little later.
    fn agree(
        &self,
        annotation: &Annotation,
        terminal: TerminalId,
        both: [&[TerminalSet]; 2],
    ) -> bool {
        let [ours, theirs] = both;
        let has = |sets: &[TerminalSet], kernel: &IdSet<KernelIndex>| {
            for at in kernel.iter() {
                if sets[at.index()].contains(terminal) {
                    return true;
                }
            }
            false
        };
        // Most often one reduction tells them apart, and then the cell need not be worked out.
        let mut differences = 0;
        let mut has_common = false;
        for condition in &annotation.conditions {
            let (own, other) = match condition {
                Condition::Always => (true, true),
                Condition::Kernel(kernel) => (has(ours, kernel), has(theirs, kernel)),
            };
            differences += usize::from(own != other);
            has_common |= own && other;
        }
        if differences == 0
            || differences == 1 && !has_common && self.cells[annotation.cell].is_plain
        {
            return true;
        }
        let alone = |sets| self.outcome(annotation, &mut |k| has(sets, k));
        let apart = [alone(ours), alone(theirs)];
        let merged = self.outcome(annotation, &mut |k| has(ours, k) || has(theirs, k));
        let keeps = |own: &Outcome| own.winner().is_none() || own.winner() == merged.winner();
        apart.iter().all(keeps) && apart.contains(&merged)
    }
}

impl Policy for Ielr<'_> {
    fn tracks(&self, core: StateId) -> bool {
        !self.annotations[core].is_empty()
    }

    fn place(&mut self, core: StateId, lookaheads: &mut [TerminalSet], made: &Isocores) -> StateId {
        for (set, relevant) in lookaheads.iter_mut().zip(&self.relevant[core]) {
            *set = set.intersection(relevant);
        }
        let fits = |&copy: &StateId| self.may_merge(core, &made[copy].lookaheads, lookaheads);
        self.copies[core].iter().copied().find(fits).unwrap_or_else(|| {
            self.copies[core].push(StateId::new(made.len()));
            StateId::new(made.len())
        })
    }
}
