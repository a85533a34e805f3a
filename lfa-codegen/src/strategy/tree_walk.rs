//! How attributes are evaluated from a tree: which rules are functions and which are scheduled, and
//! the plan of each production. `emit::deferred` describes the two ways.

use std::collections::{BTreeMap, HashMap};

use std::rc::Rc;

use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::{IdSet, IdVec, components};

use crate::attributes::{ArgumentSites, BlockId, Borrowing, Kind, MultiVisit, Plan, Step, Storage};
use crate::ir::Module;

pub struct TreeWalk<'m> {
    pub outline: Rc<ArgumentSites<'m>>,
    /// Of every production but a scoped helper's, which is part of its user's.
    pub plans: BTreeMap<ProductionId, Plan<'m>>,
    /// The productions whose recursion is a turn of a loop in their rule's function.
    pub loops: HashMap<ProductionId, Side>,
    pub scheduled: IdSet<RuleId>,
    /// The rules that can be open inside themselves.
    pub recursive: IdSet<RuleId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl<'m> TreeWalk<'m> {
    pub fn new(outline: &Rc<ArgumentSites<'m>>) -> Self {
        let module = outline.module;
        let outline = Rc::clone(outline);
        let pieces = MultiVisit::new(&outline);
        let owners = module.productions.entries().filter(|(_, it)| !outline.is_scoped(it.rule));
        let plans =
            owners.map(|(id, _)| (id, Plan::new(&outline, &pieces, id, Storage::Locals))).collect();
        let (scheduled, recursive) = (IdSet::new(), IdSet::new());
        let mut walk = Self { outline, plans, loops: HashMap::new(), scheduled, recursive };
        walk.find_loops();
        walk.recursive = walk.rules_on_cycles(|_| true);
        // A cycle through a rule that borrows has to nest anyway.
        walk.scheduled = walk.rules_on_cycles(|rule| !walk.borrows(rule));
        for plan in walk.plans.values() {
            if plan.blocks[Plan::OWN].is_dynamic || walk.is_long_list(plan) {
                walk.scheduled.insert(plan.names.production.rule);
            }
        }
        for (&id, plan) in &mut walk.plans {
            if walk.scheduled.contains(plan.names.production.rule) {
                *plan = Plan::new(&walk.outline, &pieces, id, Storage::Columns);
                walk.loops.remove(&id);
            }
        }
        walk
    }

    pub fn module(&self) -> &'m Module {
        self.outline.module
    }

    pub fn plans_of(&self, rule: RuleId) -> impl Iterator<Item = &Plan<'m>> {
        self.outline.productions_of[rule].iter().map(|id| &self.plans[id])
    }

    /// Which end of `block`, if either, is a turn of a loop rather than a call.
    pub fn loop_of(&self, plan: &Plan, block: BlockId) -> Option<Side> {
        let production = &self.module().productions[plan.blocks[block].production];
        match self.loops.get(&plan.blocks[Plan::OWN].production) {
            Some(Side::Left) if block == Plan::OWN => Some(Side::Left),
            Some(Side::Right) if plan.tail_calls().contains(&block) => Some(Side::Right),
            _ if block == Plan::OWN => None,
            _ => (production.rules().next() == Some((0, production.rule))).then_some(Side::Left),
        }
    }

    /// The rule of the whole element that `step` evaluates.
    pub fn rule_of(&self, plan: &Plan, block: BlockId, step: &Step) -> Option<RuleId> {
        let Kind::Element { position, .. } = step.kind else { return None };
        match self.module().productions[plan.blocks[block].production].elements[position].symbol {
            Symbol::Rule(rule) => Some(rule),
            Symbol::Terminal(_) => None,
        }
    }

    /// Whether the scheduler evaluates the whole element of `step` itself, rather than by a call.
    pub fn is_handed_over(
        &self,
        plan: &Plan,
        block: BlockId,
        step: &Step,
        scope: Option<usize>,
    ) -> bool {
        let (Some(rule), Kind::Element { position, .. }) =
            (self.rule_of(plan, block, step), &step.kind)
        else {
            return false;
        };
        let module = self.module();
        let arguments =
            &module.productions[plan.blocks[block].production].elements[*position].arguments;
        let outlive = || {
            plan.names.outlive_locals(
                &module.rules[rule],
                arguments,
                scope.unwrap_or(*position),
                true,
            )
        };
        self.outline.is_scoped(rule) || self.scheduled.contains(rule) && outlive()
    }

    fn borrows(&self, rule: RuleId) -> bool {
        self.module().rules[rule].parameters.iter().any(|it| Borrowing::of(&it.ty).nests())
    }

    /// Whether a production is left-recursive, is no loop, and needs no frame of its caller's.
    fn is_long_list(&self, plan: &Plan) -> bool {
        let (names, id) = (&plan.names, plan.blocks[Plan::OWN].production);
        names.production.elements.first().is_some_and(|first| {
            first.symbol == Symbol::Rule(names.production.rule)
                && !self.loops.contains_key(&id)
                && names.outlive_locals(names.rule, &first.arguments, 0, true)
        })
    }

    fn find_loops(&mut self) {
        let mut left_recursive = IdSet::new();
        for (&id, plan) in &self.plans {
            let first = plan.blocks[Plan::OWN]
                .steps
                .iter()
                .find(|it| matches!(it.kind, Kind::Element { .. }));
            if plan.names.repeats_on_the_left() && first.is_some_and(|step| step.is_direct(0)) {
                self.loops.insert(id, Side::Left);
                left_recursive.insert(plan.names.production.rule);
            }
        }
        for (&id, plan) in &self.plans {
            if !left_recursive.contains(plan.names.production.rule) && !plan.tail_calls().is_empty()
            {
                self.loops.insert(id, Side::Right);
            }
        }
    }

    /// The rules that call themselves, other than as loops, through rules that `count`.
    fn rules_on_cycles(&self, count: impl Fn(RuleId) -> bool) -> IdSet<RuleId> {
        let mut callees: IdVec<RuleId, Vec<RuleId>> =
            vec![Vec::new(); self.module().rules.len()].into();
        for plan in self.plans.values().filter(|plan| count(plan.names.production.rule)) {
            for (block, inner) in plan.blocks.entries() {
                let looped = self.loop_of(plan, block).map(|side| match side {
                    Side::Left => 0,
                    Side::Right => inner.elements.len() - 1,
                });
                let rules = self.module().productions[inner.production].rules();
                let called = rules.filter(|&(position, _)| Some(position) != looped);
                callees[plan.names.production.rule].extend(called.map(|(_, rule)| rule));
            }
        }
        let is_cycle =
            |group: &Vec<RuleId>| group.len() > 1 || callees[group[0]].contains(&group[0]);
        components(&callees).into_iter().filter(is_cycle).flatten().collect()
    }
}
