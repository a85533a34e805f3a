//! The control flow of one function, or of one helper that is written in place.

use lfa_analysis::ll::{Arm, NodeId, Plan};
use lfa_theory::grammar::RuleId;
use lfa_theory::{Id, IdVec};

use super::Inherited;
use crate::strategy::relooper::Flow;

/// The nodes that jumps lead to from one called node. Each has a number here, its *place*.
pub struct Region {
    pub rule: RuleId,
    /// By place. In a deep function, the place after these is where an open production is resumed.
    pub nodes: Vec<NodeId>,
    /// By place and arm.
    pub exits: Vec<Vec<Exit>>,
    /// In a deep function, the place after each right-recursive call.
    pub resumptions: Vec<usize>,
    pub flow: Flow,
}

/// How an arm ends.
#[derive(Clone, Copy)]
pub enum Exit {
    /// With the rule's value.
    Finish,
    /// With a jump to this place.
    Jump(usize),
    /// Its last step, a call of the function itself, is a jump to the start with new arguments.
    TailCall,
    /// The same, but the stack is saved on the heap first, to go on from this one of the resumptions.
    Suspend(usize),
}

impl Region {
    pub fn new(plan: &Plan, inherited: &Inherited, root: NodeId, is_deep: bool) -> Self {
        let is_tail_call = |arm: &Arm| inherited.is_tail_call(plan, arm, root);
        let nodes = plan.closure(vec![root], |arm| match arm.next {
            Some(next) if !is_tail_call(arm) => vec![next],
            _ => Vec::new(),
        });
        let mut place_of: IdVec<NodeId, usize> = vec![0; plan.nodes.len()].into();
        for (place, &node) in nodes.iter().enumerate() {
            place_of[node] = place;
        }
        let mut resumptions = Vec::new();
        let mut exits = vec![Vec::new(); nodes.len()];
        let mut successors = vec![Vec::new(); nodes.len()];
        for (place, &node) in nodes.iter().enumerate() {
            for arm in &plan.nodes[node].arms {
                let exit = match arm.next {
                    Some(next) if is_deep && arm.recurses_to(root) => {
                        let known = resumptions.iter().position(|&it| it == place_of[next]);
                        if known.is_none() {
                            resumptions.push(place_of[next]);
                        }
                        Exit::Suspend(known.unwrap_or(resumptions.len() - 1))
                    }
                    Some(_) if is_tail_call(arm) => Exit::TailCall,
                    Some(next) => Exit::Jump(place_of[next]),
                    None if is_deep => Exit::Jump(nodes.len()),
                    None => Exit::Finish,
                };
                exits[place].push(exit);
                match exit {
                    Exit::Finish => {}
                    Exit::Jump(target) => successors[place].push(target),
                    Exit::TailCall | Exit::Suspend(_) => successors[place].push(0),
                }
            }
        }
        if is_deep {
            successors.push(resumptions.clone());
        }
        let flow = Flow::new(&successors, root.index());
        Self { rule: plan.nodes[root].rule, nodes, exits, resumptions, flow }
    }

    /// How many places there are.
    pub fn places(&self) -> usize {
        self.flow.inlined.len()
    }
}
