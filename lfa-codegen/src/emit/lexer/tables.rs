//! The data of the runtime's `LexerTable` and `Keywords`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Emitter, byte_string, keywords_name};
use crate::emit::names::number;
use lfa_analysis::lexer::Keywords;

/// How many keywords may be hashed in the search for a multiplier with no collisions.
const HASHING_BUDGET: usize = 20_000;

/// The item `__LEXER`, and the start state of each mode. That of `main` is 1.
pub fn table(emitter: &Emitter) -> (TokenStream, Vec<usize>) {
    let table = emitter.lexer.table(&|lexeme| emitter.code(lexeme));
    let [narrow, wide, rows] = [&table.narrow, &table.wide, &table.rows].map(|it| byte_string(it));
    let classes = number(table.classes);
    let item = quote! {
        static __LEXER: __rt::LexerTable =
            __rt::LexerTable { narrow: #narrow, wide: #wide, rows: #rows, classes: #classes };
    };
    (item, table.starts)
}

/// The constant that looks up an identifier's keywords.
pub fn keywords(emitter: &Emitter, keywords: &Keywords) -> TokenStream {
    let longest = keywords.words.iter().map(|(text, _)| text.len()).max().unwrap_or(1);
    let width = longest.next_multiple_of(8);
    let padded: Vec<Vec<u8>> = (keywords.words.iter())
        .map(|(text, _)| text.iter().copied().chain(std::iter::repeat(0)).take(width).collect())
        .collect();
    let Hashing { bits, multiplier, probes, places } = Hashing::search(&padded);
    let mut slots = vec![vec![0; width + 4]; (1 << bits) + probes - 1];
    for ((place, padded), (text, lexeme)) in places.into_iter().zip(padded).zip(&keywords.words) {
        let tail = [emitter.code(*lexeme), text.len() as u16].map(u16::to_le_bytes);
        slots[place] = [&padded, tail.as_flattened()].concat();
    }
    let (name, ignore_case) = (keywords_name(keywords.identifier), keywords.ignore_case);
    let (words, slots, probes) = (number(width / 8), byte_string(&slots.concat()), number(probes));
    let multiplier = Literal::u64_unsuffixed(multiplier);
    quote! {
        const #name: __rt::Keywords<#words> = __rt::Keywords {
            slots: #slots, bits: #bits, multiplier: #multiplier, probes: #probes, ignore_case: #ignore_case,
        };
    }
}

/// A hash function as the runtime's `Keywords` has it, and the slot of each keyword under it.
struct Hashing {
    bits: u32,
    multiplier: u64,
    probes: usize,
    places: Vec<usize>,
}

impl Hashing {
    /// The first hashing with no collisions, or else the best that the budget finds.
    fn search(padded: &[Vec<u8>]) -> Self {
        let as_words =
            |text: &Vec<u8>| text.as_chunks().0.iter().map(|&w| u64::from_le_bytes(w)).collect();
        let keys: Vec<Vec<u64>> = padded.iter().map(as_words).collect();
        let bits = (3 * keys.len()).next_power_of_two().ilog2();
        let mut best = Self::new(&keys, bits, 0x9E37_79B9_7F4A_7C15);
        let mut multiplier = best.multiplier;
        for _ in 0..HASHING_BUDGET / keys.len() {
            if best.probes == 1 {
                break;
            }
            multiplier = (multiplier ^ multiplier >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) | 1;
            best = std::cmp::min_by_key(best, Self::new(&keys, bits, multiplier), |h| h.probes);
        }
        best
    }

    fn new(keys: &[Vec<u64>], bits: u32, multiplier: u64) -> Self {
        let mut taken = vec![false; (1 << bits) + keys.len()];
        let mut hashing = Self { bits, multiplier, probes: 1, places: Vec::new() };
        for key in keys {
            let hash = key.iter().fold(0u64, |hash, word| (hash ^ word).wrapping_mul(multiplier));
            let home = (hash >> (u64::BITS - bits)) as usize;
            let distance = taken[home..].iter().take_while(|&&taken| taken).count();
            taken[home + distance] = true;
            hashing.places.push(home + distance);
            hashing.probes = hashing.probes.max(distance + 1);
        }
        hashing
    }
}
