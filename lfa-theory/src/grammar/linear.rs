//! Regular grammars, and the operations that keep them regular.

use super::draft::{Draft, rules_in};
use super::{Grammar, RuleId};
use crate::Id;

impl Grammar {
    /// Whether every body is terminals, and then at most one rule.
    pub fn is_right_linear(&self) -> bool {
        let mut but_last = self.productions().iter().filter_map(|p| p.body.split_last());
        but_last.all(|(_, rest)| rules_in(rest).next().is_none())
    }

    /// Whether every body is at most one rule, and then terminals.
    pub fn is_left_linear(&self) -> bool {
        let mut but_first = self.productions().iter().filter_map(|p| p.body.split_first());
        but_first.all(|(_, rest)| rules_in(rest).next().is_none())
    }

    /// Whether the grammar is right-linear or left-linear. Other grammars may have a regular
    /// language too, but that is undecidable.
    pub fn is_regular(&self) -> bool {
        self.is_right_linear() || self.is_left_linear()
    }

    /// [`Grammar::concat`] with a right-linear result: where this grammar ends, `other` starts.
    /// `None` unless both are right-linear.
    pub fn concat_right_linear(&self, other: &Self) -> Option<Self> {
        (self.is_right_linear() && other.is_right_linear()).then(|| {
            let (mut draft, _, second) = Draft::of_both(self, other);
            draft.continue_with(self, second);
            draft.finish().grammar
        })
    }

    /// [`Grammar::star`] with a right-linear result: where the grammar ends, it starts again.
    /// `None` unless it is right-linear.
    pub fn star_right_linear(&self) -> Option<Self> {
        self.is_right_linear().then(|| {
            let mut draft = Draft::new(self);
            let once = draft.start;
            draft.start = draft.add_helper(once);
            draft.continue_with(self, draft.start);
            draft.bodies[draft.start] = vec![vec![], vec![once.into()]];
            draft.finish().grammar
        })
    }
}

impl Draft {
    /// Appends `next` to the all-terminal bodies of `first`, the grammar that was imported first.
    fn continue_with(&mut self, first: &Grammar, next: RuleId) {
        for rule in (0..first.rules().len()).map(RuleId::new) {
            let ends = self.bodies[rule].iter_mut().filter(|body| rules_in(body).next().is_none());
            ends.for_each(|body| body.push(next.into()));
        }
    }
}
