//! The control flow of one function: its decisions, and the jumps between them.
//!
//! The parser's value stack exists only here, at build time, as a list of the variables that hold
//! its values. A node that several jumps lead to has variables of its own, which each jump assigns.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use lfa_theory::grammar::{RuleId, Symbol, TerminalId, TerminalSet};

use super::Descent;
use super::arguments::Owner;
use super::choice::with_answer;
use crate::emit::flow::Flow;
use crate::emit::names::{number, number_pattern};
use lfa_analysis::ll::{Arm, Node, NodeId, Step};
use lfa_analysis::scanning::PlanPlace;

/// Which of a rule's functions is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    /// That of a rule that isn't right-recursive.
    Only,
    Shallow,
    Deep,
    /// Runs the alternatives that don't recurse, and calls the rule's function for the others.
    Leaves,
    /// Goes on from one of those to the operators that follow it.
    AfterLeaf,
}

/// One entry of the value stack: a variable for each part of it that something needs.
#[derive(Clone, Default)]
pub struct Slot {
    pub value: Option<Ident>,
    pub start: Option<Ident>,
    /// The end of the token before it.
    pub before: Option<Ident>,
    /// An argument may have taken the value, so the variable can't be copied to another.
    pub may_be_moved: bool,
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
    pub descent: &'a Descent<'a>,
    pub variant: Variant,
    /// The node that the function starts at.
    pub root: Option<NodeId>,
    /// Inside an inlined helper, the alternatives whose names its arguments see.
    pub enclosing: Option<Vec<Owner>>,
    names_made: usize,
}

/// The nodes that jumps lead to from one called node: a function's, or an inlined helper's.
struct Region {
    rule: RuleId,
    /// In a deep function, the place after these is where an open production is resumed.
    nodes: Vec<NodeId>,
    flow: Flow,
    /// The variables of each place that isn't inlined.
    variables: BTreeMap<usize, Vec<Slot>>,
    /// In a deep function, the node after each right-recursive call.
    resumptions: Vec<NodeId>,
    context: Ident,
    /// The block to leave with the value; `None` for returning it.
    label: Option<syn::Lifetime>,
}

impl Region {
    fn place_of(&self, node: NodeId) -> usize {
        self.nodes
            .iter()
            .position(|&known| known == node)
            .expect("a region holds the targets of its jumps")
    }
}

impl<'a> Body<'a> {
    pub fn new(descent: &'a Descent, variant: Variant) -> Self {
        Self { descent, variant, root: None, enclosing: None, names_made: 0 }
    }

    /// Fresh variables for a symbol.
    pub fn slot(&mut self, symbol: Symbol) -> Slot {
        let (needs, index) = (self.descent.needs, self.fresh());
        Slot {
            value: needs.value(symbol).then(|| format_ident!("__v{index}")),
            start: needs.start(symbol).then(|| format_ident!("__s{index}")),
            before: needs.before(symbol).then(|| format_ident!("__b{index}")),
            may_be_moved: false,
        }
    }

