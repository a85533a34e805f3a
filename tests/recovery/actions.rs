//! Actions that fail in `recover`.

use lfa_macros::grammar;

use crate::messages;

grammar! {
    #[recover]
    mod sums(log: &mut Vec<u8>);
    skip " ";
    token BYTE: u8 = r"[0-9]+" => text!().parse()?;
    pub all -> Vec<u8> { (line ";")* }
    line -> u8 { n:quotient => { log.push(n); n } }
    quotient -> u8 { BYTE, a:quotient "/" b:BYTE => a.checked_div(b).ok_or("by zero")? }
}

grammar! {
    #[recover]
    mod guarded(scale: u8);
    skip " ";
    token BYTE: u8 = r"[0-9]+" => text!().parse()?;
    token NAME = r"[a-z]+";
    pub all -> Vec<String> { line* }
    line -> String {
        name:NAME "=" values:BYTE+ ";" => {
            if name == "no" { Err("not that name")? }
            format!("{name}={}", values[0] * scale)
        },
        error ";" => format!("<{}>", text!()),
    }
}

grammar! {
    #[recover(pure)]
    mod pure(runs: &mut usize);
    skip " ";
    token BYTE: u8 = r"[0-9]+" => { *runs += 1; text!().parse()? };
    pub all -> Vec<u8> { line* }
    line -> u8 { n:BYTE ";" => { if n == 0 { recoverable!("zero") } n }, error ";" => 99 }
}

grammar! {
    #[recover]
    mod mixed(runs: &mut usize);
    skip " ";
    token BYTE: u8 = r"[0-9]+" => { *runs += 1; text!().parse()? };
    pub all -> Vec<u8> { line* }
    line -> u8 { n:BYTE ";" => { if n == 0 { recoverable!("zero") } n } }
}

#[test]
fn pure_actions_run_again_only_after_a_failure() {
    for (text, value, places, count) in [
        ("1; 2;", &[1, 2][..], &[][..], 2),
        ("0; 2; 0;", &[0, 2, 0], &[0, 6], 3),
        ("0; 2 3;", &[0, 2, 3], &[0, 5], 2 + 3),
        ("0; 300; 2;", &[0, 99, 2], &[0, 3], 2 + 3),
    ] {
        let mut runs = 0;
        let (got, errors) = pure::recover::all(text, &mut runs);
        assert_eq!((&got.unwrap()[..], &starts(&errors)[..], runs), (value, places, count));
    }
}

#[test]
fn recoverable_errors_on_both_sides_of_a_failure_are_listed_once() {
    let mut runs = 0;
    let (value, errors) = mixed::recover::all("0; 300; 0; 400;", &mut runs);
    assert_eq!((value, starts(&errors), runs), (None, vec![0, 3, 8, 11], 4));
}

fn starts<E>(errors: &[lfa_runtime::Error<E>]) -> Vec<usize> {
    errors.iter().map(|error| error.span().start).collect()
}

#[test]
fn each_independent_failure_is_reported_and_each_action_runs_once() {
    for (text, places) in [
        ("1; 300; 2; 4/0; 999/0; 3;", &[3, 11, 16][..]),
        ("1; 300; 2; 4/0; 999/0; 3", &[3, 11, 16, 24]),
        ("1; 2; 300/999; 3;", &[6, 10]),
        ("1; 2; 4/; 300; 3;", &[8, 10]),
    ] {
        let mut log = Vec::new();
        let (value, errors) = sums::recover::all(text, &mut log);
        assert_eq!((value, &starts(&errors)[..], log), (None, places, vec![1, 2, 3]), "{text}");
    }
}

#[test]
fn a_failure_that_a_repair_caused_is_not_reported() {
    for text in ["4 / / 0;", "4 § / 0;"] {
        let (value, errors) = sums::recover::all(text, &mut Vec::new());
        assert_eq!((value, errors.len()), (None, 1), "{:?}", messages(&errors));
    }
    assert_eq!(starts(&sums::recover::all("4/0", &mut Vec::new()).1), [3, 0]);
}

#[test]
fn an_error_alternative_stands_in_for_a_failed_action() {
    let (value, errors) = guarded::recover::all("a = 1; b = 2 300 400; no = 3; c = 4;", 2);
    assert_eq!(value.unwrap(), ["a=2", "<b = 2 300 400;>", "<no = 3;>", "c=8"]);
    assert_eq!(starts(&errors), [13, 17, 22]);
}

macro_rules! lenient {
    ($($engine:ident)*) => {$(
        grammar! {
            #[engine($engine)]
            #[recover]
            #[prefix]
            mod $engine;
            skip " ";
            token DIGIT: u8 = r"[0-9]+" => text!().parse().unwrap_or_else(|error| { recoverable!(error); 255 });
            pub all -> Vec<u8> { item* }
            item -> u8 { "-" n:DIGIT => { if n == 0 { recoverable!("minus zero", span!(n),) } n }, DIGIT }
        }
    )*};
}

lenient!(ll1 lalr);

grammar! {
    #[recover]
    mod limited;
    skip " ";
    token DIGIT: u8 = r"[0-9]" => text!().parse()?;
    pub all -> Vec<u8> { most:DIGIT items:item(most)* => items }
    item(most: u8) -> u8 { n:DIGIT => { if n > most { recoverable!("too large") } n.min(most) } }
}

#[test]
fn a_recoverable_error_keeps_the_value() {
    let text = "1 -0 300 2";
    for (value, errors) in [ll1::recover::all(text), lalr::recover::all(text)] {
        assert_eq!((value.unwrap(), starts(&errors)), (vec![1, 0, 255, 2], vec![3, 5]));
    }
    for error in [ll1::all(text).err(), lalr::all("1 -0 2 -").err(), ll1::prefix::all(text).err()] {
        assert_eq!(error.unwrap().to_string(), "1:4: minus zero");
    }
    assert_eq!(ll1::all("1 -2").unwrap(), [1, 2]);

    let (value, errors) = limited::recover::all("5 7 1 9");
    assert_eq!((value.unwrap(), starts(&errors)), (vec![5, 1, 5], vec![2, 6]));
    assert_eq!(limited::all("5 7 1 9").unwrap_err().span(), 2..3);
}
