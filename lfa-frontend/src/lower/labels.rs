//! The variables that a sequence's labels bind.

use lfa_theory::light::{Gather, SortedSet};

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
    for names in bound.iter() {
        check_distinct(names.iter().cloned(), diagnostics);
    }
    if alternative.action.is_none() {
        return;
    }
    let mut all = SortedSet::new();
    for names in &bound {
        for name in names {
            all.insert(name.text.as_str());
        }
    }
    for (index, sequence) in alternative.sequences.iter().enumerate() {
        let is_missing = |wanted: &&&str| bound[index].iter().all(|own| own.text != **wanted);
        if let Some(missing) = all.iter().find(is_missing) {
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
