//! The lexer's hot path. Like generated code, it scans a token that ends where the automaton stops,
//! and leaves the rest to the runtime's table: backing up, invalid text and characters past ASCII.

use lfa_runtime::__private_0_1_0::{LexerTable, Match};

/// The automata, byte by byte.
pub struct Shortcut {
    /// The column of each byte. That of a byte past ASCII is 0, unless the grammar takes bytes.
    columns: [u16; 256],
    /// For each state, the code that it accepts or 0, and then where the row of each target starts.
    rows: Vec<u32>,
    width: usize,
}

impl Shortcut {
    /// `None` with contextual tokens or `until`, which only the table can judge.
    pub fn new(table: &LexerTable, takes_bytes: bool) -> Option<Self> {
        let cells = |bytes: &[u8]| -> Vec<u16> {
            bytes.as_chunks().0.iter().map(|&cell| u16::from_le_bytes(cell)).collect()
        };
        let mut columns = [0; 256];
        let known = if takes_bytes { 256 } else { 128 };
        for (column, class) in columns[..known].iter_mut().zip(cells(table.narrow)) {
            *column = 1 + class;
        }
        let width = 1 + table.classes;
        let mut rows = Vec::new();
        for (index, cell) in cells(table.rows).into_iter().enumerate() {
            let scale = if index % width == 0 { 1 } else { width as u32 };
            rows.push(u32::from(cell) * scale);
        }
        table.notes.is_empty().then_some(Self { columns, rows, width })
    }

    /// The code and the end of the longest match at `start`, from `state`, if that is easy to tell.
    #[inline(always)]
    pub fn scan(&self, bytes: &[u8], start: usize, state: u16) -> Option<Match> {
        let mut row = usize::from(state) * self.width;
        let mut at = start;
        while let Some(&byte) = bytes.get(at) {
            let column = usize::from(self.columns[usize::from(byte)]);
            match self.rows[row + column] {
                _ if column == 0 => return None,
                0 => break,
                target => row = target as usize,
            }
            at += 1;
        }
        let code = self.rows[row] as u16;
        (code != 0).then_some((code, at))
    }
}
