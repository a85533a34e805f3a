//! Left factoring.

use std::collections::{HashMap, VecDeque};

use super::draft::{Body, Draft};
use super::{Grammar, Rewritten, RuleId};
use crate::LimitExceeded;
use crate::util::Budget;

impl Grammar {
    /// Rewrites `A → αβ | αγ` as `A → αA'` and `A' → β | γ`, with the longest such `α`, until no
    /// two productions of a rule begin with the same symbol.
    pub fn left_factor(&self, limit: usize) -> Result<Rewritten, LimitExceeded> {
        let (mut draft, mut budget) = (Draft::new(self), Budget::new(limit));
        let mut pending: VecDeque<_> = draft.bodies.ids().collect();
        while let Some(rule) = pending.pop_front() {
            budget.spend(draft.bodies[rule].iter().map(Vec::len).sum())?;
            pending.extend(draft.factor(rule));
        }
        Ok(draft.finish())
    }
}

impl Draft {
    /// Factors `rule` once, and returns the new rules.
    fn factor(&mut self, rule: RuleId) -> Vec<RuleId> {
        let bodies = std::mem::take(&mut self.bodies[rule]);
        self.set(rule, bodies);
        let mut changed = vec![rule];
        for group in by_first_symbol(std::mem::take(&mut self.bodies[rule])) {
            let shared =
                |body: &Body| body.iter().zip(&group[0]).take_while(|(a, b)| a == b).count();
            let length = group.iter().map(shared).min().unwrap_or(0);
            let mut body = group[0][..length].to_vec();
            if group.len() > 1 {
                let rest = self.add_helper(rule);
                self.bodies[rest] = group.iter().map(|body| body[length..].to_vec()).collect();
                body.push(rest.into());
                changed.push(rest);
            }
            self.bodies[rule].push(body);
        }
        if changed.len() > 1 {
            self.note(format!("factor {}", self.name(rule)), &changed);
        }
        changed.split_off(1)
    }
}

/// Groups bodies by their first symbol, in the order that these first appear.
fn by_first_symbol(bodies: Vec<Body>) -> Vec<Vec<Body>> {
    let (mut groups, mut positions) = (Vec::new(), HashMap::new());
    for body in bodies {
        let position = *positions.entry(body.first().copied()).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[position].push(body);
    }
    groups
}
