//! A repair, and what makes one more like what a person would do than another.

use alloc::vec::Vec;

use super::guide::Guide;
use super::repairer::Repairer;
use super::stacks::StackId;
use crate::lr::{Attachment, Tables, Wording};
use crate::tokens::{END, Token};

/// What the deletion of a line break costs, since it makes one line of two to mend the first.
const JOIN_COST: usize = 3;

/// What a repair does at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RepairMove {
    Insert(u16),
    Delete,
    Take,
    /// Gives the parser the `error` element, for all up to the error and this many deletions more.
    Error(u32),
}

/// A way to go on from an error.
#[derive(Clone, Debug)]
pub(super) struct Repair {
    /// How many of the pieces so far it keeps.
    pub kept: usize,
    pub moves: Vec<RepairMove>,
}

impl Repair {
    /// The moves before any edit that follows two good tokens. That one is for another mistake,
    /// which the parser will come to by itself.
    #[cfg_attr(debug_assertions, inline)]
    pub fn first_mistake(&self) -> &[RepairMove] {
        let is_gap = |moves: &[RepairMove]| {
            moves[..2] == [RepairMove::Take; 2] && moves[2] != RepairMove::Take
        };
        &self.moves[..self.moves.windows(3).position(is_gap).map_or(self.moves.len(), |at| at + 2)]
    }
}

/// What there is against a repair. The fields are compared in order, and the least is best.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reluctance {
    /// The number of edits, with [`JOIN_COST`] for each that joins two lines.
    pub cost: usize,
    /// Tokens with a type that are made up. The parse then has no value.
    pub typed: usize,
    /// Made-up tokens whose text is a guess, and literals in a place where a name would do as well.
    doubtful: usize,
    /// 1 for each literal that is made up, and 2 for the loss of a token that isn't there twice.
    changed: usize,
    /// Made-up tokens that are no separators or closers, such as operators.
    unusual: usize,
    /// That of the first made-up token: `then` finishes more than `or` does.
    attachment: Attachment,
    /// Made-up tokens whose text is a guess.
    guessed: usize,
}

impl Reluctance {
    /// Whether the repair is one edit that guesses nothing.
    pub fn is_sure(&self) -> bool {
        self.cost == 1 && self.typed + self.guessed == 0
    }
}

/// The terminals that a repair may insert, the most welcome first.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn insertable(tables: &Tables<'_>) -> Vec<u16> {
    let (guide, wording) = (Guide::new(tables), Wording::new(tables));
    let mut terminals = Vec::new();
    for (class, are_names) in [(0, false), (2, true), (1, false), (2, false), (3, false)] {
        for terminal in tables.tokens() {
            if terminal != END
                && class_of(&guide, &wording, terminal) == class
                && is_name(&guide, &wording, terminal) == are_names
            {
                terminals.push(terminal);
            }
        }
    }
    terminals
}

/// Whether `terminal` has a pattern and no type, and is written as a word.
fn is_name(guide: &Guide<'_>, wording: &Wording<'_>, terminal: u16) -> bool {
    class_of(guide, wording, terminal) == 2
        && wording.text(terminal).first().is_some_and(u8::is_ascii_alphabetic)
}

/// 0 for a separator or a closer, 1 for another literal, 2 for a guess, and 3 for a typed token.
pub(super) fn class_of(guide: &Guide<'_>, wording: &Wording<'_>, terminal: u16) -> usize {
    match guide.is_literal(terminal) {
        true => usize::from(!wording.is_separator(terminal) && !wording.is_closer(terminal)),
        false => 2 + usize::from(guide.is_typed(terminal)),
    }
}

impl Repairer<'_, '_> {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn reluctance(&mut self, repair: &Repair) -> Reluctance {
        let mark = self.mark();
        let mut against = Reluctance::default();
        let mut config = self.fork(self.config_at(repair.kept));
        let mut previous = self.token_before(repair.kept).map(|token| token.kind);
        for &step in &repair.moves {
            match step {
                RepairMove::Insert(terminal) => {
                    if against.cost == 0 {
                        against.attachment =
                            self.attachment(config.stack, terminal).unwrap_or_default();
                    }
                    self.count_insertion(config.stack, terminal, &mut against);
                }
                RepairMove::Delete => {
                    let token = self.peek(config);
                    let is_doubled =
                        previous == Some(token.kind) && self.guide.is_literal(token.kind);
                    let joins = previous != Some(token.kind) && self.is_line_break(token);
                    against.cost += if joins { JOIN_COST } else { 1 };
                    against.changed += if is_doubled { 0 } else { 2 };
                    previous = Some(token.kind);
                }
                RepairMove::Take => previous = Some(self.peek(config).kind),
                RepairMove::Error(_) => against.cost += 1,
            }
            if self.make(&mut config, step).is_none() {
                break;
            }
        }
        self.release(mark);
        against
    }

    #[cfg_attr(debug_assertions, inline)]
    fn count_insertion(&mut self, stack: StackId, terminal: u16, against: &mut Reluctance) {
        against.cost += 1;
        let class = class_of(&self.guide, &self.wording, terminal);
        match class {
            0 | 1 => against.changed += 1,
            2 => against.guessed += 1,
            _ => against.typed += 1,
        }
        let is_operand = class == 1 && self.name_for(stack).is_some();
        against.doubtful += usize::from(class == 2 || is_operand);
        against.unusual += usize::from(class > 0);
    }

    /// A name that `stack` can take. A person would say that one
    /// is missing there, and not that `nil` is.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn name_for(&mut self, stack: StackId) -> Option<u16> {
        for index in 0..self.insertable.len() {
            let terminal = self.insertable[index];
            if is_name(&self.guide, &self.wording, terminal)
                && self.stacks.can_take(stack, terminal)
            {
                return Some(terminal);
            }
        }
        None
    }

    /// Whether `token` is a line break, and nothing else but blanks.
    pub(super) fn is_line_break(&self, token: Token) -> bool {
        let text = match self.source {
            Some(source) => source.get(token.start..token.end).unwrap_or_default(),
            None => self.wording.text(token.kind),
        };
        text.iter().all(u8::is_ascii_whitespace) && text.iter().any(|it| b"\r\n".contains(it))
    }
}
