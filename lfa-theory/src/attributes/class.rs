//! The classes of attribute grammars, tested from the cheapest to the dearest.

use std::collections::VecDeque;
use std::fmt;

use super::graph::{self, Budget, Graph, Summary};
use super::{AttributeGrammar, Cycle, Equation, Kind, Occurrence, knuth};
use crate::grammar::ProductionId;
use crate::light::Gather;
use crate::{IdSet, IdVec, LimitExceeded};

/// A bound for [`AttributeGrammar::classify`] that only contrived grammars reach. A step is a
/// vertex or an edge visited.
pub const DEFAULT_STEP_LIMIT: usize = 5_000_000;

/// The smallest class that an attribute grammar is in. Each of the first four lies in the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// No inherited attributes: one pass from the leaves up evaluates it.
    SAttributed,
    /// Inherited attributes only look left: one depth-first pass evaluates it.
    LAttributed,
    /// No cycle, even if each rule had the dependencies of all its trees at once.
    StronglyNonCircular,
    /// No tree has a cycle, but the order of evaluation depends on the tree.
    NonCircular,
    /// Some sentence's tree has a cycle.
    Circular(Cycle),
}

impl Class {
    /// Whether there are only synthesized attributes, and no cycle.
    pub fn is_s_attributed(&self) -> bool {
        matches!(self, Self::SAttributed)
    }

    /// Whether the class is [`Class::LAttributed`] or lies in it.
    pub fn is_l_attributed(&self) -> bool {
        matches!(self, Self::SAttributed | Self::LAttributed)
    }

    /// Whether the class is [`Class::StronglyNonCircular`] or lies in it.
    pub fn is_strongly_non_circular(&self) -> bool {
        self.is_l_attributed() || matches!(self, Self::StronglyNonCircular)
    }

    /// Whether the attributes of every sentence can be evaluated.
    pub fn is_non_circular(&self) -> bool {
        !matches!(self, Self::Circular(_))
    }
}

impl fmt::Display for Class {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::SAttributed => "S-attributed",
            Self::LAttributed => "L-attributed",
            Self::StronglyNonCircular => "strongly non-circular",
            Self::NonCircular => "non-circular",
            Self::Circular(_) => "circular",
        })
    }
}

impl AttributeGrammar {
    /// Finds the smallest class that the grammar is in. Only the trees of the start rules can make
    /// it circular.
    ///
    /// # Errors
    ///
    /// If that takes more than `limit` steps. The exact test takes exponential time at worst
    /// (Jazayeri, Ogden and Rounds, 1975), so it runs only if all the others fail.
    pub fn classify(&self, limit: usize) -> Result<Class, LimitExceeded> {
        let productions = self.grammar().productions();
        let graphs: IdVec<_, _> = productions.ids().map(|id| Graph::new(self, id)).gather();
        let all_look_left = productions
            .ids()
            .all(|id| self.equations(id).iter().all(|equation| self.looks_left(equation)));
        if all_look_left && !graphs.iter().any(Graph::has_cycle) {
            let inherits = self.attributes().iter().any(|it| it.kind == Kind::Inherited);
            return Ok(if inherits { Class::LAttributed } else { Class::SAttributed });
        }
        let mut budget = Budget::new(limit);
        if self.is_strongly_non_circular(&graphs, &mut budget)? {
            return Ok(Class::StronglyNonCircular);
        }
        Ok(match knuth::circular_tree(self, &graphs, &mut budget)? {
            Some(tree) => Class::Circular(Cycle::in_tree(self, &tree, &mut budget)?),
            None => Class::NonCircular,
        })
    }

    /// Whether all that `equation` reads is known when a depth-first pass needs its target.
    fn looks_left(&self, equation: &Equation) -> bool {
        let Some(target) = equation.target.position else { return true };
        equation.reads.iter().all(|&Occurrence { position, attribute }| match position {
            Some(position) if position != target => position < target,
            _ => self.attributes()[attribute].kind == Kind::Inherited,
        })
    }

    /// The test of Kennedy and Warren (1976): one summary for each rule, the union of its trees'.
    fn is_strongly_non_circular(
        &self,
        graphs: &IdVec<ProductionId, Graph>,
        budget: &mut Budget,
    ) -> Result<bool, LimitExceeded> {
        let users = graph::users(self, graphs);
        let mut merged: IdVec<_, _> = users.iter().map(|_| Summary::new()).gather();
        let mut queue = VecDeque::from(graphs.ids().gather::<Vec<_>>());
        let mut queued: IdSet<_> = graphs.ids().gather();
        while let Some(id) = queue.pop_front() {
            queued.remove(id);
            let graph = &graphs[id];
            let below: Vec<_> = graph.children.iter().map(|child| &merged[child.rule]).gather();
            let Some(summary) = graph.summarise(&below, budget)? else { return Ok(false) };
            if merged[graph.head].union_with(&summary) {
                for &user in &users[graph.head] {
                    if queued.insert(user) {
                        queue.push_back(user);
                    }
                }
            }
        }
        Ok(true)
    }
}
