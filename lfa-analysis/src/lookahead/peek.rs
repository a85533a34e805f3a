//! Finds the choice points that a few tokens always settle, and a decision tree for each.
//!
//! Each option is run by itself from the choice point's state, on all inputs at once. Nothing is
//! known of the stack below, so a reduction that reaches down there goes on in every state that can
//! be there. That allows more than the real stack would, so an option that can't take some tokens
//! here never can. If just one option takes them, it is the only one that may be right.

use lfa_theory::Id;
use lfa_theory::grammar::{TerminalId, TerminalSet};
use lfa_theory::light::{Gather, HashMap, Order};

use crate::pack::{Automaton, PackedAction, Row};

/// The most tokens that a decision tree looks at, after the one that the parser stands on.
pub const MAX_PEEKED: usize = 3;

/// The most moves that are tried for one choice point, and for all.
const MAX_STEPS_FOR_ONE: usize = 4_000;
const MAX_STEPS: usize = 200_000;

/// A node of a decision tree is 0 if it can't tell, `2 * answer + 1`, or `2 * (row + 1)`.
#[derive(Default)]
pub struct Peeks {
    /// The node of each choice point.
    pub roots: Vec<usize>,
    /// A node for each terminal that may come next.
    pub rows: Vec<Row>,
    /// For each choice point, how many tokens always settle it, the one that the parser stands on
    /// included; or `None` if it may take more than a tree looks at.
    pub distances: Vec<Option<usize>>,
}

/// The index of a stack's top entry.
type Stack = usize;

/// The stacks that the option with some answer has come to.
type Reading = (usize, Vec<Stack>);

struct Search<'a> {
    automaton: &'a Automaton,
    rows: Vec<Row>,
    /// A state, and what it is known to stand on.
    entries: Vec<(usize, Option<Stack>)>,
    stacks: HashMap<(usize, Option<Stack>), Stack>,
    /// The moves of each row that has been needed, each with its terminals.
    moves: Vec<Vec<(PackedAction, TerminalSet)>>,
    all: TerminalSet,
    steps: usize,
    deadline: usize,
    /// Of the current choice point.
    distance: Option<usize>,
}

impl Peeks {
    pub fn new(automaton: &Automaton) -> Self {
        let mut search = Search {
            automaton,
            rows: Vec::new(),
            entries: Vec::new(),
            stacks: HashMap::new(),
            moves: vec![Vec::new(); automaton.rows.len()],
            all: (0..automaton.kinds).map(TerminalId::new).gather(),
            steps: 0,
            deadline: 0,
            distance: None,
        };
        let mut peeks = Self::default();
        for choice in &automaton.choices {
            search.deadline = MAX_STEPS.min(search.steps + MAX_STEPS_FOR_ONE);
            search.distance = Some(1);
            let stack = search.stack(choice.state, None);
            let terminal = TerminalSet::from_iter([TerminalId::new(choice.kind)]);
            let mut readings = Vec::new();
            for &(answer, made) in &choice.options {
                let shifted = search.shifts(vec![(stack, made, terminal.clone())]);
                readings.push((answer, shifted.into_iter().map(|(stack, _)| stack).gather()));
            }
            peeks.roots.push(search.node(readings, 1, choice.kind));
            peeks.distances.push(search.distance);
        }
        peeks.rows = search.rows;
        peeks
    }
}

