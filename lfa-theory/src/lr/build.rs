//! Puts a table together: an automaton, its look-aheads, and then the declarations.

use super::automaton::{Automaton, StateId, lr0, reorder};
use super::conflict::{Conflict, Settled};
use super::flow::Flow;
use super::ielr::Ielr;
use super::item::Items;
use super::lookahead::{Lookaheads, ReductionSets};
use super::settle::{Judge, Winner, contested_cells};
use super::split::{Canonical, split};
use super::table::{Action, Method, Reduction, Row, Table};
use crate::grammar::{Grammar, Precedence, Sets, Symbol, TerminalSet};
use crate::graph::reachable_by;
use crate::light::Gather;
use crate::{Id, LimitExceeded};

impl Table {
    /// Builds one table for all the start rules of `grammar`.
    ///
    /// # Errors
    ///
    /// If the automaton needs more than `state_limit` states, or 100 times as many items.
    pub fn build(
        grammar: &Grammar,
        precedence: &Precedence,
        method: Method,
        state_limit: usize,
    ) -> Result<Self, LimitExceeded> {
        let items = Items::new(grammar);
        let judge = Judge::new(grammar, &items, precedence);
        let cores = lr0(&items, state_limit)?;
        let (split, lookaheads) = match method {
            Method::Lr0 | Method::Slr => (None, simple_lookaheads(grammar, &cores, method)),
            _ => {
                let lalr = Lookaheads::new(&items, &cores);
                exact_lookaheads(&lalr, lalr.of_reductions(), &judge, method, state_limit)?
            }
        };
        Ok(Self::assemble(method, &items, split.unwrap_or(cores), lookaheads, &judge))
    }

    /// Builds the LALR table and then, if `wants_lr1` says so of it, the LR(1) table. They share
    /// most of the work.
    ///
    /// # Errors
    ///
    /// If the LALR automaton needs more than `state_limit` states. The LR(1) one has its own result.
    pub fn build_lalr_and_lr1(
        grammar: &Grammar,
        precedence: &Precedence,
        state_limit: usize,
        wants_lr1: impl FnOnce(&Self) -> bool,
    ) -> Result<(Self, Option<Result<Self, LimitExceeded>>), LimitExceeded> {
        let items = Items::new(grammar);
        let (judge, cores) = (Judge::new(grammar, &items, precedence), lr0(&items, state_limit)?);
        let lookaheads = Lookaheads::new(&items, &cores);
        let sets = lookaheads.of_reductions();
        let lalr = Self::assemble(Method::Lalr, &items, cores.clone(), sets.clone(), &judge);
        let exact = wants_lr1(&lalr)
            .then(|| exact_lookaheads(&lookaheads, sets, &judge, Method::Lr1, state_limit));
        let assemble = |(split, sets): (Option<_>, _)| {
            Self::assemble(Method::Lr1, &items, split.unwrap_or(cores), sets, &judge)
        };
        Ok((lalr, exact.map(|exact| exact.map(assemble))))
    }

    fn assemble(
        method: Method,
        items: &Items,
        automaton: Automaton,
        lookaheads: ReductionSets,
        judge: &Judge,
    ) -> Self {
        let (rows, conflicts, settled) = Default::default();
        let mut table = Self { method, items: items.clone(), automaton, rows, conflicts, settled };
        for sets in lookaheads {
            table.add_row(judge, sets);
        }
        table.drop_unreachable_rows();
        if method == Method::Lr1 && !table.conflicts.is_empty() && table.has_lost_shifts() {
            table.forget_closed_paths(judge);
        }
        table
    }

    fn has_lost_shifts(&self) -> bool {
        self.rows.iter().any(|row| !row.lost_shifts.is_empty())
    }

    /// A merged state may owe a conflict to a path that precedence closed, whose state in Knuth's
    /// automaton is unreachable. Taking such look-aheads away changes no winner.
    fn forget_closed_paths(&mut self, judge: &Judge) {
        let rows = std::mem::take(&mut self.rows);
        let is_open = |state: StateId, symbol| match symbol {
            Symbol::Terminal(terminal) => !rows[state].lost_shifts.contains(terminal),
            Symbol::Rule(_) => state.index() < rows.len(),
        };
        let lookaheads = Lookaheads::along(&self.items, &self.automaton, &is_open).of_reductions();
        self.conflicts.clear();
        self.settled.clear();
        for sets in lookaheads.into_iter().take(rows.len()) {
            self.add_row(judge, sets);
        }
    }

