//! What keeps recursive functions from running out of stack.
//!
//! Counting open rules gives the same answer in every build, but can't know how large the user's
//! values make each frame. So the bytes of stack in use are bounded too, in three steps:
//!
//! 1. An entry function asks whether the stack [has room](has_room) for a parse at all. That stops
//!    parses that start one another from their actions.
//! 2. The parse may then use [`FIRST_GRANT`] bytes. A short one seldom needs more, or asks the system.
//! 3. A parse that has used its grant gets a larger one, up to the [`budget`] that the stack allows.

mod bounds;
mod budget;
mod room;
#[cfg(test)]
mod tests;

pub use budget::set_fallback_stack_budget;
pub use room::has_room;

use bounds::{Bounds, stack_pointer};

/// How many rules may be open at once, unless `#[max_depth]` says otherwise.
pub const DEFAULT_MAX_DEPTH: usize = 4096;

const KIB: usize = 1024;

/// The bytes that a parse may use before it looks at the stack's bounds. Where the platform tells
/// none, [`has_room`] has vouched for nothing.
const FIRST_GRANT: usize = if bounds::ARE_KNOWN { 16 * KIB } else { 0 };

/// From this many bytes on, asking for the stack's bounds costs nothing beside the parse.
const LONG_INPUT: usize = KIB;

/// Up to this many open rules, right recursion is plain recursion.
const SHALLOW_DEPTH: usize = 48;

/// The width of the grant in [`Depth::counts`].
const GRANT_BITS: u32 = 16;
const MAX_GRANT_KIB: u64 = (1 << GRANT_BITS) - 1;

/// How far a parse has descended. Each function passes a copy to the ones that it calls.
///
/// It has two fields so that it is passed in registers.
#[derive(Clone, Copy, Debug)]
pub struct Depth {
    /// The number of open rules and, in the low bits, the KiB of stack that the parse is granted.
    counts: u64,
    /// The address at which the grant ends. The stack grows downwards.
    floor: usize,
}

impl Depth {
    /// The depth at an entry function.
    #[inline]
    pub fn start() -> Self {
        let floor = stack_pointer().wrapping_sub(FIRST_GRANT);
        Self { counts: (FIRST_GRANT / KIB) as u64, floor }
    }

    /// The same for a parse of this many `bytes`. A grant is lost when its function returns, so a long
    /// parse that stayed near the end of the first would ask again and again. It asks at once.
    #[inline]
    pub fn start_for(bytes: usize) -> Self {
        let first = Self::start();
        if bytes < LONG_INPUT || !bounds::ARE_KNOWN {
            return first;
        }
        let larger = first.with_larger_grant();
        if larger.floor < first.floor { larger } else { first }
    }

    /// The depth with `count` more rules open.
    #[inline(always)]
    #[must_use]
    pub fn deeper(self, count: usize) -> Self {
        Self { counts: self.counts.wrapping_add((count as u64) << GRANT_BITS), ..self }
    }

    #[inline(always)]
    pub(crate) fn open_rules(self) -> usize {
        (self.counts >> GRANT_BITS) as usize
    }

    /// The depth to go on with, unless more than `limit` rules are open or the stack is nearly
    /// used up.
    #[inline]
    pub fn within(mut self, limit: usize) -> Option<Self> {
        if self.has_more_open_than(limit) {
            return None;
        }
        if self.has_used_grant() {
            self = self.with_larger_grant();
            if self.floor == usize::MAX {
                return None;
            }
        }
        Some(self)
    }

    /// Whether it is not [within](Self::within) `limit`.
    #[inline]
    pub fn exceeds(self, limit: usize) -> bool {
        self.within(limit).is_none()
    }

    /// Whether right recursion should now keep its open rules on the heap. It is so at the latest
    /// when the depth [exceeds](Self::exceeds) `limit`.
    #[inline]
    pub fn is_deep(self, limit: usize) -> bool {
        self.has_more_open_than(limit.min(SHALLOW_DEPTH)) || self.has_used_grant()
    }

    #[inline(always)]
    fn has_more_open_than(self, limit: usize) -> bool {
        self.counts > (limit as u64).saturating_mul(1 << GRANT_BITS) | MAX_GRANT_KIB
    }

    #[inline(always)]
    fn has_used_grant(self) -> bool {
        // Miri's locals have no order in memory, and its stack can't overflow.
        !cfg!(miri) && stack_pointer() < self.floor
    }

    /// If the budget is spent, the result's floor is `usize::MAX`. An `Option` would be returned
    /// through memory, which would enlarge the frame of every recursive function.
    #[cold]
    #[inline(never)]
    fn with_larger_grant(self) -> Self {
        let start = self.floor.wrapping_add((self.counts & MAX_GRANT_KIB) as usize * KIB);
        let used = start.saturating_sub(stack_pointer());
        let budget = match Bounds::around(start) {
            Some(bounds) => budget::within(bounds, start, used / self.open_rules().max(1)),
            None => budget::fallback().min(start),
        };
        if used > budget {
            return Self { floor: usize::MAX, ..self };
        }
        // The budget depends on the size of the frames, so that is measured again further down.
        let grant = budget.min(used.saturating_mul(4).max(64 * KIB));
        let grant_kib = ((grant / KIB) as u64).min(MAX_GRANT_KIB);
        let floor = start - grant_kib as usize * KIB;
        Self { counts: self.counts & !MAX_GRANT_KIB | grant_kib, floor }
    }
}
