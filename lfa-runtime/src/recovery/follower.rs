//! The real parse of a grammar with guards, which follows the repairer a token at a time. Its
//! actions run as it goes, so that each guard sees what it would see in the plain entry.

use alloc::vec::Vec;

use super::{Order, Repaired, Replay};
use crate::depth::has_room;
use crate::error::{Error, ErrorKind, Failure};
use crate::guards::{Host, Knowledge, Machine, Request, Runner, Span, span_of};
use crate::lexer::Patterns;
use crate::lookahead::Unsettled;
use crate::lr::{Derivation, Outcome, Recorder, Step, Tables};
use crate::tokens::{CanTake, Scanner, Token};

/// Gives the token that is `nth` after the next. See [`Host::ahead`].
pub(super) type Ahead<'a> = &'a mut dyn FnMut(usize, CanTake<'_>) -> Token;

/// How a token comes to the parser.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// From the input, which has this many before it.
    Input(usize),
    MadeUp,
}

/// What the repairer needs of a [`Follower`], whatever the type of the grammar's errors.
pub(super) trait Follow {
    fn runner(&mut self) -> &mut Runner;

    /// Gives the parser a token. If it `forces`, it goes on where guards have closed every way, and
    /// the first alternative that they refused gets no value.
    fn take(&mut self, token: Token, origin: Origin, forces: bool, ahead: Ahead<'_>) -> Outcome;

    /// How many of the last tokens no action or guard has seen. Only those can be taken back.
    fn unseen(&self) -> usize;

    fn foresee(&mut self, production: usize, spans: &[Span]) -> Option<bool>;

    /// Pops all but `height` entries, and drops their values.
    fn truncate(&mut self, height: usize);

    /// Gives its span to the `error` element on top.
    fn stretch_element(&mut self, span: Span);

    /// The productions that have been reduced, with `None` for each token.
    fn steps(&self) -> Vec<Option<u32>>;

    /// Notes that the repaired input isn't what the parser has taken, so that it has no value.
    fn spoil(&mut self);
}

/// One call of a `recover` or `tree` entry.
pub struct GuardedRecovery<'t, E> {
    tables: &'t Tables<'t>,
    entry: usize,
    /// The most symbols on the stack, if the actions run during the parse.
    max_depth: Option<usize>,
    repaired: Option<Repaired<'t>>,
    failures: Vec<(ErrorKind<E>, Span, usize)>,
}

struct Follower<'t, 'm, E> {
    runner: Runner,
    actions: Actions<'t, 'm, E>,
}

struct Actions<'t, 'm, E> {
    tables: &'t Tables<'t>,
    machine: Machine<'m, E>,
    failure: Failure<E>,
    recorder: Recorder,
    /// By node of the derivation, up to the last token of the input: that token's number.
    numbers: Vec<u32>,
    /// Between two turns it stands on no derivation. It is `None` if no action runs.
    replay: Option<Replay<'t, E>>,
    max_depth: usize,
    /// How many nodes the actions have seen.
    seen: usize,
    /// Whether the next reduction is one that its guard has refused.
    is_forced: bool,
    /// Whether any has been.
    has_forced: bool,
    has_stopped: bool,
    is_spoilt: bool,
}

struct Reading<'a, 'h, 't, 'm, E>(&'a mut Actions<'t, 'm, E>, Ahead<'h>);

static NOTHING: Derivation = Derivation::new();

impl<'t, E> GuardedRecovery<'t, E> {
    /// For the entry with this index. With no `max_depth`, no action runs.
    pub fn new(tables: &'t Tables<'t>, entry: usize, max_depth: Option<usize>) -> Self {
        Self { tables, entry, max_depth, repaired: None, failures: Vec::new() }
    }

