//! Joins the steps between one decision and the next, and drops the nodes that nothing reaches.

use lfa_theory::light::Gather;
use lfa_theory::{IdSet, IdVec};

use super::{Arm, Node, NodeId, Plan, Step};

pub fn compact(mut plan: Plan) -> Plan {
    let (mut jumps_to, mut called): (IdVec<NodeId, usize>, IdSet<NodeId>) =
        (vec![0; plan.nodes.len()].into(), plan.starts.values().copied().gather());
    for arm in reachable(&plan).iter().flat_map(|&id| &plan.nodes[id].arms) {
        called.extend(arm.callees());
        arm.next.into_iter().for_each(|next| jumps_to[next] += 1);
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
    plan.closure(plan.starts.values().copied().gather(), |arm| {
        arm.callees().chain(arm.next).gather()
    })
}

fn renumber(plan: Plan) -> Plan {
    let order: IdVec<NodeId, NodeId> = reachable(&plan).into();
    let Plan { nodes, mut starts, contexts } = plan;
    let mut new_id: IdVec<NodeId, NodeId> = nodes.ids().gather();
    order.entries().for_each(|(new, &old)| new_id[old] = new);
    let mut old_nodes: IdVec<NodeId, Option<Node>> = nodes.into_iter().map(Some).gather();
    let mut nodes: IdVec<NodeId, Node> =
        order.iter().filter_map(|&old| old_nodes[old].take()).gather();
    for arm in nodes.iter_mut().flat_map(|node| &mut node.arms) {
        arm.next = arm.next.map(|next| new_id[next]);
        for step in &mut arm.steps {
            if let Step::Call { node, .. } = step {
                *node = new_id[*node];
            }
        }
    }
    starts.values_mut().for_each(|node| *node = new_id[*node]);
    Plan { nodes, starts, contexts }
}
