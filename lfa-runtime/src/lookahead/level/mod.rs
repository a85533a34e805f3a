//! All the moves of a [`Graph`](super::Graph) on one terminal.
//!
//! A reduction pops one edge at a time, and those that come to the same node with as much left to
//! pop go on as one (Lang, 1974). So the time is at worst cubic, and empty productions need no case
//! of their own. Two ways to one item are two readings of one text. The one with more preferred
//! alternatives is kept, and what was made of the other is made again.

mod guards;
mod keep;

use alloc::vec::Vec;

use super::descents::{Descents, Place};
use super::graph::{Edge, Floor, Front, Node, NodeId, ON_FLOOR, Store};
use super::reading::{Reading, Tie};
use super::seen::Seen;
use crate::lr::{Action, Tables};

/// Marks a node or an edge that this terminal has made, and that isn't in the graph yet.
const FRESH: u32 = 1 << 30;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct FreshNode {
    state: u32,
    is_shifted: bool,
    /// Where the edge that it was made for leads.
    first_below: NodeId,
    /// The last of its edges, and of the reductions that pop them, that have been worked on.
    last_edge: u32,
    last_pop: u32,
    /// Its number in the graph, if it gets there.
    id: NodeId,
}

#[derive(Clone, Copy)]
enum Task {
    /// An edge from this fresh node.
    Edge(u32),
    /// A reduction with this many symbols still to pop.
    Pop { production: u32, left: u32 },
}

/// The edge and the reduction that an item was made of.
type Way = (u32, u32);

#[derive(Clone, Copy)]
struct Item {
    task: Task,
    /// Where the edge leads, or the reduction has come to.
    at: NodeId,
    reading: Reading,
    way: Way,
    /// Whether another way is as good.
    is_tied: bool,
    /// Once it has been worked on: the one before it in its node's list, or [`NONE`].
    previous: Option<u32>,
}

/// The room that the work on one terminal needs.
#[derive(Clone, Default)]
pub(super) struct Level {
    nodes: Vec<FreshNode>,
    items: Vec<Item>,
    queue: Vec<u32>,
    seen: Seen,
    pub descents: Descents,
    pub steps: usize,
}

pub(super) struct Work<'a> {
    level: &'a mut Level,
    tables: &'a Tables<'a>,
    floor: &'a dyn Floor,
    store: &'a mut Store,
    front: Front,
    terminal: u16,
    first: Option<Action>,
    compares: bool,
    is_taken: bool,
}

impl Level {
    pub fn on<'a>(
        &'a mut self,
        tables: &'a Tables<'a>,
        floor: &'a dyn Floor,
        store: &'a mut Store,
        front: Front,
        terminal: u16,
    ) -> Work<'a> {
        self.nodes.clear();
        self.items.clear();
        self.queue.clear();
        self.seen.clear();
        Work {
            level: self,
            tables,
            floor,
            store,
            front,
            terminal,
            first: None,
            compares: false,
            is_taken: false,
        }
    }
}

