//! The LR parser of a grammar with guards. It keeps states and spans; its [`Host`] keeps the values.

mod reading_ahead;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::undoable::Undoable;
use super::{Knowledge, Span, span_of};
use crate::lookahead::{Front, Graph, Unsettled};
use crate::lr::{Action, Base, EntryId, Outcome, StateStack, Tables, Trial, is_landmark, step};
use crate::tokens::{CanTake, Token};

/// How far guards may make the stack grow on one token, by finishing alternatives that are empty.
const MAX_EMPTY_SYMBOLS: usize = 4096;

/// What runs the actions and the guards. `spans` are those of the symbol before a production, and of
/// its elements.
pub(crate) trait Host {
    fn reduce(&mut self, production: usize, span: Span, spans: &[Span]);

    /// Whether the guard of `production` holds, if the host can tell. It may know less than `most`.
    fn ask(&mut self, production: usize, spans: &[Span], most: Knowledge) -> Option<bool>;

    /// The token that is `nth` after the next, counting from 0. They are asked for in order.
    fn ahead(&mut self, nth: usize, can_take: CanTake<'_>) -> Token;
}

pub(crate) struct Runner {
    states: States,
    spans: Undoable<Span>,
    trial: Trial,
    graph: Graph,
    /// How many tokens have been taken.
    taken: usize,
    /// For the choice points that look-ahead has passed, in order.
    answers: VecDeque<u32>,
    /// The productions whose guards have been false on the current token.
    pub closed: Vec<usize>,
    /// If guards have closed every way: the answer for the first of them, and its span.
    blocked: Option<(usize, Span)>,
    /// The first tie that look-ahead has come to, or a bound; and where.
    pub unsettled: Option<(Unsettled, Span)>,
    /// The token that no reading could take, and all that one could.
    refused_ahead: Option<(Token, Vec<u16>)>,
}

struct States {
    stack: Undoable<u32>,
    /// How many entries haven't been popped since the last trial.
    unchanged: usize,
    /// For the choice point that the parser stands at.
    answer: Option<usize>,
}

/// A stack as a trial reads it. An entry's number is its height.
struct Upon<'a> {
    below: &'a [u32],
    top: usize,
}

impl Runner {
    #[inline]
    pub fn new(tables: &Tables<'_>, entry: usize) -> Self {
        let stack = Undoable::new(tables.start(entry) as u32);
        Self {
            states: States { stack, unchanged: 1, answer: None },
            spans: Undoable::new((0, 0)),
            trial: Trial::default(),
            graph: Graph::default(),
            taken: 0,
            answers: VecDeque::new(),
            closed: Vec::new(),
            blocked: None,
            unsettled: None,
            refused_ahead: None,
        }
    }

    /// The stack, bottom first.
    #[inline]
    pub fn states(&self) -> &[u32] {
        &self.states.stack.items
    }

    /// The span of each entry of the stack.
    #[inline]
    pub fn spans(&self) -> &[Span] {
        &self.spans.items
    }

    /// How many entries the current token has left in place.
    #[inline]
    pub fn kept(&self) -> usize {
        self.states.stack.kept
    }

    /// The end of the last token that counts in spans.
    #[inline]
    pub fn previous_end(&self) -> usize {
        self.spans.top().1
    }

    /// Makes the reductions that `token` calls for, and shifts it. [`Outcome::Undecided`] says that
    /// the parse is [unsettled](Self::unsettled). After a tie it can be [resumed](Self::resume).
    #[inline(always)]
    pub fn take(&mut self, tables: &Tables<'_>, token: Token, host: &mut impl Host) -> Outcome {
        self.start();
        self.resume(tables, token, host)
    }

    /// Starts on a token.
    #[inline(always)]
    pub fn start(&mut self) {
        self.states.stack.commit();
        self.spans.commit();
        self.closed.clear();
    }

    /// Goes on with `token` from where the parser stopped.
    #[inline(always)]
    pub fn resume(&mut self, tables: &Tables<'_>, token: Token, host: &mut impl Host) -> Outcome {
        self.blocked = None;
        loop {
            let spans = &mut self.spans;
            let reduced = |production, length| reduce(spans, production, length, host);
            match step(tables, &mut self.states, token.kind, reduced) {
                Outcome::Undecided => {}
                Outcome::Shifted => {
                    self.push_span(token);
                    self.taken += 1;
                    return Outcome::Shifted;
                }
                outcome => return outcome,
            }
            if let Err(outcome) = self.choose(tables, token, host) {
                return outcome;
            }
        }
    }

    /// If guards have closed every way, the span of the first alternative that they refused.
    #[inline]
    pub fn blocked(&self) -> Option<Span> {
        self.blocked.map(|(_, span)| span)
    }

    /// Lets the parser finish that alternative all the same, when it is resumed.
    #[inline]
    pub fn force(&mut self) {
        self.states.answer = self.blocked.map(|(answer, _)| answer);
    }

    /// Whether the grammar lets the parser take `terminal`, whatever its guards say.
    #[inline]
    pub fn can_take(&mut self, tables: &Tables<'_>, terminal: u16) -> bool {
        let below = self.states().len() - 1;
        self.can_take_upon(tables, below, self.states.top(), terminal)
    }

    /// Pops all but `height` entries.
    #[inline]
    pub fn truncate(&mut self, height: usize) {
        self.states.pop(self.states().len() - height);
        self.spans.pop(self.spans().len() - height);
        self.forget_readings();
    }

    /// Drops the answers of look-ahead, since other tokens are going to come.
    #[inline]
    pub fn forget_readings(&mut self) {
        self.answers.clear();
    }

