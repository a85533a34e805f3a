//! The control flow of one function: its decisions, and the jumps between them.
//!
//! ```text
//! let mut __v1;
//! '__enter0_0: { /* an operand */ __v1 = __v2; break '__enter0_0; }
//! '__loop0_0: loop {
//!     match /* the look-ahead */ {
//!         PLUS if /* it binds tighter than the caller's */ => { …; __v1 = __v5; continue '__loop0_0; }
//!         _ => return Some(__v1),
//!     }
//! }
//! ```
//!
//! The parser's value stack exists only here, at build time, as a list of the variables that hold
//! its values. A node that several jumps lead to has variables of its own, which each jump assigns.

use lfa_theory::light::{Gather, SortedMap};
use proc_macro2::{Ident, TokenStream};
use quote::{TokenStreamExt, format_ident};

use lfa_theory::grammar::{Symbol, TerminalId, TerminalSet};

use super::Descent;
use super::arguments::Owner;
use super::choice::with_answer;
use crate::emit::names::{number, number_pattern};
use crate::quote;
use crate::strategy::descent::{Exit, Region, Variant};
use crate::tokens::GatherTokens;
use lfa_analysis::ll::{Arm, Node, NodeId, PlanStep};
use lfa_analysis::scanning::PlanPlace;

/// One entry of the value stack: a variable for each part of it that something needs.
#[derive(Clone, Default)]
pub struct Slot {
    pub value: Option<Ident>,
    pub start: Option<Ident>,
    /// The end of the token before it.
    pub before: Option<Ident>,
}

impl Slot {
    pub fn variables(&self) -> impl Iterator<Item = &Ident> {
        self.value.iter().chain(&self.start).chain(&self.before)
    }

    pub fn value_or_unit(&self) -> TokenStream {
        self.value.as_ref().map_or_else(|| quote!(()), |value| quote!(#value))
    }
}

pub struct Body<'a> {
    pub(super) descent: &'a Descent<'a>,
    pub variant: Variant,
    /// The node that the function starts at.
    pub root: NodeId,
    /// Inside an inlined helper, the alternatives whose names its arguments see.
    pub enclosing: Option<Vec<Owner>>,
    names_made: usize,
}

/// A region, with the names that it has where it is written out.
struct Frame<'a> {
    layout: &'a Region,
    /// The variables of each place. One that is inlined has none.
    variables: Vec<Vec<Slot>>,
    context: Ident,
    /// The block to leave with the value; `None` for returning it.
    label: Option<syn::Lifetime>,
}

impl<'a> Body<'a> {
    pub(super) fn new(descent: &'a Descent, root: NodeId, variant: Variant) -> Self {
        Self { descent, variant, root, enclosing: None, names_made: 0 }
    }

    /// Fresh variables for a symbol.
    pub fn slot(&mut self, symbol: Symbol) -> Slot {
        let (liveness, index) = (self.descent.liveness, self.fresh());
        Slot {
            value: liveness.value(symbol).then(|| format_ident!("__v{index}")),
            start: liveness.start(symbol).then(|| format_ident!("__s{index}")),
            before: liveness.before(symbol).then(|| format_ident!("__b{index}")),
        }
    }

    /// The statements of the function.
    pub fn function(&mut self, inputs: Vec<Slot>) -> TokenStream {
        self.region(
            self.descent.functions.region(self.root, self.variant),
            inputs,
            &quote!(__context),
            None,
        )
    }