    /// Parses and repairs a text. Says whether it has a value.
    pub fn of_text<P: Patterns, const SKIPS: bool>(
        &mut self,
        text: &'t P::Text,
        machine: Machine<'_, E>,
    ) -> bool {
        let (tables, entry) = (self.tables, self.entry);
        self.run(machine, |it| Repaired::of_text_with::<P, SKIPS>(tables, entry, text, Some(it)))
    }

    /// The same for `extern` tokens.
    pub fn of_tokens(&mut self, scanner: &mut dyn Scanner, machine: Machine<'_, E>) -> bool {
        let (tables, entry) = (self.tables, self.entry);
        self.run(machine, |it| Repaired::new_with(tables, entry, scanner, None, Some(it)))
    }

    /// The repaired input, and its errors with those of the actions. `lexer_error` is as in
    /// [`Repaired::errors`].
    pub fn finish(
        self,
        lexer_error: impl FnMut(usize) -> Option<E>,
    ) -> (Repaired<'t>, Vec<Error<E>>) {
        let repaired = self.repaired.expect("generated code runs the parse first");
        let errors = repaired.with_failures(repaired.errors(lexer_error), self.failures, None);
        (repaired, errors)
    }

    fn run(
        &mut self,
        machine: Machine<'_, E>,
        repair: impl FnOnce(&mut dyn Follow) -> Repaired<'t>,
    ) -> bool {
        let mut failure = Failure::new();
        let actions = Actions {
            tables: self.tables,
            machine,
            has_stopped: self.max_depth.is_some() && !has_room(&mut failure),
            failure,
            recorder: Recorder::default(),
            numbers: Vec::new(),
            replay: self.max_depth.map(|_| Replay::new(self.tables, &NOTHING, 0)),
            max_depth: self.max_depth.unwrap_or(usize::MAX),
            seen: 0,
            is_forced: false,
            has_forced: false,
            is_spoilt: false,
        };
        let mut follower = Follower { runner: Runner::new(self.tables, self.entry), actions };
        self.repaired = Some(repair(&mut follower));
        let mut actions = follower.actions;
        actions.catch_up();
        let is_whole = !actions.has_stopped && !actions.is_spoilt;
        let Some(mut replay) = actions.replay else { return is_whole && !actions.has_forced };
        let has_value = is_whole && replay.has_value();
        replay.collect(&mut actions.failure);
        self.failures = replay.failures;
        has_value
    }
}

impl<E> Actions<'_, '_, E> {
    /// Runs the actions of all the nodes so far. Those of the last tokens wait until something
    /// needs them, since a repair may yet take those tokens back.
    fn catch_up(&mut self) {
        let derivation = &self.recorder.derivation;
        self.seen = derivation.len();
        let Some(waiting) = self.replay.take_if(|_| self.seen > 0 && !self.has_stopped) else {
            return;
        };
        let mut replay = waiting.over(self.tables, derivation);
        while let Some(order) = replay.next(&mut self.failure) {
            let request = match order {
                Order::Discard(_) => Request::Order(order, (0, 0), 0),
                _ => {
                    let number = self.numbers.get(replay.node()).map_or(0, |&it| it as usize);
                    Request::Order(order, derivation.span(replay.node()), number)
                }
            };
            (self.machine)(request, &|it| replay.span_of_children(it), &mut self.failure);
        }
        self.replay = Some(replay.over(self.tables, &NOTHING));
    }

    fn ask(&mut self, production: usize, spans: &[Span], mut known: Knowledge) -> Option<bool> {
        if known == Knowledge::Values {
            self.catch_up();
            let has_values = |replay: &Replay<'_, E>| replay.has_values(spans.len() - 1);
            if self.has_stopped || !self.replay.as_ref().is_some_and(has_values) {
                known = Knowledge::Spans;
            }
        }
        let request = Request::Ask(production as u32, known);
        (self.machine)(request, &|elements| span_of(spans, elements), &mut self.failure)
    }
}

