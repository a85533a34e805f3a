//! The LR parser that runs no actions: one stack of states, and the ways to give it tokens.
//!
//! There are two ways past a choice point. [`Driver::take`] follows all readings, a token at a time.
//! [`Driver::feed_from`] reads ahead until one is left, and then makes only that one's reductions.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{
    Action, Base, Chains, EntryId, Expected, Open, Outcome, StateStack, Tables, Trial, Wording,
    step,
};
use crate::lexer::SKIP;
use crate::lookahead::{Fork, Unsettled};
use crate::tokens::{Scanner, Token};

#[derive(Clone)]
pub(crate) struct Driver {
    states: States,
    trial: Trial,
    /// If the tables have choice points.
    fork: Option<Box<Fork>>,
}

/// An entry's number is its height.
#[derive(Clone)]
struct States {
    top: usize,
    below: Vec<u32>,
    /// The highest entry that hasn't been popped since the last trial.
    unchanged: usize,
    /// For the choice points that look-ahead has settled, in order.
    answers: VecDeque<u32>,
}

impl Driver {
    /// At the start of the entry with this index.
    #[inline(always)]
    pub fn new(tables: &Tables<'_>, entry: usize) -> Self {
        let states = States {
            top: tables.start(entry),
            below: Vec::with_capacity(64),
            unchanged: 0,
            answers: VecDeque::new(),
        };
        Self { states, trial: Trial::default(), fork: tables.has_choices().then(Box::default) }
    }

    /// The next token of `scanner`, which is told exactly what can come here.
    #[inline(always)]
    pub fn pull(&mut self, tables: &Tables<'_>, scanner: &mut impl Scanner) -> Token {
        match self.next_read_ahead(tables) {
            Some(token) => token,
            None => self.scan(tables, scanner),
        }
    }

    /// The same, by [`Scanner::pull_in_line`].
    #[inline(always)]
    pub fn pull_in_line(&mut self, tables: &Tables<'_>, scanner: &mut impl Scanner) -> Token {
        match self.next_read_ahead(tables) {
            Some(token) => token,
            None if scanner.is_contextual() => self.scan(tables, scanner),
            None => scanner.pull_in_line(&mut |_| true),
        }
    }

    #[inline(always)]
    fn next_read_ahead(&mut self, tables: &Tables<'_>) -> Option<Token> {
        self.fork.as_mut().filter(|_| tables.has_choices())?.ahead.pop_front()
    }

    #[inline(always)]
    fn scan(&mut self, tables: &Tables<'_>, scanner: &mut impl Scanner) -> Token {
        let is_contextual = scanner.is_contextual();
        let mut exact = |terminal| self.can_take(tables, terminal);
        let mut unasked = |_| true;
        scanner.pull(if is_contextual { &mut exact } else { &mut unasked })
    }

    /// Takes `terminal`, and tells `reduced` each production and its length. A driver that has
    /// refused a terminal this way is of no more use.
    #[inline(always)]
    pub fn feed(
        &mut self,
        tables: &Tables<'_>,
        terminal: u16,
        reduced: impl FnMut(usize, usize),
    ) -> Outcome {
        step(tables, &mut self.states, terminal, reduced)
    }

    /// The same for a `token` that was pulled from `scanner`, which it reads ahead in at a choice
    /// point. If that settles nothing, the token is refused.
    #[inline(always)]
    pub fn feed_from(
        &mut self,
        tables: &Tables<'_>,
        scanner: &mut impl Scanner,
        token: Token,
        mut reduced: impl FnMut(usize, usize),
    ) -> Outcome {
        self.feed_by(
            tables,
            scanner,
            token,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |states| step(tables, states, token.kind, &mut reduced),
        )
    }

    /// The same when no one needs the reductions, so that `chains` can stand for most of them.
    #[inline(always)]
    pub fn feed_untold(
        &mut self,
        tables: &Tables<'_>,
        scanner: &mut impl Scanner,
        token: Token,
        chains: &Chains,
    ) -> Outcome {
        self.feed_by(
            tables,
            scanner,
            token,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |states| step(tables, &mut Leaping { states, chains }, token.kind, |_, _| {}),
        )
    }

    #[inline(always)]
    fn feed_by(
        &mut self,
        tables: &Tables<'_>,
        scanner: &mut impl Scanner,
        token: Token,
        mut feed: impl FnMut(&mut States) -> Outcome,
    ) -> Outcome {
        self.pass(tables, token);
        loop {
            match feed(&mut self.states) {
                Outcome::Undecided if self.read_ahead(tables, scanner, token) => {}
                Outcome::Undecided => return Outcome::Refused,
                outcome => return outcome,
            }
        }
    }

    /// The stack, for a caller that makes the reductions up to a choice point by itself.
    #[inline(always)]
    pub fn stack(&mut self) -> &mut impl StateStack {
        &mut self.states
    }

    /// Takes a `token` whose action, once those are made, is a shift to `state`.
    #[inline(always)]
    pub fn shift(&mut self, tables: &Tables<'_>, token: Token, state: usize) {
        self.pass(tables, token);
        self.states.shift(state);
    }

