//! Precedence climbing, for a grammar that has a rule for each level of precedence.
//!
//! With `sum { term, sum "+" term }`, `term { factor, … }` and so on, a lone operand costs a call and
//! a decision at every level. Here the parser calls the lowest level at once, and goes up through
//! the others only if one of their operators comes next:
//!
//! ```text
//! sum:       factor, then on "+" or "*": climb_term and the rest of sum; else only the reductions
//! climb_term: given a factor, the rest of term
//! ```
//!
//! The parser makes the same reductions in the same order, but fewer rules are open at once.

use lfa_theory::grammar::{Grammar, Symbol, TerminalSet};
use lfa_theory::{IdSet, IdVec};

use super::compact::compact;
use super::{Arm, Node, NodeId, Plan, PlanStep};

/// A shortcut has to pass over this many levels, or decisions, to be worth its own decision.
const MIN_SKIPPED: usize = 3;

/// A longer ladder is climbed in stretches, so that the code stays linear in its length.
const MAX_SKIPPED: usize = 32;

pub fn climb_ladders(grammar: &Grammar, plan: Plan) -> Plan {
    let count = plan.nodes.len();
    let mut climbing = Climbing {
        grammar,
        original: &plan,
        plan: plan.clone(),
        climbs: IdVec::of_defaults(count),
        bypassed: IdSet::new(),
    };
    for id in plan.nodes.ids() {
        climbing.call_lowest_levels(id);
    }
    for id in Vec::from_iter(climbing.plan.nodes.ids()) {
        climbing.bypass_idle_calls(id);
    }
    if climbing.plan.nodes.len() == count { plan } else { compact(climbing.plan) }
}

struct Climbing<'a> {
    grammar: &'a Grammar,
    original: &'a Plan,
    plan: Plan,
    /// For a level, the node that completes it from a value of the given lowest level.
    climbs: IdVec<NodeId, Option<(NodeId, NodeId)>>,
    /// The nodes whose default arm some bypass already goes round.
    bypassed: IdSet<NodeId>,
}

/// A way to the end of a rule that takes no token.
#[derive(Default)]
struct Idle {
    reductions: Vec<PlanStep>,
    /// The look-aheads on which the parser leaves this way.
    operators: TerminalSet,
    /// The look-aheads that may follow it.
    follow: Option<TerminalSet>,
    decisions: Vec<NodeId>,
}

impl<'a> Climbing<'a> {
    /// Gives each arm that begins by calling a ladder a twin, for the tokens that begin an operand.
    fn call_lowest_levels(&mut self, id: NodeId) {
        let original = self.original;
        let node = &original.nodes[id];
        if !is_plain(original, node) {
            return;
        }
        for (index, arm) in node.arms.iter().enumerate() {
            let Some(top) = first_call(original, arm) else { continue };
            let mut levels = Vec::new();
            let mut level = top;
            while levels.len() <= MAX_SKIPPED
                && let Some((below, through)) = self.level_below(level)
            {
                levels.push((level, through));
                level = below;
            }
            // The lowest level is called whole: its operators, such as a call's, are the commonest.
            let Some((lowest, _)) = levels.pop() else { continue };
            let mut predict = arm.predict.clone();
            for (_, through) in &levels {
                predict = predict.intersection(&through.predict);
            }
            let is_recursive = arm.is_right_recursive && arm.steps.len() == 1;
            if levels.len() < MIN_SKIPPED || predict.is_empty() || is_recursive {
                continue;
            }
            let mut climb = None;
            for &(level, through) in levels.iter().rev() {
                climb = Some(self.climb(level, through, lowest, climb));
            }
            let mut twin = Arm { predict, ..with_first_call(arm, climb) };
            twin.steps.insert(0, PlanStep::Call { node: lowest, context: 0 });
            let arms = &mut self.plan.nodes[id].arms;
            arms[index].predict.subtract(&twin.predict);
            arms.push(twin);
        }
        self.plan.nodes[id].arms.retain(|arm| arm.is_default || !arm.predict.is_empty());
    }

