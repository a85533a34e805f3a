//! Holds each stand-in against what it stands in for.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::testing::Random;

/// Lists of every length up to some hundreds, with few and with many repeats.
fn lists() -> impl Iterator<Item = Vec<(usize, usize)>> {
    let mut random = Random::new(1);
    (0..400).map(move |length| {
        let keys = 1 + random.below(2 * length + 1);
        (0..length).map(|position| (random.below(keys), position)).collect()
    })
}

#[test]
fn ordering_is_stable_sorting() {
    for list in lists() {
        let mut sorted = list.clone();
        sorted.sort_by_key(|pair| pair.0);
        for mut ours in [list, sorted.clone()] {
            let mut reversed = ours.clone();
            ours.order_by_key(|pair| pair.0);
            assert_eq!(ours, sorted);
            reversed.reverse();
            reversed.order();
            assert_eq!(reversed, sorted);
        }
    }
}

#[test]
fn maps_hold_what_a_b_tree_holds() {
    for list in lists() {
        let mut expected = BTreeMap::new();
        let mut sorted = SortedMap::new();
        let mut hashed = HashMap::new();
        let mut arrivals = Vec::new();
        for (key, value) in list {
            let key = key.to_string().repeat(key % 7);
            assert_eq!(sorted.get(key.as_str()), expected.get(&key));
            assert_eq!(hashed.get(key.as_str()), expected.get(&key));
            if !expected.contains_key(&key) {
                arrivals.push(key.clone());
            }
            if value % 2 == 0 {
                let old = expected.insert(key.clone(), value);
                assert_eq!(sorted.insert(key.clone(), value), old);
                assert_eq!(hashed.insert(key, value), old);
            } else {
                *expected.entry(key.clone()).or_default() += value;
                *sorted.entry(key.clone()).or_default() += value;
                *hashed.entry(key).or_default() += value;
            }
        }
        assert!(sorted.iter().eq(&expected));
        assert!(hashed.keys().eq(&arrivals));
        assert_eq!(BTreeMap::from_iter(hashed), expected);
    }
}

#[test]
fn sets_hold_what_a_b_tree_holds() {
    for list in lists() {
        let mut expected = BTreeSet::new();
        let mut sorted = SortedSet::new();
        let mut hashed = HashSet::new();
        for (key, position) in list {
            assert_eq!(sorted.contains(&position), expected.contains(&position));
            assert_eq!(hashed.contains(&position), expected.contains(&position));
            let is_new = expected.insert(key);
            assert_eq!((sorted.insert(key), hashed.insert(key)), (is_new, is_new));
        }
        let small = BTreeSet::from([1, 2]);
        assert_eq!(HashSet::from([1, 2]).is_subset(&hashed), small.is_subset(&expected));
        assert_eq!(HashSet::from([1, 2]).is_disjoint(&hashed), small.is_disjoint(&expected));
        assert_eq!(BTreeSet::from_iter(hashed), expected);
        assert_eq!(sorted.pop_first(), expected.pop_first());
        assert!(sorted.iter().eq(&expected));
    }
}

#[test]
fn gathering_is_collecting() {
    let mut squares: Vec<_> = (1..4).map(|n| n * n).gather();
    squares.add_all([16, 25]);
    assert_eq!(squares, [1, 4, 9, 16, 25]);
    assert_eq!(["a", "bc"].into_iter().gather::<String>(), "abc");
    assert_eq!([Ok(1), Err(2), Err(3)].into_iter().try_gather(), Err(2));
    assert_eq!([Ok::<_, ()>(1), Ok(2)].into_iter().try_gather(), Ok(vec![1, 2]));
    let last_wins: SortedMap<_, _> = [(2, 'a'), (1, 'b'), (2, 'c')].into_iter().gather();
    assert_eq!(Vec::from_iter(last_wins), [(1, 'b'), (2, 'c')]);
}
