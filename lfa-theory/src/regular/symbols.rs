//! Ranges and sets of input symbols.

use crate::light::{Gather, Order};

/// The symbols from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolRange {
    /// The lowest member.
    pub first: u32,
    /// The highest member.
    pub last: u32,
}

impl SymbolRange {
    /// The range between two symbols, given in either order.
    pub fn new(one: impl Into<u32>, other: impl Into<u32>) -> Self {
        let (one, other) = (one.into(), other.into());
        Self { first: one.min(other), last: one.max(other) }
    }

    /// The range of one symbol.
    pub fn single(symbol: impl Into<u32>) -> Self {
        let symbol = symbol.into();
        Self { first: symbol, last: symbol }
    }

    /// Whether `symbol` is a member.
    pub fn contains(self, symbol: u32) -> bool {
        self.first <= symbol && symbol <= self.last
    }

    /// The members, in increasing order.
    pub fn symbols(self) -> std::ops::RangeInclusive<u32> {
        self.first..=self.last
    }

    /// Whether `next`, which starts no earlier, overlaps this range or follows it with no gap.
    pub(super) fn touches(self, next: Self) -> bool {
        next.first <= self.last.saturating_add(1)
    }
}

/// A set of symbols, kept as sorted ranges with gaps between them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet {
    ranges: Vec<SymbolRange>,
}

impl SymbolSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The set of one symbol.
    pub fn single(symbol: impl Into<u32>) -> Self {
        SymbolRange::single(symbol).into()
    }

    /// The members of ranges that may be in any order, and may overlap.
    pub(super) fn of_ranges(mut given: Vec<SymbolRange>) -> Self {
        given.order();
        let mut ranges = Vec::<SymbolRange>::new();
        for next in given {
            match ranges.last_mut() {
                Some(kept) if kept.touches(next) => kept.last = kept.last.max(next.last),
                _ => ranges.push(next),
            }
        }
        Self { ranges }
    }

    /// The ranges, in increasing order.
    pub fn ranges(&self) -> &[SymbolRange] {
        &self.ranges
    }

    /// The members, in increasing order.
    pub fn symbols(&self) -> impl Iterator<Item = u32> {
        self.ranges.iter().flat_map(|range| range.symbols())
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether `symbol` is a member.
    pub fn contains(&self, symbol: u32) -> bool {
        let at = self.ranges.partition_point(|range| range.last < symbol);
        self.ranges.get(at).is_some_and(|range| range.contains(symbol))
    }

    /// The members of either set.
    pub fn union(&self, other: &Self) -> Self {
        let mut ranges = self.ranges.clone();
        ranges.extend_from_slice(&other.ranges);
        Self::of_ranges(ranges)
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        self.difference(&self.difference(other))
    }

    /// The members that are not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        for range in &self.ranges {
            let mut rest = Some(range.first);
            let holes = &other.ranges[other.ranges.partition_point(|r| r.last < range.first)..];
            for hole in holes {
                if hole.first > range.last {
                    break;
                }
                if let Some(first) = rest
                    && first < hole.first
                {
                    ranges.push(SymbolRange { first, last: hole.first - 1 });
                }
                rest = hole.last.checked_add(1);
            }
            if let Some(first) = rest
                && first <= range.last
            {
                ranges.push(SymbolRange { first, last: range.last });
            }
        }
        Self { ranges }
    }
}

impl From<SymbolRange> for SymbolSet {
    fn from(range: SymbolRange) -> Self {
        Self { ranges: vec![range] }
    }
}

impl FromIterator<SymbolRange> for SymbolSet {
    fn from_iter<V: IntoIterator<Item = SymbolRange>>(ranges: V) -> Self {
        Self::of_ranges(ranges.into_iter().gather())
    }
}

impl FromIterator<u32> for SymbolSet {
    fn from_iter<V: IntoIterator<Item = u32>>(symbols: V) -> Self {
        let mut ranges = Vec::new();
        for symbol in symbols {
            ranges.push(SymbolRange::single(symbol));
        }
        Self::of_ranges(ranges)
    }
}

/// Cuts ranges that may overlap into disjoint pieces, in increasing order, each with the values of
/// the ranges that cover it, in the order they were given.
pub(super) fn disjoint_pieces<T: Copy>(ranges: &[(SymbolRange, T)]) -> Vec<(SymbolRange, Vec<T>)> {
    let mut bare = Vec::with_capacity(ranges.len());
    for &(range, _) in ranges {
        bare.push(range);
    }
    let mut pieces = Vec::new();
    for (piece, covering) in pieces_with_positions(&bare) {
        let mut values = Vec::with_capacity(covering.len());
        for position in covering {
            values.push(ranges[position].1);
        }
        pieces.push((piece, values));
    }
    pieces
}

/// [`disjoint_pieces`], with each range's position for its value.
fn pieces_with_positions(ranges: &[SymbolRange]) -> Vec<(SymbolRange, Vec<usize>)> {
    let mut cuts = Vec::with_capacity(2 * ranges.len());
    for range in ranges {
        cuts.push(u64::from(range.first));
        cuts.push(u64::from(range.last) + 1);
    }
    cuts.order();
    cuts.dedup();
    let mut pieces = Vec::new();
    for cut in cuts.windows(2) {
        pieces.push((SymbolRange { first: cut[0] as u32, last: (cut[1] - 1) as u32 }, Vec::new()));
    }
    for (position, range) in ranges.iter().enumerate() {
        let mut at = cuts.partition_point(|&cut| cut < u64::from(range.first));
        while at < pieces.len() && pieces[at].0.first <= range.last {
            pieces[at].1.push(position);
            at += 1;
        }
    }
    pieces.retain(|(_, positions)| !positions.is_empty());
    pieces
}
