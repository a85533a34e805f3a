//! Greedy rules: where the rule could end or take the terminal, it takes it.
//!
//! For a rule `A` that is greedy on `t`:
//!
//! - A reduction to `A` *ends* it, and loses on `t` to a shift or to another reduction. So does a
//!   reduction to a rule that `t` can follow only by way of the end of an `A`.
//! - But if `A` is left-recursive and `t` can continue a complete `A`, then the action that *goes
//!   on* with `A` beats other reductions, and only a shift beats a reduction to `A`.
//!
//! Nothing here depends on look-ahead sets, so every method decides a cell in the same way.

use std::collections::{BTreeMap, BTreeSet};

use super::item::{ItemId, Items};
use super::settle::Outcome;
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId, leading};
use crate::{IdSet, IdVec, components};

/// What the greedy rules of one terminal make of each reduction and item.
#[derive(Default)]
struct Appetite {
    greedy: IdSet<RuleId>,
    ending: IdSet<RuleId>,
    /// The rules of a greedy rule's left recursion that the terminal continues.
    going_on: IdSet<RuleId>,
    /// The items by which it does so, each with the rules that can come next in it.
    continuations: BTreeMap<ItemId, IdSet<RuleId>>,
}

pub(super) struct Greed<'a> {
    grammar: &'a Grammar,
    appetites: BTreeMap<TerminalId, Appetite>,
}

/// Of several reductions, those with the best claim stay.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Ends,
    Neutral,
    GoesOn,
}

impl<'a> Greed<'a> {
    pub fn new(
        grammar: &'a Grammar,
        items: &Items,
        greedy: &BTreeSet<(RuleId, TerminalId)>,
    ) -> Self {
        let mut appetites = BTreeMap::<_, Appetite>::new();
        for &(rule, terminal) in greedy {
            appetites.entry(terminal).or_default().greedy.insert(rule);
        }
        if !appetites.is_empty() {
            let shape = Shape::new(grammar, items);
            for (&terminal, appetite) in &mut appetites {
                shape.find_continuations(terminal, appetite);
                shape.find_endings(terminal, appetite);
            }
        }
        Self { grammar, appetites }
    }

    /// Takes the losing reductions out of a cell of the state with this kernel.
    pub fn apply(&self, kernel: &[ItemId], terminal: TerminalId, cell: &mut Outcome) {
        let Some(appetite) = self.appetites.get(&terminal) else { return };
        let continuations: Vec<_> =
            kernel.iter().filter_map(|item| appetite.continuations.get(item)).collect();
        let head = |production: ProductionId| self.grammar.productions()[production].head;
        let is_on_the_way = |production: ProductionId| {
            self.grammar.productions()[production].body.is_empty()
                && continuations.iter().any(|next| next.contains(head(production)))
        };
        let claim = |production: ProductionId| {
            if is_on_the_way(production) || appetite.going_on.contains(head(production)) {
                Claim::GoesOn
            } else if appetite.ending.contains(head(production)) {
                Claim::Ends
            } else {
                Claim::Neutral
            }
        };
        if cell.shift {
            cell.reductions.retain(|&production| {
                !appetite.greedy.contains(head(production))
                    && !appetite.ending.contains(head(production))
                    && (continuations.is_empty() || is_on_the_way(production))
            });
        }
        let best = cell.reductions.iter().map(|&production| claim(production)).max();
        cell.reductions.retain(|&production| Some(claim(production)) == best);
    }
}

/// The facts about the grammar that every terminal's [`Appetite`] is made from.
struct Shape<'a> {
    items: &'a Items,
    sets: Sets,
    /// The rules that can come first in each rule.
    corners: IdVec<RuleId, Vec<RuleId>>,
    /// The groups of rules that can come first in one another.
    cycles: Vec<Vec<RuleId>>,
}

impl<'a> Shape<'a> {
    fn new(grammar: &Grammar, items: &'a Items) -> Self {
        let corners = crate::grammar::left_corners(grammar, &items.nullable);
        Self { items, sets: Sets::new(grammar), cycles: components(&corners), corners }
    }

    fn rest(&self, item: ItemId) -> Vec<Symbol> {
        self.items.rest(item).collect()
    }

    fn find_continuations(&self, terminal: TerminalId, appetite: &mut Appetite) {
        let is_greedy = |cycle: &&Vec<RuleId>| cycle.iter().any(|&r| appetite.greedy.contains(r));
        for cycle in self.cycles.iter().filter(is_greedy) {
            let members: IdSet<_> = cycle.iter().copied().collect();
            let mut is_all_of: IdVec<RuleId, _> = vec![Vec::new(); self.corners.len()].into();
            let mut continued = Vec::new();
            for &head in cycle {
                for &first in &self.items.of_rule[head] {
                    let Some(Symbol::Rule(corner)) = self.items.facts[first].next else { continue };
                    if !members.contains(corner) {
                        continue;
                    }
                    let rest = self.rest(first.advanced());
                    if self.sets.first_of(&rest).contains(terminal) {
                        continued.push(corner);
                        appetite.continuations.insert(first.advanced(), self.next_rules(&rest));
                    }
                    if self.sets.all_nullable(&rest) {
                        is_all_of[head].push(corner);
                    }
                }
            }
            appetite.going_on.union_with(&reach(continued, &is_all_of, &IdSet::new()));
        }
    }

    /// The rules that can come first in `symbols`, at any depth.
    fn next_rules(&self, symbols: &[Symbol]) -> IdSet<RuleId> {
        let first = leading(symbols, &self.items.nullable).iter().filter_map(|s| match s {
            Symbol::Rule(rule) => Some(*rule),
            Symbol::Terminal(_) => None,
        });
        reach(first.collect(), &self.corners, &IdSet::new())
    }

    fn find_endings(&self, terminal: TerminalId, appetite: &mut Appetite) {
        let mut ends_with: IdVec<RuleId, _> = vec![Vec::new(); self.corners.len()].into();
        let mut followed = Vec::new();
        for (item, facts) in self.items.facts.entries() {
            let (Some(head), Some(Symbol::Rule(rule))) = (facts.head, facts.next) else { continue };
            if facts.next_can_be_last {
                ends_with[head].push(rule);
            }
            if self.sets.first_of(&self.rest(item.advanced())).contains(terminal) {
                followed.push(rule);
            }
        }
        let mut stops = appetite.greedy.clone();
        stops.subtract(&appetite.going_on);
        appetite.ending = reach(stops.iter().collect(), &ends_with, &IdSet::new());
        appetite.ending.subtract(&reach(followed, &ends_with, &stops));
    }
}

/// The rules that `edges` lead to from `pending`, on paths that avoid `barred`.
fn reach(
    mut pending: Vec<RuleId>,
    edges: &IdVec<RuleId, Vec<RuleId>>,
    barred: &IdSet<RuleId>,
) -> IdSet<RuleId> {
    let mut reached = IdSet::new();
    while let Some(rule) = pending.pop() {
        if !barred.contains(rule) && reached.insert(rule) {
            pending.extend(&edges[rule]);
        }
    }
    reached
}
