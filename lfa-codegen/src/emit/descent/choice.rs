//! A decision with choice points. The answer of look-ahead stands in for the token:
//!
//! ```text
//! let __case = if matches!(kind, NAME) { ANSWERS + choose(…) } else { kind };
//! match __case { NUM | ANSWERS + 0 => …, ANSWERS + 1 => …, _ => … }
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use lfa_analysis::ll::{Node, NodeId};
use lfa_theory::grammar::TerminalSet;

use super::Descent;
use crate::emit::choices;
use crate::emit::names::number;
use crate::quote;

/// The case of the first arm's answer. It is above every kind of token.
const ANSWERS: usize = 1 << 16;

impl Descent<'_> {
    /// What the decision at a node matches on. `context` is the variable of the precedence context.
    pub(super) fn scrutinee(&self, id: NodeId, context: &Ident) -> TokenStream {
        let kind = self.input.peek();
        let Some(site) = self.sites.of(id) else { return kind };
        let node = &self.plan.nodes[id];
        let undecided = self.plan.undecided(node);
        let mut cases = Vec::new();
        for (index, own) in self.plan.contexts[node.rule].iter().enumerate() {
            let mut terminals = TerminalSet::new();
            for terminal in undecided.iter() {
                if node.options(terminal, own).len() > 1 {
                    terminals.insert(terminal);
                }
            }
            if !terminals.is_empty() {
                let index = number(index);
                let terminals = self.input.pattern(&terminals);
                cases.push(quote!((#index, #terminals)));
            }
        }
        let context = if self.has_contexts(node.rule) { quote!(#context) } else { quote!(0) };
        let context = quote!(#context as ::core::primitive::usize);
        let site = number(site);
        let answer = choices::ask(self.input, &quote!(#site + #context));
        let answers = number(ANSWERS);
        quote!(match (#context, #kind) {
            #(#cases => #answers + #answer,)*
            (_, __kind) => __kind as ::core::primitive::usize,
        })
    }

    /// The terminals that lead to an arm with no question asked.
    pub(super) fn decided(node: &Node, arm: usize) -> TerminalSet {
        let mut terminals = node.arms[arm].predict.clone();
        terminals.subtract(&node.undecided);
        terminals
    }
}

/// The pattern and guard of an arm that an answer can lead to, given those of its own `terminals`.
pub(super) fn with_answer(
    arm: usize,
    terminals: &TerminalSet,
    (pattern, guard): (TokenStream, Option<TokenStream>),
) -> (TokenStream, Option<TokenStream>) {
    let answer = number(ANSWERS + arm);
    if terminals.is_empty() {
        return (answer.into_token_stream(), None);
    }
    (quote!(#pattern | #answer), guard.map(|guard| quote!(#guard || __case == #answer)))
}
