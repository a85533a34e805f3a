//! The Rust for the steps of an attribute [`Evaluation`], with the user's expressions written in place.
//!
//! The expressions keep their ordinary meaning, and only what has no such meaning is replaced:
//! `self.field`, `label.parameter`, and a move out of something that a later step reads, which
//! becomes a clone. Like those of [`super::actions`], the statements stand in a function that
//! returns an `Option` and has the context parameters and `__failure`.
//!
//! ```text
//! let __width_3: usize = name.len();                  // an equation
//! __RecordCell { width: __width_3, text: __text_4 }   // the result
//! ```

use lfa_theory::light::{AddAll, Gather};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident};

use lfa_theory::grammar::Symbol;
use lfa_theory::{Id, IdVec};

use super::actions::{Site, assemble_leaves, call, checked_default};
use super::computed::{self, Spans, span_in_derivation};
use super::hygiene::{local_type, mark_used};
use super::records;
use crate::attributes::uses::Mode;
use crate::attributes::{
    AT_THE_END, Block, BlockId, Borrowing, Evaluation, EvaluationStep, Kind, Operand, Read, StepId,
    Variable, VariableId,
};
use crate::ir::{Body, Module, Outcome, Rule, RuleKind, Value};
use crate::quote;
use crate::tokens::GatherTokens;

/// What is read after some point, as variables' names with the fields read of each.
#[derive(Clone, Default)]
pub struct Later(Vec<(Ident, Vec<String>)>);

impl Later {
    pub fn extend(&mut self, other: &Self) {
        self.0.add_all(other.0.iter().cloned());
    }

    pub fn overlaps(&self, name: &Ident, members: &[String]) -> bool {
        let agree = |later: &[String]| later.iter().zip(members).all(|(a, b)| a == b);
        self.0.iter().any(|(later, fields)| later == name && agree(fields))
    }
}

pub struct Writer<'a> {
    pub module: &'a Module,
    pub plan: &'a Evaluation<'a>,
    /// What each variable is called here.
    pub names: IdVec<VariableId, Ident>,
    /// Where the production being evaluated is in the input. With none, this is the function of an
    /// action, which has the span, the text and the context in scope and can be left by `?`.
    pub site: Option<Site>,
}

/// The arguments of a call, and statements that must come before it.
#[derive(Default)]
pub struct Arguments {
    pub aliases: TokenStream,
    pub values: Vec<TokenStream>,
}

impl<'a> Writer<'a> {
    pub fn new(plan: &'a Evaluation<'a>, site: Option<Site>) -> Self {
        let names = plan.variables.iter().map(|variable| variable.name.clone()).gather();
        Self { module: plan.names.module, plan, names, site }
    }

