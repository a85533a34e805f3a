//! Removes the conflicts that come from helper rules and not from the user's language.
//!
//! `"pub"? "fn" | "fn" "x"` must decide on the helper's ε before it has seen enough, and the
//! operators of `e ("+" | "-") e` are hidden from its precedence. Neither is so once the helper's
//! productions stand in its place. A helper runs none of the user's code, so this changes neither
//! the language, nor a value, nor the order of actions.

use std::collections::{BTreeSet, HashMap};

use lfa_analysis::MAX_VARIANTS;
use lfa_theory::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol};
use lfa_theory::{IdSet, IdVec, components};

use super::compact;
use crate::ir::{Module, Outcome, Production, RuleKind, Value};

/// One step towards a grammar in which the `conflicted` productions have no conflict, or `None` if
/// their helpers aren't the cause. Calling it again on the result comes to an end.
pub fn unfold(module: &Module, conflicted: &IdSet<ProductionId>) -> Option<Module> {
    let grammar = module.grammar();
    let helpers = conflicted.iter().map(|production| module.productions[production].rule);
    let helpers = helpers
        .filter(|&rule| !matches!(module.rules[rule].kind, RuleKind::Written { .. }))
        .collect();
    let unfolded = merge_twins(module, &grammar, &helpers).or_else(|| {
        let inliner =
            Inliner { module, grammar: &grammar, sets: Sets::new(&grammar), helpers: &helpers };
        inliner.inline(conflicted)
    })?;
    Some(compact::reachable(unfolded, |_| 0))
}

/// Lets a conflicted helper with no value give way to a conflicted one that matches the same.
fn merge_twins(module: &Module, grammar: &Grammar, conflicted: &IdSet<RuleId>) -> Option<Module> {
    let shapes = shapes(module, grammar);
    let mut candidates: Vec<_> = conflicted.iter().collect();
    candidates.sort_by_key(|&rule| module.rules[rule].ty.is_none());
    let mut replacement: IdVec<RuleId, RuleId> = module.rules.ids().collect();
    let (mut kept, mut changed) = (HashMap::new(), false);
    for rule in candidates {
        let twin = *kept.entry(shapes[rule]).or_insert(rule);
        if twin != rule && module.rules[rule].ty.is_none() {
            (replacement[rule], changed) = (twin, true);
        }
    }
    changed.then(|| {
        let mut merged = module.clone();
        for (rule, &twin) in replacement.entries() {
            merged.rules[twin].lookahead |= module.rules[rule].lookahead;
        }
        compact::redirect(&mut merged, &replacement);
        merged
    })
}

/// For each rule, the first one that has the same productions but for their values. A written rule,
/// or a helper with arguments inside, is only like itself.
fn shapes(module: &Module, grammar: &Grammar) -> IdVec<RuleId, RuleId> {
    let is_helper = |rule| !matches!(module.rules[rule].kind, RuleKind::Written { .. });
    let mut uses = compact::rules_used(module);
    uses.iter_mut().for_each(|used| used.retain(|&rule| is_helper(rule)));
    let mut shapes: IdVec<RuleId, RuleId> = module.rules.ids().collect();
    let mut known = HashMap::new();
    for rule in components(&uses).into_iter().flatten().filter(|&rule| is_helper(rule)) {
        let productions = || grammar.productions_of(rule).iter().map(|&id| &module.productions[id]);
        if productions()
            .flat_map(|production| &production.elements)
            .any(|element| !element.arguments.is_empty())
        {
            continue;
        }
        let shape_of = |symbol| match symbol {
            Symbol::Rule(inner) => (inner != rule).then(|| Symbol::Rule(shapes[inner])),
            terminal => Some(terminal),
        };
        let bodies: Vec<Vec<_>> =
            productions().map(|production| production.symbols().map(shape_of).collect()).collect();
        let greedy: IdSet<_> =
            module.rules[rule].greedy.iter().map(|&(terminal, _)| terminal).collect();
        shapes[rule] = *known.entry((bodies, greedy)).or_insert(rule);
    }
    shapes
}