    /// If most of the first tokens of `level` go to one callee, and it can end right after that
    /// call: the callee, and the arm that calls it.
    fn level_below(&self, level: NodeId) -> Option<(NodeId, &'a Arm)> {
        let node = &self.original.nodes[level];
        let mut total = 0;
        for arm in &node.arms {
            total += arm.predict.len();
        }
        let arm = node.arms.iter().find(|arm| 2 * arm.predict.len() > total)?;
        let below = first_call(self.original, arm)?;
        let has_contexts = self.original.contexts[node.rule].len() > 1;
        let is_level = is_plain(self.original, node) && !has_contexts && !arm.is_right_recursive;
        (is_level && idle(self.original, &arm.steps[1..], arm.next).is_some())
            .then_some((below, arm))
    }

    /// The node that runs the arm `through` of `level` on a value of `lowest`. `below` does the same
    /// for the level below, unless that is the lowest.
    fn climb(
        &mut self,
        level: NodeId,
        through: &Arm,
        lowest: NodeId,
        below: Option<NodeId>,
    ) -> NodeId {
        if let Some((from, known)) = self.climbs[level]
            && from == lowest
        {
            return known;
        }
        let mut arm = Arm { is_default: true, ..with_first_call(through, below) };
        let way = idle(&self.plan, &arm.steps, arm.next).unwrap_or_default();
        arm.predict = way.follow.unwrap_or_default();
        arm.predict.union_with(&way.operators);
        let inputs = vec![Symbol::Rule(self.plan.nodes[lowest].rule)];
        let climb = self.add_node(level, inputs, vec![arm]);
        self.climbs[level] = Some((lowest, climb));
        climb
    }

    /// Puts a decision before a call that goes on from a value, if it mostly has nothing to do.
    /// Factoring leaves such calls too, where it has unfolded a ladder.
    fn bypass_idle_calls(&mut self, id: NodeId) {
        for index in 0..self.plan.nodes[id].arms.len() {
            let arm = &self.plan.nodes[id].arms[index];
            if let Some(call) = arm.steps.iter().position(|&step| goes_on(&self.plan, step))
                && !(arm.is_default && self.bypassed.contains(id))
                && let Some(decision) = self.bypass(id, index, call)
            {
                self.bypass(decision, 0, 1);
            }
        }
    }

    /// Splits an arm before its step `at`, with a decision whose first arm is the rest. Its second
    /// goes idly to the end of the rule if it can, and else round the calls that it can.
    fn bypass(&mut self, id: NodeId, index: usize, at: usize) -> Option<NodeId> {
        let mut rest = self.plan.nodes[id].arms[index].clone();
        let before: Vec<PlanStep> = rest.steps.drain(..at).collect();
        let whole = idle(&self.plan, &rest.steps, rest.next);
        let is_whole = whole.is_some();
        let passed = idle_calls(&self.plan, &rest.steps);
        let way = whole.or_else(|| idle(&self.plan, &rest.steps[..passed], None))?;
        if way.decisions.len() < MIN_SKIPPED {
            return None;
        }
        let inputs = self.stack_after(self.plan.nodes[id].inputs.clone(), &before);
        let mut follow = way.follow.unwrap_or_default();
        follow.subtract(&way.operators);
        let mut next = None;
        if is_whole {
            self.bypassed.extend(way.decisions);
        } else {
            let calls: Vec<PlanStep> = rest.steps.drain(..passed).collect();
            let inputs = self.stack_after(inputs.clone(), &calls);
            let after = Arm { predict: follow.clone(), is_default: false, ..rest };
            next = Some(self.add_node(id, inputs, vec![after]));
            rest = plain_arm(TerminalSet::new(), calls, next);
        }
        let busy = Arm { predict: way.operators, is_default: false, ..rest };
        let idle = Arm { is_default: true, ..plain_arm(follow, way.reductions, next) };
        let decision = self.add_node(id, inputs, vec![busy, idle]);
        let arm = &mut self.plan.nodes[id].arms[index];
        arm.steps = before;
        arm.next = Some(decision);
        arm.is_right_recursive = false;
        Some(decision)
    }

    fn stack_after(&self, mut stack: Vec<Symbol>, steps: &[PlanStep]) -> Vec<Symbol> {
        for &step in steps {
            let (popped, pushed) = match step {
                PlanStep::Token(terminal) => (0, Symbol::Terminal(terminal)),
                PlanStep::Call { node, .. } => {
                    (self.plan.nodes[node].inputs.len(), Symbol::Rule(self.plan.nodes[node].rule))
                }
                PlanStep::Reduce(id) => {
                    let production = &self.grammar.productions()[id];
                    (production.body.len(), Symbol::Rule(production.head))
                }
            };
            stack.truncate(stack.len() - popped);
            stack.push(pushed);
        }
        stack
    }

