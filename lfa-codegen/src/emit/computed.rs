//! What a production computes before its outcome: `span!(label)`, `text!(label)`, and the actions of
//! `#[inline]` rules. Each gets a local, which [`assemble`] then reads:
//!
//! ```text
//! let __computed0 = __action3(__element1, __context0);
//! ```

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

use super::actions::{Site, assemble, call};
use super::names::number;
use crate::ir::{Computed, ComputedKind, Module, Production, Value};
use crate::quote;

/// Gives the `(usize, usize)` of some of a production's elements, by their positions.
pub type Spans<'a> = &'a dyn Fn(Range<usize>) -> TokenStream;

pub fn local(index: usize) -> Ident {
    format_ident!("__computed{index}")
}

/// The statements for all that `production` computes. `source` is as in [`Site`].
pub fn statements(
    module: &Module,
    production: &Production,
    spans: Spans,
    source: &TokenStream,
    element: &dyn Fn(usize) -> TokenStream,
) -> TokenStream {
    let mut code = TokenStream::new();
    for (index, computed) in production.computed.iter().enumerate() {
        let name = local(index);
        let value = value(module, computed, spans, source, &|label| assemble(label, element));
        code.extend(quote!(let #name = #value;));
    }
    code
}

/// The expression for one of them. `label` gives the value of a label of an inlined action.
pub fn value(
    module: &Module,
    computed: &Computed,
    spans: Spans,
    source: &TokenStream,
    label: &dyn Fn(&Value) -> TokenStream,
) -> TokenStream {
    let span = match computed.needs_span(module) {
        true => spans(computed.elements.clone()),
        false => TokenStream::new(),
    };
    match &computed.kind {
        ComputedKind::Span => span,
        ComputedKind::Text => {
            quote!({ let __at = #span; __rt::Text::slice(#source, __at.0, __at.1) })
        }
        ComputedKind::Action(action, labels) => {
            let mut arguments = TokenStream::new();
            for value in labels {
                let value = label(value);
                arguments.extend(quote!(#value,));
            }
            call(module, *action, arguments, &Site { span, source: source.clone() })
        }
    }
}

/// The span of `elements`, in a parser that notes where each began. `start` gives the start of the
/// look-ahead then, and `before` the end of the last token taken, also at the production's end.
pub fn span_from_marks(
    elements: Range<usize>,
    start: &dyn Fn(usize) -> TokenStream,
    before: &dyn Fn(usize) -> TokenStream,
) -> TokenStream {
    let end = before(elements.end);
    if elements.is_empty() {
        return quote!((#end, #end));
    }
    let start = start(elements.start);
    quote!(__rt::span(#start, #end))
}

/// The span of `elements` among the children of `node`, in the `&__rt::Derivation` that is `tree`.
pub fn span_in_derivation(
    elements: Range<usize>,
    tree: &TokenStream,
    node: &TokenStream,
) -> TokenStream {
    let [first, end] = [elements.start, elements.end].map(number);
    quote!(__rt::Derivation::span_of_children(#tree, #node, #first..#end))
}
