//! Removing unit productions, `A → B`, and the cycles that they form.

use std::collections::HashSet;

use super::draft::{Body, Draft};
use super::{Grammar, Rewritten, RuleId, Symbol};
use crate::util::Budget;
use crate::{IdVec, LimitExceeded, components};

impl Grammar {
    /// Removes the unit productions: a rule takes the other productions of every rule that it
    /// derives through them. Rules that this leaves unreachable stay, for [`Grammar::clean`].
    pub fn remove_units(&self, limit: usize) -> Result<Rewritten, LimitExceeded> {
        let mut draft = Draft::new(self);
        draft.remove_units(&mut Budget::new(limit))?;
        Ok(draft.finish())
    }
}

/// The rule that is the whole of `body`.
pub(super) fn unit(body: &[Symbol]) -> Option<RuleId> {
    if let [Symbol::Rule(rule)] = body { Some(*rule) } else { None }
}

impl Draft {
    pub fn remove_units(&mut self, budget: &mut Budget) -> Result<(), LimitExceeded> {
        let old = self.bodies.clone();
        for rule in old.ids() {
            if !old[rule].iter().any(|body| unit(body).is_some()) {
                continue;
            }
            let (mut bodies, mut derived) = (Vec::new(), Vec::new());
            let mut seen = HashSet::from([rule]);
            let mut pending: Vec<&Body> = old[rule].iter().rev().collect();
            while let Some(body) = pending.pop() {
                budget.spend(1 + body.len())?;
                match unit(body) {
                    Some(other) if seen.insert(other) => {
                        derived.push(other);
                        pending.extend(old[other].iter().rev());
                    }
                    Some(_) => {}
                    None => bodies.push(body.clone()),
                }
            }
            self.set(rule, bodies);
            let derived = if derived.is_empty() { vec![rule] } else { derived };
            let note = format!("{} derives {} alone", self.name(rule), self.list(derived));
            self.note(note, &[rule]);
        }
        Ok(())
    }

    /// Makes one rule of those that derive each other by unit productions, and drops `A → A`.
    pub fn merge_cycles(&mut self) {
        let units = |bodies: &Vec<Body>| bodies.iter().filter_map(|body| unit(body)).collect();
        let mut cycles = components::<RuleId>(&self.bodies.iter().map(units).collect());
        cycles.retain(|cycle| cycle.len() > 1);
        let mut merged: IdVec<RuleId, _> = self.bodies.ids().collect();
        for cycle in &mut cycles {
            cycle.sort_by_key(|&rule| (rule != self.start, rule));
            for &rule in &cycle[1..] {
                merged[rule] = cycle[0];
                let bodies = std::mem::take(&mut self.bodies[rule]);
                self.bodies[cycle[0]].extend(bodies);
            }
        }
        for rule in self.bodies.ids() {
            let mut bodies = std::mem::take(&mut self.bodies[rule]);
            for symbol in bodies.iter_mut().flatten() {
                if let Symbol::Rule(used) = symbol {
                    *used = merged[*used];
                }
            }
            bodies.retain(|body| unit(body) != Some(rule));
            self.set(rule, bodies);
        }
        for cycle in cycles {
            let note =
                format!("{} derive each other: merge them", self.list(cycle.iter().copied()));
            self.note(note, &cycle[..1]);
        }
    }
}
