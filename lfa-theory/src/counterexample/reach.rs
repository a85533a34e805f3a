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
use crate::light::{HashSet, Order};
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
    let mut debts = Vec::<Debt>::new();
    for &way in ways {
        let mut is_met = false;
        let mut owing = Vec::new();
        for &item in way {
            is_met |= map.rests[item].first.contains(terminal);
            if map.rests[item].solid == 0 {
                owing.push(item);
            }
        }
        debts.push(if is_met { None } else { Some(owing) });
    }
    search(map, states, &debts, terminal)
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
    let entry = |state, depth, above: Option<usize>, debts: Vec<Debt>| {
        Reverse((depth + map.distance[state], Reverse(depth), state, above, debts))
    };
    let mut queue = BinaryHeap::new();
    for state in states.iter() {
        queue.push(entry(state, 0, None, debts.to_vec()));
    }
    for _ in 0..MAX_STEPS {
        let Reverse((_, Reverse(depth), state, mut above, mut debts)) = queue.pop()?;
        let mut is_paid = true;
        let mut is_hopeless = false;
        for debt in &mut debts {
            if let Some(owing) = debt.take() {
                *debt = pass_on(map, state, owing, terminal);
            }
            if let Some(owing) = debt {
                is_paid = false;
                is_hopeless |= owing.is_empty();
            }
        }
        if is_paid {
            let mut stack = map.path_to(state);
            while let Some(top) = above {
                stack.push(tops[top].0);
                above = tops[top].1;
            }
            return Some(stack);
        }
        if is_hopeless || !seen.insert((state, debts.clone())) {
            continue;
        }
        tops.push((state, above));
        for debt in &mut debts {
            let Some(owing) = debt else { continue };
            for item in owing {
                *item = item.retreated();
            }
        }
        for &below in &map.predecessors[state] {
            queue.push(entry(below, depth + 1, Some(tops.len() - 1), debts.clone()));
        }
    }
    None
}

/// Moves a debt from the items that the closure of `state` added to those of its kernel.
fn pass_on(map: &Map, state: StateId, mut owing: Vec<ItemId>, terminal: TerminalId) -> Debt {
    let mut kernel = Vec::new();
    let mut asked = IdSet::new();
    while let Some(item) = owing.pop() {
        if map.dot(item) > 0 {
            kernel.push(item);
        } else if let Some(head) = map.head(item).filter(|&head| asked.insert(head)) {
            for parent in map.parents(state, head) {
                let rest = &map.rests[parent.advanced()];
                if rest.first.contains(terminal) {
                    return None;
                }
                if rest.solid == 0 {
                    owing.push(parent);
                }
            }
        }
    }
    kernel.order();
    kernel.dedup();
    Some(kernel)
}
