//! The errors of a repaired input, each with its repair in words.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::Range;

use super::guide::Guide;
use super::repairer::{Change, Mistake};
use super::{DepthLimit, Repaired};
use crate::error::{Error, ErrorKind, Failure, Reporter, Source, syntax_horizon};
use crate::lexer::SKIP;
use crate::lr::{Derivation, Fault, Step};
use crate::tokens::INVALID;

/// The most changes of one repair that its message lists.
const MAX_LISTED: usize = 8;

/// The result of a `recover` entry on an input that has no syntax error, given the plain entry's.
pub fn without_repair<T, E>(result: Result<T, Error<E>>) -> (Option<T>, Vec<Error<E>>) {
    match result {
        Ok(value) => (Some(value), Vec::new()),
        Err(error) => (None, alloc::vec![error]),
    }
}

impl Repaired<'_> {
    /// One error for each mistake, in order. `lexer_error` is asked for the error of an `extern`
    /// lexer at the token with some index.
    pub fn errors<E>(
        &self,
        source: Source<'_>,
        mut lexer_error: impl FnMut(usize) -> Option<E>,
    ) -> Vec<Error<E>> {
        let mut reporter = Reporter::new(source, self.tables.names);
        let error = |mistake: &Mistake| {
            let repair = self.describe(mistake, &mut reporter);
            let token = self.input.tokens[mistake.token];
            let (span, expected) = ((token.start, token.end), mistake.expected.clone());
            let error = reporter.syntax_error(&Fault {
                terminal: token.kind,
                span,
                expected,
                complaint: None,
                unsettled: None,
            });
            let error = error.with_repair((!repair.is_empty()).then(|| repair.into()));
            match (token.kind == INVALID).then(|| lexer_error(mistake.token)).flatten() {
                Some(cause) => error.with_kind(ErrorKind::Action(cause)),
                None => error,
            }
        };
        let mut errors: Vec<_> = self.mistakes.iter().map(error).collect();
        if let Some((reason, span)) = self.settlement.unsettled(errors.len()) {
            errors.push(reporter.error(reason.kind(), span));
        }
        errors
    }

    /// The result of a `recover` entry: the value that `actions` make of the derivation, and
    /// `errors` with the reason why they stopped, if they did, in its place.
    ///
    /// Actions that run in the order of the input stop by themselves at a made-up token that has a
    /// type. Those that run afterwards aren't started if there is one.
    pub fn evaluate<T, E>(
        &self,
        mut errors: Vec<Error<E>>,
        source: Source<'_>,
        limit: Option<DepthLimit>,
        actions: impl FnOnce(&Derivation, &mut Failure<E>) -> Option<T>,
    ) -> (Option<T>, Vec<Error<E>>) {
        if !self.settlement.is_certain() {
            return (None, errors);
        }
        let (derivation, mut failure) = (self.derivation(), Failure::new());
        let mut value = None;
        if let Some(span) = limit.and_then(|limit| limit.exceeded(&derivation)) {
            failure.too_deep(span);
        } else if (!self.tables.syntax_comes_first || self.has_all_values(&derivation))
            && crate::depth::has_room(&mut failure)
        {
            value = actions(&derivation, &mut failure);
        }
        if let Some((kind, span)) = failure.take()
            && !(matches!(kind, ErrorKind::Action(_)) && self.has_guess(&derivation, span))
        {
            let horizon = syntax_horizon(self.tables, &kind, span);
            errors.insert(
                self.mistakes_before(horizon, span),
                Reporter::new(source, &[]).error(kind, span),
            );
        }
        (value, errors)
    }

    fn has_all_values(&self, derivation: &Derivation) -> bool {
        let guide = Guide::new(self.tables);
        !(0..=derivation.root()).any(|node| {
            matches!(derivation.step(node), Step::Invent(it) if it == INVALID || guide.is_typed(it))
        })
    }

    /// How many mistakes come before a failure at `span`, by the plain entry's rule.
    fn mistakes_before(&self, horizon: Option<usize>, span: (usize, usize)) -> usize {
        let is_earlier = |mistake: &&Mistake| {
            let first = mistake.changes.iter().map(Change::index).fold(mistake.token, usize::min);
            let previous = self.input.tokens[..first].iter().rfind(|token| token.kind != SKIP);
            previous.map_or(0, |token| token.end) <= horizon.unwrap_or(span.0)
        };
        self.mistakes.iter().take_while(is_earlier).count()
    }

    /// Whether a token whose text is unknown was made up in `span`. An action that fails on it only
    /// echoes the mistake.
    fn has_guess(&self, derivation: &Derivation, span: (usize, usize)) -> bool {
        let guide = Guide::new(self.tables);
        let is_guess = |node| {
            matches!(derivation.step(node), Step::Invent(terminal)
                if terminal != self.tables.error_terminal && !guide.is_literal(terminal))
        };
        let is_failed = |&node: &usize| derivation.span(node) == span;
        let outermost = (0..=derivation.root()).rfind(is_failed);
        outermost.is_some_and(|node| (derivation.first(node)..=node).any(is_guess))
    }

    /// `missing ";"`, `unexpected ")"`, or several of those. It says where, if that is before the
    /// token at which the parser stopped.
    fn describe(&self, mistake: &Mistake, reporter: &mut Reporter<'_>) -> String {
        let mut words = String::new();
        let mut previous = None;
        for change in mistake.changes.iter().take(MAX_LISTED) {
            let (verb, object) = match change {
                Change::Missing(terminal, _) => ("missing", reporter.name(*terminal).into()),
                Change::Unexpected(tokens) => ("unexpected", self.quote(tokens, reporter)),
                Change::Skipped(tokens) if tokens.is_empty() => ("skipped", "nothing".into()),
                Change::Skipped(tokens) => ("skipped", self.quote(tokens, reporter)),
            };
            // Writing to a `String` can't fail.
            _ = match previous.replace((verb, change.index())) {
                None => write!(words, "{verb} {object}"),
                Some(same) if same == (verb, change.index()) => write!(words, " {object}"),
                Some(_) => write!(words, ", {verb} {object}"),
            };
        }
        if mistake.changes.len() > MAX_LISTED {
            _ = write!(words, " and {} more", mistake.changes.len() - MAX_LISTED);
        }
        if let Some(change @ (Change::Missing(..) | Change::Unexpected(_))) =
            mistake.changes.first()
            && change.index() < mistake.token
        {
            let offset = self.input.tokens[change.index()].start;
            _ = match reporter.position(offset) {
                (0, _) => write!(words, " at byte {offset}"),
                (line, column) => write!(words, " at {line}:{column}"),
            };
        }
        words
    }

    /// The text of some tokens or, if they have none, the name of the first.
    fn quote(&self, tokens: &Range<usize>, reporter: &Reporter<'_>) -> String {
        let first = self.input.tokens[tokens.start].kind;
        match reporter.text(self.input.span(tokens.clone())) {
            Some(text) => text,
            None if tokens.len() == 1 => reporter.name(first).into(),
            None => alloc::format!("{} and {} more", reporter.name(first), tokens.len() - 1),
        }
    }
}

impl Change {
    /// The index of the first token that it concerns.
    fn index(&self) -> usize {
        match self {
            Self::Missing(_, before) => *before,
            Self::Unexpected(tokens) | Self::Skipped(tokens) => tokens.start,
        }
    }
}
