//! What inherited attributes cost: passed as arguments, and evaluated from a tree.

use harness::measure::{Entrant, megabytes_per_second, race};
use harness::report::{bytes, times};
use harness::{Options, Report, Result, Table, ensure};
use lfa_macros::grammar;

/// The large inputs take long, and vary less from turn to turn.
const MOST_TURNS: usize = 3;

const TERMS: &str = "12*(3+456*7)+89+1000*(20+(31*4))*5+";
const BITS: &str = "1101001110";

grammar! {
    #[engine(ll1)]
    mod synthesized;
    token NUM: u64 = r"[0-9]+" => text!().parse()?;
    pub sum -> u64 { a:sum "+" b:product => a.wrapping_add(b), product }
    product -> u64 { a:product "*" b:factor => a.wrapping_mul(b), factor }
    factor -> u64 { NUM, "(" sum ")" }
}

/// The same sums as a textbook writes them for LL(1), with the value so far as an argument.
macro_rules! inherited {
    ($name:ident, $engine:ident) => {
        grammar! {
            #[engine($engine)]
            mod $name;
            token NUM: u64 = r"[0-9]+" => text!().parse()?;
            pub sum -> u64 { a:product r:terms(a) => r }
            terms(a: u64) -> u64 { "+" b:product r:terms(a.wrapping_add(b)) => r, () => a }
            product -> u64 { a:factor r:factors(a) => r }
            factors(a: u64) -> u64 { "*" b:factor r:factors(a.wrapping_mul(b)) => r, () => a }
            factor -> u64 { NUM, "(" sum ")" }
        }
    };
}

inherited!(inherited_ll1, ll1);
inherited!(inherited_lalr, lalr);

// Knuth's binary numbers, with the sum of the places of the ones for a value that stays exact.
grammar! {
    mod binary;
    pub number -> i64 { whole:bits(0) "." part:bits(-part.len) => whole.places - part.places }
    bits(place: i64) -> { places: i64, len: i64 } {
        high:bits(place + 1) low:bit(place) => { places: high.places + low, len: high.len + 1 },
        only:bit(place) => { places: only, len: 1 },
    }
    bit(place: i64) -> i64 { "0" => 0, "1" => place }
}

/// A grammar that is evaluated from a tree.
struct Deferred {
    name: &'static str,
    /// The input at a scale.
    input: fn(usize) -> String,
    /// The nodes of an input's tree, tokens included.
    nodes: fn(&str) -> usize,
    parse: fn(&str) -> Option<u64>,
    /// The value, computed in another way.
    expected: fn(&str) -> Option<u64>,
}

const DEFERRED: [Deferred; 2] = [
    Deferred {
        name: "Sums, L-attributed, on `lalr`",
        input: sums,
        nodes: nodes_of_sums,
        parse: |text| inherited_lalr::sum(text).ok(),
        expected: |text| synthesized::sum(text).ok(),
    },
    Deferred {
        name: "Binary numbers, not L-attributed",
        input: |scale| [BITS.repeat(25_000 * scale), BITS.repeat(25_000 * scale)].join("."),
        nodes: |text| 3 * (text.len() - 1) + 2,
        parse: |text| binary::number(text).ok()?.try_into().ok(),
        expected: places_of_ones,
    },
];

fn sums(scale: usize) -> String {
    TERMS.repeat(25_000 * scale) + "1"
}

fn nodes_of_sums(text: &str) -> usize {
    let [plus, star, open] = ['+', '*', '('].map(|mark| text.matches(mark).count());
    let (sums, numbers) = (1 + open, 1 + plus + star);
    let tokens = numbers + plus + star + 2 * open;
    // Each product has a `terms` beside it, and each factor a `factors`.
    tokens + sums + 2 * (sums + plus) + 2 * (numbers + open)
}

fn places_of_ones(text: &str) -> Option<u64> {
    let (whole, part) = text.split_once('.')?;
    let places = whole.bytes().rev().zip(0..).chain(part.bytes().zip(1..));
    Some(places.filter(|&(bit, _)| bit == b'1').map(|(_, place): (u8, u64)| place).sum())
}

pub fn attributes(options: &Options) -> Result<Report> {
    Ok(Report::new([during_the_parse(options)?, from_a_tree(options)?]))
}

fn during_the_parse(options: &Options) -> Result<Table> {
    let text = sums(1);
    ensure!(synthesized::sum(&text).ok() == inherited_ll1::sum(&text).ok(), "the sums differ");
    ensure!(synthesized::sum(&text).is_ok(), "the sums don't parse");
    let entrants = [
        Entrant::new("Synthesized only", || synthesized::sum(&text)),
        Entrant::new("L-attributed", || inherited_ll1::sum(&text)),
    ];
    let caption =
        format!("{} of sums on `ll1`, the best of {} turns", bytes(text.len()), options.turns);
    let mut table = Table::new(caption, "Grammar", ["MB/s", "Time", "Allocations"]);
    let seconds = race(&entrants, options.turns);
    for (entrant, &own) in entrants.iter().zip(&seconds) {
        let speed = format!("{:.0}", megabytes_per_second(text.len(), own));
        table.row(
            entrant.name,
            [speed, times(own / seconds[0]), entrant.memory().allocations.to_string()],
        );
    }
    Ok(table)
}

fn from_a_tree(options: &Options) -> Result<Table> {
    let turns = options.turns.min(MOST_TURNS);
    let caption = format!("Parsing into a tree and evaluating it, the best of {turns} turns");
    let columns = ["Nodes", "Time per node", "Peak memory per node", "Time for 10× the input"];
    let mut table = Table::new(caption, "Grammar", columns);
    for Deferred { name, input, nodes, parse, expected } in DEFERRED {
        let texts = [input(1), input(10)];
        for text in &texts {
            ensure!(
                parse(text).is_some_and(|it| Some(it) == expected(text)),
                "{name}: wrong value"
            );
        }
        let entrants = texts.each_ref().map(|text| Entrant::new(name, move || parse(text)));
        let (seconds, count) = (race(&entrants, turns), nodes(&texts[0]) as f64);
        let cells = [
            format!("{:.1} million", count / 1e6),
            format!("{:.1} ns", seconds[0] * 1e9 / count),
            format!("{:.0} B", entrants[0].memory().peak as f64 / count),
            times(seconds[1] / seconds[0]),
        ];
        table.row(name, cells);
    }
    Ok(table)
}
