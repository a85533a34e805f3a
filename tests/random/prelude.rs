// The start of each generated program.

#![deny(warnings)]

/// Spells a value with the lists and options in it flattened.
trait Show {
    fn show(&self) -> String;
}

impl Show for &str {
    fn show(&self) -> String {
        format!(" {self}")
    }
}

impl Show for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        self.iter().map(T::show).collect()
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        self.iter().map(T::show).collect()
    }
}

type Parse = fn(&str, &mut Vec<usize>) -> Result<String, lfa_runtime::Error<String>>;

/// `place` is the part of an error's span that the oracle knows.
fn check<P: std::fmt::Debug>(
    parse: Parse,
    cases: &[(&str, &str)],
    grammar: &str,
    place: fn(std::ops::Range<usize>) -> P,
) {
    for (text, expected) in cases {
        let mut log = Vec::new();
        let outcome = match parse(text, &mut log) {
            Ok(value) => format!("{value} after {log:?}"),
            Err(error) => {
                let expected = std::collections::BTreeSet::from_iter(error.expected());
                format!("error at {:?}, expected {expected:?}", place(error.span()))
            }
        };
        assert_eq!(outcome, *expected, "on {text:?} with\n{grammar}");
    }
}
