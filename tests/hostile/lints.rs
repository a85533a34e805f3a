//! Rust that draws no lint by hand, and might once it is cut up and put into functions.

struct Own;

hostile! { code_that_diverges: {
    #[error(i32)]
    pub(super) mod g(mut unchanged: i32);
    token NEVER: i32 = "n" => ::core::unimplemented!();
    pub plain -> i32 {
        "a" => return 1,
        "b" => return ::core::result::Result::Err(2)?,
        "c" => { unchanged }
        "d" => match unchanged { 0 => 3, _ => 4 },
        NEVER,
    }
    pub record -> { a: i32, b: i32 } { "r" => { a: ::core::todo!(), b: 1 }, "s" => { a: 1, b: 2 } }
    }
    #[test]
    fn parses() {
        assert_eq!(["a", "c", "d"].map(|text| g::plain(text, 0).unwrap()), [1, 0, 3]);
        assert_eq!(g::record("s", 0).unwrap().b, 2);
    }
}

hostile! { calls_that_all_loop: {
    pub(super) mod g;
    pub rest(n: i32) -> i32 { "," ("a" rest(n + 1) | "b" rest(n + 2)), "!" => ::core::todo!(), () => n }
    }
    #[test]
    fn parses() {
        assert_eq!(g::rest(",a,b", 0).unwrap(), 3);
    }
}

hostile! { many_labels: {
    pub(super) mod g(p: i32, q: i32, r: i32, s: i32, t: i32);
    token N: i32 = "n" => 1;
    pub Sum -> i32 { a:N b:N c:N d:N e:N f:N g:N h:N => a + b + c + d + e + f + g + h + p + q + r + s + t }
    pub nested -> i32 { _deep:("(" (N N N)* (";" N N)? ")")* => 0 }
    }
    #[test]
    fn parses() {
        assert_eq!(g::Sum("nnnnnnnn", 1, 1, 1, 1, 1).unwrap(), 13);
    }
}
