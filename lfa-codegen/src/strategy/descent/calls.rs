//! The call graph: which nodes become functions, which are inlined, and where recursion is checked.

use lfa_theory::light::{AddAll, Gather, HashMap};
use lfa_theory::{IdSet, IdVec};

use super::inherited::Inherited;
use crate::ir::RuleKind;
use lfa_analysis::ll::{NodeId, Plan};

/// The most steps that inlining one function may put into its callers, in all.
const MAX_INLINED_STEPS: usize = 24;

pub struct Calls {
    /// The called nodes that aren't written inside their caller.
    pub functions: IdSet<NodeId>,
    /// Every cycle of calls goes through one of these functions.
    pub cycle_breakers: IdSet<NodeId>,
    /// The called nodes that lead to no cycle.
    pub flat: IdSet<NodeId>,
    /// The functions that are small enough for the optimiser to be told to inline them.
    pub small: IdSet<NodeId>,
    /// How many places call each node.
    pub count: IdVec<NodeId, usize>,
}

impl Calls {
    pub fn new(inherited: &Inherited, plan: &Plan) -> Self {
        let sites = &inherited.sites;
        let mut callees: HashMap<NodeId, Vec<NodeId>> = HashMap::new();
        let mut count: IdVec<NodeId, usize> = vec![0; plan.nodes.len()].into();
        let (mut open, mut cycle_breakers, mut finished) = (IdSet::new(), IdSet::new(), Vec::new());
        // A depth-first search: the target of an edge back into the path closes a cycle.
        let mut path = vec![(None, Vec::from_iter(plan.starts.values().copied()))];
        while let Some((caller, unvisited)) = path.last_mut() {
            let Some(callee) = unvisited.pop() else {
                if let Some(caller) = *caller {
                    open.remove(caller);
                    finished.push(caller);
                }
                path.pop();
                continue;
            };
            count[callee] += 1;
            if open.contains(callee) {
                cycle_breakers.insert(callee);
            } else if !callees.contains_key(&callee) {
                let mut called = Vec::new();
                for node in plan.region(callee) {
                    for arm in &plan.nodes[node].arms {
                        called.add_all(arm.callees());
                        // A tail call is a jump.
                        called.pop_if(|_| inherited.is_tail_call(plan, arm, callee));
                    }
                }
                callees.insert(callee, called.clone());
                open.insert(callee);
                path.push((Some(callee), called));
            }
        }
        // The arguments inside a scoped helper need the locals of its caller.
        let is_function = |&node: &NodeId| {
            let rule = plan.nodes[node].rule;
            count[node] > 1 && !sites.is_scoped(rule)
                || matches!(sites.module.rules[rule].kind, RuleKind::Written { .. })
        };
        let functions: IdSet<_> = callees.keys().copied().filter(is_function).gather();

        let (mut flat, mut small) = (IdSet::new(), IdSet::new());
        let mut steps_in_caller: IdVec<NodeId, usize> = vec![0; plan.nodes.len()].into();
        for node in finished {
            if callees[&node].iter().all(|&callee| flat.contains(callee)) {
                flat.insert(node);
            }
            let mut steps = 0usize;
            for member in plan.region(node) {
                for arm in &plan.nodes[member].arms {
                    steps += arm.steps.len();
                }
            }
            for &callee in &callees[&node] {
                steps = steps.saturating_add(steps_in_caller[callee]);
            }
            if !cycle_breakers.contains(node) && steps <= MAX_INLINED_STEPS / count[node] {
                small.insert(node);
            }
            if small.contains(node) || !functions.contains(node) {
                steps_in_caller[node] = steps;
            }
        }
        Self { functions, cycle_breakers, flat, small, count }
    }

    /// Whether the function of `root` can end with a call of itself.
    pub fn is_right_recursive(&self, plan: &Plan, root: NodeId) -> bool {
        self.cycle_breakers.contains(root)
            && plan
                .region(root)
                .iter()
                .any(|&node| plan.nodes[node].arms.iter().any(|arm| arm.recurses_to(root)))
    }
}
