//! Finds the rules that match no input at all.

use lfa_theory::grammar::RuleId;
use lfa_theory::light::{Gather, HashMap, Order};
use lfa_theory::{IdSet, components};
use proc_macro2::Span;

use crate::codes::DERIVES_NOTHING;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::compact::rules_used;
use crate::ir::{Module, Outcome, RuleKind};

/// Reports the causes only: not a rule that fails just because it needs one of them.
pub fn check(module: &Module, diagnostics: &mut Diagnostics) {
    let productive = module.grammar().productive();
    let bars = bars_in_actions(module);
    let mut needs = rules_used(module);
    for needed in needs.iter_mut() {
        needed.retain(|&rule| !productive.contains(rule));
    }
    for mut cycle in components(&needs) {
        let members: IdSet<_> = cycle.iter().copied().gather();
        let is_cause = |&rule| {
            !productive.contains(rule) && needs[rule].iter().all(|&needed| members.contains(needed))
        };
        if !cycle.iter().all(is_cause) {
            continue;
        }
        cycle.retain(|&rule| matches!(module.rules[rule].kind, RuleKind::Written { .. }));
        cycle.order();
        let names: Vec<_> = cycle.iter().map(|&rule| module.rules[rule].spelling.as_str()).gather();
        let Some(&first) = cycle.first() else { continue };
        let (cause, help) = match names[..] {
            _ if needs[first].is_empty() => {
                ("it has no alternatives".to_owned(), "add one; `()` matches nothing")
            }
            [only] => (
                format!("every alternative needs another `{only}`"),
                "add an alternative that ends the recursion",
            ),
            _ => (
                format!(
                    "every alternative of `{}` needs another of these rules",
                    names.join("`, `")
                ),
                "add an alternative that ends the recursion",
            ),
        };
        let message = format!("`{}` derives nothing: {cause}", names[0]);
        let mut error =
            Diagnostic::error(DERIVES_NOTHING, module.rules[first].place, message).with_help(help);
        if let Some(&bar) = bars.get(&first) {
            let note = "this `|` is a part of the action: write `,` to start another alternative";
            error = error.with_related(bar, note);
        }
        diagnostics.push(error);
    }
}

/// For each rule, a `|` that ends one of its actions.
fn bars_in_actions(module: &Module) -> HashMap<RuleId, Span> {
    let bars = module.productions.iter().filter_map(|production| match production.outcome {
        Outcome::Action(id) => Some((production.rule, module.actions[id].body.last_bar()?)),
        Outcome::Default(_) => None,
    });
    bars.gather()
}
