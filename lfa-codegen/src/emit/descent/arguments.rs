//! The code for a call's arguments, and for an action that can read parameters.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use lfa_theory::grammar::{ProductionId, RuleId, Symbol};

use super::body::{Body, Slot};
use super::inherited::{Rest, Taker};
use crate::attributes::uses::Mode;
use crate::attributes::{BlockId, Kind, Operand, Plan, Read};
use crate::emit::actions::Site;
use crate::emit::computed::Spans;
use crate::emit::hygiene::mark_used;
use crate::emit::steps::{Arguments, Later, Writer};
use crate::ir::Parameter;
use lfa_analysis::ll::NodeId;

/// An alternative that is open, as far as its element at `position`.
#[derive(Clone)]
pub struct Owner {
    production: ProductionId,
    position: usize,
    /// The variables of the elements before that.
    values: Vec<Option<Ident>>,
}

/// An element with arguments, as the plan of an alternative has it.
struct Call<'p> {
    block: BlockId,
    operands: &'p [Operand],
    later: Later,
}

impl<'a> Body<'a> {
    /// What the value about to be pushed on `stack` may be, and in which alternatives. The slots
    /// that its arguments may move from are marked.
    pub fn owners(&self, stack: &mut [Slot], rest: Rest) -> Vec<(Taker, Owner)> {
        let (inherited, mut owners) = (&self.descent.inherited, Vec::new());
        for found in inherited.uses(self.descent.plan, rest, stack.len() + 1) {
            let Some(((production, position), base)) = found.owner else {
                owners.extend(
                    self.enclosing.iter().flatten().map(|owner| (found.element, owner.clone())),
                );
                continue;
            };
            let slots = &mut stack[base..base + position];
            let plan = &inherited.plans[&production];
            for (slot, &variable) in slots.iter_mut().zip(&plan.blocks[Plan::OWN].elements) {
                let steps = plan.blocks[Plan::OWN].steps.iter();
                let mut reads =
                    steps.filter(|step| step.is_direct(position)).flat_map(|step| &step.reads);
                slot.may_be_moved |=
                    reads.any(|read| read.variable == variable && read.mode != Mode::Borrow);
            }
            let values = slots.iter().map(|slot| slot.value.clone()).collect();
            owners.push((found.element, Owner { production, position, values }));
        }
        owners
    }

