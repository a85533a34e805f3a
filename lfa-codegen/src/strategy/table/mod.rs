//! The moves of the engines with an explicit stack.
//!
//! [`shift_reduce`] and [`predictive`] work them out, by running their automaton from each cell for
//! as long as its steps are certain.

mod predictive;
mod shift_reduce;
mod superinstructions;

use lfa_analysis::scanning::{Columns, Reading};

use self::predictive::Predictive;
use self::shift_reduce::ShiftReduce;
#[cfg(feature = "inspect")]
pub use self::superinstructions::Reach;
pub use self::superinstructions::{Cell, End, Instruction, Move, Table};
use self::superinstructions::{Effects, Machine, tabulate};
use super::Stacks;
use crate::analyse::Parser;
use crate::lexer::Lexer;

pub struct MoveTable {
    pub columns: Columns,
    pub table: Table,
}

impl MoveTable {
    /// It also sets how the table's parser reads its input.
    pub fn new(parser: &Parser, lexer: &Lexer, stacks: &Stacks, reading: &mut Reading) -> Self {
        match &parser.plan {
            Some(plan) => Self::of(&Predictive::new(parser, plan), lexer, stacks, reading),
            None => Self::of(&ShiftReduce::new(parser), lexer, stacks, reading),
        }
    }

    fn of(machine: &impl Machine, lexer: &Lexer, stacks: &Stacks, reading: &mut Reading) -> Self {
        let may_share = |terminals: &[_]| machine.may_share_column(terminals);
        let (columns, fusion) = Columns::new(lexer, stacks.module.tokens.len(), &may_share);
        let (table, states) = tabulate(machine, &Effects::new(stacks, &columns, fusion.is_some()));
        if lexer.asks_parser() {
            *reading = machine.reading(lexer, &states);
        } else {
            reading.fusion = fusion;
        }
        Self { columns, table }
    }
}
