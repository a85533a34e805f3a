//! A module as an attribute grammar of `lfa_theory`.
//!
//! A rule's attributes are its parameters, and then its fields or its one result. A scoped helper
//! has an inherited attribute for each argument inside it, which it only hands down.

use lfa_theory::attributes::{AttributeGrammar, AttributeId, Kind, Occurrence};
use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::light::{Gather, Order};
use syn::ext::IdentExt;
use syn::{Expr, Member};

use super::argument_sites::ArgumentSites;
use super::names::{AT_THE_END, Mention, Names, Target, field_index};
use crate::ir::{Body, Outcome, Value};

/// The name of the one synthesized attribute of a rule that has no record.
const RESULT: &str = "result";

pub(super) fn of_sites(sites: &ArgumentSites) -> AttributeGrammar {
    let module = sites.module;
    let mut model = AttributeGrammar::new(module.grammar());
    for (id, rule) in module.rules.entries() {
        let handed_down = sites.inner_arguments[id].iter().filter_map(|site| {
            let callee = module.productions[site.production].elements[site.position].symbol;
            let Symbol::Rule(callee) = callee else { return None };
            Some(&module.rules[callee].parameters[site.index])
        });
        for parameter in rule.parameters.iter().chain(handed_down) {
            model.add_inherited(id, parameter.name.unraw().to_string());
        }
        for field in rule.fields() {
            model.add_synthesized(id, field.name.unraw().to_string());
        }
        if rule.record.is_none() {
            model.add_synthesized(id, RESULT);
        }
    }
    for (id, production) in module.productions.entries() {
        let reader = Reader { sites, model: &model, names: Names::new(module, production), id };
        let mut equations = reader.arguments();
        equations.append(&mut reader.results());
        for (target, mut reads) in equations {
            reads.order();
            reads.dedup();
            // Only a repeated equation is refused, and that is reported by its own check.
            _ = model.add_equation(id, target, reads);
        }
    }
    model
}

/// The inherited and the synthesized attributes of `rule`.
pub(super) fn split(model: &AttributeGrammar, rule: RuleId) -> (&[AttributeId], &[AttributeId]) {
    let all = model.attributes_of(rule);
    all.split_at(all.partition_point(|&it| model.attributes()[it].kind == Kind::Inherited))
}

type Equations = Vec<(Occurrence, Vec<Occurrence>)>;

struct Reader<'a> {
    sites: &'a ArgumentSites<'a>,
    model: &'a AttributeGrammar,
    names: Names<'a>,
    id: ProductionId,
}

impl Reader<'_> {
    fn arguments(&self) -> Equations {
        let head = self.names.production.rule;
        let mut equations = Vec::new();
        for (position, rule) in self.names.production.rules() {
            let sites = self.sites.sites_at(self.id, position);
            for (site, &attribute) in sites.into_iter().zip(split(self.model, rule).0) {
                let reads = match self.sites.inner_arguments[head].binary_search(&site) {
                    Ok(index) => vec![Occurrence::head(split(self.model, head).0[index])],
                    Err(_) => self.reads(self.sites.argument(site), position),
                };
                equations.push((Occurrence::body(position, attribute), reads));
            }
        }
        equations
    }

    fn results(&self) -> Equations {
        let Names { module, production, rule, .. } = self.names;
        let result = |index: usize| Occurrence::head(split(self.model, production.rule).1[index]);
        let body = match &production.outcome {
            Outcome::Default(value) => return vec![(result(0), self.results_in(value))],
            Outcome::Action(action) => &module.actions[*action].body,
        };
        match body {
            Body::Expression(body) => vec![(result(0), self.reads(body, AT_THE_END))],
            Body::Equations(equations) => (equations.iter())
                .filter_map(|(name, value)| {
                    let field = field_index(rule, &Member::Named(name.clone()))?;
                    Some((result(field), self.reads(value, AT_THE_END)))
                })
                .gather(),
        }
    }

    fn reads(&self, expression: &Expr, position: usize) -> Vec<Occurrence> {
        let mentions = self.names.mentions(expression, position);
        mentions.iter().flat_map(|mention| self.occurrences(mention)).gather()
    }

    fn occurrences(&self, mention: &Mention) -> Vec<Occurrence> {
        let (parameters, fields) = split(self.model, self.names.production.rule);
        match mention.target {
            Target::Parameter(index) => vec![Occurrence::head(parameters[index])],
            Target::Own(index) => vec![Occurrence::head(fields[index])],
            Target::Argument { position, index } => {
                vec![Occurrence::body(position, self.attributes_at(position).0[index])]
            }
            Target::Label(label) => {
                let binding = &self.names.production.bindings[self.names.labels[label].binding];
                let all = self.results_in(&binding.value);
                let record = self.names.record_of(label).zip(mention.members.first());
                match record.and_then(|((_, rule), member)| field_index(rule, member)) {
                    Some(field) => vec![all[field]],
                    None => all,
                }
            }
        }
    }

    /// The synthesized attributes of the elements that `value` is made of.
    fn results_in(&self, value: &Value) -> Vec<Occurrence> {
        let results = |position| {
            let attributes = self.attributes_at(position).1.iter();
            attributes.map(move |&attribute| Occurrence::body(position, attribute))
        };
        self.names.production.sources(value).into_iter().flat_map(results).gather()
    }

    fn attributes_at(&self, position: usize) -> (&[AttributeId], &[AttributeId]) {
        match self.names.production.elements[position].symbol {
            Symbol::Rule(rule) => split(self.model, rule),
            Symbol::Terminal(_) => (&[], &[]),
        }
    }
}
