//! Removing ε-productions.

use std::collections::HashSet;

use super::draft::{Body, Draft, rules_in};
use super::sets::deriving_rounds;
use super::{Grammar, Rewritten, RuleId, Symbol};
use crate::util::Budget;
use crate::{IdSet, LimitExceeded};

impl Grammar {
    /// Removes the ε-productions: each production gives way to its variants with nullable symbols
    /// left out, of which there may be exponentially many.
    ///
    /// If ε is in the language, the start rule alone derives it, and is in no body.
    pub fn remove_epsilon(&self, limit: usize) -> Result<Rewritten, LimitExceeded> {
        let mut draft = Draft::new(self);
        draft.remove_epsilon(&mut Budget::new(limit))?;
        Ok(draft.finish())
    }
}

impl Draft {
    pub fn remove_epsilon(&mut self, budget: &mut Budget) -> Result<(), LimitExceeded> {
        let nullable = deriving_rounds(&self.snapshot(), false);
        let nullable = self.note_rounds("nullable", nullable);
        let mut changed = Vec::new();
        for rule in self.bodies.ids() {
            let is_affected =
                |body: &Body| body.is_empty() || rules_in(body).any(|used| nullable.contains(used));
            if !self.bodies[rule].iter().any(is_affected) {
                continue;
            }
            let mut bodies = Vec::new();
            for body in &self.bodies[rule] {
                bodies.extend(variants(body, &nullable, budget)?);
            }
            bodies.retain(|body| !body.is_empty() && *body != [rule.into()]);
            self.set(rule, bodies);
            changed.push(rule);
        }
        self.prune();
        if !changed.is_empty() {
            self.note("leave out the nullable symbols in every way, and drop ε".into(), &changed);
        }
        if nullable.contains(self.start) {
            self.restore_empty_word();
        }
        Ok(())
    }

    fn restore_empty_word(&mut self) {
        let old = self.start;
        if self.bodies.iter().flatten().flatten().any(|&symbol| symbol == old.into()) {
            self.start = self.add_helper(old);
            self.bodies[self.start].push(vec![old.into()]);
        }
        self.bodies[self.start].push(Vec::new());
        self.note("ε is in the language: the start rule keeps it".into(), &[self.start]);
    }
}

/// Every distinct way to leave nullable symbols out of `body`, `body` itself first.
fn variants(
    body: &[Symbol],
    nullable: &IdSet<RuleId>,
    budget: &mut Budget,
) -> Result<Vec<Body>, LimitExceeded> {
    let mut variants = vec![Vec::new()];
    for &symbol in body {
        budget.spend(variants.len())?;
        if !matches!(symbol, Symbol::Rule(rule) if nullable.contains(rule)) {
            variants.iter_mut().for_each(|variant| variant.push(symbol));
            continue;
        }
        budget.spend(2 * variants.iter().map(Vec::len).sum::<usize>())?;
        let both = variants.into_iter().flat_map(|without| {
            let with = [&without[..], &[symbol]].concat();
            [with, without]
        });
        let mut seen = HashSet::new();
        variants = both.filter(|variant| seen.insert(variant.clone())).collect();
    }
    Ok(variants)
}
