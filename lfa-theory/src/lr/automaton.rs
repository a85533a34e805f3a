//! The LR(0) automaton. Splitting its states gives another value of the same type.

use super::item::{ItemId, Items, Source};
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId};
use crate::light::{Gather, HashMap, Order};
use crate::{Id, IdSet, IdVec, LimitExceeded};

id_type! {
    /// A state of an LR automaton. The start states come first, in the order of their rules.
    pub StateId
}

/// What [`LimitExceeded`] calls the states.
pub(super) const STATES: &str = "LR states";

/// How many items there may be in all closures, for each state that the caller allows. PostgreSQL's
/// grammar has about 100 in a state, and a fifteenth of the default limit's states.
const ITEMS_PER_STATE: usize = 100;

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// Sorted, as are the three lists below.
    pub kernel: Vec<ItemId>,
    pub shifts: Vec<(TerminalId, StateId)>,
    pub gotos: Vec<(RuleId, StateId)>,
    pub complete: Vec<ProductionId>,
    /// The terminals of `shifts`, and `$` if the state has `S' → S •`: accepting competes with
    /// reductions just as a shift does.
    pub readable: IdSet<TerminalId>,
}

impl State {
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => find(&self.shifts, terminal).map(|at| self.shifts[at].1),
            Symbol::Rule(rule) => find(&self.gotos, rule).map(|at| self.gotos[at].1),
        }
    }

    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        let shifted = self.shifts.iter().map(|shift| shift.1);
        self.gotos.iter().map(|goto| goto.1).chain(shifted)
    }

    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        let shifted = self.shifts.iter_mut().map(|shift| &mut shift.1);
        self.gotos.iter_mut().map(|goto| &mut goto.1).chain(shifted)
    }
}

/// Binary search, written out because unoptimised `binary_search_by_key` is several times slower.
pub(super) fn find<I: Id>(edges: &[(I, StateId)], label: I) -> Option<usize> {
    let (mut low, mut high, wanted) = (0, edges.len(), label.index());
    while low < high {
        let middle = (low + high) / 2;
        let found = edges[middle].0.index();
        if found == wanted {
            return Some(middle);
        }
        if found < wanted { low = middle + 1 } else { high = middle }
    }
    None
}

pub(crate) type Automaton = IdVec<StateId, State>;

/// The states that have a transition to each state.
pub(crate) fn predecessors(automaton: &Automaton) -> IdVec<StateId, Vec<StateId>> {
    let mut predecessors: IdVec<_, Vec<_>> = IdVec::of_defaults(automaton.len());
    for (id, state) in automaton.entries() {
        for successor in state.successors() {
            predecessors[successor].push(id);
        }
    }
    predecessors
}

/// Keeps the states of `order`, which must hold all their successors, and numbers them by it.
/// Returns the new number of each kept state.
pub(super) fn reorder(automaton: &mut Automaton, order: &[StateId]) -> IdVec<StateId, StateId> {
    let mut renumbered: IdVec<_, _> = automaton.ids().gather();
    for (index, &old) in order.iter().enumerate() {
        renumbered[old] = StateId::new(index);
    }
    *automaton = order.iter().map(|&old| std::mem::take(&mut automaton[old])).gather();
    for target in automaton.iter_mut().flat_map(State::successors_mut) {
        *target = renumbered[*target];
    }
    renumbered
}

/// Builds the LR(0) automaton, numbering its states in the order that textbooks do.
pub(super) fn lr0(items: &Items, state_limit: usize) -> Result<Automaton, LimitExceeded> {
    let symbol_count = items.terminal_count + items.of_rule.len();
    let mut builder = Builder {
        items,
        automaton: Automaton::new(),
        by_only_item: IdVec::of_defaults(items.facts.len()),
        by_kernel: HashMap::new(),
        kernels: vec![Vec::new(); symbol_count],
        shift_targets: vec![StateId::new(0); items.terminal_count].into(),
    };
    for &start in &items.starts {
        builder.state_for(&mut [start]);
    }
    let (mut done, mut expanded) = (0, 0);
    while done < builder.automaton.len() {
        LimitExceeded::check(builder.automaton.len(), state_limit, STATES)?;
        expanded += builder.expand(StateId::new(done));
        LimitExceeded::check(expanded, state_limit.saturating_mul(ITEMS_PER_STATE), "LR items")?;
        done += 1;
    }
    Ok(builder.automaton)
}

struct Builder<'a> {
    items: &'a Items,
    automaton: Automaton,
    /// Most transitions of a large grammar lead to a kernel of one item, which needs no hashing.
    by_only_item: IdVec<ItemId, Option<StateId>>,
    by_kernel: HashMap<Vec<ItemId>, StateId>,
    /// Scratch: the kernel that each symbol leads to, terminals first.
    kernels: Vec<Vec<ItemId>>,
    /// Scratch: it puts the shifts in order with no sorting.
    shift_targets: IdVec<TerminalId, StateId>,
}

impl Builder<'_> {
    fn state_for(&mut self, kernel: &mut [ItemId]) -> StateId {
        if let [only] = *kernel
            && let Some(known) = self.by_only_item[only]
        {
            return known;
        }
        let automaton = &mut self.automaton;
        let mut add =
            |kernel: &[_]| automaton.push(State { kernel: kernel.into(), ..State::default() });
        if let [only] = *kernel {
            return *self.by_only_item[only].insert(add(kernel));
        }
        kernel.order();
        if let Some(&known) = self.by_kernel.get(kernel as &[_]) {
            return known;
        }
        *self.by_kernel.entry(kernel.into()).or_insert(add(kernel))
    }

    /// Gives a state its transitions, and returns the size of its closure.
    fn expand(&mut self, id: StateId) -> usize {
        let mut state = std::mem::take(&mut self.automaton[id]);
        let mut scratch = std::mem::take(&mut self.kernels);
        let (kernels, all_facts): (&mut [_], &[_]) = (&mut scratch, &self.items.facts);
        let closure = self.items.closure(&state.kernel);
        let mut symbols = Vec::with_capacity(closure.len());
        for &item in &closure {
            let facts = &all_facts[item.index()];
            let Some(symbol) = facts.next else {
                match facts.item.source {
                    Source::Start(_) => _ = state.readable.insert(TerminalId::END),
                    Source::Production(production) => state.complete.push(production),
                }
                continue;
            };
            let slot = match symbol {
                Symbol::Terminal(terminal) => terminal.index(),
                Symbol::Rule(rule) => self.items.terminal_count + rule.index(),
            };
            if kernels[slot].as_slice().is_empty() {
                symbols.push((symbol, slot));
            }
            kernels[slot].push(item.advanced());
        }
        for &(symbol, slot) in &symbols {
            let target = self.state_for(kernels[slot].as_mut_slice());
            kernels[slot].clear();
            match symbol {
                Symbol::Rule(rule) => state.gotos.push((rule, target)),
                Symbol::Terminal(terminal) => {
                    state.readable.insert(terminal);
                    self.shift_targets[terminal] = target;
                }
            }
        }
        state.shifts.reserve_exact(symbols.len() - state.gotos.len());
        for terminal in state.readable.iter() {
            if terminal.index() != TerminalId::END.index() {
                state.shifts.push((terminal, self.shift_targets[terminal]));
            }
        }
        state.gotos.order();
        state.complete.order();
        self.automaton[id] = state;
        self.kernels = scratch;
        closure.len()
    }
}
