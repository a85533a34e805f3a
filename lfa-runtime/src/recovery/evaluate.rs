//! From a repaired input to the result of a `recover` entry.

use alloc::vec::Vec;

use super::guide::Guide;
use super::{DepthLimit, Repaired, Replay};
use crate::depth::has_room;
use crate::error::{Error, ErrorKind, Failure, Reporter, Source, syntax_horizon};
use crate::lr::{Derivation, Step, Tables, Wording};
use crate::tokens::INVALID;

/// The result of a `recover` entry on an input that has no syntax error, given what the plain
/// entry's parser made of it.
pub fn without_repair<T, E>(
    value: Option<T>,
    mut failure: Failure<E>,
    source: Source<'_>,
) -> (Option<T>, Vec<Error<E>>) {
    if value.is_none() && !failure.has_errors() {
        return (None, alloc::vec![failure.given_error(source)]);
    }
    let mut failures = failure.take_all();
    failures.sort_by_key(|&(_, span)| span.0);
    let mut reporter = Reporter::new(source);
    let mut errors = Vec::new();
    for (kind, span) in failures {
        errors.push(reporter.error(kind, span));
    }
    (value, errors)
}

/// The value that `actions` make of a `derivation` with no repairs. As in a plain entry, they stop at
/// the first that fails, and leave the reason in `failure`.
pub fn run_actions<T, E>(
    tables: &Tables<'_>,
    derivation: Derivation,
    limit: Option<DepthLimit>,
    failure: &mut Failure<E>,
    actions: impl FnOnce(&mut Replay<'_, E>, &mut Failure<E>) -> Option<T>,
) -> Option<T> {
    let derivation = match limit {
        Some(limit) => derivation.within(limit, failure)?,
        None => derivation,
    };
    let mut replay = Replay::new(tables, &derivation, 0);
    replay.stops = true;
    let value = if has_room(failure) { actions(&mut replay, failure) } else { None };
    failure.unless_recoverable(value)
}

impl Repaired<'_> {
    /// The result of a `recover` entry: the value that `actions` make of the derivation, and
    /// `errors` with those of the actions in their places.
    ///
    /// If the input has no syntax error, `earlier` may have the failure at which the plain entry's
    /// parser stopped. Then only the actions after that one run.
    ///
    /// Actions that run after the parse, as those with parameters do, aren't started if a token
    /// that has a type was made up, and stop at the first that fails.
    pub fn evaluate<T, E>(
        &self,
        errors: Vec<Error<E>>,
        mut earlier: Failure<E>,
        limit: Option<DepthLimit>,
        actions: impl FnOnce(&mut Replay<'_, E>, &mut Failure<E>) -> Option<T>,
    ) -> (Option<T>, Vec<Error<E>>) {
        if !self.settlement.is_certain() {
            return (None, errors);
        }
        let (derivation, gaps) = self.derivation_and_gaps();
        let done = earlier.failed_action().map_or(0, |span| nodes_up_to(&derivation, span));
        let mut replay = Replay::new(self.tables, &derivation, done);
        replay.collect(&mut earlier);
        let mut failure = Failure::new();
        let mut value = None;
        if let Some(span) = limit.and_then(|limit| limit.exceeded(&derivation)) {
            failure.too_deep(span);
        } else if (!self.tables.syntax_comes_first || self.has_all_values(&derivation))
            && has_room(&mut failure)
        {
            value = actions(&mut replay, &mut failure);
        }
        replay.collect(&mut failure);
        (value, self.with_failures(errors, replay.failures, Some((&derivation, &gaps))))
    }

    /// `errors`, and among them the `failures` of actions that don't just echo one. It saves work if
    /// the derivation and its gaps are `known`.
    pub(super) fn with_failures<E>(
        &self,
        errors: Vec<Error<E>>,
        mut failures: Vec<(ErrorKind<E>, (usize, usize), usize)>,
        known: Option<(&Derivation, &[usize])>,
    ) -> Vec<Error<E>> {
        if !failures.is_empty() && !self.mistakes.is_empty() {
            let made;
            let (derivation, gaps) = match known {
                Some(known) => known,
                None => {
                    made = self.derivation_and_gaps();
                    (&made.0, &made.1[..])
                }
            };
            let echoes = Echoes::new(self, derivation, gaps);
            failures.retain(|&(ref kind, span, node)| {
                !matches!(kind, ErrorKind::Action(_)) || !echoes.is_echo(span, node)
            });
        }
        self.merged(errors, failures)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn has_all_values(&self, derivation: &Derivation) -> bool {
        let guide = Guide::new(self.tables);
        !(0..=derivation.root()).any(|node| {
            matches!(derivation.step(node), Step::Invent(it) if it == INVALID || guide.is_typed(it))
        })
    }

    /// `errors` with `failures` among them, by the plain entry's rule for which comes first.
    fn merged<E>(
        &self,
        errors: Vec<Error<E>>,
        mut failures: Vec<(ErrorKind<E>, (usize, usize), usize)>,
    ) -> Vec<Error<E>> {
        if failures.is_empty() {
            return errors;
        }
        failures.sort_by_key(|&(_, span, _)| span.0);
        let mut reporter = Reporter::new(self.source);
        let mut errors = errors.into_iter();
        let mut merged = Vec::new();
        if self.mistakes.is_empty() {
            merged.extend(&mut errors);
        }
        let mut passed = 0;
        for (kind, span, _) in failures {
            let horizon = syntax_horizon(self.tables, &kind, span).unwrap_or(span.0);
            while self.mistakes.get(passed).is_some_and(|it| it.previous_end <= horizon) {
                merged.extend(errors.next());
                passed += 1;
            }
            merged.push(reporter.error(kind, span));
        }
        merged.extend(errors);
        merged
    }
}

/// How many nodes there are up to the outermost that has this span.
fn nodes_up_to(derivation: &Derivation, span: (usize, usize)) -> usize {
    let found = (0..=derivation.root()).rfind(|&node| derivation.span(node) == span);
    found.unwrap_or(derivation.root()) + 1
}

/// Tells the failures of actions on text that the user never wrote, which only echo a mistake.
struct Echoes<'a> {
    derivation: &'a Derivation,
    error_terminal: u16,
    /// For each node, how many nodes there are up to the last change that it may hold.
    changed: Vec<u32>,
}

impl<'a> Echoes<'a> {
    /// `gaps` are the nodes of the tokens before which some were left out.
    #[cfg_attr(debug_assertions, inline)]
    fn new(repaired: &Repaired<'_>, derivation: &'a Derivation, mut gaps: &[usize]) -> Self {
        let wording = Wording::new(repaired.tables);
        let mut changed = Vec::new();
        // A closer or a separator that only ends a rule, as a missing `;` does, changes nothing in it.
        // It counts once a token of the input has come after it, and so does a token that was left out.
        let (mut certain, mut pending, mut last_token) = (0, 0, 0);
        for node in 0..=derivation.root() {
            match derivation.step(node) {
                Step::Shift(_) => {
                    if let Some(rest) = gaps.strip_prefix(&[node]) {
                        gaps = rest;
                        pending = pending.max(last_token);
                    }
                    certain = pending.max(certain);
                    last_token = node + 1;
                }
                Step::Invent(it) if wording.is_closer(it) || wording.is_separator(it) => {
                    pending = node + 1;
                }
                Step::Invent(_) => certain = node + 1,
                Step::Reduce(_) => {}
            }
            changed.push(certain as u32);
        }
        Self { derivation, error_terminal: repaired.tables.error_terminal, changed }
    }

    /// `node` is out of range if the actions ran after the parse.
    #[cfg_attr(debug_assertions, inline)]
    fn is_echo(&self, span: (usize, usize), node: usize) -> bool {
        let derivation = self.derivation;
        let node = if node <= derivation.root() { node } else { nodes_up_to(derivation, span) - 1 };
        // An `error` alternative's action may fail on purpose.
        let is_element = |child| derivation.step(child) == Step::Invent(self.error_terminal);
        self.changed[node] as usize > derivation.first(node)
            && !derivation.children_backwards(node).any(is_element)
    }
}