    #[inline(always)]
    fn pass(&mut self, tables: &Tables<'_>, token: Token) {
        if tables.has_choices()
            && let Some(fork) = &mut self.fork
        {
            fork.pass(token);
        }
    }

    /// Finds the answers from `token` on, until one reading is left. Says whether one is.
    #[cold]
    fn read_ahead(
        &mut self,
        tables: &Tables<'_>,
        mut scanner: &mut dyn Scanner,
        mut token: Token,
    ) -> bool {
        let top = self.forget_popped();
        while let Some(fork) = &mut self.fork {
            if token.kind != SKIP {
                match fork.take(tables, &self.states, top, token) {
                    (_, Some(path)) => {
                        self.states.answers.extend(path.answers);
                        return path.tie.is_none();
                    }
                    (Outcome::Shifted, None) => {}
                    _ => break,
                }
            }
            token = self.scan(tables, &mut scanner);
            if let Some(fork) = &mut self.fork {
                fork.ahead.push_back(token);
            }
        }
        false
    }

    /// Has each reading take `token`. If none can, the driver stays as it is. [`Outcome::Undecided`]
    /// says that look-ahead has reached its bound.
    pub fn take(&mut self, tables: &Tables<'_>, token: Token) -> Outcome {
        let outcome = if self.is_reading_ahead() {
            Outcome::Undecided
        } else {
            self.try_shift(tables, token.kind)
        };
        let Some(fork) = &mut self.fork else { return outcome };
        if outcome != Outcome::Undecided {
            fork.pass(token);
            return outcome;
        }
        let top = self.states.below.len() as EntryId;
        let (outcome, path) = fork.take(tables, &self.states, top, token);
        if let Some(path) = path {
            self.states.answers.extend(path.answers);
            if outcome == Outcome::Shifted {
                self.states.truncate(path.kept as usize);
                for state in path.states {
                    self.states.shift(state as usize);
                }
            }
        }
        outcome
    }

    /// Whether [`take`](Self::take) is following several readings.
    pub fn is_reading_ahead(&self) -> bool {
        self.fork.as_ref().is_some_and(|fork| fork.is_open())
    }

    /// The answers that lead to the first of those readings.
    pub fn first_reading(&self) -> Vec<u32> {
        self.fork.as_ref().map(|fork| fork.first_reading()).unwrap_or_default()
    }

    /// The first tie that [`take`](Self::take) has come to, or else the bound; and where.
    pub fn unsettled(&self) -> Option<(Unsettled, (usize, usize))> {
        self.fork.as_ref()?.unsettled
    }

    /// The answers that look-ahead has found, and [`feed`](Self::feed) follows.
    pub fn answers(&mut self) -> &mut VecDeque<u32> {
        &mut self.states.answers
    }

    /// Shifts `terminal` if it can with no choice, and otherwise stays as it is.
    pub fn try_shift(&mut self, tables: &Tables<'_>, terminal: u16) -> Outcome {
        let outcome = self.try_out(tables, terminal);
        if outcome == Outcome::Shifted {
            self.keep_trial();
        }
        outcome
    }

    /// Makes the stack what the last trial led to.
    #[inline]
    fn keep_trial(&mut self) {
        self.states.truncate(self.trial.kept as usize);
        for &state in &self.trial.pushed {
            self.states.shift(state as usize);
        }
    }

    /// Pulls a token, and [takes](Self::take) it. If the scanner's last question was about that token,
    /// its trial isn't made again.
    #[inline]
    pub fn take_next(
        &mut self,
        tables: &Tables<'_>,
        scanner: &mut impl Scanner,
    ) -> (Token, Outcome) {
        let mut tried = None;
        let token = scanner.pull(&mut |terminal| {
            !self.rules_out(tables, terminal) && {
                let (outcome, is_taken) = self.answer_by_trial(tables, terminal);
                tried = (outcome == Outcome::Shifted).then_some(terminal);
                is_taken
            }
        });
        if tried != Some(token.kind) {
            return (token, self.take(tables, token));
        }
        self.keep_trial();
        if let Some(fork) = &mut self.fork {
            fork.pass(token);
        }
        (token, Outcome::Shifted)
    }

    #[inline]
    pub fn can_take(&mut self, tables: &Tables<'_>, terminal: u16) -> bool {
        !self.rules_out(tables, terminal) && self.answer_by_trial(tables, terminal).1
    }

    /// Whether the top states alone show that `terminal` can't be taken.
    #[inline(always)]
    fn rules_out(&self, tables: &Tables<'_>, terminal: u16) -> bool {
        match &self.fork {
            Some(fork) if fork.is_open() => fork.rules_out(tables, terminal),
            _ => tables.rules_out(self.states.top, terminal),
        }
    }

