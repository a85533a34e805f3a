//! The variables of a plan: one for each attribute, and for each field that has to be stored apart.

use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::light::{AddAll, Gather};
use quote::format_ident;
use syn::ext::IdentExt;
use syn::{Ident, Member, Type};

use super::build::Builder;
use super::names::{Mention, Target, is_one_name, member_name};
use super::plan::{BlockId, Evaluation, Storage, Variable, VariableId};
use super::types::Borrowing;
use super::uses::{self, Mode};
use crate::ir::{ComputedKind, Parameter, is_reference};

impl Builder<'_, '_> {
    /// A variable with a generated name that includes `hint`.
    pub(super) fn variable(&mut self, block: BlockId, hint: &str, ty: Option<&Type>) -> VariableId {
        let name = format_ident!("__{hint}_{}", self.plan.variables.len());
        self.plan.variables.push(Variable {
            name,
            ty: ty.filter(|ty| !Borrowing::of(ty).is_opaque).cloned(),
            block,
            is_mutable: false,
            is_reference: ty.is_some_and(is_reference),
            is_kept: false,
            keeps_temporary: false,
            borrowed: Vec::new(),
            parts: Vec::new(),
        })
    }

    pub(super) fn parameter_variables(&mut self) -> Vec<VariableId> {
        let (module, rule) = (self.sites.module, self.plan.names.production.rule);
        let mut variables = Vec::new();
        for (index, Parameter { mutability, name, ty }) in
            module.rules[rule].parameters.iter().enumerate()
        {
            let id = self.variable(Evaluation::OWN, "parameter", Some(ty));
            // Recursive descent binds labels only for the action, so only there do they shadow it.
            if self.storage == Storage::Inline || !self.is_label_in(rule, name) {
                self.plan.variables[id].name = name.clone();
            }
            self.plan.variables[id].is_mutable = mutability.is_some();
            self.plan.targets.push((Target::Parameter(index), id));
            variables.push(id);
        }
        variables
    }

    fn is_label_in(&self, rule: RuleId, name: &Ident) -> bool {
        for &id in &self.sites.productions_of[rule] {
            for binding in &self.sites.module.productions[id].bindings {
                for binder in uses::bound_by(&binding.pattern) {
                    if binder.ident.unraw() == name.unraw() {
                        return true;
                    }
                }
            }
        }
        false
    }

    pub(super) fn element_variables(
        &mut self,
        block: BlockId,
        id: ProductionId,
    ) -> Vec<VariableId> {
        let (module, unit) = (self.sites.module, syn::parse_quote!(()));
        let mut variables = Vec::new();
        for (position, symbol) in module.productions[id].symbols().enumerate() {
            let variable = self.variable(block, "element", module.type_of(symbol).or(Some(&unit)));
            if let (Symbol::Rule(rule), true) =
                (symbol, self.multi_visit.is_piecewise(id, position))
            {
                for field in module.rules[rule].fields() {
                    self.add_part(variable, Member::Named(field.name.clone()), Some(&field.ty));
                }
            }
            variables.push(variable);
        }
        variables
    }

    pub(super) fn computed_variables(
        &mut self,
        block: BlockId,
        id: ProductionId,
    ) -> Vec<VariableId> {
        let module = self.sites.module;
        let mut variables = Vec::new();
        for computed in &module.productions[id].computed {
            let ty = match computed.kind {
                ComputedKind::Action(action, _) => module.actions[action].inlined.as_ref(),
                ComputedKind::Span | ComputedKind::Text => None,
            };
            variables.push(self.variable(block, "computed", ty.and_then(|it| it.result.as_ref())));
        }
        variables
    }

    /// Gives each label a variable: its element's, if it is simply that element's value.
    pub(super) fn label_variables(&mut self, elements: &[VariableId]) {
        for index in 0..self.plan.names.labels.len() {
            let label = &self.plan.names.labels[index];
            let (name, is_mutable) = (label.name.clone(), label.is_mutable);
            let binding = &self.plan.names.production.bindings[label.binding];
            let ty = is_one_name(&binding.pattern).then_some(&binding.ty);
            let id = match label.element {
                Some(position) => elements[position],
                None => self.variable(Evaluation::OWN, "label", ty),
            };
            let variable = &mut self.plan.variables[id];
            (variable.name, variable.is_mutable) = (name, is_mutable);
            for (_, part) in variable.parts.clone() {
                self.plan.variables[part].is_mutable = is_mutable;
            }
            self.plan.targets.push((Target::Label(index), id));
        }
    }

