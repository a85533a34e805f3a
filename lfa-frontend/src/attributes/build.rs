//! Makes the [`Evaluation`] of a production.

use lfa_theory::grammar::{ProductionId, Symbol};
use lfa_theory::light::Gather;
use lfa_theory::{Id, IdVec, components};
use syn::{Expr, Member};

use super::argument_sites::ArgumentSites;
use super::multi_visit::MultiVisit;
use super::names::{AT_THE_END, Mention, Names, Target, field_index};
use super::plan::{
    Block, BlockId, Evaluation, EvaluationStep, Kind, Operand, Read, StepId, Storage, VariableId,
};
use super::types::Borrowing;
use super::uses::{self, Mode};
use crate::ir::{Body, Outcome, Value};

pub(super) struct Builder<'a, 'm> {
    pub sites: &'a ArgumentSites<'m>,
    pub multi_visit: &'a MultiVisit,
    pub storage: Storage,
    pub plan: Evaluation<'m>,
    /// The attributes that any of the alternative's expressions uses.
    pub mentions: Vec<Mention>,
}

impl<'m> Evaluation<'m> {
    /// The plan of a production that isn't a scoped helper's, in a grammar that isn't circular.
    pub fn new(
        sites: &ArgumentSites<'m>,
        multi_visit: &MultiVisit,
        id: ProductionId,
        storage: Storage,
    ) -> Self {
        let names = Names::new(sites.module, &sites.module.productions[id]);
        let calls_action = storage != Storage::Inline && sites.is_plain(id);
        let expressions = if calls_action { Vec::new() } else { sites.expressions(id) };
        let mentions = expressions.iter().flat_map(|&(it, at)| names.mentions(it, at)).gather();
        let (variables, blocks, targets) = (IdVec::new(), IdVec::new(), Vec::new());
        let plan = Self { names, variables, blocks, looks_left: true, targets };
        let mut builder = Builder { sites, multi_visit, storage, plan, mentions };
        builder.block(id, None, calls_action);
        builder.plan
    }

    /// The variables that `value` is made of. A part that has been moved into a label is read from
    /// that label.
    pub fn operands_of(&self, block: BlockId, value: &Value) -> (Value, Vec<VariableId>) {
        let Block { elements, calls_action, .. } = &self.blocks[block];
        let (mut operands, mut value) = (elements.clone(), value.clone());
        let has_labels = block == Self::OWN && !calls_action;
        for (index, binding) in self.names.production.bindings.iter().enumerate() {
            if has_labels
                && !binding.value.leaves().is_empty()
                && let Some(label) = self.whole_label(index)
            {
                value = substitute(&value, &binding.value, operands.len());
                operands.push(label);
            }
        }
        (value, operands)
    }
}

/// `value` with the element at `position` wherever it has `part`.
fn substitute(value: &Value, part: &Value, position: usize) -> Value {
    match value {
        _ if value == part => Value::Element(position),
        Value::Tuple(members) => {
            Value::Tuple(members.iter().map(|it| substitute(it, part, position)).gather())
        }
        _ => value.clone(),
    }
}

impl Builder<'_, '_> {
    /// Adds the block of `id`. If that is a helper's, `within` is where the alternative has it.
    fn block(&mut self, id: ProductionId, within: Option<usize>, calls_action: bool) -> BlockId {
        let module = self.sites.module;
        let (production, block) = (&module.productions[id], BlockId::new(self.plan.blocks.len()));
        let is_lazy = self.multi_visit.is_used_piecewise(production.rule);
        let is_dynamic = self.multi_visit.is_dynamic(id, production);
        let parameters = if within.is_none() { self.parameter_variables() } else { Vec::new() };
        let elements = self.element_variables(block, id);
        let by_field = module.rules[production.rule].record.is_some() && !calls_action;
        let results = self.result_variables(block, production.rule, by_field);
        let arguments = self.argument_variables(block, id);
        let computed = self.computed_variables(block, id);
        let has_labels = within.is_none() && !calls_action;
        if has_labels {
            self.label_variables(&elements);
        }
        if has_labels && self.storage == Storage::Columns {
            self.take_labels_apart(is_dynamic);
        }
        let (steps, all_results) = (IdVec::new(), results.iter().map(|&it| Read::moving(it)));
        let all_results: Vec<_> = all_results.gather();
        self.plan.blocks.push(Block {
            production: id,
            steps,
            is_dynamic,
            elements,
            computed,
            results,
            calls_action,
        });

        self.add(block, Kind::Enter, Vec::new(), parameters.clone());
        for (index, parameter) in parameters.into_iter().enumerate().filter(|_| is_lazy) {
            self.add(block, Kind::Parameter(index), Vec::new(), vec![parameter]);
        }
        for position in 0..=production.elements.len() {
            if position == production.elements.len() {
                self.computed(block);
            }
            if has_labels {
                self.labels(position);
            }
            if let Some(arguments) = arguments.get(position) {
                self.element(block, position, within.unwrap_or(position), arguments);
            }
        }
        self.outcome(block);
        self.add(block, Kind::Return, all_results.clone(), Vec::new());
        for (index, result) in all_results.into_iter().enumerate().filter(|_| is_lazy) {
            self.add(block, Kind::Yield(index), vec![result], Vec::new());
        }
        for (position, arguments) in arguments.iter().enumerate() {
            let given =
                arguments.iter().flatten().filter(|_| self.multi_visit.is_piecewise(id, position));
            for (index, &argument) in given.enumerate() {
                self.add(
                    block,
                    Kind::Give { position, index },
                    vec![Read::moving(argument)],
                    Vec::new(),
                );
            }
        }
        self.settle_order(block);
        block
    }