struct Inliner<'a> {
    module: &'a Module,
    grammar: &'a Grammar,
    sets: Sets,
    /// The helpers that have a conflicted production.
    helpers: &'a IdSet<RuleId>,
}

impl Inliner<'_> {
    fn inline(&self, conflicted: &IdSet<ProductionId>) -> Option<Module> {
        let mut variant_counts: HashMap<_, usize> = HashMap::new();
        for production in self.module.productions.iter() {
            *variant_counts.entry((production.rule, &production.spelling)).or_default() += 1;
        }
        let (mut productions, mut changed) = (Vec::new(), false);
        for (id, production) in self.module.productions.entries() {
            let count = variant_counts.entry((production.rule, &production.spelling)).or_default();
            let chosen = self.choose(production, conflicted.contains(id), count);
            changed |= !chosen.is_empty();
            let mut variants = vec![production.clone()];
            // From the right, so that the positions still to come don't move.
            for &(position, helper) in chosen.iter().rev() {
                let bodies = self
                    .grammar
                    .productions_of(helper)
                    .iter()
                    .map(|&body| &self.module.productions[body]);
                variants = bodies
                    .flat_map(|body| {
                        variants.iter().map(move |user| substitute(user, position, body))
                    })
                    .collect();
            }
            productions.extend(variants);
        }
        changed.then(|| Module { productions: productions.into(), ..self.module.clone() })
    }

    /// The helpers to inline into `production`, by position. `count` is the number of variants that
    /// its sequence has, and grows by those that this makes.
    fn choose(
        &self,
        production: &Production,
        is_conflicted: bool,
        count: &mut usize,
    ) -> BTreeSet<(usize, RuleId)> {
        let symbols: Vec<_> = production.symbols().collect();
        let candidates =
            symbols.iter().enumerate().filter_map(|(position, symbol)| match *symbol {
                Symbol::Rule(rule) if matches!(self.module.rules[rule].kind, RuleKind::Choice) => {
                    Some((position, rule))
                }
                _ => None,
            });
        let mut candidates: Vec<_> = candidates
            .filter(|&(_, helper)| is_conflicted || self.helpers.contains(helper))
            .filter(|&(position, helper)| self.stays_greedy(helper, &symbols[position + 1..]))
            .collect();
        candidates.sort_by_key(|&(_, helper)| !self.helpers.contains(helper));
        let (others, mut variants) = (*count - 1, 1);
        candidates.retain(|&(_, helper)| {
            let more = variants * self.grammar.productions_of(helper).len();
            let fits = others + more <= MAX_VARIANTS;
            variants = if fits { more } else { variants };
            fits
        });
        *count = others + variants;
        candidates.into_iter().collect()
    }

    /// Greed settles whether `helper` ends. Once it is inlined there is no such decision, so the
    /// token must not be able to follow it, except where another greedy rule ends first.
    fn stays_greedy(&self, helper: RuleId, rest: &[Symbol]) -> bool {
        let is_greedy = |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if !self.module.rules[*rule].greedy.is_empty());
        let can_follow = |terminal| self.sets.first_of(rest).contains(terminal);
        self.module.rules[helper].greedy.iter().all(|&(terminal, _)| {
            !can_follow(terminal) && (!self.sets.all_nullable(rest) || rest.iter().all(is_greedy))
        })
    }
}

/// `user` with the elements of `body`, a helper's production, for its element at `position`.
fn substitute(user: &Production, position: usize, body: &Production) -> Production {
    let Outcome::Default(inner) = &body.outcome else { unreachable!("a helper has no action") };
    let moved = |at: usize| if at > position { at + body.elements.len() - 1 } else { at };
    let rewrite = |value: &mut Value| {
        *value = value.replace_elements(&|at| match at == position {
            true => inner.replace_elements(&|at| Value::Element(position + at)),
            false => Value::Element(moved(at)),
        });
    };
    let mut variant = user.clone();
    variant.preferred += body.preferred;
    variant.elements.splice(position..=position, body.elements.iter().cloned());
    for binding in &mut variant.bindings {
        rewrite(&mut binding.value);
        binding.after = moved(binding.after);
    }
    if let Outcome::Default(value) = &mut variant.outcome {
        rewrite(value);
    }
    variant
}