impl Work<'_> {
    /// Keeps the best reading of each edge. Without this, readings mean nothing.
    pub fn compare(self) -> Self {
        Self { compares: true, ..self }
    }

    /// Has the front make this move, and no other.
    pub fn starting(self, first: Option<Action>) -> Self {
        Self { first, ..self }
    }

    /// Makes every move, and puts the stacks that took the terminal into the graph.
    pub fn feed(mut self) -> Option<Front> {
        self.run().then(|| self.keep())
    }

    /// Makes every move. Says whether a stack took the terminal.
    pub fn run(&mut self) -> bool {
        for top in self.front.first..self.front.end {
            let action = self.first.unwrap_or(self.tables.action(self.state(top), self.terminal));
            self.make(top, action, Reading::PLAIN);
        }
        let mut done = 0;
        while let Some(&id) = self.level.queue.get(done) {
            done += 1;
            match self.level.items[id as usize].task {
                Task::Edge(node) => self.add_edge(id, node),
                Task::Pop { left: 0, .. } => {
                    self.pop(id, NONE, self.level.items[id as usize].at, Reading::PLAIN);
                }
                Task::Pop { .. } => self.pop_each_edge(id),
            }
        }
        self.is_taken
    }

    fn make(&mut self, top: NodeId, action: Action, reading: Reading) {
        self.level.steps += 1;
        let shifted = match action {
            Action::Shift(state) => state,
            // It is the top of its stack once more, so that its readings are compared.
            Action::Accept => self.state(top),
            Action::Reduce(production) => {
                let preferred = self.tables.choices().preferred(production) as u32;
                let left = self.tables.length(production) as u32;
                let task = Task::Pop { production: production as u32, left };
                return self.push(task, top, Reading { preferred, ..reading }, (NONE, NONE));
            }
            Action::Error => return,
            Action::Choice(choice) => {
                let mut nth = 0;
                while let Some((answer, code)) = self.tables.choices().option(choice, nth) {
                    let action = self.tables.decode(code);
                    let holds = match action {
                        Action::Reduce(production) => self.holds(top, production),
                        _ => None,
                    };
                    if holds != Some(false) {
                        self.make(top, action, Reading::of_answer(answer));
                    }
                    // Guards come first, and one that holds beats the other ways.
                    if holds == Some(true) && self.follows(top, answer) {
                        break;
                    }
                    nth += 1;
                }
                return;
            }
        };
        self.is_taken = true;
        let node = self.node(shifted, true, top);
        self.offer(Task::Edge(node), top, (NONE, reading.answers), Reading::PLAIN, reading);
    }

    /// The fresh node of `state`. A new one makes its moves, unless it is after the terminal.
    fn node(&mut self, state: usize, is_shifted: bool, first_below: NodeId) -> u32 {
        let new = self.level.nodes.len() as u32;
        let node = self.level.seen.get_or_insert([state as u32, NONE, is_shifted.into()], new);
        if node == new {
            self.level.nodes.push(FreshNode {
                state: state as u32,
                is_shifted,
                first_below,
                last_edge: NONE,
                last_pop: NONE,
                id: NONE,
            });
            if !is_shifted {
                self.make(FRESH | node, self.tables.action(state, self.terminal), Reading::PLAIN);
            }
        }
        node
    }

    /// Gives an edge to the reductions that have come to its node.
    fn add_edge(&mut self, id: u32, node: u32) {
        let (item, node) =
            (&mut self.level.items[id as usize], &mut self.level.nodes[node as usize]);
        item.previous.get_or_insert_with(|| core::mem::replace(&mut node.last_edge, id));
        let Item { at, reading, .. } = *item;
        let mut pop = node.last_pop;
        while pop != NONE {
            self.pop(pop, FRESH | id, at, reading);
            pop = self.previous(pop);
        }
    }

    fn pop_each_edge(&mut self, id: u32) {
        let at = self.level.items[id as usize].at;
        if at & ON_FLOOR != 0 {
            let mut nth = 0;
            while let Some(below) = self.floor.nth_below(at & !ON_FLOOR, nth) {
                self.pop(id, ON_FLOOR | below, ON_FLOOR | below, Reading::PLAIN);
                nth += 1;
            }
        } else if at & FRESH != 0 {
            let node = &mut self.level.nodes[(at & !FRESH) as usize];
            let previous = &mut self.level.items[id as usize].previous;
            previous.get_or_insert_with(|| core::mem::replace(&mut node.last_pop, id));
            let mut edge = node.last_edge;
            while edge != NONE {
                let Item { at, reading, .. } = self.level.items[edge as usize];
                self.pop(id, FRESH | edge, at, reading);
                edge = self.previous(edge);
            }
        } else {
            let Node { first_edge, end_edge, .. } = self.store.nodes[at as usize];
            for edge in first_edge..end_edge {
                let Edge { below, reading } = self.store.edges[edge as usize];
                self.pop(id, edge, below, reading);
            }
        }
    }

    /// Takes the reduction `id` along an edge, which leads to `below` and was read as `popped`.
    fn pop(&mut self, id: u32, edge: u32, mut below: NodeId, popped: Reading) {
        self.level.steps += 1;
        let Item { task: Task::Pop { production, left }, mut reading, .. } =
            self.level.items[id as usize]
        else {
            return;
        };
        if left > 1 {
            let task = Task::Pop { production, left: left - 1 };
            return self.offer(task, below, (edge, id), popped, reading);
        }
        let mut state = self.tables.goto(self.state(below), self.tables.head(production as usize));
        if below & ON_FLOOR != 0 && self.floor.is_one_stack() {
            let place = Place { entry: below & !ON_FLOOR, state, preferred: 0 };
            let (end, steps) =
                self.level.descents.run(self.tables, self.floor, place, self.terminal);
            self.level.steps += steps;
            reading.preferred = reading.preferred.saturating_add(end.preferred as u32);
            below = ON_FLOOR | end.entry;
            state = end.state;
        }
        let task = Task::Edge(self.node(state, false, below));
        self.offer(task, below, (edge, id), popped, reading);
    }

    /// Notes one way to an item: the reading `first`, and then `second`.
    fn offer(&mut self, task: Task, at: NodeId, way: Way, first: Reading, second: Reading) {
        let (key, own_tie) = match task {
            Task::Edge(node) => ([node, at, 0], Tie { from: 0, to: self.front.position }),
            Task::Pop { production, left } => ([production, at, left], Tie::PENDING),
        };
        let new = self.level.items.len() as u32;
        let id = self.level.seen.get_or_insert(key, new);
        if !self.compares {
            if id == new {
                self.push(task, at, Reading::PLAIN, way);
            }
            return;
        }
        let preferred = first.preferred.saturating_add(second.preferred);
        let known = self.level.items.get(id as usize).copied();
        let equal = known.filter(|known| known.reading.preferred == preferred);
        let is_tied = equal.is_some_and(|known| known.is_tied || known.way != way);
        let tie = if !is_tied && second.tie != Tie::PENDING {
            if first.tie == Tie::NONE { second.tie } else { first.tie }
        } else if own_tie == Tie::PENDING {
            own_tie
        } else {
            Tie { from: self.position(at), ..own_tie }
        };
        if let Some(known) = equal {
            let item = &mut self.level.items[id as usize];
            item.is_tied = is_tied;
            item.reading.tie = tie;
            if tie != known.reading.tie {
                self.level.queue.push(id);
            }
        } else if known.is_none_or(|known| known.reading.preferred < preferred) {
            let answers = self.store.answers.join(first.answers, second.answers);
            let reading = Reading { preferred, answers, tie };
            let Some(known) = known else { return self.push(task, at, reading, way) };
            self.level.items[id as usize] = Item { reading, way, is_tied: false, ..known };
            self.level.queue.push(id);
        }
    }

    fn push(&mut self, task: Task, at: NodeId, reading: Reading, way: Way) {
        self.level.queue.push(self.level.items.len() as u32);
        self.level.items.push(Item { task, at, reading, way, is_tied: false, previous: None });
    }

    fn previous(&self, item: u32) -> u32 {
        self.level.items[item as usize].previous.unwrap_or(NONE)
    }

    fn fresh(&self, node: NodeId) -> Option<&FreshNode> {
        (node & (ON_FLOOR | FRESH) == FRESH).then(|| &self.level.nodes[(node & !FRESH) as usize])
    }

    fn state(&self, node: NodeId) -> usize {
        if node & ON_FLOOR != 0 {
            return self.floor.state_of(node & !ON_FLOOR);
        }
        self.fresh(node).map_or_else(|| self.store.nodes[node as usize].state, |it| it.state)
            as usize
    }

    /// The number of the token after `node`.
    fn position(&self, node: NodeId) -> u32 {
        if node & ON_FLOOR != 0 {
            u32::from(node == self.front.origin)
        } else if node & FRESH != 0 {
            self.front.position
        } else {
            self.store.nodes[node as usize].position
        }
    }
}
