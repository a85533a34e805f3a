//! The terminals that each state has an action for, which its default reduction hides.
//!
//! A lexer with contextual tokens asks about several terminals before each token, and for most of them
//! the answer is no. With these sets it comes at once, and not at the end of a chain of reductions.

use lfa_theory::grammar::{Grammar, TerminalId, TerminalSet};
use lfa_theory::light::HashMap;
use lfa_theory::lr::{Action, Table};

use super::{Options, States};

/// For each state, by the runtime's number, where its set starts in the bytes.
#[derive(Default)]
pub struct Viable {
    pub starts: Vec<usize>,
    /// A bit for each terminal.
    pub bytes: Vec<usize>,
}

impl Viable {
    pub fn new(grammar: &Grammar, table: &Table, states: &States, options: &Options) -> Self {
        // The states that only reduce one production share a number.
        let mut sets = vec![TerminalSet::new(); states.rows().len() + grammar.productions().len()];
        for state in table.states() {
            let set = &mut sets[states.number(state)];
            for (terminal, _) in table.shifts(state) {
                set.insert(terminal);
            }
            for reduction in table.reductions(state) {
                set.union_with(&reduction.terminals);
            }
            if table.action(state, TerminalId::END) == Some(Action::Accept) {
                set.insert(TerminalId::END);
            }
        }
        let mut viable = Self::default();
        let mut known = HashMap::new();
        for set in &sets {
            let start = *known.entry(set).or_insert(viable.bytes.len());
            viable.starts.push(start);
            if start == viable.bytes.len() {
                viable.bytes.resize(start + options.kinds(grammar).div_ceil(8), 0);
                for terminal in set.iter() {
                    let kind = options.kind(terminal);
                    viable.bytes[start + kind / 8] |= 1 << (kind % 8);
                }
            }
        }
        viable
    }
}
