//! The stacks that stand for several readings, after a choice point.
//!
//! Each node of the graph has an entry among the plain stacks, for the first reading through it. So
//! whatever looks down a stack, as a completion does, sees one reading and needs no more.

use alloc::vec::Vec;

use super::TAKEN;
use super::repairer::Repairer;
use super::stacks::{Fed, StackId, Stacks};
use crate::lookahead::{Floor, Front, Graph, GraphMark, Unsettled};
use crate::lr::Outcome;
use crate::tokens::END;

/// A stack that came out of the graph.
#[derive(Clone, Copy)]
struct Fork {
    stack: StackId,
    front: Front,
    /// The size of the graph with it.
    mark: GraphMark,
}

#[derive(Default)]
pub(super) struct Readings {
    graph: Graph,
    /// The entry of each node.
    entries: Vec<StackId>,
    /// In the order of their stacks.
    forks: Vec<Fork>,
}

/// How the choice points of a repaired input were settled.
#[derive(Default)]
pub(super) struct Settlement {
    pub answers: Vec<u32>,
    /// The span of the first tie that no repair had a part in.
    pub tie: Option<(usize, usize)>,
    /// That of the token at which look-ahead reached its bound.
    pub bound: Option<(usize, usize)>,
}

impl Readings {
    /// The front that `stack` stands for, if that is several readings.
    #[inline]
    pub fn open_front(&self, stack: StackId) -> Option<Front> {
        self.front(stack).filter(|&front| !self.graph.is_settled(front))
    }

    /// Forgets the stacks that came after `mark`.
    pub fn release(&mut self, mark: StackId) {
        self.graph.forget_floor_after(mark);
        while self.forks.last().is_some_and(|fork| fork.stack > mark) {
            self.forks.pop();
            let last = self.forks.last();
            self.graph.release(last.map_or(GraphMark::default(), |fork| fork.mark));
            self.entries.truncate(last.map_or(0, |fork| fork.front.end as usize));
        }
    }

    /// Whether look-ahead has taken more than this many `tokens` allow.
    pub fn is_past_bound(&self, tokens: usize) -> bool {
        self.graph.is_past_bound(tokens, tokens)
    }

    #[inline]
    fn front(&self, stack: StackId) -> Option<Front> {
        let found = self.forks.binary_search_by_key(&stack, |fork| fork.stack);
        Some(self.forks[found.ok()?].front)
    }
}

impl Stacks<'_> {
    /// Gives `terminal` to each reading of `front`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn feed_readings(&mut self, front: Front, terminal: u16) -> Fed {
        let graph = &mut self.readings.graph;
        let steps = graph.steps();
        let mut fed = Err(Outcome::Refused);
        let mut feed = |floor: &dyn Floor| {
            fed = match terminal {
                END => Err(graph.try_out(self.tables, floor, front, END)),
                _ => graph.feed(self.tables, floor, front, terminal).ok_or(Outcome::Refused),
            };
        };
        match &mut self.guards {
            Some(guards) => guards.foreseeing(&self.entries, &mut feed),
            None => feed(&self.entries),
        }
        self.steps += graph.steps() - steps;
        let front = match fed {
            Ok(front) => front,
            Err(Outcome::Accepted) => return Fed::Accepted,
            Err(_) => return Fed::Refused,
        };
        let mut hash = 0;
        for node in self.readings.entries.len() as u32..front.end {
            let entry = self.push_node(node);
            self.readings.entries.push(entry);
            if node > front.first {
                hash ^= self.hash(entry);
            }
        }
        // The stack is the latest entry, so that releasing what came after it keeps its graph.
        let stack = self.push_node(front.first);
        self.mix_into_hash(stack, hash);
        self.readings.forks.push(Fork { stack, front, mark: self.readings.graph.mark() });
        Fed::Shifted(stack)
    }

    /// Whether `terminal`, which has led to `stack`, is a soft keyword that can only be a name.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn is_only_a_name(&self, stack: StackId, terminal: u16) -> bool {
        match self.readings.open_front(stack) {
            Some(front) => self.readings.graph.is_only_a_name(self.tables, front, terminal),
            None => self.tables.is_only_a_name(terminal, self.state(stack)),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn push_node(&mut self, node: u32) -> StackId {
        let (state, below) = self.readings.graph.first_step(node);
        if let Some(guards) = &mut self.guards {
            guards.spans.push(self.readings.graph.span(node));
        }
        self.push(below.map_or_else(|entry| entry, |it| self.readings.entries[it as usize]), state)
    }
}

impl Repairer<'_, '_> {
    /// The answers for all the pieces, and for the end of the input if it `is_accepted`. Otherwise
    /// they are those of the reading that was completed.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn settle(&mut self, is_accepted: bool) -> Settlement {
        let mut settlement = Settlement::default();
        if let Some(guards) = &mut self.stacks.guards {
            let unsettled = guards.follower.runner().unsettled;
            settlement.tie = unsettled.filter(|it| it.0 == Unsettled::Tie).map(|it| it.1);
            settlement.bound = self.bound;
            return settlement;
        }
        if !self.tables.has_choices() {
            return settlement;
        }
        let pieces = self.now();
        for taken in 0..=pieces {
            let readings = &self.stacks.readings;
            if let Some(front) = readings.front(self.history[taken])
                && (readings.graph.is_settled(front) || taken == pieces && !is_accepted)
            {
                self.add_path(front, taken, &mut settlement);
            }
        }
        let top = self.history[pieces];
        let Stacks { readings, entries, .. } = &mut self.stacks;
        let front = readings.open_front(top).unwrap_or(Front::on_floor(top));
        if is_accepted && let Some(front) = readings.graph.feed(self.tables, entries, front, END) {
            self.add_path(front, pieces + 1, &mut settlement);
        }
        settlement.bound = self.bound;
        settlement
    }

    /// Adds the first reading of `front`, which comes after this many pieces.
    #[cfg_attr(debug_assertions, inline)]
    fn add_path(&self, front: Front, pieces: usize, settlement: &mut Settlement) {
        let path = self.stacks.readings.graph.path(front);
        settlement.answers.extend(path.answers);
        let Some(tie) = path.tie.filter(|_| settlement.tie.is_none()) else { return };
        let before = pieces - front.taken();
        let span = |token: usize| {
            let piece = (before + token).saturating_sub(1);
            let record = &self.input.record;
            match self.pieces.kinds.get(piece) {
                Some(&TAKEN) => record.at(self.pieces.positions[piece] as usize).span(),
                _ => record.token(record.len() - 1).span(),
            }
        };
        let mut read = self.pieces.kinds[before..].iter().take(front.taken());
        if read.all(|&kind| kind == TAKEN) {
            settlement.tie = Some(tie.span(&span));
        }
    }
}

impl Settlement {
    /// What to report beside this many mistakes. As in the plain entry, a syntax error hides a tie.
    pub fn unsettled(&self, mistakes: usize) -> Option<(Unsettled, (usize, usize))> {
        let tie = self.tie.filter(|_| mistakes == 0).map(|span| (Unsettled::Tie, span));
        tie.or(self.bound.map(|span| (Unsettled::Bound, span)))
    }

    /// Whether the answers are no guess.
    pub fn is_certain(&self) -> bool {
        self.tie.is_none() && self.bound.is_none()
    }
}
