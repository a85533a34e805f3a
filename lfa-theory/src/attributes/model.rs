//! What an attribute grammar is: attributes on rules, and equations on productions.

use crate::IdVec;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};
use crate::light::{AddAll, Gather};

id_type! {
    /// An attribute of one rule of an [`AttributeGrammar`].
    pub AttributeId
}

/// Which way an attribute's value travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Down: the productions that use the rule define it.
    Inherited,
    /// Up: the rule's own productions define it.
    Synthesized,
}

/// A value that every node of one rule has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute {
    /// The rule that has it.
    pub rule: RuleId,
    /// Only for showing.
    pub name: String,
    /// Inherited or synthesized.
    pub kind: Kind,
    /// Its place among the attributes of its rule.
    pub(super) index: usize,
}

/// An attribute of one of a production's symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Occurrence {
    /// The symbol's position in the body, from 0, or `None` for the head.
    pub position: Option<usize>,
    /// An attribute of that symbol's rule.
    pub attribute: AttributeId,
}

impl Occurrence {
    /// An attribute of the head.
    pub fn head(attribute: AttributeId) -> Self {
        Self { position: None, attribute }
    }

    /// An attribute of the symbol at `position` in the body.
    pub fn body(position: usize, attribute: AttributeId) -> Self {
        Self { position: Some(position), attribute }
    }
}

/// `target = f(reads…)`. A production's equations are the edges of its dependency graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation {
    /// A synthesized attribute of the head, or an inherited one of the body.
    pub target: Occurrence,
    /// What its value is computed from.
    pub reads: Vec<Occurrence>,
}

/// Why an equation can't be added to a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EquationError {
    /// There is no such symbol, or its rule doesn't have that attribute.
    Unknown(Occurrence),
    /// The target is an inherited attribute of the head, or a synthesized one of the body.
    DefinedElsewhere,
    /// The target has an equation already.
    Repeated,
}

impl std::fmt::Display for EquationError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Unknown(_) => "the production has no such attribute",
            Self::DefinedElsewhere => "the attribute is for another production to define",
            Self::Repeated => "the attribute has an equation already",
        })
    }
}

impl std::error::Error for EquationError {}

/// A context-free grammar with attributes. The inherited attributes of a start rule are inputs,
/// and an attribute with no equation depends on nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AttributeGrammar {
    grammar: Grammar,
    attributes: IdVec<AttributeId, Attribute>,
    attributes_of: IdVec<RuleId, Vec<AttributeId>>,
    equations: IdVec<ProductionId, Vec<Equation>>,
}

impl AttributeGrammar {
    /// `grammar` with no attributes yet.
    pub fn new(grammar: Grammar) -> Self {
        Self {
            attributes: IdVec::new(),
            attributes_of: grammar.rules().map(|_| Vec::new()).gather(),
            equations: grammar.productions().iter().map(|_| Vec::new()).gather(),
            grammar,
        }
    }

    /// Gives `rule` an inherited attribute.
    pub fn add_inherited(&mut self, rule: RuleId, name: impl Into<String>) -> AttributeId {
        self.add_attribute(rule, name.into(), Kind::Inherited)
    }

    /// Gives `rule` a synthesized attribute.
    pub fn add_synthesized(&mut self, rule: RuleId, name: impl Into<String>) -> AttributeId {
        self.add_attribute(rule, name.into(), Kind::Synthesized)
    }

    fn add_attribute(&mut self, rule: RuleId, name: String, kind: Kind) -> AttributeId {
        let index = self.attributes_of[rule].len();
        let attribute = self.attributes.push(Attribute { rule, name, kind, index });
        self.attributes_of[rule].push(attribute);
        attribute
    }

    /// Says that `production` computes `target` from `reads`.
    ///
    /// # Errors
    ///
    /// If the production lacks one of the occurrences, or is not free to define `target`.
    pub fn add_equation(
        &mut self,
        production: ProductionId,
        target: Occurrence,
        reads: impl IntoIterator<Item = Occurrence>,
    ) -> Result<(), EquationError> {
        let reads = Vec::from_iter(reads);
        for &occurrence in reads.iter().chain([&target]) {
            let rule = self.attributes[occurrence.attribute].rule;
            if self.rule_at(production, occurrence.position) != Some(rule) {
                return Err(EquationError::Unknown(occurrence));
            }
        }
        if !self.is_defined_here(target) {
            return Err(EquationError::DefinedElsewhere);
        }
        if self.equation(production, target).is_some() {
            return Err(EquationError::Repeated);
        }
        self.equations[production].push(Equation { target, reads });
        Ok(())
    }

    /// The grammar under the attributes.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Every attribute, in the order they were added.
    pub fn attributes(&self) -> &IdVec<AttributeId, Attribute> {
        &self.attributes
    }

    /// The attributes of `rule`.
    pub fn attributes_of(&self, rule: RuleId) -> &[AttributeId] {
        &self.attributes_of[rule]
    }

    /// The equations of `production`: the edges of its dependency graph.
    pub fn equations(&self, production: ProductionId) -> &[Equation] {
        &self.equations[production]
    }

    /// The equation that defines `target` in `production`.
    pub fn equation(&self, production: ProductionId, target: Occurrence) -> Option<&Equation> {
        self.equations[production].iter().find(|equation| equation.target == target)
    }

    /// The vertices of `production`'s dependency graph: the head's attributes, then the body's.
    pub fn occurrences(&self, production: ProductionId) -> Vec<Occurrence> {
        let length = self.grammar.productions()[production].body.len();
        let mut occurrences = Vec::new();
        for position in std::iter::once(None).chain((0..length).map(Some)) {
            let Some(rule) = self.rule_at(production, position) else { continue };
            let attributes = self.attributes_of[rule].iter();
            occurrences.add_all(attributes.map(|&attribute| Occurrence { position, attribute }));
        }
        occurrences
    }

    /// What `production` should define and doesn't.
    pub fn missing_equations(&self, production: ProductionId) -> Vec<Occurrence> {
        let mut missing = self.occurrences(production);
        missing.retain(|&at| self.is_defined_here(at) && self.equation(production, at).is_none());
        missing
    }

    /// Whether it is for the production that `occurrence` is in to define it.
    pub(super) fn is_defined_here(&self, occurrence: Occurrence) -> bool {
        let is_synthesized = self.attributes[occurrence.attribute].kind == Kind::Synthesized;
        is_synthesized == occurrence.position.is_none()
    }

    fn rule_at(&self, production: ProductionId, position: Option<usize>) -> Option<RuleId> {
        let production = &self.grammar.productions()[production];
        let Some(position) = position else { return Some(production.head) };
        match production.body.get(position)? {
            Symbol::Rule(rule) => Some(*rule),
            Symbol::Terminal(_) => None,
        }
    }
}
