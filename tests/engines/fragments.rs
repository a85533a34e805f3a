//! Fragments from `macro_rules!` mean in a grammar what they do in Rust written by hand.

#![deny(unused_parens, unused_braces)]

use std::fmt::Debug;

pub struct Holder {
    call: fn() -> i32,
}

impl Holder {
    fn call(&self) -> i32 {
        -1
    }
}

const HOLDER: Holder = Holder { call: || 7 };

fn size<const N: usize>() -> i32 {
    N as i32
}

macro_rules! one_token {
    ($only:tt) => {
        $only * 3
    };
}

/// Holds each action against the same code in a function.
macro_rules! same_as_by_hand {
    ($module:ident, $n:ident, $($name:ident => $body:expr,)*) => {
        lfa_macros::grammar! {
            mod $module;
            token NUM: i32 = r"[0-9]+" => text!().parse()?;
            $(pub $name -> i32 { $n:NUM => $body })*
        }

        #[test]
        fn $module() {
            let $n: i32 = 10;
            $(assert_eq!($module::$name("10").unwrap(), $body, stringify!($name));)*
        }
    };
}

macro_rules! expressions {
    ($sum:expr, $negative:literal, $field:expr, $choice:expr, $record:expr, $closure:expr, $range:expr,
     $or:pat, $ty:ty, $path:path, $statement:stmt, $x:ident, $block:block) => {
        same_as_by_hand! { in_actions, n,
            product => n * $sum,
            negated => n + -$sum,
            cast => n + ($sum as f32 / 4.0 * 2.0) as i32,
            in_a_macro => vec![n * $sum; 2].into_iter().sum::<i32>(),
            as_one_token => n + one_token!($sum),
            in_a_string => format!("{}", n * $sum).len() as i32 + format!("{}", n - $sum).len() as i32,
            receiver => n + i32::pow($negative, 2) + ($negative + 0).abs() + $negative.pow(2),
            bound => match n - 12 { $negative..=0 => 1, _ => 0 },
            called => n + $field() + HOLDER.call(),
            operand => n * $choice - n,
            in_a_condition => if $record.call() < n { 1 } else { 2 },
            applied => $closure(n),
            summed => n + $range.sum::<i32>(),
            pattern => match &n { &$or => 1, _ => 0 },
            bound_pattern => match n { found @ $or => found, _ => 0 },
            pointer => { let shown: &$ty = &n; format!("{shown:?}").len() as i32 },
            generic_path => $path(n).unwrap_or(0),
            statement => { $statement $x * n },
            block => if n > 0 $block else { 0 },
        }
    };
}

expressions!(
    1 + 1, -2i32, HOLDER.call, if HOLDER.call() < 0 { 5 } else { 6 }, Holder { call: || 1 }, |x: i32| x + 1,
    1..4, 3 | 10, dyn Debug + Send, Some<i32>, let x = 4, x, { 9 }
);

macro_rules! elsewhere {
    ($sum:expr, $or:pat, $ty:ty, $meta:meta, $word:literal, $regex:literal, $token:ident, $shown:literal,
     $label:pat, $visibility:vis, $depth:expr, $operator:expr, $lifetime:lifetime) => {
        lfa_macros::grammar! {
            #[$meta]
            #[max_depth($depth)]
            $visibility mod everywhere<$lifetime>(shown: &$ty);

            #[name = $shown] token $token: i32 = $regex => text!().parse::<i32>()? * $sum;
            left $operator;

            pub token -> i32 { $word $token }
            pub argument -> i32 { n:$token rest:given(n * $sum) => rest + span!(n).end as i32 }
            pub constant -> i32 { () => size::<$sum>() }
            given(n: i32) -> i32 { () => n }
            pub equation -> { value: i32 } { n:$token => { value: n * $sum } }
            pub label -> String { $label:($token $operator $token) => format!("{shown:?}") }
            pub chain { chain $operator chain, $word }
        }

        lfa_macros::grammar! {
            mod external;
            extern &'static i32 { SMALL: i32 = found @ &$or => *found * $sum }
            pub small -> i32 { SMALL }
        }
    };
}

elsewhere!(
    1 + 1, 3 | 10, dyn Debug + Send, engine(lalr), "is", r"[0-9]+", NUMBER, "a number", (_, _), pub(crate), 50, "+", 'a
);

#[test]
fn in_every_other_place() {
    assert_eq!(everywhere::ENGINE, "lalr");
    assert_eq!(everywhere::token("is5", &0).unwrap(), 10);
    assert_eq!(everywhere::token("is", &0).unwrap_err().expected(), ["a number"]);
    assert_eq!(everywhere::argument("5", &0).unwrap(), 21);
    assert_eq!(everywhere::equation("5", &0).unwrap().value, 20);
    assert_eq!(everywhere::label("1+2", &7).unwrap(), "7");
    assert_eq!(everywhere::constant("", &0).unwrap(), 2);
    everywhere::chain("is+is+is", &0).unwrap();
    assert_eq!(external::small([Ok::<_, &str>((&10, 0..1))]).unwrap(), 20);
}
