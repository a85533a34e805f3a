//! Ranks repairs by how far the parse gets after each.
//!
//! The cheapest repairs at the error run first, the most welcome of them in front. Then come those
//! that the look of the text suggests. But a parser often notices a mistake some tokens late: with
//! its `if` gone, `x == 1 then` is good up to `==`. So unless one of those reaches the end, every
//! single edit of the last few tokens runs too, as in Burke and Fisher's method, and wins if it is
//! cheaper or gets clearly further.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::repair::{Reluctance, Repair, RepairMove};
use super::repairer::Repairer;
use super::stacks::Fed;
use super::trials::{Config, PROOF_TOKENS, is_proof};

/// How many tokens before an error a repair may start.
const LOOK_BACK: usize = 64;

/// How far a parse gets, in places of the input counted from 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Distance {
    /// Where it fails.
    pub failure: usize,
    /// [`PROOF_TOKENS`] tokens before that, or 0 if it didn't take so many.
    proved: usize,
}

impl Distance {
    const ACCEPTED: Self = Self { failure: usize::MAX, proved: usize::MAX - 1 };

    pub fn is_accepted(self) -> bool {
        self.failure == usize::MAX
    }

    /// Whether it is further than `other` by enough tokens to prove a repair.
    pub fn clearly_beats(self, other: Self) -> bool {
        self.proved >= other.failure.max(1)
    }
}

/// A repair that has been run.
pub(super) struct Runner {
    pub repair: Repair,
    pub against: Reluctance,
    pub distance: Distance,
}

#[derive(Default)]
pub(super) struct Race {
    pub leader: Option<Runner>,
    /// How far the parse gets from a stack and place that some runner has passed.
    known: BTreeMap<(u64, usize), Distance>,
    /// The stacks and places that single edits have led to at the error.
    tried: BTreeSet<(u64, usize)>,
}

impl Race {
    pub fn distance(&self) -> Distance {
        self.leader.as_ref().map_or_else(Distance::default, |leader| leader.distance)
    }

    pub fn cost(&self) -> usize {
        self.leader.as_ref().map_or(usize::MAX, |leader| leader.against.cost)
    }
}

