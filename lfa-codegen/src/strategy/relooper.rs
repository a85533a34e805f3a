//! A relooper: it lays a graph of jumps out as loops and blocks, which `emit::jumps` prints.
//!
//! The strongly connected components are laid out in topological order, so that a jump forwards
//! leaves a block. A cyclic component becomes a loop, and is laid out in the same way inside, less
//! the edges to its entries. A loop with several entries starts with a `match` that picks one.

use lfa_theory::graph::{components, is_cyclic, reachable_by};
use lfa_theory::light::{Gather, Order};
use lfa_theory::{Id, IdSet, IdVec};

lfa_theory::id_type! {
    /// A member of the part of the graph that is being laid out.
    Member
}

/// The layout of a graph whose nodes are numbered from 0, and start at 0.
pub struct Flow {
    /// Tells this graph's labels from those of the graphs around it.
    pub tag: usize,
    pub units: Vec<Unit>,
    pub inlined: Vec<bool>,
    /// For each node, the loop that it is an entry of.
    pub entry_of: Vec<Option<usize>>,
    pub loops: Vec<Loop>,
}

pub enum Unit {
    Node(usize),
    Loop(usize, Vec<Unit>),
}

pub struct Loop {
    pub entries: Vec<usize>,
    /// Sorted.
    pub members: Vec<usize>,
}

impl Flow {
    /// `successors` lists a target once for each jump to it.
    pub fn new(successors: &[Vec<usize>], tag: usize) -> Self {
        let (count, successors) = (successors.len(), &connected(successors));
        let mut predecessors = vec![Vec::new(); count];
        for (from, targets) in successors.iter().enumerate() {
            for &to in targets.iter() {
                predecessors[to].push(from);
            }
        }
        let mut flow = Self {
            tag,
            units: Vec::new(),
            inlined: Vec::new(),
            entry_of: vec![None; count],
            loops: Vec::new(),
        };
        flow.units = flow.lay_out(&(0..count).gather::<Vec<_>>(), successors, &predecessors);
        flow.inlined = (0..count)
            .map(|node| predecessors[node].len() == 1 && flow.entry_of[node].is_none())
            .gather();
        flow
    }

    /// Whether only one jump leads to `node`. The caller then writes its code in place of that jump.
    pub fn is_inlined(&self, node: usize) -> bool {
        self.inlined[node]
    }

    /// Whether jumps to `node` go through a `match`, across which rustc can't see which variables
    /// have been assigned.
    pub fn is_dispatched(&self, node: usize) -> bool {
        self.entry_of[node].is_some_and(|index| self.loops[index].entries.len() > 1)
    }

    fn lay_out(
        &mut self,
        nodes: &[usize],
        successors: &[Vec<usize>],
        predecessors: &[Vec<usize>],
    ) -> Vec<Unit> {
        // The entries of the loops around `nodes` are the only ones marked so far.
        let edges: IdVec<Member, Vec<Member>> = (nodes.iter())
            .map(|&node| {
                let targets = successors[node].iter().filter(|&&to| self.entry_of[to].is_none());
                targets.filter_map(|to| nodes.binary_search(to).ok().map(Member::new)).gather()
            })
            .gather();
        let mut units = Vec::new();
        for component in components(&edges).into_iter().rev() {
            if !is_cyclic(&component, &edges) {
                units.push(Unit::Node(nodes[component[0].index()]));
                continue;
            }
            let mut members: Vec<_> = component.iter().map(|member| nodes[member.index()]).gather();
            members.order();
            let is_entry = |node: usize| {
                node == 0
                    || predecessors[node].iter().any(|from| members.binary_search(from).is_err())
            };
            let entries: Vec<_> = members.iter().copied().filter(|&node| is_entry(node)).gather();
            let index = self.loops.len();
            for &entry in entries.iter() {
                self.entry_of[entry] = Some(index);
            }
            self.loops.push(Loop { entries, members: members.clone() });
            units.push(Unit::Loop(index, self.lay_out(&members, successors, predecessors)));
        }
        units
    }
}

/// The graph, with jumps from the start to whatever it doesn't reach, so that each loop has an entry.
/// Precedence can leave a rule no way to finish, and what follows a call of it is then dead code.
fn connected(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut graph = successors.to_vec();
    let mut reached = IdSet::new();
    for root in 0..successors.len() {
        if reached.contains(Member::new(root)) {
            continue;
        }
        if root > 0 {
            // Twice, since a node with one jump to it is written at that jump, and this one has no code.
            graph[0].extend_from_slice(&[root, root]);
        }
        let found = reachable_by(&[Member::new(root)], &mut |node, next| {
            if !reached.contains(node) {
                for &to in &successors[node.index()] {
                    next.push(Member::new(to));
                }
            }
        });
        reached.union_with(&found);
    }
    graph
}
