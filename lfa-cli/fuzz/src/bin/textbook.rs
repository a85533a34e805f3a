#![no_main]

use lfa_cli_fuzz::check;
use lfa_cli_fuzz::read::{Spacing, Warnings, textbook, typeset};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let spacing = [Spacing::Guess, Spacing::Compact, Spacing::Spaced][bytes.len() % 3];
    check(bytes, |text| Ok(textbook::read(text, spacing, &mut Warnings::default())?.into()));
    if let Ok(text) = str::from_utf8(bytes) {
        let place = typeset::plain(text).err().and_then(|error| error.span);
        place.into_iter().for_each(|span| lfa_cli_fuzz::check_place(text, span));
        textbook::classify(text, spacing);
    }
});
