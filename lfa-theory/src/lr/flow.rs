//! How look-aheads flow through one LR(0) state, from its kernel to the rest of its items.

use super::automaton::StateId;
use super::item::ItemId;
use super::lookahead::{GotoId, Lookaheads};
use crate::grammar::{Symbol, TerminalSet, propagate};
use crate::light::Gather;
use crate::{Id, IdSet, IdVec};

id_type! {
    /// A position in a state's kernel.
    pub(super) KernelIndex
}

/// Where an item of a state has its look-aheads from.
pub(super) enum Origin {
    Kernel(KernelIndex),
    /// The closure added it, for the rule of this goto.
    Closure(GotoId),
}

pub(super) struct Flow<'a> {
    pub lalr: &'a Lookaheads<'a>,
    /// What follows a goto whatever the kernel's look-aheads are.
    pub always: IdVec<GotoId, TerminalSet>,
    /// The kernel items whose look-aheads follow a goto too.
    pub feeders: IdVec<GotoId, IdSet<KernelIndex>>,
}

impl<'a> Flow<'a> {
    pub fn new(lalr: &'a Lookaheads<'a>) -> Self {
        let last_rule = |item: ItemId| match &lalr.items.facts[item] {
            facts if !facts.next_can_be_last => None,
            facts => match facts.next {
                Some(Symbol::Rule(rule)) => Some(rule),
                _ => None,
            },
        };
        let mut feeders: IdVec<GotoId, IdSet<_>> = IdVec::of_defaults(lalr.read.len());
        for (id, state) in lalr.automaton.entries() {
            for (at, &item) in state.kernel.iter().enumerate() {
                if let Some(rule) = last_rule(item) {
                    feeders[lalr.goto(id, rule)].insert(KernelIndex::new(at));
                }
            }
        }
        let whole_of: IdVec<_, Vec<_>> = (lalr.items.of_rule.iter())
            .map(|firsts| firsts.iter().filter_map(|&first| last_rule(first)).gather())
            .gather();
        let mut includes: IdVec<GotoId, Vec<_>> = IdVec::of_defaults(lalr.read.len());
        for (goto, state, rule) in lalr.gotos() {
            for &inner in whole_of[rule].iter() {
                includes[lalr.goto(state, inner)].push(goto);
            }
        }
        let mut always = lalr.read.clone();
        propagate(&mut always, &includes);
        propagate(&mut feeders, &includes);
        Self { lalr, always, feeders }
    }

    /// The origin in `from` of the item that becomes item `at` of the kernel of its successor `to`.
    pub fn origin(&self, from: StateId, to: StateId, at: KernelIndex) -> Origin {
        let item = self.lalr.automaton[to].kernel[at.index()].retreated();
        self.origin_of(from, item)
    }

    pub fn origin_of(&self, state: StateId, item: ItemId) -> Origin {
        let facts = &self.lalr.items.facts[item];
        match facts.head {
            Some(head) if facts.item.dot == 0 => Origin::Closure(self.lalr.goto(state, head)),
            _ => {
                let kernel = &self.lalr.automaton[state].kernel;
                Origin::Kernel(KernelIndex::new(kernel.partition_point(|&other| other < item)))
            }
        }
    }

    /// The look-aheads of the kernel of `to`, when those of its predecessor `from` are `sets`.
    pub fn carry(&self, from: StateId, sets: &[TerminalSet], to: StateId) -> Vec<TerminalSet> {
        let carried = |at| match self.origin(from, to, KernelIndex::new(at)) {
            Origin::Kernel(at) => sets.get(at.index()).cloned().unwrap_or_default(),
            Origin::Closure(goto) => {
                let mut set = self.always[goto].clone();
                for fed in self.feeders[goto].iter().filter_map(|at| sets.get(at.index())) {
                    set.union_with(fed);
                }
                set
            }
        };
        (0..self.lalr.automaton[to].kernel.len()).map(carried).gather()
    }
}
