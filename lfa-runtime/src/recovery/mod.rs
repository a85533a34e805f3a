//! Error recovery: turns any stream of tokens into a sentence, and says what that took.
//!
//! It works in two passes. The first, the [`Repairer`], parses with no actions and settles each
//! mistake as it comes to it. What it leaves is a list of [`Pieces`] that the tables accept. The
//! second replays those into a derivation or a tree, so nothing is ever built and thrown away.

mod completion;
mod cursors;
mod depth;
mod edits;
mod error_element;
mod evaluate;
mod fallback;
mod follower;
mod guarded;
mod guide;
mod hints;
mod input;
mod layout_edits;
mod mistake;
mod race;
mod readings;
mod record;
mod repair;
mod repairer;
mod replay;
mod report;
mod search;
mod stacks;
mod trials;

use alloc::vec::Vec;
use core::ops::Range;

pub use depth::DepthLimit;
pub use evaluate::{run_actions, without_repair};
pub use follower::GuardedRecovery;
pub(crate) use record::Record;
pub use replay::{Order, Replay};

use crate::error::Source;
use crate::lexer::{Patterns, Text, TextScanner};
use crate::lr::{Derivation, Driver, Recorder, Tables};
use crate::tokens::{END, INVALID, Scanner};
use completion::Closing;
use cursors::TextCursors;
use follower::Follow;
use guarded::Guards;
use input::Input;
use layout_edits::Rewrite;
use mistake::Mistake;
use readings::Settlement;
use repairer::Repairer;

/// The kind of a piece that is a token of the input.
const TAKEN: u16 = END;

/// The tokens of the repaired input.
struct Pieces {
    /// [`TAKEN`], or the terminal that was made up. The `error` element stands for all that wasn't
    /// taken before its position.
    kinds: Vec<u16>,
    /// The position of the look-ahead before each piece, and after the last.
    positions: Vec<u32>,
}

impl Pieces {
    fn truncate(&mut self, count: usize) {
        self.kinds.truncate(count);
        self.positions.truncate(count + 1);
    }
}

/// Something that is built from the steps of a parse. Tokens go by their index in a [`Record`];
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
    source: Source<'t>,
    record: Record,
    pieces: Pieces,
    /// How the parse ends, if not by the tables taking [`END`] after the pieces.
    closing: Option<Vec<Closing>>,
    mistakes: Vec<Mistake>,
    /// If the `error` element was used: the mistakes as they are repaired without it.
    mended: Option<Vec<Mistake>>,
    /// With a layout: what the edits are made of, in place of the changes of those mistakes.
    rewrites: Option<Vec<Rewrite>>,
    settlement: Settlement,
    /// With guards, the productions that were reduced before any completion, and `None` for each piece.
    followed: Option<Vec<Option<u32>>>,
    steps: usize,
}

