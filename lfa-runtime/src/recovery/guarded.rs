//! Repairs in a grammar with guards.
//!
//! The repairer searches as it always does, on its own stacks, and asks guards as look-ahead does.
//! But each token that it really takes goes to a [follower](super::follower), which runs the actions
//! and has the last word. The repairer's stack is then made a copy of the follower's.
//!
//! An action can't be undone. So an edit goes back only over tokens that no action has seen, and the
//! `error` element only to a symbol that is still on the stack.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::completion::Closing;
use super::follower::{Follow, Origin};
use super::input::Fate;
use super::record::Record;
use super::repairer::Repairer;
use super::stacks::{Fed, StackId, Stacks};
use super::trials::Config;
use crate::guards::{Foresight, Span, counted_span};
use crate::lexer::SKIP;
use crate::lookahead::{Floor, Unsettled};
use crate::lr::{Expected, Outcome};
use crate::tokens::{CanTake, Token};

pub(super) struct Guards<'a> {
    pub follower: &'a mut dyn Follow,
    /// By entry of the stacks: its span, or that of its last token.
    pub spans: Vec<Span>,
    /// The span of the token that a trial is about to take: see [`Foresight::next`].
    next: Option<Span>,
    /// Whether every guard counts as either, as it does for the lexer.
    is_blind: bool,
    /// Whether a repair is being applied.
    is_repairing: bool,
    /// What could have come in place of the token that guards have just refused.
    pub expected: Option<Expected>,
    /// For each entry of the follower's stack: its copy, and the point at which it ends.
    copies: Vec<(StackId, usize)>,
    /// The index of a recorded token, and how many before it are not skipped text.
    counted: (usize, usize),
}

impl<'a> Guards<'a> {
    pub fn new(follower: &'a mut dyn Follow) -> Self {
        Self {
            follower,
            spans: vec![(0, 0)],
            next: None,
            is_blind: false,
            is_repairing: false,
            expected: None,
            copies: vec![(Stacks::BOTTOM, 0)],
            counted: (0, 0),
        }
    }

    /// Calls `trial` with `floor` as one on which guards are asked. A guard that only actions could
    /// answer counts as false if it has just been.
    #[cfg_attr(debug_assertions, inline)]
    pub fn foreseeing(&mut self, floor: &dyn Floor, trial: &mut dyn FnMut(&dyn Floor)) {
        if self.is_blind {
            return trial(floor);
        }
        let follower = &mut *self.follower;
        let mut ask = |production, spans: &[Span], _| {
            let answer = follower.foresee(production, spans);
            answer.or(follower.runner().closed.contains(&production).then_some(false))
        };
        trial(&Foresight {
            floor,
            spans: &self.spans,
            next: self.next,
            ask: RefCell::new(&mut ask),
        });
    }

    /// Notes that a trial has taken a token, which has led from `stack` to `top`.
    pub fn note_shift(&mut self, stack: StackId, top: StackId) {
        let last = self.spans[stack as usize];
        self.spans.resize(top as usize, last);
        self.spans.push(self.next.unwrap_or((last.1, last.1)));
    }

    /// The height of the follower's stack up to `entry`, if that is a copy of one of its entries.
    fn height_of(&self, entry: StackId) -> Option<usize> {
        let found = self.copies.partition_point(|&(copy, _)| copy < entry);
        self.copies.get(found).filter(|&&(copy, _)| copy == entry).map(|_| found + 1)
    }

    fn number_of(&mut self, record: &Record, index: usize) -> usize {
        let (at, number) = &mut self.counted;
        while *at < index {
            *number += usize::from(record.token(*at).kind != SKIP);
            *at += 1;
        }
        while *at > index {
            *at -= 1;
            *number -= usize::from(record.token(*at).kind != SKIP);
        }
        *number
    }
}

