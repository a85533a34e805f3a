//! `impl Trait` in parameters, and error types that depend on the header's generics.

use std::fmt::Write;
use std::str::FromStr;

struct Own;

type Word<'a> = &'a ::core::primitive::str;

#[derive(Debug, PartialEq)]
struct TooBig<'a>(Word<'a>);

fn check(word: Word<'_>) -> Result<(), TooBig<'_>> {
    if word.len() > 2 { Err(TooBig(word)) } else { Ok(()) }
}

hostile! { impl_trait: {
    #[recover]
    pub(super) mod g(out: &mut (impl Write + ?::core::marker::Sized), twice: impl ::core::ops::Fn(i32) -> i32);
    token WORD = r"[a-z]";
    pub words(log: &mut impl Write, n: i32) -> i32 {
        "," words(log, twice(n)),
        "(" inner:words(log, n) ")" => inner + 1,
        w:WORD => { out.write_str(w)?; log.write_str("!")?; n }
    }
    }
    #[test]
    fn parses() {
        let [mut out, mut log] = [String::new(), String::new()];
        assert_eq!(g::words(",(,a)", &mut out, |n| 2 * n, &mut log, 1).unwrap(), 5);
        assert_eq!(g::recover::words("(b", &mut out, |n| n, &mut log, 1).0, Some(2));
        assert_eq!([out, log], ["ab", "!!"]);
    }
}

hostile! { impl_trait_in_the_scheduler: {
    pub(super) mod g;
    pub first(f: impl ::core::marker::Copy + ::core::ops::Fn(i32) -> i32, n: i32) -> i32 {
        inner:first(f, n + 1) "x" => f(inner),
        "y" => n,
    }
    pub second(n: i32) -> i32 { inner:second(n + 1) "x" => inner, "y" => n }
    }
    #[test]
    fn parses() {
        assert_eq!((g::first("yxx", |n| 2 * n, 0).unwrap(), g::second("yx", 0).unwrap()), (8, 1));
    }
}

hostile! { associated_error: {
    #[recover] #[tree] #[error(T::Err)]
    pub(super) mod g<T> where T: FromStr;
    token NUM: T = r"[0-9]+" => text!().parse()?;
    pub number -> T { NUM }
    }
    #[test]
    fn parses() {
        assert_eq!(g::number::<u8>("12").unwrap(), 12);
        let error: g::Error<u8> = g::number::<u8>("300").unwrap_err();
        assert_eq!(error.span(), 0..3);
    }
}

hostile! { elided_error: {
    #[recover] #[tree] #[error(TooBig<'_>)]
    pub(super) mod g;
    token NUM = r"[0-9]+";
    pub number { n:NUM => check(n)? }
    }
    #[test]
    fn parses() {
        let error: g::Error<'_> = g::number("300").unwrap_err();
        let lfa_runtime::ErrorKind::Action(cause) = error.kind() else { panic!("{error:?}") };
        assert_eq!(cause.0, "300");
    }
}
