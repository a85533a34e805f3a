//! The data of the runtime's `LexerTable` and `Keywords`.

use lfa_theory::light::Gather;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::format_ident;

use lfa_analysis::lexer::{Keywords, LexemeId};
use lfa_theory::Id;

use super::matchers::Named;
use super::{Emitter, byte_string};
use crate::emit::names::number;
use crate::quote;

/// How many keywords may be hashed in the search for a multiplier with no collisions.
const HASHING_BUDGET: usize = 20_000;

impl Emitter<'_> {
    /// `__LEXER`, and `__by_table`, which scans one token with it.
    pub fn table(&self) -> TokenStream {
        let table = self.lexer.table(&|lexeme| self.code(lexeme));
        let [narrow, wide, rows, notes] =
            [&table.narrow, &table.wide, &table.rows, &table.notes].map(|it| byte_string(it));
        let classes = number(table.classes);
        let mut parameters = TokenStream::new();
        let mut memo = quote!(&mut __rt::Memo::new());
        if self.lexer.needs_memo() {
            parameters.extend(quote!(__memo: &mut __rt::Memo,));
            memo = quote!(__memo);
        }
        let (attribute, body) = if self.lexer.is_plain() {
            let keywords = self.keyword_cases();
            let body = quote! {
                let __bytes = __rt::Text::bytes(__input);
                let (__code, __end) = __rt::LexerTable::scan(&__LEXER, __input, __start, __state, #memo);
                (match __code { #keywords _ => __code }, __end)
            };
            (quote!(#[cold]), body)
        } else {
            parameters.extend(quote!(__can_take: __rt::CanTake<'_>,));
            let body = quote!(__rt::LexerTable::scan_for(&__LEXER, __input, __start, __state, #memo, __can_take));
            (TokenStream::new(), body)
        };
        let starts = table.starts.iter().map(|&start| number(start));
        let text = self.text();
        quote! {
            static __LEXER: __rt::LexerTable<'static> =
                __rt::LexerTable { narrow: #narrow, wide: #wide, rows: #rows, classes: #classes, notes: #notes };
            #attribute
            #[inline(never)]
            fn __by_table(
                __input: &#text, __start: __rt::Offset, __mode: ::core::primitive::u16, #parameters
            ) -> __rt::Match {
                let __state = [#(#starts),*][__mode as __rt::Offset];
                #body
            }
        }
    }

    /// The call of `__by_table` at `__start`. It reads `__state` and `__can_take`.
    pub fn by_table(&self) -> TokenStream {
        let mode = self.mode();
        let memo = self.lexer.needs_memo().then(|| quote!(&mut __state.1,));
        let can_take = (!self.lexer.is_plain()).then(|| quote!(__can_take));
        quote!(__by_table(__input, __start, #mode, #memo #can_take))
    }

    /// The arms that tell a keyword from the identifier that the table takes it for.
    fn keyword_cases(&self) -> TokenStream {
        let mut cases = TokenStream::new();
        for mode in self.lexer.modes.ids() {
            let named = self.base(mode);
            for keywords in &named.scanner.keywords {
                let plain = number(self.code(keywords.identifier).into());
                let exact = self.code_at(named, keywords.identifier, &quote!(__end));
                cases.extend(quote!(#plain => #exact,));
            }
        }
        cases
    }

    /// The constants that look up the keywords of a scanner's identifiers.
    pub fn keywords(&self, named: Named) -> TokenStream {
        let mut constants = TokenStream::new();
        for keywords in &named.scanner.keywords {
            constants.extend(self.hash_table(&keywords_name(named, keywords.identifier), keywords));
        }
        constants
    }

    fn hash_table(&self, name: &Ident, keywords: &Keywords) -> TokenStream {
        let mut width = 8;
        for (text, _) in &keywords.words {
            width = text.len().next_multiple_of(8).max(width);
        }
        let mut padded = Vec::new();
        for (text, _) in &keywords.words {
            padded.push([&text[..], &vec![0; width - text.len()]].concat());
        }
        let Hashing { bits, multiplier, probes, places } = Hashing::search(&padded);
        let mut slots = vec![0; (width + 4) * ((1 << bits) + probes - 1)];
        for (index, (text, lexeme)) in keywords.words.iter().enumerate() {
            let tail = [self.code(*lexeme), text.len() as u16].map(u16::to_le_bytes);
            let slot = [&padded[index], tail.as_flattened()].concat();
            slots[places[index] * slot.len()..][..slot.len()].copy_from_slice(&slot);
        }
        let ignore_case = keywords.ignore_case;
        let [words, probes] = [width / 8, probes].map(number);
        let slots = byte_string(&slots);
        let multiplier = Literal::u64_unsuffixed(multiplier);
        quote! {
            const #name: __rt::Keywords<#words> = __rt::Keywords {
                slots: #slots, bits: #bits, multiplier: #multiplier, probes: #probes, ignore_case: #ignore_case,
            };
        }
    }
}

pub fn keywords_name(named: Named, identifier: LexemeId) -> Ident {
    format_ident!("__KEYWORDS_{}_{}", named.tag, identifier.index())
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
            |text: &Vec<u8>| text.as_chunks().0.iter().map(|&w| u64::from_le_bytes(w)).gather();
        let keys: Vec<Vec<u64>> = padded.iter().map(as_words).gather();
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