    /// The arguments of a call, which all its `owners` must agree on.
    pub fn arguments(&self, owners: &[(Taker, Owner)]) -> Arguments {
        let mut later = Later::default();
        let mut calls = Vec::new();
        for (element, owner) in owners {
            let writer = self.writer(
                owner.production,
                &owner.values,
                Site { span: quote!(), source: quote!() },
            );
            let (mut found, turns) =
                (Vec::new(), self.read_in_turns(writer.plan.names.production.rule));
            find_calls(&writer, Plan::OWN, Some(owner.position), *element, &turns, &mut found);
            found.iter().for_each(|call| later.extend(&call.later));
            calls.extend(found.pop().map(|call| (writer, call, element.1, owner.position)));
        }
        let mut written = calls.iter().map(|(writer, call, position, scope)| {
            writer.arguments(call.block, *position, *scope, call.operands, &later)
        });
        let spelling =
            |Arguments { aliases, values }: &Arguments| quote!(#aliases #(#values),*).to_string();
        let first = written.next().unwrap_or_default();
        self.descent.inherited.refuse_if(
            calls.len() != owners.len() || written.any(|it| spelling(&it) != spelling(&first)),
        );
        first
    }

    /// Gives the parameters of `rule` the arguments of its tail call, after which comes `next`.
    pub fn pass_to_self(
        &self,
        rule: RuleId,
        stack: &mut [Slot],
        next: Option<NodeId>,
    ) -> TokenStream {
        let (rule, owners) =
            (&self.descent.module.rules[rule], self.owners(stack, Rest { steps: &[], next }));
        let (bindings, values) = self.arguments(&owners).bind(rule);
        let mut code = bindings;
        for (Parameter { name, .. }, value) in rule.parameters.iter().zip(values) {
            let used = mark_used(name, false);
            code.extend(quote!(#name = #value; #used));
        }
        quote!({ #code })
    }

    /// Checks that the parameters in scope are those of a production about to be reduced, which has
    /// `below` under it on the stack.
    pub fn check_scope(&self, id: ProductionId, below: &[Slot]) {
        let (module, inherited) = (self.descent.module, &self.descent.inherited);
        let production = &module.productions[id];
        let function = self.root.map(|root| self.descent.plan.nodes[root].rule);
        let outermost = function.filter(|_| below.is_empty() && self.enclosing.is_none());
        let has_parameters = |rule: RuleId| !module.rules[rule].parameters.is_empty();
        inherited.refuse_if(has_parameters(production.rule) && outermost != Some(production.rule));
        // Nor may they hide the names that another rule's code takes from outside the grammar.
        let is_foreign = inherited.plans.contains_key(&id) && function != Some(production.rule);
        inherited.refuse_if(is_foreign && function.is_some_and(has_parameters));
        if outermost.is_some_and(|rule| {
            has_parameters(rule) && production.symbols().next() == Some(Symbol::Rule(rule))
        }) {
            inherited.refuse_if(
                !inherited.plans.get(&id).is_some_and(|it| it.names.repeats_on_the_left()),
            );
        }
    }

    /// The value of a production that has parameters or arguments.
    pub fn inherited_value(
        &self,
        id: ProductionId,
        elements: &[Slot],
        site: Site,
        spans: Spans,
    ) -> TokenStream {
        let values: Vec<_> = elements.iter().map(|slot| slot.value.clone()).collect();
        let mut writer = self.writer(id, &values, site);
        let (plan, mut code) = (writer.plan, TokenStream::new());
        let (block, later) =
            (&plan.blocks[Plan::OWN], self.read_in_turns(plan.names.production.rule));
        let is_element =
            |step: &&crate::attributes::Step| matches!(step.kind, Kind::Element { .. });
        // A label gets its own name back, unless an argument may have moved a part of it.
        for label in &plan.names.labels {
            let Some(variable) = label.element.map(|position| block.elements[position]) else {
                continue;
            };
            let moves_part = |read: &Read| {
                read.variable == variable && read.mode != Mode::Borrow && !read.members.is_empty()
            };
            let is_read =
                block.steps.iter().filter(|it| !is_element(it)).any(|it| it.reads(variable));
            if is_read
                && !block.steps.iter().filter(is_element).flat_map(|it| &it.reads).any(moves_part)
            {
                let slot = std::mem::replace(&mut writer.names[variable], label.name.clone());
                code.extend(writer.define(variable, quote!(#slot)));
            }
        }
        for (index, step) in block.steps.iter().enumerate() {
            let later = || writer.after(Plan::OWN, index, &later);
            code.extend(match step.kind {
                Kind::Label { .. } => writer.statements(Plan::OWN, step, None, &later()),
                Kind::Computed(index) => writer.computed(Plan::OWN, index, spans, &later()),
                _ => continue,
            });
        }
        code.extend(writer.conclusion(&later));
        quote!({ #code })
    }

    /// A writer for whom the first elements of a production are in `values`.
    fn writer(&self, id: ProductionId, values: &[Option<Ident>], site: Site) -> Writer<'a> {
        let plan = &self.descent.inherited.plans[&id];
        let mut writer = Writer::new(plan, Some(site));
        for (&variable, value) in plan.blocks[Plan::OWN].elements.iter().zip(values) {
            value.iter().for_each(|value| writer.names[variable] = value.clone());
        }
        writer
    }

    /// What the loop of a left-recursive rule reads of its parameters, each time round.
    fn read_in_turns(&self, rule: RuleId) -> Later {
        let inherited = &self.descent.inherited;
        let plans =
            inherited.outline.productions_of[rule].iter().filter_map(|id| inherited.plans.get(id));
        plans
            .filter(|plan| plan.names.repeats_on_the_left())
            .fold(Later::default(), |later, plan| {
                Writer::new(plan, None).and(&later, plan.parameters_read_in_turns())
            })
    }
}

/// Finds `element` in `block` and in its helpers, under the element at `only` if that is given.
fn find_calls<'p>(
    writer: &Writer<'p>,
    block: BlockId,
    only: Option<usize>,
    element: Taker,
    outer: &Later,
    found: &mut Vec<Call<'p>>,
) {
    let inner = &writer.plan.blocks[block];
    for (index, step) in inner.steps.iter().enumerate() {
        let Kind::Element { position, operands, helper } = &step.kind else { continue };
        if only.is_some_and(|only| only != *position) {
            continue;
        }
        let later = writer.after_element(block, index, outer);
        helper.iter().for_each(|&helper| find_calls(writer, helper, None, element, &later, found));
        if (inner.production, *position) == element {
            found.push(Call { block, operands, later });
        }
    }
}
