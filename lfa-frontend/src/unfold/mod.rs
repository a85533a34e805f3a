//! Removes the conflicts that come from helper rules and not from the user's language.
//!
//! `"pub"? "fn" | "fn" "x"` must decide on the helper's ε before it has seen enough, and the
//! operators of `e ("+" | "-") e` are hidden from its precedence. Neither is so once the helper's
//! productions stand in its place. A helper runs none of the user's code, so this changes neither
//! the language, nor a value, nor the order of actions.

mod rests;
mod right_recursion;

use lfa_theory::common::MAX_VARIANTS;
use lfa_theory::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol};
use lfa_theory::light::{Gather, HashMap, Order};
use lfa_theory::{IdSet, IdVec, components};

pub use self::right_recursion::turn_lists;
use crate::attributes::ArgumentSites;
use crate::ir::{Element, Module, Production, RuleKind, compact, substitute};

/// One step towards a grammar in which the `conflicted` productions have no conflict, or `None` if
/// their helpers aren't the cause. Calling it again on the result comes to an end. `grammar` is
/// the module's own.
pub fn unfold(
    module: &Module,
    grammar: &Grammar,
    conflicted: &IdSet<ProductionId>,
) -> Option<Module> {
    let mut helpers = IdSet::new();
    for production in conflicted.iter() {
        let rule = module.productions[production].rule;
        if !matches!(module.rules[rule].kind, RuleKind::Written { .. }) {
            helpers.insert(rule);
        }
    }
    let unfolded = merge_twins(module, grammar, &helpers).or_else(|| {
        let unfolder = Unfolder {
            module,
            grammar,
            sets: Sets::new(grammar),
            sites: ArgumentSites::new(module),
            helpers: &helpers,
        };
        unfolder.unfold(conflicted)
    })?;
    Some(compact::reachable(unfolded, |_| 0))
}