impl Repairer<'_, '_> {
    /// Gives the follower the `token` of the input that has been read up to `after`.
    ///
    /// Where guards have closed every way, and no other token would do either, the mistake is in
    /// the alternative that they refused. It is reported, and the parse goes on without its value.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn follow_input(&mut self, token: Token, after: Config) -> Fed {
        let index = self.input.record.index(self.position());
        let Some(guards) = &mut self.stacks.guards else { return Fed::Refused };
        let origin = Origin::Input(match self.input.is_rescanned() {
            true => 0,
            false => guards.number_of(&self.input.record, index),
        });
        let (forces, before) = (guards.is_repairing, self.here().stack);
        let fed = self.follow(token, origin, forces, after);
        let Some(guards) = &mut self.stacks.guards else { return fed };
        if fed != Fed::Refused || guards.follower.runner().closed.is_empty() || self.bound.is_some()
        {
            return fed;
        }
        let refused = guards.follower.runner().blocked();
        let mut expected = self.stacks.expected(before);
        expected.terminals.retain(|&terminal| terminal != token.kind);
        expected.refused = refused;
        if refused.is_some() && self.stacks.expected(self.here().stack).terminals.is_empty() {
            self.stacks.expect(expected);
            self.report(token, None, Some(before), self.position());
            return self.follow(token, origin, true, after);
        }
        self.stacks.expect(expected);
        fed
    }

    /// Gives the follower a token that is made up. It may refuse, if the search has only guessed.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn follow_made_up(&mut self, terminal: u16) -> Option<StackId> {
        self.forget_readings();
        let token = Token { is_weightless: true, ..Token::new(terminal, 0, 0) };
        match self.follow(token, Origin::MadeUp, true, self.here()) {
            Fed::Shifted(stack) => Some(stack),
            Fed::Accepted | Fed::Refused => {
                self.stacks.guards.as_mut()?.follower.spoil();
                None
            }
        }
    }

    /// At the end of the input, gives the follower the tokens of the shortest completion, so that
    /// guards have their say in it. Says whether it accepts them. With no guards it does nothing.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn follow_completion(&mut self) -> bool {
        if self.stacks.guards.is_none() {
            return false;
        }
        let Ok(closing) = self.completion(self.here().stack, usize::MAX) else { return false };
        if closing.iter().any(|step| matches!(step, Closing::Omit(_))) {
            return false;
        }
        for step in closing {
            let Closing::Invent(terminal) = step else { continue };
            self.note_missing(terminal);
            if !self.push_made_up(terminal) {
                return false;
            }
        }
        self.report_invalid(self.position());
        self.stacks.set_repairing(true);
        self.take_next() == Fed::Accepted
    }

    #[cfg_attr(debug_assertions, inline)]
    fn follow(&mut self, token: Token, origin: Origin, forces: bool, after: Config) -> Fed {
        let now = self.now();
        let Some(mut guards) = self.stacks.guards.take() else { return Fed::Refused };
        guards.expected = None;
        let (input, mark) = (&mut *self.input, self.history[now]);
        let first_unused = input.mark();
        let mut cursor = after.cursor;
        let mut ahead = |nth, can_take: CanTake<'_>| {
            if nth == 0 {
                cursor = input.fork(after.cursor);
            }
            input.read(&mut cursor, Fate::Taken, false, can_take)
        };
        let outcome = guards.follower.take(token, origin, forces, &mut ahead);
        input.release(first_unused);

        self.stacks.release(mark);
        guards.spans.truncate(mark as usize + 1);
        let runner = guards.follower.runner();
        guards.copies.truncate(runner.kept());
        let mut top = guards.copies[runner.kept() - 1].0;
        let height = runner.states().len();
        for index in runner.kept()..height {
            let is_token = outcome == Outcome::Shifted && index + 1 == height;
            top = self.stacks.push(top, runner.states()[index]);
            guards.spans.push(runner.spans()[index]);
            guards.copies.push((top, now + usize::from(is_token)));
            if !is_token {
                self.history[now] = top;
            }
        }
        if let Some((Unsettled::Bound, span)) = runner.unsettled {
            self.bound = Some(span);
        }
        if guards.follower.unseen() <= usize::from(outcome == Outcome::Shifted) {
            self.settled = now;
        }
        self.stacks.guards = Some(guards);
        match outcome {
            Outcome::Shifted => Fed::Shifted(top),
            Outcome::Accepted => Fed::Accepted,
            Outcome::Refused | Outcome::Undecided => Fed::Refused,
        }
    }

    /// Tells the follower that the tokens which it has read ahead aren't the next any more.
    pub(super) fn forget_readings(&mut self) {
        if let Some(guards) = &mut self.stacks.guards {
            guards.follower.runner().forget_readings();
        }
    }

    /// Takes the follower back to the latest point, which the repairer has gone back to.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn follow_back(&mut self) {
        let top = self.here().stack;
        let Some(guards) = &mut self.stacks.guards else { return };
        let height = guards.height_of(top).expect("a repair starts on the follower's stack");
        guards.copies.truncate(height);
        guards.follower.truncate(height);
    }

    /// The point at which `entry` of the current stack ends. With guards, a repair that starts
    /// there will start on that entry.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn open_point_at(&mut self, entry: StackId) -> Option<usize> {
        let guards = self.stacks.guards.as_ref()?;
        let point = guards.copies[guards.height_of(entry)? - 1].1;
        self.history[point] = entry;
        Some(point)
    }

    /// Whether a repair can start at `point`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn can_go_back_to(&self, point: usize) -> bool {
        self.stacks.guards.as_ref().is_none_or(|it| it.height_of(self.history[point]).is_some())
    }

    /// Lets the `error` element start on `entry`, if it can and nothing later at that point can.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn open_place_on(&mut self, entry: StackId) {
        let Some(guards) = &self.stacks.guards else { return };
        let Some(height) = guards.height_of(entry) else { return };
        let (point, element) = (guards.copies[height - 1].1, self.tables.error_terminal);
        let is_open =
            self.can_go_back_to(point) && self.stacks.can_take(self.history[point], element);
        if point < self.now() && !is_open && self.stacks.can_take(entry, element) {
            self.history[point] = entry;
        }
    }

    /// Tells the follower what the `error` element stands for.
    pub(super) fn follow_element(&mut self, positions: core::ops::Range<usize>) {
        let Some(guards) = &mut self.stacks.guards else { return };
        let mut span = None;
        for position in positions {
            if let Some((start, end)) = counted_span(self.input.record.at(position)) {
                span = Some((span.map_or(start, |(first, _)| first), end));
            }
        }
        if let Some(span) = span {
            guards.follower.stretch_element(span);
        }
    }
}

impl Stacks<'_> {
    /// Notes the token that is going to be fed, or `None` if it is made up.
    #[inline]
    pub(super) fn note_next(&mut self, token: Option<Token>) {
        if let Some(guards) = &mut self.guards {
            guards.next = token.and_then(counted_span);
        }
    }

    /// Sets whether every guard counts as either, and returns whether it did.
    #[inline]
    pub(super) fn blind(&mut self, is_blind: bool) -> bool {
        self.guards
            .as_mut()
            .is_some_and(|guards| core::mem::replace(&mut guards.is_blind, is_blind))
    }

    /// Says whether a repair is being applied.
    pub(super) fn set_repairing(&mut self, is_repairing: bool) {
        if let Some(guards) = &mut self.guards {
            guards.is_repairing = is_repairing;
            guards.expected = None;
        }
    }

    /// Makes `expected` the next answer of [`Stacks::expected`].
    fn expect(&mut self, expected: Expected) {
        if let Some(guards) = &mut self.guards {
            guards.expected = Some(expected);
        }
    }
}
