//! The warnings about what a grammar says and its lexer never does. `lfa_analysis::unfed` finds the
//! cases. This module picks those that are the user's to mend.

mod messages;
#[cfg(test)]
mod tests;

use lfa_analysis::lexer::Lexer;
use lfa_analysis::lexer::overlaps::Places;
use lfa_analysis::unfed::adjacency::Adjacency;
use lfa_analysis::unfed::productions::{self, Findings, Unfed};
use lfa_analysis::unfed::{cuts, keywords};
use lfa_theory::IdSet;
use lfa_theory::grammar::{Grammar, ProductionId, RuleId, Symbol};
use lfa_theory::graph::reachable_by;

use self::messages::{Subject, Writer};
use crate::diagnostic::{Diagnostics, MAX_SHOWN};
use crate::ir::{Module, Patterns, RuleKind};

pub fn warn(
    module: &Module,
    grammar: &Grammar,
    lexicon: &Patterns,
    lexer: &Lexer,
    places: &Places,
    diagnostics: &mut Diagnostics,
) {
    let adjacency = Adjacency::new(lexer, module.tokens.len());
    let writer = Writer { module, lexicon, lexer, adjacency: &adjacency };
    let allowed = allowed_rules(module, grammar);
    let is_allowed = |id: ProductionId| allowed.contains(module.productions[id].rule);

    let findings = productions::find(grammar, &adjacency);
    let mut gaps = Vec::new();
    let mut dead_rules = IdSet::new();
    for unfed in &findings.unfed {
        let Some(subject) = subject(module, &findings, unfed) else { continue };
        if is_allowed(unfed.production) || gaps.len() > MAX_SHOWN {
            continue;
        }
        if subject != Subject::Rule || dead_rules.insert(module.productions[unfed.production].rule)
        {
            diagnostics.push(writer.unfed(unfed, subject));
            gaps.push(unfed.gap);
        }
    }
    for overrun in cuts::overruns(grammar, lexer, &adjacency) {
        if !is_allowed(overrun.production) && !gaps.contains(&overrun.gap) {
            diagnostics.push(writer.overrun(&overrun));
        }
    }
    for run_on in keywords::run_ons(grammar, lexer, places) {
        if !is_allowed(run_on.production) {
            diagnostics.push(writer.run_on(&run_on));
        }
    }
}

/// What to say is never fed. It is `None` if the fault is another production's, or does no harm.
fn subject(module: &Module, findings: &Findings, unfed: &Unfed) -> Option<Subject> {
    let production = &module.productions[unfed.production];
    // It stops at a rule that has a warning of its own, or at itself.
    if let Symbol::Rule(inner) = production.elements[unfed.position].symbol
        && is_never_fed(module, findings, inner)
    {
        return None;
    }
    let kind = &module.rules[production.rule].kind;
    let is_written = matches!(kind, RuleKind::Written { .. });
    if is_never_fed(module, findings, production.rule) {
        return Some(if is_written { Subject::Rule } else { Subject::Element });
    }
    // `TEXT+` only ever has one `TEXT`, and loses no input by it.
    if unfed.gap.before == unfed.gap.after {
        return None;
    }
    if !is_written {
        // Items that can't stand side by side are one item to the lexer, so again nothing is lost.
        let has_separator =
            matches!(kind, RuleKind::List | RuleKind::Fold) && production.elements.len() > 2;
        return (has_separator || matches!(kind, RuleKind::Choice)).then_some(Subject::Part);
    }
    // Generic and inlined rules make several productions of one alternative.
    for other in findings.fed.iter() {
        let other = &module.productions[other];
        if other.spelling == production.spelling && other.place.ends() == production.place.ends() {
            return None;
        }
    }
    Some(Subject::Alternative)
}

/// Whether no production of a rule is ever completed.
fn is_never_fed(module: &Module, findings: &Findings, rule: RuleId) -> bool {
    !findings.fed.iter().any(|id| module.productions[id].rule == rule)
}

/// The rules with `#[allow(unused)]`, and their helpers.
fn allowed_rules(module: &Module, grammar: &Grammar) -> IdSet<RuleId> {
    let mut roots = Vec::new();
    for (id, rule) in module.rules.entries() {
        if rule.allows_unused {
            roots.push(id);
        }
    }
    reachable_by(&roots, &mut |rule, helpers| {
        for &id in grammar.productions_of(rule) {
            for (_, inner) in module.productions[id].rules() {
                if !matches!(module.rules[inner].kind, RuleKind::Written { .. }) {
                    helpers.push(inner);
                }
            }
        }
    })
}
