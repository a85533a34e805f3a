//! Repairs that the look of the text suggests, which a person would see at once.
//!
//! A word with a slip in it is a keyword. A line that is indented no deeper than the line of an open
//! bracket comes after that bracket's closer. A line that is indented no deeper than the one before
//! it doesn't continue that one. None of this need be so: a hint wins only if the parse gets as far
//! after it as after any other repair.

use alloc::vec;
use alloc::vec::Vec;

use super::TAKEN;
use super::completion::Closing;
use super::race::{Race, Runner};
use super::repair::{Repair, RepairMove, class_of};
use super::repairer::Repairer;
use super::stacks::Fed;
use super::trials::PROOF_TOKENS;
use crate::error::{LONGEST_LINE, indentation, line_before, slips_for};
use crate::tokens::{END, Token};

/// How many tokens before an error are looked at for a misspelt keyword.
const SLIP_LOOK_BACK: usize = 16;

/// How many tokens before an error are looked at for the start of its line.
const LINE_LOOK_BACK: usize = 64;

/// How many wrongly indented lines are tried.
const MAX_LINES: usize = 8;

/// How many tokens may be made up to finish a line.
const MAX_INSERTED: usize = 4;

/// How many entries of the stack those are worked out from.
const CLOSED_DEPTH: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slip {
    /// `whiel` for `while`.
    InWord,
    /// `=` for `==`.
    InSign,
}

