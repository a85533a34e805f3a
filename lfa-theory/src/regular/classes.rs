//! Classes of symbols that some sets don't tell apart.

use super::symbols::disjoint_pieces;
use super::{SymbolRange, SymbolSet};
use crate::light::{AddAll, Gather, HashMap, Order};

/// The coarsest partition of the members of some sets in which each set is a union of classes.
///
/// `\w` has hundreds of ranges but seldom more than a few dozen classes, so automata are much
/// quicker to build over class numbers. Classes are numbered in the order of their lowest members.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolClasses {
    pieces: Vec<(SymbolRange, u32)>,
    members: Vec<SymbolSet>,
}

impl SymbolClasses {
    /// The classes of these sets.
    pub fn new<'a>(sets: impl IntoIterator<Item = &'a SymbolSet>) -> Self {
        let mut sets = Vec::from_iter(sets);
        sets.order();
        sets.dedup();
        let mut ranges = Vec::new();
        for (number, set) in sets.iter().enumerate() {
            ranges.add_all(set.ranges().iter().map(|&range| (range, number)));
        }
        let mut numbers = HashMap::new();
        let (mut pieces, mut members) = (Vec::new(), Vec::new());
        for (range, owners) in disjoint_pieces(&ranges) {
            let class = *numbers.entry(owners).or_insert_with(|| {
                members.push(Vec::new());
                members.len() - 1
            });
            members[class].push(range);
            pieces.push((range, class as u32));
        }
        Self { pieces, members: members.into_iter().map(SymbolSet::from_iter).gather() }
    }

    /// The members of each class.
    pub fn members(&self) -> &[SymbolSet] {
        &self.members
    }

    /// Every range of symbols that lies in one class, in increasing order, with that class.
    pub fn pieces(&self) -> &[(SymbolRange, u32)] {
        &self.pieces
    }

    /// The class of `symbol`, if one of the sets has it.
    pub fn class_of(&self, symbol: u32) -> Option<u32> {
        let at = self.pieces.partition_point(|(range, _)| range.last < symbol);
        self.pieces.get(at).filter(|(range, _)| range.contains(symbol)).map(|&(_, class)| class)
    }

    /// The classes that make up `set`, which must be a union of classes.
    pub fn classes_of(&self, set: &SymbolSet) -> SymbolSet {
        if let [SymbolRange { first, last }] = *set.ranges()
            && first == last
        {
            return self.class_of(first).into_iter().collect();
        }
        let is_inside = |&class: &u32| set.contains(self.members[class as usize].ranges()[0].first);
        (0..self.members.len() as u32).filter(is_inside).collect()
    }
}
