//! The code that each step runs on the value stacks of the engines that don't recurse. For
//! `a:sum "+" b:NUM => a + b`, right after the `NUM` is shifted:
//!
//! ```text
//! let mut __held0: i64 = __action0(…);
//! let __element2 = __held0;
//! let __element0 = __rt::Stack::pop(&mut __stack0);
//! let mut __held1: i64 = __action1(__element0, __element2);
//! __rt::Stack::push(&mut __stack0, __held1);
//! ```
//!
//! Within a run of steps, a value waits in a local, and is pushed only if no later step takes it.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident};

use lfa_theory::grammar::{ProductionId, RuleId, Symbol, TerminalId};

use super::actions::{Site, assemble, production_value, token_value};
use super::computed::{self, Spans, span_from_marks};
use super::names::number;
use crate::ir::{Outcome, Production, Value};
use crate::quote;
use crate::strategy::Stacks;

/// Where the parser stands when it reduces.
pub struct Bounds {
    /// The start of the look-ahead.
    pub next_start: TokenStream,
    /// The end of the last token taken.
    pub previous_end: TokenStream,
    /// As in [`Site`].
    pub source: TokenStream,
}

/// The values that are on top of their stacks, but still in locals: stack and local, oldest first.
#[derive(Default)]
pub struct Held {
    values: Vec<(usize, Ident)>,
    count: usize,
}

