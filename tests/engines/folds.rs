//! Repetitions that make no `Vec`.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

/// Stands for an arena's vector: it has no `Default`, and counts what it is given.
pub struct Counted<'a, T>(&'a Cell<usize>, Vec<T>);

impl<'a, T> Counted<'a, T> {
    fn new_in(count: &'a Cell<usize>) -> Self {
        Self(count, Vec::new())
    }
}

impl<T> Extend<T> for Counted<'_, T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.0.set(self.0.get() + 1);
        self.1.extend(items);
    }
}

on_every_engine! { collected: {
    #[recover]
    mod g<'a>(count: &'a Cell<usize>, log: &mut Vec<String>);
    skip " ";
    token NUM: u8 = r"[0-9]+" => text!().parse()?;
    token KEY = r"[a-z]+";

    pub map -> BTreeMap<&str, u8> { "{" (KEY ":" NUM)* %% ",".collect() "}" }
    pub sets -> (BTreeSet<u8>, Option<BTreeMap<&str, u8>>) {
        set<NUM> ("/" ((KEY NUM)* % ",").collect::<BTreeMap<_, _>>())?
    }
    set<X> -> BTreeSet<X> { "(" all:X+.collect::<BTreeSet<X>>() ")" => all }
    pub rows -> Vec<Vec<u8>> {
        rows:(NUM*.collect_in::<Counted<'_, _>>(count) ";")* => rows.into_iter().map(|row| row.1).collect()
    }
    pub sum -> u8 {
        "+" NUM* % ",".fold(0, |sum, n| sum.checked_add(n).ok_or("too much")?),
        "^" most:NUM+.fold::<u8, _>(1, u8::max) "!" => most,
        "^" most:NUM+.fold::<u8, _>(1, u8::max) "?" => most + 1,
    }
    pub order {
        "<" logged*.fold({ log.push("start".into()); 0 }, |seen: usize, ()| {
            log.push(format!("{seen}: {}", text!()));
            seen + 1
        }) ">" => log.push("end".into()),
    }
    logged { "." KEY => log.push("item".into()) }
}
    fn run<T>(parse: impl FnOnce(&'static Cell<usize>, &mut Vec<String>) -> T) -> T {
        parse(Box::leak(Box::default()), &mut Vec::new())
    }

    #[test]
    fn any_collection_is_made() {
        let map = |text| run(|count, log| g::map(text, count, log)).unwrap();
        assert_eq!(map("{b: 1, a: 2, b: 3,}"), BTreeMap::from([("a", 2), ("b", 3)]));
        assert_eq!(map("{}"), BTreeMap::new());
        let sets = |text| run(|count, log| g::sets(text, count, log)).unwrap();
        assert_eq!(sets("(2 1 2)"), (BTreeSet::from([1, 2]), None));
        assert_eq!(sets("(1) /").1, Some(BTreeMap::new()));
        assert_eq!(sets("(1) / a 1, b 2").1, Some(BTreeMap::from([("a", 1), ("b", 2)])));
    }

    #[test]
    fn an_arena_is_given_the_items_one_by_one() {
        let count = Cell::new(0);
        assert_eq!(g::rows("1 2;; 3;", &count, &mut Vec::new()).unwrap(), [&[1, 2][..], &[], &[3]]);
        assert_eq!(count.get(), 3);
    }

    #[test]
    fn a_step_fails_at_its_item() {
        let sum = |text| run(|count, log| g::sum(text, count, log));
        assert_eq!(["+", "+1,2,3", "^0!", "^3 7 2?"].map(|text| sum(text).unwrap()), [0, 6, 1, 8]);
        assert_eq!(sum("+ 200, 100, 1").unwrap_err().span(), 7..10);
    }

    #[test]
    fn a_fold_runs_after_each_item_though_nothing_reads_it() {
        let order = |text| run(|count, log| g::order(text, count, log).map(|()| log.join(" | ")));
        assert_eq!(order("< .a .b >").unwrap(), "item | start | 0: .a | item | 1: .b | end");
        assert_eq!(order("<>").unwrap(), "start | end");
    }

    #[test]
    fn recovery_folds_the_repaired_input() {
        let (map, errors) = run(|count, log| g::recover::map("{a: 1 b: 2", count, log));
        assert_eq!((map, errors.len()), (Some(BTreeMap::from([("a", 1), ("b", 2)])), 2));
    }
}

on_every_engine! { with_attributes: {
    mod g;
    skip " ";
    token NUM: u32 = r"[0-9]+" => text!().parse()?;

    pub scaled(by: u32) -> u32 { times(by)* % ",".fold(0, |sum, n| sum + n) }
    pub left -> u32 { by:NUM*.fold::<u32>(1, |a, b| a * b) ":" all:scaled(by) => all }
    pub right -> BTreeSet<u32> { all:times(by)*.collect::<BTreeSet<_>>() "*" by:NUM => all }
    times(by: u32) -> u32 { n:NUM => n * by }
}
    #[test]
    fn items_take_arguments_and_arguments_read_folds() {
        assert_eq!((g::scaled("1, 2", 10).unwrap(), g::scaled("", 10).unwrap()), (30, 0));
        assert_eq!((g::left("2 3: 1, 2").unwrap(), g::left(": 4").unwrap()), (18, 4));
        assert_eq!(g::right("2 1 * 3").unwrap(), BTreeSet::from([3, 6]));
        assert_eq!(g::right("* 3").unwrap(), BTreeSet::new());
    }
}
