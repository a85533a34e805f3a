//! Inherited attributes as the plain arguments of a descent's functions.
//!
//! The rewriting knows nothing of them, so this works back from its result: a call's arguments are
//! those of the productions that go on to take its value, and a label is a slot of the value stack.
//! Wherever that has no one answer the descent is *refused*, and the grammar is evaluated after the
//! parse instead: if factored calls differ in their arguments, if a rule with parameters has been
//! unfolded into another, or if its left recursion changes them.

use std::cell::Cell;

use lfa_theory::grammar::{ProductionId, RuleId};
use lfa_theory::light::{AddAll, Gather, HashSet, SortedMap, SortedSet};

use crate::attributes::{ArgumentSites, Kind, MultiVisit, Plan, Storage};
use crate::ir::Module;
use crate::lower::can_fail;
use lfa_analysis::ll::{self, Arm, NodeId, Step};

pub struct Inherited<'a> {
    pub outline: ArgumentSites<'a>,
    /// Of each alternative that has parameters or arguments.
    pub plans: SortedMap<ProductionId, Plan<'a>>,
    is_refused: Cell<bool>,
}

/// A point in an arm: the steps still to come, and where they lead.
#[derive(Clone, Copy)]
pub struct Rest<'a> {
    pub steps: &'a [Step],
    pub next: Option<NodeId>,
}

/// A production that takes a value off the stack, and the value's position in it.
pub type Taker = (ProductionId, usize);

/// One thing that a call may turn out to be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    pub element: Taker,
    /// The alternative that the element was written in, and the height of the stack at which its
    /// symbols start. `None` if it is outside the region: this is a helper's.
    pub owner: Option<(Taker, usize)>,
}

impl<'a> Inherited<'a> {
    pub fn new(module: &'a Module) -> Self {
        let outline = ArgumentSites::new(module);
        let pieces =
            if module.has_parameters() { MultiVisit::new(&outline) } else { MultiVisit::default() };
        let owners = module.productions.entries().filter(|&(id, production)| {
            !outline.is_plain(id) && !outline.is_scoped(production.rule)
        });
        let plans: SortedMap<_, _> =
            owners.map(|(id, _)| (id, Plan::new(&outline, &pieces, id, Storage::Inline))).gather();
        let is_refused = Cell::new(!plans.values().all(is_computed_in_passing));
        Self { outline, plans, is_refused }
    }

    pub fn refuse_if(&self, condition: bool) {
        self.is_refused.set(self.is_refused() || condition);
    }

    pub fn is_refused(&self) -> bool {
        self.is_refused.get()
    }

    /// Whether the code of `rule` can name a parameter or another production's label.
    pub fn inherits(&self, rule: RuleId) -> bool {
        !self.outline.module.rules[rule].parameters.is_empty() || self.outline.is_scoped(rule)
    }

    /// What may become of the value that is on top of a stack of `height` before `rest`.
    pub fn uses(&self, plan: &ll::Plan, rest: Rest, height: usize) -> SortedSet<Use> {
        let (mut uses, mut seen) = (SortedSet::new(), HashSet::new());
        let mut pending = vec![(rest, height, height - 1, None)];
        'paths: while let Some((rest, mut height, mut slot, mut element)) = pending.pop() {
            for &step in rest.steps {
                let taken = match step {
                    Step::Token(_) => 0,
                    Step::Call { node, .. } => plan.nodes[node].inputs.len(),
                    Step::Reduce(id) => self.outline.module.productions[id].elements.len(),
                };
                let base = height - taken;
                height = base + 1;
                if slot < base {
                    continue;
                }
                let position = std::mem::replace(&mut slot, base) - base;
                let Step::Reduce(id) = step else { continue };
                let element = *element.get_or_insert((id, position));
                if !self.outline.is_scoped(self.outline.module.productions[id].rule) {
                    uses.insert(Use { element, owner: Some(((id, position), base)) });
                    continue 'paths;
                }
            }
            let Some(next) = rest.next else {
                uses.extend(element.map(|element| Use { element, owner: None }));
                continue;
            };
            if seen.insert((next, slot, element)) {
                let arms = plan.nodes[next].arms.iter();
                pending.add_all(arms.map(|arm| (Rest::of(arm), height, slot, element)));
            }
        }
        uses
    }

    /// Whether `arm` ends with a call of `root` whose value is the rule's, with nothing left to do
    /// and no argument that borrows a local.
    pub fn is_tail_call(&self, plan: &ll::Plan, arm: &Arm, root: NodeId) -> bool {
        let module = self.outline.module;
        let rule = &module.rules[plan.nodes[root].rule];
        let next = arm.next.filter(|_| !rule.parameters.is_empty() && arm.recurses_to(root));
        let Some([Arm { steps, next: None, .. }]) = next.map(|next| &plan.nodes[next].arms[..])
        else {
            return false;
        };
        let production = |step: &Step| if let Step::Reduce(id) = step { Some(*id) } else { None };
        let reduced: Option<Vec<_>> = steps.iter().map(production).collect();
        let Some(reduced @ [helpers @ .., owner]) = reduced.as_deref() else { return false };
        let (Some(owner), Some(call)) =
            (self.plans.get(owner), module.productions[reduced[0]].elements.last())
        else {
            return false;
        };
        helpers.iter().all(|&helper| owner.names.hands_on(helper))
            && owner.names.returns_last()
            && owner.names.outlive_locals(
                rule,
                &call.arguments,
                owner.names.production.elements.len() - 1,
                false,
            )
    }
}

impl<'a> Rest<'a> {
    pub fn of(arm: &'a Arm) -> Self {
        Self { steps: &arm.steps, next: arm.next }
    }
}

/// Whether each argument can be computed as its element begins, from the stack as it is. One that
/// can fail can't be: its error would span an alternative whose end isn't known yet.
fn is_computed_in_passing(plan: &Plan) -> bool {
    let (module, own) = (plan.names.module, &plan.blocks[Plan::OWN]);
    let is_at_hand =
        |variable| own.elements.contains(&variable) || plan.parameters().contains(&variable);
    let mut elements =
        plan.blocks.iter().flat_map(|block| &module.productions[block.production].elements);
    plan.looks_left
        && !elements.any(|element| element.arguments.iter().any(can_fail))
        && own.steps.iter().all(|step| match step.kind {
            Kind::Argument { .. } => false,
            Kind::Element { .. } => step.reads.iter().all(|read| is_at_hand(read.variable)),
            _ => true,
        })
}
