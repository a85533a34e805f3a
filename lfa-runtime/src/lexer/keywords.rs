//! Tells keywords from the identifiers that they look like, with no branch for each letter.

use crate::scan::{chunk_at, in_range};

/// A hash table of keywords of up to `8 * WORDS` bytes, compared a word at a time.
pub struct Keywords<const WORDS: usize> {
    /// A power of two of slots, and `probes - 1` more. Each has a keyword padded with zeros to
    /// `WORDS` words, then its kind in two bytes and its length in two. A free slot has length 0.
    pub slots: &'static [u8],
    /// The hash is the top `bits` bits of the words, mixed by `multiplier`.
    pub bits: u32,
    /// Chosen so that few keywords collide.
    pub multiplier: u64,
    /// A keyword is in one of this many slots from its hash on.
    pub probes: usize,
    /// Whether capital letters stand for the small ones that the slots have.
    pub ignore_case: bool,
}

impl<const WORDS: usize> Keywords<WORDS> {
    /// The kind of the keyword that `start..end` spells, or else `identifier`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize, identifier: u16) -> u16 {
        let length = end - start;
        let (mut words, mut hash) = ([0; WORDS], 0u64);
        for (index, word) in words.iter_mut().enumerate() {
            *word =
                word_at(bytes, start + 8 * index) & MASKS[length.saturating_sub(8 * index).min(8)];
            if self.ignore_case {
                *word |= in_range(*word, b'A', b'Z') >> 2;
            }
            hash = (hash ^ *word).wrapping_mul(self.multiplier);
        }
        let home = (hash >> (u64::BITS - self.bits)) as usize;
        let mut kind = identifier;
        for probe in 0..self.probes {
            let slot = &self.slots[(home + probe) * (8 * WORDS + 4)..][..8 * WORDS + 4];
            let (known, rest) = slot.as_chunks::<8>();
            let mut differences = (usize::from(super::table::cell(rest, 1)) ^ length) as u64;
            for (known, word) in known.iter().zip(words) {
                differences |= u64::from_le_bytes(*known) ^ word;
            }
            kind = core::hint::select_unpredictable(
                differences == 0,
                super::table::cell(rest, 0),
                kind,
            );
        }
        kind
    }
}

/// For each count of bytes, the mask of that many low bytes.
static MASKS: [u64; 9] = {
    let (mut masks, mut count) = ([0; 9], 1);
    while count <= 8 {
        masks[count] = u64::MAX >> (64 - 8 * count);
        count += 1;
    }
    masks
};

/// The eight bytes from `at` on, with zeros for those past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn word_at(bytes: &[u8], at: usize) -> u64 {
    match chunk_at(bytes, at) {
        Some(chunk) => u64::from_le_bytes(*chunk),
        None => {
            crate::scan::cold_path();
            let rest = bytes.get(at..).unwrap_or_default();
            rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
        }
    }
}