    /// A new node in the same rule as `beside`.
    fn add_node(&mut self, beside: NodeId, inputs: Vec<Symbol>, arms: Vec<Arm>) -> NodeId {
        let rule = self.plan.nodes[beside].rule;
        let none = TerminalSet::new();
        self.plan.nodes.push(Node {
            rule,
            inputs,
            arms,
            rejected: none.clone(),
            undecided: none,
            is_exit: false,
        })
    }
}

/// Whether the look-ahead alone picks the arm.
fn is_plain(plan: &Plan, node: &Node) -> bool {
    let has_contexts = node.is_exit && plan.contexts[node.rule].len() > 1;
    node.rejected.is_empty() && node.undecided.is_empty() && !has_contexts
}

/// Whether `step` is a call that goes on from a value.
fn goes_on(plan: &Plan, step: PlanStep) -> bool {
    matches!(step, PlanStep::Call { node, .. } if !plan.nodes[node].inputs.is_empty())
}

/// How many of `steps` lead to the last of the first calls that go on from a value and may be idle.
fn idle_calls(plan: &Plan, steps: &[PlanStep]) -> usize {
    let mut count = 0;
    for (index, &step) in steps.iter().enumerate() {
        if goes_on(plan, step) && idle(plan, &[step], None).is_some() {
            count = index + 1;
        } else if !matches!(step, PlanStep::Reduce(_)) {
            break;
        }
    }
    count
}

/// The rule that an arm begins by calling, if the arm takes a token and the rule has no contexts.
fn first_call(plan: &Plan, arm: &Arm) -> Option<NodeId> {
    let Some(&PlanStep::Call { node, context: 0 }) = arm.steps.first() else { return None };
    let callee = &plan.nodes[node];
    let takes_token = !arm.is_default && callee.arms.iter().all(|arm| !arm.is_default);
    (takes_token && callee.inputs.is_empty()).then_some(node)
}

/// `arm`, with a call of `callee` for its first step, or without that step.
fn with_first_call(arm: &Arm, callee: Option<NodeId>) -> Arm {
    let mut arm = arm.clone();
    match callee {
        Some(node) => arm.steps[0] = PlanStep::Call { node, context: 0 },
        None => _ = arm.steps.remove(0),
    }
    arm
}

fn plain_arm(predict: TerminalSet, steps: Vec<PlanStep>, next: Option<NodeId>) -> Arm {
    Arm { predict, is_default: false, steps, next, is_right_recursive: false }
}

/// The way through `steps` and on from `next` that takes only default arms, if it takes no token.
fn idle(plan: &Plan, steps: &[PlanStep], next: Option<NodeId>) -> Option<Idle> {
    let mut way = Idle::default();
    // The last is done first. A jump is a call that nothing follows.
    let mut pending = Vec::new();
    let schedule = |pending: &mut Vec<PlanStep>, steps: &[PlanStep], next: Option<NodeId>| {
        pending.extend(next.map(|node| PlanStep::Call { node, context: 0 }));
        pending.extend(steps.iter().rev());
    };
    schedule(&mut pending, steps, next);
    while let Some(step) = pending.pop() {
        let id = match step {
            PlanStep::Token(_) => return None,
            PlanStep::Reduce(_) => {
                way.reductions.push(step);
                continue;
            }
            PlanStep::Call { node, .. } => node,
        };
        let node = &plan.nodes[id];
        let default = node.arms.iter().find(|arm| arm.is_default || !node.decides())?;
        if !is_plain(plan, node) || way.reductions.len() > 4 * MAX_SKIPPED {
            return None;
        }
        if node.decides() {
            way.decisions.push(id);
            for arm in node.arms.iter().filter(|arm| !arm.is_default) {
                way.operators.union_with(&arm.predict);
            }
            way.follow = Some(match &way.follow {
                Some(follow) => follow.intersection(&default.predict),
                None => default.predict.clone(),
            });
        }
        schedule(&mut pending, &default.steps, default.next);
    }
    Some(way)
}
