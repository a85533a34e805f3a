//! The tokens of someone else's lexer.

use alloc::vec::Vec;
use core::ops::Range;

use crate::lookahead::Revisit;
use crate::lr::{Outcome, Progress, Tables};
use crate::tokens::{CanTake, END, INVALID, Token, Tokens};

/// What the iterator of a grammar with `extern` tokens may give. `T` is the type of the tokens, and
/// `E` the grammar's error type.
///
/// - `Result<(T, Range<usize>), X>`: an error is placed at the end of the token before it.
/// - `(Result<T, X>, Range<usize>)`: an error has its own span. This is what `logos` gives.
pub trait ExternItem<T, E> {
    #[doc(hidden)]
    fn into_item(self) -> Item<T, E>;
}

/// A token with its span, or an error that may have one.
pub type Item<T, E> = Result<(T, Range<usize>), (E, Option<Range<usize>>)>;

impl<T, E, X: Into<E>> ExternItem<T, E> for Result<(T, Range<usize>), X> {
    #[inline]
    fn into_item(self) -> Item<T, E> {
        self.map_err(|error| (error.into(), None))
    }
}

impl<T, E, X: Into<E>> ExternItem<T, E> for (Result<T, X>, Range<usize>) {
    #[inline]
    fn into_item(self) -> Item<T, E> {
        match self {
            (Ok(token), span) => Ok((token, span)),
            (Err(error), span) => Err((error.into(), Some(span))),
        }
    }
}

type Source<'s, T, E> = &'s mut dyn Iterator<Item = Item<T, E>>;

/// How many tokens a stream with a short log keeps.
const SHORT_LOG: usize = 4096;

/// A stream over an iterator of tokens.
///
/// An iterator runs only once, so the stream keeps each token's kind and span: the cold path replays
/// them, and goes on pulling from where the hot path stopped. An error from the iterator is an
/// [`INVALID`] token. If it has no span then, like [`END`], it gets an empty one at the end of the
/// token before.
pub struct Extern<'s, T, E> {
    source: Source<'s, T, E>,
    classify: fn(&T) -> u16,
    keep_all: bool,
    /// The log.
    pulled: Vec<Pulled>,
    /// With a short log, what stands for the tokens that have been dropped from it.
    lagging: Option<Lagging<'s>>,
    /// The values of the last tokens pulled: all of them with `keep_all`, and otherwise one.
    values: Vec<Option<T>>,
    /// The iterator's errors by the numbers of their tokens, in increasing order.
    errors: Vec<(usize, Option<E>)>,
    index: usize,
    current: Pulled,
}

/// A recogniser that has taken all the tokens before the log.
struct Lagging<'t> {
    tables: &'t Tables<'t>,
    entry: usize,
    /// It is made when the log first fills.
    progress: Option<Progress>,
    /// The end of the last of those tokens.
    previous_end: usize,
    /// The furthest end of any. Someone else's lexer may give spans in any order.
    furthest_end: usize,
}

#[derive(Clone, Copy)]
struct Pulled {
    kind: u16,
    start: usize,
    end: usize,
}

impl<'s, T, E> Extern<'s, T, E> {
    /// A stream that stands on the first token. With `keep_all`, values stay until they are taken;
    /// without it, until the next token is pulled.
    pub fn new(source: Source<'s, T, E>, classify: fn(&T) -> u16, keep_all: bool) -> Self {
        let (pulled, values, errors) = (Vec::new(), Vec::new(), Vec::new());
        let current = Pulled { kind: END, start: 0, end: 0 };
        let mut stream = Self {
            source,
            classify,
            keep_all,
            pulled,
            lagging: None,
            values,
            errors,
            index: 0,
            current,
        };
        stream.pull();
        stream
    }

    /// Makes the stream's memory constant, for a parse from `entry` that never goes back. Whenever
    /// the log is full a recogniser catches up, and tokens are numbered from 0 again.
    pub fn with_short_log(mut self, tables: &'s Tables<'s>, entry: usize) -> Self {
        self.lagging =
            Some(Lagging { tables, entry, progress: None, previous_end: 0, furthest_end: 0 });
        self
    }

