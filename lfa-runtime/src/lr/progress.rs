//! How a recogniser stands: its stack, and where in the input the tokens on it are.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Driver, Expected, Opener, Outcome, Tables};
use crate::tokens::Token;

#[derive(Clone)]
pub(crate) struct Progress {
    pub driver: Driver,
    /// If the tables have choice points.
    follower: Option<Box<Follower>>,
    /// The span of each entry of the stack that is a token.
    spans: Vec<(usize, usize)>,
}

/// A parser that waits while the driver follows several readings, and then takes the one that is left.
#[derive(Clone)]
struct Follower {
    driver: Driver,
    waiting: Vec<Token>,
}

impl Progress {
    pub fn new(tables: &Tables<'_>, entry: usize) -> Self {
        let driver = Driver::new(tables, entry);
        let follower = || Box::new(Follower { driver: driver.clone(), waiting: Vec::new() });
        Self { follower: tables.has_choices().then(follower), driver, spans: Vec::new() }
    }

    /// Shifts `token` if it can, and otherwise stays as it is.
    pub fn take(&mut self, tables: &Tables<'_>, token: Token) -> Outcome {
        let outcome = self.driver.take(tables, token);
        match &mut self.follower {
            _ if outcome != Outcome::Shifted => {}
            None => note_span(&mut self.spans, &self.driver, token),
            Some(follower) => {
                follower.waiting.push(token);
                follower.driver.answers().append(self.driver.answers());
                if !self.driver.is_reading_ahead() {
                    follower.catch_up(tables, &mut self.spans);
                }
            }
        }
        outcome
    }

    /// What can come next, and the innermost opener. Of several readings, the first gives the words
    /// and the opener.
    pub fn expectation(&mut self, tables: &Tables<'_>) -> (Expected, Option<Opener>) {
        let terminals = tables.tokens().filter(|&it| self.driver.expects(tables, it)).collect();
        let mut driver = &mut self.driver;
        if let Some(follower) = &mut self.follower {
            follower.driver.answers().extend(driver.first_reading());
            follower.catch_up(tables, &mut self.spans);
            driver = &mut follower.driver;
        }
        let open = driver.innermost_open(tables);
        let opener =
            open.map(|it| Opener { span: self.spans[it.opener as usize], closer: it.closer });
        (driver.expected(tables, terminals), opener)
    }
}

impl Follower {
    fn catch_up(&mut self, tables: &Tables<'_>, spans: &mut Vec<(usize, usize)>) {
        for token in self.waiting.drain(..) {
            self.driver.feed(tables, token.kind, |_, _| {});
            note_span(spans, &self.driver, token);
        }
        self.driver.answers().clear();
    }
}

/// Notes the span of the `token` that `driver` has just shifted.
fn note_span(spans: &mut Vec<(usize, usize)>, driver: &Driver, token: Token) {
    spans.resize(driver.height(), (0, 0));
    spans.push(token.span());
}