impl<E> Host for Reading<'_, '_, '_, '_, E> {
    fn reduce(&mut self, production: usize, _: Span, spans: &[Span]) {
        let actions = &mut *self.0;
        if core::mem::take(&mut actions.is_forced) {
            actions.has_forced = true;
            if let Some(replay) = &mut actions.replay {
                replay.refused = Some(actions.recorder.derivation.len());
            }
        }
        actions.recorder.reduce(production, spans.len() - 1);
        actions.catch_up();
    }

    fn ask(&mut self, production: usize, spans: &[Span], most: Knowledge) -> Option<bool> {
        self.0.ask(production, spans, most)
    }

    fn ahead(&mut self, nth: usize, can_take: CanTake<'_>) -> Token {
        self.1(nth, can_take)
    }
}

impl<E> Follow for Follower<'_, '_, E> {
    fn runner(&mut self) -> &mut Runner {
        &mut self.runner
    }

    fn take(&mut self, token: Token, origin: Origin, forces: bool, ahead: Ahead<'_>) -> Outcome {
        let (tables, runner) = (self.actions.tables, &mut self.runner);
        runner.start();
        // No action may run for a token that is wrong whatever the guards say.
        if !runner.can_take(tables, token.kind) {
            return Outcome::Refused;
        }
        let mut host = Reading(&mut self.actions, ahead);
        let outcome = loop {
            match runner.resume(tables, token, &mut host) {
                Outcome::Refused if forces && runner.blocked().is_some() => {
                    runner.force();
                    host.0.is_forced = true;
                }
                Outcome::Undecided => {
                    host.0.has_stopped = true;
                    if matches!(runner.unsettled, Some((Unsettled::Bound, _))) {
                        return Outcome::Undecided;
                    }
                }
                outcome => break outcome,
            }
        };
        let actions = &mut self.actions;
        if outcome != Outcome::Shifted {
            return outcome;
        }
        if runner.states().len() - 1 > actions.max_depth && !actions.has_stopped {
            actions.catch_up();
            actions.failure.too_deep(token.span());
            actions.has_stopped = true;
        }
        match origin {
            Origin::Input(number) => {
                actions.numbers.resize(actions.recorder.derivation.len(), 0);
                actions.numbers.push(number as u32);
                actions.recorder.shift(token);
            }
            Origin::MadeUp => actions.recorder.invent(token.kind, None),
        }
        outcome
    }

    fn unseen(&self) -> usize {
        self.actions.recorder.derivation.len() - self.actions.seen
    }

    fn foresee(&mut self, production: usize, spans: &[Span]) -> Option<bool> {
        self.actions.ask(production, spans, Knowledge::Tokens)
    }

    fn truncate(&mut self, height: usize) {
        let actions = &mut self.actions;
        let mut nodes = actions.recorder.derivation.len();
        for _ in height..self.runner.states().len() {
            nodes = actions.recorder.derivation.first(nodes - 1);
        }
        self.runner.truncate(height);
        actions.recorder.truncate(nodes, self.runner.previous_end());
        actions.seen = actions.seen.min(nodes);
        if let Some(replay) = &mut actions.replay {
            replay.go_back(nodes, height - 1);
        }
    }

    fn stretch_element(&mut self, span: Span) {
        let recorder = &mut self.actions.recorder;
        recorder.truncate(recorder.derivation.root(), span.0);
        recorder.invent(self.actions.tables.error_terminal, Some(span));
        self.runner.set_top_span(span);
    }

    fn steps(&self) -> Vec<Option<u32>> {
        let derivation = &self.actions.recorder.derivation;
        let mut steps = Vec::with_capacity(derivation.len());
        for node in 0..derivation.len() {
            steps.push(match derivation.step(node) {
                Step::Reduce(production) => Some(production),
                Step::Shift(_) | Step::Invent(_) => None,
            });
        }
        steps
    }

    fn spoil(&mut self) {
        self.actions.is_spoilt = true;
    }
}
