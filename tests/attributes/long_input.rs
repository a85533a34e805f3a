//! Lists of a million items, and deep trees, on a stack of 2 MiB.

use std::thread;

const ITEMS: usize = 1_000_000;

/// The lists that are loops in every evaluator only have to be longer than any recursion could be.
const MANY: usize = 50_000;

pub fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap()
    })
}

on_every_engine! { loops: {
    mod g;
    pub left(step: usize, count: &mut usize) -> usize {
        sum:left(step, count) "x" => { *count += 1; sum + step },
        () => step,
    }
    pub right(sum: usize, count: &mut usize) -> usize {
        "x" tick(count) rest:right(sum + 2, count) => rest,
        () => sum,
    }
    pub fields(sum: usize) -> { sum: usize, odd: bool } {
        "x" rest:fields(sum + 1) => { sum: rest.sum, odd: rest.odd },
        () => { sum: sum, odd: sum % 2 == 1 },
    }
    pub trailing(count: &mut usize) { "x" tick(count) ("," trailing(count))? }
    pub star(count: &mut usize) { ("x" tick(count))* }
    tick(count: &mut usize) { () => *count += 1 }
    }
    #[test]
    fn left_recursion_hands_a_million_items_its_parameters() {
        let mut count = 0;
        let sum = on_small_stack(|| g::left(&"x".repeat(ITEMS), 2, &mut count).unwrap());
        assert_eq!((sum, count), (2 * ITEMS + 2, ITEMS));
    }

    #[test]
    fn right_recursion_and_repetition_are_loops() {
        let (text, mut count) = ("x".repeat(MANY), 0);
        on_small_stack(|| {
            assert_eq!(g::right(&text, 0, &mut count).unwrap(), 2 * MANY);
            let fields = g::fields(&text, 1).unwrap();
            assert_eq!((fields.sum, fields.odd), (MANY + 1, true));
            g::star(&text, &mut count).unwrap();
        });
        assert_eq!(count, 2 * MANY);
    }

    /// A descent calls the group, as it would with no parameters.
    #[test]
    fn recursion_inside_an_option_is_a_loop_over_a_tree() {
        let (text, mut count) = ("x,".repeat(MANY - 1) + "x", 0);
        let is_parsed = on_small_stack(|| g::trailing(&text, &mut count).is_ok());
        assert_eq!((is_parsed, count == MANY), (g::ENGINE != "ll1", g::ENGINE != "ll1"));
    }
}

on_every_engine! { deferred: {
    mod g;
    pub numbered(from_end: usize) -> usize { sum:numbered(from_end + 1) "x" => sum.max(from_end), () => 0 }
    pub twice -> usize { all:counted(all.length) => all.sum }
    counted(total: usize) -> { length: usize, sum: usize } {
        before:counted(total) "x" => { length: before.length + 1, sum: before.sum.max(total) + 1 },
        () => { length: 0, sum: 0 },
    }
    pub nested(depth: usize) -> usize { "(" inner:nested(depth + 1) ")" => inner + 1, () => depth }
    }
    #[test]
    fn left_recursion_changes_its_argument_a_million_times() {
        assert_eq!(on_small_stack(|| g::numbered(&"x".repeat(ITEMS), 1).unwrap()), ITEMS);
    }

    #[test]
    fn owned_attributes_of_a_tree_have_no_depth_limit() {
        assert_eq!(on_small_stack(|| g::twice(&"x".repeat(MANY)).unwrap()), 2 * MANY);
        let nested = "(".repeat(MANY) + &")".repeat(MANY);
        assert_eq!(on_small_stack(|| g::nested(&nested, 0).unwrap()), 2 * MANY);
    }
}
