//! The operations under which context-free languages are closed.
//!
//! Terminals with the same name are the same terminal; rules with the same name are renamed.

use super::draft::{Body, Draft};
use super::{Grammar, RuleId, Symbol};

/// [`Grammar::power`] writes out this many copies, and squares its way to more.
const COPIES_WRITTEN_OUT: usize = 8;

impl Grammar {
    /// The words of either grammar: `S → S₁ | S₂`.
    pub fn union(&self, other: &Self) -> Self {
        let (draft, first, second) = Draft::of_both(self, other);
        draft.finish_under(|_| vec![vec![first.into()], vec![second.into()]])
    }

    /// A word of this grammar and then one of `other`: `S → S₁ S₂`.
    pub fn concat(&self, other: &Self) -> Self {
        let (draft, first, second) = Draft::of_both(self, other);
        draft.finish_under(|_| vec![vec![first.into(), second.into()]])
    }

    /// The Kleene closure: `S → ε | S₁ S`.
    pub fn star(&self) -> Self {
        let draft = Draft::new(self);
        let once = draft.start.into();
        draft.finish_under(|start| vec![vec![], vec![once, start]])
    }

    /// `exponent` words in a row. The grammar grows with the logarithm of the exponent.
    pub fn power(&self, mut exponent: usize) -> Self {
        let mut draft = Draft::new(self);
        let (mut factor, mut body) = (draft.start, Vec::new());
        while exponent > COPIES_WRITTEN_OUT {
            body.extend(vec![Symbol::Rule(factor); exponent % 2]);
            let square = draft.add_helper(factor);
            draft.bodies[square].push(vec![factor.into(); 2]);
            (factor, exponent) = (square, exponent / 2);
        }
        body.extend(vec![Symbol::Rule(factor); exponent]);
        draft.finish_under(|_| vec![body])
    }

    /// The words written backwards.
    pub fn reverse(&self) -> Self {
        let mut draft = Draft::new(self);
        draft.bodies.iter_mut().flatten().for_each(|body| body.reverse());
        draft.finish().grammar
    }

    /// The same language from a new start rule, which is in no body: `S' → S`.
    pub fn augmented(&self) -> Self {
        let draft = Draft::new(self);
        let old = draft.start.into();
        draft.finish_under(|_| vec![vec![old]])
    }
}

impl Draft {
    /// The rules of both grammars, and the start rule of each.
    pub(super) fn of_both(first: &Grammar, second: &Grammar) -> (Self, RuleId, RuleId) {
        let mut draft = Self::with_terminals(first.alphabet().chain(second.alphabet()));
        let (first, second) = (draft.import(first), draft.import(second));
        draft.start = first;
        (draft, first, second)
    }

    /// The grammar under a new start rule, whose `bodies` may mention it.
    pub(super) fn finish_under(mut self, bodies: impl FnOnce(Symbol) -> Vec<Body>) -> Grammar {
        self.start = self.add_helper(self.start);
        self.bodies[self.start] = bodies(self.start.into());
        self.finish().grammar
    }
}
