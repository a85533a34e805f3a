//! Knuth's binary numbers: `cargo run --example binary -- 1101.01`
//!
//! A bit's worth depends on its place, which is an inherited attribute. After the point that place
//! depends on the fraction's length, which is a synthesized attribute of the fraction itself.

use std::env;
use std::process::ExitCode;

use lfa_macros::grammar;

grammar! {
    mod binary;

    pub number -> f64 {
        whole:bits(0) "." part:bits(-part.len) => whole.value + part.value,
        whole:bits(0) => whole.value,
    }

    // `scale` is the power of two that the last bit stands for.
    bits(scale: i32) -> { value: f64, len: i32 } {
        high:bits(scale + 1) low:bit(scale) => { value: high.value + low, len: high.len + 1 },
        only:bit(scale) => { value: only, len: 1 },
    }

    #[name = "a binary digit"]
    bit(scale: i32) -> f64 { "0" => 0.0, "1" => 2f64.powi(scale) }
}

fn main() -> ExitCode {
    let Some(text) = env::args_os().nth(1) else {
        eprintln!("give a binary number, such as 1101.01");
        return ExitCode::FAILURE;
    };
    let text = text.to_string_lossy().into_owned();
    match binary::number(&text) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.render("input", &text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_has_its_value_wherever_the_point_is() {
        for byte in 0..=u8::MAX {
            for places in 1..8 {
                let mut text = format!("{byte:08b}");
                text.insert(8 - places, '.');
                let expected = f64::from(byte) / f64::from(1 << places);
                assert_eq!(binary::number(&text).unwrap(), expected, "{text}");
            }
        }
    }

    #[test]
    fn a_wrong_digit_is_an_error() {
        assert_eq!(binary::number("10.21").unwrap_err().span(), 3..4);
    }
}