    fn add_row(&mut self, judge: &Judge, lookaheads: Vec<TerminalSet>) {
        let state = self.rows.push(Row::default());
        let cells = contested_cells(state, &self.automaton[state], &lookaheads);
        for (index, terminals) in lookaheads.into_iter().enumerate() {
            let production = self.automaton[state].complete[index];
            self.rows[state].reductions.push(Reduction { production, terminals });
        }
        for cell in cells {
            let (outcome, by) = judge.settle(&self.automaton, &cell);
            let (row, terminal, winner) = (&mut self.rows[state], cell.terminal, outcome.winner());
            for reduction in &mut row.reductions {
                if winner != Some(Winner::Reduce(reduction.production)) {
                    reduction.terminals.remove(terminal);
                }
            }
            if cell.shift && !outcome.shift {
                row.lost_shifts.insert(terminal);
            }
            if outcome.rejects {
                row.rejected.insert(terminal);
            }
            if let Some((by, winner)) = by.zip(self.action(state, terminal)) {
                let (shift, reductions) = (cell.shift, cell.reductions);
                self.settled.push(Settled { state, terminal, shift, reductions, winner, by });
            }
            if outcome.action_count() > 1 {
                let (shift, reductions) = (outcome.shift, outcome.reductions);
                self.conflicts.push(Conflict { state, terminal, shift, reductions });
            }
        }
    }

    fn drop_unreachable_rows(&mut self) {
        if !self.has_lost_shifts() {
            return;
        }
        let starts: Vec<_> = self.states().take(self.items.starts.len()).gather();
        let reached = reachable_by(&starts, &mut |state, targets| {
            let edges = &self.automaton[state];
            for &(_, target) in &edges.gotos {
                targets.push(target);
            }
            for &(terminal, target) in &edges.shifts {
                if !self.rows[state].lost_shifts.contains(terminal) {
                    targets.push(target);
                }
            }
        });
        if reached.len() == self.rows.len() {
            return;
        }
        let mut order: Vec<_> = reached.iter().gather();
        for state in self.states() {
            if !reached.contains(state) {
                order.push(state);
            }
        }
        let renumbered = reorder(&mut self.automaton, &order);
        self.rows = reached.iter().map(|state| std::mem::take(&mut self.rows[state])).gather();
        self.conflicts.retain(|conflict| reached.contains(conflict.state));
        for conflict in self.conflicts.iter_mut() {
            conflict.state = renumbered[conflict.state];
        }
        self.settled.retain(|settled| reached.contains(settled.state));
        for settled in &mut self.settled {
            settled.state = renumbered[settled.state];
            if let Action::Shift(target) = &mut settled.winner {
                *target = renumbered[*target];
            }
        }
    }
}

fn simple_lookaheads(grammar: &Grammar, automaton: &Automaton, method: Method) -> ReductionSets {
    let sets = Sets::new(grammar);
    let all: TerminalSet = grammar.terminals().gather();
    let mut lookaheads = ReductionSets::of_defaults(automaton.len());
    for (id, state) in automaton.entries() {
        for &production in &state.complete {
            let follow = sets.follow(grammar.productions()[production].head);
            lookaheads[id].push(if method == Method::Lr0 { &all } else { follow }.clone());
        }
    }
    lookaheads
}

/// The look-aheads, and the automaton that they belong to if that isn't the LR(0) one. `sets` are
/// LALR's.
fn exact_lookaheads(
    lalr: &Lookaheads,
    sets: ReductionSets,
    judge: &Judge,
    method: Method,
    state_limit: usize,
) -> Result<(Option<Automaton>, ReductionSets), LimitExceeded> {
    let automaton = match method {
        Method::Canonical => split(&Flow::new(lalr), &mut Canonical::default(), state_limit)?,
        Method::Lr1 => {
            let flow = Flow::new(lalr);
            match Ielr::new(&flow, judge, &sets, state_limit)? {
                Some(mut policy) => split(&flow, &mut policy, state_limit)?,
                None => None,
            }
        }
        _ => None,
    };
    let of_split = automaton.as_ref().map(|a| Lookaheads::new(lalr.items, a).of_reductions());
    Ok((automaton, of_split.unwrap_or(sets)))
}
