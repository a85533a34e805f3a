//! Reads from the LR tables which of two moves wins on a look-ahead, so that the LL engines settle
//! each conflict exactly as the LR engines do.

use lfa_theory::IdVec;
use lfa_theory::grammar::{ProductionId, Symbol, TerminalId};
use lfa_theory::light::{Gather, HashMap};
use lfa_theory::lr::{self, Action, Conflict, Settled, StateId, Table};

use super::left_corner::recursive_groups;
use super::opening::FirstAction;
use super::{Obstacle, Source};
use crate::lookahead::is_covered;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    /// The side at this index.
    Winner(usize),
    /// The look-ahead is an error.
    Reject,
}

pub struct Verdicts<'a> {
    source: Source<'a>,
    table: &'a Table,
    /// The states in which each production is complete.
    completing: IdVec<ProductionId, Vec<StateId>>,
    known: HashMap<([FirstAction; 2], TerminalId), Result<Verdict, Obstacle>>,
}

impl<'a> Verdicts<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let table = source.table;
        let mut completing = IdVec::<_, Vec<_>>::of_defaults(source.grammar.productions().len());
        for state in table.states() {
            for reduction in table.reductions(state) {
                completing[reduction.production].push(state);
            }
        }
        Self { source, table, completing, known: HashMap::new() }
    }

    /// The sides that `terminal` is left to: none if it is an error, and several if look-ahead has
    /// to choose. `is_left_open` says that factoring has already found `#[lookahead]` to apply.
    pub fn survivors(
        &mut self,
        sides: &[Vec<FirstAction>],
        terminal: TerminalId,
        is_left_open: bool,
    ) -> Result<Vec<usize>, Obstacle> {
        match self.between(sides, terminal) {
            Ok(Verdict::Winner(side)) => Ok(vec![side]),
            Ok(Verdict::Reject) => Ok(Vec::new()),
            Err(obstacle) if self.source.lookahead.is_empty() => Err(obstacle),
            Err(obstacle) => self.unbeaten(sides, terminal, is_left_open).unwrap_or(Err(obstacle)),
        }
    }

    /// The sides with a move that no declaration rules out, or `None` if `#[lookahead]` doesn't
    /// cover the choice between them.
    fn unbeaten(
        &self,
        sides: &[Vec<FirstAction>],
        terminal: TerminalId,
        mut has_lookahead: bool,
    ) -> Option<Result<Vec<usize>, Obstacle>> {
        let Source { grammar, lookahead, .. } = self.source;
        let mut moves = Vec::new();
        for side in sides {
            moves.extend_from_slice(side);
        }
        if moves.contains(&FirstAction::Exit) {
            return None;
        }
        let mut lost = Vec::new();
        let mut kept = Vec::new();
        for state in self.states_with(&moves, terminal) {
            let conflict = self.conflict(state, terminal);
            if conflict.is_some_and(|it| !is_covered(grammar, self.table, lookahead, it)) {
                return None;
            }
            has_lookahead |= conflict.is_some();
            let action = self.table.action(state, terminal);
            let conflict = conflict.filter(|_| action != Some(Action::Reject));
            let settled = self.settled(state, terminal);
            for &first_move in &moves {
                let is_among = |shift: bool, reductions: &[ProductionId]| match first_move {
                    FirstAction::Reduce(production) => reductions.contains(&production),
                    FirstAction::Shift | FirstAction::Exit => shift,
                };
                if action.and_then(as_move) == Some(first_move)
                    || conflict.is_some_and(|it| is_among(it.shift, &it.reductions))
                {
                    kept.push(first_move);
                } else if settled.is_some_and(|it| is_among(it.shift, &it.reductions)) {
                    lost.push(first_move);
                }
            }
        }
        for first_move in &moves {
            if let FirstAction::Reduce(production) = *first_move {
                has_lookahead |= lookahead.contains(grammar.productions()[production].head);
            }
        }
        if lost.iter().any(|first_move| kept.contains(first_move)) {
            return has_lookahead.then_some(Err(Obstacle::DependsOnCaller));
        }
        let is_unbeaten = |&side: &usize| sides[side].iter().any(|it| !lost.contains(it));
        has_lookahead.then(|| Ok((0..sides.len()).filter(is_unbeaten).gather()))
    }

    /// The side that has a move which beats every move of the other sides.
    fn between(
        &mut self,
        sides: &[Vec<FirstAction>],
        terminal: TerminalId,
    ) -> Result<Verdict, Obstacle> {
        let mut otherwise = Err(Obstacle::Unsettled);
        for (index, side) in sides.iter().enumerate() {
            let mut rivals = Vec::new();
            for (other, moves) in sides.iter().enumerate() {
                if other != index {
                    rivals.extend_from_slice(moves);
                }
            }
            for &candidate in side {
                let mut beats_all = true;
                for &rival in &rivals {
                    let verdict = self.duel([candidate, rival], terminal);
                    beats_all &= verdict == Ok(Verdict::Winner(0));
                    // With no winner, dependence on the caller is what to report, and failing that a rejection.
                    if matches!(verdict, Err(Obstacle::DependsOnCaller) | Ok(Verdict::Reject))
                        && otherwise != Err(Obstacle::DependsOnCaller)
                    {
                        otherwise = verdict;
                    }
                }
                if beats_all {
                    return Ok(Verdict::Winner(index));
                }
            }
        }
        otherwise
    }

    fn duel(&mut self, moves: [FirstAction; 2], terminal: TerminalId) -> Result<Verdict, Obstacle> {
        if let Some(&known) = self.known.get(&(moves, terminal)) {
            return known;
        }
        let verdict = self.look_up(moves, terminal);
        self.known.insert((moves, terminal), verdict);
        verdict
    }

    /// What the tables do in the states that have both moves, if it is the same in all.
    fn look_up(&self, moves: [FirstAction; 2], terminal: TerminalId) -> Result<Verdict, Obstacle> {
        if moves[0] == moves[1] {
            return Err(Obstacle::Unsettled);
        }
        let mut found = None;
        let mut differs = false;
        for state in self.states_with(&moves, terminal) {
            if self.conflict(state, terminal).is_some() {
                return Err(Obstacle::Unsettled);
            }
            let action = self.table.action(state, terminal);
            let verdict = match action.and_then(as_move) {
                Some(made) if made == moves[0] => Verdict::Winner(0),
                Some(made) if made == moves[1] => Verdict::Winner(1),
                _ if action == Some(Action::Reject) => Verdict::Reject,
                _ => continue,
            };
            differs |= *found.get_or_insert(verdict) != verdict;
        }
        if differs { Err(Obstacle::DependsOnCaller) } else { found.ok_or(Obstacle::Unsettled) }
    }

    /// The states that have all of `moves`, of which one is a reduction, before precedence.
    fn states_with(&self, moves: &[FirstAction], terminal: TerminalId) -> Vec<StateId> {
        let candidates = moves.iter().find_map(|first_move| match first_move {
            FirstAction::Reduce(production) => Some(&self.completing[*production]),
            _ => None,
        });
        let mut states = candidates.cloned().unwrap_or_default();
        states.retain(|&state| {
            moves.iter().all(|first_move| match first_move {
                FirstAction::Shift => {
                    matches!(self.table.action(state, terminal), Some(Action::Shift(_)))
                        || self.settled(state, terminal).is_some_and(|cell| cell.shift)
                }
                FirstAction::Reduce(production) => {
                    self.completing[*production].binary_search(&state).is_ok()
                }
                FirstAction::Exit => false,
            })
        });
        states
    }

    fn conflict(&self, state: StateId, terminal: TerminalId) -> Option<&Conflict> {
        let cells = self.table.conflicts();
        let found = cells.binary_search_by_key(&(state, terminal), |it| (it.state, it.terminal));
        Some(&cells[found.ok()?])
    }

    fn settled(&self, state: StateId, terminal: TerminalId) -> Option<&Settled> {
        let cells = self.table.settled();
        let found = cells.binary_search_by_key(&(state, terminal), |it| (it.state, it.terminal));
        Some(&cells[found.ok()?])
    }
}