    /// The statements of the function that starts at `root`.
    pub fn function(&mut self, root: NodeId, inputs: Vec<Slot>) -> TokenStream {
        self.root = Some(root);
        self.region(root, inputs, &quote!(__context), None)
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
        let statements = self.region(root, inputs, context, Some(label.clone()));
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
        root: NodeId,
        inputs: Vec<Slot>,
        context: &TokenStream,
        label: Option<syn::Lifetime>,
    ) -> TokenStream {
        let region = self.lay_out(root, label);
        let mut setup = TokenStream::new();
        if self.descent.has_contexts(region.rule) {
            let variable = &region.context;
            setup.extend(quote!(let mut #variable: ::core::primitive::u16 = #context;));
        }
        if !region.resumptions.is_empty() {
            let variants: Vec<_> = (0..region.resumptions.len()).map(pending_variant).collect();
            setup.extend(quote! {
                enum __Pending<#(#variants),*> { #(#variants(#variants)),* }
                let mut __pending = __rt::Vec::new();
            });
        }
        for (&place, slots) in &region.variables {
            let initial =
                region.flow.is_dispatched(place).then(|| quote!(= ::core::option::Option::None));
            setup.extend(
                slots
                    .iter()
                    .flat_map(Slot::variables)
                    .map(|variable| quote!(let mut #variable #initial;)),
            );
        }
        setup.extend(assign(&region, 0, &inputs));
        let code = region.flow.emit(&mut |place| {
            let (mut stack, mut unpack) = (region.variables[&place].clone(), TokenStream::new());
            if region.flow.is_dispatched(place) {
                for variable in stack.iter_mut().flat_map(|slot| {
                    slot.value.iter_mut().chain(&mut slot.start).chain(&mut slot.before)
                }) {
                    let taken = format_ident!("__v{}", self.fresh());
                    unpack.extend(quote!(let mut #taken = __rt::take(&mut #variable);));
                    *variable = taken;
                }
            }
            let code = self.place(&region, place, stack);
            quote!(#unpack #code)
        });
        quote!(#setup #code)
    }

    fn lay_out(&mut self, root: NodeId, label: Option<syn::Lifetime>) -> Region {
        let plan = self.descent.plan;
        let inherited = &self.descent.inherited;
        let is_tail_call = |arm: &Arm| inherited.is_tail_call(plan, arm, root);
        let next = |arm: &Arm| Vec::from_iter(arm.next.filter(|_| !is_tail_call(arm)));
        let (rule, nodes, tag) =
            (plan.nodes[root].rule, plan.closure(vec![root], next), self.fresh());
        let place_of: HashMap<_, _> =
            nodes.iter().enumerate().map(|(place, &node)| (node, place)).collect();
        let is_deep = self.variant == Variant::Deep && label.is_none();
        let mut resumptions = Vec::new();
        let mut target = |arm: &Arm| match arm.next {
            Some(next) if is_deep && arm.recurses_to(root) => {
                if !resumptions.contains(&next) {
                    resumptions.push(next);
                }
                Some(0)
            }
            Some(_) if is_tail_call(arm) => Some(0),
            Some(next) => Some(place_of[&next]),
            None => is_deep.then_some(nodes.len()),
        };
        let mut successors: Vec<Vec<_>> = nodes
            .iter()
            .map(|&node| plan.nodes[node].arms.iter().filter_map(&mut target).collect())
            .collect();
        if is_deep {
            successors.push(resumptions.iter().map(|next| place_of[next]).collect());
        }
        let flow = Flow::new(&successors, tag);
        // Across a dispatch, rustc can't tell that an argument moves a value only once.
        let is_dispatched = (0..successors.len()).any(|place| flow.is_dispatched(place));
        inherited.refuse_if(is_dispatched && inherited.inherits(rule));
        let result = [Symbol::Rule(rule)];
        let variables =
            (0..successors.len()).filter(|&place| !flow.is_inlined(place)).map(|place| {
                let symbols =
                    nodes.get(place).map_or(&result[..], |&node| &plan.nodes[node].inputs);
                (place, symbols.iter().map(|&symbol| self.slot(symbol)).collect())
            });
        let (variables, context) = (variables.collect(), format_ident!("__in_context{tag}"));
        Region { rule, nodes, flow, variables, resumptions, context, label }
    }

    fn place(&mut self, region: &Region, place: usize, stack: Vec<Slot>) -> TokenStream {
        let Some(&id) = region.nodes.get(place) else { return self.resume(region, &stack[0]) };
        let node = &self.descent.plan.nodes[id];
        if !node.decides() {
            return self.arm(region, place, 0, stack, None);
        }
        // With no arm that matches nothing, a callee can find the error as well as this decision.
        let starts_with_call = |arm: &Arm| matches!(arm.steps.first(), Some(Step::Call { .. }));
        let calling = node.arms.iter().enumerate().filter(|(_, arm)| starts_with_call(arm));
        let widest_call = calling.max_by_key(|(_, arm)| arm.predict.len()).map(|(index, _)| index);
        let default = node.arms.iter().position(|arm| arm.is_default).or(widest_call);

        let fail = quote!({
            return __rt::refuse();
        });
        let is_site = self.descent.sites.of(id).is_some();
        let mut cases = TokenStream::new();
        if !node.rejected.is_empty() {
            let (pattern, guard) = self.test(region, node, &node.rejected, None);
            cases.extend(quote!(#pattern #guard => #fail));
        }
        for (index, arm) in
            node.arms.iter().enumerate().filter(|&(index, _)| Some(index) != default)
        {
            let terminals = Descent::decided(node, index);
            let mut test = self.test(region, node, &terminals, Some(index));
            if is_site {
                test = with_answer(index, &terminals, test);
            }
            let (pattern, guard) = test;
            let code = self.arm(region, place, index, stack.clone(), arm.only_terminal());
            cases.extend(quote!(#pattern #guard => { #code }));
        }
        let mut refused = TerminalSet::new();
        for context in self.descent.plan.contexts[node.rule].iter().filter(|_| node.is_exit) {
            refused.union_with(&context.rejected);
        }
        if !refused.is_empty() {
            let (pattern, guard) = self.test(region, node, &refused, None);
            cases.extend(quote!(#pattern #guard => #fail));
        }
        let otherwise = default.map_or(fail, |index| self.arm(region, place, index, stack, None));
        let mut kind = self.descent.scrutinee(id, &region.context);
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
        region: &Region,
        node: &Node,
        terminals: &TerminalSet,
        choice: Option<usize>,
    ) -> (TokenStream, Option<TokenStream>) {
        let (input, contexts) = (self.descent.input, &self.descent.plan.contexts[node.rule]);
        let mut by_contexts: BTreeMap<Vec<usize>, TerminalSet> = BTreeMap::new();
        for terminal in terminals.iter().filter(|_| node.is_exit) {
            let agreeing = (0..contexts.len())
                .filter(|&index| node.choose(terminal, &contexts[index]) == choice);
            by_contexts.entry(agreeing.collect()).or_default().insert(terminal);
        }
        let (pattern, variable) = (input.pattern(terminals), &region.context);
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
        region: &Region,
        place: usize,
        position: usize,
        mut stack: Vec<Slot>,
        known: Option<TerminalId>,
    ) -> TokenStream {
        let id = (region.nodes[place], position);
        let arm = &self.descent.plan.nodes[id.0].arms[position];
        let resumption = region
            .resumptions
            .iter()
            .position(|&next| arm.next == Some(next) && arm.recurses_to(region.nodes[0]));
        if let (Some(resumption), [steps @ .., Step::Call { context, .. }]) =
            (resumption, &arm.steps[..])
        {
            let code = self.steps(steps.len(), id, &mut stack, known);
            let variant = pending_variant(resumption);
            self.descent.inherited.refuse_if(stack.iter().any(|slot| slot.may_be_moved));
            let saved = stack.iter().flat_map(Slot::variables).chain(self.saved_context(region));
            let (variable, context) = (&region.context, number(*context));
            let enter =
                self.descent.has_contexts(region.rule).then(|| quote!(#variable = #context;));
            let check = self
                .descent
                .module
                .header
                .max_depth
                .map(|_| self.descent.depth_check(&self.depth()));
            let push = quote!(__rt::Vec::push(&mut __pending, __Pending::#variant((#(#saved,)*))););
            let jump = self.go(region, place, 0, Vec::new());
            return quote!(#code #push #check #enter #jump);
        }
        if self.descent.inherited.is_tail_call(self.descent.plan, arm, region.nodes[0]) {
            let code = self.steps(arm.steps.len() - 1, id, &mut stack, known);
            let parameters = self.pass_to_self(region.rule, &mut stack, arm.next);
            let jump = self.go(region, place, 0, Vec::new());
            return quote!(#code #parameters #jump);
        }
        let code = self.steps(arm.steps.len(), id, &mut stack, known);
        let end = match arm.next {
            Some(next) => self.go(region, place, region.place_of(next), stack),
            None if !region.resumptions.is_empty() => {
                self.go(region, place, region.nodes.len(), stack)
            }
            None => finish(region, &stack[0]),
        };
        quote!(#code #end)
    }

    /// Hands the rule's value to the innermost production on the heap, or else to the caller.
    fn resume(&mut self, region: &Region, result: &Slot) -> TokenStream {
        let mut cases = TokenStream::new();
        for (index, &next) in region.resumptions.iter().enumerate() {
            let inputs = &self.descent.plan.nodes[next].inputs;
            let mut stack: Vec<_> =
                inputs[..inputs.len() - 1].iter().map(|&symbol| self.slot(symbol)).collect();
            let (variant, saved) = (pending_variant(index), stack.iter().flat_map(Slot::variables));
            let (context, restore) = self
                .saved_context(region)
                .map(|variable| (quote!(__saved,), quote!(#variable = __saved;)))
                .unzip();
            let pattern = quote!(::core::option::Option::Some(__Pending::#variant((#(mut #saved,)* #context))));
            stack.push(result.clone());
            let jump = self.go(region, region.nodes.len(), region.place_of(next), stack);
            cases.extend(quote!(#pattern => { #restore #jump }));
        }
        let finish = finish(region, result);
        quote!(match __rt::Vec::pop(&mut __pending) { #cases ::core::option::Option::None => { #finish } })
    }

    fn saved_context<'r>(&self, region: &'r Region) -> Option<&'r Ident> {
        self.descent.has_contexts(region.rule).then_some(&region.context)
    }

    fn go(&mut self, region: &Region, from: usize, to: usize, stack: Vec<Slot>) -> TokenStream {
        if region.flow.is_inlined(to) {
            return self.place(region, to, stack);
        }
        self.descent.inherited.refuse_if(stack.iter().any(|slot| slot.may_be_moved));
        let (assignments, jump) = (assign(region, to, &stack), region.flow.jump(from, to));
        quote!(#assignments #jump)
    }
}

/// Moves `stack` into the variables of a place. A variable never changes its position on the
/// stack, so no assignment overwrites the source of another.
fn assign(region: &Region, place: usize, stack: &[Slot]) -> TokenStream {
    let pairs = region.variables[&place]
        .iter()
        .flat_map(Slot::variables)
        .zip(stack.iter().flat_map(Slot::variables));
    let assignment = |(target, source): (&Ident, &Ident)| {
        if region.flow.is_dispatched(place) {
            quote!(#target = ::core::option::Option::Some(#source);)
        } else {
            quote!(#target = #source;)
        }
    };
    pairs.filter(|(target, source)| target != source).map(assignment).collect()
}

fn finish(region: &Region, result: &Slot) -> TokenStream {
    let value = result.value_or_unit();
    match &region.label {
        Some(label) => quote!(break #label #value;),
        None => quote!(return ::core::option::Option::Some(#value);),
    }
}

fn pending_variant(index: usize) -> Ident {
    format_ident!("__After{index}")
}
