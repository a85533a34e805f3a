//! `span!(label)` and `text!(label)`. Each becomes a hidden label, whose value the parser computes.

use std::ops::Range;

use lfa_theory::light::{AddAll, Gather};
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;

use super::actions::{self, Read};
use super::scope::Scope;
use super::types;
use crate::attributes::uses;
use crate::diagnostic::Diagnostics;
use crate::ir::{Action, Binding, Computed, ComputedKind, Header, Production, Value};
use crate::syntax::{Alternative, ElementShape, Name, Sequence};

/// What one action reads of its labels' places in the input.
#[derive(Default)]
pub struct LabelReads {
    reads: Vec<(Read, String)>,
    /// The labels that are there for nothing else, so that their values are not built.
    without_value: Vec<String>,
}

impl LabelReads {
    /// Finds the reads in the `action` of `alternative`, and puts a hidden label for each.
    pub fn rewrite(
        alternative: &Alternative,
        action: Option<&mut Action>,
        scope: &Scope,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut arguments = Vec::new();
        alternative.walk(&mut |element| {
            if let ElementShape::Name { arguments: written, .. } = &element.shape {
                arguments.add_all(written.iter().cloned());
            }
        });
        for argument in &mut arguments {
            actions::replace_reads(argument, &mut |_, span, tokens| {
                label_in(tokens, alternative)?;
                diagnostics.push(actions::in_argument(span));
                None
            });
        }
        let Some(action) = action else { return Self::default() };
        let mut reads = Vec::new();
        for expression in action.body.expressions_mut() {
            actions::replace_reads(expression, &mut |read, span, tokens| {
                let found = (read, label_in(tokens, alternative)?);
                if read == Read::Text && scope.is_extern() {
                    diagnostics.push(actions::no_text(span));
                }
                if !reads.contains(&found) {
                    reads.push(found.clone());
                }
                Some(variable(read, reads.iter().position(|known| *known == found)?))
            });
        }
        let mut without_value: Vec<_> = reads.iter().map(|(_, label)| label.clone()).gather();
        if !reads.is_empty() {
            for expression in action.body.expressions_mut().into_iter().chain(&mut arguments) {
                uses::each(expression, &mut |found| {
                    without_value.retain(|label| found.name.unraw() != label)
                });
            }
        }
        Self { reads, without_value }
    }

    /// The labels whose spans or texts are read.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.reads.iter().map(|(_, label)| label.as_str())
    }

    /// Whether the label `pattern` is only there for its span or text.
    pub fn needs_no_value(&self, pattern: &syn::Pat) -> bool {
        whole_label(pattern).is_some_and(|label| self.without_value.contains(&label))
    }

    /// The hidden labels for the label `pattern`, which stands for these `elements`.
    pub fn bind(
        &self,
        pattern: &syn::Pat,
        elements: Range<usize>,
        header: &Header,
        production: &mut Production,
    ) -> Vec<Binding> {
        let mut bindings = Vec::new();
        let label = whole_label(pattern);
        for (index, (read, name)) in self.reads.iter().enumerate() {
            if Some(name) != label.as_ref() {
                continue;
            }
            let (kind, ty) = match read {
                Read::Span => (ComputedKind::Span, types::span()),
                Read::Text => (ComputedKind::Text, types::text(header, production.place.first)),
            };
            let variable = variable(*read, index);
            bindings.push(Binding {
                pattern: syn::parse_quote!(#variable),
                ty,
                value: Value::Computed(production.computed.len()),
                after: elements.end,
            });
            production.computed.push(Computed { elements: elements.clone(), kind });
        }
        bindings
    }
}

fn variable(read: Read, index: usize) -> Ident {
    let what = if read == Read::Span { "span" } else { "text" };
    format_ident!("__{what}_of{index}", span = Span::mixed_site())
}

/// The label that `tokens` are, if each sequence of `alternative` has it on a whole element.
fn label_in(tokens: TokenStream, alternative: &Alternative) -> Option<String> {
    let name = Name::new(&syn::parse::Parser::parse2(Ident::parse_any, tokens).ok()?).text;
    let has_it = |sequence: &Sequence| {
        let mut labels = sequence.elements.iter().flat_map(|(label, _)| label);
        labels.any(|label| whole_label(label).as_ref() == Some(&name))
    };
    alternative.sequences.iter().all(has_it).then_some(name)
}

fn whole_label(pattern: &syn::Pat) -> Option<String> {
    let syn::Pat::Ident(label) = pattern else { return None };
    Some(Name::new(&label.ident).text)
}
