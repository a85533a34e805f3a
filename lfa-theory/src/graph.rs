//! Reachability and cycles in directed graphs whose nodes are identifiers.
//!
//! The algorithms work on plain numbers, so that they are compiled once and not for each kind of
//! identifier. None of them recurses.

use crate::{Id, IdSet, IdVec};

/// The successors of each node.
pub type Edges<I> = IdVec<I, Vec<I>>;

/// The `roots`, and every node that `edges` lead to from them.
pub fn reachable<I: Id>(roots: &[I], edges: &Edges<I>) -> IdSet<I> {
    reachable_by(roots, &mut |node, successors| successors.extend_from_slice(&edges[node]))
}

/// As [`reachable`], for a graph that isn't stored. `add_successors` is called once for each node
/// that is reached, and pushes that node's successors.
pub fn reachable_by<I: Id>(
    roots: &[I],
    add_successors: &mut dyn FnMut(I, &mut Vec<I>),
) -> IdSet<I> {
    let mut reached = IdSet::new();
    let mut pending = roots.to_vec();
    while let Some(node) = pending.pop() {
        if reached.insert(node) {
            add_successors(node, &mut pending);
        }
    }
    reached
}

/// The strongly connected components of a graph, each after every component that it reaches.
pub fn components<I: Id>(successors: &IdVec<I, Vec<I>>) -> Vec<Vec<I>> {
    let successor = |node, nth: usize| {
        let all: &[I] = successors[I::new(node)].as_slice();
        if nth < all.len() { Some(all[nth].index()) } else { None }
    };
    let mut components = Vec::new();
    tarjan(successors.len(), &successor, &mut |nodes| {
        let mut component = Vec::with_capacity(nodes.len());
        for &node in nodes {
            component.push(I::new(node));
        }
        components.push(component);
    });
    components
}

/// The [`components`] whose nodes lie on a cycle.
pub fn cycles<I: Id>(edges: &Edges<I>) -> Vec<Vec<I>> {
    let mut cycles = components(edges);
    cycles.retain(|component| is_cyclic(component, edges));
    cycles
}

/// Whether the nodes of one of the [`components`] lie on a cycle.
pub fn is_cyclic<I: Id>(component: &[I], edges: &Edges<I>) -> bool {
    component.len() > 1 || edges[component[0]].contains(&component[0])
}

/// Tarjan's algorithm (1972). `successor(node, n)` is the `n`th successor of `node`, if it has one.
fn tarjan(
    node_count: usize,
    successor: &dyn Fn(usize, usize) -> Option<usize>,
    report: &mut dyn FnMut(&[usize]),
) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node on `open`: the lowest height of that stack that it is known to reach.
    let mut low = vec![UNSEEN; node_count];
    let low = low.as_mut_slice();
    let mut open = Vec::new();
    // The depth-first path: each node, its height on `open`, and the edge to follow next.
    let mut path = Vec::new();
    for root in 0..node_count {
        if low[root] != UNSEEN {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        path.push((root, open.len(), 0));
        while let Some(&mut (node, height, ref mut edge)) = path.last_mut() {
            match successor(node, *edge) {
                Some(next) if low[next] == UNSEEN => {
                    open.push(next);
                    low[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(next) => {
                    low[node] = low[node].min(low[next]);
                    *edge += 1;
                }
                None => {
                    path.pop();
                    if low[node] == height {
                        let component = &open[height - 1..];
                        for &member in component {
                            low[member] = DONE;
                        }
                        report(component);
                        open.truncate(height - 1);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::RuleId;
    use crate::testing::Random;

    /// Warshall's algorithm: whether a path of one or more edges leads from each node to each.
    fn transitive_closure(edges: &Edges<RuleId>) -> Vec<Vec<bool>> {
        let row = |from| edges.ids().map(|to| edges[from].contains(&to)).collect();
        let mut leads: Vec<Vec<bool>> = edges.ids().map(row).collect();
        for via in 0..edges.len() {
            for from in 0..edges.len() {
                for to in 0..edges.len() {
                    leads[from][to] |= leads[from][via] && leads[via][to];
                }
            }
        }
        leads
    }

    #[test]
    fn reachability_and_cycles_agree_with_the_transitive_closure() {
        for seed in 0..300 {
            let mut random = Random::new(seed);
            let size = 1 + random.below(10);
            let mut successors =
                |_| (0..random.below(3)).map(|_| RuleId::new(random.below(size))).collect();
            let edges: Edges<RuleId> = (0..size).map(&mut successors).collect();
            let closure = transitive_closure(&edges);
            let leads = |from: RuleId, to: RuleId| closure[from.index()][to.index()];
            let components = components(&edges);
            let place = |node| components.iter().position(|it| it.contains(&node)).unwrap();
            let cyclic = cycles(&edges).concat();
            assert_eq!(components.concat().len(), size);
            for from in edges.ids() {
                assert_eq!(cyclic.contains(&from), leads(from, from));
                let reached = reachable(&[from], &edges);
                for to in edges.ids() {
                    assert_eq!(reached.contains(to), from == to || leads(from, to));
                    let is_mutual = from == to || leads(from, to) && leads(to, from);
                    assert_eq!(place(from) == place(to), is_mutual);
                    assert!(!leads(from, to) || place(to) <= place(from));
                }
            }
        }
    }
}
