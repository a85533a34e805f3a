//! The prefixes, suffixes and subwords of a context-free language.

use super::draft::Draft;
use super::{Grammar, RuleId, Symbol};
use crate::util::Budget;
use crate::{IdVec, LimitExceeded};

impl Grammar {
    /// The beginnings of the words, ε and the whole words included.
    ///
    /// Each rule `A` gets a twin `A'` for the beginnings of its words that aren't empty: `A → X Y`
    /// gives `A' → X' | X Y'`. The grammar is cleaned first, so that every beginning can be finished.
    pub fn prefixes(&self, limit: usize) -> Result<Self, LimitExceeded> {
        let clean = self.clean().grammar;
        if clean.productions().is_empty() {
            return Ok(clean);
        }
        let mut budget = Budget::new(limit);
        let mut draft = Draft::new(&clean);
        let originals = draft.bodies.clone();
        let twins: IdVec<RuleId, _> = originals.ids().map(|rule| draft.add_helper(rule)).collect();
        for (rule, bodies) in originals.entries() {
            let mut beginnings = Vec::new();
            for body in bodies {
                for (at, &last) in body.iter().enumerate() {
                    budget.spend(at + 1)?;
                    let last =
                        if let Symbol::Rule(last) = last { twins[last].into() } else { last };
                    beginnings.push([&body[..at], &[last]].concat());
                }
            }
            draft.set(twins[rule], beginnings);
        }
        let begun = twins[draft.start].into();
        Ok(draft.finish_under(|_| vec![vec![], vec![begun]]).clean().grammar)
    }

    /// The endings of the words, ε and the whole words included.
    pub fn suffixes(&self, limit: usize) -> Result<Self, LimitExceeded> {
        Ok(self.reverse().prefixes(limit)?.reverse())
    }

    /// The unbroken stretches of the words, ε and the whole words included.
    pub fn subwords(&self, limit: usize) -> Result<Self, LimitExceeded> {
        self.prefixes(limit)?.suffixes(limit)
    }
}