    /// A column holds whole values, so fields that move separately need columns of their own. A
    /// record can always be taken apart, and another value if the user moves each field anyway.
    pub(super) fn take_labels_apart(&mut self, is_dynamic: bool) {
        let has_action = self.sites.module.action_of(self.plan.names.production).is_some();
        for (target, variable) in self.plan.targets.clone() {
            let Target::Label(label) = target else { continue };
            let mentions: Vec<_> = self.mentions.iter().filter(|it| it.target == target).gather();
            if mentions.iter().any(|mention| mention.members.is_empty()) {
                continue;
            }
            let members: Vec<_> = mentions.iter().map(|it| it.members[0].clone()).gather();
            let moves = |member: &Member, mention: &Mention| {
                let is_it =
                    matches!(&mention.members[..], [it] if member_name(it) == member_name(member));
                is_it && mention.mode == Mode::Move
            };
            let all_move = members.iter().all(|member| mentions.iter().any(|it| moves(member, it)));
            let record = self.plan.names.record_of(label).map(|(_, rule)| rule);
            let can_split = record.is_some() || all_move && !is_dynamic;
            if !has_action || !can_split || !self.plan.variables[variable].parts.is_empty() {
                continue;
            }
            for member in members {
                let fields = record.map_or(&[][..], |rule| rule.fields()).iter();
                let mut fields = fields.filter(|field| field.name.unraw() == member_name(&member));
                let ty = fields.next().map(|field| &field.ty);
                self.add_part(variable, member, ty);
            }
        }
    }

    fn add_part(&mut self, whole: VariableId, member: Member, ty: Option<&Type>) {
        let (Variable { block, is_mutable, parts, .. }, name) =
            (&self.plan.variables[whole], member_name(&member));
        if parts.iter().all(|(known, _)| member_name(known) != name) {
            let (block, is_mutable) = (*block, *is_mutable);
            let part = self.variable(block, &name, ty);
            self.plan.variables[part].is_mutable = is_mutable;
            self.plan.variables[whole].parts.push((member, part));
        }
    }

    /// The variables for the fields of a record, or else one for the result.
    pub(super) fn result_variables(
        &mut self,
        block: BlockId,
        rule: RuleId,
        by_field: bool,
    ) -> Vec<VariableId> {
        let (rule, unit) = (&self.sites.module.rules[rule], syn::parse_quote!(()));
        if !by_field {
            return vec![self.variable(block, "result", rule.ty.as_ref().or(Some(&unit)))];
        }
        let variable = |(index, field): (usize, &crate::ir::Field)| {
            let id = self.variable(block, &field.name.unraw().to_string(), Some(&field.ty));
            self.plan.targets.push((Target::Own(index), id));
            id
        };
        rule.fields().iter().enumerate().map(variable).gather()
    }

    /// For each element, the variables of the arguments that are computed ahead of it: those of a
    /// piecewise element, and those that something reads as `label.parameter`.
    pub(super) fn argument_variables(
        &mut self,
        block: BlockId,
        id: ProductionId,
    ) -> Vec<Vec<Option<VariableId>>> {
        let module = self.sites.module;
        let mut variables = vec![Vec::new(); module.productions[id].elements.len()];
        for (position, rule) in module.productions[id].rules() {
            for (index, Parameter { name, ty, .. }) in
                module.rules[rule].parameters.iter().enumerate()
            {
                let target = Target::Argument { position, index };
                let is_read =
                    block == Evaluation::OWN && self.mentions.iter().any(|it| it.target == target);
                let variable = (is_read || self.multi_visit.is_piecewise(id, position))
                    .then(|| self.variable(block, &name.unraw().to_string(), Some(ty)));
                self.plan.targets.add_all(variable.filter(|_| is_read).map(|it| (target, it)));
                variables[position].push(variable);
            }
        }
        variables
    }
}
