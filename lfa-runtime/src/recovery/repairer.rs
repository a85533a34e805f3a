//! The first pass of recovery: parses, and at each error chooses a repair and applies it.
//!
//! Searching is paid for out of an allowance of steps that grows with the input read. So the whole
//! takes linear time on any input, and a few hard mistakes in a good file still get a deep search.

use alloc::vec::Vec;

use super::completion::{Closing, complete};
use super::guide::Guide;
use super::input::{Fate, Input};
use super::mistake::Mistake;
use super::record::push_sparingly;
use super::repair::{Repair, RepairMove, insertable};
use super::stacks::{Fed, StackId, Stacks};
use super::trials::{Config, is_proof};
use super::{Pieces, TAKEN};
use crate::error::Source;
use crate::lr::{Tables, Wording};
use crate::tokens::{END, INVALID, Token};

/// The allowance of steps before any input has been read.
const INITIAL_STEPS: usize = 1_000_000;

/// What each token adds to the allowance. Parsing it takes about 3.
const STEPS_PER_TOKEN: usize = 32;

/// An error within this many tokens after invalid text may be for the loss of that text.
const LOSS_NOTICED: usize = 12;

/// How many repairs in a row guards may refuse at one place.
const MAX_STUCK: usize = 4;

pub(super) struct Repairer<'a, 'i> {
    pub tables: &'a Tables<'a>,
    pub wording: Wording<'a>,
    pub guide: Guide<'a>,
    entry: usize,
    pub source: Source<'a>,
    pub input: &'a mut Input<'i>,
    pub stacks: Stacks<'a>,
    /// The terminals that a repair may insert, the most welcome first.
    pub insertable: Vec<u16>,
    /// Whether a repair may use the `error` element.
    pub uses_element: bool,
    pub pieces: Pieces,
    /// The stack at each *point*: before each piece, and after the last.
    pub history: Vec<StackId>,
    /// How many pieces came before the last mistake was dealt with. No edit goes back past them.
    pub settled: usize,
    /// The place in the input of the error that is being repaired, or was last.
    pub error_place: usize,
    /// How many tokens the parse has read.
    pub read: usize,
    /// How many any trial has read.
    pub furthest: usize,
    /// The first position before which text that is no token hasn't been looked for.
    pub unchecked: usize,
    pub mistakes: Vec<Mistake>,
    /// The span of the token at which it stopped, if look-ahead reached its bound.
    pub bound: Option<(usize, usize)>,
}

impl<'a, 'i> Repairer<'a, 'i> {
    #[cfg_attr(debug_assertions, inline)]
    pub fn new(
        tables: &'a Tables<'a>,
        entry: usize,
        source: Source<'a>,
        input: &'a mut Input<'i>,
    ) -> Self {
        Self {
            tables,
            wording: Wording::new(tables),
            guide: Guide::new(tables),
            entry,
            source,
            input,
            stacks: Stacks::new(tables, entry),
            insertable: insertable(tables),
            uses_element: tables.error_terminal != INVALID,
            pieces: Pieces { kinds: Vec::new(), positions: alloc::vec![0] },
            history: alloc::vec![Stacks::BOTTOM],
            settled: 0,
            error_place: 0,
            read: 0,
            furthest: 0,
            unchecked: 0,
            mistakes: Vec::new(),
            bound: None,
        }
    }

    /// Goes through the whole input. Returns the completion, if it needs one.
    #[cfg_attr(debug_assertions, inline)]
    pub fn run(&mut self) -> Option<Vec<Closing>> {
        let mut last_place = None;
        let mut times_stuck = 0;
        loop {
            if self.stacks.readings.is_past_bound(self.read.max(self.furthest)) {
                self.bound = Some(self.peek(self.here()).span());
                return Some(self.close());
            }
            // What is left after text that is no token is part of the same mistake.
            let follows_invalid = self.report_invalid(self.position());
            if follows_invalid && self.replace_invalid() {
                continue;
            }
            match self.take_next() {
                Fed::Shifted(_) => continue,
                Fed::Accepted => return None,
                Fed::Refused if self.bound.is_some() => return Some(self.close()),
                Fed::Refused => self.error_place = self.input.place(self.here().cursor),
            }
            // Only empty tokens have come since the last repair. More such could come for ever.
            let is_stuck = last_place.replace(self.error_place) == Some(self.error_place);
            if !follows_invalid && !is_stuck {
                self.report_refusal();
            }
            let mark = self.mark();
            times_stuck = if is_stuck { times_stuck + 1 } else { 0 };
            let (repair, goes_on) = match times_stuck {
                0 => self.choose(follows_invalid),
                // A guard that the search could only guess at may refuse one repair after another.
                MAX_STUCK.. if self.stacks.guards.is_some() => self.skip_the_rest(),
                _ => self.fallback(),
            };
            self.release(mark);
            self.apply(&repair);
            if !goes_on {
                return (!self.follow_completion()).then(|| self.close());
            }
        }
    }

