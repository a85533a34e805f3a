//! Running an automaton on a word.

use std::cmp::Reverse;

use super::chart::{Chart, ItemId};
use super::{Acceptance, Pda, StackId, StateId};
use crate::util::Budget;
use crate::{Id, IdVec, LimitExceeded};

/// One way through a word: one that accepts it or, if there is none, one that reads the most of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Whether the automaton accepts the word.
    pub accepted: bool,
    /// How many symbols were read.
    pub read: usize,
    /// The transitions taken, as positions in [`Pda::transitions`].
    pub moves: Vec<usize>,
}

/// A row of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The state.
    pub state: StateId,
    /// The stack, top first.
    pub stack: Vec<StackId>,
    /// How many symbols have been read.
    pub read: usize,
}

impl Pda {
    /// Tries every way through `word` at once. This ends for any automaton, in at most cubic time,
    /// even if ε-transitions can push for ever.
    pub fn run(&self, word: &[impl AsRef<str>], limit: usize) -> Result<Run, LimitExceeded> {
        let budget = &mut Budget::new(limit);
        let (standard, origins) = self.standard_with_origins(budget)?;
        let word: Vec<_> = word.iter().map(|symbol| self.inputs.get(symbol.as_ref())).collect();
        let chart = Chart::new(&standard, Some(&word), budget)?;
        let lengths = lengths(&chart);
        let accepts = |&id: &ItemId| {
            let item = &chart.items[id];
            let is_empty = item.within.is_none() && item.popped == 1;
            item.place.read == word.len()
                && standard.may_accept_in(item.place.state)
                && (is_empty || self.acceptance == Acceptance::FinalState)
        };
        let accepting = chart.items.ids().filter(accepts).min_by_key(|&id| lengths[id]);
        let furthest = || {
            let is_ours = |&id: &ItemId| chart.items[id].place.state.index() < self.states.len();
            let progress = |&id: &ItemId| Reverse((chart.items[id].place.read, lengths[id]));
            chart.items.ids().filter(is_ours).min_by_key(progress)
        };
        let last = accepting.or_else(furthest).unwrap_or(ItemId::new(0));
        budget.spend(lengths[last])?;
        let moves = moves(&chart, last).into_iter().filter_map(|at| *origins.get(at)?).collect();
        Ok(Run { accepted: accepting.is_some(), read: chart.items[last].place.read, moves })
    }

    /// The trace of a `run` of this automaton: the initial configuration, and one after each move.
    pub fn configurations(
        &self,
        run: &Run,
        limit: usize,
    ) -> Result<Vec<Configuration>, LimitExceeded> {
        let mut budget = Budget::new(limit);
        let mut current =
            Configuration { state: self.start, stack: self.initial_stack.clone(), read: 0 };
        let mut trace = Vec::new();
        for &position in &run.moves {
            let transition = &self.transitions[position];
            budget.spend(1 + current.stack.len())?;
            let stack = [&transition.push, &current.stack[transition.pop.len()..]].concat();
            let read = current.read + usize::from(transition.read.is_some());
            let next = Configuration { state: transition.to, stack, read };
            trace.push(std::mem::replace(&mut current, next));
        }
        trace.push(current);
        Ok(trace)
    }
}

/// The item that made the call within which `item` lies.
fn caller(chart: &Chart, item: ItemId) -> Option<ItemId> {
    chart.items[item].within.map(|(call, _)| chart.calls[call].callers[0])
}

/// The number of moves from the initial configuration to each item.
fn lengths(chart: &Chart) -> IdVec<ItemId, usize> {
    let mut lengths: IdVec<ItemId, usize> = IdVec::new();
    for (id, item) in chart.items.entries() {
        let before = caller(chart, id).map_or(0, |caller| lengths[caller]);
        lengths.push(before.saturating_add(item.moves));
    }
    lengths
}

/// The transitions from the initial configuration to `last`.
fn moves(chart: &Chart, last: ItemId) -> Vec<usize> {
    let mut pending: Vec<_> =
        std::iter::successors(Some(last), |&item| caller(chart, item)).collect();
    let mut moves = Vec::new();
    while let Some(id) = pending.pop() {
        match chart.items[id].from {
            Some((before, exit)) => pending.extend([exit, before]),
            None => moves.extend(chart.items[id].within.map(|(_, transition)| transition)),
        }
    }
    moves
}
