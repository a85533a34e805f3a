//! LR(0) items: as callers see them, and numbered densely for the constructions.

use std::borrow::Cow;

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, rules_deriving};
use crate::light::Gather;
use crate::{Id, IdSet, IdVec};

/// The production that an [`Item`] puts a dot in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Source {
    /// `S' → S`, which is added for the start rule `S`.
    Start(RuleId),
    /// One of the grammar's own.
    Production(ProductionId),
}

/// A production, and how much of it has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub source: Source,
    /// The number of symbols before the dot.
    pub dot: usize,
}

impl Item {
    /// The whole body of the production.
    pub fn body(self, grammar: &Grammar) -> Cow<'_, [Symbol]> {
        match self.source {
            Source::Start(rule) => vec![rule.into()].into(),
            Source::Production(id) => grammar.productions()[id].body.as_slice().into(),
        }
    }

    /// The item as a textbook prints it: `E → E • + T`.
    pub fn show(self, grammar: &Grammar) -> String {
        let head = match self.source {
            Source::Start(rule) => format!("{}'", grammar.name(rule)),
            Source::Production(id) => grammar.name(grammar.productions()[id].head).to_owned(),
        };
        let mut body: Vec<_> = self.body(grammar).iter().map(|&s| grammar.name(s)).gather();
        body.insert(self.dot, "•");
        format!("{head} → {}", body.join(" "))
    }
}

id_type! {
    /// The items of one production are consecutive, so that moving the dot adds one.
    pub(crate) ItemId
}

impl ItemId {
    #[inline(always)]
    pub(crate) fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline(always)]
    pub(crate) fn retreated(self) -> Self {
        Self(self.0 - 1)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct ItemFacts {
    pub item: Item,
    /// `None` for `S'`.
    pub head: Option<RuleId>,
    /// The symbol after the dot.
    pub next: Option<Symbol>,
    /// Whether there is a `next`, and all that follows it derives ε.
    pub next_can_be_last: bool,
}

/// Every item of a grammar. As in Bison, a production that derives no word has none: a parser
/// that entered it could read on past an error.
#[derive(Clone, Debug)]
pub(crate) struct Items {
    pub facts: IdVec<ItemId, ItemFacts>,
    /// The first item of each of a rule's productions.
    pub of_rule: IdVec<RuleId, Vec<ItemId>>,
    /// `S' → • S` for each start rule.
    pub starts: Vec<ItemId>,
    pub nullable: IdSet<RuleId>,
    pub terminal_count: usize,
}

impl Items {
    pub fn new(grammar: &Grammar) -> Self {
        let mut items = Self {
            facts: IdVec::new(),
            of_rule: grammar.rules().map(|_| Vec::new()).gather(),
            starts: Vec::new(),
            nullable: rules_deriving(grammar, false),
            terminal_count: grammar.terminals().len(),
        };
        for &start in grammar.starts() {
            let first = items.add(Source::Start(start), None, &[start.into()]);
            items.starts.push(first);
        }
        let productive = rules_deriving(grammar, true);
        let is_barren = |s: &Symbol| matches!(s, Symbol::Rule(rule) if !productive.contains(*rule));
        for (id, production) in grammar.productions().entries() {
            if !production.body.iter().any(is_barren) {
                let head = production.head;
                let first = items.add(Source::Production(id), Some(head), &production.body);
                items.of_rule[head].push(first);
            }
        }
        items
    }

    fn add(&mut self, source: Source, head: Option<RuleId>, body: &[Symbol]) -> ItemId {
        let first = ItemId::new(self.facts.len());
        let last_solid = body.iter().rposition(|&symbol| !self.is_nullable(symbol)).unwrap_or(0);
        for dot in 0..=body.len() {
            let next = body.get(dot).copied();
            let next_can_be_last = next.is_some() && dot >= last_solid;
            self.facts.push(ItemFacts { item: Item { source, dot }, head, next, next_can_be_last });
        }
        first
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.nullable.contains(rule))
    }

    /// The symbols after the dot.
    pub fn rest(&self, item: ItemId) -> impl Iterator<Item = Symbol> {
        self.facts.as_ref()[item.index()..].iter().map_while(|facts| facts.next)
    }

    /// The kernel, then the items that it implies, in the order of their discovery.
    pub fn closure(&self, kernel: &[ItemId]) -> Vec<ItemId> {
        let (mut closure, mut expanded, mut at) = (kernel.to_vec(), IdSet::new(), 0);
        let facts: &[_] = &self.facts;
        while let [item, ..] = closure.as_slice()[at..] {
            if let Some(Symbol::Rule(rule)) = facts[item.index()].next
                && expanded.insert(rule)
            {
                closure.extend_from_slice(&self.of_rule[rule]);
            }
            at += 1;
        }
        closure
    }
}
