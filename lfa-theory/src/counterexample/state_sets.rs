//! Numbered sets of states, so that the search for two trees takes each step between them once.

use std::rc::Rc;

use super::map::{Map, States};
use crate::IdVec;
use crate::grammar::RuleId;
use crate::light::HashMap;
use crate::lr::ItemId;

id_type! { pub(super) StatesId }

/// Items, each with the states that have it.
type Parents = Rc<[(ItemId, StatesId)]>;

#[derive(Default)]
pub(super) struct StateSets {
    pub all: IdVec<StatesId, States>,
    numbers: HashMap<States, StatesId>,
    before: HashMap<StatesId, StatesId>,
    parents: HashMap<(StatesId, RuleId), Parents>,
}

impl StateSets {
    pub fn intern(&mut self, states: States) -> StatesId {
        *self.numbers.entry(states).or_insert_with_key(|states| self.all.push(states.clone()))
    }

    /// The states that are one transition before any of `states`.
    pub fn before(&mut self, map: &Map, states: StatesId) -> StatesId {
        if !self.before.contains_key(&states) {
            let before = self.intern(map.before(&self.all[states]));
            self.before.insert(states, before);
        }
        self.before[&states]
    }

    /// The items that predict `rule` in any of `states`.
    pub fn parents(&mut self, map: &Map, states: StatesId, rule: RuleId) -> Parents {
        if !self.parents.contains_key(&(states, rule)) {
            let mut parents = Vec::new();
            for &item in &map.uses[rule] {
                let having = self.all[states].intersection(map.states_with(item));
                if !having.is_empty() {
                    parents.push((item, self.intern(having)));
                }
            }
            self.parents.insert((states, rule), parents.into());
        }
        Rc::clone(&self.parents[&(states, rule)])
    }
}
