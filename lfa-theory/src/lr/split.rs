//! Splits LR(0) states by the look-aheads of their kernels.
//!
//! Knuth's construction and IELR(1) are one propagation, and differ only in their [`Policy`]: which
//! look-aheads they track, and when two copies of a state may be one.

use std::collections::VecDeque;

use super::automaton::{Automaton, STATES, StateId, reorder};
use super::flow::Flow;
use crate::grammar::TerminalSet;
use crate::light::{AddAll, Gather, HashMap, Order};
use crate::{Id, IdSet, IdVec, LimitExceeded};

/// One copy of an LR(0) state, its core.
pub(super) struct Isocore {
    pub core: StateId,
    /// A set for each kernel item, or none at all if the core's look-aheads don't matter.
    pub lookaheads: Vec<TerminalSet>,
    successors: Vec<StateId>,
}

pub(super) type Isocores = IdVec<StateId, Isocore>;

pub(super) trait Policy {
    /// Whether any look-ahead of `core` matters.
    fn tracks(&self, core: StateId) -> bool;

    /// The copy of `core` that is to take `lookaheads`, from which this may drop what doesn't
    /// matter. To ask for a new copy, it returns the next free identifier.
    fn place(&mut self, core: StateId, lookaheads: &mut [TerminalSet], made: &Isocores) -> StateId;
}

/// Knuth's policy: only equal states are one.
#[derive(Default)]
pub(super) struct Canonical(HashMap<(StateId, Vec<TerminalSet>), StateId>);

impl Policy for Canonical {
    fn tracks(&self, _: StateId) -> bool {
        true
    }

    fn place(&mut self, core: StateId, lookaheads: &mut [TerminalSet], made: &Isocores) -> StateId {
        *self.0.entry((core, lookaheads.to_vec())).or_insert(StateId::new(made.len()))
    }
}

/// The split automaton, or `None` if it is the LR(0) one.
pub(super) fn split(
    flow: &Flow,
    policy: &mut dyn Policy,
    state_limit: usize,
) -> Result<Option<Automaton>, LimitExceeded> {
    let (cores, start_count) = (flow.lalr.automaton, flow.lalr.items.starts.len());
    let copy = |core, lookaheads| Isocore { core, lookaheads, successors: Vec::new() };
    let mut made: Isocores = cores.ids().take(start_count).map(|id| copy(id, Vec::new())).gather();
    let mut only_copy: IdVec<StateId, Option<StateId>> = IdVec::of_defaults(cores.len());
    let mut pending = VecDeque::from(made.ids().gather::<Vec<_>>());
    let mut is_pending: IdSet<_> = made.ids().gather();
    while let Some(id) = pending.pop_front() {
        is_pending.remove(id);
        let from = made[id].core;
        let mut successors = Vec::new();
        for core in cores[from].successors() {
            if let Some(target) = only_copy[core] {
                successors.push(target);
                continue;
            }
            let (mut target, mut lookaheads) = (StateId::new(made.len()), Vec::new());
            if policy.tracks(core) {
                lookaheads = flow.carry(from, &made[id].lookaheads, core);
                target = policy.place(core, &mut lookaheads, &made);
            } else {
                only_copy[core] = Some(target);
            }
            let mut changed = target.index() == made.len();
            if changed {
                made.push(copy(core, lookaheads));
                LimitExceeded::check(made.len(), state_limit, STATES)?;
            } else {
                for (known, new) in made[target].lookaheads.iter_mut().zip(&lookaheads) {
                    changed |= known.union_with(new);
                }
            }
            if changed && is_pending.insert(target) {
                pending.push_back(target);
            }
            successors.push(target);
        }
        made[id].successors = successors;
    }
    Ok((made.len() > cores.len()).then(|| assemble(cores, &made, start_count)))
}

/// The automaton of the copies that are still in use: a transition can move on to another copy.
fn assemble(cores: &Automaton, made: &Isocores, start_count: usize) -> Automaton {
    let mut automaton: Automaton = made.iter().map(|copy| cores[copy.core].clone()).gather();
    for (state, copy) in automaton.iter_mut().zip(made.iter()) {
        for (target, &new) in state.successors_mut().zip(&copy.successors) {
            *target = new;
        }
    }
    let mut order: Vec<_> = made.ids().take(start_count).gather();
    let mut seen: IdSet<_> = order.iter().copied().gather();
    let mut done = 0;
    while let Some(&id) = order.get(done) {
        let known = order.len();
        order.add_all(made[id].successors.iter().filter(|&&next| seen.insert(next)));
        order[known..].order_by_key(|&next| made[next].core);
        done += 1;
    }
    reorder(&mut automaton, &order);
    automaton
}
