//! The plain entry of a grammar with guards: it stops at the first error.

use alloc::collections::VecDeque;
use core::cell::RefCell;

use super::{Host, Knowledge, Machine, Request, Runner, Span, span_of};
use crate::depth::has_room;
use crate::error::{Error, ErrorKind, Failure, Source};
use crate::external::Extern;
use crate::lookahead::Revisit;
use crate::lr::{Derivation, Fault, Outcome, Recorder, Tables};
use crate::recovery::Order;
use crate::tokens::{CanTake, INVALID, Scanner, Token};

/// One parse.
pub struct GuardedParse<E> {
    /// What the actions leave.
    pub failure: Failure<E>,
    entry: usize,
    /// The most symbols on the stack.
    max_depth: usize,
    /// If the actions run after the parse.
    recorder: Option<Recorder>,
    /// The syntax error, the end of the token before it, and how many tokens that are.
    fault: Option<(Fault, usize, usize)>,
}

struct Parser<'a, 'm, S, E> {
    tables: &'a Tables<'a>,
    scanner: &'a mut S,
    /// The tokens that look-ahead has read.
    ahead: VecDeque<Token>,
    machine: Machine<'m, E>,
    failure: &'a mut Failure<E>,
    recorder: Option<&'a mut Recorder>,
}

impl<E> GuardedParse<E> {
    /// A parse from the entry with this index. If it `defers` the actions, it makes a derivation.
    pub fn new(entry: usize, max_depth: usize, defers: bool) -> Self {
        let recorder = defers.then(Recorder::default);
        Self { failure: Failure::new(), entry, max_depth, recorder, fault: None }
    }

    /// Parses the tokens of `scanner`. Says whether they are a sentence, and no action stopped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(
        &mut self,
        tables: &Tables<'_>,
        scanner: &mut impl Scanner,
        machine: Machine<'_, E>,
    ) -> bool {
        if !has_room(&mut self.failure) {
            return false;
        }
        let mut runner = Runner::new(tables, self.entry);
        let (failure, recorder) = (&mut self.failure, self.recorder.as_mut());
        let mut parser =
            Parser { tables, scanner, ahead: VecDeque::new(), machine, failure, recorder };
        for number in 0.. {
            let token = match parser.ahead.pop_front() {
                Some(token) => token,
                None => parser.scanner.pull(&mut |it| runner.can_take(tables, it)),
            };
            // After an action has failed this token is still tried, since its error would come first.
            let previous_end = runner.previous_end();
            let fault = match runner.take(tables, token, &mut parser) {
                Outcome::Shifted | Outcome::Accepted if parser.failure.has_stopped() => break,
                Outcome::Accepted => return true,
                Outcome::Shifted if runner.states().len() - 1 > self.max_depth => {
                    parser.failure.too_deep(token.span());
                    break;
                }
                Outcome::Shifted => {
                    parser.shift(token, number);
                    continue;
                }
                Outcome::Refused => Some(runner.fault(tables, token, &mut parser)),
                Outcome::Undecided => runner.unsettled.map(Fault::unsettled),
            };
            self.fault = fault.map(|mut fault| {
                if fault.token.kind == INVALID {
                    fault.complaint = parser.scanner.complaint(token);
                }
                (fault, previous_end, number)
            });
            break;
        }
        false
    }

    /// The derivation of a parse that has deferred its actions.
    pub fn derivation(&mut self) -> Derivation {
        self.recorder.take().unwrap_or_default().derivation
    }

    /// The result of the entry, given the `value` that the actions have made. `lexer_error` gives the
    /// error of an `extern` lexer, by the number of its token.
    pub fn finish<T>(
        mut self,
        value: Option<T>,
        tables: &Tables<'_>,
        source: Source<'_>,
        mut lexer_error: impl FnMut(usize) -> Option<E>,
    ) -> Result<T, Error<E>> {
        if let Some(value) = self.failure.unless_recoverable(value) {
            return Ok(value);
        }
        let Some((fault, _, number)) = self
            .fault
            .filter(|&(_, previous_end, _)| self.failure.comes_after(tables, previous_end))
        else {
            return Err(self.failure.given_error(source));
        };
        let error = crate::error::Reporter::new(source).syntax_error(tables, &fault);
        Err(match lexer_error(number) {
            Some(cause) => error.with_kind(ErrorKind::Action(cause)),
            None => error,
        })
    }
}

impl<S, E> Parser<'_, '_, S, E> {
    #[inline(always)]
    fn shift(&mut self, token: Token, number: usize) {
        if let Some(recorder) = &mut self.recorder {
            return recorder.shift(token);
        }
        let request = Request::Order(Order::Shift(token.kind), token.span(), number);
        (self.machine)(request, &|_| token.span(), self.failure);
    }
}

impl<S: Scanner, E> Host for Parser<'_, '_, S, E> {
    #[inline(always)]
    fn reduce(&mut self, production: usize, span: Span, spans: &[Span]) {
        if let Some(recorder) = &mut self.recorder {
            recorder.reduce(production, spans.len() - 1);
        } else if !self.tables.is_idle(production) && !self.failure.has_stopped() {
            let request = Request::Order(Order::Reduce(production as u32), span, 0);
            (self.machine)(request, &|elements| span_of(spans, elements), self.failure);
        }
    }

    fn ask(&mut self, production: usize, spans: &[Span], most: Knowledge) -> Option<bool> {
        if self.failure.has_stopped() {
            return None;
        }
        let known = if self.recorder.is_some() { most.min(Knowledge::Spans) } else { most };
        let request = Request::Ask(production as u32, known);
        (self.machine)(request, &|elements| span_of(spans, elements), self.failure)
    }

    fn ahead(&mut self, nth: usize, can_take: CanTake<'_>) -> Token {
        if nth == self.ahead.len() {
            self.ahead.push_back(self.scanner.pull(can_take));
        }
        self.ahead[nth]
    }
}

/// A scanner over `extern` tokens whose values a [`Machine`] takes meanwhile.
pub struct SharedTokens<'a, 's, T, E> {
    tokens: &'a RefCell<Extern<'s, T, E>>,
    next: usize,
}

impl<'a, 's, T, E> SharedTokens<'a, 's, T, E> {
    /// It starts at the first token. The stream must keep them all.
    pub fn new(tokens: &'a RefCell<Extern<'s, T, E>>) -> Self {
        Self { tokens, next: 0 }
    }
}

impl<T, E> Scanner for SharedTokens<'_, '_, T, E> {
    fn pull(&mut self, can_take: CanTake<'_>) -> Token {
        self.tokens.borrow_mut().pull_at(&mut self.next, can_take)
    }
}
