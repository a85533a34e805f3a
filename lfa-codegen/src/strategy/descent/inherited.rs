//! Inherited attributes as the plain arguments of a descent's functions.
//!
//! The rewriting for LL knows nothing of them, so this works back from its result: a call's arguments
//! are those of the productions that go on to take its value, and a label is a slot of the value
//! stack. [`super::check`] finds where that has no one answer.

use std::rc::Rc;

use lfa_theory::grammar::{ProductionId, RuleId};
use lfa_theory::light::{AddAll, Gather, HashSet, SortedMap, SortedSet};

use crate::attributes::{ArgumentSites, Evaluation, MultiVisit, Storage};

use lfa_analysis::ll::{self, Arm, NodeId, PlanStep};

pub struct Inherited<'a> {
    pub sites: Rc<ArgumentSites<'a>>,
    /// Of each alternative that has parameters or arguments.
    pub plans: SortedMap<ProductionId, Evaluation<'a>>,
}

/// A point in an arm: the steps still to come, and where they lead.
#[derive(Clone, Copy)]
pub struct Rest<'a> {
    pub steps: &'a [PlanStep],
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
    pub fn new(sites: &Rc<ArgumentSites<'a>>) -> Self {
        let module = sites.module;
        let sites = Rc::clone(sites);
        let multi_visit =
            if module.has_parameters() { MultiVisit::new(&sites) } else { MultiVisit::default() };
        let owners = module
            .productions
            .entries()
            .filter(|&(id, production)| !sites.is_plain(id) && !sites.is_scoped(production.rule));
        let plans: SortedMap<_, _> = owners
            .map(|(id, _)| (id, Evaluation::new(&sites, &multi_visit, id, Storage::Inline)))
            .gather();
        Self { sites, plans }
    }

    /// Whether the code of `rule` can name a parameter or another production's label.
    pub fn inherits(&self, rule: RuleId) -> bool {
        !self.sites.module.rules[rule].parameters.is_empty() || self.sites.is_scoped(rule)
    }

    /// What may become of the value that is on top of a stack of `height` before `rest`.
    pub fn uses(&self, plan: &ll::Plan, rest: Rest, height: usize) -> SortedSet<Use> {
        let (mut uses, mut seen) = (SortedSet::new(), HashSet::new());
        let mut pending = vec![(rest, height, height - 1, None)];
        'paths: while let Some((rest, mut height, mut slot, mut element)) = pending.pop() {
            for &step in rest.steps {
                let taken = match step {
                    PlanStep::Token(_) => 0,
                    PlanStep::Call { node, .. } => plan.nodes[node].inputs.len(),
                    PlanStep::Reduce(id) => self.sites.module.productions[id].elements.len(),
                };
                let base = height - taken;
                height = base + 1;
                if slot < base {
                    continue;
                }
                let position = std::mem::replace(&mut slot, base) - base;
                let PlanStep::Reduce(id) = step else { continue };
                let element = *element.get_or_insert((id, position));
                if !self.sites.is_scoped(self.sites.module.productions[id].rule) {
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
        let module = self.sites.module;
        let rule = &module.rules[plan.nodes[root].rule];
        let next = arm.next.filter(|_| !rule.parameters.is_empty() && arm.recurses_to(root));
        let Some([Arm { steps, next: None, .. }]) = next.map(|next| &plan.nodes[next].arms[..])
        else {
            return false;
        };
        let production =
            |step: &PlanStep| if let PlanStep::Reduce(id) = step { Some(*id) } else { None };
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