    /// If tokens have been dropped from the log: the parser after them, and their furthest end.
    pub(crate) fn before_log(&mut self) -> Option<(Progress, usize)> {
        let lagging = self.lagging.take()?;
        Some((lagging.progress?, lagging.furthest_end))
    }

    /// Drops the tokens that the recogniser takes. The hot parser has moved past them all, so that
    /// is all of them.
    #[cold]
    fn shorten_log(&mut self) {
        let Some(lagging) = &mut self.lagging else { return };
        let progress =
            lagging.progress.get_or_insert_with(|| Progress::new(lagging.tables, lagging.entry));
        let mut taken = 0;
        while let Some(token) = self.pulled.get(taken)
            && progress.take(lagging.tables, Token::new(token.kind, token.start, token.end))
                == Outcome::Shifted
        {
            lagging.previous_end = token.end;
            lagging.furthest_end = lagging.furthest_end.max(token.end);
            taken += 1;
        }
        self.pulled.drain(..taken);
        self.index -= taken;
        for (index, _) in &mut self.errors {
            *index -= taken;
        }
    }

    /// The number of the look-ahead, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Moves the look-ahead's value out.
    #[inline]
    pub fn take(&mut self) -> Option<T> {
        self.take_at(self.index)
    }

    /// Moves out the value of the token with this number, if it is still kept.
    #[inline]
    pub fn take_at(&mut self, index: usize) -> Option<T> {
        let dropped = self.pulled.len() - self.values.len();
        self.values.get_mut(index.checked_sub(dropped)?)?.take()
    }

    /// Moves on to the token with this number, and moves its value out.
    pub fn advance_and_take(&mut self, index: usize) -> Option<T> {
        while self.index < index && self.current.kind != END {
            self.advance();
        }
        self.take()
    }

    /// Moves out the iterator's error, if the look-ahead stands for one.
    pub fn take_error(&mut self) -> Option<E> {
        self.take_error_at(self.index)
    }

    /// Moves out the iterator's error, if the token with this number stands for one.
    pub fn take_error_at(&mut self, index: usize) -> Option<E> {
        let found = self.errors.binary_search_by_key(&index, |&(index, _)| index).ok()?;
        self.errors[found].1.take()
    }

    /// Moves out the tokens with these numbers, as the iterator gave them.
    pub fn take_items(
        &mut self,
        indices: impl Iterator<Item = usize>,
    ) -> Vec<Result<(T, Range<usize>), E>> {
        let item = |index: usize| {
            let Pulled { start, end, .. } = self.pulled[index];
            Some(Ok((self.take_at(index)?, start..end)))
        };
        indices.filter_map(item).collect()
    }

    /// Stands on the first token of the log again.
    pub fn rewind(&mut self) {
        (self.index, self.current) = (0, self.pulled[0]);
    }

    /// Makes the iterator's next item the look-ahead.
    #[inline]
    fn pull(&mut self) {
        if self.index == SHORT_LOG {
            self.shorten_log();
        }
        let nothing = |kind| Pulled { kind, start: self.current.end, end: self.current.end };
        let (pulled, value) = match self.source.next() {
            Some(Ok((token, Range { start, end }))) => {
                (Pulled { kind: (self.classify)(&token), start, end }, Some(token))
            }
            Some(Err((error, span))) => {
                self.errors.push((self.index, Some(error)));
                let with_span = |Range { start, end }| Pulled { kind: INVALID, start, end };
                (span.map_or(nothing(INVALID), with_span), None)
            }
            None => (nothing(END), None),
        };
        if !self.keep_all {
            self.values.clear();
        }
        self.values.push(value);
        self.pulled.push(pulled);
        self.current = pulled;
    }
}

