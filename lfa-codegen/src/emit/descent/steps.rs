//! The straight-line code between two decisions: tokens, calls and reductions. For `"-" e:expr => -e`:
//!
//! ```text
//! /* take the "-" */
//! let Some(mut __v2) = __parse0_expr(__tokens, __failure, __depth) else { return None };
//! let mut __v3 = __action1(__v2);
//! ```

use lfa_theory::light::Gather;
use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

use lfa_theory::Id;
use lfa_theory::grammar::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};

use super::Descent;
use super::arguments::Owner;
use super::body::{Body, Slot};
use crate::emit::actions::{Site, assemble, needs_check, production_value, token_value};
use crate::emit::computed::{self, span_from_marks};
use crate::emit::input::Next;
use crate::emit::names::number;
use crate::emit::steps::Arguments;
use crate::ir::{Outcome, RuleKind, Value};
use crate::quote;
use crate::strategy::descent::{Rest, Taker};
use lfa_analysis::ll::{NodeId, PlanStep};
use lfa_analysis::scanning::PlanPlace;

impl Body<'_> {
    /// The statements for the first `count` steps of a node's arm, which change `stack` as they do.
    /// `known` is the look-ahead, if a decision has just seen it.
    pub fn steps(
        &mut self,
        count: usize,
        (node, position): (NodeId, usize),
        stack: &mut Vec<Slot>,
        mut known: Option<TerminalId>,
    ) -> TokenStream {
        let arm = Rest::of(&self.descent.plan.nodes[node].arms[position]);
        let place = |step| PlanPlace::Arm { node, arm: position, step };
        let mut code = TokenStream::new();
        for (index, &step) in arm.steps[..count].iter().enumerate() {
            code.extend(self.descent.input.rescan(place(index)));
            let (statements, slot) = match step {
                PlanStep::Token(terminal) => {
                    self.token(terminal, known.take() == Some(terminal), place(index + 1))
                }
                PlanStep::Call { node, context } => {
                    known = None;
                    let inputs =
                        stack.split_off(stack.len() - self.descent.plan.nodes[node].inputs.len());
                    let inherits =
                        self.descent.inherited.inherits(self.descent.plan.nodes[node].rule);
                    let rest = Rest { steps: &arm.steps[index + 1..], ..arm };
                    let owners = if inherits { self.owners(stack, rest) } else { Vec::new() };
                    self.call(node, context, inputs, owners)
                }
                PlanStep::Reduce(production) => {
                    let length = self.descent.module.productions[production].elements.len();
                    let elements = stack.split_off(stack.len() - length);

                    let next = arm.next.filter(|_| index + 1 == arm.steps.len());
                    self.reduce(production, &elements, next)
                }
            };
            code.extend(statements);
            stack.push(slot);
        }
        code
    }

    /// A slot for `symbol`, which starts where `first` does, or else at the look-ahead.
    fn open(&mut self, symbol: Symbol, first: Option<&Slot>) -> (TokenStream, Slot) {
        let mut slot = self.slot(symbol);
        let input = self.descent.input;
        let mut code = TokenStream::new();
        for (mark, known, here) in [
            (&mut slot.start, first.and_then(|first| first.start.clone()), input.start()),
            (&mut slot.before, first.and_then(|first| first.before.clone()), input.previous_end()),
        ] {
            match (mark, known) {
                (Some(mark), Some(known)) => *mark = known,
                (Some(mark), None) => code.extend(quote!(let #mark = #here;)),
                (None, _) => {}
            }
        }
        (code, slot)
    }

    /// Takes a token, runs its action, and moves on to the place `after` it.
    fn token(
        &mut self,
        terminal: TerminalId,
        is_known: bool,
        after: PlanPlace,
    ) -> (TokenStream, Slot) {
        let (mut code, slot) = self.open(terminal.into(), None);
        let Descent { module, input, liveness, .. } = self.descent;
        let end = quote!(__end);
        if input.is_fused() {
            code.extend(quote!(let #end;));
        }
        code.extend(input.expect(terminal, is_known, &end));
        let site = Site { span: input.span(&end), source: input.text() };
        let computed = token_value(module, terminal, &site, &quote!(__rt::Extern::take(__tokens)?));
        match (&slot.value, computed) {
            (Some(value), Some(computed)) => code.extend(quote!(let mut #value = #computed;)),
            (None, Some(computed)) if module.tokens[terminal].action.is_some() => {
                code.extend(quote!(let _ = #computed;));
            }
            _ => {}
        }
        if input.is_fused() && liveness.any_span() {
            code.extend(quote!(__tokens.previous_end = #end;));
        }
        code.extend(input.advance(&end, Next::At(after)));
        (code, slot)
    }

    fn call(
        &mut self,
        callee: NodeId,
        context: usize,
        inputs: Vec<Slot>,
        owners: Vec<(Taker, Owner)>,
    ) -> (TokenStream, Slot) {
        let (descent, variant, context) = (
            self.descent,
            self.descent.functions.variant_for((self.root, self.variant), callee, context),
            number(context),
        );
        let (mut code, slot) = self.open(descent.plan.nodes[callee].rule.into(), inputs.first());
        let pattern = slot.value.as_ref().map_or_else(|| quote!(()), |value| quote!(mut #value));
        if descent.functions.calls.functions.contains(callee) {
            let Arguments { aliases, values } = self.arguments(&owners);
            let inputs = inputs.iter().flat_map(Slot::variables);
            let passed = quote!(#(#inputs,)* #(#values,)*);
            let mut call = descent.call(callee, variant, &self.depth(), &quote!(#context), &passed);
            if !values.is_empty() {
                code.extend(quote!(let __called = { #aliases let __called = #call; __called };));
                call = quote!(__called);
            }
            code.extend(quote!(let ::core::option::Option::Some(#pattern) = #call else { return __rt::refuse(); };));
        } else {
            let outer = self.enclosing.replace(owners.into_iter().map(|(_, it)| it).gather());
            let block = self.inlined(callee, inputs, &quote!(#context));
            self.enclosing = outer;
            code.extend(quote!(let #pattern = #block;));
        }
        if let (Some(list), Some(items)) =
            (self.guessed_list(descent.plan.nodes[callee].rule), &slot.value)
        {
            code.extend(quote!(__rt::Lengths::note(&mut __tokens.lengths, #list, __depth, __rt::Vec::len(&#items));));
        }
        (code, slot)
    }

    /// The number by which the runtime's `Lengths` knows `rule`, if it is a list. Only a fused parser
    /// guesses lengths: it is data that is regular, and programs aren't.
    fn guessed_list(&self, rule: RuleId) -> Option<Literal> {
        let is_list = matches!(self.descent.module.rules[rule].kind, RuleKind::List);
        (is_list && self.descent.input.is_fused()).then(|| number(rule.index()))
    }

    /// The expression for a list that has its `first` item, with room for those that may follow.
    /// `next` is the node that the parser goes to from here.
    fn new_list(&self, rule: RuleId, first: &TokenStream, next: Option<NodeId>) -> TokenStream {
        if let Some(list) = self.guessed_list(rule) {
            return quote!(__rt::Lengths::start(&__tokens.lengths, #list, __depth, #first));
        }
        let arms = next.map_or(&[][..], |next| &self.descent.plan.nodes[next].arms);
        let mut going_on = TerminalSet::new();
        let mut can_end = false;
        for arm in arms {
            // Where the list has been factored into its rule, it ends with a reduction.
            let ends = matches!(arm.steps.first(), Some(PlanStep::Reduce(_)))
                || arm.is_default && arm.next.is_none();
            can_end |= ends;
            if !ends && !arm.is_default {
                going_on.union_with(&arm.predict);
            }
        }
        let mut has_more = quote!(true);
        if can_end && !going_on.is_empty() {
            let kind = self.descent.input.peek();
            let going_on = self.descent.input.pattern(&going_on);
            has_more = quote!(::core::matches!(#kind, #going_on));
        }
        quote!(__rt::start_list(#first, #has_more))
    }

    fn reduce(
        &mut self,
        id: ProductionId,
        elements: &[Slot],
        next: Option<NodeId>,
    ) -> (TokenStream, Slot) {
        let module = self.descent.module;
        let production = &module.productions[id];
        let rule = &module.rules[production.rule];
        let (mut code, mut slot) = self.open(production.rule.into(), elements.first());
        let element = |position: usize| elements[position].value_or_unit();
        let input = self.descent.input;
        let spans = |range| {
            let before = |at: usize| match elements.get(at) {
                Some(slot) => slot.before.to_token_stream(),
                None => input.previous_end(),
            };
            span_from_marks(range, &|at| elements[at].start.to_token_stream(), &before)
        };
        let has_plan = self.descent.inherited.plans.contains_key(&id);
        if !has_plan {
            code.extend(computed::statements(module, production, &spans, &input.text(), &element));
        }
        match &production.outcome {
            _ if has_plan && !production.computed.is_empty() => {}
            Outcome::Default(_) if rule.ty.is_none() => return (code, slot),
            // A value that is passed on stays in its variable: a move may be a copy.
            Outcome::Default(value @ Value::Element(0))
                if !has_plan
                    && slot.value.is_some()
                    && elements[0].value.is_some()
                    && !needs_check(module, production, value) =>
            {
                slot.value.clone_from(&elements[0].value);
                return (code, slot);
            }
            // A list grows in place: moving it on each turn of its loop costs more than the push.
            Outcome::Default(Value::Append { list, item })
                if **list == Value::Element(0)
                    && matches!(rule.kind, RuleKind::List)
                    && slot.value.is_some() =>
            {
                let (list, item) = (element(0), assemble(item, &element));
                code.extend(quote!(__rt::Vec::push(&mut #list, #item);));
                slot.value.clone_from(&elements[0].value);
                return (code, slot);
            }
            Outcome::Default(Value::Append { list, item })
                if **list == Value::EmptyList
                    && matches!(rule.kind, RuleKind::List)
                    && slot.value.is_some() =>
            {
                let items = &slot.value;
                let list = self.new_list(production.rule, &assemble(item, &element), next);
                code.extend(quote!(let mut #items = #list;));
                return (code, slot);
            }
            _ => {}
        }
        let start = elements.first().and_then(|first| first.start.as_ref());
        let end = input.previous_end();
        let start = start.map_or_else(|| input.start(), |start| quote!(#start));
        let site = Site { span: quote!(__rt::span(#start, #end)), source: input.text() };
        let value = match has_plan {
            true => self.inherited_value(id, elements, site, &spans),
            false => production_value(module, id, &site, &element),
        };
        let pattern = slot.value.as_ref().map_or_else(|| quote!(_), |value| quote!(mut #value));
        code.extend(quote!(let #pattern = #value;));
        (code, slot)
    }
}
