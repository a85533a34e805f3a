//! The value stacks of the engines that don't recurse, and what each step does to them.
//!
//! There is one stack for each type. So no push moves more than its own value, and no pop checks a
//! tag. A symbol whose value nothing reads is on no stack. Where symbols start is kept on a stack of
//! its own, for those symbols only that some span begins with.

use quote::ToTokens;

use lfa_theory::grammar::{ProductionId, RuleId, Symbol, TerminalId};
use lfa_theory::light::HashMap;
use lfa_theory::{Id, IdVec};

use super::Liveness;
use crate::ir::{Module, Outcome, Production, Value};

pub struct Stacks<'a> {
    pub module: &'a Module,
    pub liveness: Liveness,
    /// Of each stack.
    pub types: Vec<&'a syn::Type>,
    of_terminal: IdVec<TerminalId, Option<usize>>,
    of_rule: IdVec<RuleId, Option<usize>>,
}

/// All that a shift or a reduction does to the stacks, as numbers. Steps with equal effects can
/// share their code.
pub type Effect = Vec<usize>;

impl<'a> Stacks<'a> {
    pub fn new(module: &'a Module, liveness: Liveness) -> Self {
        let mut types = Vec::new();
        let mut by_spelling = HashMap::new();
        let mut stack_for = |symbol: Symbol| {
            let ty = module.type_of(symbol).filter(|_| liveness.value(symbol))?;
            Some(*by_spelling.entry(spelling(ty)).or_insert_with(|| {
                types.push(ty);
                types.len() - 1
            }))
        };
        let mut of_terminal = IdVec::new();
        for terminal in module.tokens.ids() {
            of_terminal.push(stack_for(terminal.into()));
        }
        let mut of_rule = IdVec::new();
        for rule in module.rules.ids() {
            of_rule.push(stack_for(rule.into()));
        }
        Self { module, liveness, types, of_terminal, of_rule }
    }

    /// The stack that the values of `symbol` go on, if anything reads them.
    pub fn stack_of(&self, symbol: impl Into<Symbol>) -> Option<usize> {
        match symbol.into() {
            Symbol::Terminal(terminal) => self.of_terminal[terminal],
            Symbol::Rule(rule) => self.of_rule[rule],
        }
    }

    /// Whether a reduction reads where the look-ahead starts.
    pub fn looks_ahead(&self, id: ProductionId) -> bool {
        let production = &self.module.productions[id];
        production.elements.is_empty()
            && (self.liveness.span(id) || self.liveness.start(production.rule))
    }

    /// The element that needn't leave its stack, since it is the result, or the list that is.
    pub fn kept_in_place(&self, production: &Production) -> Option<usize> {
        let Outcome::Default(value) = &production.outcome else { return None };
        let whole = if let Value::Append { list, .. } = value { list } else { value };
        let &Value::Element(at) = whole else { return None };
        let stack = self.stack_of(production.rule)?;
        let lowest = production.symbols().position(|it| self.stack_of(it) == Some(stack));
        (lowest == Some(at)).then_some(at)
    }

    pub fn shift_effect(&self, terminal: TerminalId) -> Effect {
        vec![
            self.module.tokens[terminal].action.map_or(0, |action| action.index() + 1),
            self.stack_of(terminal).map_or(0, |stack| stack + 1),
            self.liveness.start(terminal).into(),
            self.liveness.before(terminal).into(),
        ]
    }

    /// `None` if the reduction changes no stack, and runs no action.
    pub fn reduction_effect(&self, id: ProductionId) -> Option<Effect> {
        let production = &self.module.productions[id];
        if !production.computed.is_empty() {
            return Some(vec![id.index()]);
        }
        // Each stack of positions keeps one for the rule, or none, in place of those of the elements.
        let growth = |is_kept: &dyn Fn(Symbol) -> bool| {
            let mut growth = usize::from(is_kept(production.rule.into()));
            for symbol in production.symbols() {
                growth = growth.wrapping_sub(is_kept(symbol).into());
            }
            growth
        };
        let mut effect =
            vec![growth(&|it| self.liveness.start(it)), growth(&|it| self.liveness.before(it))];
        let kept = self.kept_in_place(production);
        for (position, element) in production.elements.iter().enumerate() {
            if let Some(stack) = self.stack_of(element.symbol).filter(|_| kept != Some(position)) {
                effect.extend_from_slice(&[position, stack]);
            }
        }
        let result = self.stack_of(production.rule);
        let made = match &production.outcome {
            Outcome::Default(Value::Element(_)) if kept.is_some() => None,
            Outcome::Default(_) if self.module.rules[production.rule].ty.is_none() => None,
            outcome => Some(outcome),
        };
        let Some(made) = made else { return (effect != [0, 0]).then_some(effect) };
        // No position is this large, so it ends the list of those.
        effect.push(usize::MAX);
        // A value that goes on no stack is still checked against its rule's type.
        effect.push(result.unwrap_or(self.types.len() + production.rule.index()));
        effect.push(kept.is_some().into());
        match made {
            Outcome::Default(value) => {
                effect.push(0);
                encode(value, &mut effect);
            }
            Outcome::Action(action) => {
                effect.push(action.index() + 1);
                // Its span starts at the lowest of the positions that it replaces.
                effect.push(self.liveness.start(production.rule).into());
                for binding in &production.bindings {
                    encode(&binding.value, &mut effect);
                }
            }
        }
        Some(effect)
    }
}

/// Adds numbers that no other value has.
fn encode(value: &Value, effect: &mut Effect) {
    match value {
        Value::Unit => effect.push(0),
        Value::None => effect.push(1),
        Value::EmptyList => effect.push(2),
        Value::Element(position) => effect.extend_from_slice(&[3, *position]),
        Value::Computed(index) => effect.extend_from_slice(&[4, *index]),
        Value::Member { position, index } => effect.extend_from_slice(&[5, *position, *index]),
        Value::Some(inner) | Value::Reversed(inner) => {
            effect.push(if let Value::Some(_) = value { 6 } else { 7 });
            encode(inner, effect);
        }
        Value::Append { list, item } => {
            effect.push(8);
            encode(list, effect);
            encode(item, effect);
        }
        Value::Tuple(members) => {
            effect.extend_from_slice(&[9, members.len()]);
            for member in members {
                encode(member, effect);
            }
        }
    }
}

/// The same for the `&str` that the user writes and for the type of a token's text.
fn spelling(ty: &syn::Type) -> String {
    ty.to_token_stream().to_string().replace(' ', "").replace("::core::primitive::", "")
}
