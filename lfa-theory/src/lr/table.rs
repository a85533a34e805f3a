//! ACTION and GOTO.

use super::automaton::{Automaton, StateId};
use super::conflict::{Conflict, ConflictCounts, Settled};
use super::item::{Item, Items, Source};
use super::lookahead::Lookaheads;
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::light::Gather;
use crate::{Id, IdVec};

/// A way to decide on which terminals a complete production is reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// On all of them.
    Lr0,
    /// On the FOLLOW set of its rule.
    Slr,
    /// On those that can follow it in its LR(0) state.
    Lalr,
    /// LALR, with states split wherever that changes a decision: it parses as [`Method::Canonical`]
    /// does, precedence included.
    Lr1,
    /// Knuth's LR(1).
    Canonical,
}

/// What a parser does in a state, on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Takes the terminal, and enters this state.
    Shift(StateId),
    /// Replaces this production's body by its head.
    Reduce(ProductionId),
    /// Stops: the input is a sentence.
    Accept,
    /// Stops: a non-associative level forbids the terminal. Unlike an empty cell, this must not be
    /// filled with a default reduction.
    Reject,
}

/// A complete production of a state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction {
    /// The production.
    pub production: ProductionId,
    /// The terminals on which the table reduces it. Those on which it lost are not among them.
    pub terminals: TerminalSet,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub reductions: Vec<Reduction>,
    /// The terminals that the automaton can shift and the table does not.
    pub lost_shifts: TerminalSet,
    pub rejected: TerminalSet,
}

/// An LR automaton with its ACTION and GOTO tables. A cell with a conflict holds yacc's choice: the
/// shift, or else the earliest production.
///
/// There is no state after `$`. As in Bison, the productions that derive no word are left out, and
/// so are the states that only a shift which lost to precedence leads to.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) method: Method,
    pub(crate) items: Items,
    /// The states that have a row, then those that precedence cut off.
    pub(crate) automaton: Automaton,
    pub(super) rows: IdVec<StateId, Row>,
    pub(super) conflicts: Vec<Conflict>,
    pub(super) settled: Vec<Settled>,
}

impl Table {
    /// The method that built the table.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Every state.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        self.rows.ids()
    }

    /// The state in which a parse of `rule` begins, if that is a start rule.
    pub fn start(&self, rule: RuleId) -> Option<StateId> {
        let mut sources = self.items.starts.iter().map(|&item| self.items.facts[item].item.source);
        sources.position(|source| source == Source::Start(rule)).map(StateId::new)
    }

    /// The cell of ACTION; `None` is a syntax error.
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Option<Action> {
        let (row, edges) = (&self.rows[state], &self.automaton[state]);
        if edges.readable.contains(terminal) && !row.lost_shifts.contains(terminal) {
            return Some(edges.successor(terminal.into()).map_or(Action::Accept, Action::Shift));
        }
        if row.rejected.contains(terminal) {
            return Some(Action::Reject);
        }
        let reduction = row.reductions.iter().find(|r| r.terminals.contains(terminal))?;
        Some(Action::Reduce(reduction.production))
    }

    /// The cells of a row of ACTION that aren't empty, by terminal.
    pub fn actions(&self, state: StateId) -> Vec<(TerminalId, Action)> {
        let mut filled = self.automaton[state].readable.clone();
        for r in self.rows[state].reductions.iter() {
            filled.union_with(&r.terminals);
        }
        filled
            .iter()
            .filter_map(|terminal| Some((terminal, self.action(state, terminal)?)))
            .gather()
    }

    /// The shifts of a row of ACTION, by terminal.
    pub fn shifts(&self, state: StateId) -> impl Iterator<Item = (TerminalId, StateId)> {
        let lost = &self.rows[state].lost_shifts;
        self.automaton[state].shifts.iter().copied().filter(|shift| !lost.contains(shift.0))
    }

    /// The complete productions of a state, in order, each with its cells of the row.
    pub fn reductions(&self, state: StateId) -> &[Reduction] {
        &self.rows[state].reductions
    }

    /// The terminals whose cell in the row is [`Action::Reject`].
    pub fn rejected(&self, state: StateId) -> &TerminalSet {
        &self.rows[state].rejected
    }

    /// The cell of GOTO.
    pub fn goto(&self, state: StateId, rule: RuleId) -> Option<StateId> {
        self.automaton[state].successor(rule.into())
    }

    /// The cells of a row of GOTO that aren't empty, by rule.
    pub fn gotos(&self, state: StateId) -> &[(RuleId, StateId)] {
        &self.automaton[state].gotos
    }

    /// The gotos of a state, then its shifts.
    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
        let gotos = self.gotos(state).iter().map(|&(rule, target)| (rule.into(), target));
        gotos.chain(self.shifts(state).map(|(terminal, target)| (terminal.into(), target)))
    }

    /// The items that define a state.
    pub fn kernel(&self, state: StateId) -> impl ExactSizeIterator<Item = Item> {
        self.automaton[state].kernel.iter().map(|&item| self.items.facts[item].item)
    }

    /// The kernel of a state, then the rest of its closure.
    pub fn items(&self, state: StateId) -> Vec<Item> {
        let closure = self.items.closure(&self.automaton[state].kernel);
        closure.into_iter().map(|item| self.items.facts[item].item).gather()
    }

    /// For every state, the look-aheads of its [`Table::items`], before precedence. The LR(0)
    /// and SLR methods have none of their own, and get LALR's.
    pub fn item_lookaheads(&self) -> IdVec<StateId, Vec<TerminalSet>> {
        let lookaheads = Lookaheads::new(&self.items, &self.automaton);
        let of_state = |(state, kernel_sets): (StateId, Vec<TerminalSet>)| {
            let closure = self.items.closure(&self.automaton[state].kernel);
            let mut kernel_sets = kernel_sets.into_iter();
            let of_item = |item| match (self.items.facts[item].head, kernel_sets.next()) {
                (None, _) => [TerminalId::END].into_iter().gather(),
                (Some(_), Some(set)) => set,
                (Some(head), None) => lookaheads.follow[lookaheads.goto(state, head)].clone(),
            };
            closure.into_iter().map(of_item).gather()
        };
        self.states().zip(lookaheads.of_kernels()).map(of_state).gather()
    }

    /// The conflicts that nothing settled, by state and terminal.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The number of [`Table::conflicts`] of each kind.
    pub fn conflict_counts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for conflict in &self.conflicts {
            counts.shift_reduce += usize::from(conflict.shift);
            counts.reduce_reduce += conflict.reductions.len() - 1;
        }
        counts
    }

    /// The cells that precedence or greed decided, by state and terminal.
    pub fn settled(&self) -> &[Settled] {
        &self.settled
    }
}