    fn add(&mut self, block: BlockId, kind: Kind, reads: Vec<Read>, defines: Vec<VariableId>) {
        self.plan.blocks[block].steps.push(EvaluationStep { kind, reads, defines });
    }

    fn reads(&self, expression: &Expr, position: usize) -> Vec<Read> {
        self.plan.names.mentions(expression, position).iter().map(|it| self.plan.read(it)).gather()
    }

    /// The steps of one element, whose arguments' names are seen from `scope`.
    fn element(
        &mut self,
        block: BlockId,
        position: usize,
        scope: usize,
        ahead: &[Option<VariableId>],
    ) {
        let (module, id) = (self.sites.module, self.plan.blocks[block].production);
        let element = &module.productions[id].elements[position];
        let mut operands = Vec::new();
        for (index, (argument, &variable)) in element.arguments.iter().zip(ahead).enumerate() {
            let mut reads = self.reads(argument, scope);
            if let Some(variable) = variable {
                self.keep_borrowed(variable, argument, &reads);
                self.add(block, Kind::Argument { position, index }, reads, vec![variable]);
                reads = vec![Read::moving(variable)];
            }
            operands.push(Operand { variable, reads });
        }
        let (mut helper, mut reads) = (Vec::new(), Vec::new());
        if let Symbol::Rule(rule) = element.symbol
            && self.sites.is_scoped(rule)
            && rule != module.productions[id].rule
        {
            for &production in &self.sites.productions_of[rule] {
                helper.push(self.block(production, Some(scope), false));
            }
            for &inner in &helper {
                for step in self.plan.blocks[inner].steps.iter() {
                    reads.extend_from_slice(&step.reads);
                }
            }
            reads.retain(|read| self.plan.variables[read.variable].block == Evaluation::OWN);
        }
        let variable = self.plan.blocks[block].elements[position];
        if self.multi_visit.is_piecewise(id, position) {
            self.add(block, Kind::Finish { position, helper }, reads, Vec::new());
            self.takes(block, position, variable);
        } else {
            for operand in &operands {
                reads.extend_from_slice(&operand.reads);
            }
            self.add(block, Kind::Element { position, operands, helper }, reads, vec![variable]);
        }
    }

    /// Notes what a stored argument borrows, so that those values stay in place while it is in use.
    fn keep_borrowed(&mut self, argument: VariableId, written: &Expr, reads: &[Read]) {
        let ty = self.plan.variables[argument].ty.as_ref();
        if !ty.is_some_and(|ty| Borrowing::of(ty).is_local) {
            return;
        }
        if self.storage != Storage::Columns {
            let variables = &self.plan.variables;
            let is_lent =
                |read: &&Read| read.mode != Mode::Move || variables[read.variable].is_reference;
            self.plan.variables[argument].borrowed = reads.iter().filter(is_lent).cloned().gather();
        } else {
            let temporary = uses::borrowed_temporary(written);
            self.plan.variables[argument].keeps_temporary =
                temporary.is_some_and(|it| it.mutability.is_none());
            for read in reads.iter().filter(|read| read.mode != Mode::Move) {
                let variable = &mut self.plan.variables[read.variable];
                variable.is_kept = !variable.is_reference;
            }
        }
    }

    fn takes(&mut self, block: BlockId, position: usize, variable: VariableId) {
        let module = self.sites.module;
        let symbol =
            module.productions[self.plan.blocks[block].production].elements[position].symbol;
        if !matches!(symbol, Symbol::Rule(rule) if module.rules[rule].record.is_some()) {
            return self.add(block, Kind::Take { position, result: 0 }, Vec::new(), vec![variable]);
        }
        let parts: Vec<_> = self.plan.variables[variable].parts.iter().map(|it| it.1).gather();
        for (result, &part) in parts.iter().enumerate() {
            self.add(block, Kind::Take { position, result }, Vec::new(), vec![part]);
        }
        if self.is_used_whole(block, position, variable) {
            let reads = parts.into_iter().map(Read::moving).gather();
            self.add(block, Kind::Assemble { position }, reads, vec![variable]);
        }
    }

