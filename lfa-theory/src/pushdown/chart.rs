//! Everything that a standard automaton can do, in a finite table (Lang, 1974).
//!
//! What happens between seeing a symbol on top of the stack and getting below it doesn't depend on
//! the rest of the stack. So it is worked out once for each place and symbol, as a *call*, with the
//! places where it can end. That is why ε-loops do no harm, even those that grow the stack.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use super::{InputId, Pda, StackId, StateId};
use crate::util::Budget;
use crate::{Id, IdVec, LimitExceeded};

id_type! {
    pub(super) CallId
}
id_type! {
    pub(super) ItemId
}

/// What an item takes, in steps: it is stored several times over.
const ITEM_COST: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub state: StateId,
    /// The number of symbols read.
    pub read: usize,
}

/// The task of getting below a symbol that is on top of the stack at some place.
pub(super) struct Call {
    /// The items that need it done. The first one made the call.
    pub callers: Vec<ItemId>,
    /// A shortest way to each place where it can end.
    pub exits: Vec<ItemId>,
}

/// A transition that was taken, and how much of what it pushed is gone again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Item {
    /// The transitions taken within the call, this one included.
    pub moves: usize,
    /// The call, and the position of the transition; `None` for the initial stack.
    pub within: Option<(CallId, usize)>,
    pub popped: usize,
    pub place: Place,
    /// The item with one symbol less popped, and the exit of the call that popped it.
    pub from: Option<(ItemId, ItemId)>,
}

pub(super) struct Chart<'a> {
    pda: &'a Pda,
    /// The word, with `None` for foreign symbols. With no word, any symbol can be read, and places
    /// don't count them.
    word: Option<&'a [Option<InputId>]>,
    pub items: IdVec<ItemId, Item>,
    pub calls: IdVec<CallId, Call>,
    call_ids: HashMap<(Place, StackId), CallId>,
    /// The positions of the transitions from each state with each top.
    leaving: HashMap<(StateId, StackId), Vec<usize>>,
    /// Items with fewer moves come first, so that each is found by a shortest way.
    agenda: BinaryHeap<Reverse<Item>>,
}

impl<'a> Chart<'a> {
    pub fn new(
        pda: &'a Pda,
        word: Option<&'a [Option<InputId>]>,
        budget: &mut Budget,
    ) -> Result<Self, LimitExceeded> {
        let mut leaving = HashMap::<_, Vec<_>>::new();
        for (position, transition) in pda.transitions.iter().enumerate() {
            leaving.entry((transition.from, transition.pop[0])).or_default().push(position);
        }
        let place = Place { state: pda.start, read: 0 };
        let first = Item { moves: 0, within: None, popped: 0, place, from: None };
        let (items, calls, call_ids) = (IdVec::new(), IdVec::new(), HashMap::new());
        let mut chart =
            Self { pda, word, items, calls, call_ids, leaving, agenda: [Reverse(first)].into() };
        let (mut seen, mut exits_seen) = (HashSet::new(), HashSet::new());
        while let Some(Reverse(item)) = chart.agenda.pop() {
            if !seen.insert((item.within, item.popped, item.place)) {
                continue;
            }
            let (id, waiting) = (chart.items.push(item), chart.agenda.len());
            match (chart.pushed(&item).get(item.popped), item.within) {
                (Some(&top), _) => chart.call(id, top, budget)?,
                (None, Some((call, _))) if exits_seen.insert((call, item.place)) => {
                    chart.exit(call, id)
                }
                (None, _) => {}
            }
            budget.spend(ITEM_COST * (chart.agenda.len() - waiting))?;
        }
        Ok(chart)
    }

    /// What the transition of `item` put on the stack.
    pub fn pushed(&self, item: &Item) -> &'a [StackId] {
        item.within.map_or(&self.pda.initial_stack, |(_, at)| &self.pda.transitions[at].push)
    }

    /// The positions of the transitions that apply in `state` with `top` on the stack.
    pub fn leaving(&self, state: StateId, top: StackId) -> &[usize] {
        self.leaving.get(&(state, top)).map_or(&[], Vec::as_slice)
    }

    /// In a chart with no word, the states in which the automaton can get below `top` from `state`.
    pub fn exits(&self, state: StateId, top: StackId) -> impl Iterator<Item = StateId> {
        let call = self.call_ids.get(&(Place { state, read: 0 }, top));
        let exits = call.into_iter().flat_map(|&call| &self.calls[call].exits);
        exits.map(|&exit| self.items[exit].place.state)
    }

    fn call(
        &mut self,
        caller: ItemId,
        top: StackId,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let (place, unused) = (self.items[caller].place, CallId::new(self.calls.len()));
        let call = *self.call_ids.entry((place, top)).or_insert(unused);
        if call == unused {
            self.calls.push(Call { callers: Vec::new(), exits: Vec::new() });
            budget.spend(self.leaving(place.state, top).len())?;
            for &position in self.leaving.get(&(place.state, top)).into_iter().flatten() {
                let transition = &self.pda.transitions[position];
                let read = match (self.word, transition.read) {
                    (None, _) | (_, None) => place.read,
                    (Some(word), read) if word.get(place.read) == Some(&read) => place.read + 1,
                    _ => continue,
                };
                let (within, place) =
                    (Some((call, position)), Place { state: transition.to, read });
                self.agenda.push(Reverse(Item { moves: 1, within, popped: 0, place, from: None }));
            }
        }
        self.calls[call].callers.push(caller);
        let exits = self.calls[call].exits.iter();
        self.agenda.extend(exits.map(|&exit| resumed(&self.items, caller, exit)));
        Ok(())
    }

    fn exit(&mut self, call: CallId, exit: ItemId) {
        self.calls[call].exits.push(exit);
        let callers = self.calls[call].callers.iter();
        self.agenda.extend(callers.map(|&caller| resumed(&self.items, caller, exit)));
    }
}

/// `caller`, once its call has ended with `exit`.
fn resumed(items: &IdVec<ItemId, Item>, caller: ItemId, exit: ItemId) -> Reverse<Item> {
    Reverse(Item {
        moves: items[caller].moves.saturating_add(items[exit].moves),
        within: items[caller].within,
        popped: items[caller].popped + 1,
        place: items[exit].place,
        from: Some((caller, exit)),
    })
}
