//! What `#[max_depth]` counts: open rules for `ll1`, and stack entries for the table engines.
//!
//! A parser counts them as it goes. Where actions run over a tree instead, for attributes or after a
//! repair, the runtime counts the same on that tree.

use lfa_theory::grammar::{RuleId, Symbol};
use lfa_theory::{IdVec, components};

use crate::ir::{Engine, Module, RuleKind};

/// The runtime's `DepthLimit`.
pub enum TreeLimit {
    StackEntries(usize),
    /// With, for each production, how many rules it opens, and 2 more if it is left-recursive.
    OpenRules(usize, Vec<u8>),
}

impl TreeLimit {
    /// `None` if the grammar has no `#[max_depth]`.
    pub fn new(module: &Module, engine: Engine) -> Option<Self> {
        let limit = module.header.max_depth?;
        if engine != Engine::Ll1 {
            return Some(Self::StackEntries(limit));
        }
        let mut first_rules: IdVec<RuleId, Vec<RuleId>> = IdVec::of_defaults(module.rules.len());
        for production in module.productions.iter() {
            if let Some(Symbol::Rule(first)) = production.symbols().next() {
                first_rules[production.rule].push(first);
            }
        }
        let mut component_of: IdVec<RuleId, usize> = IdVec::of_defaults(module.rules.len());
        for (index, component) in components(&first_rules).iter().enumerate() {
            for &rule in component {
                component_of[rule] = index;
            }
        }
        let mut productions = Vec::new();
        for production in module.productions.iter() {
            let opens = matches!(module.rules[production.rule].kind, RuleKind::Written { .. });
            let is_left_recursive = matches!(production.symbols().next(),
                Some(Symbol::Rule(first)) if component_of[first] == component_of[production.rule]);
            productions.push(u8::from(opens) + 2 * u8::from(is_left_recursive));
        }
        Some(Self::OpenRules(limit, productions))
    }
}
