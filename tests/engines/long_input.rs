//! No input overflows a 2 MiB stack.

use lfa_runtime::ErrorKind;

const MANY: usize = 1_000_000;

fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

on_every_engine! { unbounded: {
    mod g;
    right "^";
    right "-";

    pub star -> usize { items:"a"* => items.len() }
    pub left -> usize { count:left "a" => count + 1, () => 0 }
    pub right -> usize { "a" count:right => count + 1, () => 0 }
    pub optional -> usize { "a" count:("," optional)? => count.unwrap_or(0) + 1 }
    pub power -> usize { a:power "^" b:power => a + b, "-" a:power => a + 1, "a" => 1 }
    pub value -> usize { depth:array => depth + 1, "a" => 0 }
    array -> usize { "[" items:value* % "," "]" => items.into_iter().max().unwrap_or(0) }
    pub heavy -> [usize; 2000] { "[" heavy "]", "a" => [7; 2000] }
    }

    #[test]
    fn lists_are_loops() {
        on_small_stack(|| {
            let text = "a".repeat(MANY);
            for parse in [g::star, g::left, g::right] {
                assert_eq!(parse(&text).unwrap(), MANY);
            }
            assert_eq!(g::optional(&("a,".repeat(MANY / 10) + "a")).unwrap(), MANY / 10 + 1);
            assert_eq!(g::power(&("-a^".repeat(MANY / 10) + "a")).unwrap(), MANY / 5 + 1);
        });
    }

    #[test]
    fn nesting_gives_a_result_or_too_deep() {
        on_small_stack(|| {
            let nested = |depth| format!("{}a{}", "[".repeat(depth), "]".repeat(depth));
            assert_eq!(g::value(&nested(500)).unwrap(), 500);
            let results = [g::value(&nested(MANY)), g::heavy(&nested(10_000)).map(|_| MANY)];
            for result in results {
                match result {
                    Ok(depth) => assert!(depth == MANY && g::ENGINE != "ll1"),
                    Err(error) => assert!(matches!(error.kind(), ErrorKind::TooDeep) && g::ENGINE == "ll1"),
                }
            }
        });
    }
}

on_every_engine! { bounded: {
    #[max_depth(100)]
    mod g;
    pub nested -> usize { "[" depth:nested "]" => depth + 1, () => 0 }
    pub chain -> usize { "a" length:chain => length + 1, () => 0 }
    pub flat -> usize { items:"a"* => items.len() }
    }

    #[test]
    fn max_depth_bounds_what_is_open_at_once() {
        let nested = |depth| g::nested(&("[".repeat(depth) + &"]".repeat(depth)));
        assert_eq!((nested(90).unwrap(), g::chain(&"a".repeat(90)).unwrap()), (90, 90));
        for result in [nested(110), g::chain(&"a".repeat(110))] {
            assert!(matches!(result.unwrap_err().kind(), ErrorKind::TooDeep));
        }
        assert_eq!(g::flat(&"a".repeat(1000)).unwrap(), 1000);
    }
}

on_every_engine! { bounded_trees: {
    #[max_depth(30)]
    #[recover]
    mod g;
    pub chain -> usize { "a" length:chain => length + 1, "." => 0 }
    pub sum -> usize { length:sum "a" => length + 1, "." => 0 }
    }

    #[test]
    fn max_depth_counts_the_same_after_a_repair() {
        let longest = |is_parsed: &dyn Fn(&str) -> bool| {
            (0..100).take_while(|&length| is_parsed(&"a".repeat(length))).last().unwrap()
        };
        let plain = longest(&|text| g::chain(&format!("{text}.")).is_ok());
        let repaired = longest(&|text| g::recover::chain(text).0.is_some());
        assert!((29..=30).contains(&plain), "{plain}");
        // A repair is parsed with LR tables, whose stack has an entry for the last token too.
        assert_eq!(repaired, if g::ENGINE == "ll1_table" { 29 } else { plain });
        assert_eq!(g::recover::sum(&"a".repeat(100)).0, Some(100));
    }
}
