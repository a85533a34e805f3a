//! The `ll1` engine: a Rust function for each rule of the rewritten grammar that is called.
//!
//! A function takes the tokens, the failure slot and the depth, and returns its rule's value, or
//! `None` once the input is known to be wrong. Values live in its local variables. A helper rule
//! that has one caller is written inside that caller.
//!
//! A right-recursive rule has two functions. The first calls itself, which is fastest. Past a few
//! dozen levels it hands over to the second, which keeps the open productions in a vector. If it
//! has parameters it has one, in which a call whose value is the rule's own is a jump to the start.
//! A small recursive rule has one more, for its [`leaves`].

mod arguments;
mod body;
mod calls;
mod choice;
mod inherited;
mod leaves;
mod steps;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use lfa_theory::grammar::{RuleId, Symbol, TerminalId, TerminalSet};
use lfa_theory::{Id, IdSet};

use self::body::{Body, Variant};
use self::calls::Calls;
use self::inherited::Inherited;
use super::choices;
use super::entries::{Entry, parameter_variable};
use super::hygiene::mark_used;
use super::input::{Input, Next};
use super::names::{inline_when_optimised, number, type_or_unit};
use super::needs::Needs;
use crate::ir::{Module, Parameter, RuleKind};
use lfa_analysis::ll::{NodeId, Plan};
use lfa_analysis::lookahead::Sites;
use lfa_analysis::scanning::PlanPlace;

pub struct Descent<'a> {
    module: &'a Module,
    plan: &'a Plan,
    needs: &'a Needs,
    input: &'a Input<'a>,
    inherited: Inherited<'a>,
    calls: Calls,
    sites: Sites,
}

impl<'a> Descent<'a> {
    pub fn new(module: &'a Module, plan: &'a Plan, needs: &'a Needs, input: &'a Input) -> Self {
        let inherited = Inherited::new(module);
        let calls = Calls::new(&inherited, plan);
        let is_scoped = |node| inherited.outline.is_scoped(plan.nodes[node].rule);
        inherited.refuse_if(calls.cycle_breakers.iter().any(is_scoped));
        Self { module, plan, needs, input, inherited, calls, sites: Sites::new(plan) }
    }

    /// Every function, unless the grammar's arguments can't be passed from one to the next.
    pub fn functions(&self) -> Option<TokenStream> {
        let (mut functions, mut exits) = (TokenStream::new(), IdSet::new());
        for root in self.calls.functions.iter() {
            if self.inherited.is_refused() {
                break;
            } else if !self.inherited.inherits(self.plan.nodes[root].rule)
                && self.calls.is_right_recursive(self.plan, root)
            {
                functions.extend(self.function(root, Variant::Shallow));
                functions.extend(self.function(root, Variant::Deep));
            } else {
                functions.extend(self.function(root, Variant::Only));
            }
            let leaves = self.leaves(root);
            if !leaves.is_empty() {
                functions.extend(self.function(root, Variant::Leaves));
                exits.extend(leaves.iter().filter_map(|arm| arm.next));
            }
        }
        functions.extend(exits.iter().map(|exit| self.function(exit, Variant::AfterLeaf)));
        (!self.inherited.is_refused()).then_some(functions)
    }

