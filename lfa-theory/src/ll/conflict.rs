//! The three reasons for which a grammar is not LL(1).

use std::collections::VecDeque;
use std::fmt;

use crate::grammar::{
    Grammar, ProductionId, RuleId, Sets, Symbol, TerminalSet, leading, left_corners, rules_deriving,
};
use crate::light::{Gather, Order, SortedMap};
use crate::{IdSet, IdVec, components};

/// A kind of LL(1) conflict. It is displayed under its textbook name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ConflictKind {
    /// Several productions begin with the terminal, or several derive ε.
    FirstFirst,
    /// A production begins with the terminal, which can also follow one that derives ε.
    FirstFollow,
    /// A rule can begin with itself.
    LeftRecursion,
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::FirstFirst => "FIRST/FIRST",
            Self::FirstFollow => "FIRST/FOLLOW",
            Self::LeftRecursion => "left recursion",
        })
    }
}

/// A choice that one terminal of look-ahead can't make.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Why not.
    pub kind: ConflictKind,
    /// The rule that has to choose.
    pub rule: RuleId,
    /// The look-aheads on which it can't.
    pub terminals: TerminalSet,
    /// The productions that compete; for FIRST/FOLLOW, those that derive ε are last. For left
    /// recursion, a shortest cycle from `rule`: each can begin with the head of the next.
    pub productions: Vec<ProductionId>,
}

impl Conflict {
    /// A conflict that was found without a table, as in a grammar that has been rewritten.
    pub fn new(
        kind: ConflictKind,
        rule: RuleId,
        terminals: TerminalSet,
        productions: Vec<ProductionId>,
    ) -> Self {
        Self { kind, rule, terminals, productions }
    }
}

pub(super) fn conflicts(grammar: &Grammar, sets: &Sets) -> Vec<Conflict> {
    let recursion = Recursion::new(grammar);
    let mut conflicts = recursion.conflicts(sets);
    for rule in grammar.rules() {
        let productions = grammar.productions_of(rule).iter().copied();
        let others = productions.filter(|&id| recursion.corners_in_cycle(id).next().is_none());
        conflicts.extend(overlaps(grammar, sets, rule, others));
    }
    conflicts
}

/// One conflict for each group of rules that can begin with one another.
pub fn left_recursion(grammar: &Grammar) -> Vec<Conflict> {
    Recursion::new(grammar).conflicts(&Sets::new(grammar))
}

/// One conflict for each set of `productions` that share a cell.
fn overlaps(
    grammar: &Grammar,
    sets: &Sets,
    rule: RuleId,
    productions: impl Iterator<Item = ProductionId>,
) -> Vec<Conflict> {
    let (mut taken, mut contested, mut firsts) =
        (TerminalSet::new(), TerminalSet::new(), Vec::new());
    for id in productions {
        let production = &grammar.productions()[id];
        let predict = sets.predict(production);
        contested.union_with(&predict.intersection(&taken));
        taken.union_with(&predict);
        firsts.push((id, sets.first_of(&production.body), predict));
    }
    let mut groups = SortedMap::<_, TerminalSet>::new();
    for terminal in contested.iter() {
        // Those that begin with the terminal come before those that it can follow.
        let mut productions = Vec::new();
        let mut empty = Vec::new();
        for (id, first, predict) in &firsts {
            if first.contains(terminal) {
                productions.push(*id);
            } else if predict.contains(terminal) {
                empty.push(*id);
            }
        }
        let kind = if productions.len() == 1 {
            ConflictKind::FirstFollow
        } else {
            ConflictKind::FirstFirst
        };
        productions.append(&mut empty);
        groups.entry((productions, kind)).or_default().insert(terminal);
    }
    let conflict =
        |((productions, kind), terminals)| Conflict { kind, rule, terminals, productions };
    groups.into_iter().map(conflict).gather()
}

struct Recursion<'a> {
    grammar: &'a Grammar,
    nullable: IdSet<RuleId>,
    /// The first rule of the group of rules that can begin with one another.
    leader: IdVec<RuleId, RuleId>,
}

impl<'a> Recursion<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let nullable = rules_deriving(grammar, false);
        let mut leader: IdVec<_, _> = grammar.rules().gather();
        for mut cycle in components(&left_corners(grammar, &nullable)) {
            cycle.order();
            for &rule in cycle.iter() {
                leader[rule] = cycle[0];
            }
        }
        Self { grammar, nullable, leader }
    }

    /// The rules that can come first in a production, and that lead back to its head.
    fn corners_in_cycle(&self, id: ProductionId) -> impl Iterator<Item = RuleId> {
        let production = &self.grammar.productions()[id];
        leading(&production.body, &self.nullable).iter().filter_map(|&symbol| match symbol {
            Symbol::Rule(rule) if self.leader[rule] == self.leader[production.head] => Some(rule),
            _ => None,
        })
    }

    fn conflicts(&self, sets: &Sets) -> Vec<Conflict> {
        let conflict = |rule| {
            let (productions, terminals) = (self.shortest_cycle(rule)?, sets.first(rule).clone());
            Some(Conflict { kind: ConflictKind::LeftRecursion, rule, terminals, productions })
        };
        self.grammar.rules().filter(|&rule| self.leader[rule] == rule).filter_map(conflict).gather()
    }

    fn shortest_cycle(&self, start: RuleId) -> Option<Vec<ProductionId>> {
        let (mut reached_by, mut pending) = (SortedMap::new(), VecDeque::from([start]));
        while !reached_by.contains_key(&start) {
            for &id in self.grammar.productions_of(pending.pop_front()?) {
                for corner in self.corners_in_cycle(id) {
                    reached_by.entry(corner).or_insert_with(|| {
                        pending.push_back(corner);
                        id
                    });
                }
            }
        }
        let earlier = |&id: &ProductionId| {
            let head = self.grammar.productions()[id].head;
            (head != start).then(|| reached_by[&head])
        };
        let mut cycle: Vec<_> = std::iter::successors(Some(reached_by[&start]), earlier).gather();
        cycle.reverse();
        Some(cycle)
    }
}
