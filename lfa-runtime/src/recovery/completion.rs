//! The shortest completion: the cheapest tokens that make a sentence of what has been read.
//!
//! It is a shortest path. A vertex is a state on top of some part of the stack, and an edge finishes
//! one of that state's kernel items. No edge leads up the stack, so the time is linear in its depth.
//! It follows the grammar and not ACTION, and so ends even where precedence left no way on.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::guide::{Guide, Symbol};
use super::record::push_sparingly;
use crate::lr::Tables;

/// A completion that makes up tokens in more than this many rules is too long, once its search has
/// also passed [`MAX_EDGES`]. Its tree could take many times the memory of the input.
const MAX_CLOSED: usize = 4096;

const MAX_EDGES: usize = 1 << 18;

/// One step of a completion.
#[derive(Clone, Copy, Debug)]
pub(super) enum Closing {
    Invent(u16),
    /// A rule that is too large to make up.
    Omit(u32),
    Reduce(u32),
}

/// An item that a path finishes, after the one at `previous`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    previous: Option<u32>,
    production: u32,
    dot: u32,
}

/// Completes the stack of `states`, bottom first. If they are only the top of a stack, it goes as
/// far as they reach. If that is too long, the error says how many states were closed.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn complete(
    tables: &Tables<'_>,
    entry: usize,
    states: &[u32],
) -> Result<Vec<Closing>, usize> {
    let guide = Guide::new(tables);
    let mut closing = Vec::new();
    if let [_] = states {
        invent(tables, &guide, Symbol::Rule(guide.entry_rule(entry)), &mut closing);
        return Ok(closing);
    }
    for Edge { production, dot, .. } in shortest_path(tables, &guide, states)?.into_iter().rev() {
        for at in dot as usize..tables.length(production as usize) {
            invent(tables, &guide, guide.symbol(production as usize, at), &mut closing);
        }
        closing.push(Closing::Reduce(production));
    }
    Ok(closing)
}

/// The edges of the path, last first.
#[cfg_attr(debug_assertions, inline)]
fn shortest_path(
    tables: &Tables<'_>,
    guide: &Guide<'_>,
    states: &[u32],
) -> Result<Vec<Edge>, usize> {
    let mut edges = Vec::new();
    // The highest vertex first, and of those the cheapest. At height 0 the states have run out.
    let top = states.len() - 1;
    let mut queue = BinaryHeap::from([(top, Reverse((0, states[top] as usize, None)))]);
    let (mut level, mut settled) = (top, Vec::new());
    let mut last = None;
    let (mut closed, mut level_cost) = (0, 0);
    while let Some((height, Reverse((cost, state, edge)))) = queue.pop() {
        if height < level {
            level = height;
            settled.clear();
            closed += usize::from(cost > level_cost);
            level_cost = cost;
            if closed > MAX_CLOSED && edges.len() > MAX_EDGES {
                return Err(top - height);
            }
        }
        if settled.contains(&state) {
            continue;
        }
        settled.push(state);
        last = edge.map(|edge| {
            push_sparingly(&mut edges, edge);
            edges.len() as u32 - 1
        });
        if height == 0 || guide.kernel(state).any(|item| item.production.is_none()) {
            break;
        }
        for item in guide.kernel(state) {
            let Some(production) = item.production else { continue };
            let edge = Edge { previous: last, production: production as u32, dot: item.dot as u32 };
            let (height, state) = height.checked_sub(item.dot).map_or((0, 0), |below| {
                (below + 1, tables.goto(states[below] as usize, tables.head(production)))
            });
            queue.push((height, Reverse((cost + item.cost as u64, state, Some(edge)))));
        }
    }
    let edge = |index: Option<u32>| index.map(|index| edges[index as usize]);
    Ok(core::iter::successors(edge(last), |it| edge(it.previous)).collect())
}

/// Appends the shortest derivation of `symbol`.
#[cfg_attr(debug_assertions, inline)]
fn invent(tables: &Tables<'_>, guide: &Guide<'_>, mut symbol: Symbol, closing: &mut Vec<Closing>) {
    let mut open = Vec::new();
    loop {
        match symbol {
            Symbol::Terminal(terminal) => closing.push(Closing::Invent(terminal)),
            Symbol::Rule(rule) => match guide.shortest(rule) {
                Some(production) => open.push((production, 0)),
                None => closing.push(Closing::Omit(rule as u32)),
            },
        }
        symbol = loop {
            let Some((production, at)) = open.pop() else { return };
            if at < tables.length(production) {
                open.push((production, at + 1));
                break guide.symbol(production, at);
            }
            closing.push(Closing::Reduce(production as u32));
        };
    }
}
