//! A graph of jumps, as the relooper has laid it out, in Rust's loops and labelled blocks:
//!
//! ```text
//! '__enter0_0: { /* node 0 */ break '__enter0_0; }
//! '__loop0_0: loop {
//!     '__node0_2: { /* node 1 */ if … { continue '__loop0_0; } break '__node0_2; }
//!     /* node 2 */
//! }
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use syn::Lifetime;

use super::names::number;
use crate::quote;
use crate::strategy::relooper::{Flow, Unit};

impl Flow {
    /// The statements that go from the code of `from` to that of `to`, which isn't inlined.
    pub fn jump(&self, from: usize, to: usize) -> TokenStream {
        let Some(index) = self.entry_of[to] else {
            let label = self.label("node", to);
            return quote!(break #label;);
        };
        let select = self.is_dispatched(to).then(|| {
            let (selector, to) = (self.selector(index), number(to));
            quote!(#selector = #to;)
        });
        if self.loops[index].members.binary_search(&from).is_ok() {
            let label = self.label("loop", index);
            quote!(#select continue #label;)
        } else {
            let label = self.label("enter", index);
            quote!(#select break #label;)
        }
    }

    /// The whole graph, given the statements of each node that isn't inlined. They must not fall off
    /// their end, and every `break` or `continue` in them needs a label.
    pub fn emit(&self, code: &mut dyn FnMut(usize) -> TokenStream) -> TokenStream {
        let dispatching =
            (0..self.loops.len()).filter(|&index| self.loops[index].entries.len() > 1);
        let selectors = dispatching.map(|index| self.selector(index));
        let body = self.emit_units(&self.units, None, code);
        quote!(#(let mut #selectors: ::core::primitive::u32;)* #body)
    }

    fn emit_units(
        &self,
        units: &[Unit],
        mut so_far: Option<TokenStream>,
        code: &mut dyn FnMut(usize) -> TokenStream,
    ) -> TokenStream {
        for unit in units {
            let (label, next) = match unit {
                Unit::Node(node) if self.inlined[*node] => continue,
                Unit::Node(node) => (self.label("node", *node), code(*node)),
                Unit::Loop(index, inner) => {
                    let label = self.label("loop", *index);
                    let body = self.emit_units(inner, self.dispatch(*index), code);
                    (self.label("enter", *index), quote!(#label: loop { #body }))
                }
            };
            so_far = Some(match so_far {
                Some(earlier) => quote!(#label: { #earlier } #next),
                None => next,
            });
        }
        so_far.unwrap_or_default()
    }

    fn dispatch(&self, index: usize) -> Option<TokenStream> {
        let [others @ .., last] = &self.loops[index].entries[..] else { return None };
        let (selector, last) = (self.selector(index), self.label("node", *last));
        let arms = others.iter().map(|&entry| {
            let (key, label) = (number(entry), self.label("node", entry));
            quote!(#key => break #label,)
        });
        (!others.is_empty()).then(|| quote!(match #selector { #(#arms)* _ => break #last }))
    }

    fn label(&self, kind: &str, index: usize) -> Lifetime {
        Lifetime::new(&format!("'__{kind}{}_{index}", self.tag), Span::call_site())
    }

    fn selector(&self, index: usize) -> Ident {
        format_ident!("__entry{}_{index}", self.tag)
    }
}
