//! `#[inline]`: writes a rule's alternatives out in each production that uses it.
//!
//! Its actions become [computed values](crate::ir::Computed) of those productions. A group or an
//! option that gets such an action is written out too: whether the analysis would unfold it depends
//! on the engine, and the order of actions must not. So is the helper that starts an empty
//! [fold](super::folds).

use lfa_theory::grammar::RuleId;
use lfa_theory::graph::is_cyclic;
use lfa_theory::light::Gather;
use lfa_theory::{IdVec, components};

use crate::codes::{BAD_INLINE, ENDLESS_EXPANSION};
use crate::diagnostic::{Diagnostic, Place};
use crate::ir::{Module, Outcome, Production, RuleKind, Signature};
use crate::ir::{compact, substitute};
use crate::syntax::{self, ElementShape, RuleResult};

/// The most elements and productions that inlining may add to a grammar.
pub const MAX_INLINED_SIZE: usize = 200_000;

/// Refuses `#[inline]` on a rule that needs a node of its own.
pub fn check(rule: &syntax::Rule) -> Result<(), Diagnostic> {
    let Some(place) = rule.attributes.place_of("inline") else { return Ok(()) };
    let mut has_arguments = false;
    for alternative in &rule.alternatives {
        alternative.walk(&mut |element| {
            has_arguments |= matches!(&element.shape, ElementShape::Name { arguments, .. } if !arguments.is_empty());
        });
    }
    let cause = if !rule.parameters.is_empty() {
        "it has parameters"
    } else if has_arguments {
        "it gives arguments to another rule"
    } else if matches!(rule.result, RuleResult::Record(_)) {
        "its result is a record"
    } else if rule.attributes.has("greedy") {
        "`#[greedy]` settles where a rule ends, and an inlined rule has no end of its own"
    } else if rule.attributes.has("name") {
        "`#[name]` is said where a rule starts, and an inlined rule has no start of its own"
    } else {
        return Ok(());
    };
    Err(refusal(&rule.name.text, place, cause))
}

fn refusal(name: &str, place: Place, cause: &str) -> Diagnostic {
    Diagnostic::error(BAD_INLINE, place, format!("`{name}` can't be `#[inline]`: {cause}"))
        .with_help("remove `#[inline]`. If that leaves a conflict, write the alternatives where they are used")
}

/// Gives `module` with no use of an `#[inline]` rule.
pub fn expand(mut module: Module) -> Result<Module, Diagnostic> {
    let has_folds = module.rules.iter().any(|rule| matches!(rule.kind, RuleKind::Fold));
    if !has_folds && !module.rules.iter().any(|rule| rule.inline) {
        return Ok(module);
    }
    let order = in_order_of_use(&module)?;
    let mut productions: IdVec<RuleId, Vec<Production>> = IdVec::of_defaults(module.rules.len());
    for production in std::mem::take(&mut module.productions) {
        let rule = &module.rules[production.rule];
        if rule.inline && production.guard.is_some() {
            let cause =
                "a guard is asked where a rule ends, and an inlined rule has no end of its own";
            return Err(refusal(&rule.spelling, production.place, cause));
        }
        if let (true, Outcome::Action(action)) = (rule.inline, &production.outcome) {
            let labels = production.bindings.iter().map(|it| (it.pattern.clone(), it.ty.clone()));
            let signature = Signature { labels: labels.gather(), result: rule.ty.clone() };
            module.actions[*action].inlined = Some(signature);
        }
        productions[production.rule].push(production);
    }
    let mut is_written_out: IdVec<RuleId, bool> = vec![false; module.rules.len()].into();
    let mut room = MAX_INLINED_SIZE;
    for rule in order {
        let mut expanded = Vec::new();
        let mut lookahead = module.rules[rule].lookahead;
        for production in &productions[rule] {
            let mut chosen = Vec::new();
            for (position, inner) in production.rules().filter(|&(_, inner)| is_written_out[inner])
            {
                lookahead |= module.rules[inner].lookahead;
                chosen.push((position, Vec::from_iter(&productions[inner])));
            }
            if !chosen.is_empty() {
                let left = room.checked_sub(size_of_variants(production, &chosen));
                room = left.ok_or_else(|| too_large(production))?;
            }
            expanded.extend(substitute::variants(&module, production, &chosen));
        }
        let has_actions = expanded.iter().any(|production| !production.computed.is_empty());
        let own = &mut module.rules[rule];
        own.lookahead = lookahead;
        is_written_out[rule] = own.inline || has_actions && matches!(own.kind, RuleKind::Choice);
        productions[rule] = expanded;
    }
    module.productions = productions.into_iter().flatten().gather();
    Ok(compact::reachable(module, |_| 0))
}

/// Each rule, after the helpers and the `#[inline]` rules that it uses.
fn in_order_of_use(module: &Module) -> Result<Vec<RuleId>, Diagnostic> {
    let rules = &module.rules;
    let mut uses = compact::rules_used(module);
    for used in uses.iter_mut() {
        used.retain(|&it| rules[it].inline || !matches!(rules[it].kind, RuleKind::Written { .. }));
    }
    let mut order = Vec::new();
    for cycle in components(&uses) {
        if let Some(&first) = cycle.iter().filter(|&&rule| rules[rule].inline).min() {
            let rule = &rules[first];
            if is_cyclic(&cycle, &uses) {
                return Err(refusal(&rule.spelling, rule.place, "it contains itself"));
            }
            if !rule.parameters.is_empty() {
                let cause = "an element in its `<…>` has arguments";
                return Err(refusal(&rule.spelling, rule.place, cause));
            }
        }
        order.extend(cycle);
    }
    Ok(order)
}

/// An upper bound on the productions and elements of all the variants of `user`.
fn size_of_variants(user: &Production, chosen: &[(usize, Vec<&Production>)]) -> usize {
    let mut count = 1_usize;
    let mut longest = 1 + user.elements.len();
    for (_, bodies) in chosen {
        count = count.saturating_mul(bodies.len());
        longest += bodies.iter().map(|it| it.elements.len() + it.computed.len()).max().unwrap_or(0);
    }
    count.saturating_mul(longest)
}

fn too_large(production: &Production) -> Diagnostic {
    let message = format!(
        "`#[inline]` expands too far: with this alternative it adds more than {MAX_INLINED_SIZE} elements"
    );
    Diagnostic::error(ENDLESS_EXPANSION, production.place, message).with_help(
        "each inlined element multiplies the alternative by its own number of alternatives: \
         keep `#[inline]` only where it settles a conflict, and make a rule of an option or a \
         choice that has a `.gather()` or a `.fold()` after a `*`",
    )
}
