//! Recovery through the `error` element, where the parser is inside a rule that has one.
//!
//! The element stands for the input from the start of the nearest place that takes one, up to the
//! first token with which the parse goes on. It never makes recovery worse: the repair that the
//! grammar would get without it is made instead if that is one edit that guesses nothing, if it
//! gets further, or if the element would swallow something whole and good.

use alloc::vec;
use alloc::vec::Vec;

use super::completion::Closing;
use super::race::{Distance, Race};
use super::repair::{Repair, RepairMove};
use super::repairer::Repairer;
use super::trials::{Config, PROOF_TOKENS};
use crate::lr::Action;
use crate::tokens::END;

/// How far down the stack a place for the element is looked for.
const MAX_POPPED: usize = 256;

/// How many different places are considered.
const MAX_PLACES: usize = 4;

/// How much further a true end for the element is looked for, once one could be made up.
const PATIENCE: u32 = 64;

/// A place where the parser takes the element.
struct Place {
    /// The pieces before it.
    kept: usize,
    /// The parser after it, and after the tokens that have been skipped so far.
    config: Config,
    /// The tokens that are written right after it.
    closers: Vec<u16>,
}

impl Place {
    #[cfg_attr(debug_assertions, inline)]
    fn skipping(&self, count: u32, closer: Option<u16>) -> Repair {
        let mut moves = vec![RepairMove::Error(count)];
        moves.extend(closer.map(RepairMove::Insert));
        Repair { kept: self.kept, moves }
    }
}

