//! Regular expressions, and Thompson's construction.

use super::{Nfa, StateId, SymbolSet};
use crate::LimitExceeded;
use crate::light::{AddAll, Gather};

/// A regular expression.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Regex {
    /// Any one symbol of a set.
    Symbols(SymbolSet),
    /// Each part in turn. With no parts it is ε.
    Concat(Vec<Regex>),
    /// Any one of the parts. With no parts it is ∅.
    Union(Vec<Regex>),
    /// Several words of `inner` in a row.
    Repeat {
        /// What is repeated.
        inner: Box<Regex>,
        /// The fewest repetitions.
        min: u32,
        /// The most repetitions, if there is a bound. It is no less than `min`.
        max: Option<u32>,
    },
}

impl Regex {
    /// The expression of no word, ∅.
    pub const EMPTY: Self = Self::Union(Vec::new());

    /// The expression of the empty word, ε.
    pub const EPSILON: Self = Self::Concat(Vec::new());

    /// The expression of one word.
    pub fn word(symbols: impl IntoIterator<Item = u32>) -> Self {
        Self::Concat(symbols.into_iter().map(|s| Self::Symbols(SymbolSet::single(s))).gather())
    }

    /// From `min` to `max` repetitions, or `min` and more.
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat { inner: Box::new(self), min, max }
    }

    /// The Kleene closure.
    pub fn star(self) -> Self {
        self.repeat(0, None)
    }

    /// Every set of symbols in the expression, from left to right.
    pub fn symbol_sets(&self) -> Vec<&SymbolSet> {
        let (mut sets, mut unseen) = (Vec::new(), vec![self]);
        while let Some(regex) = unseen.pop() {
            match regex {
                Self::Symbols(set) => sets.push(set),
                Self::Concat(parts) | Self::Union(parts) => unseen.add_all(parts.iter().rev()),
                Self::Repeat { inner, .. } => unseen.push(inner),
            }
        }
        sets
    }

    /// The same expression with each set of symbols replaced.
    pub fn map_symbols(&self, replace: &mut impl FnMut(&SymbolSet) -> SymbolSet) -> Self {
        let mut map = |regex: &Self| regex.map_symbols(replace);
        match self {
            Self::Symbols(set) => Self::Symbols(replace(set)),
            Self::Concat(parts) => Self::Concat(parts.iter().map(map).gather()),
            Self::Union(parts) => Self::Union(parts.iter().map(map).gather()),
            Self::Repeat { inner, min, max } => map(inner).repeat(*min, *max),
        }
    }

    /// An automaton for the language, by Thompson's construction. It has one accepting state.
    ///
    /// # Errors
    /// If it would have more than `limit` states.
    pub fn to_nfa(&self, limit: usize) -> Result<Nfa, LimitExceeded> {
        let mut thompson = Thompson { nfa: Nfa::new(), limit };
        let end = thompson.append(self, thompson.nfa.start())?;
        thompson.nfa.set_accepting(end, true);
        Ok(thompson.nfa)
    }
}

struct Thompson {
    nfa: Nfa,
    limit: usize,
}

impl Thompson {
    fn state(&mut self) -> Result<StateId, LimitExceeded> {
        LimitExceeded::check(self.nfa.states().len() + 1, self.limit, "NFA states")?;
        Ok(self.nfa.add_state())
    }

    fn state_after(&mut self, from: StateId) -> Result<StateId, LimitExceeded> {
        let state = self.state()?;
        self.nfa.add_epsilon(from, state);
        Ok(state)
    }

    /// Adds the paths of `regex` from `from`, and gives their end: a new state with no way out.
    /// Nothing leads back to `from`, so the parts of a union can share it.
    fn append(&mut self, regex: &Regex, from: StateId) -> Result<StateId, LimitExceeded> {
        match regex {
            Regex::Symbols(set) => {
                let end = self.state()?;
                for &range in set.ranges().iter() {
                    self.nfa.add_transition(from, range, end);
                }
                Ok(end)
            }
            Regex::Concat(parts) if parts.is_empty() => self.state_after(from),
            Regex::Concat(parts) => parts.iter().try_fold(from, |at, part| self.append(part, at)),
            Regex::Union(parts) => {
                let ends: Result<Vec<_>, _> =
                    parts.iter().map(|p| self.append(p, from)).try_gather();
                self.join(&ends?)
            }
            Regex::Repeat { inner, min, max: Some(max) } => {
                let mut ends = vec![(0..*min).try_fold(from, |at, _| self.append(inner, at))?];
                for _ in *min..*max {
                    ends.push(self.append(inner, ends[ends.len() - 1])?);
                }
                self.join(&ends)
            }
            Regex::Repeat { inner, min, max: None } => {
                let before = (1..*min).try_fold(from, |at, _| self.append(inner, at))?;
                let again = self.state_after(before)?;
                let after = self.append(inner, again)?;
                self.nfa.add_epsilon(after, again);
                if *min == 0 { self.join(&[before, after]) } else { self.state_after(after) }
            }
        }
    }

    fn join(&mut self, ends: &[StateId]) -> Result<StateId, LimitExceeded> {
        let end = self.state()?;
        for &from in ends.iter() {
            self.nfa.add_epsilon(from, end);
        }
        Ok(end)
    }
}
