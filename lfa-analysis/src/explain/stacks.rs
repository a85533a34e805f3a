//! Runs an LR table on a short word, taking every action of each conflict.
//!
//! Examples come from the grammar alone. This says what the parser makes of them, after precedence.

use lfa_theory::Id;
use lfa_theory::grammar::{Grammar, Label, TerminalId, TerminalSet};
use lfa_theory::lr::{Action, StateId, Table};

/// How often one state may be pushed with nothing read. Only hidden left recursion does so again, and
/// it could for ever.
const MAX_REPEATS: usize = 3;

/// The readings of the input so far that leave the same states on the stack.
#[derive(Clone)]
pub struct Stack {
    /// Empty once the input is accepted.
    pub states: Vec<StateId>,
    /// The most alternatives with `#[prefer]` that one of them uses.
    preferred: usize,
    /// Whether two of them use that many.
    pub is_tied: bool,
    /// While the machine records: the moves of one of them, and of one that ties with it.
    moves: Vec<Vec<Label>>,
}

pub struct Machine<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    /// By production, how many alternatives with `#[prefer]` it stands for. It may be left empty.
    pub preferred: &'a [usize],
    /// The terminal that no input has.
    pub error: Option<TerminalId>,
    /// The moves that are left. Without them, every method gives `None`.
    pub steps: usize,
    /// Whether a stack was dropped for [`MAX_REPEATS`], so that nothing is surely refused.
    is_pruned: bool,
}

impl<'a> Machine<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, steps: usize) -> Self {
        Self { grammar, table, preferred: &[], error: None, steps, is_pruned: false }
    }

    /// The stacks after `word`, in a parse of the start rule at this position.
    pub fn run(&mut self, start: usize, word: &[TerminalId]) -> Option<Vec<Stack>> {
        self.run_recording(start, word, Vec::new())
    }

    /// The shifts and reductions of two best readings of a word that ends in the end marker.
    pub fn tied_moves(&mut self, start: usize, word: &[TerminalId]) -> Option<[Vec<Label>; 2]> {
        self.run_recording(start, word, vec![Vec::new()])?.pop()?.moves.try_into().ok()
    }

    fn run_recording(
        &mut self,
        start: usize,
        word: &[TerminalId],
        moves: Vec<Vec<Label>>,
    ) -> Option<Vec<Stack>> {
        let states = vec![self.table.start(*self.grammar.starts().get(start)?)?];
        let mut stacks = vec![Stack { states, preferred: 0, is_tied: false, moves }];
        for &terminal in word {
            stacks = self.feed(&stacks, terminal)?;
        }
        Some(stacks)
    }

    /// The stacks that take `terminal`. The end marker leaves at most one.
    pub fn feed(&mut self, stacks: &[Stack], terminal: TerminalId) -> Option<Vec<Stack>> {
        let mut fed = Vec::new();
        // Each with the height below which it is as it was.
        let mut pending = Vec::new();
        for stack in stacks {
            pending.push((stack.clone(), stack.states.len()));
        }
        while let Some((stack, height)) = pending.pop() {
            for action in self.actions(*stack.states.last()?, terminal) {
                self.steps = self.steps.checked_sub(1)?;
                let mut stack = stack.clone();
                match action {
                    Action::Shift(state) => {
                        stack.states.push(state);
                        stack.record(Label::Leaf(terminal.into()));
                        merge(&mut fed, stack);
                    }
                    Action::Accept => {
                        stack.states.clear();
                        merge(&mut fed, stack);
                    }
                    Action::Reduce(id) => {
                        let production = &self.grammar.productions()[id];
                        stack.states.truncate(stack.states.len() - production.body.len());
                        let height = height.min(stack.states.len());
                        let state = self.table.goto(*stack.states.last()?, production.head)?;
                        if stack.states[height..].iter().filter(|&&it| it == state).count()
                            == MAX_REPEATS
                        {
                            self.is_pruned = true;
                            continue;
                        }
                        stack.states.push(state);
                        stack.preferred += self.preferred.get(id.index()).unwrap_or(&0);
                        stack.record(Label::Branch(id));
                        pending.push((stack, height));
                    }
                    Action::Reject => {}
                }
            }
        }
        (!fed.is_empty() || !self.is_pruned).then_some(fed)
    }

    /// A sentence that starts with `word`, which has left these stacks.
    pub fn finish(
        &mut self,
        stacks: Vec<Stack>,
        mut word: Vec<TerminalId>,
    ) -> Option<Vec<TerminalId>> {
        if word.pop_if(|last| *last == TerminalId::END).is_some() {
            return Some(word);
        }
        let mut open = vec![(stacks, word)];
        loop {
            let (stacks, word) = take_lowest(&mut open)?;
            for terminal in self.next_terminals(&stacks).iter() {
                let stacks = self.feed(&stacks, terminal)?;
                if stacks.is_empty() {
                    continue;
                }
                if terminal == TerminalId::END {
                    return Some(word);
                }
                open.push((stacks, [&word[..], &[terminal]].concat()));
            }
        }
    }

    /// The terminals for which one of the stacks has an action.
    pub fn next_terminals(&self, stacks: &[Stack]) -> TerminalSet {
        let mut terminals = TerminalSet::new();
        for stack in stacks {
            let Some(&state) = stack.states.last() else { continue };
            for (terminal, _) in self.table.shifts(state) {
                terminals.insert(terminal);
            }
            for reduction in self.table.reductions(state) {
                terminals.union_with(&reduction.terminals);
            }
            if self.table.action(state, TerminalId::END).is_some() {
                terminals.insert(TerminalId::END);
            }
        }
        if let Some(error) = self.error {
            terminals.remove(error);
        }
        terminals
    }

    fn actions(&self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        let mut actions = Vec::new();
        actions.extend(self.table.action(state, terminal));
        let conflicts = self.table.conflicts();
        if let Ok(at) =
            conflicts.binary_search_by_key(&(state, terminal), |it| (it.state, it.terminal))
        {
            for &production in &conflicts[at].reductions {
                if !actions.contains(&Action::Reduce(production)) {
                    actions.push(Action::Reduce(production));
                }
            }
        }
        actions
    }
}

impl Stack {
    fn record(&mut self, label: Label) {
        for moves in &mut self.moves {
            moves.push(label);
        }
    }
}

/// A word, and the stacks that it leaves.
pub type Prefix = (Vec<Stack>, Vec<TerminalId>);

/// Takes the prefix that is likeliest to be near a short sentence: a short one with a low stack.
pub fn take_lowest(open: &mut Vec<Prefix>) -> Option<Prefix> {
    let mut best = None;
    for (at, (stacks, word)) in open.iter().enumerate() {
        let cost = stacks.first().map_or(0, |stack| stack.states.len()) + word.len();
        if best.is_none_or(|(lowest, _)| cost < lowest) {
            best = Some((cost, at));
        }
    }
    Some(open.remove(best?.1))
}

fn merge(stacks: &mut Vec<Stack>, stack: Stack) {
    for known in stacks.iter_mut() {
        if known.states == stack.states {
            if known.preferred == stack.preferred {
                if !known.is_tied {
                    known.moves.extend(stack.moves.into_iter().next());
                }
                known.is_tied = true;
            } else if known.preferred < stack.preferred {
                *known = stack;
            }
            return;
        }
    }
    stacks.push(stack);
}
