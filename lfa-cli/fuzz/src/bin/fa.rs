#![no_main]

use lfa_cli_fuzz::read::{Warnings, definition, fa};
use lfa_cli_fuzz::{LIMIT, check};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes, |text| Ok(fa::read(text, LIMIT, &mut Warnings::default())?.into()));
    check(bytes, definition::read);
});
