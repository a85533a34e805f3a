//! Where a module's arguments and equations are.
//!
//! A helper with arguments inside, such as `item(env)*`, is *scoped*: it has no parameters, and its
//! arguments see the names of the alternative that it was written in.

use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::light::{Gather, Order};
use lfa_theory::{IdVec, components};
use syn::{Expr, Ident};

use super::names::AT_THE_END;
use crate::ir::{Action, Body, Module, Outcome, Production, RuleKind};

/// The argument at `index` of the element at `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    pub production: ProductionId,
    pub position: usize,
    pub index: usize,
}

pub struct ArgumentSites<'m> {
    pub module: &'m Module,
    pub productions_of: IdVec<RuleId, Vec<ProductionId>>,
    /// For a helper, the arguments inside it and inside its own helpers, in order.
    pub inner_arguments: IdVec<RuleId, Vec<Site>>,
    /// For a scoped helper, how many productions it comes to with its own written out in place.
    pub expanded_size: IdVec<RuleId, usize>,
}

impl<'m> ArgumentSites<'m> {
    pub fn new(module: &'m Module) -> Self {
        let mut productions_of: IdVec<_, Vec<_>> = IdVec::of_defaults(module.rules.len());
        let mut helpers_of: IdVec<_, Vec<_>> = IdVec::of_defaults(module.rules.len());
        let mut inner_arguments: IdVec<RuleId, Vec<_>> = IdVec::of_defaults(module.rules.len());
        let mut expanded_size: IdVec<RuleId, usize> = vec![0; module.rules.len()].into();
        let is_helper = |rule| !matches!(module.rules[rule].kind, RuleKind::Written { .. });
        for (id, production) in module.productions.entries() {
            let rule = production.rule;
            productions_of[rule].push(id);
            if !is_helper(rule) {
                continue;
            }
            for (position, element) in production.elements.iter().enumerate() {
                if let Symbol::Rule(inner) = element.symbol
                    && inner != rule
                    && is_helper(inner)
                {
                    helpers_of[rule].push(inner);
                }
                for index in 0..element.arguments.len() {
                    inner_arguments[rule].push(Site { production: id, position, index });
                }
            }
        }
        for rule in components(&helpers_of).into_iter().flatten() {
            let mut sites = std::mem::take(&mut inner_arguments[rule]);
            let mut size = productions_of[rule].len();
            for &inner in &helpers_of[rule] {
                sites.extend_from_slice(&inner_arguments[inner]);
                size = size.saturating_add(expanded_size[inner]);
            }
            sites.order();
            sites.dedup();
            expanded_size[rule] = if sites.is_empty() { 0 } else { size };
            inner_arguments[rule] = sites;
        }
        Self { module, productions_of, inner_arguments, expanded_size }
    }

    pub fn is_scoped(&self, rule: RuleId) -> bool {
        !self.inner_arguments[rule].is_empty()
    }

    pub fn argument(&self, site: Site) -> &'m Expr {
        &self.module.productions[site.production].elements[site.position].arguments[site.index]
    }

    /// The arguments written at `position`: the element's own, or those inside it.
    pub fn sites_at(&self, production: ProductionId, position: usize) -> Vec<Site> {
        let element = &self.module.productions[production].elements[position];
        match element.symbol {
            Symbol::Rule(rule) if self.is_scoped(rule) => self.inner_arguments[rule].clone(),
            _ => (0..element.arguments.len())
                .map(|index| Site { production, position, index })
                .gather(),
        }
    }

    /// All the user's expressions in a production, each with where it stands.
    pub fn expressions(&self, id: ProductionId) -> Vec<(&'m Expr, usize)> {
        let production = &self.module.productions[id];
        let mut expressions = Vec::new();
        for position in 0..production.elements.len() {
            for site in self.sites_at(id, position) {
                expressions.push((self.argument(site), position));
            }
        }
        match self.module.action_of(production).map(|action| &action.body) {
            Some(Body::Expression(body)) => expressions.push((body, AT_THE_END)),
            Some(Body::Equations(equations)) => {
                for (_, value) in equations {
                    expressions.push((value, AT_THE_END));
                }
            }
            None => {}
        }
        expressions
    }

    /// Whether a production has no parameters and no arguments, so that its action can be a function
    /// of its labels.
    pub fn is_plain(&self, id: ProductionId) -> bool {
        let production = &self.module.productions[id];
        let inherits =
            |rule| !self.module.rules[rule].parameters.is_empty() || self.is_scoped(rule);
        !inherits(production.rule) && !production.rules().any(|(_, rule)| inherits(rule))
    }
}

impl Module {
    /// Whether any rule has an inherited attribute.
    pub fn has_parameters(&self) -> bool {
        self.rules.iter().any(|rule| !rule.parameters.is_empty())
    }

    pub fn action_of(&self, production: &Production) -> Option<&Action> {
        match production.outcome {
            Outcome::Action(action) => Some(&self.actions[action]),
            Outcome::Default(_) => None,
        }
    }

    /// The equations of a record rule's production, as written.
    pub fn equations_of(&self, production: &Production) -> &[(Ident, Expr)] {
        match self.action_of(production).map(|action| &action.body) {
            Some(Body::Equations(equations)) => equations,
            _ => &[],
        }
    }
}

impl Production {
    /// The elements that are rules, with their positions.
    pub fn rules(&self) -> std::vec::IntoIter<(usize, RuleId)> {
        let mut rules = Vec::new();
        for (position, element) in self.elements.iter().enumerate() {
            if let Symbol::Rule(rule) = element.symbol {
                rules.push((position, rule));
            }
        }
        rules.into_iter()
    }
}
