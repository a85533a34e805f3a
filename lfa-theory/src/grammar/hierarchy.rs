//! Grammars with any left sides, and Chomsky's hierarchy.

use super::draft::rules_in;
use super::{Grammar, RuleId, Symbol};

/// The most restricted form that a grammar has. Its language may belong to a narrower class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChomskyType {
    /// Type 0.
    Unrestricted,
    /// Type 1: no body is shorter than its head, but for `S → ε` where the start `S` is in no body.
    ContextSensitive,
    /// Type 2: each head is one rule.
    ContextFree,
    /// Type 3: right-linear or left-linear.
    Regular,
}

impl ChomskyType {
    /// From 0 to 3.
    pub fn number(self) -> u8 {
        self as u8
    }
}

impl std::fmt::Display for ChomskyType {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Unrestricted => "unrestricted",
            Self::ContextSensitive => "context-sensitive",
            Self::ContextFree => "context-free",
            Self::Regular => "regular",
        })
    }
}

impl Grammar {
    /// Type 3 or type 2.
    pub fn chomsky_type(&self) -> ChomskyType {
        if self.is_regular() { ChomskyType::Regular } else { ChomskyType::ContextFree }
    }
}

/// A grammar whose productions may have several symbols before the arrow. Its symbols are those of
/// some [`Grammar`], which names them.
#[derive(Clone, Debug)]
pub struct UnrestrictedGrammar {
    start: RuleId,
    productions: Vec<(Vec<Symbol>, Vec<Symbol>)>,
}

impl UnrestrictedGrammar {
    /// A grammar with no productions.
    pub fn new(start: RuleId) -> Self {
        Self { start, productions: Vec::new() }
    }

    /// Adds a production if its head has a rule in it, and says whether it has.
    #[must_use]
    pub fn add_production(&mut self, head: Vec<Symbol>, body: Vec<Symbol>) -> bool {
        let has_rule = rules_in(&head).next().is_some();
        if has_rule {
            self.productions.push((head, body));
        }
        has_rule
    }

    /// The type and, for types 0 and 1, the index of the first production that rules out the next.
    pub fn chomsky_type(&self) -> (ChomskyType, Option<usize>) {
        let Some(with_context) = self.productions.iter().position(|(head, _)| head.len() > 1)
        else {
            let mut bodies = self.productions.iter().filter(|(_, body)| !body.is_empty());
            let is_flat = |part: &[Symbol]| rules_in(part).next().is_none();
            let is_regular = bodies.clone().all(|(_, body)| is_flat(&body[1..]))
                || bodies.all(|(_, body)| is_flat(&body[..body.len() - 1]));
            return (
                if is_regular { ChomskyType::Regular } else { ChomskyType::ContextFree },
                None,
            );
        };
        let start = Symbol::from(self.start);
        let may_vanish = !self.productions.iter().any(|(_, body)| body.contains(&start));
        let shrinking = self
            .productions
            .iter()
            .position(|(head, body)| body.len() < head.len() && !(may_vanish && *head == [start]));
        match shrinking {
            Some(_) => (ChomskyType::Unrestricted, shrinking),
            None => (ChomskyType::ContextSensitive, Some(with_context)),
        }
    }
}