    /// The `Option` of an entry's value, for the body of its function.
    pub fn parse(&self, entry: Entry) -> TokenStream {
        let root = self.plan.starts[&self.module.entries[entry.index]];
        let parameters = (0..entry.rule().parameters.len()).map(parameter_variable);
        let (depth, parameters) = (quote!(__rt::Depth::start()), quote!(#(#parameters,)*));
        let call = self.call(root, Variant::Only, &depth, &quote!(0), &parameters);
        let open = self.input.open(&entry.index, Next::At(PlanPlace::Start(root)));
        let rescan = self.input.rescan(PlanPlace::Done);
        let end = self.input.pattern(&TerminalSet::from_iter([TerminalId::END]));
        let peek = self.input.peek();
        let chooser = (!self.sites.is_empty()).then(|| choices::open(true, &entry.index));
        quote!({
            #open
            #chooser
            let __value = #call;
            #rescan
            if let #end = #peek { __value } else { ::core::option::Option::None }
        })
    }

    fn function(&self, root: NodeId, variant: Variant) -> TokenStream {
        let (node, header) = (&self.plan.nodes[root], &self.module.header);
        let (tokens, error) = (self.input.ty(), header.action_error_type());
        let mut parameters = quote!(__tokens: &mut #tokens, __failure: &mut __rt::Failure<#error>, __depth: __rt::Depth,);
        if !self.sites.is_empty() {
            let chooser = choices::chooser_type(self.module);
            parameters.extend(quote!(__chooser: &mut #chooser,));
        }
        if self.has_contexts(node.rule) {
            parameters.extend(quote!(__context: ::core::primitive::u16,));
        }
        let mut body = Body::new(self, variant);
        let inputs: Vec<_> = node.inputs.iter().map(|&symbol| body.slot(symbol)).collect();
        for (slot, &symbol) in inputs.iter().zip(&node.inputs) {
            let ty = self.module.type_of(symbol);
            parameters.extend(slot.value.iter().map(|value| quote!(mut #value: #ty,)));
            for mark in slot.start.iter().chain(&slot.before) {
                parameters.extend(quote!(#mark: ::core::primitive::usize,));
            }
        }
        let mut uses = TokenStream::new();
        for Parameter { name, ty, .. } in &self.module.rules[node.rule].parameters {
            parameters.extend(quote!(mut #name: #ty,));
            uses.extend(mark_used(name, true));
        }
        let result = type_or_unit(
            self.module.type_of(Symbol::Rule(node.rule)).filter(|_| self.needs.value(node.rule)),
        );
        let signature = header.signature(
            &self.name(root, variant),
            parameters,
            quote!(::core::option::Option<#result>),
        );
        let (prologue, body) = match variant {
            Variant::Leaves => (TokenStream::new(), body.leaves(root)),
            _ => (self.prologue(root, variant), body.function(root, inputs)),
        };
        let attribute = match variant {
            Variant::Deep => quote!(#[cold] #[inline(never)]),
            Variant::Leaves => inline_when_optimised(),
            Variant::Only if self.calls.small.contains(root) => inline_when_optimised(),
            _ => TokenStream::new(),
        };
        quote!(#attribute #signature { #uses #prologue #body })
    }

    /// Counts the rule as open, and stops where the depth is past its limit.
    fn prologue(&self, root: NodeId, variant: Variant) -> TokenStream {
        let node = &self.plan.nodes[root];
        let opens_rule = node.inputs.is_empty()
            && matches!(self.module.rules[node.rule].kind, RuleKind::Written { .. });
        let closes_cycle = self.calls.cycle_breakers.contains(root);
        let count = quote!(let __depth = __rt::Depth::deeper(__depth, 1););
        match variant {
            Variant::Shallow => {
                let (limit, deep) = (
                    self.depth_limit(),
                    self.call(root, Variant::Deep, &quote!(__depth), &quote!(__context), &quote!()),
                );
                quote!(if __rt::Depth::is_deep(__rt::Depth::deeper(__depth, 1), #limit) { return #deep; } #count)
            }
            _ if closes_cycle || opens_rule && self.module.header.max_depth.is_some() => {
                let limit = self.depth_limit();
                let refuse = self.refuse_too_deep();
                quote! {
                    #count
                    let ::core::option::Option::Some(__depth) = __rt::Depth::within(__depth, #limit) else #refuse;
                }
            }
            _ if opens_rule => count,
            _ => TokenStream::new(),
        }
    }

    fn depth_limit(&self) -> TokenStream {
        match self.module.header.max_depth.map(number) {
            Some(limit) => quote!(#limit),
            None => quote!(__rt::DEFAULT_MAX_DEPTH),
        }
    }

    /// The block that ends a parse with `TooDeep`.
    fn refuse_too_deep(&self) -> TokenStream {
        let start = self.input.start();
        quote!({
            __rt::Failure::too_deep(__failure, (#start, #start));
            return __rt::refuse();
        })
    }

    fn depth_check(&self, depth: &TokenStream) -> TokenStream {
        let limit = self.depth_limit();
        let refuse = self.refuse_too_deep();
        quote!(if __rt::Depth::exceeds(#depth, #limit) #refuse)
    }

    fn call(
        &self,
        callee: NodeId,
        variant: Variant,
        depth: &TokenStream,
        context: &TokenStream,
        values: &TokenStream,
    ) -> TokenStream {
        let context = self.has_contexts(self.plan.nodes[callee].rule).then(|| quote!(#context,));
        let chooser = (!self.sites.is_empty()).then(|| quote!(__chooser,));
        self.module.header.call(
            &self.name(callee, variant),
            quote!(__tokens, __failure, #depth, #chooser #context #values),
        )
    }

    fn has_contexts(&self, rule: RuleId) -> bool {
        self.plan.contexts[rule].len() > 1
    }

    /// Named after the rule, for profiles and backtraces.
    fn name(&self, root: NodeId, variant: Variant) -> Ident {
        let prefix = match variant {
            Variant::Only | Variant::Shallow => "parse",
            Variant::Deep => "deep",
            Variant::Leaves => "leaves",
            Variant::AfterLeaf => "after_leaf",
        };
        match &self.module.rules[self.plan.nodes[root].rule].kind {
            RuleKind::Written { name, .. } => {
                let name = name.unraw().to_string().to_lowercase().replace('_', "");
                format_ident!("__{prefix}{}_{name}", root.index())
            }
            _ => format_ident!("__{prefix}{}", root.index()),
        }
    }
}
