//! Turns each sequence of an instance into a production, with its labels and its outcome.

use lfa_theory::grammar::RuleId;
use lfa_theory::light::{Gather, Order};
use quote::ToTokens;

use super::folds;
use super::guards::Resolved;
use super::instances::{Builder, Built, Instance};
use super::label_reads::LabelReads;
use super::resolve::Alternative;
use super::terms::{Role, Term, contributors, spell};
use super::types::Substitution;
use crate::diagnostic::Place;
use crate::ir::{Action, ActionId, Binding, Body, Outcome, Production, Value};
use crate::syntax::Sequence;
use crate::visit::VisitMut;

impl Builder<'_> {
    pub fn add_productions(&mut self, instance: Instance) -> Built<()> {
        let template = &self.templates[&instance.template];
        let mut substitution =
            Substitution { parameters: &template.rule.generics, types: instance.types };
        for alternative in &template.alternatives {
            let mut copies = Vec::new();
            for (sequence, terms) in &alternative.sequences {
                let mut terms = terms.clone();
                for term in terms.iter_mut() {
                    if !instance.actuals.is_empty() {
                        folds::substitute(term, &mut substitution);
                    }
                    term.substitute(&instance.actuals);
                }
                let action = self.action_of(instance.id, alternative, sequence.place);
                let (mut production, guard_labels) =
                    self.production(instance.id, sequence, &terms, alternative, action.is_some())?;
                if let Some(Resolved::Rust(guard)) = &alternative.guard {
                    let own =
                        (self.add_action(guard.action.clone(), &mut substitution), guard_labels);
                    production.guard = Some(guard.of_production(&self.module, &production, own));
                }
                if let Some(action) = action {
                    let id = match alternative.sequences.len() {
                        1 => self.add_action(action, &mut substitution),
                        _ => self.share_action(
                            action,
                            &mut production.bindings,
                            &mut copies,
                            &mut substitution,
                        ),
                    };
                    production.outcome = Outcome::Action(id);
                }
                self.module.productions.push(production);
            }
        }
        Ok(())
    }

    /// A record's alternative always has equations, if only none.
    fn action_of(&self, rule: RuleId, alternative: &Alternative, place: Place) -> Option<Action> {
        let no_equations = |_| Action::plain(Body::Equations(Vec::new()), place);
        alternative
            .action
            .clone()
            .or_else(|| self.module.rules[rule].record.as_ref().map(no_equations))
    }

    /// The production with no action and no guard yet, and the labels that its guard reads.
    fn production(
        &mut self,
        rule: RuleId,
        sequence: &Sequence,
        terms: &[Term],
        alternative: &Alternative,
        has_action: bool,
    ) -> Built<(Production, Vec<Binding>)> {
        let has_default = !has_action && self.module.rules[rule].ty.is_some();
        let id = self.module.new_alternative();
        let mut production = Production::empty(rule, id, sequence.place, spell(terms));
        let mut guard = None;
        match &alternative.guard {
            Some(Resolved::Flags(condition)) => production.condition = Some(condition.clone()),
            Some(Resolved::Rust(own)) => guard = Some(own),
            None => {}
        }
        let mut guard_labels = Vec::new();
        production.level = alternative.level;
        production.preferred = usize::from(alternative.is_preferred);
        let mut members = Vec::new();
        for ((term, (label, _)), counts) in
            terms.iter().zip(&sequence.elements).zip(contributors(terms))
        {
            let label = label.as_ref().filter(|_| term.role != Role::Discarded);
            let bound = label.filter(|label| !alternative.label_reads.needs_no_value(label));
            let bound = bound.and_then(|label| match guard {
                Some(guard) => guard.leave_to_action(label),
                None => Some(label.clone()),
            });
            let guarded = label.filter(|label| guard.is_some_and(|guard| guard.reads(label)));
            let is_member = has_default && counts;
            let is_read = is_member || bound.is_some() || guarded.is_some();
            let first = production.elements.len();
            let value = self.append(term, is_read, rule, &mut production.elements)?;
            let after = production.elements.len();
            for (pattern, bindings) in
                [(bound, &mut production.bindings), (guarded.cloned(), &mut guard_labels)]
            {
                if let Some(pattern) = pattern {
                    let ty = self.type_or_unit(term)?;
                    bindings.push(Binding { pattern, ty, value: value.clone(), after });
                }
            }
            if let Some(label) = label {
                let mut bind = |reads: &LabelReads| {
                    reads.bind(label, first..after, &self.module.header, &mut production)
                };
                let mut hidden = bind(&alternative.label_reads);
                if let Some(guard) = guard {
                    guard_labels.append(&mut bind(&guard.label_reads));
                }
                production.bindings.append(&mut hidden);
            }
            members.extend(is_member.then_some(value));
        }
        production.outcome = Outcome::Default(Value::of_members(members));
        Ok((production, guard_labels))
    }

    /// Sequences share one copy of their action if their labels have the same patterns and types.
    /// `bindings` are put in the order that the copy takes them in.
    fn share_action(
        &mut self,
        action: Action,
        bindings: &mut [Binding],
        copies: &mut Vec<(Vec<String>, ActionId)>,
        substitution: &mut Substitution,
    ) -> ActionId {
        let signature = |Binding { pattern, ty, .. }: &Binding| {
            format!("{}: {}", pattern.to_token_stream(), ty.to_token_stream())
        };
        let own: Vec<_> = bindings.iter().map(signature).gather();
        let is_same = |other: &[String]| {
            other.len() == own.len()
                && own.iter().all(|label| other.contains(label))
                && other.iter().all(|label| own.contains(label))
        };
        if let Some((order, id)) = copies.iter().find(|(order, _)| is_same(order)) {
            bindings.order_by_key(|binding| {
                order.iter().position(|label| *label == signature(binding))
            });
            return *id;
        }
        let id = self.add_action(action, substitution);
        copies.push((own, id));
        id
    }

    fn add_action(&mut self, mut action: Action, substitution: &mut Substitution) -> ActionId {
        if !substitution.types.is_empty() {
            for expression in action.body.expressions_mut() {
                substitution.visit_expr_mut(expression);
            }
        }
        self.module.actions.push(action)
    }
}

impl Value {
    /// The default value of a sequence in which these values count.
    pub(super) fn of_members(mut members: Vec<Value>) -> Self {
        match members.len() {
            0 => Self::Unit,
            1 => members.remove(0),
            _ => Self::Tuple(members),
        }
    }
}