impl<'t> Repaired<'t> {
    /// Reads all of `scanner`, whose tokens don't depend on the parser, as the entry with this
    /// index. The tables must be packed for repairs.
    #[cfg_attr(debug_assertions, inline)]
    pub fn new(
        tables: &'t Tables<'t>,
        entry: usize,
        scanner: &mut dyn Scanner,
        source: Source<'t>,
    ) -> Self {
        Self::new_with(tables, entry, scanner, source, None)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn new_with(
        tables: &'t Tables<'t>,
        entry: usize,
        scanner: &mut dyn Scanner,
        source: Source<'t>,
        follower: Option<&mut dyn Follow>,
    ) -> Self {
        Self::of(tables, entry, Input::fixed(scanner), source, follower)
    }

    /// The same for a text, which is scanned again after a repair if that can change its tokens.
    /// A tree needs the `SKIPS`.
    pub fn of_text<P: Patterns, const SKIPS: bool>(
        tables: &'t Tables<'t>,
        entry: usize,
        text: &'t P::Text,
    ) -> Self {
        Self::of_text_with::<P, SKIPS>(tables, entry, text, None)
    }

    fn of_text_with<P: Patterns, const SKIPS: bool>(
        tables: &'t Tables<'t>,
        entry: usize,
        text: &'t P::Text,
        follower: Option<&mut dyn Follow>,
    ) -> Self {
        let source = Some(text.bytes());
        if const { P::CONTEXTUAL || P::STATEFUL } {
            Self::of(
                tables,
                entry,
                Input::rescanned(&mut TextCursors::<P>::new(text), SKIPS, P::layout()),
                source,
                follower,
            )
        } else {
            Self::new_with(tables, entry, &mut TextScanner::<P, SKIPS>::new(text), source, follower)
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn of(
        tables: &'t Tables<'t>,
        entry: usize,
        mut input: Input<'_>,
        source: Source<'t>,
        follower: Option<&mut dyn Follow>,
    ) -> Self {
        let mut repairer = Repairer::new(tables, entry, source, &mut input);
        if let Some(follower) = follower {
            repairer.stacks.guards = Some(Guards::new(follower));
        }
        let closing = repairer.run();
        let settlement = repairer.settle(closing.is_none());
        let followed = repairer.stacks.guards.take().map(|guards| {
            // A completion that the follower hasn't taken has asked no guard.
            if closing.is_some() {
                guards.follower.spoil();
            }
            guards.follower.steps()
        });
        let mut steps = repairer.steps();
        let mut rewrites = repairer.rewrites(closing.as_deref());
        let Repairer { mut pieces, mistakes, .. } = { repairer };
        pieces.positions.shrink_to_fit();
        let mut record = None;
        let mut mended = None;
        let has_element = pieces.kinds.contains(&tables.error_terminal);
        if has_element && followed.is_some() {
            // A second parse would need the actions to run again.
            mended = Some(Vec::new());
            rewrites = None;
        } else if has_element {
            record = input.restart();
            let mut repairer = Repairer::new(tables, entry, source, &mut input);
            repairer.uses_element = false;
            let closing = repairer.run();
            rewrites = repairer.rewrites(closing.as_deref());
            steps += repairer.steps();
            mended = Some(repairer.mistakes);
        }
        let record = record.unwrap_or(input.record);
        Self {
            tables,
            entry,
            source,
            record,
            pieces,
            closing,
            mistakes,
            mended,
            rewrites,
            settlement,
            followed,
            steps,
        }
    }

    /// How many moves of the LR automaton the repairs took, all trials included.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The derivation of the repaired input. A rule too large to make up stands in it as an
    /// invented [`INVALID`] token.
    #[cfg_attr(debug_assertions, inline)]
    pub fn derivation(&self) -> Derivation {
        self.derivation_and_gaps().0
    }

    /// The derivation, and the node of each token before which a repair left some out.
    #[cfg_attr(debug_assertions, inline)]
    fn derivation_and_gaps(&self) -> (Derivation, Vec<usize>) {
        let record = &self.record;
        let mut builder =
            Deriver { record, next: 0, recorder: Recorder::default(), gaps: Vec::new() };
        self.replay(&mut builder);
        (builder.recorder.derivation, builder.gaps)
    }

    /// The index in the stream of each token that the repaired input keeps, in order.
    pub fn kept(&self) -> impl Iterator<Item = usize> {
        let pieces = self.pieces.kinds.iter().zip(&self.pieces.positions);
        pieces.filter(|&(&kind, _)| kind == TAKEN).map(|(_, &it)| self.record.index(it as usize))
    }

    /// All the tokens of the input, by their indices.
    pub(crate) fn record(&self) -> &Record {
        &self.record
    }

    /// A guess at how many nodes its tree has.
    pub(crate) fn nodes(&self) -> usize {
        self.record.len() + self.pieces.kinds.len() + self.closing.as_ref().map_or(0, Vec::len)
    }

    pub(crate) fn replay<B: Builder>(&self, builder: &mut B) {
        let (tables, mut next) = (self.tables, 0);
        let mut driver = Driver::new(tables, self.entry);
        driver.answers().extend(&self.settlement.answers);
        let mut followed = self.followed.as_ref().map(|steps| steps.iter());
        let mut feed = |terminal, builder: &mut B| {
            if let Some(steps) = &mut followed {
                while let Some(&Some(production)) = steps.next() {
                    builder.reduce(production as usize, tables.length(production as usize));
                }
                return;
            }
            driver.feed(tables, terminal, |production, length| builder.reduce(production, length));
        };
        for (&kind, &position) in self.pieces.kinds.iter().zip(&self.pieces.positions) {
            let index = self.record.index(position as usize);
            if kind == TAKEN {
                feed(self.record.token(index).kind, builder);
                builder.take(index);
                next = index + 1;
            } else if kind == tables.error_terminal {
                let stretch = self.record.trimmed(next..index);
                feed(kind, builder);
                next = stretch.end;
                builder.error(kind, stretch);
            } else {
                feed(kind, builder);
                builder.invent(kind);
            }
        }
        if self.closing.is_none() || self.followed.is_some() {
            feed(END, builder);
        }
        for &step in self.closing.as_deref().unwrap_or_default() {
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
    record: &'a Record,
    /// The first token that no step has come to.
    next: usize,
    recorder: Recorder,
    gaps: Vec<usize>,
}

impl Builder for Deriver<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn take(&mut self, token: usize) {
        self.recorder.shift(self.record.token(token));
        if self.record.unskipped(self.next..token).next().is_some() {
            self.gaps.push(self.recorder.derivation.root());
        }
        self.next = token + 1;
    }

    fn invent(&mut self, terminal: u16) {
        self.recorder.invent(terminal, None);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn error(&mut self, terminal: u16, tokens: Range<usize>) {
        self.next = tokens.end;
        let mut counted = self.record.unskipped(tokens).filter(|it| !it.is_weightless);
        let span =
            counted.next().map(|first| (first.start, counted.next_back().unwrap_or(first).end));
        self.recorder.invent(terminal, span);
    }

    fn omit(&mut self, _: usize) {
        self.recorder.invent(INVALID, None);
    }

    fn reduce(&mut self, production: usize, length: usize) {
        self.recorder.reduce(production, length);
    }
}
