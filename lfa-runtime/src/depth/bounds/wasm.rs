//! The bounds of the stack that WebAssembly keeps in linear memory, which the linker lays out.

use super::Bounds;

unsafe extern "C" {
    // Only their addresses are taken.
    static __stack_low: u8;
    static __stack_high: u8;
}

pub fn current(_: usize) -> Option<Bounds> {
    Some(Bounds { low: (&raw const __stack_low).addr(), high: (&raw const __stack_high).addr() })
}
