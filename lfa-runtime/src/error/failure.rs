//! From the hot path's "no" to an [`Error`].

use alloc::vec::Vec;
use core::ops::Range;

use super::{Error, ErrorKind, Reporter, Source};
use crate::external::Extern;
use crate::lr::{Fault, Progress, Recogniser, Tables};
use crate::tokens::{INVALID, Prelexed, Scanner};

/// Where a parser leaves its reason for stopping. If it leaves none, the reason is a syntax error.
pub struct Failure<E> {
    reason: Option<(ErrorKind<E>, (usize, usize))>,
    /// The start of the furthest token that an answer of look-ahead rests on. The answer may be wrong
    /// if there is a syntax error up to there, and so may an action's error.
    read_to: usize,
    /// The errors that didn't stop their actions, in order.
    recoverable: Vec<(E, (usize, usize))>,
}

/// The arguments of `recoverable!`, as a tuple.
#[diagnostic::on_unimplemented(
    message = "`recoverable!` takes an error, or an error and a `Range<usize>`"
)]
pub trait Recoverable<E> {
    /// The error, and its own span or else `span`.
    fn into_error(self, span: Range<usize>) -> (E, Range<usize>);
}

impl<E: From<X>, X> Recoverable<E> for (X,) {
    fn into_error(self, span: Range<usize>) -> (E, Range<usize>) {
        (self.0.into(), span)
    }
}

impl<E: From<X>, X> Recoverable<E> for (X, Range<usize>) {
    fn into_error(self, _: Range<usize>) -> (E, Range<usize>) {
        (self.0.into(), self.1)
    }
}

impl<E> Failure<E> {
    /// An empty slot.
    #[inline]
    pub const fn new() -> Self {
        Self { reason: None, read_to: 0, recoverable: Vec::new() }
    }

    /// The action of the alternative or token at `span` failed. The first reason given stays.
    #[cold]
    pub fn action(&mut self, error: E, span: (usize, usize)) {
        self.reason.get_or_insert((ErrorKind::Action(error), span));
    }

    /// The parser's stack was full when it came to the token at `span`.
    #[cold]
    pub fn too_deep(&mut self, span: (usize, usize)) {
        self.reason.get_or_insert((ErrorKind::TooDeep, span));
    }

    #[inline]
    pub(crate) fn has_read(&mut self, offset: usize) {
        self.read_to = self.read_to.max(offset);
    }

    /// Notes the `arguments` of `recoverable!`, after which the action at `span` goes on.
    #[cold]
    pub fn recoverable(&mut self, arguments: impl Recoverable<E>, span: Range<usize>) {
        let (error, span) = arguments.into_error(span);
        self.recoverable.push((error, (span.start, span.end)));
    }

    /// `value`, unless `recoverable!` was used. Then the first error in the input is the reason why
    /// there is none.
    #[inline]
    pub fn unless_recoverable<T>(&mut self, value: Option<T>) -> Option<T> {
        if self.recoverable.is_empty() {
            return value;
        }
        for (error, span) in core::mem::take(&mut self.recoverable).into_iter().rev() {
            if self.reason.as_ref().is_none_or(|(_, other)| span.0 <= other.0) {
                self.reason = Some((ErrorKind::Action(error), span));
            }
        }
        None
    }

    /// Whether a reason for stopping has been given.
    #[inline]
    pub(crate) fn has_stopped(&self) -> bool {
        self.reason.is_some()
    }

    /// The span of the action that has stopped the parse, if one has.
    #[inline]
    pub fn failed_action(&self) -> Option<(usize, usize)> {
        match self.reason {
            Some((ErrorKind::Action(_), span)) => Some(span),
            _ => None,
        }
    }

    /// Whether any error has been noted.
    #[inline]
    pub(crate) fn has_errors(&self) -> bool {
        self.reason.is_some() || !self.recoverable.is_empty()
    }

