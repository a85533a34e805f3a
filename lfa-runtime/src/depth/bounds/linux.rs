//! The bounds on Linux and Android.
//!
//! The main thread's come from the kernel, since `pthread_getattr_np` needs `/proc` for them in
//! glibc, and in musl gives only the part that is in use so far. For other threads that function
//! makes a system call, so each thread keeps its answer.

use core::ffi::{c_int, c_uint, c_ulong, c_void};
use core::ptr;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::Bounds;

/// Room for a `pthread_attr_t`, which has at most 64 bytes.
type Attributes = [u64; 16];

/// An `rlim_t`.
#[cfg(any(target_env = "musl", target_arch = "x86_64"))]
type Limit = u64;
#[cfg(not(any(target_env = "musl", target_arch = "x86_64")))]
type Limit = c_ulong;

const RLIMIT_STACK: c_int = 3;
const AT_PAGESZ: c_ulong = 6;
/// The address of the program's file name, which the kernel puts at the top of the main stack.
const AT_EXECFN: c_ulong = 31;

/// A larger main stack counts as this large. The kernel maps nothing else so near to its top.
const MAX_MAIN_SIZE: Limit = 120 << 20;

// Those marked `safe` take no pointer that they could misuse.
unsafe extern "C" {
    safe fn getauxval(kind: c_ulong) -> c_ulong;
    safe fn getrlimit(resource: c_int, soft_and_hard: &mut [Limit; 2]) -> c_int;
    safe fn pthread_self() -> usize;
    fn pthread_getattr_np(thread: usize, attributes: &mut Attributes) -> c_int;
    fn pthread_attr_getstack(attributes: &Attributes, low: &mut usize, size: &mut usize) -> c_int;
    fn pthread_attr_destroy(attributes: &mut Attributes) -> c_int;
    safe fn pthread_key_create(key: &mut c_uint, drop: Option<extern "C" fn(*mut c_void)>) -> c_int;
    fn pthread_key_delete(key: c_uint) -> c_int;
    fn pthread_getspecific(key: c_uint) -> *mut c_void;
    fn pthread_setspecific(key: c_uint, value: *const c_void) -> c_int;
}

pub fn current(address: usize) -> Option<Bounds> {
    main_thread().filter(|bounds| bounds.contain(address)).or_else(this_thread)
}

fn main_thread() -> Option<Bounds> {
    static LOW: AtomicUsize = AtomicUsize::new(0);
    static HIGH: AtomicUsize = AtomicUsize::new(0);

    let high = HIGH.load(Ordering::Acquire);
    if high != 0 {
        return Some(Bounds { low: LOW.load(Ordering::Relaxed), high });
    }
    let mut limits = [0; 2];
    if getrlimit(RLIMIT_STACK, &mut limits) != 0 {
        return None;
    }
    let page = getauxval(AT_PAGESZ) as usize;
    let high = (getauxval(AT_EXECFN) as usize).checked_next_multiple_of(page)?;
    let low = high.checked_sub(limits[0].min(MAX_MAIN_SIZE) as usize)?;
    LOW.store(low, Ordering::Relaxed);
    HIGH.store(high, Ordering::Release);
    Some(Bounds { low, high })
}

fn this_thread() -> Option<Bounds> {
    static LOW: ThreadLocal = ThreadLocal::new();
    static HIGH: ThreadLocal = ThreadLocal::new();

    let high = HIGH.get();
    if high != 0 {
        return Some(Bounds { low: LOW.get(), high });
    }
    let bounds = ask_pthread()?;
    if LOW.set(bounds.low) {
        HIGH.set(bounds.high);
    }
    Some(bounds)
}

fn ask_pthread() -> Option<Bounds> {
    let mut attributes = [0; 16];
    let mut low = 0;
    let mut size = 0;
    // SAFETY: The thread is running. The attributes have room and alignment for a `pthread_attr_t`,
    // and are read and destroyed only after the first call has filled them in.
    let status = unsafe {
        if pthread_getattr_np(pthread_self(), &mut attributes) != 0 {
            return None;
        }
        let status = pthread_attr_getstack(&attributes, &mut low, &mut size);
        pthread_attr_destroy(&mut attributes);
        status
    };
    (status == 0).then_some(Bounds { low, high: low + size })
}

/// A number for each thread, which is 0 at first.
struct ThreadLocal {
    /// One more than the `pthread_key_t`, or 0 before there is one.
    key: AtomicUsize,
}

impl ThreadLocal {
    const fn new() -> Self {
        Self { key: AtomicUsize::new(0) }
    }

    fn get(&self) -> usize {
        // SAFETY: The key was created, and is never deleted.
        self.key().map_or(0, |key| unsafe { pthread_getspecific(key) }.addr())
    }

    /// Whether the value could be stored.
    fn set(&self, value: usize) -> bool {
        let Some(key) = self.key() else { return false };
        // SAFETY: The key was created, and is never deleted. Nothing reads through the value.
        unsafe { pthread_setspecific(key, ptr::without_provenance(value)) == 0 }
    }

    fn key(&self) -> Option<c_uint> {
        let known = self.key.load(Ordering::Acquire);
        if known != 0 {
            return Some((known - 1) as c_uint);
        }
        let mut key = 0;
        if pthread_key_create(&mut key, None) != 0 {
            return None;
        }
        match self.key.compare_exchange(0, key as usize + 1, Ordering::AcqRel, Ordering::Acquire) {
            Ok(_) => Some(key),
            Err(known) => {
                // SAFETY: Another thread's key came first, so nothing else has seen this one.
                unsafe { pthread_key_delete(key) };
                Some((known - 1) as c_uint)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;

    #[test]
    fn the_declarations_agree_with_the_c_library() {
        assert!(size_of::<Attributes>() >= size_of::<libc::pthread_attr_t>());
        assert!(align_of::<Attributes>() >= align_of::<libc::pthread_attr_t>());
        assert_eq!(size_of::<[Limit; 2]>(), size_of::<libc::rlimit>());
        assert_eq!(size_of::<usize>(), size_of::<libc::pthread_t>());
        assert_eq!(size_of::<c_uint>(), size_of::<libc::pthread_key_t>());
        assert_eq!(RLIMIT_STACK, libc::RLIMIT_STACK as c_int);
        assert_eq!([AT_PAGESZ, AT_EXECFN], [libc::AT_PAGESZ, libc::AT_EXECFN]);
    }

    #[test]
    fn the_main_stack_ends_where_the_kernel_says() {
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        let line = maps.lines().find(|line| line.ends_with("[stack]")).unwrap();
        let end = line.split(['-', ' ']).nth(1).unwrap();
        assert_eq!(main_thread().unwrap().high, usize::from_str_radix(end, 16).unwrap());
    }
}