    /// The number of the latest point.
    pub fn now(&self) -> usize {
        self.history.len() - 1
    }

    /// The position of the look-ahead.
    pub fn position(&self) -> usize {
        self.pieces.positions[self.now()] as usize
    }

    pub fn config_at(&self, point: usize) -> Config {
        let cursor = self.input.cursor_of(point, self.pieces.positions[point] as usize);
        Config { stack: self.history[point], cursor }
    }

    pub fn here(&self) -> Config {
        self.config_at(self.now())
    }

    /// The last token of the input before `point`.
    pub fn token_before(&self, point: usize) -> Option<Token> {
        let position = self.pieces.positions[point].checked_sub(1)?;
        Some(self.input.record.at(position as usize))
    }

    /// The first point whose stack has `entry`. Entries are numbered in the order they were made.
    pub fn point_of(&self, entry: StackId) -> usize {
        self.history.partition_point(|&stack| stack < entry)
    }

    /// A repair that starts at the look-ahead.
    pub fn repair_here(&self, moves: Vec<RepairMove>) -> Repair {
        Repair { kept: self.now(), moves }
    }

    /// The work so far.
    pub fn steps(&self) -> usize {
        self.stacks.steps + self.input.steps
    }

    /// How many steps are left of the allowance.
    pub fn allowance(&self) -> usize {
        let earned = STEPS_PER_TOKEN.saturating_mul(self.furthest.max(self.read));
        earned.saturating_add(INITIAL_STEPS).saturating_sub(self.steps())
    }

    /// Whether trials have to stop altogether: when text is scanned again, one token of one trial
    /// may be all the rest of the input.
    pub fn is_exhausted(&self) -> bool {
        self.input.is_rescanned() && self.allowance() == 0
    }

    /// The completion of the top `depth` entries of `stack`; or, if it is too long, the number of
    /// entries whose completion wasn't.
    #[cfg_attr(debug_assertions, inline)]
    pub fn completion(&mut self, stack: StackId, depth: usize) -> Result<Vec<Closing>, usize> {
        let mut states = Vec::new();
        for entry in self.stacks.downwards(stack).take(depth) {
            push_sparingly(&mut states, self.stacks.state(entry) as u32);
        }
        states.reverse();
        self.stacks.steps += states.len();
        complete(self.tables, self.entry, &states)
    }

    /// The best repair, and whether the parse can go on after it. If not, the input is used up.
    #[cfg_attr(debug_assertions, inline)]
    fn choose(&mut self, follows_invalid: bool) -> (Repair, bool) {
        if self.is_exhausted() {
            return self.fallback();
        }
        let mut race = self.cheapest();
        // A guard may be waiting for an action that the repair would let run: the `;` that ends a
        // declaration is missing, and the next line uses its name.
        if race.cost() > 1 && self.stacks.guards.is_some() {
            self.stacks.blind(true);
            let hopeful = self.cheapest();
            self.stacks.blind(false);
            if hopeful.cost() == 1 {
                race = hopeful;
            }
        }
        if let Some(outcome) = self.with_error_element(&race, follows_invalid) {
            return outcome;
        }
        race.leader.map_or_else(|| self.fallback(), |leader| (leader.repair, true))
    }

    /// Invalid text may be a token gone wrong, such as a string with no closing quote, and the
    /// parser may notice the loss only a little later. If so, repairs that, and says that it has.
    #[cfg_attr(debug_assertions, inline)]
    fn replace_invalid(&mut self) -> bool {
        let here = self.here();
        if self.allowance() == 0 || !self.goes_on(here, 1) || self.goes_on(here, LOSS_NOTICED) {
            return false;
        }
        let mark = self.mark();
        self.error_place = self.input.place(here.cursor);
        let mut race = self.cheapest();
        let unrepaired =
            self.distance(&self.repair_here(Vec::new()), &mut race).unwrap_or_default();
        let mut repair = None;
        if race.cost() <= 2 && race.distance().clearly_beats(unrepaired) {
            let element = self.with_error_element(&race, true).filter(|&(_, goes_on)| goes_on);
            repair = element.map(|(repair, _)| repair).or(race.leader.map(|leader| leader.repair));
        }
        self.release(mark);
        repair.inspect(|repair| self.apply(repair)).is_some()
    }