    /// All the errors that have been noted, in the order that they were.
    pub(crate) fn take_all(&mut self) -> Vec<(ErrorKind<E>, (usize, usize))> {
        let mut all = Vec::new();
        for (error, span) in core::mem::take(&mut self.recoverable) {
            all.push((ErrorKind::Action(error), span));
        }
        all.extend(self.reason.take());
        all
    }

    /// Whether the reason, if there is one, comes after a syntax error whose last good token has
    /// this end.
    pub(crate) fn comes_after(&self, tables: &Tables<'_>, previous_end: usize) -> bool {
        let Some((kind, span)) = &self.reason else { return true };
        syntax_horizon(tables, kind, *span).is_some_and(|horizon| previous_end <= horizon)
    }

    /// The error to report, found by running the recogniser from `entry` over a fresh `scanner`.
    #[cold]
    pub fn error(
        &mut self,
        tables: &Tables<'_>,
        entry: usize,
        scanner: &mut dyn Scanner,
        source: Source<'_>,
    ) -> Error<E> {
        let fault = self.earlier_fault(tables, Progress::new(tables, entry), 0, scanner);
        self.report(tables, fault, source)
    }

    /// The same for `extern` tokens, which are read again from their log.
    #[cold]
    pub fn extern_error<T>(
        &mut self,
        tables: &Tables<'_>,
        entry: usize,
        tokens: &mut Extern<'_, T, E>,
    ) -> Error<E> {
        tokens.rewind();
        let (progress, passed) = tokens.before_log().unwrap_or((Progress::new(tables, entry), 0));
        let fault = self.earlier_fault(tables, progress, passed, &mut Prelexed::new(tokens));
        let is_invalid = fault.as_ref().is_some_and(|fault| fault.token.kind == INVALID);
        let error = self.report(tables, fault, None);
        match if is_invalid { tokens.take_error() } else { None } {
            Some(cause) => error.with_kind(ErrorKind::Action(cause)),
            None => error,
        }
    }

    /// The syntax error that comes before the reason given, if there is one. `passed` is the
    /// furthest end of the tokens that `progress` has taken.
    fn earlier_fault(
        &self,
        tables: &Tables<'_>,
        progress: Progress,
        passed: usize,
        scanner: &mut dyn Scanner,
    ) -> Option<Fault> {
        let horizon = match &self.reason {
            Some((kind, span)) => syntax_horizon(tables, kind, *span)?.max(self.read_to),
            None => usize::MAX,
        };
        if passed > horizon {
            return None;
        }
        Recogniser::resume(tables, progress, scanner).first_fault(horizon)
    }

    fn report(
        &mut self,
        tables: &Tables<'_>,
        fault: Option<Fault>,
        source: Source<'_>,
    ) -> Error<E> {
        match fault {
            Some(fault) => Reporter::new(source).syntax_error(tables, &fault),
            None => self.given_error(source),
        }
    }

    /// The error for the reason that was given, in an input that has no syntax error.
    #[cold]
    pub fn given_error(&mut self, source: Source<'_>) -> Error<E> {
        debug_assert!(self.reason.is_some(), "the recogniser accepts what the parser refused");
        let end = source.map_or(0, <[u8]>::len);
        let (kind, span) = self.reason.take().unwrap_or((ErrorKind::UnexpectedEnd, (end, end)));
        Reporter::new(source).error(kind, span)
    }
}

impl<E> Default for Failure<E> {
    fn default() -> Self {
        Self::new()
    }
}

/// A syntax error comes before this other error if the last good token ends at or before the offset
/// returned. Engines differ in how far they have looked when an action runs; this hides that.
pub(crate) fn syntax_horizon<E>(
    tables: &Tables<'_>,
    kind: &ErrorKind<E>,
    span: (usize, usize),
) -> Option<usize> {
    match kind {
        ErrorKind::TooDeep => None,
        _ if tables.syntax_comes_first => Some(usize::MAX),
        _ => Some(span.1),
    }
}
