//! The ways on from a point of the parse, and the look-aheads that each is for.

use lfa_theory::grammar::TerminalSet;

use super::NodeId;
use super::left_corner::GoalId;
use super::opening::Opening;
use super::sentential::{Edge, FormsId, Item};

/// The forms of a point that have one head.
pub struct Branch {
    /// `None` for the empty form.
    pub head: Option<Item>,
    /// The forms without their head.
    pub rest: FormsId,
    /// Only for the look-aheads on which the parser may take this branch.
    pub opening: Opening,
    pub next: Option<NodeId>,
}

impl Branch {
    pub fn edge(&self) -> Edge {
        (self.head, self.rest)
    }

    pub fn goal(&self) -> Option<GoalId> {
        if let Some(Item::Goal(goal)) = self.head { Some(goal) } else { None }
    }
}

/// The look-aheads that `branches` are for, unless one can match nothing: what follows isn't known yet.
pub fn look_aheads(branches: &[Branch]) -> Option<TerminalSet> {
    let mut terminals = TerminalSet::new();
    for branch in branches {
        if !branch.opening.vanishing.is_empty() {
            return None;
        }
        terminals.union_with(&branch.opening.first());
    }
    Some(terminals)
}

/// Those of `branches` that can begin with one of `terminals`, for only these look-aheads.
pub fn restricted(branches: &[Branch], terminals: &TerminalSet) -> Vec<Branch> {
    let mut kept = Vec::new();
    for branch in branches {
        let mut opening = Opening::default();
        for (&first_move, own) in &branch.opening.taking {
            if own.intersects(terminals) {
                opening.taking.insert(first_move, own.intersection(terminals));
            }
        }
        if !opening.taking.is_empty() {
            kept.push(Branch { opening, ..*branch });
        }
    }
    kept
}

/// Adds the branches for other look-aheads. Equal forms stay one branch.
pub fn merge(branches: &mut Vec<Branch>, others: Vec<Branch>) {
    for other in others {
        let at = branches.partition_point(|known| known.edge() < other.edge());
        match branches.get_mut(at) {
            Some(known) if known.edge() == other.edge() => {
                for (&first_move, terminals) in &other.opening.taking {
                    known.opening.taking.entry(first_move).or_default().union_with(terminals);
                }
            }
            _ => branches.insert(at, other),
        }
    }
}
