//! Counts the steps that keep lexing linear.

use alloc::vec::Vec;
use core::cell::Cell;

use super::*;
use crate::tokens::INVALID;

/// Bytes that count how often one is read.
struct Counted(Vec<u8>, Cell<usize>);

impl Text for Counted {
    fn bytes(&self) -> &[u8] {
        &self.0
    }
    fn symbol_at(&self, at: usize) -> Option<(u32, usize)> {
        self.1.set(self.1.get() + 1);
        self.0.symbol_at(at)
    }
    fn part(&self, _: usize, _: usize) -> Option<&Self> {
        unreachable!("a table takes no parts")
    }
    fn slice(&self, _: usize, _: usize) -> &Self {
        unreachable!("a table takes no slices")
    }
}

/// The kinds in a text, and the reads for each byte. `a` is 2, `(aa)+b` is 3 and `c+b` is 4.
fn scan_all(text: Vec<u8>) -> (Vec<u16>, usize) {
    // The kind, then the targets on `a`, `b` and `c`.
    let rows: [[u16; 4]; 8] = [
        [0, 0, 0, 0],
        [0, 2, 0, 6],
        [2, 3, 0, 0],
        [0, 4, 5, 0],
        [0, 3, 0, 0],
        [3, 0, 0, 0],
        [0, 0, 7, 6],
        [4, 0, 0, 0],
    ];
    let rows = Vec::from_iter(rows.as_flattened().iter().flat_map(|cell| cell.to_le_bytes()));
    let narrow = Vec::from_iter((0..=b'c').flat_map(|byte| [byte.saturating_sub(b'a'), 0]));
    let table =
        Table { narrow: narrow.leak(), wide: &[], rows: rows.leak(), classes: 3, notes: &[] };
    let (input, mut memo) = (Counted(text, Cell::new(0)), Memo::new());
    let (mut kinds, mut at) = (Vec::new(), 0);
    while at < input.0.len() {
        let (kind, end) = table.scan(&input, at, 1, &mut memo);
        kinds.push(kind);
        at = end;
    }
    (kinds, input.1.get() / at)
}

#[test]
fn backing_up_reads_each_byte_a_bounded_number_of_times() {
    let (kinds, reads) = scan_all([b'a'; 5_000].into());
    assert_eq!(kinds, [2; 5_000]);
    assert!(reads <= Memo::STRIDE, "{reads} reads for each byte");
}

#[test]
fn the_memo_stops_only_the_searches_that_failed() {
    assert_eq!(scan_all([&[b'a'; 101][..], b"b"].concat().repeat(3)).0, [2, 3, 2, 3, 2, 3]);
}

#[test]
fn an_unfinished_token_is_read_once() {
    assert_eq!(scan_all([b'c'; 5_000].into()), ([INVALID].into(), 1));
}

#[test]
fn after_too_many_failed_hooks_the_rest_is_invalid() {
    let mut hooks = Hooks::default();
    assert!((0..32).all(|_| hooks.fail(1, 9) == (INVALID, 1)));
    assert!((0..300).all(|_| hooks.fail(1, 9) == (INVALID, 9)));
}
