//! Keeps a `prefix` entry from scanning the text after its prefix, which may be of any length.

use super::table::has_bit;
use super::{Patterns, SKIP, Text, TextScanner};
use crate::tokens::{CanTake, Complaint, END, INVALID, Scanner, Token};

/// The bytes of one terminal's row: a bit for each first byte.
const ROW: usize = 32;

/// A scanner that ends where the parser can, if the next byte starts nothing that it could take.
pub struct PrefixScanner<'i, P: Patterns> {
    scanner: TextScanner<'i, P, true>,
    /// A row for each terminal. That of [`INVALID`] is for the skips.
    first_bytes: &'static [u8],
}

impl<'i, P: Patterns> PrefixScanner<'i, P> {
    /// A scanner before the first token.
    pub fn new(input: &'i P::Text, first_bytes: &'static [u8]) -> Self {
        Self { scanner: TextScanner::new(input), first_bytes }
    }

    fn may_go_on(&self, byte: u8, can_take: CanTake<'_>) -> bool {
        let starts =
            |terminal: u16| has_bit(&self.first_bytes[ROW * usize::from(terminal)..], byte.into());
        let terminals = (self.first_bytes.len() / ROW) as u16;
        (INVALID + 1..terminals).any(|it| (starts(it) || starts(INVALID)) && can_take(it))
    }
}

impl<P: Patterns> Scanner for PrefixScanner<'_, P> {
    fn pull(&mut self, can_take: CanTake<'_>) -> Token {
        loop {
            let at = self.scanner.at;
            if let Some(&byte) = self.scanner.input.bytes().get(at)
                && can_take(END)
                && !self.may_go_on(byte, can_take)
            {
                return Token::new(END, at, at);
            }
            let token = self.scanner.pull(can_take);
            if token.kind != SKIP {
                return token;
            }
        }
    }

    fn is_contextual(&self) -> bool {
        true
    }

    fn complaint(&self, token: Token) -> Option<Complaint> {
        self.scanner.complaint(token)
    }
}