    /// `later`, and `reads` too.
    pub fn and<'r>(&self, later: &Later, reads: impl IntoIterator<Item = &'r Read>) -> Later {
        self.and_all(later, reads.into_iter().gather())
    }

    fn and_all(&self, later: &Later, reads: Vec<&Read>) -> Later {
        let mut later = later.clone();
        for read in self.plan.with_borrowed(reads.into_iter().cloned().gather()) {
            later.0.push((self.names[read.variable].clone(), read.members));
        }
        later
    }

    /// What is read after the step at `index` of a static block, given what is read after the block.
    pub fn after(&self, block: BlockId, index: usize, later: &Later) -> Later {
        let rest = self.plan.blocks[block].steps.iter().skip(index + 1);
        self.and(later, rest.flat_map(|step| &step.reads))
    }

    /// The same, for the code inside the step: a repetition may read again what it has just read.
    pub fn after_element(&self, block: BlockId, index: usize, later: &Later) -> Later {
        let (step, later) =
            (&self.plan.blocks[block].steps[StepId::new(index)], self.after(block, index, later));
        let repeats = step.helper().iter().any(|&inner| {
            let rule = self.module.productions[self.plan.blocks[inner].production].rule;
            matches!(self.module.rules[rule].kind, RuleKind::List | RuleKind::Fold)
        });
        self.and(&later, step.reads.iter().filter(|_| repeats))
    }

    /// Gives `variable` its value, and its parts theirs.
    pub fn define(&self, variable: VariableId, value: TokenStream) -> TokenStream {
        let (declaration, rest) = (self.declare(variable, value), self.unpack(variable));
        quote!(#declaration #rest)
    }

    fn declare(&self, variable: VariableId, value: TokenStream) -> TokenStream {
        let (Variable { ty, is_mutable, .. }, name) =
            (&self.plan.variables[variable], &self.names[variable]);
        let (mutability, ty) =
            (is_mutable.then(|| quote!(mut)), ty.as_ref().map(|ty| quote!(: #ty)));
        let keep = self.keep(variable);
        let used = self.mark_used(variable);
        quote!(let #mutability #name #ty = #value; #used #keep)
    }

    /// Keeps rustc from reporting `variable` as unused, if it has a name of the user's.
    pub fn mark_used(&self, variable: VariableId) -> Option<TokenStream> {
        let name = &self.names[variable];
        let is_the_users = !name.to_string().starts_with("__");
        is_the_users.then(|| mark_used(name, self.plan.variables[variable].is_mutable))
    }

    fn keep(&self, variable: VariableId) -> Option<TokenStream> {
        let name = &self.names[variable];
        self.plan.variables[variable].is_kept.then(|| {
            let keeper = self.keeper(variable);
            quote!(let #name = __rt::Keeper::keep(&#keeper, #name); let _ = &#name;)
        })
    }

    fn unpack(&self, variable: VariableId) -> TokenStream {
        let (name, parts) = (&self.names[variable], self.plan.variables[variable].parts.iter());
        parts.map(|(member, part)| self.declare(*part, quote!(#name.#member))).gather_tokens()
    }

    /// The value of `variable`, or a clone if it is read `later`.
    pub fn operand(&self, variable: VariableId, later: &Later) -> TokenStream {
        let span = self.plan.names.production.place.first;
        self.value_of(&Read::moving(variable), &[], later, false, span)
    }

    /// The arguments of the whole element at `position`. `scope` is where the alternative has it.
    pub fn arguments(
        &self,
        block: BlockId,
        position: usize,
        scope: usize,
        operands: &[Operand],
        later: &Later,
    ) -> Arguments {
        let element =
            &self.module.productions[self.plan.blocks[block].production].elements[position];
        let Symbol::Rule(callee) = element.symbol else { return Arguments::default() };
        let (mut arguments, mut lent) = (Arguments::default(), later.clone());
        for (index, operand) in operands.iter().enumerate() {
            let later = self.and(&lent, operands[index + 1..].iter().flat_map(|it| &it.reads));
            // What an argument borrows is in use until the call returns.
            if Borrowing::of(&self.module.rules[callee].parameters[index].ty).is_local {
                let is_lent = |read: &&Read| read.mode != Mode::Move || operand.variable.is_some();
                lent = self.and(&lent, operand.reads.iter().filter(is_lent));
            }
            let value = match operand.variable {
                Some(variable) => self.operand(variable, &later),
                None => self.argument(
                    &element.arguments[index],
                    scope,
                    &later,
                    None,
                    &mut arguments.aliases,
                ),
            };
            arguments.values.push(value);
        }
        arguments
    }

    /// The statements of a step that involves no other node of the tree.
    pub fn statements(
        &self,
        block: BlockId,
        step: &EvaluationStep,
        scope: Option<usize>,
        later: &Later,
    ) -> TokenStream {
        let production = &self.module.productions[self.plan.blocks[block].production];
        let elements = &self.plan.blocks[block].elements;
        match step.kind {
            Kind::Argument { position, index } => {
                let (argument, mut aliases) =
                    (&production.elements[position].arguments[index], TokenStream::new());
                let value = self.argument(
                    argument,
                    scope.unwrap_or(position),
                    later,
                    Some(step.defines[0]),
                    &mut aliases,
                );
                self.define(
                    step.defines[0],
                    if aliases.is_empty() { value } else { quote!({ #aliases #value }) },
                )
            }
            Kind::Assemble { position } => {
                let Symbol::Rule(rule) = production.elements[position].symbol else {
                    unreachable!("a token is whole")
                };
                let fields = step.reads.iter().map(|read| self.operand(read.variable, later));
                self.declare(step.defines[0], records::literal(&self.module.rules[rule], fields))
            }
            Kind::Label { binding } => {
                let binding = &production.bindings[binding];
                let (pattern, ty, value) = (
                    &binding.pattern,
                    &binding.ty,
                    self.assemble(block, &binding.value, elements, later),
                );
                let mut code = quote!(let #pattern: #ty = #value;);
                for &variable in &step.defines {
                    if self.site.is_some() {
                        code.extend(self.mark_used(variable));
                    }
                    code.extend(self.keep(variable));
                    code.extend(self.unpack(variable));
                }
                code
            }
            Kind::Computed(index) => {
                let spans = |range| span_in_derivation(range, &quote!(__tree), &quote!(__node));
                self.computed(block, index, &spans, later)
            }
            Kind::Equation(index) => {
                let (_, value) = &self.module.equations_of(production)[index];
                self.define(step.defines[0], self.action(value, step.defines[0], later, true))
            }
            Kind::Outcome => self.define(step.defines[0], self.outcome(block, later)),
            _ => unreachable!("the step is its evaluator's to write"),
        }
    }

    /// The statement for one of the values that the production of `block` computes.
    pub fn computed(
        &self,
        block: BlockId,
        index: usize,
        spans: Spans,
        later: &Later,
    ) -> TokenStream {
        let Block { production, elements, computed: variables, .. } = &self.plan.blocks[block];
        let source = self.site.as_ref().map(|site| site.source.clone()).unwrap_or_default();
        let label = |value: &Value| self.assemble(block, value, elements, later);
        let computed = &self.module.productions[*production].computed[index];
        self.define(
            variables[index],
            computed::value(self.module, computed, spans, &source, &label),
        )
    }

    /// Puts `value` together from `operands`, which stand for the elements of `block`.
    fn assemble(
        &self,
        block: BlockId,
        value: &Value,
        operands: &[VariableId],
        later: &Later,
    ) -> TokenStream {
        assemble_leaves(value, &|leaf| {
            let read = self.plan.blocks[block].read_of(leaf, operands);
            let span = self.plan.names.production.place.first;
            match *leaf {
                Value::Member { index, .. } => {
                    self.value_of(&read, &[index.into()], later, false, span)
                }
                _ => self.value_of(&read, &[], later, false, span),
            }
        })
    }

    fn outcome(&self, block: BlockId, later: &Later) -> TokenStream {
        let (id, result) = (self.plan.blocks[block].production, self.plan.blocks[block].results[0]);
        let production = &self.module.productions[id];
        match (&production.outcome, &self.site) {
            (Outcome::Default(written), _) => {
                let (value, operands) = self.plan.operands_of(block, written);
                let code = self.assemble(block, &value, &operands, later);
                checked_default(self.module, production, written, code)
            }
            (Outcome::Action(action), Some(site)) if self.plan.blocks[block].calls_action => {
                let elements = &self.plan.blocks[block].elements;
                let name = |leaf: &Value| {
                    let name =
                        &self.names[self.plan.blocks[block].read_of(leaf, elements).variable];
                    match *leaf {
                        Value::Member { index, .. } => {
                            let index = syn::Index::from(index);
                            quote!(#name.#index)
                        }
                        _ => name.to_token_stream(),
                    }
                };
                let labels = production.bindings.iter().map(|it| assemble_leaves(&it.value, &name));
                call(self.module, *action, quote!(#(#labels,)*), site)
            }
            (Outcome::Action(action), _) => {
                let Body::Expression(body) = &self.module.actions[*action].body else {
                    unreachable!("each equation is a step")
                };
                self.action(body, result, later, false)
            }
        }
    }

    fn action(
        &self,
        body: &syn::Expr,
        result: VariableId,
        later: &Later,
        is_equation: bool,
    ) -> TokenStream {
        let code = self.rewrite(body, AT_THE_END, later, is_equation || !self.plan.looks_left);
        self.enclose_action(code, result)
    }

    /// The rule's whole value, for the step that returns it.
    pub fn result(&self, block: BlockId, later: &Later) -> TokenStream {
        let block = &self.plan.blocks[block];
        let rule = &self.module.rules[self.module.productions[block.production].rule];
        if rule.record.is_none() || block.calls_action {
            return self.operand(block.results[0], later);
        }
        records::literal(rule, block.results.iter().map(|&field| self.operand(field, later)))
    }

    /// The steps of the alternative that follow its elements, and then its value.
    pub fn conclusion(&self, later: &Later) -> TokenStream {
        let mut code = TokenStream::new();
        for (index, step) in self.plan.blocks[Evaluation::OWN].steps.iter().enumerate() {
            if matches!(step.kind, Kind::Equation(_) | Kind::Outcome) {
                code.extend(self.statements(
                    Evaluation::OWN,
                    step,
                    None,
                    &self.after(Evaluation::OWN, index, later),
                ));
            }
        }
        code.extend(self.result(Evaluation::OWN, later));
        code
    }
}

impl Arguments {
    /// Statements that give each argument its parameter's type, and the variables that they bind.
    pub fn bind(self, callee: &Rule) -> (TokenStream, Vec<Ident>) {
        let Self { aliases, values } = self;
        let names: Vec<_> =
            (0..values.len()).map(|index| format_ident!("__argument{index}")).gather();
        let types = callee.parameters.iter().map(|parameter| local_type(&parameter.ty));
        (quote!(#aliases #(let #names: #types = #values;)*), names)
    }
}