impl Repairer<'_, '_> {
    /// A race that is led by the best repair that a bounded search finds, if it finds one.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn cheapest(&mut self) -> Race {
        let mut race = Race::default();
        let repairs = self.search();
        for (against, repair) in self.ranked(repairs) {
            if race.distance().is_accepted() || (race.leader.is_some() && self.allowance() == 0) {
                break;
            }
            if let Some(distance) = self.distance(&repair, &mut race)
                && distance.failure > race.distance().failure
            {
                race.leader = Some(Runner { repair, against, distance });
            }
        }
        // Making up a few tokens can carry a parse a little way into a long stretch of rubbish.
        if race.leader.is_some()
            && race.cost() > 1
            && !race.distance().is_accepted()
            && let Some(repair) = self.skip_and_close(self.steps() + self.allowance() / 4)
            && let Some(distance) = self.distance(&repair, &mut race)
            && distance.clearly_beats(race.distance())
        {
            race.leader = Some(Runner { against: self.reluctance(&repair), repair, distance });
        }
        let reserve = self.allowance() / 2;
        self.follow_hints(reserve, &mut race);
        let start = self.settled.max(self.now().saturating_sub(LOOK_BACK));
        for cost in [1, 2] {
            for kept in (start..=self.now()).rev() {
                let is_over = race.distance().is_accepted() && race.cost() <= cost;
                if is_over || self.allowance() <= reserve {
                    return race;
                }
                self.single_edits(kept, cost, &mut race);
            }
        }
        race
    }

    /// `repairs`, the most welcome first.
    #[cfg_attr(debug_assertions, inline)]
    fn ranked(&mut self, repairs: Vec<Repair>) -> Vec<(Reluctance, Repair)> {
        let mut ranked = Vec::new();
        for repair in repairs {
            ranked.push((self.reluctance(&repair), repair));
        }
        ranked.sort_by_key(|&(against, _)| against);
        ranked
    }

    /// Runs the edits of one token after `kept` pieces: at a cost of 1 its deletion and each
    /// insertion before it, and at a cost of 2 each replacement.
    #[cfg_attr(debug_assertions, inline)]
    fn single_edits(&mut self, kept: usize, cost: usize, race: &mut Race) {
        let mut passing = Vec::new();
        let mut consider = |repairer: &mut Self, moves: &[RepairMove]| {
            let mark = repairer.mark();
            if let Some(config) = repairer.at_error(kept, moves)
                && !race.tried.contains(&repairer.key(config))
                && repairer.goes_on(config, PROOF_TOKENS)
            {
                passing.push(Repair { kept, moves: moves.to_vec() });
            }
            repairer.release(mark);
        };
        for index in 0..self.insertable.len() {
            consider(
                self,
                &[RepairMove::Insert(self.insertable[index]), RepairMove::Delete][..cost],
            );
        }
        if cost == 1 {
            consider(self, &[RepairMove::Delete]);
        }
        for (against, repair) in self.ranked(passing) {
            let mark = self.mark();
            if let Some(config) = self.at_error(kept, &repair.moves)
                && race.tried.insert(self.key(config))
            {
                let distance = self.run_on(config, race);
                let is_cheaper =
                    against.cost < race.cost() && distance.failure >= race.distance().failure;
                if is_cheaper || distance.clearly_beats(race.distance()) {
                    race.leader = Some(Runner { repair, against, distance });
                }
            }
            self.release(mark);
        }
    }

    /// The configuration that `moves` after `kept` pieces lead to, at the error or after it.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn at_error(&mut self, kept: usize, moves: &[RepairMove]) -> Option<Config> {
        // Most insertions fail at once, and need no copy of the lexer.
        let (mut config, rest) = match moves {
            &[RepairMove::Insert(terminal), ref rest @ ..] => {
                (self.inserted(self.config_at(kept), terminal)?, rest)
            }
            _ => (self.fork(self.config_at(kept)), moves),
        };
        for &step in rest {
            self.make(&mut config, step)?;
        }
        while self.input.place(config.cursor) < self.error_place {
            self.make(&mut config, RepairMove::Take)?;
        }
        Some(config)
    }

    /// How far the parse gets after `repair`, if it gets as far as the error.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn distance(&mut self, repair: &Repair, race: &mut Race) -> Option<Distance> {
        let mark = self.mark();
        let distance = self.at_error(repair.kept, &repair.moves).map(|it| self.run_on(it, race));
        self.release(mark);
        distance
    }

    fn key(&self, config: Config) -> (u64, usize) {
        (self.stacks.hash(config.stack), self.input.place(config.cursor))
    }

    /// How far the parse gets. Most runners soon have the same stack as an earlier one, and stop:
    /// they compare notes at ever longer intervals.
    #[cfg_attr(debug_assertions, inline)]
    fn run_on(&mut self, mut config: Config, race: &mut Race) -> Distance {
        let mut passed = Vec::new();
        // The places before the last tokens taken.
        let mut recent = [0; PROOF_TOKENS];
        let (mut taken, mut next_comparison) = (0, 0);
        let distance = loop {
            let place = self.input.place(config.cursor);
            let run = place - self.error_place;
            if run >= next_comparison && taken > PROOF_TOKENS {
                next_comparison = (run + 1).next_power_of_two();
                if let Some(&distance) = race.known.get(&self.key(config)) {
                    break distance;
                }
                passed.push(self.key(config));
            }
            match self.take(&mut config) {
                (token, Fed::Shifted(_)) if is_proof(token) => {
                    recent[taken % PROOF_TOKENS] = place + 1;
                    taken += 1;
                }
                (_, Fed::Shifted(_)) => {}
                (_, Fed::Accepted) => break Distance::ACCEPTED,
                (_, Fed::Refused) => {
                    break Distance { failure: place + 1, proved: recent[taken % PROOF_TOKENS] };
                }
            }
        };
        for key in passed {
            race.known.insert(key, distance);
        }
        self.furthest = self.furthest.max(self.read + taken);
        distance
    }
}
