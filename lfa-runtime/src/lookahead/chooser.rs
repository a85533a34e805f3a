//! The answers that a hot parser gets at its choice points. There are three ways to find one, and
//! the cheapest that tells is taken.
//!
//! 1. A decision tree, made when the grammar was built, looks at the next few tokens.
//! 2. Each option reads on by itself, with no stack: see [`Stackless`].
//! 3. A recogniser that lags behind catches up, and reads on from its exact stack. It settles all
//!    the choice points in what it reads, so nested ones cost nothing more.
//!
//! The second way may waste about as many steps as the third would need to catch up, and no more. So
//! most inputs are never parsed twice, and all three together take linear time if the third does.

use alloc::boxed::Box;

use super::Unsettled;
use super::choices::Peek;
use super::stackless::{COST_IN_GRAPH, Stackless};
use crate::error::Failure;
use crate::lr::{Action, Driver, Outcome, Tables};
use crate::tokens::{CanTake, END, Scanner, Token};

/// The steps with no stack that each byte by which the recogniser lags pays for.
const STEPS_PER_BYTE: usize = 8;

/// Those that aren't wasted, for each token of a text that is read ahead for the first time.
const STEPS_PER_TOKEN: usize = 256;

/// An input that can be read at other places than the one where the parser stands.
pub trait Revisit {
    /// A place between two tokens.
    type Cursor;

    /// The token that the parser stands on.
    fn standing_on(&self) -> Token;

    /// The place before the first token.
    fn at_start(&self) -> Self::Cursor;

    /// The place after the token that the parser stands on.
    fn ahead(&self) -> Self::Cursor;

    /// The token at `cursor`, which moves past it.
    fn pull_at(&mut self, cursor: &mut Self::Cursor, can_take: CanTake<'_>) -> Token;
}

struct Revisiting<'a, R: Revisit> {
    input: &'a mut R,
    cursor: &'a mut R::Cursor,
}

impl<R: Revisit> Scanner for Revisiting<'_, R> {
    #[inline]
    fn pull(&mut self, can_take: CanTake<'_>) -> Token {
        self.input.pull_at(self.cursor, can_take)
    }

    fn is_contextual(&self) -> bool {
        true
    }
}

/// What one parse knows of its choice points. `C` is a [`Revisit::Cursor`].
pub struct Chooser<'t, C> {
    oracle: Oracle<'t>,
    /// Where the recogniser is, once there is one.
    cursor: Option<C>,
}

struct Oracle<'t> {
    tables: &'t Tables<'t>,
    entry: usize,
    /// How many answers have been given.
    given: usize,
    stackless: Stackless,
    /// How much of its cost doesn't count as waste, and the furthest token that it has come to.
    paid_for: usize,
    read_to: usize,
    recogniser: Option<Box<Driver>>,
    /// How many answers the recogniser has given up, and the end of its last token.
    dropped: usize,
    caught_up_to: usize,
}

impl<'t, C> Chooser<'t, C> {
    /// For a parse from the entry with this index. `tables` have the parser's own choice points.
    #[inline]
    pub fn new(tables: &'t Tables<'t>, entry: usize) -> Self {
        let oracle = Oracle {
            tables,
            entry,
            given: 0,
            stackless: Stackless::default(),
            paid_for: 0,
            read_to: 0,
            recogniser: None,
            dropped: 0,
            caught_up_to: 0,
        };
        Self { oracle, cursor: None }
    }

    /// The answer at the parser's next choice point, which is in `state`; or `None` if the parse
    /// fails.
    #[inline(never)]
    pub fn choose<E>(
        &mut self,
        state: usize,
        input: &mut impl Revisit<Cursor = C>,
        failure: &mut Failure<E>,
    ) -> Option<usize> {
        let oracle = &mut self.oracle;
        let token = input.standing_on();
        let Action::Choice(choice) = oracle.tables.action(state, token.kind) else { return None };
        oracle.given += 1;
        if let Some(answer) = oracle.remembered() {
            return oracle.checked(choice, answer);
        }
        let mut ahead = input.ahead();
        let mut found = oracle.peek(choice, token, &mut Revisiting { input, cursor: &mut ahead });
        if found.is_none() {
            let cursor = &mut input.ahead();
            found = oracle.without_stack(state, choice, token, &mut Revisiting { input, cursor });
        }
        if let Some((answer, last)) = found {
            failure.has_read(last.start);
            return Some(answer);
        }
        let cursor = self.cursor.get_or_insert_with(|| input.at_start());
        match oracle.catch_up(&mut Revisiting { input, cursor }) {
            Ok(answer) => oracle.checked(choice, answer),
            Err(bound) => {
                failure.too_deep(bound?);
                None
            }
        }
    }
}

