//! The shapes of recursion that can be loops although the rule has parameters.

use lfa_theory::grammar::{ProductionId, Symbol};
use lfa_theory::light::AddAll;
use syn::Expr;
use syn::ext::IdentExt;

use super::names::{AT_THE_END, Mention, Names, Target, member_name};
use super::plan::{BlockId, Evaluation, EvaluationStep, Kind, Read};
use super::types::Borrowing;
use super::uses::{self, Mode, Setting, Use};
use crate::ir::{Body, Outcome, RuleKind, Value};

impl Names<'_> {
    /// Whether the production begins with its own rule, and gives it its own parameters.
    pub fn repeats_on_the_left(&self) -> bool {
        let Some(first) = self.production.elements.first() else { return false };
        let is_unchanged = |(index, argument): (usize, &Expr)| {
            self.rule.parameters[index].mutability.is_none()
                && self.place(argument, 0).is_some_and(|it| it.is_all_of(Target::Parameter(index)))
        };
        first.symbol == Symbol::Rule(self.production.rule)
            && first.arguments.iter().enumerate().all(is_unchanged)
    }

    /// Whether the result is that of the last element, and the action does nothing else.
    pub fn returns_last(&self) -> bool {
        let Some(last) = self.production.elements.len().checked_sub(1) else { return false };
        if !self.production.computed.is_empty() {
            return false;
        }
        let label = self.labels.iter().position(|label| label.element == Some(last));
        let is_of_last = |mention: &Mention| label.map(Target::Label) == Some(mention.target);
        let body = match &self.production.outcome {
            Outcome::Default(value) => {
                return self.rule.ty.is_none() || *value == Value::Element(last);
            }
            Outcome::Action(action) => &self.module.actions[*action].body,
        };
        match body {
            Body::Expression(body) => self
                .place(body, AT_THE_END)
                .is_some_and(|it| is_of_last(&it) && it.members.is_empty()),
            Body::Equations(equations) => equations.iter().all(|(name, value)| {
                self.place(value, AT_THE_END).is_some_and(|it| {
                    is_of_last(&it)
                        && matches!(&it.members[..], [field] if name.unraw() == member_name(field))
                })
            }),
        }
    }

    /// Whether the last element of `helper`, a production of this alternative's last element, is in
    /// tail position: the helper passes that element's value up, or no value is needed.
    pub fn hands_on(&self, helper: ProductionId) -> bool {
        let helper = &self.module.productions[helper];
        let last = helper.elements.len().checked_sub(1).map(Value::Element);
        let is_unused = self.rule.ty.is_none() && self.module.action_of(self.production).is_none();
        matches!(self.module.rules[helper.rule].kind, RuleKind::Choice)
            && matches!(&helper.outcome, Outcome::Default(value)
                if is_unused || *value == Value::Unit || Some(value) == last.as_ref())
    }

    /// Whether the `arguments` of a call of `callee` at `position` stay valid after the caller's
    /// locals are gone. With `are_shared`, whether the caller can also go on using its own.
    pub fn outlive_locals(
        &self,
        callee: &crate::ir::Rule,
        arguments: &[Expr],
        position: usize,
        are_shared: bool,
    ) -> bool {
        callee.parameters.iter().zip(arguments).all(|(parameter, argument)| {
            let borrowing = Borrowing::of(&parameter.ty);
            if !borrowing.nests() {
                return true;
            }
            if borrowing.is_opaque || are_shared && borrowing.is_exclusive {
                return false;
            }
            match argument {
                Expr::Lit(_) => true,
                Expr::Reference(reference) => {
                    self.is_behind_reference(&reference.expr, position, false)
                }
                _ => self.place(argument, position).is_some_and(|it| {
                    matches!(it.target, Target::Parameter(_)) && it.members.is_empty()
                }),
            }
        })
    }

    /// Whether `place` is inside what a reference parameter refers to.
    fn is_behind_reference(&self, place: &Expr, position: usize, is_projected: bool) -> bool {
        match place {
            Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Index(syn::ExprIndex { expr: inner, .. })
            | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr: inner, .. }) => {
                self.is_behind_reference(inner, position, true)
            }
            _ => is_projected && self.place(place, position).is_some_and(|it| {
                matches!(it.target, Target::Parameter(index) if self.rule.parameters[index].is_reference())
            }),
        }
    }

    /// The attribute that `expression` is, if it is nothing more.
    pub(super) fn place(&self, expression: &Expr, position: usize) -> Option<Mention> {
        let (name, members) = uses::as_place(expression)?;
        let found = Use { name: name.clone(), members, mode: Mode::Move, setting: Setting::Open };
        self.resolve(&found, position).ok().flatten()
    }
}

impl Evaluation<'_> {
    /// What each turn of a left-recursive alternative's loop reads of the rule's parameters.
    pub fn parameters_read_in_turns(&self) -> impl Iterator<Item = &Read> {
        let steps = self.blocks[Self::OWN].steps.iter().filter(|step| !step.is_direct(0));
        steps.flat_map(|step| &step.reads).filter(|read| self.parameters().contains(&read.variable))
    }

    /// The blocks that end with a call of the alternative's own rule, after which nothing is left to
    /// do, and whose arguments need none of its locals. Such a tail call may be in a helper, as in
    /// `x ("," list(n))?`.
    pub fn tail_calls(&self) -> Vec<BlockId> {
        let Names { module, production, rule, .. } = self.names;
        let mut pending = Vec::from_iter(self.names.returns_last().then_some(Self::OWN));
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            let (block, inner) =
                (&self.blocks[id], &module.productions[self.blocks[id].production]);
            let Some((last, before)) = inner.elements.split_last() else { continue };
            let step = block.steps.iter().rfind(|it| matches!(it.kind, Kind::Element { .. }));
            let Some(step) = step.filter(|it| it.is_direct(before.len())) else { continue };
            let scope = production.elements.len() - 1;
            if last.symbol == Symbol::Rule(production.rule)
                && self.names.outlive_locals(rule, &last.arguments, scope, false)
            {
                found.push(id);
            }
            let hands_on =
                |&&helper: &&BlockId| self.names.hands_on(self.blocks[helper].production);
            pending.add_all(step.helper().iter().filter(hands_on));
        }
        found
    }
}

impl EvaluationStep {
    /// Whether this evaluates the element at `at`, with no argument computed ahead.
    pub fn is_direct(&self, at: usize) -> bool {
        matches!(&self.kind, Kind::Element { position, operands, .. }
            if *position == at && operands.iter().all(|operand| operand.variable.is_none()))
    }
}

impl Mention {
    pub(super) fn is_all_of(&self, target: Target) -> bool {
        self.target == target && self.members.is_empty()
    }
}
