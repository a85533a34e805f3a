//! What the runner finds out with no actions: which reading is right, and what could have come.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::{Runner, counted_span};
use crate::guards::{Foresight, Host, Knowledge, Span};
use crate::lookahead::{Floor, Front, Graph, GraphMark, Unsettled};
use crate::lr::{Expected, Fault, Opener, Outcome, Tables, Wording};
use crate::tokens::{END, Token};

impl Runner {
    /// Reads on from `token` until one reading is left, and notes its answers. If none is, the first
    /// of the last that were leads the parser to the error.
    #[cold]
    pub(super) fn read_ahead(
        &mut self,
        tables: &Tables<'_>,
        mut token: Token,
        host: &mut impl Host,
    ) -> Result<(), Outcome> {
        self.forget_popped();
        let (base, top) = self.states.as_base();
        let (graph, spans) = (&mut self.graph, &self.spans.items[..]);
        let mut front = Front::on_floor(top);
        let mut read = Vec::from([spans[top as usize]]);
        let mut has_guessed = false;
        let mut unsettled = None;
        loop {
            if graph.is_past_bound(self.taken + front.taken(), front.taken()) {
                unsettled = Some((Unsettled::Bound, token.span()));
                break;
            }
            // The guards of the first choice point have been asked already.
            let mut ask = |production, spans: &[Span], is_unmoved| {
                let answer = match is_unmoved {
                    true => Some(false),
                    false => host.ask(production, spans, Knowledge::Tokens),
                };
                has_guessed |= answer.is_none();
                answer
            };
            let ask = RefCell::new(&mut ask as _);
            let floor = Foresight { floor: &base, spans, next: counted_span(token), ask };
            let Some(next) = graph.feed(tables, &floor, front, token.kind) else {
                self.refused_ahead = Some((token, expected(tables, graph, &floor, front)));
                break;
            };
            front = next;
            read.push(token.span());
            if graph.is_settled(front) || token.kind == END {
                // Two readings that differ in a guess are told apart when the guard is really asked.
                let tie = graph.path(front).tie.filter(|_| !has_guessed);
                unsettled = tie.map(|tie| (Unsettled::Tie, tie.span(&|token| read[token])));
                break;
            }
            let mut can_take = |it| graph.try_out(tables, &base, front, it) != Outcome::Refused;
            token = host.ahead(front.taken() - 1, &mut can_take);
        }
        self.answers.extend(graph.path(front).answers);
        graph.release(GraphMark::default());
        self.states.answer = self.answers.pop_front().map(|answer| answer as usize);
        if unsettled.is_some() {
            self.unsettled = unsettled;
            return Err(Outcome::Undecided);
        }
        self.states.answer.map(drop).ok_or(Outcome::Refused)
    }

    /// Puts the stack back as it was before the `token` that has been refused, and says what could
    /// have come there.
    #[cold]
    pub fn fault(&mut self, tables: &Tables<'_>, token: Token, host: &mut impl Host) -> Fault {
        self.states.pop(self.states().len() - self.kept());
        self.states.stack.undo();
        self.spans.undo();
        self.forget_popped();
        let (base, top) = self.states.as_base();
        let spans = &self.spans.items[..];
        let closed = &self.closed;
        let mut ask = |production, spans: &[Span], _| {
            let answer = host.ask(production, spans, Knowledge::Tokens);
            answer.or(closed.contains(&production).then_some(false))
        };
        let floor = Foresight { floor: &base, spans, next: None, ask: RefCell::new(&mut ask) };
        let mut terminals = match self.refused_ahead.take() {
            Some((refused, terminals)) if refused == token => terminals,
            _ => expected(tables, &mut self.graph, &floor, Front::on_floor(top)),
        };
        terminals.retain(|&terminal| terminal != token.kind);
        let mut expected = Expected::at(tables, &mut self.trial, &base, top, terminals);
        expected.refused = self.blocked.map(|(_, span)| span);
        let open = Wording::new(tables).innermost_open(&base, top);
        let opener = open.map(|it| Opener { span: spans[it.opener as usize], closer: it.closer });
        Fault { token, expected, complaint: None, opener, unsettled: None }
    }
}

/// The terminals that a message lists after `front`.
#[inline]
fn expected(tables: &Tables<'_>, graph: &mut Graph, floor: &dyn Floor, front: Front) -> Vec<u16> {
    let mut terminals = Vec::new();
    for terminal in tables.tokens() {
        if graph.expects(tables, floor, front, terminal) {
            terminals.push(terminal);
        }
    }
    terminals
}
