//! The `prefix` entries.

use std::cell::Cell;

use lfa_macros::grammar;
use lfa_runtime::ErrorKind;

thread_local!(static HOOK_CALLS: Cell<usize> = const { Cell::new(0) });

fn rest_of_input(_: &str, rest: &str) -> Option<usize> {
    HOOK_CALLS.set(HOOK_CALLS.get() + 1);
    Some(rest.len())
}

grammar! {
    #[prefix]
    #[max_depth(20)]
    mod sums(seen: &mut Vec<u8>);
    skip " ";
    token BYTE: u8 = r"[0-9]+" => text!().parse()?;
    #[scan(rest_of_input)] token TAIL = "#";
    pub sum -> u32 { terms:term+ % "+" => terms.iter().sum() }
    pub tail { TAIL }
    term -> u32 { n:BYTE => { seen.push(n); n.into() }, "(" sum ")" }
}

grammar! {
    #[prefix]
    mod scaled;
    token DIGIT: u32 = r"[0-9]" => text!().parse()?;
    pub digits(by: u32) -> Vec<u32> { digit(by * 2)* }
    digit(by: u32) -> u32 { n:DIGIT => n * by }
}

#[test]
fn it_stops_before_the_first_text_that_cannot_be_taken() {
    for (text, value, length) in
        [("1 + 2", 3, 5), ("1 + (2)  3", 3, 7), ("1 ) §", 1, 1), ("4 é", 4, 1)]
    {
        let mut seen = Vec::new();
        assert_eq!(sums::prefix::sum(text, &mut seen).unwrap(), (value, length), "{text}");
        assert_eq!(seen.iter().map(|&it| u32::from(it)).sum::<u32>(), value);
    }
    assert_eq!(scaled::prefix::digits("12x3", 5).unwrap(), (vec![10, 20], 2));
    assert_eq!(scaled::prefix::digits("x", 5).unwrap(), (vec![], 0));
}

#[test]
fn where_the_rule_cannot_end_the_error_is_the_plain_one() {
    for text in ["1 + )", "(1 2", "", "300 + + 1", "1 + 300"] {
        let plain = sums::sum(text, &mut Vec::new()).unwrap_err().to_string();
        assert_eq!(sums::prefix::sum(text, &mut Vec::new()).unwrap_err().to_string(), plain);
    }
    let deep = format!("{}1{} 2", "(".repeat(30), ")".repeat(30));
    assert!(matches!(
        sums::prefix::sum(&deep, &mut Vec::new()).unwrap_err().kind(),
        ErrorKind::TooDeep
    ));
}

#[test]
fn the_text_after_it_is_not_scanned() {
    assert_eq!(sums::prefix::sum("1 # and more", &mut Vec::new()).unwrap(), (1, 1));
    assert_eq!(HOOK_CALLS.get(), 0);
}
