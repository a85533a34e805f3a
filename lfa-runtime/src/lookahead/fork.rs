//! The readings that a parser with one stack follows, from a choice point until one is left.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Floor, Front, Graph, GraphMark, Path, Unsettled};
use crate::lr::{EntryId, Outcome, Tables};
use crate::tokens::Token;

#[derive(Clone, Default)]
pub(crate) struct Fork {
    pub graph: Graph,
    /// `None` while there is one reading.
    front: Option<Front>,
    /// The span of the last token before the choice point, and of each since.
    spans: Vec<(usize, usize)>,
    /// How many tokens the parser has taken in all.
    taken: usize,
    /// The tokens that have been read ahead, for a parser that has still to take them.
    pub ahead: VecDeque<Token>,
    /// The first tie, or else the bound; and where.
    pub unsettled: Option<(Unsettled, (usize, usize))>,
}

impl Fork {
    /// Whether there are several readings.
    pub fn is_open(&self) -> bool {
        self.front.is_some()
    }

    /// The answers that lead to the first reading, if there are several.
    pub fn first_reading(&self) -> Vec<u32> {
        self.front.map(|front| self.graph.path(front).answers).unwrap_or_default()
    }

    /// Notes that the parser has taken `token` with no choice.
    #[inline]
    pub fn pass(&mut self, token: Token) {
        self.taken += 1;
        self.spans.clear();
        self.spans.push(token.span());
    }

    /// Whether there are several readings, and the top state of each [rules](Tables::rules_out)
    /// `terminal` out.
    pub fn rules_out(&self, tables: &Tables<'_>, terminal: u16) -> bool {
        self.front.is_some_and(|front| self.graph.rules_out(tables, front, terminal))
    }

    /// What `terminal` would come to. `top` is the top of `floor`.
    pub fn try_out(
        &mut self,
        tables: &Tables<'_>,
        floor: &dyn Floor,
        top: EntryId,
        terminal: u16,
    ) -> Outcome {
        self.graph.try_out(tables, floor, self.front.unwrap_or(Front::on_floor(top)), terminal)
    }

    /// Whether some reading takes `terminal`, and not just as a name if it is a soft keyword.
    pub fn expects(
        &mut self,
        tables: &Tables<'_>,
        floor: &dyn Floor,
        top: EntryId,
        terminal: u16,
    ) -> bool {
        self.graph.expects(tables, floor, self.front.unwrap_or(Front::on_floor(top)), terminal)
    }

    /// Gives `token` to every reading. Also returns the one that is left, if that is now so.
    /// [`Outcome::Undecided`] says that look-ahead has reached its bound.
    pub fn take(
        &mut self,
        tables: &Tables<'_>,
        floor: &dyn Floor,
        top: EntryId,
        token: Token,
    ) -> (Outcome, Option<Path>) {
        let front = self.front.unwrap_or(Front::on_floor(top));
        if self.graph.is_past_bound(self.taken, front.taken()) {
            self.unsettled.get_or_insert((Unsettled::Bound, token.span()));
            return (Outcome::Undecided, None);
        }
        let Some(front) = self.graph.feed(tables, floor, front, token.kind) else {
            return (Outcome::Refused, None);
        };
        self.taken += 1;
        if self.spans.is_empty() {
            self.spans.push(token.span());
        }
        self.spans.push(token.span());
        self.front = Some(front);
        let path = self.graph.is_settled(front).then(|| self.close(front));
        (Outcome::of_taking(token.kind), path)
    }

    fn close(&mut self, front: Front) -> Path {
        let path = self.graph.path(front);
        if let Some(tie) = path.tie {
            let span = tie.span(&|token| self.spans[token]);
            self.unsettled.get_or_insert((Unsettled::Tie, span));
        }
        self.spans.drain(..self.spans.len() - 1);
        self.front = None;
        self.graph.release(GraphMark::default());
        path
    }
}
