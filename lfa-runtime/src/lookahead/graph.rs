//! A graph-structured stack (Tomita, 1986): the stacks of all readings, sharing what they can.
//!
//! It stands on a [`Floor`], the stack from before the first choice point. Nothing changes once it
//! is in the graph, so an earlier [`Front`] stays valid, and a repair can try tokens out on it.

use alloc::vec::Vec;

use super::level::Level;
use super::reading::{Answers, Reading, Tie};
use crate::guards::{Foresee, Span};
use crate::lr::{Action, Base, EntryId, Outcome, Tables};

/// A node of the graph or, with [`ON_FLOOR`], an entry of the floor.
pub(crate) type NodeId = u32;

pub(super) const ON_FLOOR: NodeId = 1 << 31;

/// The steps that look-ahead may take before any input, and those that each token adds.
const INITIAL_STEPS: usize = 4_000_000;
const STEPS_PER_TOKEN: usize = 512;

/// The same for the edges and the answers that are kept at one time.
const INITIAL_SIZE: usize = 1_000_000;
const SIZE_PER_TOKEN: usize = 128;

/// What a graph stands on.
pub(crate) trait Floor {
    fn state_of(&self, entry: EntryId) -> usize;

    /// One of the entries that may be right below `entry`.
    fn nth_below(&self, entry: EntryId, nth: usize) -> Option<EntryId>;

    /// Whether it is one stack, so that no entry has several below it.
    fn is_one_stack(&self) -> bool {
        false
    }

    /// See [`Base::is_landmark`].
    fn is_landmark_at(&self, _entry: EntryId) -> bool {
        false
    }

    /// What asks the guards. Without it, each counts as either true or false.
    fn foresight(&self) -> Option<&dyn Foresee> {
        None
    }
}

impl<B: Base> Floor for B {
    fn state_of(&self, entry: EntryId) -> usize {
        self.state(entry)
    }

    fn nth_below(&self, entry: EntryId, nth: usize) -> Option<EntryId> {
        (nth == 0).then(|| self.below(entry, 1))
    }

    fn is_one_stack(&self) -> bool {
        true
    }

    fn is_landmark_at(&self, entry: EntryId) -> bool {
        self.is_landmark(entry)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub state: u32,
    /// Its edges are `first_edge..end_edge`. The first leads to an earlier node.
    pub first_edge: u32,
    pub end_edge: u32,
    /// The number of the token after it, as a [`Tie`] counts.
    pub position: u32,
    /// Whether there is just one path from it to the floor.
    pub is_single: bool,
}

/// A symbol on a stack.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub below: NodeId,
    pub reading: Reading,
}

/// The tops of all stacks, after some tokens.
#[derive(Clone, Copy)]
pub(crate) struct Front {
    /// They are the nodes `first..end`.
    pub first: NodeId,
    pub end: NodeId,
    /// The top of the floor.
    pub(super) origin: NodeId,
    /// The number of the next token, as a [`Tie`] counts.
    pub(super) position: u32,
}

impl Front {
    /// The one stack whose top is this entry of the floor.
    pub fn on_floor(entry: EntryId) -> Self {
        let origin = ON_FLOOR | entry;
        Self { first: origin, end: origin + 1, origin, position: 1 }
    }

    /// How many tokens it has taken.
    pub fn taken(&self) -> usize {
        self.position as usize - 1
    }
}

/// One stack of the graph, and how it was read.
#[derive(Default)]
pub(crate) struct Path {
    /// The entry of the floor that it stands on.
    pub kept: EntryId,
    /// The states on that entry, bottom first.
    pub states: Vec<u32>,
    pub answers: Vec<u32>,
    pub tie: Option<Tie>,
}

/// The size of a graph at some time.
#[derive(Clone, Copy, Default)]
pub(crate) struct GraphMark {
    nodes: usize,
    edges: usize,
    pairs: usize,
}

/// What lasts from one token to the next.
#[derive(Clone, Default)]
pub(super) struct Store {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// By node, if guards are asked: the span of its last token.
    pub spans: Vec<Span>,
    pub answers: Answers,
}

#[derive(Clone, Default)]
pub(crate) struct Graph {
    store: Store,
    level: Level,
}

impl Graph {
    /// Gives `terminal` to all stacks of `front`. Returns those that take it, or accept on it.
    pub fn feed(
        &mut self,
        tables: &Tables<'_>,
        floor: &dyn Floor,
        front: Front,
        terminal: u16,
    ) -> Option<Front> {
        let mark = self.mark();
        let fed = self.level.on(tables, floor, &mut self.store, front, terminal).compare().feed();
        if fed.is_none() {
            self.release(mark);
        }
        fed
    }