impl Search<'_> {
    /// The node for `readings`, which have taken `taken` tokens, the last of which is `kind`.
    fn node(&mut self, mut readings: Vec<Reading>, taken: usize, kind: usize) -> usize {
        if self.steps > self.deadline {
            self.distance = None;
            return 0;
        }
        readings.retain(|(_, stacks)| !stacks.is_empty());
        if readings.len() < 2 {
            self.distance = self.distance.map(|known| known.max(taken));
            return readings.first().map_or(0, |(answer, _)| 2 * answer + 1);
        }
        // Once a tree has a gap it only gets the branches that cost no more moves.
        if taken > MAX_PEEKED || kind == TerminalId::END.index() || self.distance.is_none() {
            self.distance = None;
            return 0;
        }
        let mut by_kind = vec![Vec::<Reading>::new(); self.automaton.kinds];
        for (answer, stacks) in readings {
            let mut pending = Vec::new();
            for stack in stacks {
                self.add_moves(stack, &self.all.clone(), &mut pending);
            }
            for (stack, terminals) in self.shifts(pending) {
                for terminal in terminals.iter() {
                    match by_kind[terminal.index()].last_mut() {
                        Some((last, stacks)) if *last == answer => stacks.push(stack),
                        _ => by_kind[terminal.index()].push((answer, vec![stack])),
                    }
                }
            }
        }
        if self.steps > self.deadline {
            self.distance = None;
            return 0;
        }
        // The branches that are settled already come first, before any step is spent.
        let mut row = Row::default();
        for is_settled in [true, false] {
            for (kind, readings) in by_kind.iter_mut().enumerate() {
                if !readings.is_empty() && is_settled == (readings.len() == 1) {
                    row.cells.push((kind, self.node(std::mem::take(readings), taken + 1, kind)));
                }
            }
        }
        row.cells.retain(|&(_, node)| node != 0);
        if row.cells.is_empty() {
            return 0;
        }
        row.cells.order();
        let known = self.rows.iter().position(|known| known.cells == row.cells);
        2 + 2 * known.unwrap_or_else(|| {
            self.rows.push(row);
            self.rows.len() - 1
        })
    }

    /// Makes the `pending` moves and those that follow, until each has shifted or accepted. Returns
    /// the stacks that this leaves, each with the terminals that lead to it.
    fn shifts(
        &mut self,
        mut pending: Vec<(Stack, PackedAction, TerminalSet)>,
    ) -> Vec<(Stack, TerminalSet)> {
        let mut shifted = Vec::new();
        let mut tried: HashMap<Stack, TerminalSet> = HashMap::new();
        while self.steps <= self.deadline
            && let Some((stack, made, terminals)) = pending.pop()
        {
            self.steps += 1;
            match made {
                PackedAction::Shift(state) => {
                    shifted.push((self.stack(state, Some(stack)), terminals))
                }
                PackedAction::Accept => shifted.push((stack, terminals)),
                PackedAction::Error => {}
                PackedAction::Choice(choice) => {
                    for &(_, option) in &self.automaton.choices[choice].options {
                        pending.push((stack, option, terminals.clone()));
                    }
                }
                PackedAction::Reduce(reduction) => {
                    let reduction = self.automaton.reductions[reduction];
                    for uncovered in self.pop(stack, reduction.length) {
                        let state = self.automaton.goto(self.entries[uncovered].0, reduction.head);
                        let reduced = self.stack(state, Some(uncovered));
                        let known = tried.entry(reduced).or_default();
                        let mut new = terminals.clone();
                        new.subtract(known);
                        if known.union_with(&new) {
                            self.add_moves(reduced, &new, &mut pending);
                        }
                    }
                }
            }
        }
        shifted
    }

    /// Adds the moves that `stack` has on `terminals` to `pending`.
    fn add_moves(
        &mut self,
        stack: Stack,
        terminals: &TerminalSet,
        pending: &mut Vec<(Stack, PackedAction, TerminalSet)>,
    ) {
        let state = self.entries[stack].0;
        let Some(row) = self.automaton.rows.get(state) else {
            let only = PackedAction::Reduce(state - self.automaton.rows.len());
            return pending.push((stack, only, terminals.clone()));
        };
        let moves = &mut self.moves[state];
        if moves.is_empty() {
            let mut unlisted = self.all.clone();
            for &(kind, made) in &row.cells {
                let terminal = TerminalId::new(kind);
                unlisted.remove(terminal);
                match moves.last_mut() {
                    Some((last, terminals)) if *last == made => _ = terminals.insert(terminal),
                    _ => moves.push((made, TerminalSet::from_iter([terminal]))),
                }
            }
            moves.push((row.default, unlisted));
        }
        for (made, own) in moves {
            if *made != PackedAction::Error && own.intersects(terminals) {
                pending.push((stack, *made, own.intersection(terminals)));
            }
        }
    }

    /// What may be left of `stack` without its top `count` entries.
    fn pop(&mut self, stack: Stack, count: usize) -> Vec<Stack> {
        let mut stacks = vec![stack];
        for _ in 0..count {
            for stack in std::mem::take(&mut stacks) {
                let (state, below) = self.entries[stack];
                stacks.extend(below);
                if below.is_none() {
                    for &below in &self.automaton.below[state] {
                        self.steps += 1;
                        stacks.push(self.stack(below, None));
                    }
                }
            }
            stacks.order();
            stacks.dedup();
        }
        stacks
    }

    fn stack(&mut self, state: usize, below: Option<Stack>) -> Stack {
        *self.stacks.entry((state, below)).or_insert_with(|| {
            self.entries.push((state, below));
            self.entries.len() - 1
        })
    }
}
