//! The variables that a sequence's labels bind.

use std::collections::BTreeSet;

use lfa_theory::light::Gather;

use super::scope::check_distinct;
use crate::codes::LABELS_DIFFER;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Alternative, Name, Sequence};
use crate::visit::{self, VisitMut};

pub fn names(sequence: &Sequence) -> Vec<Name> {
    let mut bound = Bound(Vec::new());
    for label in sequence.elements.iter().flat_map(|(label, _)| label) {
        bound.visit_pat_mut(&mut label.clone());
    }
    bound.0
}

struct Bound(Vec<Name>);

impl VisitMut for Bound {
    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.0.push(Name::new(&pattern.ident));
        visit::visit_pat_ident_mut(self, pattern);
    }
}

/// Checks that no sequence binds a name twice, and that those which share an action bind the same.
pub fn check(alternative: &Alternative, diagnostics: &mut Diagnostics) {
    let bound: Vec<_> = alternative.sequences.iter().map(names).gather();
    bound.iter().for_each(|names| check_distinct(names.iter().cloned(), diagnostics));
    if alternative.action.is_none() {
        return;
    }
    let all: BTreeSet<_> = bound.iter().flatten().map(|name| &name.text).collect();
    for (sequence, names) in alternative.sequences.iter().zip(&bound) {
        let own: BTreeSet<_> = names.iter().map(|name| &name.text).collect();
        if let Some(missing) = all.difference(&own).next() {
            let message = format!(
                "this sequence has no label `{missing}`, but one that shares its action has"
            );
            let help = "sequences joined by `|` bind the same labels, as in a `match`. To make this an alternative of its own, write `,` for the `|`";
            diagnostics
                .push(Diagnostic::error(LABELS_DIFFER, sequence.place, message).with_help(help));
            return;
        }
    }
}
