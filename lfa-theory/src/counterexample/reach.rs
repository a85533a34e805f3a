//! A shortest stack on which a terminal can really come next in each of some items.
//!
//! The search goes backwards from the items' state. On the way, each item either meets the
//! terminal in the rest of a production, or passes its debt on to the items that predicted it. Once
//! no debt is left, any path to the state will do. The distance from the start guides it (A*).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::map::{Map, States};
use crate::IdSet;
use crate::grammar::TerminalId;
use crate::light::{Gather, HashSet, Order};
use crate::lr::{ItemId, StateId};

/// The most stack tops that one search tries.
const MAX_STEPS: usize = 50_000;

/// The kernel items, one of whose rules the terminal must follow; `None` once it has been met.
type Debt = Option<Vec<ItemId>>;

/// The states from a start state to one of `states`, such that in each of the `ways` some item can
/// have `terminal` next.
pub(super) fn shortest_stack(
    map: &Map,
    states: &States,
    ways: &[&[ItemId]],
    terminal: TerminalId,
) -> Option<Vec<StateId>> {
    let debt = |way: &&[ItemId]| {
        let is_met = way.iter().any(|&item| map.rests[item].first.contains(terminal));
        (!is_met).then(|| way.iter().copied().filter(|&item| map.rests[item].solid == 0).gather())
    };
    search(map, states, &ways.iter().map(debt).gather::<Vec<_>>(), terminal)
}

/// The same for `terminal` coming right after the rule of `item`.
pub(super) fn stack_with_follower(
    map: &Map,
    states: &States,
    item: ItemId,
    terminal: TerminalId,
) -> Option<Vec<StateId>> {
    search(map, states, &[Some(vec![item])], terminal)
}

fn search(
    map: &Map,
    states: &States,
    debts: &[Debt],
    terminal: TerminalId,
) -> Option<Vec<StateId>> {
    // Each stack top that was tried, with the index of the one above it.
    let mut tops: Vec<(StateId, Option<usize>)> = Vec::new();
    let mut seen = HashSet::new();
    let entry = |state, depth, above, debts| {
        Reverse((depth + map.distance[state], Reverse(depth), state, above, debts))
    };
    let mut queue: BinaryHeap<_> =
        states.iter().map(|s| entry(s, 0, None, debts.to_vec())).collect();
    for _ in 0..MAX_STEPS {
        let Reverse((_, Reverse(depth), state, above, debts)) = queue.pop()?;
        let debts: Vec<_> =
            debts.into_iter().map(|debt| pass_on(map, state, debt?, terminal)).gather();
        if debts.iter().all(Option::is_none) {
            let upper = std::iter::successors(above, |&top: &usize| tops[top].1);
            return Some(
                map.path_to(state).into_iter().chain(upper.map(|top| tops[top].0)).gather(),
            );
        }
        if debts.iter().flatten().any(Vec::is_empty) || !seen.insert((state, debts.clone())) {
            continue;
        }
        tops.push((state, above));
        let retreat = |items: Vec<ItemId>| items.into_iter().map(ItemId::retreated).gather();
        let debts: Vec<Debt> = debts.into_iter().map(|debt| debt.map(retreat)).gather();
        let below = map.predecessors[state].iter();
        queue.extend(
            below.map(|&below| entry(below, depth + 1, Some(tops.len() - 1), debts.clone())),
        );
    }
    None
}

/// Moves a debt from the items that the closure of `state` added to those of its kernel.
fn pass_on(map: &Map, state: StateId, mut owing: Vec<ItemId>, terminal: TerminalId) -> Debt {
    let (mut kernel, mut asked) = (Vec::new(), IdSet::new());
    while let Some(item) = owing.pop() {
        if map.dot(item) > 0 {
            kernel.push(item);
        } else if let Some(head) = map.head(item).filter(|&head| asked.insert(head)) {
            for parent in map.parents(state, head) {
                let rest = &map.rests[parent.advanced()];
                if rest.first.contains(terminal) {
                    return None;
                }
                owing.extend((rest.solid == 0).then_some(parent));
            }
        }
    }
    kernel.order();
    kernel.dedup();
    Some(kernel)
}
