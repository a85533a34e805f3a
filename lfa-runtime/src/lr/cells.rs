//! Arrays and matrices of small numbers, read in place from a byte string.
//!
//! Everything is inlined, so that over `const` tables only the loads are left.

/// Little-endian numbers of 1, 2 or 4 bytes each.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'t> {
    bytes: &'t [u8],
    width: u8,
}

impl<'t> Cells<'t> {
    /// Takes one array off `packed`: its width, its length in bytes (in four bytes), its cells.
    pub(crate) const fn take(packed: &mut &'t [u8]) -> Self {
        let (head, rest) = packed.split_at(5);
        let length = u32::from_le_bytes([head[1], head[2], head[3], head[4]]);
        let (bytes, rest) = rest.split_at(length as usize);
        *packed = rest;
        Self { bytes, width: head[0] }
    }

    #[inline(always)]
    pub(crate) const fn len(&self) -> usize {
        // The width is 1, 2 or 4, and a division would be slow where the tables aren't constant.
        self.bytes.len() >> (self.width / 2)
    }

    #[inline(always)]
    pub(crate) const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => self.bytes[index] as usize,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
        }
    }
}

impl<'t> Cells<'t> {
    /// The cells, which must be one byte wide.
    pub(crate) fn bytes(&self) -> &'t [u8] {
        self.bytes
    }

    pub(crate) fn contains(&self, value: usize) -> bool {
        (0..self.len()).any(|index| self.get(index) == value)
    }
}

/// Lists of numbers: where each starts among the items, and the items.
#[derive(Clone, Copy)]
pub(crate) struct Lists<'t> {
    offsets: Cells<'t>,
    items: Cells<'t>,
}

impl<'t> Lists<'t> {
    pub(crate) const fn take(packed: &mut &'t [u8]) -> Self {
        Self { offsets: Cells::take(packed), items: Cells::take(packed) }
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn get(&self, list: usize) -> Cells<'t> {
        let width = usize::from(self.items.width);
        let bytes = width * self.offsets.get(list)..width * self.offsets.get(list + 1);
        Cells { bytes: &self.items.bytes[bytes], ..self.items }
    }
}

/// A small matrix is stored row after row. A large one is stored by row displacement: each row has
/// a default, and its other cells lie in `values` from the row's own base, among other rows' cells.
#[derive(Clone, Copy)]
pub(crate) struct Matrix<'t> {
    /// 0 if the rows are displaced.
    columns: usize,
    values: Cells<'t>,
    bases: Cells<'t>,
    /// For each of `values`, the column that it is in.
    checks: Cells<'t>,
    defaults: Cells<'t>,
}

impl<'t> Matrix<'t> {
    pub(crate) const fn take(packed: &mut &'t [u8]) -> Self {
        Self {
            columns: Cells::take(packed).get(0),
            values: Cells::take(packed),
            bases: Cells::take(packed),
            checks: Cells::take(packed),
            defaults: Cells::take(packed),
        }
    }

    #[inline(always)]
    pub(crate) const fn get(&self, row: usize, column: usize) -> usize {
        if self.columns > 0 {
            return self.values.get(row * self.columns + column);
        }
        let index = self.bases.get(row) + column;
        if index < self.checks.len() && self.checks.get(index) == column {
            self.values.get(index)
        } else {
            self.defaults.get(row)
        }
    }
}
