//! Sixteen bytes at a time, on 64-bit ARM.

#![expect(unsafe_code, reason = "vector instructions are only reached through `unsafe`")]

use core::arch::aarch64::{
    uint8x16_t, vceqq_u8, vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8,
    vreinterpret_u64_u8, vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
};

/// The offset of the first byte whose membership of `ranges` is `stop_inside`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first_stop<const N: usize>(
    chunk: &[u8; 16],
    ranges: &[(u8, u8); N],
    stop_inside: bool,
) -> Option<usize> {
    // SAFETY: this module is only compiled for targets with NEON. The one load is of the 16 bytes
    // of `chunk`, and needs no alignment.
    let inside = nibbles(unsafe {
        let bytes = vld1q_u8(chunk.as_ptr());
        let mut inside = vdupq_n_u8(0);
        for &(first, last) in ranges {
            let in_range = if first == last {
                vceqq_u8(bytes, vdupq_n_u8(first))
            } else {
                // A byte under `first` wraps round to more than the range's width.
                vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(first)), vdupq_n_u8(last - first))
            };
            inside = vorrq_u8(inside, in_range);
        }
        inside
    });
    let stops = if stop_inside { inside } else { !inside };
    if stops == 0 { None } else { Some(stops.trailing_zeros() as usize / 4) }
}

/// The offset of the first byte that differs from the one before it, or else the length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first_change(chunk: &[u8; 17]) -> usize {
    // SAFETY: as above. The loads are of the 16 bytes from offsets 0 and 1 of the 17.
    let repeats = unsafe { vceqq_u8(vld1q_u8(chunk.as_ptr()), vld1q_u8(chunk.as_ptr().add(1))) };
    1 + nibbles(repeats).trailing_ones() as usize / 4
}

/// Four bits for each lane of a comparison, the first lane lowest. NEON has no `movemask`, so this
/// keeps the middle eight bits of each pair of lanes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn nibbles(lanes: uint8x16_t) -> u64 {
    // SAFETY: the target has NEON, and these touch no memory.
    unsafe {
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(lanes))))
    }
}
