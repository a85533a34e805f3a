//! Error recovery: turns any stream of tokens into a sentence, and says what that took.
//!
//! It works in two passes. The first, the [`Repairer`], parses with no actions and settles each
//! mistake as it comes to it. What it leaves is a list of [`Piece`]s that the tables accept. The
//! second replays those into a derivation or a tree, so nothing is ever built and thrown away.

mod completion;
mod depth;
mod error_element;
mod fallback;
mod guide;
mod input;
mod race;
mod readings;
mod repairer;
mod report;
mod search;
mod stacks;

use alloc::vec::Vec;
use core::ops::Range;

pub use depth::DepthLimit;
pub(crate) use input::{Input, trimmed};
pub use report::without_repair;

use crate::lr::{Derivation, Driver, Recorder, Tables};
use crate::tokens::{END, INVALID, Scanner};
use completion::Closing;
use readings::Settlement;
use repairer::{Mistake, Repairer};

/// One token of the repaired input.
#[derive(Clone, Copy, Debug)]
enum Piece {
    /// The input's token at this position.
    Taken(u32),
    /// A made-up token of this terminal.
    Invented(u16),
    /// The `error` element, for all that wasn't taken before this position.
    Error(u32),
}

/// Something that is built from the steps of a parse. Tokens go by their index in an [`Input`];
/// those that no step mentions were skipped by the lexer or by a repair.
pub(crate) trait Builder {
    fn take(&mut self, token: usize);

    /// A made-up token.
    fn invent(&mut self, terminal: u16);

    /// The `error` element. It starts and ends with a token that the lexer didn't skip, or is empty.
    fn error(&mut self, terminal: u16, tokens: Range<usize>);

    /// A rule that is too large to make up.
    fn omit(&mut self, rule: usize);

    /// The last `length` symbols become the head of `production`.
    fn reduce(&mut self, production: usize, length: usize);
}

/// An input, repaired into a sentence.
pub struct Repaired<'t> {
    tables: &'t Tables<'t>,
    entry: usize,
    input: Input,
    pieces: Vec<Piece>,
    /// How the parse ends, if not by the tables taking [`END`] after the pieces.
    closing: Option<Vec<Closing>>,
    mistakes: Vec<Mistake>,
    settlement: Settlement,
    steps: usize,
}

impl<'t> Repaired<'t> {
    /// Reads all of `scanner` as the entry with this index. The tables must be packed for repairs.
    pub fn new(tables: &'t Tables<'t>, entry: usize, scanner: &mut dyn Scanner) -> Self {
        let input = Input::read(scanner);
        let mut repairer = Repairer::new(tables, entry, &input);
        let closing = repairer.run();
        let settlement = repairer.settle(closing.is_none());
        let (pieces, mistakes, steps) = repairer.finish();
        Self { tables, entry, input, pieces, closing, mistakes, settlement, steps }
    }

    /// How many moves of the LR automaton the repairs took, all trials included.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The derivation of the repaired input. A rule too large to make up stands in it as an
    /// invented [`INVALID`] token.
    pub fn derivation(&self) -> Derivation {
        let mut builder = Deriver { input: &self.input, recorder: Recorder::default() };
        self.replay(&mut builder);
        builder.recorder.derivation
    }

    /// The index in the stream of each token that the repaired input keeps, in order.
    pub fn kept(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().filter_map(|piece| match *piece {
            Piece::Taken(position) => Some(self.input.index(position as usize)),
            Piece::Invented(_) | Piece::Error(_) => None,
        })
    }

    pub(crate) fn input(&self) -> &Input {
        &self.input
    }

    pub(crate) fn replay<B: Builder>(&self, builder: &mut B) {
        let (tables, mut next) = (self.tables, 0);
        let mut driver = Driver::new(tables, self.entry);
        driver.answers().extend(&self.settlement.answers);
        let mut feed = |terminal, builder: &mut B| {
            driver.feed(tables, terminal, |production, length| builder.reduce(production, length));
        };
        for &piece in &self.pieces {
            match piece {
                Piece::Taken(position) => {
                    let token = self.input.index(position as usize);
                    feed(self.input.tokens[token].kind, builder);
                    builder.take(token);
                    next = token + 1;
                }
                Piece::Invented(terminal) => {
                    feed(terminal, builder);
                    builder.invent(terminal);
                }
                Piece::Error(position) => {
                    let stretch = self.input.trimmed(next..self.input.index(position as usize));
                    feed(tables.error_terminal, builder);
                    next = stretch.end;
                    builder.error(tables.error_terminal, stretch);
                }
            }
        }
        let Some(closing) = &self.closing else { return feed(END, builder) };
        for &step in closing {
            match step {
                Closing::Invent(terminal) if terminal == tables.error_terminal => {
                    builder.error(terminal, next..next);
                }
                Closing::Invent(terminal) => builder.invent(terminal),
                Closing::Omit(rule) => builder.omit(rule as usize),
                Closing::Reduce(it) => builder.reduce(it as usize, tables.length(it as usize)),
            }
        }
    }
}

struct Deriver<'a> {
    input: &'a Input,
    recorder: Recorder,
}

impl Builder for Deriver<'_> {
    fn take(&mut self, token: usize) {
        self.recorder.shift(self.input.tokens[token]);
    }

    fn invent(&mut self, terminal: u16) {
        self.recorder.invent(terminal, None);
    }

    fn error(&mut self, terminal: u16, tokens: Range<usize>) {
        self.recorder.invent(terminal, (!tokens.is_empty()).then(|| self.input.span(tokens)));
    }

    fn omit(&mut self, _: usize) {
        self.recorder.invent(INVALID, None);
    }

    fn reduce(&mut self, production: usize, length: usize) {
        self.recorder.reduce(production, length);
    }
}