    fn is_used_whole(&self, block: BlockId, position: usize, variable: VariableId) -> bool {
        let production = &self.sites.module.productions[self.plan.blocks[block].production];
        let is_in = |value: &Value| value.positions().contains(&position);
        let is_in_label = |(index, binding): (usize, &crate::ir::Binding)| {
            is_in(&binding.value) && self.plan.whole_label(index) != Some(variable)
        };
        matches!(&production.outcome, Outcome::Default(value) if is_in(value))
            || production.computed.iter().any(|computed| computed.labels().iter().any(is_in))
            || production.bindings.iter().enumerate().any(is_in_label)
            || self.mentions.iter().any(|mention| self.plan.read(mention).variable == variable)
    }

    /// Binds the labels that are complete after this many elements.
    fn labels(&mut self, after: usize) {
        for (binding, bound) in self.plan.names.production.bindings.iter().enumerate() {
            let labels = self.plan.names.labels.iter().enumerate();
            let labels = labels.filter(|(_, it)| it.binding == binding && it.element.is_none());
            let mention = |(label, _)| Mention {
                target: Target::Label(label),
                members: Vec::new(),
                mode: Mode::Move,
            };
            let defines: Vec<_> =
                labels.map(|label| self.plan.read(&mention(label)).variable).gather();
            let block = &self.plan.blocks[Evaluation::OWN];
            let is_computed = bound.value.leaves().iter().any(|leaf| leaf.position().is_none());
            let complete = if is_computed { block.elements.len() } else { bound.after };
            if complete == after && !defines.is_empty() {
                let reads = block.reads_of(&bound.value, &block.elements);
                self.add(Evaluation::OWN, Kind::Label { binding }, reads, defines);
            }
        }
    }

    fn computed(&mut self, id: BlockId) {
        let production = &self.sites.module.productions[self.plan.blocks[id].production];
        for (index, computed) in production.computed.iter().enumerate() {
            let block = &self.plan.blocks[id];
            let mut reads = Vec::new();
            for label in computed.labels() {
                reads.extend(block.reads_of(label, &block.elements));
            }
            self.add(id, Kind::Computed(index), reads, vec![block.computed[index]]);
        }
    }

    fn outcome(&mut self, block: BlockId) {
        let module = self.sites.module;
        let Block { production, elements, results, calls_action, .. } = &self.plan.blocks[block];
        let (production, results) = (&module.productions[*production], results.clone());
        let reads = match &production.outcome {
            Outcome::Default(value) => {
                let (value, operands) = self.plan.operands_of(block, value);
                self.plan.blocks[block].reads_of(&value, &operands)
            }
            Outcome::Action(_) if *calls_action => {
                let mut reads = Vec::new();
                for binding in &production.bindings {
                    reads.extend(self.plan.blocks[block].reads_of(&binding.value, elements));
                }
                reads
            }
            Outcome::Action(action) => match &module.actions[*action].body {
                Body::Expression(body) => self.reads(body, AT_THE_END),
                Body::Equations(equations) => {
                    for (index, (name, value)) in equations.iter().enumerate() {
                        let field = field_index(self.plan.names.rule, &Member::Named(name.clone()));
                        let defines = Vec::from_iter(field.map(|field| results[field]));
                        self.add(
                            block,
                            Kind::Equation(index),
                            self.reads(value, AT_THE_END),
                            defines,
                        );
                    }
                    return;
                }
            },
        };
        self.add(block, Kind::Outcome, reads, results);
    }

    /// Puts each step of a static block after those that it needs.
    fn settle_order(&mut self, block: BlockId) {
        if self.plan.blocks[block].is_dynamic {
            self.plan.looks_left = false;
            return;
        }
        let components = components(&self.plan.needs(block));
        let steps = std::mem::take(&mut self.plan.blocks[block].steps);
        let is_element = |step: &EvaluationStep| matches!(step.kind, Kind::Element { .. });
        let last_element = steps.iter().rposition(is_element).unwrap_or(0);
        let mut steps: IdVec<StepId, _> = steps.into_iter().map(Some).gather();
        let mut ordered = IdVec::new();
        for component in components {
            for id in component {
                let new_id = ordered.push(steps[id].take().expect("a step is in one component"));
                self.plan.looks_left &= new_id == id || ordered.len() > last_element + 1;
            }
        }
        self.plan.blocks[block].steps = ordered;
    }
}
