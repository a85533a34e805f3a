//! The search for one sentential form with two trees, after Isradisaikul and Myers (2015).
//!
//! Two derivations grow outwards from the fork. On the left they share the parser's stack, so they
//! move over it together. On the right each has symbols that the other has yet to match, if need be
//! by expanding them. They meet when both have completed the same rule over the same leaves.
//!
//! The paper tries one path through the automaton at a time, and keeps to the states of a shortest
//! one. Here a candidate holds the set of all the states that fit its items, so going left never
//! branches and no ambiguity is ruled out. Moves on the right come first, since they fail soonest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::derive::{Derivation, label};
use super::map::Map;
use super::state_sets::{StateSets, StatesId};
use super::{Example, Fork, reach};
use crate::grammar::{RuleId, Symbol, TerminalId, TerminalSet, left_corners, propagate};
use crate::light::{Gather, HashSet};
use crate::lr::ItemId;
use crate::{Id, IdSet, IdVec};

/// The cost of a leaf, where a production costs 1: short examples matter more than shallow ones.
const LEAF: usize = 3;

/// A candidate takes a further step for this many pending leaves: some grammars pile them up.
const PENDING_PER_STEP: usize = 12;

id_type! { CandidateId }

#[derive(Clone)]
struct Side {
    /// The outermost production, with the dot at the leftmost leaf so far.
    item: ItemId,
    /// The leaves on the right that the other side has not matched.
    pending: Vec<Symbol>,
}

#[derive(Clone)]
struct Candidate {
    sides: [Side; 2],
    /// The states that the leftmost leaf can be read from.
    states: StatesId,
    /// Whether a leaf right of the fork, which is then its terminal, has been matched.
    is_past_fork: bool,
    cost: usize,
}

/// How a candidate was made from another.
#[derive(Clone, Copy)]
enum SearchStep {
    Start([ItemId; 2]),
    Left,
    /// A side goes up to this item.
    Up(usize, ItemId),
    Match(Symbol),
    /// A side's first pending rule is replaced by this item's production.
    Expand(usize, ItemId),
    /// A side's first pending rule derives ε.
    Vanish(usize, Symbol),
}

struct Search<'a> {
    map: &'a Map<'a>,
    fork: &'a Fork,
    steps: &'a mut usize,
    corners: &'a IdVec<RuleId, IdSet<RuleId>>,
    candidates: IdVec<CandidateId, (Candidate, SearchStep, CandidateId)>,
    queue: BinaryHeap<Reverse<(usize, CandidateId)>>,
    /// Fingerprints of the candidates that were taken from the queue. A collision only loses one.
    seen: HashSet<u64>,
    sets: StateSets,
}

/// Two readings of one form that part at `fork`, if they are found within `steps`.
pub(super) fn search(map: &Map, fork: &Fork, steps: &mut usize) -> Option<[Example; 2]> {
    if *steps == 0 {
        return None;
    }
    let corners = map.corners.get_or_init(|| {
        let direct = left_corners(map.grammar, &map.items.nullable);
        let mut corners = direct.iter().map(|rules| rules.iter().copied().gather()).gather();
        propagate(&mut corners, &direct);
        corners
    });
    let mut search = Search {
        map,
        fork,
        steps,
        corners,
        candidates: IdVec::new(),
        queue: BinaryHeap::new(),
        seen: HashSet::new(),
        sets: StateSets::default(),
    };
    let states = search.sets.intern(fork.states.clone());
    for items in fork.ways[0].iter().flat_map(|&a| fork.ways[1].iter().map(move |&b| [a, b])) {
        let sides = items.map(|item| Side { item, pending: map.rest(item).gather() });
        let first = Candidate { sides, states, is_past_fork: false, cost: 0 };
        search.offer(first, SearchStep::Start(items), CandidateId::new(0));
    }
    search.run()
}