    /// What comes of `terminal` with no choice, and whether some reading takes it.
    #[inline(never)]
    fn answer_by_trial(&mut self, tables: &Tables<'_>, terminal: u16) -> (Outcome, bool) {
        let alone = if self.is_reading_ahead() {
            Outcome::Undecided
        } else {
            self.try_out(tables, terminal)
        };
        let mut outcome = alone;
        if outcome == Outcome::Undecided
            && let Some(fork) = &mut self.fork
        {
            let top = self.states.below.len() as EntryId;
            outcome = fork.try_out(tables, &self.states, top, terminal);
        }
        (alone, outcome != Outcome::Refused)
    }

    /// Whether a message lists `terminal`: it can be taken, and not just as a name if it is a soft keyword.
    pub fn expects(&mut self, tables: &Tables<'_>, terminal: u16) -> bool {
        let is_open = self.is_reading_ahead();
        let outcome = if is_open { Outcome::Undecided } else { self.try_out(tables, terminal) };
        match (outcome, &mut self.fork) {
            (Outcome::Shifted, _) => {
                let top = self.trial.pushed.last().map_or(0, |&top| top as usize);
                !tables.is_only_a_name(terminal, top)
            }
            (Outcome::Undecided, Some(fork)) => {
                fork.expects(tables, &self.states, self.states.below.len() as EntryId, terminal)
            }
            _ => outcome != Outcome::Refused,
        }
    }

    /// The number of the top entry, which is how many are below it.
    pub fn height(&self) -> usize {
        self.states.below.len()
    }

    /// `terminals`, which can come here, with their words.
    pub fn expected(&mut self, tables: &Tables<'_>, terminals: Vec<u16>) -> Expected {
        let top = self.forget_popped();
        Expected::at(tables, &mut self.trial, &self.states, top, terminals)
    }

    pub fn innermost_open(&self, tables: &Tables<'_>) -> Option<Open> {
        Wording::new(tables).innermost_open(&self.states, self.height() as EntryId)
    }

    /// How many moves its trials have made.
    pub fn steps(&self) -> usize {
        self.trial.steps + self.fork.as_ref().map_or(0, |fork| fork.graph.steps())
    }

    fn try_out(&mut self, tables: &Tables<'_>, terminal: u16) -> Outcome {
        let top = self.forget_popped();
        self.trial.run(tables, &self.states, top, terminal)
    }

    /// Drops what trials and look-ahead remember of entries that have been popped. Returns the top.
    #[inline]
    fn forget_popped(&mut self) -> EntryId {
        let unchanged = self.states.unchanged as EntryId;
        self.trial.forget_after(unchanged);
        if let Some(fork) = &mut self.fork {
            fork.graph.forget_floor_after(unchanged);
        }
        self.states.unchanged = self.states.below.len();
        self.states.unchanged as EntryId
    }
}

impl States {
    /// Pops the entries above `height`.
    fn truncate(&mut self, height: usize) {
        self.top = self.state(height as EntryId);
        self.below.truncate(height);
        self.unchanged = self.unchanged.min(height);
    }
}

impl StateStack for States {
    #[inline(always)]
    fn top(&self) -> usize {
        self.top
    }

    #[inline(always)]
    fn shift(&mut self, state: usize) {
        self.below.push(self.top as u32);
        self.top = state;
    }

    #[inline(always)]
    fn reduce(&mut self, length: usize, goto: impl FnOnce(usize) -> usize) {
        if length == 0 {
            self.below.push(self.top as u32);
        }
        let uncovered = self.below.len() - length.max(1);
        self.top = goto(self.below[uncovered] as usize);
        self.below.truncate(uncovered + 1);
        self.unchanged = self.unchanged.min(uncovered);
    }

    fn answer(&mut self) -> Option<usize> {
        self.answers.pop_front().map(|answer| answer as usize)
    }
}

/// A stack that makes each chain of unit reductions in one move.
struct Leaping<'a> {
    states: &'a mut States,
    chains: &'a Chains,
}

impl StateStack for Leaping<'_> {
    #[inline(always)]
    fn top(&self) -> usize {
        self.states.top
    }

    #[inline(always)]
    fn action(&mut self, tables: &Tables<'_>, terminal: u16) -> Action {
        let states = &mut *self.states;
        let Some(&below) = states.below.last() else { return tables.action(states.top, terminal) };
        let (top, action) = self.chains.follow(tables, below as usize, states.top, terminal);
        states.top = top;
        states.unchanged = states.unchanged.min(states.below.len() - 1);
        action
    }

    #[inline(always)]
    fn shift(&mut self, state: usize) {
        self.states.shift(state);
    }

    #[inline(always)]
    fn reduce(&mut self, length: usize, goto: impl FnOnce(usize) -> usize) {
        self.states.reduce(length, goto);
    }

    fn answer(&mut self) -> Option<usize> {
        self.states.answer()
    }
}

impl Base for States {
    #[inline]
    fn state(&self, entry: EntryId) -> usize {
        self.below.get(entry as usize).map_or(self.top, |&state| state as usize)
    }

    #[inline]
    fn below(&self, entry: EntryId, count: usize) -> EntryId {
        entry - count as EntryId
    }

    #[inline]
    fn is_landmark(&self, entry: EntryId) -> bool {
        super::is_landmark(entry)
    }
}