/// Replaces a conflicted helper that has no value by a conflicted one with the same productions.
fn merge_twins(module: &Module, grammar: &Grammar, conflicted: &IdSet<RuleId>) -> Option<Module> {
    let shapes = shapes(module, grammar);
    let mut candidates: Vec<_> = conflicted.iter().gather();
    candidates.order_by_key(|&rule| module.rules[rule].ty.is_none());
    let mut replacement: IdVec<RuleId, RuleId> = module.rules.ids().gather();
    let mut kept = HashMap::new();
    let mut changed = false;
    for rule in candidates {
        let twin = *kept.entry(shapes[rule]).or_insert(rule);
        if twin != rule && module.rules[rule].ty.is_none() {
            replacement[rule] = twin;
            changed = true;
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
/// or a helper with arguments or actions inside, is only like itself.
fn shapes(module: &Module, grammar: &Grammar) -> IdVec<RuleId, RuleId> {
    let is_helper = |rule| !matches!(module.rules[rule].kind, RuleKind::Written { .. });
    let mut uses = compact::rules_used(module);
    for used in uses.iter_mut() {
        used.retain(|&rule| is_helper(rule));
    }
    let mut shapes: IdVec<RuleId, RuleId> = module.rules.ids().gather();
    let mut known = HashMap::new();
    for rule in components(&uses).concat() {
        if !is_helper(rule) {
            continue;
        }
        let productions: Vec<_> =
            grammar.productions_of(rule).iter().map(|&id| &module.productions[id]).gather();
        let has_code = |production: &&Production| {
            !production.computed.is_empty()
                || production.elements.iter().any(|element| !element.arguments.is_empty())
        };
        if productions.iter().any(has_code) || matches!(module.rules[rule].kind, RuleKind::Soft(_))
        {
            continue;
        }
        let shape_of = |symbol| match symbol {
            Symbol::Rule(inner) => (inner != rule).then(|| Symbol::Rule(shapes[inner])),
            terminal => Some(terminal),
        };
        let bodies: Vec<Vec<_>> = productions
            .iter()
            .map(|production| production.symbols().map(shape_of).gather())
            .gather();
        let greedy: IdSet<_> =
            module.rules[rule].greedy.iter().map(|&(terminal, _)| terminal).gather();
        shapes[rule] = *known.entry((bodies, greedy)).or_insert(rule);
    }
    shapes
}

/// A helper at a position of some production.
type Use = (usize, RuleId);

struct Unfolder<'a> {
    module: &'a Module,
    grammar: &'a Grammar,
    sets: Sets,
    sites: ArgumentSites<'a>,
    /// The helpers that have a conflicted production.
    helpers: &'a IdSet<RuleId>,
}

impl Unfolder<'_> {
    fn unfold(&self, conflicted: &IdSet<ProductionId>) -> Option<Module> {
        let mut variant_counts: HashMap<_, usize> = HashMap::new();
        for production in self.module.productions.iter() {
            *variant_counts.entry((production.rule, production.alternative)).or_default() += 1;
        }
        let mut unfolded = Module { productions: IdVec::new(), ..self.module.clone() };
        let mut changed = false;
        for (id, production) in self.module.productions.entries() {
            let count =
                variant_counts.entry((production.rule, production.alternative)).or_default();
            let candidates = self.candidates(production, conflicted.contains(id));
            let cuts = self.cuts(production, &candidates, *count);
            if !cuts.is_empty() {
                rests::chain(&mut unfolded, production, &self.with_bodies(cuts));
                changed = true;
                continue;
            }
            let chosen = self.with_bodies(self.choose(candidates, count));
            changed |= !chosen.is_empty();
            for variant in substitute::variants(self.module, production, &chosen) {
                unfolded.productions.push(variant);
            }
        }
        changed.then_some(unfolded)
    }

    fn with_bodies(&self, helpers: Vec<Use>) -> Vec<(usize, Vec<&Production>)> {
        let with_bodies = |(position, helper): Use| {
            let bodies = self.grammar.productions_of(helper).iter();
            (position, bodies.map(|&body| &self.module.productions[body]).gather())
        };
        helpers.into_iter().map(with_bodies).gather()
    }

    /// The helpers that it may help to unfold into `production`, from left to right.
    fn candidates(&self, production: &Production, is_conflicted: bool) -> Vec<Use> {
        let symbols: Vec<_> = production.symbols().gather();
        let mut candidates = Vec::new();
        for (position, helper) in production.rules() {
            if matches!(self.module.rules[helper].kind, RuleKind::Choice)
                && (is_conflicted || self.helpers.contains(helper))
                && self.stays_greedy(helper, &symbols[position + 1..])
            {
                candidates.push((position, helper));
            }
        }
        candidates
    }

    /// Where to cut `production` into a chain, if its conflicted helpers alone would give its
    /// sequence too many variants. It has `count` of them so far.
    fn cuts(&self, production: &Production, candidates: &[Use], count: usize) -> Vec<Use> {
        let mut cuts = candidates.to_vec();
        cuts.retain(|&(_, helper)| self.helpers.contains(helper));
        let mut variants = 1_usize;
        for &(_, helper) in &cuts {
            variants = variants.saturating_mul(self.grammar.productions_of(helper).len());
        }
        if variants.saturating_add(count - 1) <= MAX_VARIANTS
            || matches!(self.module.rules[production.rule].kind, RuleKind::Rest)
        {
            return Vec::new();
        }
        let has_arguments = |element: &Element| {
            !element.arguments.is_empty()
                || matches!(element.symbol, Symbol::Rule(rule) if self.sites.is_scoped(rule))
        };
        cuts.retain(|&(position, _)| rests::can_cut(production, position, &has_arguments));
        cuts
    }

    /// As many of the `candidates` as fit, the conflicted ones first. `count` is the number of
    /// variants that their sequence has, and grows by those that this makes.
    fn choose(&self, mut candidates: Vec<Use>, count: &mut usize) -> Vec<Use> {
        candidates.order_by_key(|&(_, helper)| !self.helpers.contains(helper));
        let others = *count - 1;
        let mut variants = 1;
        candidates.retain(|&(_, helper)| {
            let more = variants * self.grammar.productions_of(helper).len();
            let fits = others + more <= MAX_VARIANTS;
            variants = if fits { more } else { variants };
            fits
        });
        *count = others + variants;
        candidates.order();
        candidates
    }

    /// Greed settles whether `helper` ends. Once it is unfolded there is no such decision, so the
    /// token must not be able to follow it, except where another greedy rule ends first.
    fn stays_greedy(&self, helper: RuleId, rest: &[Symbol]) -> bool {
        let is_greedy = |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if !self.module.rules[*rule].greedy.is_empty());
        let can_follow = |terminal| self.sets.first_of(rest).contains(terminal);
        self.module.rules[helper].greedy.iter().all(|&(terminal, _)| {
            !can_follow(terminal) && (!self.sets.all_nullable(rest) || rest.iter().all(is_greedy))
        })
    }
}
