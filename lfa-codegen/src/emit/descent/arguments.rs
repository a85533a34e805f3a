//! The code for a call's arguments, and for an action that can read parameters. For
//! `a:item rest(depth + a)`, where `a` is in the slot `__v1`:
//!
//! ```text
//! let __called = __parse2_rest(__tokens, __failure, __depth, depth + __v1);
//! ```

use lfa_theory::light::{AddAll, Gather};
use proc_macro2::{Ident, TokenStream};

use lfa_theory::grammar::{ProductionId, RuleId};

use super::body::{Body, Slot};
use crate::attributes::uses::Mode;
use crate::attributes::{BlockId, Evaluation, Kind, Operand, Read};
use crate::emit::actions::Site;
use crate::emit::computed::Spans;
use crate::emit::hygiene::mark_used;
use crate::emit::steps::{Arguments, Later, Writer};
use crate::ir::Parameter;
use crate::quote;
use crate::strategy::descent::{Rest, Taker};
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
    /// What the value about to be pushed on `stack` may be, and in which alternatives.
    pub fn owners(&self, stack: &[Slot], rest: Rest) -> Vec<(Taker, Owner)> {
        let (inherited, mut owners) = (&self.descent.inherited, Vec::new());
        for found in inherited.uses(self.descent.plan, rest, stack.len() + 1) {
            let Some(((production, position), base)) = found.owner else {
                owners.add_all(
                    self.enclosing.iter().flatten().map(|owner| (found.element, owner.clone())),
                );
                continue;
            };
            let slots = &stack[base..base + position];
            let values = slots.iter().map(|slot| slot.value.clone()).gather();
            owners.push((found.element, Owner { production, position, values }));
        }
        owners
    }

    /// The arguments of a call, which all its `owners` agree on.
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
            find_calls(
                &writer,
                Evaluation::OWN,
                Some(owner.position),
                *element,
                &turns,
                &mut found,
            );
            for call in found.iter() {
                later.extend(&call.later);
            }
            calls.add_all(found.pop().map(|call| (writer, call, element.1, owner.position)));
        }
        let Some((writer, call, position, scope)) = calls.first() else {
            return Arguments::default();
        };
        writer.arguments(call.block, *position, *scope, call.operands, &later)
    }

    /// Gives the parameters of `rule` the arguments of its tail call, after which comes `next`.
    pub fn pass_to_self(&self, rule: RuleId, stack: &[Slot], next: Option<NodeId>) -> TokenStream {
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

    /// The value of a production that has parameters or arguments.
    pub fn inherited_value(
        &self,
        id: ProductionId,
        elements: &[Slot],
        site: Site,
        spans: Spans,
    ) -> TokenStream {
        let values: Vec<_> = elements.iter().map(|slot| slot.value.clone()).gather();
        let mut writer = self.writer(id, &values, site);
        let (plan, mut code) = (writer.plan, TokenStream::new());
        let (block, later) =
            (&plan.blocks[Evaluation::OWN], self.read_in_turns(plan.names.production.rule));
        let is_element =
            |step: &&crate::attributes::EvaluationStep| matches!(step.kind, Kind::Element { .. });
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
            let later = || writer.after(Evaluation::OWN, index, &later);
            code.extend(match step.kind {
                Kind::Label { .. } => writer.statements(Evaluation::OWN, step, None, &later()),
                Kind::Computed(index) => writer.computed(Evaluation::OWN, index, spans, &later()),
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
        for (&variable, value) in plan.blocks[Evaluation::OWN].elements.iter().zip(values) {
            if let Some(value) = &value {
                writer.names[variable] = value.clone();
            }
        }
        writer
    }

    /// What the loop of a left-recursive rule reads of its parameters, each time round.
    fn read_in_turns(&self, rule: RuleId) -> Later {
        let inherited = &self.descent.inherited;
        let plans =
            inherited.sites.productions_of[rule].iter().filter_map(|id| inherited.plans.get(id));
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
        for &helper in helper.iter() {
            find_calls(writer, helper, None, element, &later, found);
        }
        if (inner.production, *position) == element {
            found.push(Call { block, operands, later });
        }
    }
}
