//! A cache of chains of unit reductions, for a parser that only has to say yes or no.
//!
//! An operand climbs one rule for each level of precedence, so most moves of an LR parser only
//! replace the top state. Where such a chain ends depends on three things: that state, the one under
//! it, and the terminal. A table of all the triples would be huge, but an input meets few of them.
//!
//! An entry is one atomic word that holds its own key, and never becomes wrong. So all the parses of a
//! grammar share one cache, on any thread, and none can tell what the others have put there.

#[cfg(target_has_atomic = "64")]
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Action, Tables};

#[cfg(target_has_atomic = "64")]
use packing::*;

/// An entry is its key (two states and a terminal), the last state, and the code of its action.
#[cfg(target_has_atomic = "64")]
mod packing {
    pub const INDEX_BITS: u32 = 13;
    pub const STATE_BITS: u32 = 13;
    pub const TERMINAL_BITS: u32 = 10;
    pub const CODE_BITS: u32 = u64::BITS - 3 * STATE_BITS - TERMINAL_BITS;
}

/// The cache for one grammar's tables. It is empty on a target with no 64-bit atomics.
pub struct Chains {
    #[cfg(target_has_atomic = "64")]
    entries: [AtomicU64; 1 << INDEX_BITS],
}

impl Chains {
    /// A cache with nothing in it.
    pub const fn empty() -> Self {
        Self {
            #[cfg(target_has_atomic = "64")]
            entries: [const { AtomicU64::new(0) }; 1 << INDEX_BITS],
        }
    }

    /// The state that unit reductions on `terminal` make of `top`, which stands on `below`, and what
    /// that state does.
    #[inline(always)]
    pub(super) fn follow(
        &self,
        tables: &Tables<'_>,
        below: usize,
        top: usize,
        terminal: u16,
    ) -> (usize, Action) {
        #[cfg(target_has_atomic = "64")]
        if tables.states() <= 1 << STATE_BITS && tables.terminals < 1 << TERMINAL_BITS {
            let states = (below as u64) << STATE_BITS | top as u64;
            // No key is 0, as that of an empty entry is.
            let key = states << TERMINAL_BITS | (u64::from(terminal) + 1);
            let index = key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - INDEX_BITS);
            let slot = &self.entries[index as usize];
            let entry = slot.load(Relaxed);
            if entry >> (STATE_BITS + CODE_BITS) == key {
                let last = (entry >> CODE_BITS) as usize % (1 << STATE_BITS);
                return (last, tables.decode(entry as usize % (1 << CODE_BITS)));
            }
            let (last, code) = climb(tables, below, top, terminal);
            if code < 1 << CODE_BITS {
                slot.store((key << STATE_BITS | last as u64) << CODE_BITS | code as u64, Relaxed);
            }
            return (last, tables.decode(code));
        }
        let (last, code) = climb(tables, below, top, terminal);
        (last, tables.decode(code))
    }
}

/// What [`Chains::follow`] gives, by the tables alone, with the action as its code.
#[cfg_attr(not(debug_assertions), inline(never))]
#[cfg_attr(debug_assertions, inline)]
fn climb(tables: &Tables<'_>, below: usize, mut top: usize, terminal: u16) -> (usize, usize) {
    loop {
        let code = tables.code(top, terminal);
        match tables.decode(code) {
            Action::Reduce(production) if tables.length(production) == 1 => {
                top = tables.goto(below, tables.head(production));
            }
            _ => return (top, code),
        }
    }
}
