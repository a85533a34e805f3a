//! Normal forms: Chomsky's, and a looser one of linear size from which words are listed and drawn.

use std::collections::HashMap;

use super::draft::{Draft, rules_in};
use super::{Grammar, Rewritten, RuleId, Shortest, Symbol};
use crate::util::Budget;
use crate::{IdVec, LimitExceeded, components};

impl Grammar {
    /// Chomsky's normal form: every production is `A → BC` or `A → a`, but for `S → ε` if ε is in
    /// the language.
    pub fn chomsky_normal_form(&self, limit: usize) -> Result<Rewritten, LimitExceeded> {
        let (mut draft, budget) = (Draft::new(self), &mut Budget::new(limit));
        draft.split_long_bodies();
        draft.remove_epsilon(budget)?;
        draft.remove_units(budget)?;
        draft.clean();
        draft.name_terminals();
        Ok(draft.finish())
    }

    /// Whether the language has finitely many words.
    pub fn is_finite(&self) -> bool {
        !Binary::new(self).is_infinite
    }
}

impl Draft {
    /// Rewrites `A → XYZ` as `A → XA'` and `A' → YZ`.
    fn split_long_bodies(&mut self) {
        for rule in self.bodies.ids() {
            let mut changed = vec![rule];
            for mut body in std::mem::take(&mut self.bodies[rule]) {
                while body.len() > 2 {
                    let rest = self.add_helper(rule);
                    self.bodies[rest].push(body.split_off(body.len() - 2));
                    body.push(rest.into());
                    changed.push(rest);
                }
                self.bodies[rule].push(body);
            }
            if changed.len() > 1 {
                self.note(format!("split the long bodies of {}", self.name(rule)), &changed);
            }
        }
    }

    /// Puts a rule in the place of each terminal that is not a whole body.
    fn name_terminals(&mut self) {
        let (mut rules, mut added) = (HashMap::new(), Vec::new());
        for rule in self.bodies.ids() {
            let mut bodies = std::mem::take(&mut self.bodies[rule]);
            let symbols = bodies.iter_mut().filter(|body| body.len() > 1).flatten();
            for symbol in symbols.filter(|symbol| matches!(symbol, Symbol::Terminal(_))) {
                *symbol = *rules.entry(*symbol).or_insert_with(|| {
                    let new = self.add_rule(&format!("X{}", added.len() + 1));
                    self.bodies[new].push(vec![*symbol]);
                    added.push(new);
                    new.into()
                });
            }
            self.bodies[rule] = bodies;
        }
        if !added.is_empty() {
            self.note("give the terminals in pairs rules of their own".into(), &added);
        }
    }
}

/// A language without ε, as a clean grammar whose bodies have one or two symbols and in which no
/// rule derives itself. Lengths saturate.
pub(super) struct Binary {
    pub grammar: Grammar,
    pub start: RuleId,
    /// Whether ε was in the language.
    pub has_empty_word: bool,
    is_infinite: bool,
    shortest: Shortest,
    longest: IdVec<RuleId, usize>,
}

impl Binary {
    pub fn new(grammar: &Grammar) -> Self {
        let mut draft = Draft::new(grammar);
        draft.split_long_bodies();
        Budget::unlimited(|budget| draft.remove_epsilon(budget));
        let has_empty_word = draft.bodies[draft.start].pop_if(|body| body.is_empty()).is_some();
        draft.merge_cycles();
        draft.clean();
        let grammar = draft.finish().grammar;
        let (start, shortest) = (grammar.starts()[0], Shortest::new(&grammar));
        let longest = grammar.rules().map(|_| usize::MAX).collect();
        let mut form =
            Self { grammar, start, has_empty_word, is_infinite: false, shortest, longest };
        form.find_longest();
        form
    }

    /// Whether the language has no word, ε aside.
    pub fn is_empty(&self) -> bool {
        self.grammar.productions().is_empty()
    }

    /// The length of the shortest word that `symbols` derives.
    pub fn shortest(&self, symbols: &[Symbol]) -> usize {
        self.shortest.length_of(symbols).unwrap_or(usize::MAX)
    }

    /// The length of the longest word that `symbols` derives.
    pub fn longest(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().fold(0, |sum, symbol| match symbol {
            Symbol::Terminal(_) => sum.saturating_add(1),
            Symbol::Rule(rule) => sum.saturating_add(self.longest[*rule]),
        })
    }

    /// In this form every recursion adds a terminal, so a recursive rule has no longest word.
    fn find_longest(&mut self) {
        let recursive = self.grammar.recursive();
        self.is_infinite = !recursive.is_empty();
        let used = |rule| self.grammar.bodies(rule).flat_map(rules_in).collect();
        let bottom_up = components::<RuleId>(&self.grammar.rules().map(used).collect()).concat();
        for rule in bottom_up.into_iter().filter(|&rule| !recursive.contains(rule)) {
            let longest = self.grammar.bodies(rule).map(|body| self.longest(body)).max();
            self.longest[rule] = longest.unwrap_or(0);
        }
    }
}
