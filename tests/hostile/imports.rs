//! The grammar's own `use` items shadow the code around it, as they would in a block.

struct Own;

#[derive(Debug, PartialEq)]
struct Call(i32);

#[derive(Debug, PartialEq)]
enum Expr {
    Call(Call),
    Number(i32),
}

fn base() -> i32 {
    1
}

mod inner {
    pub(super) struct Unit;
    pub(super) fn base() -> i32 {
        2
    }
    pub(super) fn named() -> i32 {
        3
    }
    pub(super) fn scale() -> i32 {
        4
    }
}

hostile! { globs: {
    #[recover] #[tree]
    pub(super) mod g;
    use super::Expr::*;
    use crate::imports::inner::*;
    use super::base as named;
    pub expr(scale: i32) -> Expr {
        "call" => Call(super::Call(0)),
        "glob" => Number(base()),
        "named" => Number(named()),
        "(" inner:expr(scale + 1) ")" => inner,
        "parameter" => Number(scale),
    }
    pub unit -> { unit: Unit } { () => { unit: Unit } }
    }
    #[test]
    fn the_nearest_name_wins() {
        use crate::imports::{Call, Expr, inner};
        assert_eq!(g::expr("call", 0).unwrap(), Expr::Call(Call(0)));
        let numbers = ["glob", "named", "(parameter)"].map(|text| g::expr(text, 8).unwrap());
        assert_eq!(numbers, [2, 1, 9].map(Expr::Number));
        assert_eq!([inner::named(), inner::scale()], [3, 4]);
        let inner::Unit = g::unit("").unwrap().unit;
    }
}