    /// A block that runs `root` in place, and has its value.
    pub fn inlined(
        &mut self,
        root: NodeId,
        inputs: Vec<Slot>,
        context: &TokenStream,
    ) -> TokenStream {
        let label = syn::Lifetime::new(
            &format!("'__helper{}", self.fresh()),
            proc_macro2::Span::call_site(),
        );
        let region = self.descent.functions.region(root, Variant::Only);
        let statements = self.region(region, inputs, context, Some(label.clone()));
        quote!(#label: { #statements })
    }

    /// The depth to pass to a callee. `#[max_depth]` counts the productions on the heap too.
    pub fn depth(&self) -> TokenStream {
        if self.variant == Variant::Deep && self.descent.module.header.max_depth.is_some() {
            quote!(__rt::Depth::deeper(__depth, __rt::Vec::len(&__pending)))
        } else {
            quote!(__depth)
        }
    }

    fn fresh(&mut self) -> usize {
        self.names_made += 1;
        self.names_made
    }

    fn region(
        &mut self,
        layout: &'a Region,
        inputs: Vec<Slot>,
        context: &TokenStream,
        label: Option<syn::Lifetime>,
    ) -> TokenStream {
        let frame = self.frame(layout, label);
        let mut setup = TokenStream::new();
        if self.descent.has_contexts(frame.layout.rule) {
            let variable = &frame.context;
            setup.extend(quote!(let mut #variable: ::core::primitive::u16 = #context;));
        }
        if !frame.layout.resumptions.is_empty() {
            let variants: Vec<_> =
                (0..frame.layout.resumptions.len()).map(pending_variant).gather();
            setup.extend(quote! {
                enum __Pending<#(#variants),*> { #(#variants(#variants)),* }
                let mut __pending = __rt::Vec::new();
            });
        }
        for (place, slots) in frame.variables.iter().enumerate() {
            let initial = frame
                .layout
                .flow
                .is_dispatched(place)
                .then(|| quote!(= ::core::option::Option::None));
            setup.append_all(
                slots
                    .iter()
                    .flat_map(Slot::variables)
                    .map(|variable| quote!(let mut #variable #initial;)),
            );
        }
        setup.extend(assign(&frame, 0, &inputs));
        let code = frame.layout.flow.emit(&mut |place| {
            let (mut stack, mut unpack) = (frame.variables[place].clone(), TokenStream::new());
            if frame.layout.flow.is_dispatched(place) {
                for variable in stack.iter_mut().flat_map(|slot| {
                    slot.value.iter_mut().chain(&mut slot.start).chain(&mut slot.before)
                }) {
                    let taken = format_ident!("__v{}", self.fresh());
                    unpack.extend(quote!(let mut #taken = __rt::take(&mut #variable);));
                    *variable = taken;
                }
            }
            let code = self.place(&frame, place, stack);
            quote!(#unpack #code)
        });
        quote!(#setup #code)
    }

    fn frame(&mut self, layout: &'a Region, label: Option<syn::Lifetime>) -> Frame<'a> {
        let plan = self.descent.plan;
        let context = format_ident!("__in_context{}", self.fresh());
        let result = [Symbol::Rule(layout.rule)];
        let mut variables = vec![Vec::new(); layout.places()];
        for (place, slots) in variables.iter_mut().enumerate() {
            if layout.flow.is_inlined(place) {
                continue;
            }
            let symbols = layout.nodes.get(place).map_or(&result[..], |&it| &plan.nodes[it].inputs);
            for &symbol in symbols {
                slots.push(self.slot(symbol));
            }
        }
        Frame { layout, variables, context, label }
    }

    fn place(&mut self, frame: &Frame, place: usize, stack: Vec<Slot>) -> TokenStream {
        let Some(&id) = frame.layout.nodes.get(place) else { return self.resume(frame, &stack[0]) };
        let node = &self.descent.plan.nodes[id];
        if !node.decides() {
            return self.arm(frame, place, 0, stack, None);
        }
        // With no arm that matches nothing, a callee can find the error as well as this decision.
        let starts_with_call = |arm: &Arm| matches!(arm.steps.first(), Some(PlanStep::Call { .. }));
        let calling = node.arms.iter().enumerate().filter(|(_, arm)| starts_with_call(arm));
        let widest_call = calling.max_by_key(|(_, arm)| arm.predict.len()).map(|(index, _)| index);
        let default = node.arms.iter().position(|arm| arm.is_default).or(widest_call);

        let fail = quote!({
            return __rt::refuse();
        });
        let is_site = self.descent.sites.of(id).is_some();
        let mut cases = TokenStream::new();
        if !node.rejected.is_empty() {
            let (pattern, guard) = self.test(frame, node, &node.rejected, None);
            cases.extend(quote!(#pattern #guard => #fail));
        }
        for (index, arm) in
            node.arms.iter().enumerate().filter(|&(index, _)| Some(index) != default)
        {
            let terminals = Descent::decided(node, index);
            let mut test = self.test(frame, node, &terminals, Some(index));
            if is_site {
                test = with_answer(index, &terminals, test);
            }
            let (pattern, guard) = test;
            let code = self.arm(frame, place, index, stack.clone(), arm.only_terminal());
            cases.extend(quote!(#pattern #guard => { #code }));
        }
        let mut refused = TerminalSet::new();
        for context in self.descent.plan.contexts[node.rule].iter().filter(|_| node.is_exit) {
            refused.union_with(&context.rejected);
        }
        if !refused.is_empty() {
            let (pattern, guard) = self.test(frame, node, &refused, None);
            cases.extend(quote!(#pattern #guard => #fail));
        }
        let otherwise = default.map_or(fail, |index| self.arm(frame, place, index, stack, None));
        let mut kind = self.descent.scrutinee(id, &frame.context);
        let mut rescan = self.descent.input.rescan(PlanPlace::Decision(id));
        if is_site {
            rescan = Some(quote!(#rescan let __case = #kind;));
            kind = quote!(__case);
        }
        quote!(#rescan match #kind { #cases _ => { #otherwise } })
    }

    /// The pattern and guard for those of `terminals` that lead to `choice` in the current context.
    fn test(
        &self,
        frame: &Frame,
        node: &Node,
        terminals: &TerminalSet,
        choice: Option<usize>,
    ) -> (TokenStream, Option<TokenStream>) {
        let (input, contexts) = (self.descent.input, &self.descent.plan.contexts[node.rule]);
        let mut by_contexts: SortedMap<Vec<usize>, TerminalSet> = SortedMap::new();
        for terminal in terminals.iter().filter(|_| node.is_exit) {
            let agreeing = (0..contexts.len())
                .filter(|&index| node.choose(terminal, &contexts[index]) == choice);
            by_contexts.entry(agreeing.gather()).or_default().insert(terminal);
        }
        let (pattern, variable) = (input.pattern(terminals), &frame.context);
        if by_contexts.keys().all(|agreeing| agreeing.len() == contexts.len()) {
            return (pattern, None);
        }
        let cases = by_contexts.iter().filter(|(agreeing, _)| !agreeing.is_empty()).map(
            |(agreeing, terminals)| {
                let (agreeing, terminals) =
                    (number_pattern(agreeing.iter().copied()), input.pattern(terminals));
                if by_contexts.len() == 1 {
                    quote!(::core::matches!(#variable, #agreeing))
                } else {
                    let kind = input.peek();
                    quote!(::core::matches!((#kind, #variable), (#terminals, #agreeing)))
                }
            },
        );
        (pattern, Some(quote!(if #(#cases ||)* false)))
    }

    fn arm(
        &mut self,
        frame: &Frame,
        place: usize,
        position: usize,
        mut stack: Vec<Slot>,
        known: Option<TerminalId>,
    ) -> TokenStream {
        let id = (frame.layout.nodes[place], position);
        let arm = &self.descent.plan.nodes[id.0].arms[position];
        let exit = frame.layout.exits[place][position];
        let ends_in_jump = matches!(exit, Exit::TailCall | Exit::Suspend(_));
        let code = self.steps(arm.steps.len() - usize::from(ends_in_jump), id, &mut stack, known);
        let end = match exit {
            Exit::Finish => finish(frame, &stack[0]),
            Exit::Jump(target) => self.go(frame, place, target, stack),
            Exit::TailCall => {
                let parameters = self.pass_to_self(frame.layout.rule, &stack, arm.next);
                let jump = self.go(frame, place, 0, Vec::new());
                quote!(#parameters #jump)
            }
            Exit::Suspend(resumption) => {
                let suspend = self.suspend(frame, arm, resumption, &stack);
                let jump = self.go(frame, place, 0, Vec::new());
                quote!(#suspend #jump)
            }
        };
        quote!(#code #end)
    }

    /// Saves `stack` on the heap, in place of the right-recursive call that ends `arm`.
    fn suspend(&self, frame: &Frame, arm: &Arm, resumption: usize, stack: &[Slot]) -> TokenStream {
        let Some(&PlanStep::Call { context, .. }) = arm.steps.last() else {
            unreachable!("a right-recursive arm ends with its call")
        };
        let variant = pending_variant(resumption);
        let saved = stack.iter().flat_map(Slot::variables).chain(self.saved_context(frame));
        let mut code = quote!(__rt::Vec::push(&mut __pending, __Pending::#variant((#(#saved,)*))););
        if self.descent.module.header.max_depth.is_some() {
            code.extend(self.descent.depth_check(&self.depth()));
        }
        if let Some(variable) = self.saved_context(frame) {
            let context = number(context);
            code.extend(quote!(#variable = #context;));
        }
        code
    }

    /// Hands the rule's value to the innermost production on the heap, or else to the caller.
    fn resume(&mut self, frame: &Frame, result: &Slot) -> TokenStream {
        let mut cases = TokenStream::new();
        for (index, &next) in frame.layout.resumptions.iter().enumerate() {
            let inputs = &self.descent.plan.nodes[frame.layout.nodes[next]].inputs;
            let mut stack: Vec<_> =
                inputs[..inputs.len() - 1].iter().map(|&symbol| self.slot(symbol)).gather();
            let (variant, saved) = (pending_variant(index), stack.iter().flat_map(Slot::variables));
            let (context, restore) = self
                .saved_context(frame)
                .map(|variable| (quote!(__saved,), quote!(#variable = __saved;)))
                .unzip();
            let pattern = quote!(::core::option::Option::Some(__Pending::#variant((#(mut #saved,)* #context))));
            stack.push(result.clone());
            let jump = self.go(frame, frame.layout.nodes.len(), next, stack);
            cases.extend(quote!(#pattern => { #restore #jump }));
        }
        let finish = finish(frame, result);
        quote!(match __rt::Vec::pop(&mut __pending) { #cases ::core::option::Option::None => { #finish } })
    }

    fn saved_context<'r>(&self, frame: &'r Frame) -> Option<&'r Ident> {
        self.descent.has_contexts(frame.layout.rule).then_some(&frame.context)
    }

    fn go(&mut self, frame: &Frame, from: usize, to: usize, stack: Vec<Slot>) -> TokenStream {
        if frame.layout.flow.is_inlined(to) {
            return self.place(frame, to, stack);
        }

        let (assignments, jump) = (assign(frame, to, &stack), frame.layout.flow.jump(from, to));
        quote!(#assignments #jump)
    }
}

/// Moves `stack` into the variables of a place. A variable never changes its position on the
/// stack, so no assignment overwrites the source of another.
fn assign(frame: &Frame, place: usize, stack: &[Slot]) -> TokenStream {
    let pairs = frame.variables[place]
        .iter()
        .flat_map(Slot::variables)
        .zip(stack.iter().flat_map(Slot::variables));
    let assignment = |(target, source): (&Ident, &Ident)| {
        if frame.layout.flow.is_dispatched(place) {
            quote!(#target = ::core::option::Option::Some(#source);)
        } else {
            quote!(#target = #source;)
        }
    };
    pairs.filter(|(target, source)| target != source).map(assignment).gather_tokens()
}

fn finish(frame: &Frame, result: &Slot) -> TokenStream {
    let value = result.value_or_unit();
    match &frame.label {
        Some(label) => quote!(break #label #value;),
        None => quote!(return ::core::option::Option::Some(#value);),
    }
}

fn pending_variant(index: usize) -> Ident {
    format_ident!("__After{index}")
}
