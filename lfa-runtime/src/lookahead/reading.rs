//! What is remembered of the best way to read a stretch of the input.

use alloc::vec;
use alloc::vec::Vec;

use crate::error::ErrorKind;

/// Why look-ahead gives no answer, though some reading takes every token so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsettled {
    /// Two readings of one text use as many preferred alternatives.
    Tie,
    /// It has taken more steps or memory than the input allows.
    Bound,
}

impl Unsettled {
    pub(crate) fn kind<E>(self) -> ErrorKind<E> {
        match self {
            Self::Tie => ErrorKind::Ambiguous,
            Self::Bound => ErrorKind::TooDeep,
        }
    }
}

/// A list of answers: none, one, or a pair in [`Answers`].
pub(super) type AnswerList = u32;

const NO_ANSWERS: AnswerList = 0;
const ONE_ANSWER: AnswerList = 1 << 31;

/// The tokens `from..to` of a text with two best readings. Token 1 is the one at which the parser
/// came to the first choice point, and token 0 stands for all before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tie {
    pub from: u32,
    pub to: u32,
}

impl Tie {
    pub(super) const NONE: Self = Self { from: u32::MAX, to: 0 };
    /// In the last symbols of a production, whose first token isn't known yet.
    pub(super) const PENDING: Self = Self { from: u32::MAX, to: 1 };

    /// Its bytes, given those of each token.
    pub fn span(self, of_token: &dyn Fn(usize) -> (usize, usize)) -> (usize, usize) {
        let start = of_token(self.from as usize).0;
        let end = if self.from < self.to { of_token(self.to as usize - 1).1 } else { start };
        (start, end.max(start))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// How many alternatives with `#[prefer]` it uses.
    pub preferred: u32,
    pub answers: AnswerList,
    /// The first of its ties that is inside no other.
    pub tie: Tie,
}

impl Reading {
    /// Of a stretch with no choice point.
    pub const PLAIN: Self = Self { preferred: 0, answers: NO_ANSWERS, tie: Tie::NONE };

    pub const fn of_answer(answer: usize) -> Self {
        Self { answers: ONE_ANSWER | answer as u32, ..Self::PLAIN }
    }
}

/// Lists of answers as binary trees, so that joining two takes constant time.
#[derive(Clone, Default)]
pub(super) struct Answers {
    pub pairs: Vec<[AnswerList; 2]>,
}

impl Answers {
    #[inline]
    pub fn join(&mut self, first: AnswerList, second: AnswerList) -> AnswerList {
        if first == NO_ANSWERS || second == NO_ANSWERS {
            return first | second;
        }
        self.pairs.push([first, second]);
        self.pairs.len() as AnswerList
    }

    /// Appends the answers of `list` to `answers`, last first.
    pub fn write_backwards(&self, list: AnswerList, answers: &mut Vec<u32>) {
        if list == NO_ANSWERS {
            return;
        }
        let mut unwritten = vec![list];
        while let Some(list) = unwritten.pop() {
            if list & ONE_ANSWER != 0 {
                answers.push(list & !ONE_ANSWER);
            } else {
                unwritten.extend(self.pairs[list as usize - 1]);
            }
        }
    }
}
