//! Ranks repairs by how far the parse gets after each.
//!
//! The cheapest repairs at the error run first, the most welcome of them in front. But a parser
//! often notices a mistake some tokens late: with its `if` gone, `x == 1 then` is good up to `==`.
//! So unless one of those reaches the end, every single edit of the last few tokens runs too, as in
//! Burke and Fisher's method, and wins if it is cheaper or gets clearly further.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use super::repairer::{Move, PROOF_TOKENS, Repair, Repairer};
use super::stacks::{Fed, StackId};

/// How many tokens before an error a repair may start.
const LOOK_BACK: usize = 64;

/// The distance of a parse that accepts.
const ACCEPTED: usize = usize::MAX / 2;

#[derive(Default)]
pub(super) struct Race {
    pub leader: Option<Repair>,
    leader_cost: usize,
    /// The position at which the leader fails, or [`ACCEPTED`].
    distance: usize,
    /// How far the parse gets from a stack and position that some runner has passed.
    known: BTreeMap<(u64, usize), usize>,
    /// The stacks that single edits have led to at the error.
    tried: BTreeSet<u64>,
}

impl Repairer<'_> {
    /// The best repair that a bounded search finds.
    pub(super) fn cheapest(&mut self) -> Option<Repair> {
        let repairs = self.search(usize::MAX);
        let mut race = self.race(repairs);
        // Making up a few tokens can carry a parse a little way into a long stretch of rubbish.
        if race.leader_cost > 1
            && race.distance != ACCEPTED
            && let Some(skip) = self.skip_and_close(self.stacks.steps + self.allowance() / 4)
        {
            self.challenge(skip, PROOF_TOKENS, &mut race);
        }
        let reserve = self.allowance() / 2;
        let now = self.points.len() - 1;
        let start = self.settled.max(now.saturating_sub(LOOK_BACK));
        for cost in [1, 2] {
            for kept in (start..=now).rev() {
                let is_over = race.distance == ACCEPTED && race.leader_cost <= cost;
                if is_over || self.allowance() <= reserve {
                    return race.leader;
                }
                self.single_edits(kept, cost, &mut race);
            }
        }
        race.leader
    }

    /// Runs `repairs`, which all start at the look-ahead or with the `error` element.
    pub(super) fn race(&mut self, mut repairs: Vec<Repair>) -> Race {
        repairs.sort_by_cached_key(|repair| self.reluctance(repair));
        let mut race = Race::default();
        for repair in repairs {
            if race.distance == ACCEPTED || (race.leader.is_some() && self.allowance() == 0) {
                break;
            }
            self.challenge(repair, 1, &mut race);
        }
        race
    }

    /// Runs `repair`, which takes the lead if it gets further by `margin`.
    fn challenge(&mut self, repair: Repair, margin: usize, race: &mut Race) {
        let mark = self.stacks.mark();
        let distance = self.after(&repair).map_or(0, |(stack, at)| self.run_on(stack, at, race));
        self.stacks.release(mark);
        if distance >= race.distance + margin {
            let cost = repair.moves.iter().filter(|&&step| step != Move::Take).count();
            (race.leader, race.leader_cost, race.distance) = (Some(repair), cost, distance);
        }
    }

    /// What makes one repair less welcome than another of the same cost: a token with a type made
    /// up, then a token whose text is a guess, then the loss of a token that isn't there twice.
    pub(super) fn reluctance(&self, repair: &Repair) -> [usize; 3] {
        let (mut counts, kinds) = ([0; 3], &self.input.kinds);
        let mut position = self.points[repair.kept].position as usize;
        for &step in &repair.moves {
            match step {
                Move::Insert(terminal) if self.guide.is_typed(terminal) => counts[0] += 1,
                Move::Insert(terminal) if !self.guide.is_literal(terminal) => counts[1] += 1,
                Move::Insert(_) => counts[2] += 1,
                Move::Delete => {
                    let kind = kinds[position];
                    let is_doubled = kinds[..position].last() == Some(&kind);
                    counts[2] += if is_doubled && self.guide.is_literal(kind) { 0 } else { 2 };
                    position += 1;
                }
                Move::Take => position += 1,
                Move::Error(_) => {}
            }
        }
        counts
    }

    /// Runs the edits of one token after `kept` pieces: at a cost of 1 its deletion and each
    /// insertion before it, and at a cost of 2 each replacement.
    fn single_edits(&mut self, kept: usize, cost: usize, race: &mut Race) {
        let (stack, position) = (self.points[kept].stack, self.points[kept].position as usize);
        let (mark, can_delete) = (self.stacks.mark(), position < self.end());
        for index in 0..self.insertable.len() * usize::from(cost == 1 || can_delete) {
            let terminal = self.insertable[index];
            if let Some(stack) = self.stacks.insert(stack, terminal) {
                let moves = [Move::Insert(terminal), Move::Delete];
                self.enter(kept, &moves[..cost], stack, position + cost - 1, race);
                self.stacks.release(mark);
            }
        }
        if cost == 1 && can_delete {
            self.enter(kept, &[Move::Delete], stack, position + 1, race);
            self.stacks.release(mark);
        }
    }

    /// Runs a single edit, which has led to `stack` and `position`.
    fn enter(&mut self, kept: usize, moves: &[Move], stack: StackId, from: usize, race: &mut Race) {
        let resumed = self.here().1.max(from);
        let mut before = self.input.kinds[from..resumed].iter();
        let Some(stack) = before.try_fold(stack, |stack, &kind| self.stacks.shift(stack, kind))
        else {
            return;
        };
        if !race.tried.insert(self.stacks.hash(stack) ^ resumed as u64) {
            return;
        }
        let distance = self.run_on(stack, resumed, race);
        let is_cheaper = moves.len() < race.leader_cost && distance >= race.distance;
        if distance >= resumed + PROOF_TOKENS
            && (is_cheaper || distance >= race.distance + PROOF_TOKENS)
        {
            let mut all = moves.to_vec();
            all.extend(vec![Move::Take; resumed - from]);
            race.leader = Some(Repair { kept, moves: all });
            (race.leader_cost, race.distance) = (moves.len(), distance);
        }
    }

    /// The stack and position that `repair` leads to.
    fn after(&mut self, repair: &Repair) -> Option<(StackId, usize)> {
        let point = self.points[repair.kept];
        let start = (point.stack, point.position as usize);
        repair.moves.iter().try_fold(start, |(stack, position), &step| {
            let (terminal, position) = match step {
                Move::Delete => return Some((stack, position + 1)),
                Move::Insert(terminal) => (terminal, position),
                Move::Take => (self.input.kinds[position], position + 1),
                Move::Error(until) => (self.tables.error_terminal, until),
            };
            Some((self.stacks.shift(stack, terminal)?, position))
        })
    }

    /// How far the parse gets. Most runners soon have the same stack as an earlier one, and stop:
    /// they compare notes at ever longer intervals.
    fn run_on(&mut self, mut stack: StackId, mut position: usize, race: &mut Race) -> usize {
        let (error, mut passed) = (self.here().1, Vec::new());
        let distance = loop {
            let run = position - error;
            if run > PROOF_TOKENS && run.is_power_of_two() {
                let key = (self.stacks.hash(stack), position);
                if let Some(&distance) = race.known.get(&key) {
                    break distance;
                }
                passed.push(key);
            }
            match self.stacks.feed(stack, self.input.kinds[position]) {
                Fed::Shifted(next) => (stack, position) = (next, position + 1),
                Fed::Accepted => break ACCEPTED,
                Fed::Refused => break position,
            }
        };
        race.known.extend(passed.into_iter().map(|key| (key, distance)));
        self.furthest = self.furthest.max(position);
        distance
    }
}
