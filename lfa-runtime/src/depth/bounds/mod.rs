//! Where the stack is, as each platform tells it.
//!
//! Each platform's module has a function `current`, which may give the bounds of a stack that isn't
//! the one in use. `--cfg lfa_portable` leaves them all out, for a program with no C library.

#![allow(
    unsafe_code,
    reason = "the stack pointer and the system are only reached through `unsafe`"
)]

/// Declares the module `platform` from the first file whose condition holds, and [`ARE_KNOWN`].
macro_rules! platforms {
    ($($file:literal if $condition:meta,)*) => {
        $(
            #[cfg(all($condition, not(any(miri, lfa_portable))))]
            #[path = $file]
            mod platform;
        )*

        #[cfg(any(miri, lfa_portable, not(any($($condition),*))))]
        mod platform {
            pub fn current(_: usize) -> Option<super::Bounds> {
                None
            }
        }

        /// Whether this platform can tell the bounds of a thread's stack.
        pub const ARE_KNOWN: bool = cfg!(all(any($($condition),*), not(any(miri, lfa_portable))));
    };
}

platforms! {
    "linux.rs" if any(
        all(target_os = "linux", any(target_env = "gnu", target_env = "musl")),
        target_os = "android"
    ),
    "apple.rs" if target_vendor = "apple",
    "windows.rs" if all(windows, not(target_vendor = "win7")),
    "wasm.rs" if all(target_family = "wasm", any(target_os = "unknown", target_os = "wasi")),
}

/// The addresses of a stack, which grows from `high` down to `low`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: usize,
    pub high: usize,
}

impl Bounds {
    /// The bounds of this thread's stack, if they are known and `address` is within them.
    pub fn around(address: usize) -> Option<Self> {
        platform::current(address).filter(|bounds| bounds.contain(address))
    }

    fn contain(self, address: usize) -> bool {
        self.low <= address && address <= self.high
    }
}

/// The address of the top of the stack.
#[cfg(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64",
    not(miri)
))]
#[inline(always)]
pub fn stack_pointer() -> usize {
    let address;
    // SAFETY: It copies one register to another. Without `nostack`, the frame is set up first.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("mov {}, rsp", out(reg) address, options(pure, nomem, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("mov {}, sp", out(reg) address, options(pure, nomem, preserves_flags));
    }
    address
}

/// Roughly the address of the top of the stack. Sanitizers move locals to regions that depend on
/// their frame's size, so in checked builds the marker is always in a frame of the same size.
#[cfg(not(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64",
    not(miri)
)))]
#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn stack_pointer() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}
