//! The leaves of a recursive rule, in a function of their own that is inlined into its callers:
//!
//! ```text
//! fn __leaves0_expr(…) -> Option<i64> {
//!     match /* the look-ahead */ {
//!         NUM => { …; if /* an operator follows */ { return __after_leaf1_expr(…, __v1); } Some(__v1) }
//!         _ => __parse0_expr(…),
//!     }
//! }
//! ```

use proc_macro2::TokenStream;

use super::body::{Body, Slot};
use crate::emit::names::number;
use crate::quote;
use crate::strategy::descent::Variant;
use lfa_analysis::ll::NodeId;
use lfa_analysis::scanning::PlanPlace;

impl Body<'_> {
    /// The statements of the function of [`Variant::Leaves`].
    pub fn leaves(&mut self, root: NodeId) -> TokenStream {
        let descent = self.descent;
        let depth = quote!(__rt::Depth::deeper(__depth, 1));
        let check = descent.module.header.max_depth.map(|_| descent.depth_check(&depth));
        let mut cases = TokenStream::new();
        for position in descent.functions.leaves(root) {
            let arm = &descent.plan.nodes[root].arms[position];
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
            let (context, terminals) = (number(context), descent.functions.going_on(exit, context));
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