    /// The same, with no record of how anything was read. If `first` is given, the top of `front`
    /// makes that move.
    pub fn probe(
        &mut self,
        tables: &Tables<'_>,
        floor: &dyn Floor,
        (front, first): (Front, Option<Action>),
        terminal: u16,
    ) -> Option<Front> {
        self.level.on(tables, floor, &mut self.store, front, terminal).starting(first).feed()
    }

    /// What [`feed`](Self::feed) would come to.
    pub fn try_out(
        &mut self,
        tables: &Tables<'_>,
        floor: &dyn Floor,
        front: Front,
        terminal: u16,
    ) -> Outcome {
        let is_taken = self.level.on(tables, floor, &mut self.store, front, terminal).run();
        if is_taken { Outcome::of_taking(terminal) } else { Outcome::Refused }
    }

    /// Whether some reading takes `terminal`, and not just as a name if it is a soft keyword.
    pub fn expects(
        &mut self,
        tables: &Tables<'_>,
        floor: &dyn Floor,
        front: Front,
        terminal: u16,
    ) -> bool {
        let mark = self.mark();
        let fed = self.probe(tables, floor, (front, None), terminal);
        let is_expected = fed.is_some_and(|fed| !self.is_only_a_name(tables, fed, terminal));
        self.release(mark);
        is_expected
    }

    /// Whether each top state of `front`, which isn't on the floor, rules `terminal` out.
    pub fn rules_out(&self, tables: &Tables<'_>, front: Front, terminal: u16) -> bool {
        let tops = &self.store.nodes[front.first as usize..front.end as usize];
        tops.iter().all(|top| tables.rules_out(top.state as usize, terminal))
    }

    /// Whether `terminal`, which has led to `front`, is a soft keyword that each reading has as a name.
    pub fn is_only_a_name(&self, tables: &Tables<'_>, front: Front, terminal: u16) -> bool {
        let tops = &self.store.nodes[front.first as usize..front.end as usize];
        tops.iter().all(|top| tables.is_only_a_name(terminal, top.state as usize))
    }

    /// Whether `front` is one stack, so that every choice point so far has its answer.
    pub fn is_settled(&self, front: Front) -> bool {
        front.end == front.first + 1 && self.store.nodes[front.first as usize].is_single
    }

    /// The first stack of `front`.
    pub fn path(&self, front: Front) -> Path {
        let mut path = Path::default();
        let mut at = front.first;
        while at & ON_FLOOR == 0 {
            let node = self.store.nodes[at as usize];
            let Edge { below, reading } = self.store.edges[node.first_edge as usize];
            path.states.push(node.state);
            self.store.answers.write_backwards(reading.answers, &mut path.answers);
            if reading.tie != Tie::NONE {
                path.tie = Some(reading.tie);
            }
            at = below;
        }
        path.kept = at & !ON_FLOOR;
        path.states.reverse();
        path.answers.reverse();
        path
    }

    /// The state of `node`, and what is right below it on the first stack through it: a node, or
    /// else an entry of the floor.
    pub fn first_step(&self, node: NodeId) -> (u32, Result<NodeId, EntryId>) {
        let Node { state, first_edge, .. } = self.store.nodes[node as usize];
        let below = self.store.edges[first_edge as usize].below;
        (state, if below & ON_FLOOR == 0 { Ok(below) } else { Err(below & !ON_FLOOR) })
    }

    /// The span of the last token of `node`, if guards were asked on the way to it.
    pub fn span(&self, node: NodeId) -> Span {
        self.store.spans.get(node as usize).copied().unwrap_or_default()
    }

    /// The moves made so far.
    pub fn steps(&self) -> usize {
        self.level.steps
    }

    /// Whether it has taken more steps than `read` tokens allow, or holds more than `held` do.
    pub fn is_past_bound(&self, read: usize, held: usize) -> bool {
        let size = self.store.edges.len() + self.store.answers.pairs.len();
        self.steps() > STEPS_PER_TOKEN.saturating_mul(read).saturating_add(INITIAL_STEPS)
            || size > SIZE_PER_TOKEN.saturating_mul(held).saturating_add(INITIAL_SIZE)
    }

    /// Notes that the entries of the floor after `last` are gone.
    #[inline]
    pub fn forget_floor_after(&mut self, last: EntryId) {
        self.level.descents.forget_after(last);
    }

    pub fn mark(&self) -> GraphMark {
        let Store { nodes, edges, answers, .. } = &self.store;
        GraphMark { nodes: nodes.len(), edges: edges.len(), pairs: answers.pairs.len() }
    }

    /// Forgets all that came after `mark`.
    pub fn release(&mut self, mark: GraphMark) {
        self.store.nodes.truncate(mark.nodes);
        self.store.spans.truncate(mark.nodes);
        self.store.edges.truncate(mark.edges);
        self.store.answers.pairs.truncate(mark.pairs);
    }
}
