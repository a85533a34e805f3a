//! How attributes are evaluated from a tree: which rules are functions and which are scheduled, and
//! the plan of each production. `emit::deferred` describes the two ways.

use std::rc::Rc;

use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::graph::cycles;
use lfa_theory::light::{AddAll, HashMap, SortedMap};
use lfa_theory::{IdSet, IdVec};

use crate::attributes::{
    ArgumentSites, BlockId, Borrowing, Evaluation, EvaluationStep, Kind, MultiVisit, Storage,
};
use crate::ir::Module;

pub struct TreeWalk<'m> {
    pub sites: Rc<ArgumentSites<'m>>,
    /// Of every production but a scoped helper's, which is part of its user's.
    pub plans: SortedMap<ProductionId, Evaluation<'m>>,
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
    pub fn new(sites: &Rc<ArgumentSites<'m>>) -> Self {
        let module = sites.module;
        let sites = Rc::clone(sites);
        let multi_visit = MultiVisit::new(&sites);
        let mut plans = SortedMap::new();
        for (id, production) in module.productions.entries() {
            if !sites.is_scoped(production.rule) {
                plans.insert(id, Evaluation::new(&sites, &multi_visit, id, Storage::Locals));
            }
        }
        let mut walk = Self {
            sites,
            plans,
            loops: HashMap::new(),
            scheduled: IdSet::new(),
            recursive: IdSet::new(),
        };
        walk.find_loops();
        walk.recursive = walk.rules_on_cycles(&|_| true);
        // A cycle through a rule that borrows has to nest anyway.
        walk.scheduled = walk.rules_on_cycles(&|rule| !walk.borrows(rule));
        for plan in walk.plans.values() {
            if plan.blocks[Evaluation::OWN].is_dynamic || walk.is_long_list(plan) {
                walk.scheduled.insert(plan.names.production.rule);
            }
        }
        for plan in walk.plans.values_mut() {
            if walk.scheduled.contains(plan.names.production.rule) {
                let id = plan.blocks[Evaluation::OWN].production;
                *plan = Evaluation::new(&walk.sites, &multi_visit, id, Storage::Columns);
            }
        }
        for (id, side) in std::mem::take(&mut walk.loops) {
            if !walk.scheduled.contains(walk.plans[&id].names.production.rule) {
                walk.loops.insert(id, side);
            }
        }
        walk
    }

    pub fn module(&self) -> &'m Module {
        self.sites.module
    }

    pub fn plans_of(&self, rule: RuleId) -> impl Iterator<Item = &Evaluation<'m>> {
        self.sites.productions_of[rule].iter().map(|id| &self.plans[id])
    }

    /// Which end of `block`, if either, is a turn of a loop rather than a call.
    pub fn loop_of(&self, plan: &Evaluation, block: BlockId) -> Option<Side> {
        let production = &self.module().productions[plan.blocks[block].production];
        match self.loops.get(&plan.blocks[Evaluation::OWN].production) {
            Some(Side::Left) if block == Evaluation::OWN => Some(Side::Left),
            Some(Side::Right) if plan.tail_calls().contains(&block) => Some(Side::Right),
            _ if block == Evaluation::OWN => None,
            _ => (production.rules().next() == Some((0, production.rule))).then_some(Side::Left),
        }
    }

    /// The rule of the whole element that `step` evaluates.
    pub fn rule_of(
        &self,
        plan: &Evaluation,
        block: BlockId,
        step: &EvaluationStep,
    ) -> Option<RuleId> {
        let Kind::Element { position, .. } = step.kind else { return None };
        match self.module().productions[plan.blocks[block].production].elements[position].symbol {
            Symbol::Rule(rule) => Some(rule),
            Symbol::Terminal(_) => None,
        }
    }

    /// Whether the scheduler evaluates the whole element of `step` itself, rather than by a call.
    pub fn is_handed_over(
        &self,
        plan: &Evaluation,
        block: BlockId,
        step: &EvaluationStep,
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
        self.sites.is_scoped(rule) || self.scheduled.contains(rule) && outlive()
    }

    fn borrows(&self, rule: RuleId) -> bool {
        self.module().rules[rule].parameters.iter().any(|it| Borrowing::of(&it.ty).nests())
    }

    /// Whether a production is left-recursive, is no loop, and needs no frame of its caller's.
    fn is_long_list(&self, plan: &Evaluation) -> bool {
        let (names, id) = (&plan.names, plan.blocks[Evaluation::OWN].production);
        names.production.elements.first().is_some_and(|first| {
            first.symbol == Symbol::Rule(names.production.rule)
                && !self.loops.contains_key(&id)
                && names.outlive_locals(names.rule, &first.arguments, 0, true)
        })
    }

    fn find_loops(&mut self) {
        let mut left_recursive = IdSet::new();
        for (&id, plan) in &self.plans {
            let first = plan.blocks[Evaluation::OWN]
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
    fn rules_on_cycles(&self, count: &dyn Fn(RuleId) -> bool) -> IdSet<RuleId> {
        let mut callees: IdVec<RuleId, Vec<RuleId>> = IdVec::of_defaults(self.module().rules.len());
        for plan in self.plans.values().filter(|plan| count(plan.names.production.rule)) {
            for (block, inner) in plan.blocks.entries() {
                let looped = self.loop_of(plan, block).map(|side| match side {
                    Side::Left => 0,
                    Side::Right => inner.elements.len() - 1,
                });
                let rules = self.module().productions[inner.production].rules();
                let called = rules.filter(|&(position, _)| Some(position) != looped);
                callees[plan.names.production.rule].add_all(called.map(|(_, rule)| rule));
            }
        }
        let mut rules = IdSet::new();
        for cycle in cycles(&callees) {
            rules.extend(cycle);
        }
        rules
    }
}
