//! Classes of symbols that some sets don't tell apart.

use super::symbols::disjoint_pieces;
use super::{SymbolRange, SymbolSet};
use crate::light::{Gather, HashMap, Order};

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
        Self::of_sets(sets.into_iter().gather())
    }

    fn of_sets(mut sets: Vec<&SymbolSet>) -> Self {
        sets.order();
        sets.dedup();
        let mut ranges = Vec::new();
        for (number, set) in sets.iter().enumerate() {
            for &range in set.ranges() {
                ranges.push((range, number));
            }
        }
        let mut numbers = HashMap::new();
        let mut pieces = Vec::new();
        let mut members = Vec::new();
        for (range, owners) in disjoint_pieces(&ranges) {
            let class = *numbers.entry(owners).or_insert_with(|| {
                members.push(Vec::new());
                members.len() - 1
            });
            members[class].push(range);
            pieces.push((range, class as u32));
        }
        Self { pieces, members: members.into_iter().map(SymbolSet::of_ranges).gather() }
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
        let mut classes = Vec::new();
        for (class, members) in self.members.iter().enumerate() {
            if set.contains(members.ranges()[0].first) {
                classes.push(SymbolRange::single(class as u32));
            }
        }
        SymbolSet::of_ranges(classes)
    }
}
