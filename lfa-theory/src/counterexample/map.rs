//! The automaton as the searches walk it: backwards, and from an item to those that predict it.

use std::collections::VecDeque;
use std::sync::OnceLock;

use crate::grammar::{
    Grammar, ProductionId, RuleId, Sets, Shortest, Symbol, TerminalId, TerminalSet,
};
use crate::light::Gather;
use crate::lr::{ItemId, Items, Source, StateId, Table};
use crate::{Id, IdSet, IdVec};

pub(super) type States = IdSet<StateId>;

/// What comes after an item's dot.
#[derive(Clone, Default)]
pub(super) struct Rest {
    pub first: TerminalSet,
    /// The number of symbols that don't derive ε.
    pub solid: usize,
}

pub(super) struct Map<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    pub items: &'a Items,
    pub sets: Sets,
    pub shortest: Shortest,
    pub rests: IdVec<ItemId, Rest>,
    /// The items that have each rule after their dot.
    pub uses: IdVec<RuleId, Vec<ItemId>>,
    /// Only by the transitions that precedence left.
    pub predecessors: IdVec<StateId, Vec<StateId>>,
    /// The length of a shortest path from a start state. Its last step is the first predecessor.
    pub distance: IdVec<StateId, usize>,
    /// The rules that can come first in each rule, at any depth, once a search has needed them.
    pub corners: OnceLock<IdVec<RuleId, IdSet<RuleId>>>,
    with_kernel_item: IdVec<ItemId, States>,
    with_goto: IdVec<RuleId, States>,
}

impl<'a> Map<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let (items, state_count) = (&table.items, table.states().len());
        let mut map = Self {
            grammar,
            table,
            items,
            sets: Sets::new(grammar),
            shortest: Shortest::new(grammar),
            corners: OnceLock::new(),
            rests: vec![Rest::default(); items.facts.len()].into(),
            uses: IdVec::of_defaults(items.of_rule.len()),
            predecessors: IdVec::of_defaults(state_count),
            distance: vec![0; state_count].into(),
            with_kernel_item: IdVec::of_defaults(items.facts.len()),
            with_goto: IdVec::of_defaults(items.of_rule.len()),
        };
        map.index_items();
        map.index_states();
        map
    }

    fn index_items(&mut self) {
        for (item, facts) in self.items.facts.entries().rev() {
            let Some(next) = facts.next else {
                if facts.head.is_none() {
                    self.rests[item] =
                        Rest { first: [TerminalId::END].into_iter().gather(), solid: 1 };
                }
                continue;
            };
            let after = &self.rests[item.advanced()];
            let mut rest = Rest { first: self.sets.first_of(&[next]), solid: after.solid + 1 };
            if self.items.is_nullable(next) {
                rest.first.union_with(&after.first);
                rest.solid -= 1;
            }
            self.rests[item] = rest;
            if let Symbol::Rule(rule) = next {
                self.uses[rule].push(item);
            }
        }
        for uses in self.uses.iter_mut() {
            uses.reverse();
        }
    }

    fn index_states(&mut self) {
        let starts: Vec<_> = self.table.states().take(self.items.starts.len()).gather();
        let mut pending = VecDeque::from(starts);
        while let Some(state) = pending.pop_front() {
            for &item in &self.table.automaton[state].kernel {
                self.with_kernel_item[item].insert(state);
            }
            for (symbol, target) in self.table.transitions(state) {
                if let Symbol::Rule(rule) = symbol {
                    self.with_goto[rule].insert(state);
                }
                if self.predecessors[target].is_empty() {
                    self.distance[target] = self.distance[state] + 1;
                    pending.push_back(target);
                }
                self.predecessors[target].push(state);
            }
        }
    }

    pub fn dot(&self, item: ItemId) -> usize {
        self.items.facts[item].item.dot
    }

    pub fn head(&self, item: ItemId) -> Option<RuleId> {
        self.items.facts[item].head
    }

    /// The first item of the same production.
    pub fn rewound(&self, item: ItemId) -> ItemId {
        ItemId::new(item.index() - self.dot(item))
    }

    /// The symbols before the dot.
    pub fn passed(&self, item: ItemId) -> Vec<Symbol> {
        self.rest(self.rewound(item)).take(self.dot(item)).gather()
    }

    /// The symbols after the dot, with `$` after those of `S'`.
    pub fn rest(&self, item: ItemId) -> impl Iterator<Item = Symbol> {
        self.items.rest(item).chain(self.head(item).is_none().then_some(TerminalId::END.into()))
    }

    /// Whether `terminal` can come next, as far as FIRST and FOLLOW tell.
    pub fn may_see(&self, item: ItemId, terminal: TerminalId) -> bool {
        let follows = |head| self.sets.follow(head).contains(terminal);
        self.rests[item].first.contains(terminal)
            || (self.rests[item].solid == 0 && self.head(item).is_some_and(follows))
    }

    /// None for a production that derives no word.
    pub fn items_of(&self, id: ProductionId) -> Vec<ItemId> {
        let production = &self.grammar.productions()[id];
        let mut items = Vec::new();
        for &first in &self.items.of_rule[production.head] {
            if self.items.facts[first].item.source == Source::Production(id) {
                for dot in 0..=production.body.len() {
                    items.push(ItemId::new(first.index() + dot));
                }
            }
        }
        items
    }

    pub fn states_with(&self, item: ItemId) -> &States {
        match self.head(item) {
            Some(head) if self.dot(item) == 0 => &self.with_goto[head],
            _ => &self.with_kernel_item[item],
        }
    }

    /// The items of `state` that predict `rule`.
    pub fn parents(&self, state: StateId, rule: RuleId) -> impl Iterator<Item = ItemId> {
        self.uses[rule].iter().copied().filter(move |&item| self.states_with(item).contains(state))
    }

    /// The states that are one transition before any of `states`.
    pub fn before(&self, states: &States) -> States {
        let mut before = States::new();
        for state in states.iter() {
            for &earlier in &self.predecessors[state] {
                before.insert(earlier);
            }
        }
        before
    }

    /// A shortest path from a start state to any of `states`.
    pub fn shortest_stack(&self, states: &States) -> Option<Vec<StateId>> {
        let mut nearest = states.iter().next()?;
        for state in states.iter() {
            if self.distance[state] < self.distance[nearest] {
                nearest = state;
            }
        }
        Some(self.path_to(nearest))
    }

    pub fn path_to(&self, mut state: StateId) -> Vec<StateId> {
        let mut path = vec![state];
        while let Some(&earlier) = self.predecessors[state].first() {
            path.push(earlier);
            state = earlier;
        }
        path.reverse();
        path
    }
}