impl<T, E> Tokens for Extern<'_, T, E> {
    #[inline]
    fn kind(&self) -> u16 {
        self.current.kind
    }

    #[inline]
    fn start(&self) -> usize {
        self.current.start
    }

    #[inline]
    fn end(&self) -> usize {
        self.current.end
    }

    #[inline]
    fn previous_end(&self) -> usize {
        match self.index.checked_sub(1) {
            Some(previous) => self.pulled[previous].end,
            None => self.lagging.as_ref().map_or(0, |lagging| lagging.previous_end),
        }
    }

    #[inline]
    fn advance(&mut self) {
        if self.current.kind == END {
            return;
        }
        self.index += 1;
        match self.pulled.get(self.index) {
            Some(&known) => self.current = known,
            None => self.pull(),
        }
    }
}

/// For a stream that keeps all its tokens and their values. A cursor is the number of a token.
impl<T, E> Revisit for Extern<'_, T, E> {
    type Cursor = usize;

    fn standing_on(&self) -> Token {
        Token::new(self.current.kind, self.current.start, self.current.end)
    }

    fn at_start(&self) -> usize {
        0
    }

    fn ahead(&self) -> usize {
        self.index + 1
    }

    fn pull_at(&mut self, cursor: &mut usize, _: CanTake<'_>) -> Token {
        let standing = self.index;
        self.index = (*cursor).min(self.pulled.len() - 1);
        self.current = self.pulled[self.index];
        if self.index < *cursor {
            self.advance();
        }
        let token = self.standing_on();
        *cursor = self.index + 1;
        self.index = standing;
        self.current = self.pulled[standing];
        token
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn items() -> impl Iterator<Item = Item<char, &'static str>> {
        [Ok(('a', 1..2)), Err(("bad", None)), Ok(('b', 4..6))].into_iter()
    }

    fn classify(token: &char) -> u16 {
        *token as u16
    }

    #[test]
    fn a_replay_goes_on_into_tokens_not_pulled_yet() {
        let mut source = items();
        let mut stream = Extern::new(&mut source, classify, false);
        stream.advance();
        stream.rewind();
        assert_eq!(stream.take(), None);
        let mut seen = Vec::new();
        for _ in 0..5 {
            seen.push((stream.kind(), stream.previous_end(), stream.start()..stream.end()));
            stream.advance();
        }
        let end = (END, 6, 6..6);
        assert_eq!(seen, [(97, 0, 1..2), (INVALID, 2, 2..2), (98, 2, 4..6), end.clone(), end]);
    }

    #[test]
    fn values_and_errors_move_out_once() {
        for (keep_all, first) in [(false, None), (true, Some('a'))] {
            let mut source = items();
            let mut stream = Extern::new(&mut source, classify, keep_all);
            assert_eq!(stream.take_error(), None);
            stream.advance();
            assert_eq!([stream.take_error(), stream.take_error()], [Some("bad"), None]);
            stream.advance();
            assert_eq!([stream.take(), stream.take(), stream.take_at(0)], [Some('b'), None, first]);
        }
    }

    #[test]
    fn a_short_log_stays_short() {
        // One state, which shifts `a` and stays.
        let cells = |cells: &[u8]| [&[1, cells.len() as u8, 0, 0, 0], cells].concat();
        let matrix = |row: &[u8]| [&[3][..], row, &[], &[], &[]].map(cells).concat();
        let head = [&[3, 1, 1, 0][..], &[0], &[], &[], &[]].map(cells).concat();
        let packed = [head, matrix(&[2, 2, 0]), matrix(&[])].concat();
        let tables = Tables::new(&packed, &[]);
        let mut source = (0..5 * SHORT_LOG).map(|at| Ok::<_, ((), _)>(('\x02', at..at + 1)));
        let mut stream = Extern::new(&mut source, classify, false).with_short_log(&tables, 0);
        for at in 0..5 * SHORT_LOG {
            assert_eq!((stream.previous_end(), stream.take()), (at, Some('\x02')));
            assert!(stream.pulled.len() <= SHORT_LOG);
            stream.advance();
        }
    }
}
