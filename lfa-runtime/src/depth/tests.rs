extern crate std;

use core::hint::black_box;
use std::thread;

use super::*;
use crate::error::Failure;

fn on_stack<T: Send + 'static>(size: usize, work: fn() -> T) -> T {
    thread::Builder::new().stack_size(size).spawn(work).unwrap().join().unwrap()
}

/// Recurses, with frames of at least `FRAME` bytes, until it is refused. Gives the address there.
#[inline(never)]
fn descend<const FRAME: usize>(depth: Depth) -> usize {
    let mut frame = [0u8; FRAME];
    black_box(&mut frame);
    match depth.deeper(1).within(usize::MAX) {
        Some(depth) => black_box(descend::<FRAME>(depth)),
        None => stack_pointer(),
    }
}

fn bytes_used<const FRAME: usize>() -> usize {
    stack_pointer() - descend::<FRAME>(Depth::start())
}

#[test]
fn open_rules_are_counted_exactly() {
    let depth = Depth::start().deeper(7);
    assert_eq!(depth.open_rules(), 7);
    assert!(depth.exceeds(6) && !depth.exceeds(7) && !depth.exceeds(usize::MAX));
    assert!(depth.is_deep(6) && !depth.is_deep(7) && depth.deeper(42).is_deep(100));
}

#[test]
#[cfg_attr(any(miri, lfa_portable), ignore = "the bounds are unknown")]
fn a_thread_knows_its_own_bounds_and_no_others() {
    let bounds = on_stack(4096 * KIB, || {
        assert_eq!(Bounds::around(core::ptr::from_ref(&*std::boxed::Box::new(0)).addr()), None);
        assert_eq!(Bounds::around(stack_pointer()), Bounds::around(stack_pointer()));
        Bounds::around(stack_pointer()).unwrap()
    });
    assert!((4000 * KIB..4200 * KIB).contains(&(bounds.high - bounds.low)));
}

#[test]
#[cfg_attr(any(miri, lfa_portable), ignore = "the bounds are unknown")]
fn a_descent_stops_on_any_stack_and_uses_a_fair_part() {
    for size in [128, 129, 200, 256, 512, 1024] {
        assert!(on_stack(size * KIB, bytes_used::<16>) > size * KIB / 5);
        assert!(on_stack(size * KIB, bytes_used::<{ 40 * KIB }>) > size * KIB / 5);
    }
    on_stack(1024 * KIB, bytes_used::<{ 300 * KIB }>);
    assert!(on_stack(2048 * KIB, bytes_used::<16>) >= 1535 * KIB);
    assert!(on_stack(2048 * KIB, bytes_used::<{ 100 * KIB }>) >= 1535 * KIB);
}

#[test]
#[cfg_attr(any(miri, lfa_portable), ignore = "the bounds are unknown")]
fn parses_that_start_one_another_stop_on_stacks_that_are_used_again() {
    fn nest() -> usize {
        if has_room(&mut Failure::<()>::new()) { black_box(nest()) + 1 } else { 0 }
    }
    for size in [8192, 128, 1024, 128, 64, 2048, 128] {
        assert!(on_stack(size * KIB, nest) > 10);
    }
}

#[test]
#[cfg_attr(miri, ignore = "the stack isn't measured")]
fn an_unknown_stack_has_the_budget_that_was_set() {
    // A parse that began above this thread's stack stands for one on a coroutine's.
    fn exceeds_after(used: usize) -> bool {
        Depth { counts: 0, floor: stack_pointer() + used }.exceeds(usize::MAX)
    }
    on_stack(128 * KIB, || {
        assert!(exceeds_after(900 * KIB));
        set_fallback_stack_budget(1024 * KIB);
        assert!(!exceeds_after(900 * KIB) && exceeds_after(1100 * KIB));
    });
}
