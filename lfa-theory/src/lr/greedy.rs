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

use std::collections::BTreeSet;

use super::item::{ItemId, Items};
use super::settle::Outcome;
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId, leading};
use crate::graph::{reachable, reachable_by};
use crate::light::{Gather, SortedMap};
use crate::{IdSet, IdVec, components};

/// The part that each rule and item plays in the conflicts on one terminal.
#[derive(Default)]
struct Roles {
    greedy: IdSet<RuleId>,
    ending: IdSet<RuleId>,
    /// The rules of a greedy rule's left recursion that the terminal continues.
    going_on: IdSet<RuleId>,
    /// The items by which it does so, each with the rules that can come next in it.
    continuations: SortedMap<ItemId, IdSet<RuleId>>,
}

pub(super) struct Greed<'a> {
    grammar: &'a Grammar,
    roles_by_terminal: SortedMap<TerminalId, Roles>,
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
        let mut rules_of = SortedMap::<_, IdSet<_>>::new();
        for &(rule, terminal) in greedy {
            rules_of.entry(terminal).or_default().insert(rule);
        }
        let mut roles_by_terminal = SortedMap::new();
        if !greedy.is_empty() {
            let shape = Shape::new(grammar, items);
            for (terminal, greedy) in rules_of {
                let mut roles = Roles { greedy, ..Roles::default() };
                shape.find_continuations(terminal, &mut roles);
                shape.find_endings(terminal, &mut roles);
                roles_by_terminal.insert(terminal, roles);
            }
        }
        Self { grammar, roles_by_terminal }
    }

    /// Whether some rule is greedy on `terminal`.
    pub fn is_on(&self, terminal: TerminalId) -> bool {
        self.roles_by_terminal.get(&terminal).is_some()
    }

    /// Takes the losing reductions out of a cell of the state with this kernel.
    pub fn apply(&self, kernel: &[ItemId], terminal: TerminalId, cell: &mut Outcome) {
        let Some(roles) = self.roles_by_terminal.get(&terminal) else { return };
        let mut is_continued = false;
        let mut next_rules = IdSet::new();
        for item in kernel {
            if let Some(rules) = roles.continuations.get(item) {
                is_continued = true;
                next_rules.union_with(rules);
            }
        }
        let head = |production: ProductionId| self.grammar.productions()[production].head;
        let is_on_the_way = |production: ProductionId| {
            self.grammar.productions()[production].body.is_empty()
                && next_rules.contains(head(production))
        };
        let claim = |production: ProductionId| {
            if is_on_the_way(production) || roles.going_on.contains(head(production)) {
                Claim::GoesOn
            } else if roles.ending.contains(head(production)) {
                Claim::Ends
            } else {
                Claim::Neutral
            }
        };
        if cell.shift {
            cell.reductions.retain(|&production| {
                !roles.greedy.contains(head(production))
                    && !roles.ending.contains(head(production))
                    && (!is_continued || is_on_the_way(production))
            });
        }
        let mut best = Claim::Ends;
        for &production in &cell.reductions {
            best = best.max(claim(production));
        }
        cell.reductions.retain(|&production| claim(production) == best);
    }
}

/// The facts about the grammar that every terminal's [`Roles`] are made from.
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
        self.items.rest(item).gather()
    }

    fn find_continuations(&self, terminal: TerminalId, roles: &mut Roles) {
        for cycle in &self.cycles {
            let members: IdSet<_> = cycle.iter().copied().gather();
            if !members.intersects(&roles.greedy) {
                continue;
            }
            let mut is_all_of: IdVec<RuleId, Vec<_>> = IdVec::of_defaults(self.corners.len());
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
                        roles.continuations.insert(first.advanced(), self.next_rules(&rest));
                    }
                    if self.sets.all_nullable(&rest) {
                        is_all_of[head].push(corner);
                    }
                }
            }
            roles.going_on.union_with(&reachable(&continued, &is_all_of));
        }
    }

    /// The rules that can come first in `symbols`, at any depth.
    fn next_rules(&self, symbols: &[Symbol]) -> IdSet<RuleId> {
        let mut first = Vec::new();
        for &symbol in leading(symbols, &self.items.nullable) {
            if let Symbol::Rule(rule) = symbol {
                first.push(rule);
            }
        }
        reachable(&first, &self.corners)
    }

    fn find_endings(&self, terminal: TerminalId, roles: &mut Roles) {
        let mut ends_with: IdVec<RuleId, Vec<_>> = IdVec::of_defaults(self.corners.len());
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
        let mut stops = roles.greedy.clone();
        stops.subtract(&roles.going_on);
        roles.ending = reachable(&stops.iter().gather::<Vec<_>>(), &ends_with);
        // The terminal can also follow these rules on a way that ends no greedy rule.
        let mut others = reachable_by(&followed, &mut |rule, next| {
            if !stops.contains(rule) {
                next.extend_from_slice(&ends_with[rule]);
            }
        });
        others.subtract(&stops);
        roles.ending.subtract(&others);
    }
}
