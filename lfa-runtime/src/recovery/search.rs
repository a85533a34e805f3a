//! The cheapest sequences of insertions and deletions that let the parse go on from an error.
//!
//! This is the search of Corchuelo and others, as Diekmann and Tratt corrected it ("Don't Panic!",
//! 2020). It departs from theirs in stopping by steps and not by the clock, and in keeping one
//! sequence for each configuration, since only one is applied.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::repair::{Repair, RepairMove, class_of};
use super::repairer::Repairer;
use super::stacks::Fed;
use super::trials::{Config, PROOF_TOKENS, is_proof};

/// The most steps that one search takes, beyond those for repairs of a single edit.
const MAX_SEARCH_STEPS: usize = 60_000;

/// A configuration, and the move that led to it.
#[derive(Clone, Copy)]
struct Vertex {
    config: Config,
    /// Tokens taken since the last edit.
    taken: usize,
    from: Option<(usize, RepairMove)>,
}

struct Search<'r, 'a, 'i> {
    repairer: &'r mut Repairer<'a, 'i>,
    /// What can be inserted at the error itself, the most welcome first.
    first_insertions: Vec<u16>,
    /// In order of cost.
    vertices: Vec<Vertex>,
    seen: BTreeSet<(u64, usize)>,
    successes: Vec<usize>,
}

impl Repairer<'_, '_> {
    /// The repairs from the look-ahead on that have the fewest edits.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn search(&mut self) -> Vec<Repair> {
        let mark = self.mark();
        let deadline = self.steps() + MAX_SEARCH_STEPS.min(self.allowance() / 4);
        // Of two sequences that lead to one configuration the first is kept, so the order matters.
        let mut ranked = Vec::new();
        let takes_a_name = self.name_for(self.here().stack).is_some();
        for terminal in self.insertable.clone() {
            if let Some(attachment) = self.attachment(self.here().stack, terminal) {
                let class = class_of(&self.guide, &self.wording, terminal);
                let is_operand = class == 1 && takes_a_name;
                let rank = (class + usize::from(is_operand), is_operand, attachment, terminal);
                ranked.insert(ranked.partition_point(|other| *other < rank), rank);
            }
        }
        let first_insertions = ranked.into_iter().map(|(.., terminal)| terminal).collect();
        let vertices = vec![Vertex { config: self.here(), taken: 0, from: None }];
        let mut search = Search {
            repairer: self,
            first_insertions,
            vertices,
            seen: BTreeSet::new(),
            successes: Vec::new(),
        };
        let mut level = 0..1;
        while search.successes.is_empty() && !level.is_empty() {
            for vertex in level.clone() {
                if vertex > 0 && search.repairer.steps() >= deadline {
                    break;
                }
                search.edit(vertex);
            }
            level = level.end..search.vertices.len();
        }
        let repairs = search.repairs();
        self.release(mark);
        repairs
    }
}

impl Search<'_, '_, '_> {
    /// Makes every edit at a vertex. An insertion after a deletion is the same as one before it.
    #[cfg_attr(debug_assertions, inline)]
    fn edit(&mut self, from: usize) {
        let Vertex { config, from: last, .. } = self.vertices[from];
        if !matches!(last, Some((_, RepairMove::Delete))) {
            for index in 0.. {
                let terminals =
                    if from == 0 { &self.first_insertions } else { &self.repairer.insertable };
                let Some(&terminal) = terminals.get(index) else { break };
                if let Some(config) = self.repairer.inserted(config, terminal) {
                    self.add(Vertex {
                        config,
                        taken: 0,
                        from: Some((from, RepairMove::Insert(terminal))),
                    });
                }
            }
        }
        let mut config = self.repairer.fork(config);
        if self.repairer.delete(&mut config).is_some() {
            self.add(Vertex { config, taken: 0, from: Some((from, RepairMove::Delete)) });
        }
    }

    /// Adds a vertex, and those that it reaches for nothing by taking tokens.
    #[cfg_attr(debug_assertions, inline)]
    fn add(&mut self, mut vertex: Vertex) {
        let repairer = &mut *self.repairer;
        loop {
            let Vertex { config, taken, .. } = vertex;
            let place = repairer.input.place(config.cursor) * PROOF_TOKENS + taken;
            if !self.seen.insert((repairer.stacks.hash(config.stack), place)) {
                return;
            }
            let index = self.vertices.len();
            self.vertices.push(vertex);
            let mark = repairer.mark();
            let mut config = repairer.fork(config);
            let (token, fed) = repairer.take(&mut config);
            let taken = taken + usize::from(is_proof(token));
            match fed {
                Fed::Shifted(_) if taken < PROOF_TOKENS => {}
                Fed::Refused => return repairer.release(mark),
                Fed::Shifted(_) | Fed::Accepted => return self.successes.push(index),
            }
            vertex = Vertex { config, taken, from: Some((index, RepairMove::Take)) };
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn repairs(&self) -> Vec<Repair> {
        let mut repairs = Vec::new();
        for &success in &self.successes {
            let mut moves = Vec::new();
            let mut vertex = success;
            while let Some((previous, step)) = self.vertices[vertex].from {
                if step != RepairMove::Take || !moves.is_empty() {
                    moves.push(step);
                }
                vertex = previous;
            }
            moves.reverse();
            repairs.push(self.repairer.repair_here(moves));
        }
        repairs
    }
}
