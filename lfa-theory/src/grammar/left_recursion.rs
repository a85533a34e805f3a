//! Finding and removing left recursion.
//!
//! Paull's algorithm runs on each group of rules that can begin one another, so the rest of the
//! grammar stays as written. It is right only if no recursion hides behind a nullable symbol and
//! no rule derives itself; where one does, ε-productions and cycles are removed first.

use std::collections::HashSet;

use super::draft::{Body, Draft, rules_in};
use super::sets::{leading, rules_deriving};
use super::{Grammar, Rewritten, RuleId, Symbol};
use crate::util::Budget;
use crate::{IdSet, IdVec, LimitExceeded, components};

impl Grammar {
    /// The rules `A` with `A ⇒+ Aβ`.
    pub fn left_recursive(&self) -> IdSet<RuleId> {
        self.left_recursive_groups().into_iter().flatten().collect()
    }

    /// The rules `A` with `A ⇒+ αAβ`.
    pub fn recursive(&self) -> IdSet<RuleId> {
        self.cycles(|body| body).into_iter().flatten().collect()
    }

    /// Removes left recursion, whether immediate, indirect or behind nullable symbols.
    /// `A → Aα | β` becomes `A → βA'` and `A' → αA' | ε`.
    pub fn remove_left_recursion(&self, limit: usize) -> Result<Rewritten, LimitExceeded> {
        let (mut draft, budget) = (Draft::new(self), &mut Budget::new(limit));
        if draft.snapshot().hides_left_recursion() {
            draft.note("a nullable symbol hides left recursion: remove ε first".into(), &[]);
            draft.remove_epsilon(budget)?;
        }
        draft.merge_cycles();
        let mut groups = draft.snapshot().left_recursive_groups();
        groups.sort();
        for group in groups {
            let mut done = HashSet::new();
            for rule in group {
                draft.substitute_leading(rule, &done, budget)?;
                draft.remove_immediate_recursion(rule);
                done.insert(rule);
            }
        }
        Ok(draft.finish())
    }

    fn left_recursive_groups(&self) -> Vec<Vec<RuleId>> {
        let nullable = rules_deriving(self, false);
        self.cycles(|body| leading(body, &nullable))
    }

    /// The groups of rules that reach themselves through this `part` of each body, each in order.
    fn cycles(&self, part: impl Fn(&[Symbol]) -> &[Symbol]) -> Vec<Vec<RuleId>> {
        let successors = |rule| self.bodies(rule).flat_map(|body| rules_in(part(body))).collect();
        let graph: IdVec<RuleId, Vec<_>> = self.rules().map(successors).collect();
        let mut cycles = components(&graph);
        cycles.retain(|group| group.len() > 1 || graph[group[0]].contains(&group[0]));
        cycles.iter_mut().for_each(|group| group.sort());
        cycles
    }

    /// Whether left recursion passes over a nullable symbol, or `A ⇒+ A` by dropping one.
    fn hides_left_recursion(&self) -> bool {
        let nullable = rules_deriving(self, false);
        let is_nullable =
            |&symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if nullable.contains(rule));
        let rest_vanishes = |body: &[Symbol]| body.iter().skip(1).all(is_nullable);
        let passes_through = |groups: Vec<Vec<RuleId>>, uses: &dyn Fn(&[Symbol]) -> &[Symbol]| {
            groups.iter().any(|group| {
                let mut used = group.iter().flat_map(|&rule| self.bodies(rule)).map(uses);
                used.any(|symbols| rules_in(symbols).any(|rule| group.binary_search(&rule).is_ok()))
            })
        };
        let cycles = self.cycles(|body| &body[..body.len().min(rest_vanishes(body).into())]);
        passes_through(cycles, &|body| &body[..usize::from(body.len() > 1 && rest_vanishes(body))])
            || passes_through(self.left_recursive_groups(), &|body| {
                leading(body, &nullable).get(1..).unwrap_or_default()
            })
    }
}

impl Draft {
    /// Expands the first symbol of each production of `rule` for as long as it is one of `done`.
    fn substitute_leading(
        &mut self,
        rule: RuleId,
        done: &HashSet<RuleId>,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let mut pending: Vec<Body> = self.bodies[rule].iter().rev().cloned().collect();
        let (mut bodies, mut expanded) = (Vec::new(), IdSet::new());
        while let Some(body) = pending.pop() {
            match body.split_first() {
                Some((&Symbol::Rule(first), rest)) if done.contains(&first) => {
                    expanded.insert(first);
                    for beginning in self.bodies[first].iter().rev() {
                        budget.spend(1 + beginning.len() + rest.len())?;
                        pending.push([beginning, rest].concat());
                    }
                }
                _ => bodies.push(body),
            }
        }
        if !expanded.is_empty() {
            self.set(rule, bodies);
            let (expanded, name) = (self.list(expanded.iter()), self.name(rule));
            self.note(format!("expand {expanded} at the beginning of {name}"), &[rule]);
        }
        Ok(())
    }

    fn remove_immediate_recursion(&mut self, rule: RuleId) {
        let is_recursive = |body: &Body| body.first() == Some(&rule.into());
        if !self.bodies[rule].iter().any(is_recursive) {
            return;
        }
        let (recursive, others): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.bodies[rule]).into_iter().partition(is_recursive);
        if others.is_empty() {
            return self.note(format!("{} only ever begins with itself", self.name(rule)), &[rule]);
        }
        let tail = self.add_helper(rule);
        let then_tail = |body: &[Symbol]| [body, &[tail.into()]].concat();
        self.bodies[rule] = others.iter().map(|body| then_tail(body)).collect();
        self.bodies[tail] = recursive.iter().map(|body| then_tail(&body[1..])).collect();
        self.bodies[tail].push(Vec::new());
        let note = format!("remove the immediate left recursion of {}", self.name(rule));
        self.note(note, &[rule, tail]);
    }
}
