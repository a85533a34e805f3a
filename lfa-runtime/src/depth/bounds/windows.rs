//! The bounds on Windows, which are those of the running fiber if there is one.

use super::Bounds;

#[link(name = "kernel32")]
unsafe extern "system" {
    /// It only writes through its two references.
    safe fn GetCurrentThreadStackLimits(low: &mut usize, high: &mut usize);
}

/// The guard pages, and what Rust's standard library sets aside to report an overflow.
const UNUSABLE: usize = 32 * 1024;

pub fn current(address: usize) -> Option<Bounds> {
    let mut bounds = Bounds { low: 0, high: 0 };
    GetCurrentThreadStackLimits(&mut bounds.low, &mut bounds.high);
    // An address in the unusable part is still on this stack, with no room left.
    let low = (bounds.low + UNUSABLE).min(address);
    bounds.contain(address).then_some(Bounds { low, ..bounds })
}
