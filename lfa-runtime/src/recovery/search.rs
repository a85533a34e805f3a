//! The cheapest sequences of insertions and deletions that let the parse go on from an error.
//!
//! This is the search of Corchuelo and others, as Diekmann and Tratt corrected it ("Don't Panic!",
//! 2020). It departs from theirs in stopping by steps and not by the clock, and in keeping one
//! sequence for each configuration, since only one is applied.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::repairer::{Move, PROOF_TOKENS, Repair, Repairer};
use super::stacks::{Fed, StackId};

/// The most steps that one search takes, beyond those for repairs of a single edit.
const MAX_SEARCH_STEPS: usize = 60_000;

/// A configuration, and the move that led to it.
#[derive(Clone, Copy)]
struct Vertex {
    stack: StackId,
    position: usize,
    /// Tokens taken since the last edit.
    taken: usize,
    from: Option<(usize, Move)>,
}

struct Search<'r, 'a> {
    repairer: &'r mut Repairer<'a>,
    /// In order of cost.
    vertices: Vec<Vertex>,
    seen: BTreeSet<(u64, usize, usize)>,
    successes: Vec<usize>,
}

impl Repairer<'_> {
    /// The repairs from the look-ahead on that have the least cost, if it is at most `max_cost`.
    pub(super) fn search(&mut self, max_cost: usize) -> Vec<Repair> {
        let (stack, position) = self.here();
        let deadline = self.stacks.steps + MAX_SEARCH_STEPS.min(self.allowance() / 4);
        let vertices = vec![Vertex { stack, position, taken: 0, from: None }];
        let mut search =
            Search { repairer: self, vertices, seen: BTreeSet::new(), successes: Vec::new() };
        let mut unedited = 0;
        for cost in 1..=max_cost {
            let level = unedited..search.vertices.len();
            unedited = level.end;
            for vertex in level {
                if cost > 1 && search.repairer.stacks.steps >= deadline {
                    return search.repairs();
                }
                search.edit(vertex);
            }
            if !search.successes.is_empty() || unedited == search.vertices.len() {
                break;
            }
        }
        search.repairs()
    }
}

impl Search<'_, '_> {
    /// Makes every edit at a vertex. An insertion after a deletion is the same as one before it.
    fn edit(&mut self, from: usize) {
        let Vertex { stack, position, from: last, .. } = self.vertices[from];
        if !matches!(last, Some((_, Move::Delete))) {
            for index in 0..self.repairer.insertable.len() {
                let terminal = self.repairer.insertable[index];
                if let Some(stack) = self.repairer.stacks.insert(stack, terminal) {
                    let from = Some((from, Move::Insert(terminal)));
                    self.add(Vertex { stack, position, taken: 0, from });
                }
            }
        }
        if position < self.repairer.end() {
            let from = Some((from, Move::Delete));
            self.add(Vertex { stack, position: position + 1, taken: 0, from });
        }
    }

    /// Adds a vertex, and those that it reaches for nothing by taking tokens.
    fn add(&mut self, mut vertex: Vertex) {
        let stacks = &mut self.repairer.stacks;
        while self.seen.insert((stacks.hash(vertex.stack), vertex.position, vertex.taken)) {
            let Vertex { stack, position, taken, .. } = vertex;
            let index = self.vertices.len();
            self.vertices.push(vertex);
            let stack = match stacks.feed(stack, self.repairer.input.kinds[position]) {
                Fed::Shifted(stack) if taken + 1 < PROOF_TOKENS => stack,
                Fed::Refused => return,
                Fed::Shifted(_) | Fed::Accepted => return self.successes.push(index - taken),
            };
            let from = Some((index, Move::Take));
            vertex = Vertex { stack, position: position + 1, taken: taken + 1, from };
        }
    }

    fn repairs(&self) -> Vec<Repair> {
        let from = |vertex: usize| self.vertices[vertex].from;
        let repair = |&last: &usize| {
            let path = core::iter::successors(from(last), |&(vertex, _)| from(vertex));
            let mut moves: Vec<_> = path.map(|(_, step)| step).collect();
            moves.reverse();
            self.repairer.repair_here(moves)
        };
        self.successes.iter().map(repair).collect()
    }
}
