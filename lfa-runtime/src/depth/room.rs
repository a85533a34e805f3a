//! Whether the stack has room for a parse to start.
//!
//! Asking for the thread's bounds would double the time of a very short parse, and `no_std` has no
//! thread-local variables. So a table remembers the pages of stack on which parses have had room.
//!
//! An entry outlives its thread, and its page may later lie near the end of another thread's stack.
//! That does no harm: the table holds at most one page of each 128 KiB, so parses that start one
//! another miss their check for a page or two, which the reserve covers.

use core::sync::atomic::{AtomicUsize, Ordering};

use super::{Bounds, bounds, budget, stack_pointer};
use crate::error::Failure;

const PAGE_BITS: u32 = 12;
const REGION_BITS: u32 = 17;
const SLOT_BITS: u32 = 6;

/// The number of a page, or 0. It has a cache line to itself, since threads write their own.
#[repr(align(64))]
struct Slot(AtomicUsize);

static ROOMY_PAGES: [Slot; 1 << SLOT_BITS] = [const { Slot(AtomicUsize::new(0)) }; 1 << SLOT_BITS];

/// Whether a parse may start here. If not, `failure` is told that it is too deep.
#[inline]
pub fn has_room<E>(failure: &mut Failure<E>) -> bool {
    if !bounds::ARE_KNOWN {
        return true;
    }
    let here = stack_pointer();
    if slot(here).load(Ordering::Relaxed) == here >> PAGE_BITS || measure(here) {
        return true;
    }
    failure.too_deep((0, 0));
    false
}

/// The slot of the region that `address` is in, by Fibonacci hashing.
#[inline(always)]
fn slot(address: usize) -> &'static AtomicUsize {
    let hash = ((address >> REGION_BITS) as u32).wrapping_mul(0x9E37_79B9);
    &ROOMY_PAGES[(hash >> (u32::BITS - SLOT_BITS)) as usize].0
}

#[cold]
#[inline(never)]
fn measure(here: usize) -> bool {
    let Some(bounds) = Bounds::around(here) else { return true };
    if here - bounds.low < budget::reserve(bounds) {
        return false;
    }
    // Two threads that took a slot from each other would be slower than one that goes without.
    let page = slot(here).load(Ordering::Relaxed);
    if page == 0 || page >> (REGION_BITS - PAGE_BITS) == here >> REGION_BITS {
        slot(here).store(here >> PAGE_BITS, Ordering::Relaxed);
    }
    true
}
