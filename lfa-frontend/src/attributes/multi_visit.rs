//! Multi-visit nodes: the elements that can't be evaluated whole, in one visit.
//!
//! An element is *whole* if all its arguments can be computed before anything inside it. It is
//! *piecewise* if an argument may need one of its own results, as in `part:bits(-part.len)`, here or
//! through the tree above. Each result of a whole element waits for all its arguments, so making one
//! element piecewise can let another be whole. As many as possible should be: they are quicker, and
//! what they borrow is free again as soon as they are done.

use lfa_theory::attributes::{AttributeGrammar, AttributeId, Kind, Occurrence};
use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::light::{HashMap, HashSet, SortedSet};
use lfa_theory::{IdSet, IdVec};

use super::argument_sites::ArgumentSites;
use super::model::{self, split};
use crate::ir::Production;

/// A production, and a position in it.
type ElementAt = (ProductionId, usize);

#[derive(Default)]
pub struct MultiVisit {
    elements: SortedSet<ElementAt>,
    rules: IdSet<RuleId>,
}

impl MultiVisit {
    pub fn new(sites: &ArgumentSites) -> Self {
        let model = model::of_sites(sites);
        let module = sites.module;
        let entangled = |is_piecewise: &dyn Fn(ElementAt) -> bool| {
            Flows { sites, model: &model, is_piecewise, sources: HashMap::new() }.entangled()
        };
        if entangled(&|_| false).is_empty() {
            return Self::default();
        }
        // First those that must be piecewise whatever the others are.
        let mut elements = entangled(&|_| true);
        loop {
            let found = entangled(&|element| elements.contains(&element));
            if found.is_subset(&elements) {
                break;
            }
            elements.extend(found);
        }
        let mut rules = IdSet::new();
        for &(id, position) in &elements {
            if let Symbol::Rule(rule) = module.productions[id].elements[position].symbol {
                rules.insert(rule);
            }
        }
        // A scoped helper is compiled once, so if one use of it is piecewise then all are.
        for (id, production) in module.productions.entries() {
            for (position, rule) in production.rules() {
                if sites.is_scoped(rule) && rules.contains(rule) {
                    elements.insert((id, position));
                }
            }
        }
        Self { elements, rules }
    }

    pub fn is_piecewise(&self, production: ProductionId, position: usize) -> bool {
        self.elements.contains(&(production, position))
    }

    /// Whether some use of `rule` is piecewise.
    pub fn is_used_piecewise(&self, rule: RuleId) -> bool {
        self.rules.contains(rule)
    }

    /// Whether the order of the steps of `production` depends on the tree.
    pub fn is_dynamic(&self, id: ProductionId, production: &Production) -> bool {
        self.is_used_piecewise(production.rule)
            || production.rules().any(|(position, _)| self.is_piecewise(id, position))
    }

    pub fn elements(&self) -> impl Iterator<Item = ElementAt> {
        self.elements.iter().copied()
    }
}

/// What depends on what, given which elements are piecewise.
struct Flows<'a> {
    sites: &'a ArgumentSites<'a>,
    model: &'a AttributeGrammar,
    is_piecewise: &'a dyn Fn(ElementAt) -> bool,
    /// The attributes of the same node that each may be computed from: for a result, the parameters,
    /// through the tree below; for a parameter, the results, through the tree above.
    sources: HashMap<AttributeId, IdSet<AttributeId>>,
}

impl Flows<'_> {
    /// The elements with an argument that may need one of their own results.
    fn entangled(mut self) -> SortedSet<ElementAt> {
        self.summarise_results();
        let productions = &self.sites.module.productions;
        let mut entangled = SortedSet::new();
        let mut pending = SortedSet::from_iter(productions.ids());
        while let Some(id) = pending.pop_first() {
            for (position, rule) in productions[id].rules() {
                for &parameter in split(self.model, rule).0 {
                    let results = self.sources_of(id, Occurrence::body(position, parameter));
                    if !results.is_empty() {
                        entangled.insert((id, position));
                    }
                    if self.add_sources(parameter, results) {
                        pending.extend(&self.sites.productions_of[rule]);
                    }
                }
            }
        }
        entangled
    }

    fn summarise_results(&mut self) {
        let productions = &self.sites.module.productions;
        let mut users: IdVec<RuleId, Vec<ProductionId>> =
            IdVec::of_defaults(self.sites.module.rules.len());
        for (id, production) in productions.entries() {
            for (_, rule) in production.rules() {
                users[rule].push(id);
            }
        }
        let mut pending = SortedSet::from_iter(productions.ids());
        while let Some(id) = pending.pop_last() {
            let rule = productions[id].rule;
            for &result in split(self.model, rule).1 {
                if self.add_sources(result, self.sources_of(id, Occurrence::head(result))) {
                    pending.extend(&users[rule]);
                }
            }
        }
    }

    /// Whether any of `found` is new.
    fn add_sources(&mut self, attribute: AttributeId, found: Vec<AttributeId>) -> bool {
        let known = self.sources.entry(attribute).or_default();
        let count = known.len();
        known.extend(found);
        known.len() > count
    }

    /// The attributes of the other kind, of the same symbol, that `start` may depend on.
    fn sources_of(&self, id: ProductionId, start: Occurrence) -> Vec<AttributeId> {
        let mut seen = HashSet::new();
        let mut pending = vec![start];
        let mut found = Vec::new();
        while let Some(at) = pending.pop() {
            if !seen.insert(at) {
                continue;
            }
            let attribute = &self.model.attributes()[at.attribute];
            let position = at.position;
            match (position, attribute.kind) {
                (None, Kind::Synthesized) | (Some(_), Kind::Inherited) => {
                    if let Some(equation) = self.model.equation(id, at) {
                        pending.extend_from_slice(&equation.reads);
                    }
                }
                _ if position == start.position => found.push(at.attribute),
                // Each result of a whole element waits for all its arguments.
                (Some(element), _) if !(self.is_piecewise)((id, element)) => {
                    for &attribute in split(self.model, attribute.rule).0 {
                        pending.push(occurrence(position, attribute));
                    }
                }
                _ => {
                    let Some(sources) = self.sources.get(&at.attribute) else { continue };
                    for attribute in sources.iter() {
                        pending.push(occurrence(position, attribute));
                    }
                }
            }
        }
        found
    }
}

fn occurrence(position: Option<usize>, attribute: AttributeId) -> Occurrence {
    match position {
        Some(position) => Occurrence::body(position, attribute),
        None => Occurrence::head(attribute),
    }
}
