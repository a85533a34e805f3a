//! Minimisation by Hopcroft's partition refinement, over ranges of symbols.
//!
//! A block splits the others by the whole set of symbols that leads each state into it (D'Antoni
//! and Veanes, 2014), so the size of the alphabet doesn't count.

use std::ops::Range;

use super::dfa::Arrivals;
use super::{Dfa, StateId, SymbolRange, SymbolSet};
use crate::light::{Gather, HashMap, SortedMap};
use crate::{Id, IdVec};

impl<L: Clone + Ord> Dfa<L> {
    /// The smallest automaton that gives each word the same label. It has no dead state, unless the
    /// start is one. States are numbered breadth first, so equivalent automata give equal results.
    pub fn minimize(&self) -> Self {
        let partition = self.equivalent_states();
        let mut minimal = Self::without_states();
        minimal.add_state(self.label(self.start()).cloned());
        let Some(start) = partition.block_of[self.start()] else { return minimal };
        let mut state_of = vec![None; partition.blocks.len()];
        state_of[start] = Some(minimal.start());
        let (mut originals, mut done) = (vec![self.start()], 0);
        while let Some(&original) = originals.get(done) {
            for transition in self.transitions(original) {
                let Some(block) = partition.block_of[transition.to] else { continue };
                let to = *state_of[block].get_or_insert_with(|| {
                    originals.push(transition.to);
                    minimal.add_state(self.label(transition.to).cloned())
                });
                minimal.add_transition(StateId::new(done), transition.on, to);
            }
            done += 1;
        }
        minimal
    }

    fn equivalent_states(&self) -> Partition {
        let mut by_label = SortedMap::<_, Vec<_>>::new();
        for state in self.states_leading_to(|_| true).iter() {
            by_label.entry(self.label(state)).or_default().push(state);
        }
        let mut partition = Partition::new(self.states().len(), by_label.into_values().gather());
        partition.refine(&self.arrivals());
        partition
    }
}

/// The live states, arranged so that each block is one stretch of them.
struct Partition {
    states: Vec<StateId>,
    blocks: Vec<Range<usize>>,
    position: IdVec<StateId, usize>,
    block_of: IdVec<StateId, Option<usize>>,
}

impl Partition {
    fn new(state_count: usize, blocks: Vec<Vec<StateId>>) -> Self {
        let mut partition = Self {
            states: Vec::new(),
            blocks: Vec::new(),
            position: vec![0; state_count].into(),
            block_of: IdVec::of_defaults(state_count),
        };
        for block in blocks {
            let start = partition.states.len();
            for state in block {
                partition.position[state] = partition.states.len();
                partition.states.push(state);
            }
            partition.add_block(start..partition.states.len());
        }
        partition
    }

    /// Splits blocks until each symbol leads all the states of a block into one block.
    fn refine(&mut self, arrivals: &Arrivals) {
        let mut symbols = IdVec::<StateId, Vec<SymbolRange>>::of_defaults(arrivals.len());
        // A split leaves the larger half under the old number. So taking the blocks in order takes
        // both halves of a block that still waits, and only the smaller of one that has been taken.
        let mut splitter = 0;
        while let Some(block) = self.blocks.get(splitter) {
            let mut sources = Vec::new();
            for &to in &self.states[block.clone()] {
                for &(from, on) in &arrivals[to] {
                    if symbols[from].is_empty() {
                        sources.push(from);
                    }
                    symbols[from].push(on);
                }
            }
            let mut alike = HashMap::<_, Vec<_>>::new();
            for from in sources {
                let on = SymbolSet::of_ranges(std::mem::take(&mut symbols[from]));
                alike.entry((self.block_of[from], on)).or_default().push(from);
            }
            for (_, states) in &alike {
                self.split_off(states);
            }
            splitter += 1;
        }
    }

    fn add_block(&mut self, stretch: Range<usize>) {
        for &state in &self.states[stretch.clone()] {
            self.block_of[state] = Some(self.blocks.len());
        }
        self.blocks.push(stretch);
    }

    /// Separates some states of one block from the rest of it.
    fn split_off(&mut self, states: &[StateId]) {
        let Some(block) = self.block_of[states[0]] else { return };
        let Range { start, end } = self.blocks[block];
        if states.len() == end - start {
            return;
        }
        for (place, &state) in (start..).zip(states) {
            let displaced = self.states[place];
            self.states.swap(place, self.position[state]);
            self.position.swap(state.index(), displaced.index());
        }
        let (front, back) = (start..start + states.len(), start + states.len()..end);
        let (small, large) = if front.len() <= back.len() { (front, back) } else { (back, front) };
        self.blocks[block] = large;
        self.add_block(small);
    }
}
