//! Stable sorting that is compiled once: it sorts positions, and then moves the items there.

use std::cmp::Ordering;

/// `sort` for any slice. Equal items keep their order.
pub trait Order<T> {
    /// The same effect as [`slice::sort`].
    fn order(&mut self)
    where
        T: Ord;

    /// The same effect as [`slice::sort_by_key`]. It computes each item's key once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        let sources = ranking(self);
        move_items(self, sources);
    }

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::new();
        for item in &*self {
            keys.push(key(item));
        }
        move_items(self, ranking(&keys));
    }
}

/// The positions of `keys`, from that of the least. It is empty if they are in order already.
fn ranking<K: Ord>(keys: &[K]) -> Vec<usize> {
    sorted_positions(keys.len(), &|a, b| keys[a].cmp(&keys[b]))
}

fn sorted_positions(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut in_order = 1;
    while in_order < length && compare(in_order - 1, in_order).is_le() {
        in_order += 1;
    }
    if in_order >= length {
        return Vec::new();
    }
    let mut positions: Vec<_> = (0..length).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

fn move_items<T>(items: &mut [T], sources: Vec<usize>) {
    permute(sources, &mut |a, b| items.swap(a, b));
}

/// Brings the item at `sources[i]` to `i`, one cycle of the permutation at a time.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    let sources = sources.as_mut_slice();
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = sources[at];
            swap(at, source);
            sources[at] = at;
            at = source;
        }
        sources[at] = at;
    }
}

/// The position at which `compare` gives `Equal`, or else the first at which it gives `Greater`.
pub(super) fn binary_search(
    length: usize,
    compare: &dyn Fn(usize) -> Ordering,
) -> Result<usize, usize> {
    let (mut low, mut high) = (0, length);
    while low < high {
        let middle = low + (high - low) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}