impl Search<'_> {
    fn run(&mut self) -> Option<[Example; 2]> {
        while *self.steps > 0 {
            let Reverse((_, id)) = self.queue.pop()?;
            let candidate = self.candidates[id].0.clone();
            if !self.seen.insert(candidate.fingerprint()) {
                continue;
            }
            let [first, second] = &candidate.sides;
            if let (Some(&a), Some(&b)) = (first.pending.first(), second.pending.first()) {
                self.go_right(id, &candidate, [a, b]);
                continue;
            }
            let is_closed = |side: &Side| side.pending.is_empty() && self.map.dot(side.item) == 0;
            if candidate.sides.iter().all(is_closed)
                && self.map.head(first.item) == self.map.head(second.item)
                && let Some(readings) = self.readings(id)
            {
                return Some(readings);
            }
            self.go_left_or_up(id, &candidate);
        }
        None
    }

    /// Queues a candidate, unless its sides can't go on with one terminal.
    fn offer(&mut self, candidate: Candidate, made_by: SearchStep, from: CandidateId) {
        let [first, second] = &candidate.sides;
        let pending = first.pending.len() + second.pending.len();
        *self.steps = self.steps.saturating_sub(1 + pending / PENDING_PER_STEP);
        let (ours, theirs) = (self.next_terminals(first), self.next_terminals(second));
        let can_agree = match candidate.is_past_fork {
            true => ours.intersects(&theirs),
            false => ours.contains(self.fork.terminal) && theirs.contains(self.fork.terminal),
        };
        if can_agree {
            let solid = |side: &Side| {
                side.pending.iter().filter(|&&s| !self.map.items.is_nullable(s)).count()
            };
            let left = self.map.dot(first.item).max(self.map.dot(second.item));
            let estimate = candidate.cost + LEAF * (left + solid(first).max(solid(second)));
            let id = self.candidates.push((candidate, made_by, from));
            self.queue.push(Reverse((estimate, id)));
        }
    }

    fn next_terminals(&self, side: &Side) -> TerminalSet {
        let mut next = self.map.sets.first_of(&side.pending);
        if self.map.sets.all_nullable(&side.pending) {
            match self.map.head(side.item) {
                Some(head) => next.union_with(self.map.sets.follow(head)),
                None => next.insert(TerminalId::END),
            };
        }
        next
    }

    /// Both sides have pending leaves, which begin with `heads`.
    fn go_right(&mut self, id: CandidateId, candidate: &Candidate, heads: [Symbol; 2]) {
        let opens = || self.map.sets.first_of(&heads[..1]).contains(self.fork.terminal);
        if heads[0] == heads[1] && (candidate.is_past_fork || opens()) {
            let mut next =
                Candidate { is_past_fork: true, cost: candidate.cost + LEAF, ..candidate.clone() };
            for side in next.sides.iter_mut() {
                side.pending.remove(0);
            }
            self.offer(next, SearchStep::Match(heads[0]), id);
        }
        // Expanding either side finds every ambiguity. The one that can begin with the other's
        // symbol finds it with fewer leaves.
        let expanded = match heads {
            [Symbol::Rule(a), Symbol::Rule(b)] if a != b && self.corners[b].contains(a) => {
                [self.corners[a].contains(b), true]
            }
            [Symbol::Rule(_), _] => [true, false],
            _ => [false, true],
        };
        for side in 0..2 {
            self.vanish(id, candidate, side);
            if let (Symbol::Rule(rule), true) = (heads[side], expanded[side]) {
                // Equal rules seldom need different words.
                let cost = candidate.cost + if heads[0] == heads[1] { LEAF } else { 1 };
                self.expand(id, &Candidate { cost, ..candidate.clone() }, side, rule);
            }
        }
    }

    fn expand(&mut self, id: CandidateId, candidate: &Candidate, side: usize, rule: RuleId) {
        let wanted = match candidate.is_past_fork {
            true => self.next_terminals(&candidate.sides[1 - side]),
            false => [self.fork.terminal].into_iter().gather(),
        };
        for &item in &self.map.items.of_rule[rule] {
            if self.map.rests[item].first.intersects(&wanted) {
                let mut next = candidate.clone();
                next.sides[side].pending.splice(..1, self.map.rest(item));
                self.offer(next, SearchStep::Expand(side, item), id);
            }
        }
    }

    fn vanish(&mut self, id: CandidateId, candidate: &Candidate, side: usize) {
        if let Some(&symbol) = candidate.sides[side].pending.first()
            && self.map.items.is_nullable(symbol)
        {
            let mut next = candidate.clone();
            next.sides[side].pending.remove(0);
            self.offer(next, SearchStep::Vanish(side, symbol), id);
        }
    }

    /// A side has no pending leaves, and can get more only from a production further out.
    fn go_left_or_up(&mut self, id: CandidateId, candidate: &Candidate) {
        let dots = candidate.sides.each_ref().map(|side| self.map.dot(side.item));
        if !dots.contains(&0) {
            let states = self.sets.before(self.map, candidate.states);
            let mut next = Candidate { states, cost: candidate.cost + LEAF, ..candidate.clone() };
            for side in next.sides.iter_mut() {
                side.item = side.item.retreated();
            }
            return self.offer(next, SearchStep::Left, id);
        }
        for side in (0..2).filter(|&side| dots[side] == 0) {
            if dots[1 - side] == 0 && !candidate.sides[side].pending.is_empty() {
                self.vanish(id, candidate, side);
                continue;
            }
            let Some(head) = self.map.head(candidate.sides[side].item) else { continue };
            for &(parent, states) in self.sets.parents(self.map, candidate.states, head).iter() {
                let mut next = Candidate { states, cost: candidate.cost + 1, ..candidate.clone() };
                next.sides[side].item = parent;
                next.sides[side].pending.extend(self.map.rest(parent.advanced()));
                self.offer(next, SearchStep::Up(side, parent), id);
            }
        }
    }

    /// The two trees of a candidate whose sides have met, each in the same shortest context.
    fn readings(&mut self, id: CandidateId) -> Option<[Example; 2]> {
        let (map, candidate) = (self.map, &self.candidates[id].0);
        *self.steps = self.steps.saturating_sub(candidate.cost);
        let states = &self.sets.all[candidate.states];
        let owed = (!candidate.is_past_fork).then_some(self.fork.terminal);
        let stack = match owed {
            Some(terminal) => {
                reach::stack_with_follower(map, states, candidate.sides[0].item, terminal)
            }
            None => map.shortest_stack(states),
        }?;
        let [first, second] = self.replay(id)?.map(|mut derivation| {
            derivation.surround(map, &stack, owed)?;
            derivation.finish(map)
        });
        Some([first?, second?]).filter(|[first, second]| first.tree != second.tree)
    }

    fn replay(&self, id: CandidateId) -> Option<[Derivation; 2]> {
        let earlier = |&id: &CandidateId| match self.candidates[id] {
            (_, SearchStep::Start(_), _) => None,
            (_, _, from) => Some(from),
        };
        let path: Vec<_> = std::iter::successors(Some(id), earlier).gather();
        let mut sides: [Derivation; 2] = Default::default();
        let mut owed = Some(self.fork.terminal);
        for id in path.into_iter().rev() {
            match self.candidates[id].1 {
                SearchStep::Start(items) => {
                    (0..2).for_each(|side| sides[side].spine.push(items[side]))
                }
                SearchStep::Left => {}
                SearchStep::Up(side, item) => sides[side].spine.push(item),
                SearchStep::Expand(side, item) => sides[side].right.extend(label(self.map, item)),
                SearchStep::Vanish(side, symbol) => {
                    sides[side].append(self.map, vec![symbol], None)?
                }
                SearchStep::Match(symbol) => {
                    let first = owed.take();
                    sides
                        .iter_mut()
                        .try_for_each(|side| side.append(self.map, vec![symbol], first))?;
                }
            }
        }
        Some(sides)
    }
}

impl Candidate {
    fn fingerprint(&self) -> u64 {
        let mix = |hash: u64, part: usize| {
            (hash.rotate_left(23) ^ part as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let mut hash = mix(1 + u64::from(self.is_past_fork), self.states.index());
        for side in &self.sides {
            hash = mix(mix(hash, side.item.index()), side.pending.len());
            for &symbol in &side.pending {
                hash = match symbol {
                    Symbol::Terminal(terminal) => mix(hash, 2 * terminal.index()),
                    Symbol::Rule(rule) => mix(hash, 2 * rule.index() + 1),
                };
            }
        }
        hash
    }
}
