// The start of each program that checks parsers with guards. It is no module of the test itself.
#![allow(warnings)]

type Log = Vec<usize>;
type Cases<'a> = &'a [(&'a str, Option<&'a [usize]>)];
type Plain = fn(&str, &mut Log) -> Result<usize, lfa_runtime::Error>;
type Recover = fn(&str, &mut Log) -> (Option<usize>, Vec<lfa_runtime::Error>);

fn check(plain: Plain, cases: Cases, source: &str) {
    for &(text, expected) in cases {
        let mut log = Log::new();
        let found = plain(text, &mut log).map(|value| assert_eq!(value, log.len())).ok();
        assert_eq!(found.map(|()| &log[..]), expected, "{text:?} in {source}");
    }
}

/// `tree` gives the text of its tree and the number of its errors.
fn check_recovery(
    (plain, recover, tree): (Plain, Recover, fn(&str) -> (String, usize)),
    reads_lengths: bool,
    cases: Cases,
    source: &str,
) {
    for &(text, expected) in cases {
        let mut log = Log::new();
        let (value, errors) = recover(text, &mut log);
        assert_eq!(tree(text), (text.to_owned(), errors.len()), "{text:?} in {source}");
        let Err(first) = plain(text, &mut Log::new()) else {
            let found = (value, Some(&log[..]), errors.len());
            assert_eq!(found, (Some(log.len()), expected, 0), "{text:?} in {source}");
            continue;
        };
        assert_eq!(errors.first().map(|it| it.span()), Some(first.span()), "{text:?} in {source}");
        // A token that is made up has no length.
        let Some(value) = value.filter(|_| !reads_lengths) else { continue };
        assert_eq!(value, log.len(), "an action ran twice for {text:?} in {source}");
        let mut repaired = text.to_owned();
        for error in errors.iter().rev() {
            for (range, replacement) in error.edits().iter().rev() {
                repaired.replace_range(range.clone(), replacement);
            }
        }
        let mut again = Log::new();
        let is_sentence = plain(&repaired, &mut again).is_ok();
        assert_eq!((is_sentence, again), (true, log), "{text:?} as {repaired:?} in {source}");
    }
}