fn as_move(action: Action) -> Option<FirstAction> {
    match action {
        Action::Shift(_) => Some(FirstAction::Shift),
        Action::Reduce(production) => Some(FirstAction::Reduce(production)),
        Action::Accept | Action::Reject => None,
    }
}

/// Whether a declaration may settle a conflict between two rules that are read side by side.
///
/// An LR parser keeps such rules in one state. A plan with a prefix that was left to look-ahead
/// follows each by itself, so it would never see them meet. They can't meet in a state whose kernel
/// every reading has whole. That is one place in one rule, with any direct left recursion of the
/// symbol that has just been read; or else nothing but left recursion.
pub fn settles_across_rules(source: Source) -> bool {
    let groups = recursive_groups(source.grammar);
    let mut cells_by_state = source.table.settled().chunk_by(|a, b| a.state == b.state);
    cells_by_state.any(|cells| {
        let mut places = Vec::new();
        let mut has_indirect_recursion = false;
        for item in source.table.kernel(cells[0].state) {
            let lr::Source::Production(id) = item.source else {
                places.push(None);
                continue;
            };
            let production = &source.grammar.productions()[id];
            let is_its_own = |group: &&Vec<_>| {
                group.contains(&production.head)
                    && matches!(production.body[0], Symbol::Rule(first) if group.contains(&first))
            };
            match groups.iter().find(is_its_own).filter(|_| item.dot == 1) {
                Some(group) => has_indirect_recursion |= group.len() > 1,
                None => places.push(Some((production.head, item.dot))),
            }
        }
        places.iter().any(|place| has_indirect_recursion || *place != places[0])
    })
}
