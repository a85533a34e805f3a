//! The bounds on macOS and iOS, which keep them in the thread's own record.

use super::Bounds;

unsafe extern "C" {
    safe fn pthread_self() -> usize;
    fn pthread_get_stackaddr_np(thread: usize) -> *mut core::ffi::c_void;
    fn pthread_get_stacksize_np(thread: usize) -> usize;
}

pub fn current(_: usize) -> Option<Bounds> {
    let thread = pthread_self();
    // SAFETY: The thread is the one that is running, so its record is alive.
    let high = unsafe { pthread_get_stackaddr_np(thread) }.addr();
    // SAFETY: The same.
    let size = unsafe { pthread_get_stacksize_np(thread) };
    Some(Bounds { low: high.checked_sub(size)?, high })
}