impl Oracle<'_> {
    /// The next answer, if the recogniser has come to it already.
    #[inline]
    fn remembered(&mut self) -> Option<usize> {
        let answers = self.recogniser.as_mut()?.answers();
        while let Some(answer) = answers.pop_front() {
            self.dropped += 1;
            if self.dropped == self.given {
                return Some(answer as usize);
            }
        }
        None
    }

    /// On a wrong input, an earlier answer may have led the parser off the recogniser's way.
    fn checked(&self, choice: usize, answer: usize) -> Option<usize> {
        self.tables.choices().code(choice, answer).map(|_| answer)
    }

    /// The answer of the decision tree, and the last token that it looked at.
    #[inline]
    fn peek(
        &self,
        choice: usize,
        mut token: Token,
        scanner: &mut impl Scanner,
    ) -> Option<(usize, Token)> {
        let mut node = self.tables.choices().root(choice);
        loop {
            match node {
                Peek::Answer(answer) => return Some((answer, token)),
                Peek::Branch(branch) => {
                    token = pull_certain(scanner)?;
                    node = self.tables.choices().branch(branch, token.kind);
                }
                Peek::Unknown => return None,
            }
        }
    }

    /// The one option that can read on with no stack, and the token at which the last other failed.
    #[cfg_attr(debug_assertions, inline)]
    fn without_stack(
        &mut self,
        state: usize,
        choice: usize,
        mut token: Token,
        scanner: &mut dyn Scanner,
    ) -> Option<(usize, Token)> {
        let lag = token.start.saturating_sub(self.caught_up_to);
        let deadline = self.paid_for.saturating_add(STEPS_PER_BYTE.saturating_mul(lag));
        let stackless = &mut self.stackless;
        let cost_before = stackless.cost();
        if cost_before >= deadline {
            return None;
        }
        let is_unread = token.start >= self.read_to;
        let mut tokens = 1;
        stackless.start(self.tables, state, choice, token.kind);
        while stackless.is_undecided() && token.kind != END && stackless.cost() < deadline {
            token = pull_certain(scanner)?;
            tokens += 1;
            stackless.feed(self.tables, token.kind);
        }
        self.read_to = self.read_to.max(token.start);
        let answer = stackless.answer()?;
        if is_unread {
            self.paid_for += (stackless.cost() - cost_before).min(STEPS_PER_TOKEN * tokens);
        }
        Some((answer, token))
    }

    /// Runs the recogniser until it has the next answer. `Err` has a span if it reached the bound.
    /// The cold path finds any other reason again.
    #[cfg_attr(debug_assertions, inline)]
    fn catch_up(&mut self, mut scanner: &mut dyn Scanner) -> Result<usize, Option<(usize, usize)>> {
        self.paid_for = self.stackless.cost();
        loop {
            let driver = (self.recogniser)
                .get_or_insert_with(|| Box::new(Driver::new(self.tables, self.entry)));
            let steps_before = driver.steps();
            let token = driver.pull(self.tables, &mut scanner);
            let outcome = driver.take(self.tables, token);
            // Where choice points are dense it never lags, and the second way would get no turn.
            if driver.is_reading_ahead() {
                self.paid_for += COST_IN_GRAPH * (driver.steps() - steps_before);
            }
            self.caught_up_to = token.end;
            if let Some((reason, span)) = driver.unsettled() {
                return Err((reason == Unsettled::Bound).then_some(span));
            }
            if let Some(answer) = self.remembered() {
                return Ok(answer);
            }
            if outcome != Outcome::Shifted {
                return Err(None);
            }
        }
    }
}

/// The next token, unless it depends on what the parser can take, which only the recogniser knows.
#[inline]
fn pull_certain(scanner: &mut (impl Scanner + ?Sized)) -> Option<Token> {
    let mut is_certain = true;
    let token = scanner.pull(&mut |_| {
        is_certain = false;
        true
    });
    is_certain.then_some(token)
}
