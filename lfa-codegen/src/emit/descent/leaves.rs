//! The leaves of a recursive rule, in a function of their own that is inlined into its callers.
//!
//! Most calls of a rule such as `value` or `expr` read one token and return. A recursive function
//! can't be inlined, so they would each pay for a frame and return their value through memory.

use lfa_theory::light::Gather;
use proc_macro2::TokenStream;
use quote::quote;

use lfa_theory::grammar::TerminalSet;

use super::Descent;
use super::body::{Body, Slot, Variant};
use crate::emit::names::number;
use lfa_analysis::ll::{Arm, NodeId};
use lfa_analysis::scanning::PlanPlace;

/// A rule that is called from more places than this keeps its leaves to itself.
const MAX_CALLS: usize = 8;
/// So does one whose leaves have more steps than this.
const MAX_STEPS: usize = 24;

impl<'a> Descent<'a> {
    /// The arms of a function's first decision that its callers run in its place.
    pub fn leaves(&self, root: NodeId) -> Vec<&'a Arm> {
        let node = &self.plan.nodes[root];
        if !self.calls.cycle_breakers.contains(root)
            || self.calls.count[root] > MAX_CALLS
            || !node.inputs.is_empty()
            || !node.rejected.is_empty()
            || self.sites.of(root).is_some()
            || self.inherited.inherits(node.rule)
        {
            return Vec::new();
        }
        let is_leaf = |arm: &&Arm| {
            !arm.is_default
                && arm.callees().all(|callee| self.calls.flat.contains(callee))
                && arm.next.is_none_or(|next| self.can_end_at(next))
        };
        let leaves: Vec<_> = node.arms.iter().filter(is_leaf).gather();
        let steps: usize = leaves.iter().map(|arm| arm.steps.len()).sum();
        if steps <= MAX_STEPS { leaves } else { Vec::new() }
    }

    /// Whether a left-recursive rule is complete at `node`, with nothing left to do if it ends.
    fn can_end_at(&self, node: NodeId) -> bool {
        let node = &self.plan.nodes[node];
        let ends = |arm: &Arm| arm.is_default && arm.steps.is_empty() && arm.next.is_none();
        node.is_exit && node.arms.iter().any(ends)
    }

    /// The look-aheads on which the rule doesn't end at `exit`, when it is called in `context`.
    fn going_on(&self, exit: NodeId, context: usize) -> TerminalSet {
        let node = &self.plan.nodes[exit];
        let context = &self.plan.contexts[node.rule][context];
        let ending = node.arms.iter().position(|arm| arm.is_default);
        let candidates = (node.arms.iter().flat_map(|arm| arm.predict.iter()))
            .chain(node.rejected.iter())
            .chain(context.rejected.iter());
        candidates.filter(|&terminal| node.choose(terminal, context) != ending).gather()
    }

    /// Whether each leaf of `root` is all of the rule, when it is called in `context`.
    pub fn leaves_end(&self, root: NodeId, context: usize) -> bool {
        let mut exits = self.leaves(root).into_iter().filter_map(|arm| arm.next);
        exits.all(|exit| self.going_on(exit, context).is_empty())
    }
}

impl Body<'_> {
    /// The statements of the function of [`Variant::Leaves`].
    pub fn leaves(&mut self, root: NodeId) -> TokenStream {
        let descent = self.descent;
        let depth = quote!(__rt::Depth::deeper(__depth, 1));
        let check = descent.module.header.max_depth.map(|_| descent.depth_check(&depth));
        let mut cases = TokenStream::new();
        let leaves = descent.leaves(root);
        for (position, arm) in descent.plan.nodes[root].arms.iter().enumerate() {
            if !leaves.iter().any(|&leaf| std::ptr::eq(leaf, arm)) {
                continue;
            }
            let mut stack = Vec::new();
            let steps =
                self.steps(arm.steps.len(), (root, position), &mut stack, arm.only_terminal());
            let going_on = arm.next.map(|exit| self.go_on(exit, &stack[0]));
            let (pattern, value) = (descent.input.pattern(&arm.predict), stack[0].value_or_unit());
            cases.extend(quote! {
                #pattern => {
                    #check
                    let __depth = #depth;
                    #steps
                    #going_on
                    ::core::option::Option::Some(#value)
                }
            });
        }
        let whole =
            descent.call(root, Variant::Only, &quote!(__depth), &quote!(__context), &quote!());
        let kind = descent.input.peek();
        quote!(match #kind { #cases _ => #whole })
    }

    /// Hands a `leaf` to the function of [`Variant::AfterLeaf`], if an operator follows it.
    fn go_on(&self, exit: NodeId, leaf: &Slot) -> TokenStream {
        let descent = self.descent;
        let rule = descent.plan.nodes[exit].rule;
        let context = if descent.has_contexts(rule) { quote!(__context) } else { quote!(0) };
        let mut cases = Vec::new();
        for context in 0..descent.plan.contexts[rule].len() {
            let (context, terminals) = (number(context), descent.going_on(exit, context));
            if !terminals.is_empty() {
                let terminals = descent.input.pattern(&terminals);
                cases.push(quote!((#context, #terminals)));
            }
        }
        if cases.is_empty() {
            return TokenStream::new();
        }
        let inputs = leaf.variables();
        let call = descent.call(
            exit,
            Variant::AfterLeaf,
            &quote!(__depth),
            &context,
            &quote!(#(#inputs,)*),
        );
        let kind = descent.input.peek();
        let rescan = descent.input.rescan(PlanPlace::Decision(exit));
        quote!(#rescan if let #(#cases)|* = (#context, #kind) { return #call; })
    }
}