impl Repairer<'_, '_> {
    /// Lets the hints challenge the leader, while the allowance is above `reserve`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn follow_hints(&mut self, reserve: usize, race: &mut Race) {
        if self.allowance() <= reserve || self.correct_spelling(Slip::InWord, race) {
            return;
        }
        let mut points = self.outdented_lines(reserve);
        points.extend(self.unfinished_line().filter(|point| !points.contains(point)));
        let mut is_hinted = false;
        for point in points {
            for repair in self.endings(point) {
                if self.allowance() > reserve {
                    is_hinted |= self.challenge_with(repair, !is_hinted, race);
                }
            }
        }
        // With `==` for its `=`, a line could go on with the unfinished one before it.
        if !is_hinted && self.allowance() > reserve {
            self.correct_spelling(Slip::InSign, race);
        }
    }

    /// Runs `repair`, and says whether it took the lead.
    #[cfg_attr(debug_assertions, inline)]
    fn challenge_with(&mut self, repair: Repair, wins_ties: bool, race: &mut Race) -> bool {
        let mark = self.mark();
        let config = self.at_error(repair.kept, &repair.moves);
        let is_proved = config.is_some_and(|config| self.goes_on(config, PROOF_TOKENS));
        self.release(mark);
        let Some(distance) = (if is_proved { self.distance(&repair, race) } else { None }) else {
            return false;
        };
        let mut against = self.reluctance(&repair);
        if repair.moves.last() == Some(&RepairMove::Delete) {
            // A word's correction is one edit.
            against.cost = 1;
        }
        let ties = distance.failure >= race.distance().failure && against.cost <= race.cost();
        let wins = distance.clearly_beats(race.distance()) || wins_ties && ties;
        if wins {
            race.leader = Some(Runner { repair, against, distance });
        }
        wins
    }

    /// Tries literals in place of the last few tokens. Says whether one took the lead.
    #[cfg_attr(debug_assertions, inline)]
    fn correct_spelling(&mut self, slip: Slip, race: &mut Race) -> bool {
        let Some(source) = self.source else { return false };
        for point in
            (self.settled.max(self.now().saturating_sub(SLIP_LOOK_BACK))..=self.now()).rev()
        {
            let token = self.token_after(point);
            if self.wording.is_literal(token.kind) != (slip == Slip::InSign) {
                continue;
            }
            self.stacks.steps += self.insertable.len() / 16;
            let word = source.get(token.start..token.end).unwrap_or_default();
            for index in 0..self.insertable.len() {
                let terminal = self.insertable[index];
                if slips_for(&self.wording, (token.kind, word), terminal).is_some() {
                    let repair = Repair {
                        kept: point,
                        moves: vec![RepairMove::Insert(terminal), RepairMove::Delete],
                    };
                    if self.challenge_with(repair, true, race) {
                        return true;
                    }
                }
            }
        }
        false
    }

    /// The points before the first lines, since the innermost opener that is still open, that are
    /// indented as if some pair that they are in had been closed.
    #[cfg_attr(debug_assertions, inline)]
    fn outdented_lines(&mut self, reserve: usize) -> Vec<usize> {
        let mut points = Vec::new();
        let Some(open) = self.stacks.innermost_open(&self.wording, self.here().stack) else {
            return points;
        };
        let first = self.point_of(open.opener).max(self.settled).max(self.input.oldest_point());
        for point in first..=self.now() {
            if points.len() == MAX_LINES || self.allowance() <= reserve {
                break;
            }
            let token = self.token_after(point);
            if let Some(indentation) = self.indentation_before(token)
                && self.is_outdented(point, token, indentation)
            {
                points.push(self.before_line_breaks(point));
            }
        }
        points
    }

    /// Whether `token`, which starts a line after `point`, is too far left for the pair it is in.
    #[cfg_attr(debug_assertions, inline)]
    fn is_outdented(&mut self, point: usize, token: Token, indentation: usize) -> bool {
        self.stacks.steps += 1;
        let Some(open) = self.stacks.innermost_open(&self.wording, self.history[point]) else {
            return false;
        };
        let Some(opener) = self.token_of(open.opener) else { return false };
        let Some(outer) = self.indentation_of_line(opener.start) else { return false };
        // Where even the first line inside isn't indented, indentation says nothing.
        let first = self.token_after(self.point_of(open.opener));
        if first.start < token.start && self.indentation_before(first).is_some_and(|it| it <= outer)
        {
            return false;
        }
        indentation < outer || indentation == outer && token.kind != open.closer
    }

    /// The point before the error's line, if that isn't indented as a continuation is. If the error
    /// is at a line break, the point before that.
    #[cfg_attr(debug_assertions, inline)]
    fn unfinished_line(&mut self) -> Option<usize> {
        let next = self.peek(self.here());
        if self.is_line_break(next) {
            return Some(self.now());
        }
        for point in
            (self.settled.max(self.now().saturating_sub(LINE_LOOK_BACK))..=self.now()).rev()
        {
            let token = self.token_after(point);
            if let Some(indentation) = self.indentation_before(token) {
                let previous = self.token_before(point)?;
                let is_continuation = indentation > self.indentation_of_line(previous.start)?;
                return (!is_continuation && !previous.is_weightless).then_some(point);
            }
        }
        None
    }

    /// The repairs that start to close what is open at `point`, shortest first, after which the next
    /// token belongs to something further out than it did.
    #[cfg_attr(debug_assertions, inline)]
    fn endings(&mut self, point: usize) -> Vec<Repair> {
        let mark = self.mark();
        let mut config = self.config_at(point);
        let token = self.peek(config);
        let before = self.stacks.shift(config.stack, token.kind);
        let before = before.map(|stack| self.stacks.kept_of(stack, mark.stack));
        let mut repairs = Vec::new();
        let mut moves = Vec::new();
        // The same with a name in place of each literal operand.
        let mut named = Vec::new();
        for step in self.completion(config.stack, CLOSED_DEPTH).unwrap_or_default() {
            let Closing::Invent(terminal) = step else { continue };
            if moves.len() == MAX_INSERTED || terminal == self.tables.error_terminal {
                break;
            }
            let Some(next) = self.inserted(config, terminal) else { break };
            let is_operand = class_of(&self.guide, &self.wording, terminal) == 1;
            let name = if is_operand { self.name_for(config.stack) } else { None };
            named.push(RepairMove::Insert(name.unwrap_or(terminal)));
            config = next;
            moves.push(RepairMove::Insert(terminal));
            let mut after = self.fork(config);
            let is_further_out = match self.take(&mut after).1 {
                Fed::Shifted(stack) => {
                    before.is_none_or(|it| self.stacks.kept_of(stack, mark.stack) < it)
                }
                fed => fed == Fed::Accepted,
            };
            if is_further_out && named != moves {
                repairs.push(Repair { kept: point, moves: named.clone() });
            }
            if is_further_out {
                repairs.push(Repair { kept: point, moves: moves.clone() });
            }
        }
        self.release(mark);
        repairs
    }

    /// `point`, or the one before the tokens right before it that are line breaks.
    #[cfg_attr(debug_assertions, inline)]
    fn before_line_breaks(&self, mut point: usize) -> usize {
        while point > self.settled.max(self.input.oldest_point())
            && self.token_before(point).is_some_and(|token| self.is_line_break(token))
        {
            point -= 1;
        }
        point
    }

    /// The token of the input that came next at `point`. A made-up one is empty.
    #[cfg_attr(debug_assertions, inline)]
    fn token_after(&mut self, point: usize) -> Token {
        match self.pieces.kinds.get(point) {
            Some(&TAKEN) => self.input.record.at(self.pieces.positions[point] as usize),
            Some(&kind) => Token::new(kind, 0, 0),
            None => self.peek(self.here()),
        }
    }

    /// How far `token` is indented, if it is the first thing on its line.
    #[cfg_attr(debug_assertions, inline)]
    fn indentation_before(&self, token: Token) -> Option<usize> {
        if token.start == token.end || token.kind == END || self.is_line_break(token) {
            return None;
        }
        let source = self.source?;
        if !source.get(token.start.checked_sub(1)?)?.is_ascii_whitespace() {
            return None;
        }
        let line = line_before(source, token.start)?;
        let is_first = line.len() < token.start && line.iter().all(|it| b" \t".contains(it));
        is_first.then(|| indentation(line))
    }

    /// How far the line is indented that has the byte at `offset`.
    fn indentation_of_line(&mut self, offset: usize) -> Option<usize> {
        let line = line_before(self.source?, offset);
        self.stacks.steps += line.map_or(LONGEST_LINE, <[u8]>::len) / 16;
        line.map(indentation)
    }
}
