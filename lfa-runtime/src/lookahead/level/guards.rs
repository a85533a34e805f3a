//! The guards that a reading comes to. Where several stacks have become one, the first stands for all.

use alloc::vec;
use alloc::vec::Vec;

use super::Work;
use crate::guards::{Foresee, Span};
use crate::lookahead::graph::{NodeId, ON_FLOOR};
use crate::lr::{Outcome, StateStack, step};

/// The first stack through a node, with more states on it.
struct FirstStack<'a, 'w> {
    work: &'a Work<'w>,
    base: NodeId,
    pushed: Vec<usize>,
    answer: Option<usize>,
}

impl Work<'_> {
    /// Whether the guard of `production`, which is complete at `top`, holds. `None` stands for either.
    pub(super) fn holds(&self, top: NodeId, production: usize) -> Option<bool> {
        let foresight = self.floor.foresight().filter(|_| self.tables.is_guarded(production))?;
        let mut spans = vec![(0, 0); self.tables.length(production) + 1];
        let mut node = top;
        for (index, span) in spans.iter_mut().enumerate().rev() {
            *span = self.span(node, foresight);
            if index > 0 {
                node = self.first_below(node);
            }
        }
        foresight.ask(production, &spans, top == self.front.origin)
    }

    /// Whether the terminal can come after the reduction that `answer` stands for at `top`.
    pub(super) fn follows(&mut self, top: NodeId, answer: usize) -> bool {
        let mut stack =
            FirstStack { work: self, base: top, pushed: Vec::new(), answer: Some(answer) };
        let mut steps = 0;
        let outcome = step(self.tables, &mut stack, self.terminal, |_, _| steps += 1);
        self.level.steps += steps;
        outcome != Outcome::Refused
    }

    /// The span of the last token of `node`, which is not after the terminal.
    pub(super) fn span(&self, node: NodeId, foresight: &dyn Foresee) -> Span {
        let node = if self.fresh(node).is_some() { self.front.first } else { node };
        match node & ON_FLOOR {
            0 => self.store.spans[node as usize],
            _ => foresight.span_of(node & !ON_FLOOR),
        }
    }

    fn first_below(&self, node: NodeId) -> NodeId {
        if node & ON_FLOOR != 0 {
            return ON_FLOOR | self.floor.nth_below(node & !ON_FLOOR, 0).unwrap_or_default();
        }
        match self.fresh(node) {
            Some(fresh) => fresh.first_below,
            None => self.store.edges[self.store.nodes[node as usize].first_edge as usize].below,
        }
    }
}

impl StateStack for FirstStack<'_, '_> {
    fn top(&self) -> usize {
        self.pushed.last().copied().unwrap_or_else(|| self.work.state(self.base))
    }

    fn shift(&mut self, state: usize) {
        self.pushed.push(state);
    }

    fn reduce(&mut self, length: usize, goto: impl FnOnce(usize) -> usize) {
        for _ in 0..length {
            if self.pushed.pop().is_none() {
                self.base = self.work.first_below(self.base);
            }
        }
        self.shift(goto(self.top()));
    }

    fn answer(&mut self) -> Option<usize> {
        self.answer.take()
    }
}
