pub(crate) mod bison;
mod cells;
mod chosen;
mod greedy;
mod random;
mod textbook;

use super::{DEFAULT_STATE_LIMIT, Method, Table};
use crate::grammar::{Grammar, Precedence};

pub(crate) fn build(grammar: &Grammar, precedence: &Precedence, method: Method) -> Table {
    Table::build(grammar, precedence, method, DEFAULT_STATE_LIMIT).unwrap()
}

/// The seeds: `usual` many, unless `LFA_CASES` asks for more.
pub(crate) fn cases(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LFA_CASES").map_or(usual, |cases| usual.max(cases.parse().unwrap()))
}
