//! Writes arrays and matrices as the runtime's `lr::cells` reads them.

use lfa_theory::light::{Gather, HashMap, Order};

/// A matrix of up to this many cells is stored whole, which makes a look-up one load.
const MAX_DENSE_CELLS: usize = 1 << 16;

/// How many places are tried for a row before the holes among them are given up.
const MAX_TRIES: usize = 64;

/// One row of a sparse matrix.
#[derive(Clone, Default)]
pub struct Row<T = usize> {
    pub default: T,
    /// The other cells: column and value.
    pub cells: Vec<(usize, T)>,
}

#[derive(Default)]
pub struct Writer {
    bytes: Vec<u8>,
}

impl Writer {
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// An array, in cells as narrow as its largest value allows.
    pub fn cells(&mut self, values: impl IntoIterator<Item = usize>) {
        self.cells_of(&values.into_iter().gather::<Vec<_>>());
    }

    fn cells_of(&mut self, values: &[usize]) {
        let mut bits = 0;
        for value in values {
            bits |= value;
        }
        let width = match bits {
            0..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        self.bytes.push(width as u8);
        self.bytes.extend_from_slice(&((values.len() * width) as u32).to_le_bytes());
        for value in values {
            self.bytes.extend_from_slice(&value.to_le_bytes()[..width]);
        }
    }

    /// Where each list starts and the last ends, and then all their items.
    pub fn lists(&mut self, lists: &[Vec<usize>]) {
        let mut bounds = vec![0];
        let mut items = Vec::new();
        for list in lists {
            items.extend_from_slice(list);
            bounds.push(items.len());
        }
        self.cells(bounds);
        self.cells(items);
    }

    pub fn matrix(&mut self, rows: &[Row], columns: usize) {
        if rows.len() * columns <= MAX_DENSE_CELLS {
            self.dense(rows, columns);
        } else {
            self.displaced(rows, columns);
        }
    }

    fn dense(&mut self, rows: &[Row], columns: usize) {
        let mut values = vec![0; rows.len() * columns];
        for (row, values) in rows.iter().zip(values.chunks_mut(columns)) {
            values.fill(row.default);
            for &(column, value) in row.cells.iter() {
                values[column] = value;
            }
        }
        self.cells([columns]);
        self.cells(values);
        for _ in 0..3 {
            self.cells([]);
        }
    }

    /// Fits the rows into one another's holes, the fullest first. Equal rows share a place.
    fn displaced(&mut self, rows: &[Row], columns: usize) {
        let mut order = Vec::from_iter(0..rows.len());
        order.order_by_key(|&row| std::cmp::Reverse(rows[row].cells.len()));
        let mut comb = Comb { empty: columns, ..Comb::default() };
        let mut placed = HashMap::new();
        let mut bases = vec![0; rows.len()];
        for row in order {
            let cells = &rows[row].cells;
            // Unoptimised, hashing is quick only on a slice of plain numbers.
            let mut key = Vec::with_capacity(cells.len());
            for &(column, value) in cells {
                key.push((column as u64) << 32 | value as u64);
            }
            bases[row] = *placed.entry(key).or_insert_with(|| comb.place(cells));
        }
        self.cells([0]);
        self.cells(comb.values);
        self.cells(bases);
        self.cells(comb.checks);
        self.cells(rows.iter().map(|row| row.default));
    }
}

/// Rows laid over one another. No two have the same base, so a cell's column says whose it is.
#[derive(Default)]
struct Comb {
    values: Vec<usize>,
    checks: Vec<usize>,
    /// The check of a hole.
    empty: usize,
    is_base: Vec<bool>,
    /// No lower base is tried.
    floor: usize,
    /// The size of the rows that `floor` was raised for. Much smaller ones start again from 0.
    floor_size: usize,
}

impl Comb {
    fn place(&mut self, cells: &[(usize, usize)]) -> usize {
        if cells.len() * 4 <= self.floor_size || self.floor_size == 0 {
            (self.floor, self.floor_size) = (0, cells.len());
        }
        let mut base = self.floor;
        while !self.fits(cells, base) {
            base += 1;
        }
        self.floor = self.floor.max(base.saturating_sub(MAX_TRIES));
        if self.is_base.len() <= base {
            self.is_base.resize(base + 1, false);
        }
        self.is_base[base] = true;
        for &(column, value) in cells {
            if self.checks.len() <= base + column {
                self.checks.resize(base + column + 1, self.empty);
                self.values.resize(base + column + 1, 0);
            }
            (self.checks[base + column], self.values[base + column]) = (column, value);
        }
        base
    }

    fn fits(&self, cells: &[(usize, usize)], base: usize) -> bool {
        let checks = self.checks.as_slice();
        for &(column, _) in cells {
            if base + column < checks.len() && checks[base + column] != self.empty {
                return false;
            }
        }
        self.is_base.get(base) != Some(&true)
    }
}