impl Held {
    /// The statements of a run of `steps`, and those that push what it leaves.
    pub fn around(steps: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let mut held = Self::default();
        let mut code = steps(&mut held);
        for (stack, value) in held.values {
            let stack = stack_name(stack);
            code.extend(quote!(__rt::Stack::push(&mut #stack, #value);));
        }
        code
    }

    fn pop(&mut self, stack: usize) -> TokenStream {
        let name = stack_name(stack);
        match self.values.iter().rposition(|held| held.0 == stack) {
            Some(at) => self.values.remove(at).1.into_token_stream(),
            None => quote!(__rt::Stack::pop(&mut #name)),
        }
    }

    fn top(&self, stack: usize) -> TokenStream {
        let (name, held) = (stack_name(stack), self.values.iter().rfind(|held| held.0 == stack));
        held.map_or_else(|| quote!(__rt::Stack::top(&mut #name)), |(_, value)| quote!(&mut #value))
    }
}

/// This code stands where that of [`super::actions`] can.
impl Stacks<'_> {
    /// The `let`s of all the stacks.
    pub fn declarations(&self) -> TokenStream {
        let starts = self
            .liveness
            .any_span()
            .then(|| quote!(let mut __starts = __rt::Stack::<::core::primitive::usize>::new();));
        let befores = self
            .liveness
            .any_before()
            .then(|| quote!(let mut __befores = __rt::Stack::<::core::primitive::usize>::new();));
        let values = self.value_declarations();
        quote!(#starts #befores #values)
    }

    /// The `let`s of the stacks of values only, for a caller that knows every span.
    pub fn value_declarations(&self) -> TokenStream {
        let (names, types) = ((0..self.types.len()).map(stack_name), &self.types);
        quote!(#(let mut #names = __rt::Stack::<#types>::new();)*)
    }

    /// The statement that comes before the parser takes a token.
    pub fn begin(&self, terminal: TerminalId, bounds: &Bounds) -> Option<TokenStream> {
        let end = &bounds.previous_end;
        self.liveness.before(terminal).then(|| quote!(__rt::Stack::push(&mut __befores, #end);))
    }

    /// The statements for taking a token, before the stream moves on. `taken` is as in
    /// [`token_value`].
    pub fn shift(
        &self,
        terminal: TerminalId,
        site: &Site,
        taken: &TokenStream,
        held: &mut Held,
    ) -> TokenStream {
        let span = &site.span;
        let start = self
            .liveness
            .start(terminal)
            .then(|| quote!(__rt::Stack::push(&mut __starts, #span.0);));
        let value = self.shift_value(terminal, site, taken, held);
        quote!(#start #value)
    }

    /// The part of [`Stacks::shift`] that is about values.
    pub fn shift_value(
        &self,
        terminal: TerminalId,
        site: &Site,
        taken: &TokenStream,
        held: &mut Held,
    ) -> TokenStream {
        if self.module.tokens[terminal].action.is_none() && !self.liveness.value(terminal) {
            return TokenStream::new();
        }
        let value = token_value(self.module, terminal, site, taken);
        value.map(|value| self.push(terminal.into(), value, held)).unwrap_or_default()
    }

    /// The statements that replace a production's symbols by its rule.
    pub fn reduce(&self, id: ProductionId, bounds: &Bounds, held: &mut Held) -> TokenStream {
        let Bounds { next_start, previous_end, source } = bounds;
        let production = &self.module.productions[id];
        let starts =
            Marks { stack: quote!(__starts), production, is_kept: &|it| self.liveness.start(it) };
        let befores =
            Marks { stack: quote!(__befores), production, is_kept: &|it| self.liveness.before(it) };
        let mut code = TokenStream::new();
        if self.liveness.span(id) {
            let start = starts.at(0, next_start);
            code.extend(quote!(let __start = #start;));
        }
        let site =
            Site { span: quote!(__rt::span(__start, #previous_end)), source: source.clone() };
        let spans = |elements| {
            let before = |position| befores.at(position, previous_end);
            span_from_marks(elements, &|position| starts.at(position, next_start), &before)
        };
        let value = self.reduce_value(id, &site, &spans, held);
        let marks = [starts.reduce(next_start), befores.reduce(previous_end)];
        if production.computed.is_empty() {
            quote!(#code #(#marks)* #value)
        } else {
            quote!(#code #value #(#marks)*)
        }
    }

    /// The part of [`Stacks::reduce`] that is about values.
    pub fn reduce_value(
        &self,
        id: ProductionId,
        site: &Site,
        spans: Spans,
        held: &mut Held,
    ) -> TokenStream {
        let production = &self.module.productions[id];
        let kept = self.kept_in_place(production);
        let mut code = TokenStream::new();
        for (at, element) in production.elements.iter().enumerate().rev() {
            if let Some(stack) = self.stack_of(element.symbol).filter(|_| kept != Some(at)) {
                let (name, value) = (element_name(at), held.pop(stack));
                code.extend(quote!(let #name = #value;));
            }
        }
        let element = |at: usize| match self.liveness.value(production.elements[at].symbol) {
            true => element_name(at).into_token_stream(),
            false => quote!(()),
        };
        code.extend(computed::statements(self.module, production, spans, &site.source, &element));
        match (&production.outcome, self.stack_of(production.rule)) {
            (Outcome::Default(Value::Append { item, .. }), Some(stack)) if kept.is_some() => {
                let (list, item) = (held.top(stack), assemble(item, &element));
                code.extend(quote!(__rt::Vec::push(#list, #item);));
            }
            _ if kept.is_some() => {}
            (Outcome::Default(_), _) if self.module.rules[production.rule].ty.is_none() => {}
            _ => {
                let value = production_value(self.module, id, site, &element);
                code.extend(self.push(production.rule.into(), value, held));
            }
        }
        code
    }

    /// The statement that drops the value of `symbol`, if one is kept.
    pub fn discard(&self, symbol: Symbol) -> TokenStream {
        let Some(stack) = self.stack_of(symbol) else { return TokenStream::new() };
        let name = stack_name(stack);
        quote!(__rt::Stack::discard(&mut #name, 1);)
    }

    /// The value of `rule`, once it is all that is left.
    pub fn result(&self, rule: RuleId) -> TokenStream {
        self.stack_of(rule).map_or_else(|| quote!(()), |stack| Held::default().pop(stack))
    }

    /// The statement that computes the value of `symbol`, and keeps it if anything reads it.
    pub fn push(&self, symbol: Symbol, value: TokenStream, held: &mut Held) -> TokenStream {
        let Some(stack) = self.stack_of(symbol) else { return quote!(let _ = #value;) };
        let (name, ty) = (format_ident!("__held{}", held.count), self.types[stack]);
        held.count += 1;
        held.values.push((stack, name.clone()));
        quote!(let mut #name: #ty = #value;)
    }
}

/// A stack of positions in the input, with one for each symbol that `is_kept`, as `production` has it.
struct Marks<'a> {
    stack: TokenStream,
    production: &'a Production,
    is_kept: &'a dyn Fn(Symbol) -> bool,
}

impl Marks<'_> {
    fn count_from(&self, position: usize) -> usize {
        self.production.elements[position..].iter().filter(|it| (self.is_kept)(it.symbol)).count()
    }

    /// The mark of the element at `position`. Past the last, it is the parser's own, `now`.
    fn at(&self, position: usize, now: &TokenStream) -> TokenStream {
        let stack = &self.stack;
        match self.count_from(position).checked_sub(1).map(number) {
            Some(above) => quote!(*__rt::Stack::peek(&#stack, #above)),
            None => now.clone(),
        }
    }

    /// The statement that leaves only the mark of the production's rule, if that has one.
    fn reduce(&self, now: &TokenStream) -> TokenStream {
        let stack = &self.stack;
        let keeps = (self.is_kept)(self.production.rule.into());
        match self.count_from(0).checked_sub(keeps.into()) {
            None => quote!(__rt::Stack::push(&mut #stack, #now);),
            Some(0) => TokenStream::new(),
            Some(count) => {
                let count = number(count);
                quote!(__rt::Stack::discard(&mut #stack, #count);)
            }
        }
    }
}

pub fn stack_name(index: usize) -> Ident {
    format_ident!("__stack{index}")
}

pub fn element_name(position: usize) -> Ident {
    format_ident!("__element{position}")
}
