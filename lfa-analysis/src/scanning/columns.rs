//! The columns of a table engine: one for each terminal or, if it is fused, for each class of bytes.

use lfa_theory::grammar::{TerminalId, TerminalSet};
use lfa_theory::regular::Encoding;
use lfa_theory::{Id, IdVec};

use super::{Fusion, NO_BYTE};
use crate::lexer::{ByteSet, Lexer, ModeId};

pub struct Columns {
    /// For each column, the terminals that the look-ahead may be.
    pub terminals: Vec<Vec<TerminalId>>,
    pub of_terminal: IdVec<TerminalId, Vec<usize>>,
    /// If fused, the column of each byte, and last that of the end of the input.
    pub of_byte: Vec<usize>,
    /// If fused, the terminals for which a byte in one of their columns is always all of the token.
    pub one_byte: TerminalSet,
}

impl Columns {
    /// The columns for this many `terminals`, and the fusion if they are of bytes. `may_share` says
    /// whether the parser needn't tell some terminals apart before it takes one.
    pub fn new(
        lexer: &Lexer,
        terminals: usize,
        may_share: &dyn Fn(&[TerminalId]) -> bool,
    ) -> (Self, Option<Fusion>) {
        let mut columns = Self {
            terminals: Vec::new(),
            of_terminal: IdVec::of_defaults(terminals),
            of_byte: Vec::new(),
            one_byte: TerminalSet::new(),
        };
        let mut fusion = if lexer.asks_parser() { None } else { Fusion::new(lexer, terminals) };
        if let Some(fusion) = &fusion {
            columns.add_bytes(lexer, fusion);
        }
        if fusion.is_none() || !columns.terminals.iter().all(|it| it.len() < 2 || may_share(it)) {
            fusion = None;
            columns.terminals.clear();
            columns.of_byte.clear();
            columns.one_byte = TerminalSet::new();
            for terminal in 0..terminals {
                columns.terminals.push(vec![TerminalId::new(terminal)]);
            }
        }
        for (column, terminals) in columns.terminals.iter().enumerate() {
            for &terminal in terminals {
                columns.of_terminal[terminal].push(column);
            }
        }
        (columns, fusion)
    }

    /// Adds a column for each set of terminals that begin with the same byte.
    fn add_bytes(&mut self, lexer: &Lexer, fusion: &Fusion) {
        let mut begun = vec![Vec::new(); NO_BYTE];
        for (terminal, bytes) in fusion.first_bytes.entries() {
            for byte in bytes.iter() {
                begun[usize::from(byte)].push(terminal);
            }
            if is_one_byte(lexer, terminal, bytes) {
                self.one_byte.insert(terminal);
            }
        }
        begun.push(vec![TerminalId::END]);
        for terminals in begun {
            let known = self.terminals.iter().position(|known| *known == terminals);
            self.of_byte.push(known.unwrap_or(self.terminals.len()));
            if known.is_none() {
                self.terminals.push(terminals);
            }
        }
    }
}

fn is_one_byte(lexer: &Lexer, terminal: TerminalId, first_bytes: &ByteSet) -> bool {
    let Some(lexeme) = lexer.lexeme_of(terminal) else { return false };
    let dfa = &lexer.modes[ModeId::MAIN].scanner.full;
    !lexer.lexemes[lexeme].has_hook
        && (lexer.encoding == Encoding::Bytes || !first_bytes.intersects(&ByteSet::HIGH))
        && dfa.transitions(dfa.start()).iter().all(|step| {
            !lexer.first_bytes_of(step.on).intersects(first_bytes)
                || dfa.label(step.to) == Some(&lexeme) && dfa.transitions(step.to).is_empty()
        })
}
