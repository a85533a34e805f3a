//! The `ll1` engine: recursive descent, in the [`Functions`] that the strategy lists.
//!
//! ```text
//! fn __parse0_expr(__tokens: &mut …, __failure: &mut …, __depth: Depth, __context: u16) -> Option<i64>
//! ```
//!
//! A function returns its rule's value, or `None` once the input is known to be wrong. Values live
//! in its local variables. `__context` says at which operators it must stop, as in precedence
//! climbing.

mod arguments;
mod body;

mod choice;

mod leaves;
mod steps;

use lfa_theory::light::Gather;
use proc_macro2::{Ident, TokenStream};
use quote::{TokenStreamExt, format_ident};
use syn::ext::IdentExt;

use lfa_theory::Id;
use lfa_theory::grammar::{RuleId, Symbol, TerminalId, TerminalSet};

use self::body::Body;

use super::choices;
use super::entries::{Entry, Exported, parameter_variable};
use super::hygiene::mark_used;
use super::input::{Input, Next};
use super::names::{inline_when_optimised, number, type_or_unit};
use crate::ir::{Lexicon, Module, Parameter, RuleKind};
use crate::quote;
use crate::strategy::descent::{Functions, Inherited, Variant};
use crate::strategy::{Liveness, Strategy};
use lfa_analysis::ll::{NodeId, Plan};
use lfa_analysis::lookahead::Sites;
use lfa_analysis::scanning::PlanPlace;

/// Every function of the parser. Its entry functions go into `entries`.
pub fn emit(
    strategy: &Strategy,
    functions: &Functions,
    input: &Input,
    entries: &mut Exported,
) -> TokenStream {
    let Functions { plan, inherited, sites, .. } = functions;
    let liveness = &strategy.stacks.liveness;
    let descent =
        Descent { module: input.module, plan, liveness, input, inherited, sites, functions };
    for entry in Entry::all(descent.module) {
        entry.export_plain(entries, strategy.parser.has_choices(), descent.parse(entry));
    }
    let mut items = input.items();
    items.extend(choices::plan_tables(strategy.parser, plan));
    for &(root, variant) in &functions.list {
        items.extend(descent.function(root, variant));
    }
    items
}

struct Descent<'a> {
    module: &'a Module,
    plan: &'a Plan,
    liveness: &'a Liveness,
    input: &'a Input<'a>,
    inherited: &'a Inherited<'a>,
    sites: &'a Sites,
    functions: &'a Functions<'a>,
}

impl Descent<'_> {
    /// The `Option` of an entry's value, for the body of its function.
    pub fn parse(&self, entry: Entry) -> TokenStream {
        let root = self.plan.starts[&self.module.entries[entry.index]];
        let parameters = (0..entry.rule().parameters.len()).map(parameter_variable);
        let parameters = quote!(#(#parameters,)*);
        let depth = match self.module.lexicon {
            Lexicon::Patterns(_) => {
                quote!(__rt::Depth::start_for(<[_]>::len(__rt::Text::bytes(__input))))
            }
            Lexicon::Extern(_) => quote!(__rt::Depth::start()),
        };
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
        let mut body = Body::new(self, root, variant);
        let inputs: Vec<_> = node.inputs.iter().map(|&symbol| body.slot(symbol)).gather();
        for (slot, &symbol) in inputs.iter().zip(&node.inputs) {
            let ty = self.module.type_of(symbol);
            parameters.append_all(slot.value.iter().map(|value| quote!(mut #value: #ty,)));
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
            self.module.type_of(Symbol::Rule(node.rule)).filter(|_| self.liveness.value(node.rule)),
        );
        let signature = header.signature(
            &self.name(root, variant),
            parameters,
            quote!(::core::option::Option<#result>),
        );
        let (prologue, body) = match variant {
            Variant::Leaves => (TokenStream::new(), body.leaves(root)),
            _ => (self.prologue(root, variant), body.function(inputs)),
        };
        let attribute = match variant {
            Variant::Deep => quote!(#[cold] #[inline(never)]),
            Variant::Leaves => inline_when_optimised(),
            Variant::Only if self.functions.calls.small.contains(root) => inline_when_optimised(),
            _ => TokenStream::new(),
        };
        quote!(#attribute #signature { #uses #prologue #body })
    }

    /// Counts the rule as open, and stops where the depth is past its limit.
    fn prologue(&self, root: NodeId, variant: Variant) -> TokenStream {
        let node = &self.plan.nodes[root];
        let opens_rule = node.inputs.is_empty()
            && matches!(self.module.rules[node.rule].kind, RuleKind::Written { .. });
        let closes_cycle = self.functions.calls.cycle_breakers.contains(root);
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
