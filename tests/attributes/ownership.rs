//! Attributes are moved, cloned only for a reader that isn't the last, and dropped once.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

#[derive(Default)]
struct Counts {
    alive: Cell<i32>,
    clones: Cell<u32>,
}

/// A value with no traits.
struct Unique<'c>(&'c Counts);

impl<'c> Unique<'c> {
    fn new(counts: &'c Counts) -> Self {
        counts.alive.set(counts.alive.get() + 1);
        Self(counts)
    }
}

impl Drop for Unique<'_> {
    fn drop(&mut self) {
        self.0.alive.set(self.0.alive.get() - 1);
    }
}

struct Counted<'c>(Unique<'c>);

impl Clone for Counted<'_> {
    fn clone(&self) -> Self {
        let Self(Unique(counts)) = self;
        counts.clones.set(counts.clones.get() + 1);
        Self(Unique::new(counts))
    }
}

on_every_engine! { in_order: {
    mod g<'a, 'c>(counts: &'c Counts);
    pub moved -> Unique<'c> { a:unique b:thread(a) c:thread(b) => c }
    thread(u: Unique<'c>) -> Unique<'c> { "x" r:thread(u) => r, ";" => u }
    unique -> Unique<'c> { "u" => Unique::new(counts) }
    pub three_readers -> Counted<'c> { a:counted sink(a) look(&a) sink(a) => a }
    pub each_item(c: Counted<'c>) { sink(c)* }
    counted -> Counted<'c> { u:unique => Counted(u) }
    sink(c: Counted<'c>) { "s" => drop(c) }
    look(_c: &Counted<'c>) { "l" }
    }
    #[test]
    fn only_a_reader_that_is_not_the_last_clones() {
        let counts = Counts::default();
        let results = (g::moved("uxx;x;", &counts).unwrap(), g::three_readers("usls", &counts).unwrap());
        assert_eq!((counts.alive.get(), counts.clones.get()), (2, 2));
        g::each_item("sss", &counts, results.1).unwrap();
        assert!(g::moved("uxx;x", &counts).is_err());
        assert_eq!((counts.alive.get(), counts.clones.get()), (1, 5));
    }
}

on_every_engine! { out_of_order: {
    mod g<'a, 'c>(counts: &'c Counts);
    pub moved -> Unique<'c> { all:chain(all.up) => all.down }
    chain(given: Unique<'c>) -> { up: Unique<'c>, down: Unique<'c> } {
        "x" rest:chain(given) => { up: rest.up, down: rest.down },
        "." => { up: Unique::new(counts), down: given },
        "?" => { up: Unique::new(counts), down: { drop(given); Err("failed")? } },
        "!" => { up: Unique::new(counts), down: resume_unwind(Box::new(())) },
    }
    pub two_readers -> Counted<'c> { sink(a) a:counted => a }
    pub lent { lend(&all.up) all:chain(Unique::new(counts)) }
    counted -> Counted<'c> { "u" => Counted(Unique::new(counts)) }
    sink(c: Counted<'c>) { "s" => drop(c) }
    lend(u: &Unique<'c>) { "l" => assert!(u.0.alive.get() > 0) }
    }
    #[test]
    fn values_wait_for_their_readers_without_a_clone() {
        let counts = Counts::default();
        let results = (g::moved("xxx.", &counts).unwrap(), g::two_readers("su", &counts).unwrap());
        g::lent("lx.", &counts).unwrap();
        assert_eq!((counts.alive.get(), counts.clones.get()), (2, 1));
        drop(results);
    }

    #[test]
    fn an_error_or_a_panic_drops_what_is_waiting() {
        let counts = Counts::default();
        assert_eq!(g::moved("xx?", &counts).err().unwrap().span(), 2..3);
        assert!(catch_unwind(AssertUnwindSafe(|| g::lent("lxx!", &counts))).is_err());
        assert_eq!(counts.alive.get(), 0);
    }
}

on_every_engine! { threaded: {
    mod g<'a, 'c>(counts: &'c Counts);
    pub top -> usize { all:list(&all.table) => all.seen }
    list(whole: &[Unique<'c>]) -> { table: Vec<Unique<'c>>, seen: usize } {
        mut before:list(whole) "+" new:look(&before.table) => {
            table: { before.table.extend((0..=new).map(|_| Unique::new(counts))); before.table },
            seen: before.seen,
        },
        before:list(whole) "?" size:look(whole) => { table: before.table, seen: before.seen + size },
        () => { table: Vec::new(), seen: 0 },
    }
    look(table: &[Unique<'c>]) -> usize { () => table.len() }
    }
    /// A clone for each item would make a list quadratic. Here one wouldn't compile.
    #[test]
    fn a_table_is_lent_and_then_moved_on_while_its_list_waits_for_all_of_it() {
        let counts = Counts::default();
        assert_eq!((g::top("?++?+", &counts).unwrap(), counts.alive.get()), (14, 0));
    }
}
