//! No input overflows a small stack, and neither do parses that start one another.

use std::thread;

use lfa_runtime::{Error, ErrorKind};

/// Runs `test` on stacks of each of these KiB.
pub fn on_stacks(sizes: &[usize], test: fn()) {
    for size in sizes {
        thread::Builder::new().stack_size(size << 10).spawn(test).unwrap().join().unwrap();
    }
}

pub fn nested(depth: usize, inner: &str) -> String {
    format!("{}{inner}{}", "[".repeat(depth), "]".repeat(depth))
}

pub fn or_too_deep<T>(result: Result<T, Error>) -> Option<T> {
    result.map_err(|error| assert!(matches!(error.kind(), ErrorKind::TooDeep), "{error}")).ok()
}

on_every_engine! { small: {
    #[recover]
    mod g;
    token QUOTED = r"'[^']*'";
    token REST = r">.*";

    pub value -> Option<usize> {
        "[" depth:value "]" => depth.map(|depth| depth + 1),
        text:QUOTED => crate::stack::or_too_deep(g::value(&text[1..text.len() - 1])).flatten(),
        "a" => Some(0),
    }
    pub heavy -> [usize; 256] { "[" heavy "]", "a" => [7; 256] }
    /// The grammar has no recursion: the actions have it.
    pub chain -> bool { rest:REST => crate::stack::or_too_deep(g::chain(&rest[1..])) == Some(true), "a" => true }
    pub repaired -> bool { "[" rest:REST => g::recover::repaired(&rest[1..]).0 == Some(true), "a" => true }
    }

    #[test]
    fn nesting_gives_a_value_or_too_deep() {
        crate::stack::on_stacks(&[128, 256, 1024], || {
            assert_eq!(g::value(&crate::stack::nested(20, "a")).unwrap(), Some(20));
            let text = crate::stack::nested(10_000, "a");
            let expected = (g::ENGINE != "ll1").then_some(Some(10_000));
            assert_eq!(crate::stack::or_too_deep(g::value(&text)), expected);
            assert_eq!(crate::stack::or_too_deep(g::heavy(&text)).is_some(), expected.is_some());
        });
    }

    #[test]
    fn an_inner_parse_has_only_what_the_outer_one_left() {
        crate::stack::on_stacks(&[128, 1024, 2048], || {
            let inner = format!("'{}'", crate::stack::nested(5000, "a"));
            for outer in (0..4096).step_by(256) {
                let depth = crate::stack::or_too_deep(g::value(&crate::stack::nested(outer, &inner))).flatten();
                assert_eq!(depth, (g::ENGINE != "ll1").then_some(outer + 5000));
            }
        });
    }

    #[test]
    fn actions_that_recurse_without_end_are_stopped() {
        crate::stack::on_stacks(&[128], || {
            assert!(g::chain(">>>a").unwrap());
            assert_eq!(g::recover::repaired(">>>a").0, Some(true));
            let text = ">".repeat(5000) + "a";
            assert!(!g::chain(&text).unwrap());
            assert_eq!(g::recover::repaired(&text).0, Some(false));
        });
    }
}

on_every_engine! { with_parameters: {
    mod g;
    pub counted(depth: &usize) -> usize { "[" inner:counted(&(*depth + 1)) "]" => inner, "a" => *depth }
    }

    #[test]
    fn attributes_that_borrow_from_a_frame_nest_until_the_stack_is_short() {
        crate::stack::on_stacks(&[128, 1024], || {
            assert_eq!(g::counted(&crate::stack::nested(20, "a"), &0).unwrap(), 20);
            let result = g::counted(&crate::stack::nested(10_000, "a"), &0);
            assert_eq!(crate::stack::or_too_deep(result), None);
        });
    }
}