    /// Gives the top entry another span.
    #[inline]
    pub fn set_top_span(&mut self, span: Span) {
        self.spans.items.pop();
        self.spans.items.push(span);
    }

    #[inline]
    fn push_span(&mut self, token: Token) {
        let end = self.previous_end();
        self.spans.items.push(counted_span(token).unwrap_or((end, end)));
    }

    /// Finds the answer at the choice point that the parser stands at: the first guard that holds,
    /// or else a way with no guard.
    #[inline(always)]
    fn choose(
        &mut self,
        tables: &Tables<'_>,
        token: Token,
        host: &mut impl Host,
    ) -> Result<(), Outcome> {
        let Action::Choice(choice) = tables.action(self.states.top(), token.kind) else {
            return Err(Outcome::Refused);
        };
        if self.spans().len() > self.kept() + MAX_EMPTY_SYMBOLS {
            self.unsettled = Some((Unsettled::Bound, token.span()));
            return Err(Outcome::Undecided);
        }
        let foreseen = self.answers.pop_front().map(|answer| answer as usize);
        let mut refused = None;
        let mut chosen = None;
        let mut has_several = false;
        let mut nth = 0;
        while let Some((answer, code)) = tables.choices().option(choice, nth) {
            nth += 1;
            let action = tables.decode(code);
            let production = match action {
                Action::Reduce(production) if tables.is_guarded(production) => production,
                // The ways with no guard come last. Look-ahead chooses between several.
                _ if foreseen == Some(answer) => {
                    chosen = foreseen;
                    break;
                }
                _ if has_several || tables.choices().option(choice, nth).is_some() => {
                    has_several = true;
                    continue;
                }
                Action::Reduce(it) if nth > 1 && !self.follows(tables, it, token) => break,
                _ => {
                    chosen = Some(answer);
                    break;
                }
            };
            if !self.follows(tables, production, token) {
                continue;
            }
            let length = tables.length(production);
            let spans = self.spans.under(length);
            // With no answer its values are lost, so no action will see what the guard might refuse.
            if host.ask(production, spans, Knowledge::Values) != Some(false) {
                chosen = Some(answer);
                break;
            }
            refused = refused.or(Some((answer, span_of(spans, 0..length))));
            self.closed.push(production);
        }
        if chosen != foreseen {
            self.answers.clear();
        }
        if chosen.is_none() && has_several {
            return self.read_ahead(tables, token, host);
        }
        self.states.answer = chosen;
        if chosen.is_none() {
            self.blocked = refused;
            return Err(Outcome::Refused);
        }
        Ok(())
    }

    /// Whether `token` can come after `production`, which is complete. The cell alone doesn't say,
    /// since a state may stand for several places in the grammar.
    #[inline(always)]
    fn follows(&mut self, tables: &Tables<'_>, production: usize, token: Token) -> bool {
        let below = self.states().len() - tables.length(production);
        let top = tables.goto(self.states()[below - 1] as usize, tables.head(production));
        self.can_take_upon(tables, below, top, token.kind)
    }

    /// Whether the state `top`, on the lowest `below` entries of the stack, can take `terminal`.
    #[inline(always)]
    fn can_take_upon(
        &mut self,
        tables: &Tables<'_>,
        below: usize,
        top: usize,
        terminal: u16,
    ) -> bool {
        self.forget_popped();
        let base = Upon { below: &self.states.stack.items[..below], top };
        let mut outcome = self.trial.run(tables, &base, below as EntryId, terminal);
        if outcome == Outcome::Undecided {
            let front = Front::on_floor(below as EntryId);
            outcome = self.graph.try_out(tables, &base, front, terminal);
        }
        outcome != Outcome::Refused
    }

    /// Drops what trials and look-ahead remember of entries that have been popped.
    #[inline]
    fn forget_popped(&mut self) {
        let last = self.states.unchanged as EntryId - 1;
        self.trial.forget_after(last);
        self.graph.forget_floor_after(last);
        self.states.unchanged = self.states().len();
    }
}

/// The span of `token`, if it adds to that of a rule.
#[inline]
pub(crate) fn counted_span(token: Token) -> Option<Span> {
    (!token.is_weightless).then_some(token.span())
}

#[inline(always)]
fn reduce(spans: &mut Undoable<Span>, production: usize, length: usize, host: &mut impl Host) {
    let elements = spans.under(length);
    if length == 1 {
        return host.reduce(production, elements[1], elements);
    }
    let span = span_of(elements, 0..length);
    host.reduce(production, span, elements);
    spans.pop(length);
    spans.items.push(span);
}

impl States {
    #[inline(always)]
    fn pop(&mut self, count: usize) {
        self.stack.pop(count);
        self.unchanged = self.unchanged.min(self.stack.items.len());
    }

    /// The whole stack.
    #[inline]
    fn as_base(&self) -> (Upon<'_>, EntryId) {
        let height = self.stack.items.len() - 1;
        (Upon { below: &self.stack.items[..height], top: self.top() }, height as EntryId)
    }
}

impl StateStack for States {
    #[inline(always)]
    fn top(&self) -> usize {
        self.stack.top() as usize
    }

    #[inline(always)]
    fn shift(&mut self, state: usize) {
        self.stack.items.push(state as u32);
    }

    #[inline(always)]
    fn reduce(&mut self, length: usize, goto: impl FnOnce(usize) -> usize) {
        self.pop(length);
        self.shift(goto(self.top()));
    }

    #[inline(always)]
    fn answer(&mut self) -> Option<usize> {
        self.answer.take()
    }
}

impl Base for Upon<'_> {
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
        is_landmark(entry)
    }
}
