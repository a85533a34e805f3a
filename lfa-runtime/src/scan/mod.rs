//! Finds the end of a run of bytes: a string's body, a comment, blanks, digits.
//!
//! A set of bytes is a few inclusive ranges. Generated code passes constants and everything here is
//! inlined, so each call becomes a loop for that one set. The loop takes 16 bytes at a time with
//! SSE2 on x86-64 and with NEON on 64-bit ARM, and 8 at a time elsewhere or with
//! `--cfg lfa_portable`.

#[cfg(test)]
mod tests;

/// Scans by the module whose condition holds, or else by `words`, which the tests always have.
macro_rules! vectors {
    ($($module:ident if $condition:meta,)*) => {
        $(
            #[cfg(all($condition, not(lfa_portable)))]
            mod $module;
            #[cfg(all($condition, not(lfa_portable)))]
            use $module::{first_change, first_stop};
        )*
        #[cfg(any(test, lfa_portable, not(any($($condition),*))))]
        mod words;
        #[cfg(any(lfa_portable, not(any($($condition),*))))]
        use words::{first_change, first_stop};
    };
}

vectors! {
    sse2 if all(target_arch = "x86_64", target_feature = "sse2"),
    neon if all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
}

/// How many bytes [`skip_few`] tests one by one.
const FEW: usize = 5;

/// The first position from `at` on whose byte is in none of `ranges`, or else the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while<const N: usize>(bytes: &[u8], at: usize, ranges: &[(u8, u8); N]) -> usize {
    by_widest_chunks(bytes, at, ranges, false)
}

/// The first position from `at` on whose byte is in one of `ranges`, or else the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until<const N: usize>(bytes: &[u8], at: usize, ranges: &[(u8, u8); N]) -> usize {
    by_widest_chunks(bytes, at, ranges, true)
}

/// [`skip_while`], for runs that are mostly short. A branch that is predicted lets the processor go
/// on at once, where the result of a vector test takes some twenty cycles to arrive.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_few(bytes: &[u8], mut at: usize, range: &[(u8, u8); 1]) -> usize {
    let [(first, last)] = *range;
    if let Some(few) = chunk_at::<FEW>(bytes, at) {
        for &byte in few {
            if byte < first || last < byte {
                return at;
            }
            at += 1;
        }
    }
    skip_while(bytes, at, range)
}

/// Moves past some of the copies of the byte at `at`: as many as one step can take, and none near
/// the end of the input. Indentation is such a run, whether of spaces or of tabs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_copies(bytes: &[u8], at: usize) -> usize {
    chunk_at(bytes, at).map_or(at, |chunk| at + first_change(chunk))
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[expect(clippy::redundant_closure, reason = "a named function's shim may not be inlined")]
fn by_widest_chunks<const N: usize>(
    bytes: &[u8],
    at: usize,
    ranges: &[(u8, u8); N],
    stop_inside: bool,
) -> usize {
    by_chunks(
        bytes,
        at,
        ranges,
        stop_inside,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |chunk, ranges, stop_inside| first_stop(chunk, ranges, stop_inside),
    )
}

/// The run stops at a byte whose membership of `ranges` is `stop_inside`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_chunks<const N: usize, const WIDTH: usize>(
    bytes: &[u8],
    mut at: usize,
    ranges: &[(u8, u8); N],
    stop_inside: bool,
    first_stop: impl Fn(&[u8; WIDTH], &[(u8, u8); N], bool) -> Option<usize>,
) -> usize {
    // Most runs end in the first chunk, and so are spared the setting up of the loop.
    if let Some(chunk) = chunk_at(bytes, at) {
        if let Some(offset) = first_stop(chunk, ranges, stop_inside) {
            return at + offset;
        }
        at += WIDTH;
        while let Some(chunk) = chunk_at(bytes, at) {
            match first_stop(chunk, ranges, stop_inside) {
                Some(offset) => return at + offset,
                None => at += WIDTH,
            }
        }
    }
    by_bytes(bytes, at, ranges, stop_inside)
}

/// For the last few bytes of the input.
#[cold]
fn by_bytes(bytes: &[u8], mut at: usize, ranges: &[(u8, u8)], stop_inside: bool) -> usize {
    while let Some(&byte) = bytes.get(at)
        && ranges.iter().any(|&(first, last)| first <= byte && byte <= last) != stop_inside
    {
        at += 1;
    }
    at
}

/// Tells the optimiser that the caller's branch is rare. It gives the same branch weights as
/// `core::hint::cold_path`, which needs Rust 1.95.
#[cold]
#[inline(always)]
pub(crate) fn cold_path() {}

/// The byte at `at`, or 256 at the end of the input.
#[inline(always)]
pub fn peek(bytes: &[u8], at: usize) -> usize {
    if at < bytes.len() {
        bytes[at] as usize
    } else {
        cold_path();
        256
    }
}

/// `None`, on a path that the optimiser should take for rare. Unless told, it gives each test even
/// odds, and so neglects whatever comes after a few of them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn refuse<T>() -> Option<T> {
    cold_path();
    None
}

/// Whether the byte at `at` is one of those under 64 whose bits are set in `MEMBERS`. A table takes
/// half the instructions that a test of the bit does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_among<const MEMBERS: u64>(bytes: &[u8], at: usize) -> bool {
    let table = const { &table_of(MEMBERS) };
    table[peek(bytes, at)]
}

/// For each result of [`peek`], whether its bit is set in `members`.
const fn table_of(members: u64) -> [bool; 257] {
    let mut table = [false; 257];
    let mut byte = 0;
    while byte < 64 {
        table[byte] = members >> byte & 1 == 1;
        byte += 1;
    }
    table
}

/// The `WIDTH` bytes from `at` on, if there are that many.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn chunk_at<const WIDTH: usize>(bytes: &[u8], at: usize) -> Option<&[u8; WIDTH]> {
    bytes.get(at..)?.first_chunk()
}

/// Whether `literal` stands at `at`. It compiles to a comparison of words.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has_at<const N: usize>(bytes: &[u8], at: usize, literal: &[u8; N]) -> bool {
    chunk_at(bytes, at) == Some(literal)
}

const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// The high bit of each byte of `word` that lies between `first` and `last`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn in_range(word: u64, first: u8, last: u8) -> u64 {
    // Sums of seven-bit numbers carry into the high bit of their own byte, and no further.
    let at_least = |bound: u8| {
        let low = (word & !HIGH_BITS) + u64::from_le_bytes([0x80 - (bound & 0x7F); 8]);
        if bound < 0x80 { low | word } else { low & word }
    };
    at_least(first) & !last.checked_add(1).map_or(0, at_least) & HIGH_BITS
}
