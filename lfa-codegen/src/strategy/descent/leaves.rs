//! The leaves of a recursive rule: its alternatives that don't recurse.
//!
//! Most calls of a rule such as `value` or `expr` read one token and return. A recursive function
//! can't be inlined, so they would each pay for a frame and return their value through memory. So the
//! leaves get a function of their own, which is inlined.

use lfa_analysis::ll::{Arm, NodeId};
use lfa_theory::grammar::TerminalSet;

use super::{Functions, Variant};

/// A rule that is called from more places than this gets no such function.
const MAX_CALLS: usize = 8;
/// Nor does a rule whose leaves have more steps than this.
const MAX_STEPS: usize = 24;

impl Functions<'_> {
    /// The arms of a function's first decision that its callers run in its place.
    pub fn leaves(&self, root: NodeId) -> Vec<usize> {
        let node = &self.plan.nodes[root];
        if !self.calls.cycle_breakers.contains(root)
            || self.calls.count[root] > MAX_CALLS
            || !node.inputs.is_empty()
            || !node.rejected.is_empty()
            || self.sites.of(root).is_some()
            || self.inherited.inherits(node.rule)
        {
            return Vec::new();
        }
        let mut leaves = Vec::new();
        let mut steps = 0;
        for (position, arm) in node.arms.iter().enumerate() {
            if !arm.is_default
                && arm.callees().all(|callee| self.calls.flat.contains(callee))
                && arm.next.is_none_or(|next| self.can_end_at(next))
            {
                leaves.push(position);
                steps += arm.steps.len();
            }
        }
        if steps <= MAX_STEPS { leaves } else { Vec::new() }
    }

    /// Whether a left-recursive rule is complete at `node`, with nothing left to do if it ends.
    fn can_end_at(&self, node: NodeId) -> bool {
        let node = &self.plan.nodes[node];
        let ends = |arm: &Arm| arm.is_default && arm.steps.is_empty() && arm.next.is_none();
        node.is_exit && node.arms.iter().any(ends)
    }

    /// The look-aheads on which the rule doesn't end at `exit`, when it is called in `context`.
    pub fn going_on(&self, exit: NodeId, context: usize) -> TerminalSet {
        let node = &self.plan.nodes[exit];
        let context = &self.plan.contexts[node.rule][context];
        let ending = node.arms.iter().position(|arm| arm.is_default);
        let mut candidates = node.rejected.clone();
        candidates.union_with(&context.rejected);
        for arm in &node.arms {
            candidates.union_with(&arm.predict);
        }
        let mut going_on = TerminalSet::new();
        for terminal in candidates.iter() {
            if node.choose(terminal, context) != ending {
                going_on.insert(terminal);
            }
        }
        going_on
    }

    /// Which of the functions of `callee` a `caller` calls, in this `context`.
    pub fn variant_for(
        &self,
        caller: (NodeId, Variant),
        callee: NodeId,
        context: usize,
    ) -> Variant {
        let leaves = self.leaves(callee);
        let may_go_on = |&leaf: &usize| {
            let exit = self.plan.nodes[callee].arms[leaf].next;
            exit.is_some_and(|exit| !self.going_on(exit, context).is_empty())
        };
        match caller {
            (root, Variant::Deep) if root == callee => Variant::Deep,
            (_, Variant::Deep) => Variant::Only,
            _ if leaves.is_empty() => Variant::Only,
            // That would be a cycle of calls with no check of the depth.
            (_, Variant::AfterLeaf) if leaves.iter().any(may_go_on) => Variant::Only,
            _ => Variant::Leaves,
        }
    }
}
