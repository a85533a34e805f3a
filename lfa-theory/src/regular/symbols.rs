//! Ranges and sets of input symbols.

use crate::light::{AddAll, Gather, Order};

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
        self.ranges.iter().chain(&other.ranges).copied().collect()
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
            for hole in holes.iter().take_while(|hole| hole.first <= range.last) {
                if let Some(first) = rest.filter(|&first| first < hole.first) {
                    ranges.push(SymbolRange { first, last: hole.first - 1 });
                }
                rest = hole.last.checked_add(1);
            }
            let rest = rest.filter(|&first| first <= range.last);
            ranges.add_all(rest.map(|first| SymbolRange { first, last: range.last }));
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
        let mut ranges = Vec::from_iter(ranges);
        ranges.order_by_key(|range| range.first);
        ranges.dedup_by(|next, kept| {
            let touches = kept.touches(*next);
            if touches {
                kept.last = kept.last.max(next.last);
            }
            touches
        });
        Self { ranges }
    }
}

impl FromIterator<u32> for SymbolSet {
    fn from_iter<V: IntoIterator<Item = u32>>(symbols: V) -> Self {
        symbols.into_iter().map(SymbolRange::single).collect()
    }
}

/// Cuts ranges that may overlap into disjoint pieces, in increasing order, each with the values of
/// the ranges that cover it, in the order they were given.
pub(super) fn disjoint_pieces<T: Copy>(ranges: &[(SymbolRange, T)]) -> Vec<(SymbolRange, Vec<T>)> {
    let mut cuts = Vec::with_capacity(2 * ranges.len());
    for (range, _) in ranges {
        cuts.push(u64::from(range.first));
        cuts.push(u64::from(range.last) + 1);
    }
    cuts.order();
    cuts.dedup();
    let piece = |cut: &[u64]| SymbolRange { first: cut[0] as u32, last: (cut[1] - 1) as u32 };
    let mut pieces: Vec<_> = cuts.windows(2).map(|cut| (piece(cut), Vec::new())).gather();
    for &(range, value) in ranges {
        let mut at = cuts.partition_point(|&cut| cut < u64::from(range.first));
        while at < pieces.len() && pieces[at].0.first <= range.last {
            pieces[at].1.push(value);
            at += 1;
        }
    }
    pieces.retain(|(_, values)| !values.is_empty());
    pieces
}
