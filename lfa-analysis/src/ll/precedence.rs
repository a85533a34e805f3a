//! Reads from the LR tables which of two moves wins on a look-ahead, so that the LL engines settle
//! each conflict exactly as the LR engines do.

use std::collections::{BTreeSet, HashMap, HashSet};

use lfa_theory::IdVec;
use lfa_theory::grammar::{ProductionId, TerminalId};
use lfa_theory::lr::{Action, StateId, Table};

use super::sentential::Move;
use super::{Obstacle, Source};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The side at this index.
    Winner(usize),
    /// The look-ahead is an error.
    Reject,
}

pub struct Verdicts<'a> {
    table: &'a Table,
    /// The states in which each production is complete.
    completing: IdVec<ProductionId, Vec<StateId>>,
    unsettled: HashSet<(StateId, TerminalId)>,
    /// The cells where a shift lost, and so is no longer in the table.
    lost_shifts: HashSet<(StateId, TerminalId)>,
    known: HashMap<([Move; 2], TerminalId), Result<Verdict, Obstacle>>,
}

impl<'a> Verdicts<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let table = source.table;
        let mut completing: IdVec<_, _> =
            source.grammar.productions().iter().map(|_| Vec::new()).collect();
        for state in table.states() {
            table
                .reductions(state)
                .iter()
                .for_each(|reduction| completing[reduction.production].push(state));
        }
        let unsettled =
            table.conflicts().iter().map(|conflict| (conflict.state, conflict.terminal)).collect();
        let lost_shifts = table
            .settled()
            .iter()
            .filter(|cell| cell.shift)
            .map(|cell| (cell.state, cell.terminal))
            .collect();
        Self { table, completing, unsettled, lost_shifts, known: HashMap::new() }
    }

    /// The side that has a move which beats every move of the other sides.
    pub fn between(
        &mut self,
        sides: &[Vec<Move>],
        terminal: TerminalId,
    ) -> Result<Verdict, Obstacle> {
        let mut otherwise = Err(Obstacle::Unsettled);
        for (index, side) in sides.iter().enumerate() {
            let others = sides.iter().enumerate().filter(|&(other, _)| other != index);
            let rivals: Vec<_> = others.flat_map(|(_, moves)| moves).collect();
            for &candidate in side {
                let duels: Vec<_> =
                    rivals.iter().map(|&&rival| self.duel([candidate, rival], terminal)).collect();
                if duels.iter().all(|duel| *duel == Ok(Verdict::Winner(0))) {
                    return Ok(Verdict::Winner(index));
                }
                let telling = [Err(Obstacle::DependsOnCaller), Ok(Verdict::Reject)]
                    .into_iter()
                    .find(|it| duels.contains(it));
                if otherwise != Err(Obstacle::DependsOnCaller) {
                    otherwise = telling.unwrap_or(otherwise);
                }
            }
        }
        otherwise
    }

    fn duel(&mut self, moves: [Move; 2], terminal: TerminalId) -> Result<Verdict, Obstacle> {
        if let Some(&known) = self.known.get(&(moves, terminal)) {
            return known;
        }
        let verdict = self.look_up(moves, terminal);
        self.known.insert((moves, terminal), verdict);
        verdict
    }

    /// What the tables do in the states that have both moves, if it is the same in all.
    fn look_up(&self, moves: [Move; 2], terminal: TerminalId) -> Result<Verdict, Obstacle> {
        let states = moves.iter().find_map(|first_move| match first_move {
            Move::Reduce(production) => Some(&self.completing[*production]),
            _ => None,
        });
        let mut verdicts = BTreeSet::new();
        for &state in states.filter(|_| moves[0] != moves[1]).into_iter().flatten() {
            let action = self.table.action(state, terminal);
            let is_there = |first_move: &Move| match first_move {
                Move::Shift => {
                    matches!(action, Some(Action::Shift(_)))
                        || self.lost_shifts.contains(&(state, terminal))
                }
                Move::Reduce(production) => {
                    self.completing[*production].binary_search(&state).is_ok()
                }
                Move::Exit => false,
            };
            if !moves.iter().all(is_there) {
                continue;
            }
            if self.unsettled.contains(&(state, terminal)) {
                return Err(Obstacle::Unsettled);
            }
            let side = |made: Move| {
                moves.iter().position(|&first_move| first_move == made).map(Verdict::Winner)
            };
            verdicts.extend(match action {
                Some(Action::Shift(_)) => side(Move::Shift),
                Some(Action::Reduce(production)) => side(Move::Reduce(production)),
                Some(Action::Reject) => Some(Verdict::Reject),
                Some(Action::Accept) | None => None,
            });
        }
        match (verdicts.pop_first(), verdicts.is_empty()) {
            (Some(verdict), true) => Ok(verdict),
            (Some(_), false) => Err(Obstacle::DependsOnCaller),
            (None, _) => Err(Obstacle::Unsettled),
        }
    }
}
