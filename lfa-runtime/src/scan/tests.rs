//! Holds each way of scanning against a search byte by byte.

use super::*;

fn check<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) {
    let is_inside = |byte| ranges.iter().any(|&(first, last)| (first..=last).contains(byte));
    for stop_inside in [false, true] {
        let stop = bytes[at..].iter().position(|byte| is_inside(byte) == stop_inside);
        let expected = stop.map_or(bytes.len(), |offset| at + offset);
        let native = if stop_inside { skip_until } else { skip_while };
        assert_eq!(native(bytes, at, &ranges), expected, "{ranges:?} in {bytes:?} at {at}");
        assert_eq!(by_chunks(bytes, at, &ranges, stop_inside, words::first_stop), expected);
        if let (false, Ok(range)) = (stop_inside, ranges[..].try_into()) {
            assert_eq!(skip_few(bytes, at, range), expected);
        }
    }
}

fn check_copies(bytes: &[u8], at: usize) {
    let copies = bytes[at..].iter().take_while(|&&byte| byte == bytes[at]).count();
    let by_words = chunk_at(bytes, at).map(words::first_change);
    assert_eq!(by_words, (at + 16 <= bytes.len()).then_some(copies.min(16)));
    let step = skip_copies(bytes, at) - at;
    assert!(step <= copies && (step >= copies.min(16) || bytes.len() < at + 33));
}

#[test]
fn every_byte_is_classed_at_the_edges_of_every_kind_of_range() {
    let edges = [0u8, 1, 0x2F, 0x7E, 0x7F, 0x80, 0x81, 0xFE, 0xFF];
    for (index, &first) in edges.iter().enumerate() {
        for &last in &edges[index..] {
            for byte in 0..=u8::MAX {
                for neighbour in [first, last.wrapping_add(1)] {
                    let mut bytes = [neighbour; 16];
                    bytes[usize::from(byte) % 16] = byte;
                    check(&bytes, 0, [(first, last)]);
                }
            }
        }
    }
}

#[test]
fn runs_end_right_at_every_length_and_alignment() {
    let ranges = [(0, 0x1F), (b'"', b'"'), (b'a', b'z')];
    for (filler, stop) in [(b'k', b' '), (0xE9, b'"')] {
        for length in 0..40 {
            for place in 0..=length {
                let mut bytes = [filler; 40];
                bytes[place] = stop;
                for at in 0..=length.min(17) {
                    check(&bytes[..length], at, ranges);
                    check(&bytes[..length], at, [(filler, filler)]);
                    check_copies(&bytes[..length], at);
                }
            }
        }
    }
}

#[test]
fn a_bit_set_has_its_members_and_no_others() {
    fn check<const MEMBERS: u64>() {
        for byte in 0..=u8::MAX {
            assert_eq!(is_among::<MEMBERS>(&[byte], 0), byte < 64 && MEMBERS & 1 << byte != 0);
        }
        assert!(!is_among::<MEMBERS>(&[], 0));
    }
    check::<0>();
    check::<1>();
    check::<{ 1 << 63 }>();
    check::<{ 1 << 9 | 1 << 10 | 1 << 32 }>();
    check::<{ u64::MAX }>();
}

#[test]
fn a_start_past_the_end_reads_nothing() {
    for at in [21, usize::MAX - 15, usize::MAX] {
        assert_eq!(skip_while(&[0; 20], at, &[(0, 0)]), at);
        assert_eq!((skip_few(&[0; 20], at, &[(0, 0)]), skip_copies(&[0; 20], at)), (at, at));
        assert!(!has_at(&[0; 20], at, &[0; 4]));
    }
}

#[cfg(unix)]
#[test]
#[expect(unsafe_code, reason = "only the system can make a page unreadable")]
fn nothing_is_read_outside_the_input() {
    // SAFETY: a new private mapping of three pages, of which only the middle one is made readable
    // and handed out. It is zeroed, and stays mapped until the process ends.
    let page = unsafe {
        let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let pages = libc::mmap(core::ptr::null_mut(), 3 * size, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(pages, libc::MAP_FAILED);
        let middle = pages.byte_add(size);
        assert_eq!(libc::mprotect(middle, size, libc::PROT_READ), 0);
        core::slice::from_raw_parts(middle.cast::<u8>(), size)
    };
    for length in 0..70 {
        for bytes in [&page[..length], &page[page.len() - length..]] {
            for at in 0..=length {
                check(bytes, at, [(0, 9)]);
                check_copies(bytes, at);
                assert_eq!(has_at(bytes, at, &[0; 7]), at + 7 <= length);
            }
        }
    }
}

#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(lfa_portable)))]
#[test]
fn vectors_are_in_use() {
    assert!(skip_copies(&[0; 40], 0) > 16, "only a vector takes more than two words");
}