impl Repairer<'_, '_> {
    /// The repair, and whether the parse goes on after it. `None` if the element is no use here, or
    /// if the leader of the `ordinary` race is better.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn with_error_element(
        &mut self,
        ordinary: &Race,
        follows_invalid: bool,
    ) -> Option<(Repair, bool)> {
        let rival = ordinary.leader.as_ref();
        if !self.uses_element || !follows_invalid && rival.is_some_and(|it| it.against.is_sure()) {
            return None;
        }
        // Skipping to the element's end is still better than losing the value of the whole parse.
        let keeps_value = rival.is_some_and(|rival| rival.against.typed == 0);
        let mut places = self.places(keeps_value);
        if places.is_empty() {
            return None;
        }
        if self.peek(self.here()).kind == END && self.closes_with_literals() {
            return Some((self.repair_here(Vec::new()), false));
        }
        let (stretches, length) = self.stretches(&mut places);
        let mut race = Race::default();
        let mut best = None;
        let mut furthest = Distance::default();
        for stretch in stretches {
            if let Some(distance) = self.distance(&stretch, &mut race)
                && (best.is_none() || distance.clearly_beats(furthest))
            {
                (best, furthest) = (Some(stretch), distance);
            }
        }
        match best {
            Some(_) if ordinary.distance().clearly_beats(furthest) => None,
            Some(stretch) => Some((stretch, true)),
            None if keeps_value && !ordinary.distance().is_accepted() => None,
            None if keeps_value && length > 0 => None,
            None => Some((places[0].skipping(length, None), false)),
        }
    }

    /// Nearest first. Each is between two symbols of the stack, so nothing finished is cut open.
    /// If it is to be `sparing`, none is before a finished rule that has such a place itself.
    #[cfg_attr(debug_assertions, inline)]
    fn places(&mut self, sparing: bool) -> Vec<Place> {
        let mut places = Vec::<Place>::new();
        let mut tops = Vec::from_iter(self.stacks.downwards(self.here().stack).take(MAX_POPPED));
        if let Some(production) = self.tables.only_reduction(self.stacks.state(tops[0])) {
            tops.drain(1..self.tables.length(production).clamp(1, tops.len()));
        }
        for top in tops {
            self.open_place_on(top);
            // Stacks are numbered in the order they were made, so this is where `top` ended.
            let kept = self.point_of(top + 1) - 1;
            if kept < self.input.oldest_point() || places.len() == MAX_PLACES {
                break;
            }
            if !self.can_go_back_to(kept) {
                continue;
            }
            let Some(config) = self.after_element(self.config_at(kept)) else { continue };
            let state = self.stacks.state(config.stack);
            if sparing && self.has_finished_place(kept, state) {
                break;
            }
            if places.iter().all(|place| self.stacks.state(place.config.stack) != state) {
                let mut closers = self.insertable.clone();
                closers.retain(|&it| matches!(self.tables.action(state, it), Action::Shift(_)));
                places.push(Place { kept, config, closers });
            }
        }
        places
    }

    /// Whether the element could have come after `kept` too, in the alternative of `state`. Then the
    /// input since holds a good statement, or whatever that alternative is one of.
    #[cfg_attr(debug_assertions, inline)]
    fn has_finished_place(&mut self, kept: usize, state: usize) -> bool {
        let alternative =
            |guide: &super::guide::Guide<'_>, state| guide.kernel(state).next()?.production;
        let mark = self.stacks.mark();
        for point in (kept + 1..=self.now()).rev().take(MAX_POPPED) {
            let after = self.stacks.shift(self.history[point], self.tables.error_terminal);
            let other = after.map(|stack| self.stacks.state(stack));
            self.stacks.release(mark);
            if other
                .is_some_and(|it| alternative(&self.guide, it) == alternative(&self.guide, state))
            {
                return true;
            }
        }
        false
    }

    /// The shortest stretch after which the parse goes on, and before it any shorter ones after
    /// which it does so with a closer made up, as when a block ends before the `;` of `error ";"`
    /// has come. Also how many deletions the nearest place has made.
    #[cfg_attr(debug_assertions, inline)]
    fn stretches(&mut self, places: &mut [Place]) -> (Vec<Repair>, u32) {
        let mut stretches = Vec::new();
        let mut last = u32::MAX;
        let mut has_met_closer = false;
        for count in 0.. {
            for place in places.iter() {
                if place.closers.contains(&self.peek(place.config).kind)
                    || self.goes_on(place.config, PROOF_TOKENS)
                {
                    stretches.push(place.skipping(count, None));
                    return (stretches, count);
                }
            }
            for place in places.iter() {
                // The closer of a block around the element needs no more proof than that it fits.
                let is_closer = !has_met_closer && {
                    let next = self.peek(place.config).kind;
                    self.wording.is_closer(next)
                };
                let proof = if is_closer { 1 } else { PROOF_TOKENS };
                if (is_closer || last == u32::MAX)
                    && let Some(closer) = self.closer_for(place, proof)
                {
                    stretches.push(place.skipping(count, Some(closer)));
                    has_met_closer |= is_closer;
                    last = last.min(count + PATIENCE);
                    break;
                }
            }
            if count == last || self.delete(&mut places[0].config).is_none() {
                return (stretches, count);
            }
            for place in &mut places[1..] {
                self.delete(&mut place.config);
            }
        }
        (stretches, 0)
    }

    /// A token that can be made up after the element, so that `proof` tokens then parse.
    #[cfg_attr(debug_assertions, inline)]
    fn closer_for(&mut self, place: &Place, proof: usize) -> Option<u16> {
        let mark = self.mark();
        let closer = place.closers.iter().copied().find(|&closer| {
            self.guide.is_literal(closer)
                && self.inserted(place.config, closer).is_some_and(|it| self.goes_on(it, proof))
        });
        self.release(mark);
        closer
    }

    #[cfg_attr(debug_assertions, inline)]
    fn closes_with_literals(&mut self) -> bool {
        let Ok(closing) = self.completion(self.here().stack, usize::MAX) else { return false };
        closing.into_iter().all(|step| match step {
            Closing::Invent(terminal) => self.guide.is_literal(terminal),
            Closing::Omit(_) => false,
            Closing::Reduce(_) => true,
        })
    }
}
