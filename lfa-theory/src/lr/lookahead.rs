//! Look-ahead sets by the relations of DeRemer and Pennello (1982).
//!
//! On the LR(0) automaton they are LALR(1)'s. On a split automaton the same computation gives
//! those of the LR(1) states that each state stands for.

use super::automaton::{Automaton, StateId, find};
use super::item::{Items, Source};
use crate::grammar::{RuleId, Symbol, TerminalSet, propagate};
use crate::graph::Edges;
use crate::light::Gather;
use crate::{Id, IdVec};

id_type! {
    /// A transition on a rule.
    pub(super) GotoId
}

/// For each state, a set for each of its complete productions.
pub(super) type ReductionSets = IdVec<StateId, Vec<TerminalSet>>;

pub(super) struct Lookaheads<'a> {
    pub items: &'a Items,
    pub automaton: &'a Automaton,
    first_goto: IdVec<StateId, usize>,
    /// The terminals that the items of a goto's own state put after its rule. The paper computes
    /// this for each goto; it depends only on the goto's target.
    pub read: IdVec<GotoId, TerminalSet>,
    /// Every terminal that can come after a goto.
    pub follow: IdVec<GotoId, TerminalSet>,
    /// For each complete production of each state, the gotos that reducing it can lead to.
    pub lookback: IdVec<StateId, Vec<Vec<GotoId>>>,
}

impl<'a> Lookaheads<'a> {
    pub fn new(items: &'a Items, automaton: &'a Automaton) -> Self {
        Self::along(items, automaton, &|_, _| true)
    }

    /// The look-aheads that come by paths on which every transition `is_open`.
    pub fn along(
        items: &'a Items,
        automaton: &'a Automaton,
        is_open: &dyn Fn(StateId, Symbol) -> bool,
    ) -> Self {
        let read_from = read_sets(items, automaton);
        let (mut first_goto, mut read) = (IdVec::new(), IdVec::new());
        for state in automaton.iter() {
            first_goto.push(read.len());
            for goto in state.gotos.iter() {
                read.push(read_from[goto.1].clone());
            }
        }
        let (follow, lookback) = (read.clone(), IdVec::new());
        let mut lookaheads = Self { items, automaton, first_goto, read, follow, lookback };
        lookaheads.relate(is_open);
        lookaheads
    }

    /// The transition on `rule` from `state`, which must have one.
    pub fn goto(&self, state: StateId, rule: RuleId) -> GotoId {
        let at = find(&self.automaton[state].gotos, rule).expect("an item has its transition");
        GotoId::new(self.first_goto[state] + at)
    }

    /// Every goto with its state and its rule, in order.
    pub fn gotos(&self) -> Vec<(GotoId, StateId, RuleId)> {
        let mut gotos = Vec::with_capacity(self.read.len());
        for (id, state) in self.automaton.entries() {
            for &(rule, _) in &state.gotos {
                gotos.push((GotoId::new(gotos.len()), id, rule));
            }
        }
        gotos
    }

    fn relate(&mut self, is_open: &dyn Fn(StateId, Symbol) -> bool) {
        let mut includes: IdVec<GotoId, Vec<_>> = IdVec::of_defaults(self.read.len());
        let mut lookback: IdVec<StateId, _> =
            self.automaton.iter().map(|state| vec![Vec::new(); state.complete.len()]).gather();
        // Most walks of a large grammar are one keyword long, and so need no search.
        let mut shifted = vec![StateId::new(0); self.items.terminal_count];
        let (shifted, mut shifted_from) = (shifted.as_mut_slice(), None);
        let (states, facts): (&[_], &[_]) = (self.automaton, &self.items.facts);
        for (goto, from, rule) in self.gotos() {
            if !is_open(from, rule.into()) {
                continue;
            }
            if shifted_from.replace(from) != Some(from) {
                for &(terminal, target) in &self.automaton[from].shifts {
                    shifted[terminal.index()] = target;
                }
            }
            for &first in &self.items.of_rule[rule] {
                let (mut state, mut item) = (from, first.index());
                while let Some(symbol) = facts[item].next {
                    if let Symbol::Rule(last) = symbol
                        && facts[item].next_can_be_last
                    {
                        includes[self.goto(state, last)].push(goto);
                    } else if !is_open(state, symbol) {
                        break;
                    }
                    state = match symbol {
                        Symbol::Terminal(terminal) if item == first.index() => {
                            shifted[terminal.index()]
                        }
                        _ => states[state.index()]
                            .successor(symbol)
                            .expect("an item has its transition"),
                    };
                    item += 1;
                }
                if let (None, Source::Production(production)) =
                    (facts[item].next, facts[item].item.source)
                {
                    let reductions = match lookback[state].as_mut_slice() {
                        [only] => only,
                        several => {
                            &mut several[states[state.index()]
                                .complete
                                .partition_point(|&other| other < production)]
                        }
                    };
                    reductions.push(goto);
                }
            }
        }
        propagate(&mut self.follow, &includes);
        self.lookback = lookback;
    }

    pub fn of_reductions(&self) -> ReductionSets {
        let mut sets = ReductionSets::of_defaults(self.lookback.len());
        for (state, reductions) in self.lookback.entries() {
            for gotos in reductions {
                let mut all = TerminalSet::new();
                for &goto in gotos {
                    all.union_with(&self.follow[goto]);
                }
                sets[state].push(all);
            }
        }
        sets
    }

    /// The look-aheads of each state's kernel items. Those of `S'` are left empty.
    pub fn of_kernels(&self) -> IdVec<StateId, Vec<TerminalSet>> {
        let mut sets: IdVec<StateId, _> =
            self.automaton.iter().map(|s| vec![TerminalSet::new(); s.kernel.len()]).gather();
        for (goto, from, rule) in self.gotos() {
            for &first in &self.items.of_rule[rule] {
                let (mut state, mut item) = (from, first);
                for symbol in self.items.rest(first) {
                    state = self.automaton[state]
                        .successor(symbol)
                        .expect("an item has its transition");
                    item = item.advanced();
                    let at = self.automaton[state].kernel.partition_point(|&other| other < item);
                    sets[state][at].union_with(&self.follow[goto]);
                }
            }
        }
        sets
    }
}

/// The terminals that each state can read, at once or after rules that derive ε.
fn read_sets(items: &Items, automaton: &Automaton) -> IdVec<StateId, TerminalSet> {
    let mut read = IdVec::new();
    let mut reads = Edges::of_defaults(automaton.len());
    for (id, state) in automaton.entries() {
        read.push(state.readable.clone());
        for &(rule, target) in &state.gotos {
            if items.nullable.contains(rule) {
                reads[id].push(target);
            }
        }
    }
    propagate(&mut read, &reads);
    read
}
