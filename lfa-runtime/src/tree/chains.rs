//! Chains: rules that each have one child, which is the next rule.
//!
//! A grammar with a rule for each level of precedence puts such a chain over every operand. A tree
//! keeps it as one record, whose code comes after those of the grammar's kinds.

use alloc::vec::Vec;

use super::Label;

/// The chains of one tree.
#[derive(Clone)]
pub(super) struct Chains {
    /// How many codes the grammar's kinds have.
    kinds: usize,
    /// For each chain, its length and then its codes, from the innermost. A chain's own code counts
    /// from `kinds` to that length. The first cell is the length of what is no chain.
    cells: Vec<u32>,
}

impl Chains {
    #[inline]
    pub fn new(kinds: usize) -> Self {
        Self { kinds, cells: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Whether a label can hold the code of one more chain.
    #[inline]
    pub fn has_room(&self) -> bool {
        self.kinds + self.cells.len() + 1 < Label::CODES
    }

    /// The code for nodes with these `codes`, from the innermost. There is at least one.
    pub fn add(&mut self, codes: &[u32]) -> usize {
        if let [only] = *codes {
            return only as usize;
        }
        if self.cells.is_empty() {
            self.cells.push(1);
        }
        let code = self.kinds + self.cells.len();
        self.cells.push(codes.len() as u32);
        self.cells.extend_from_slice(codes);
        code
    }

    /// How many nodes a record with this `code` stands for.
    #[inline]
    pub fn length(&self, code: usize) -> usize {
        self.cells.get(code.saturating_sub(self.kinds)).map_or(1, |&length| length as usize)
    }

    /// The code of the one that has `level` others of them over it.
    #[inline]
    pub fn code(&self, code: usize, level: usize) -> usize {
        match code.checked_sub(self.kinds) {
            Some(chain) => self.cells[chain + self.length(code) - level] as usize,
            None => code,
        }
    }

    pub fn innermost(&self, code: usize) -> usize {
        self.code(code, self.length(code) - 1)
    }
}

#[test]
fn a_chain_gives_back_its_codes_from_the_outermost() {
    let mut chains = Chains::new(10);
    assert_eq!(chains.add(&[7]), 7);
    let codes = [chains.add(&[3, 4, 5]), chains.add(&[9, 8]), 9];
    assert_eq!(codes.map(|code| chains.length(code)), [3, 2, 1]);
    assert_eq!(codes.map(|code| chains.code(code, 0)), [5, 8, 9]);
    assert_eq!(codes.map(|code| chains.innermost(code)), [3, 9, 9]);
    assert!(chains.has_room() && !Chains::new(Label::CODES - 1).has_room());
}
