//! The recogniser: says what the parser can take at any place, and finds the first syntax error.
//!
//! It can stop after any token and go on later. So it can lag behind a hot parser that knows less,
//! and catch up only when that one has a question, in linear time for all the questions together.

use super::{Chains, Driver, Expected, Outcome, Progress, Tables};
use crate::lookahead::Unsettled;
use crate::tokens::{Complaint, END, INVALID, Scanner, Token};

/// A token that the parser can't take, or a text that look-ahead can't settle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The token.
    pub token: Token,
    /// What could have come instead.
    pub expected: Expected,
    /// The lexer's own words for it.
    pub complaint: Option<Complaint>,
    /// The innermost that is open there.
    pub opener: Option<Opener>,
    /// If this is given, it is no syntax error, and only the token's span means anything.
    pub unsettled: Option<Unsettled>,
}

/// A bracket, a quote or a keyword such as `if`, before its closer has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opener {
    /// Its bytes.
    pub span: (usize, usize),
    /// The terminal that closes it.
    pub closer: u16,
}

impl Fault {
    pub(crate) fn unsettled((reason, span): (Unsettled, (usize, usize))) -> Self {
        Self {
            token: Token::new(END, span.0, span.1),
            expected: Expected::default(),
            complaint: None,
            opener: None,
            unsettled: Some(reason),
        }
    }
}

/// An LR parser with its own scanner, and no actions.
#[derive(Clone)]
pub struct Recogniser<'t, S> {
    tables: &'t Tables<'t>,
    progress: Progress,
    scanner: S,
    taken: usize,
    previous_end: usize,
    /// The token that was refused or accepted. Nothing is pulled after it.
    last: Option<(Token, Outcome)>,
}

impl<'t, S: Scanner> Recogniser<'t, S> {
    /// A recogniser before the first token of `scanner`, for the entry with this index.
    pub fn new(tables: &'t Tables<'t>, entry: usize, scanner: S) -> Self {
        Self::resume(tables, Progress::new(tables, entry), scanner)
    }

    /// A recogniser that goes on from `progress`.
    pub(crate) fn resume(tables: &'t Tables<'t>, progress: Progress, scanner: S) -> Self {
        Self { tables, progress, scanner, taken: 0, previous_end: 0, last: None }
    }

    /// Pulls a token and shifts it. `Err` is a token that ends the parse: one that the parser can't
    /// take, or the end of a sentence. It is given again on each later call.
    pub fn take(&mut self) -> Result<Token, Token> {
        if let Some((token, _)) = self.last {
            return Err(token);
        }
        let token = self.progress.driver.pull(self.tables, &mut self.scanner);
        let outcome = self.progress.take(self.tables, token);
        if outcome != Outcome::Shifted {
            self.last = Some((token, outcome));
            return Err(token);
        }
        self.taken += 1;
        if !token.is_weightless {
            self.previous_end = token.end;
        }
        Ok(token)
    }

    /// Takes tokens until `count` have been taken in all. Says whether there were so many to take.
    pub fn catch_up(&mut self, count: usize) -> bool {
        while self.taken < count && self.take().is_ok() {}
        self.taken >= count
    }

    /// Takes tokens until one that counts in spans ends at or after `offset`, and says whether one
    /// does. An offset can't tell weightless tokens apart: for those, count.
    pub fn catch_up_to(&mut self, offset: usize) -> bool {
        while self.previous_end < offset && self.take().is_ok() {}
        self.previous_end >= offset
    }

    /// Whether some sentence starts with the tokens taken so far, and then `terminal`.
    pub fn can_take(&mut self, terminal: u16) -> bool {
        self.progress.driver.can_take(self.tables, terminal)
    }

    /// How many tokens have been taken.
    pub fn taken(&self) -> usize {
        self.taken
    }

    /// How many moves of the LR automaton it has made, trials included.
    pub fn steps(&self) -> usize {
        self.progress.driver.steps()
    }

    /// The scanner, which is after the last token pulled.
    pub fn scanner(&self) -> &S {
        &self.scanner
    }

    /// The first syntax error, or else the first tie. It looks no further once it has taken a token
    /// that ends after `horizon`, and every choice so far is settled.
    pub fn first_fault(&mut self, horizon: usize) -> Option<Fault> {
        while (self.previous_end <= horizon
            || self.progress.driver.is_reading_ahead()
            || self.progress.driver.unsettled().is_some())
            && self.take().is_ok()
        {}
        let (token, Outcome::Refused) = self.last? else {
            return self.progress.driver.unsettled().map(Fault::unsettled);
        };
        let (expected, opener) = self.progress.expectation(self.tables);
        let complaint = if token.kind == INVALID { self.scanner.complaint(token) } else { None };
        Some(Fault { token, expected, complaint, opener, unsettled: None })
    }
}

/// The first syntax error in the tokens of `scanner` as a sentence of `entry`, in linear time.
pub fn recognise(tables: &Tables<'_>, entry: usize, scanner: &mut dyn Scanner) -> Option<Fault> {
    Recogniser::new(tables, entry, scanner).first_fault(usize::MAX)
}

/// Whether there is none.
pub fn accepts(tables: &Tables<'_>, entry: usize, scanner: &mut impl Scanner) -> bool {
    Chains::empty().accepts(tables, entry, scanner)
}

impl Chains {
    /// [`accepts`], with a cache that has seen no other tables. Over constant ones this is a tight loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, tables: &Tables<'_>, entry: usize, scanner: &mut impl Scanner) -> bool {
        let mut driver = Driver::new(tables, entry);
        loop {
            let token = driver.pull(tables, scanner);
            match driver.feed_untold(tables, scanner, token, self) {
                Outcome::Shifted => {}
                outcome => return outcome == Outcome::Accepted,
            }
        }
    }
}
