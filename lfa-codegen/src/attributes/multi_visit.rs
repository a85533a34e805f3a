//! Which elements can't be evaluated whole.
//!
//! An element is *whole* if all its arguments can be computed before anything inside it. It is
//! *piecewise* if an argument may need one of its own results, as in `part:bits(-part.len)`, here or
//! through the tree above. Each result of a whole element waits for all its arguments, so making one
//! element piecewise can let another be whole. As many as possible should be: they are quicker, and
//! what they borrow is free again as soon as they are done.

use lfa_theory::attributes::{AttributeGrammar, AttributeId, Kind, Occurrence};
use lfa_theory::grammar::{ProductionId, RuleId};
use lfa_theory::light::{AddAll, Gather, HashMap, HashSet, SortedSet};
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
        let (model, module) = (model::of_sites(sites), sites.module);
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
        let rules = elements.iter().filter_map(|&(id, position)| {
            module.productions[id].rules().find(|it| it.0 == position).map(|it| it.1)
        });
        let mut pieces = Self { rules: rules.gather(), elements };
        // A scoped helper has one way to reach the names around it, whoever uses it.
        for (id, production) in module.productions.entries() {
            let shared = |&(_, rule): &(_, _)| sites.is_scoped(rule) && pieces.rules.contains(rule);
            let uses: Vec<_> = production.rules().filter(shared).gather();
            pieces.elements.extend(uses.into_iter().map(|(position, _)| (id, position)));
        }
        pieces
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
        let (mut entangled, mut pending) =
            (SortedSet::new(), SortedSet::from_iter(productions.ids()));
        while let Some(id) = pending.pop_first() {
            for (position, rule) in productions[id].rules() {
                for &parameter in split(self.model, rule).0 {
                    let results = self.sources_of(id, Occurrence::body(position, parameter));
                    entangled.extend((!results.is_empty()).then_some((id, position)));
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
            self.sites.module.rules.ids().map(|_| Vec::new()).gather();
        for (id, production) in productions.entries() {
            production.rules().for_each(|(_, rule)| users[rule].push(id));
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
        let (mut seen, mut pending, mut found) = (HashSet::new(), vec![start], Vec::new());
        while let Some(at) = pending.pop() {
            if !seen.insert(at) {
                continue;
            }
            let attribute = &self.model.attributes()[at.attribute];
            let sources = self.sources.get(&at.attribute).into_iter().flat_map(IdSet::iter);
            match (at.position, attribute.kind) {
                (None, Kind::Synthesized) | (Some(_), Kind::Inherited) => {
                    pending
                        .add_all(self.model.equation(id, at).into_iter().flat_map(|it| &it.reads));
                }
                _ if at.position == start.position => found.push(at.attribute),
                (None, _) => pending.add_all(sources.map(Occurrence::head)),
                (Some(position), _) if (self.is_piecewise)((id, position)) => {
                    pending.add_all(sources.map(|it| Occurrence::body(position, it)));
                }
                (Some(position), _) => {
                    let parameters = split(self.model, attribute.rule).0.iter();
                    pending.add_all(parameters.map(|&it| Occurrence::body(position, it)));
                }
            }
        }
        found
    }
}
