//! Joins the steps between one decision and the next, and drops the nodes that nothing reaches.

use lfa_theory::light::{AddAll, Gather};
use lfa_theory::{IdSet, IdVec};

use super::{Arm, Node, NodeId, Plan, PlanStep};

pub fn compact(mut plan: Plan) -> Plan {
    let mut jumps_to = IdVec::<NodeId, usize>::of_defaults(plan.nodes.len());
    let mut called: IdSet<NodeId> = start_nodes(&plan).into_iter().gather();
    for id in reachable(&plan) {
        for arm in &plan.nodes[id].arms {
            called.extend(arm.callees());
            if let Some(next) = arm.next {
                jumps_to[next] += 1;
            }
        }
    }
    for id in reachable(&plan) {
        let mut arms = std::mem::take(&mut plan.nodes[id].arms);
        for arm in &mut arms {
            // A right-recursive call ends its arm, so that a parser can resume after it.
            while let Some(next) = arm.next.filter(|_| !arm.is_right_recursive) {
                let node = &mut plan.nodes[next];
                if node.decides() || node.is_exit || jumps_to[next] > 1 || called.contains(next) {
                    break;
                }
                let Arm { steps, next, is_right_recursive, .. } = node.arms.remove(0);
                arm.steps.extend(steps);
                (arm.next, arm.is_right_recursive) = (next, is_right_recursive);
            }
        }
        plan.nodes[id].arms = arms;
    }
    renumber(plan)
}

/// The nodes that the start rules lead to, each after some node that leads to it.
fn reachable(plan: &Plan) -> Vec<NodeId> {
    plan.closure(start_nodes(plan), |arm| {
        let mut targets: Vec<_> = arm.callees().gather();
        targets.add_all(arm.next);
        targets
    })
}

fn start_nodes(plan: &Plan) -> Vec<NodeId> {
    plan.starts.values().copied().gather()
}

fn renumber(plan: Plan) -> Plan {
    let order: IdVec<NodeId, NodeId> = reachable(&plan).into();
    let Plan { nodes, mut starts, contexts } = plan;
    let mut new_id: IdVec<NodeId, NodeId> = nodes.ids().gather();
    for (new, &old) in order.entries() {
        new_id[old] = new;
    }
    let mut old_nodes: IdVec<NodeId, Option<Node>> = nodes.into_iter().map(Some).gather();
    let mut nodes = IdVec::new();
    for &old in order.iter() {
        let Some(mut node) = old_nodes[old].take() else { continue };
        for arm in &mut node.arms {
            arm.next = arm.next.map(|next| new_id[next]);
            for step in &mut arm.steps {
                if let PlanStep::Call { node, .. } = step {
                    *node = new_id[*node];
                }
            }
        }
        nodes.push(node);
    }
    for node in starts.values_mut() {
        *node = new_id[*node];
    }
    Plan { nodes, starts, contexts }
}
