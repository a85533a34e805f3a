//! How much of a stack one parse may use.
//!
//! Depth is checked once in each cycle of calls. What the budget leaves free must hold everything
//! between two checks: the frames of one more cycle, the actions, and the making of an error.

use core::sync::atomic::{AtomicUsize, Ordering};

use super::{Bounds, KIB};

/// The most that a parse uses of a thread's stack, however large that is.
///
/// WebAssembly keeps most of each frame on a second stack, which is the engine's and can't be
/// measured. An unoptimised function needs more of that than of the one in memory.
const MOST: usize = if cfg!(target_family = "wasm") { 256 * KIB } else { 1536 * KIB };

/// A parse that has gone deep leaves this much free, unless its frames are very large.
const MARGIN: usize = 256 * KIB;

static FALLBACK: AtomicUsize = AtomicUsize::new(64 * KIB);

/// Sets how many bytes of stack one parse may use where the stack's bounds are unknown.
///
/// They are known for the threads of Linux, Android, Apple's systems and Windows, and for the main
/// thread of WebAssembly, where this setting is not read. It is read on other platforms, and on a
/// stack that isn't the thread's own, such as a coroutine's. There a parse that has used more than
/// `bytes` fails with [`TooDeep`](crate::ErrorKind::TooDeep). The default is 64 KiB.
///
/// Leave room for the caller and for your actions: half of the stack is a good choice. On a platform
/// whose threads have known bounds, less than 16 KiB counts as 16 KiB. The setting holds for the
/// whole program.
///
/// ```
/// // This program parses on coroutines that have 1 MiB each.
/// lfa_runtime::set_fallback_stack_budget(512 * 1024);
/// ```
pub fn set_fallback_stack_budget(bytes: usize) {
    FALLBACK.store(bytes, Ordering::Relaxed);
}

/// The budget on a stack whose bounds are unknown.
pub fn fallback() -> usize {
    FALLBACK.load(Ordering::Relaxed)
}

/// No parse starts with less than this left. A tiny stack keeps two thirds for use.
pub fn reserve(bounds: Bounds) -> usize {
    let size = bounds.high - bounds.low;
    (size / 16).clamp(48 * KIB, 128 * KIB).min(size / 3)
}

/// The budget of a parse that began at the address `start`, and whose rules have taken `frame` bytes
/// each on average.
pub fn within(bounds: Bounds, start: usize, frame: usize) -> usize {
    let room = start - bounds.low;
    let reserve = reserve(bounds);
    // The next cycle of calls is hardly larger than all the earlier ones together.
    let half = room.saturating_sub(reserve) / 2;
    let all_but_margin = room.saturating_sub(MARGIN.max(reserve + 2 * frame));
    half.max(all_but_margin).min(MOST)
}
