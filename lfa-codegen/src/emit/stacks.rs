//! The value stacks of the engines that don't recurse, and the code that each step runs on them.
//!
//! There is one `Vec` for each type, as a local. So no push moves more than its own value, and no
//! pop checks a tag. A symbol whose value nothing reads is on no stack. Where symbols start is kept
//! on a stack of its own, for those symbols only that some span begins with. Within a run of steps,
//! a value waits in a local, and is pushed only if no later step takes it.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use lfa_theory::grammar::{ProductionId, RuleId, Symbol, TerminalId};

use super::actions::{Site, assemble, production_value, token_value};
use super::computed::{self, Spans, span_from_marks};
use super::names::number;
use super::needs::Needs;
use crate::ir::{Module, Outcome, Production, Value};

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

/// Its code stands where that of [`super::actions`] can.
pub struct Stacks<'a> {
    module: &'a Module,
    needs: Needs,
    types: Vec<&'a syn::Type>,
    stack_of: HashMap<Symbol, usize>,
}

impl<'a> Stacks<'a> {
    pub fn new(module: &'a Module) -> Self {
        let needs = Needs::new(module);
        let (mut types, mut by_spelling, mut stack_of) =
            (Vec::new(), HashMap::new(), HashMap::new());
        let symbols =
            module.tokens.ids().map(Symbol::from).chain(module.rules.ids().map(Into::into));
        for symbol in symbols.filter(|&symbol| needs.value(symbol)) {
            let Some(ty) = module.type_of(symbol) else { continue };
            let index = *by_spelling.entry(spelling(ty)).or_insert_with(|| {
                types.push(ty);
                types.len() - 1
            });
            stack_of.insert(symbol, index);
        }
        Self { module, needs, types, stack_of }
    }

    /// The `let`s of all the stacks.
    pub fn declarations(&self) -> TokenStream {
        let starts = self
            .needs
            .any_span()
            .then(|| quote!(let mut __starts = __rt::Stack::<::core::primitive::usize>::new();));
        let befores = self
            .needs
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
        self.needs.before(terminal).then(|| quote!(__rt::Stack::push(&mut __befores, #end);))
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
        let start =
            self.needs.start(terminal).then(|| quote!(__rt::Stack::push(&mut __starts, #span.0);));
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
        if self.module.tokens[terminal].action.is_none() && !self.needs.value(terminal) {
            return TokenStream::new();
        }
        let value = token_value(self.module, terminal, site, taken);
        value.map(|value| self.push(terminal.into(), value, held)).unwrap_or_default()
    }

    /// Whether [`Stacks::reduce`] reads where the look-ahead starts.
    pub fn looks_ahead(&self, id: ProductionId) -> bool {
        let production = &self.module.productions[id];
        production.elements.is_empty() && (self.needs.span(id) || self.needs.start(production.rule))
    }

    /// The statements that replace a production's symbols by its rule. There are none if that
    /// changes no stack.
    pub fn reduce(&self, id: ProductionId, bounds: &Bounds, held: &mut Held) -> TokenStream {
        let Bounds { next_start, previous_end, source } = bounds;
        let production = &self.module.productions[id];
        let starts =
            Marks { stack: quote!(__starts), production, is_kept: &|it| self.needs.start(it) };
        let befores =
            Marks { stack: quote!(__befores), production, is_kept: &|it| self.needs.before(it) };
        let mut code = TokenStream::new();
        if self.needs.span(id) {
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
            if let Some(stack) = self.stack_of.get(&element.symbol).filter(|_| kept != Some(at)) {
                let (name, value) = (element_name(at), held.pop(*stack));
                code.extend(quote!(let #name = #value;));
            }
        }
        let element = |at: usize| match self.needs.value(production.elements[at].symbol) {
            true => element_name(at).into_token_stream(),
            false => quote!(()),
        };
        code.extend(computed::statements(self.module, production, spans, &site.source, &element));
        match (&production.outcome, self.stack_of.get(&production.rule.into())) {
            (Outcome::Default(Value::Append { item, .. }), Some(stack)) if kept.is_some() => {
                let (list, item) = (held.top(*stack), assemble(item, &element));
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
        let Some(&stack) = self.stack_of.get(&symbol) else { return TokenStream::new() };
        let name = stack_name(stack);
        quote!(__rt::Stack::discard(&mut #name, 1);)
    }

    /// The value of `rule`, once it is all that is left.
    pub fn result(&self, rule: RuleId) -> TokenStream {
        self.stack_of
            .get(&rule.into())
            .map_or_else(|| quote!(()), |&stack| Held::default().pop(stack))
    }

    /// The statement that computes the value of `symbol`, and keeps it if anything reads it.
    pub fn push(&self, symbol: Symbol, value: TokenStream, held: &mut Held) -> TokenStream {
        let Some(&stack) = self.stack_of.get(&symbol) else { return quote!(let _ = #value;) };
        let (name, ty) = (format_ident!("__held{}", held.count), self.types[stack]);
        held.count += 1;
        held.values.push((stack, name.clone()));
        quote!(let mut #name: #ty = #value;)
    }

    /// The element that needn't leave its stack, since it is the result, or the list that is.
    fn kept_in_place(&self, production: &Production) -> Option<usize> {
        let Outcome::Default(value) = &production.outcome else { return None };
        let whole = if let Value::Append { list, .. } = value { list } else { value };
        let &Value::Element(at) = whole else { return None };
        let stack = self.stack_of.get(&production.rule.into())?;
        let lowest = production.symbols().position(|it| self.stack_of.get(&it) == Some(stack));
        (lowest == Some(at)).then_some(at)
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

fn stack_name(index: usize) -> Ident {
    format_ident!("__stack{index}")
}

fn element_name(position: usize) -> Ident {
    format_ident!("__element{position}")
}

/// The same for the `&str` that the user writes and for the type of a token's text.
fn spelling(ty: &syn::Type) -> String {
    ty.to_token_stream().to_string().replace(' ', "").replace("::core::primitive::", "")
}