    /// Gives the parser the next token of the input. If it refuses, nothing changes.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn take_next(&mut self) -> Fed {
        let position = self.position();
        let mut config = self.fork(self.here());
        let token = self.read(&mut config, Fate::Taken, true);
        let fed = match self.stacks.guards {
            Some(_) => self.follow_input(token, config),
            None => self.stacks.feed(config.stack, token.kind),
        };
        match fed {
            Fed::Shifted(stack) => {
                self.read += usize::from(is_proof(token));
                self.push(TAKEN, stack, position + 1);
            }
            Fed::Accepted => {}
            Fed::Refused => self.go_back_to(self.now()),
        }
        fed
    }

    /// Adds a piece. The latest cursor is the one after it.
    #[cfg_attr(debug_assertions, inline)]
    fn push(&mut self, kind: u16, stack: StackId, position: usize) {
        push_sparingly(&mut self.pieces.kinds, kind);
        push_sparingly(&mut self.pieces.positions, position as u32);
        push_sparingly(&mut self.history, stack);
        self.input.move_window(self.now());
    }

    #[cfg_attr(debug_assertions, inline)]
    fn go_back_to(&mut self, point: usize) {
        self.pieces.truncate(point);
        self.history.truncate(point + 1);
        self.follow_back();
        self.release(self.here());
        self.input.rewind(self.position());
    }

    #[cfg_attr(debug_assertions, inline)]
    fn apply(&mut self, repair: &Repair) {
        let error_position = self.position();
        self.stacks.set_repairing(true);
        if let Some(mistake) = self.mistakes.last_mut().filter(|it| it.changes.is_empty()) {
            mistake.is_repaired_earlier = repair.kept + 1 < self.history.len();
        }
        if let Some(&RepairMove::Error(skipped)) = repair.moves.first() {
            // The tokens before the error stay as they were scanned.
            let first = self.pieces.positions[repair.kept] as usize;
            self.pieces.positions[repair.kept] = error_position as u32;
            self.go_back_to(repair.kept);
            self.apply_element(first, skipped);
        } else {
            self.go_back_to(repair.kept);
        }
        for &step in repair.first_mistake() {
            match step {
                RepairMove::Take => _ = self.take_next(),
                RepairMove::Insert(terminal) => {
                    self.note_missing(terminal);
                    self.push_made_up(terminal);
                }
                RepairMove::Delete => {
                    let first = self.position();
                    self.delete_next();
                    self.note_deleted(first);
                }
                RepairMove::Error(_) => {}
            }
        }
        while self.input.place(self.here().cursor) < self.error_place
            && matches!(self.take_next(), Fed::Shifted(_))
        {}
        self.settled = self.now();
        self.stacks.set_repairing(false);
    }

    /// Gives the parser the element, for the tokens from position `first` to the error and `skipped`
    /// deletions more.
    #[cfg_attr(debug_assertions, inline)]
    fn apply_element(&mut self, first: usize, skipped: u32) {
        let mut config = self.here();
        self.input.jump(&mut config.cursor, self.error_place);
        if !self.push_made_up(self.tables.error_terminal) {
            return;
        }
        for _ in 0..skipped {
            self.delete_next();
        }
        let (now, until) = (self.now(), self.position());
        self.pieces.positions[now - 1] = until as u32;
        self.follow_element(first..until);
        self.note_stretch(first, until);
        self.unchecked = self.unchecked.max(until + 1);
    }

    /// A repair has been tried out, so only a guard can keep this from happening. Says whether it has.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn push_made_up(&mut self, terminal: u16) -> bool {
        let stack = match self.stacks.guards {
            Some(_) => self.follow_made_up(terminal),
            None => self.stacks.insert(self.here().stack, terminal),
        };
        let Some(stack) = stack else { return false };
        self.cursor_after(self.here().cursor, terminal);
        self.push(terminal, stack, self.position());
        true
    }

    /// What [`Self::delete`] does in a trial. The latest point moves on, and no piece is added.
    #[cfg_attr(debug_assertions, inline)]
    fn delete_next(&mut self) {
        self.forget_readings();
        let now = self.now();
        loop {
            let token = self.read(&mut self.here(), Fate::Deleted, true);
            self.pieces.positions[now] += 1;
            self.read += usize::from(is_proof(token));
            if !self.is_run(token, self.here()) {
                break;
            }
        }
    }

    /// Completes the input, and puts that down to the last mistake, unless look-ahead stopped it.
    #[cfg_attr(debug_assertions, inline)]
    fn close(&mut self) -> Vec<Closing> {
        let (end, mut point) = (self.position(), self.now());
        let closing = loop {
            let stack = self.history[point];
            match self.completion(stack, usize::MAX) {
                Ok(closing) => break closing,
                // Too much is open. The input is skipped from the place where half of what could
                // be closed was open.
                Err(closed) => {
                    let height = self.stacks.downwards(stack).count();
                    let entry = self.stacks.downwards(stack).nth(height - 1 - closed / 2);
                    let entry = entry.unwrap_or(Stacks::BOTTOM);
                    let opened = self.open_point_at(entry);
                    point = opened.unwrap_or_else(|| self.point_of(entry).min(point - 1));
                }
            }
        };
        if self.bound.is_none() {
            if point < self.now() {
                self.note_stretch(self.pieces.positions[point] as usize, end);
            }
            for &step in &closing {
                if let Closing::Invent(terminal) = step {
                    self.note_missing(terminal);
                }
            }
            self.report_invalid(end);
        }
        let mut last = self.fork(self.here());
        while self.read(&mut last, Fate::Deleted, true).kind != END {}
        self.pieces.truncate(point);
        self.history.truncate(point + 1);
        self.follow_back();
        closing
    }
}
