//! Looks for the examples that best show a group of conflicts.

use lfa_theory::counterexample::{Counterexample, DEFAULT_STEPS, Example, Finder, Fork};
use lfa_theory::grammar::{Grammar, Shortest, Symbol, TerminalId, TerminalSet};
use lfa_theory::light::Gather;
use lfa_theory::ll::ConflictKind;
use lfa_theory::lr::Table;

use super::causes::corners;
use super::groups::{Clash, Group};
use super::reading::{MAX_STEPS, Reading};
use super::rerun::Sentence;
use super::stacks::Machine;
use super::subject::{Kind, Subject};
use super::ties::{Tie, WORD_STEPS};
use super::word_search;
use crate::ll::Obstacle;

/// The steps that all of a grammar's searches for two trees share.
const SHARED_STEPS: usize = 3 * DEFAULT_STEPS;
/// The steps that every search gets besides.
const LEAST_STEPS: usize = DEFAULT_STEPS / 20;
/// How many of a group's conflicts are searched.
const MOST_FORKS: usize = 3;
/// How many of a group's terminals give sentences to try a fix on.
const MOST_SAMPLED: usize = 4;
/// How many productions give a sentence in which a rule matches nothing.
const MOST_GAPS: usize = 16;
/// How many pairs of productions, each with a terminal, are tried for a top-down fork.
const MOST_CELLS: usize = 2000;

/// What the examples show.
#[derive(Clone, PartialEq, Eq)]
pub enum Verdict {
    Ambiguous,
    /// The terminal after next would decide: these are the ones that each way can have.
    SecondTerminal([TerminalSet; 2]),
    /// Both ways are open after the same input.
    Undecided,
    /// Each way is open only after an input of its own, or one never is.
    Apart,
    /// There was no fork to look at.
    Unknown,
}

pub struct Finding {
    pub verdict: Verdict,
    pub terminal: Option<TerminalId>,
    /// The shift, or the earlier production, is first.
    pub readings: [Option<Reading>; 2],
}

/// Shortest words that keep away from the `error` terminal.
pub fn shortest_without(grammar: &Grammar, error: Option<TerminalId>) -> Shortest {
    Shortest::weighted(grammar, |terminal| if Some(terminal) == error { 1000 } else { 1 })
}

pub struct ExampleSearch<'a> {
    table: &'a Table,
    subject: &'a dyn Subject,
    finder: Finder<'a>,
    shortest: Shortest,
    steps: usize,
    /// With no conflict in the LR table, no input has two trees that a parser could give.
    may_be_ambiguous: bool,
}

impl<'a> ExampleSearch<'a> {
    pub fn new(subject: &'a dyn Subject, table: &'a Table) -> Self {
        let grammar = subject.grammar();
        let shortest = shortest_without(grammar, subject.error_terminal());
        let (finder, may_be_ambiguous) =
            (Finder::new(grammar, table), !table.conflicts().is_empty());
        Self { subject, table, finder, shortest, steps: SHARED_STEPS, may_be_ambiguous }
    }

    pub fn examine(&mut self, group: &Group) -> Finding {
        let source = group.source();
        if let Some(examples) = source.examples.clone() {
            return self.ambiguity(Tie { clash: source.clashes[0], examples });
        }
        let finding = self.derive(group);
        if finding.verdict != Verdict::Undecided || group.clashes.is_empty() {
            return finding;
        }
        let mut machine = Machine::new(self.subject.grammar(), self.table, WORD_STEPS);
        machine.error = self.subject.error_terminal();
        match word_search::search(&mut machine, &self.finder, &self.shortest, group.clashes[0]) {
            Some(tie) if group.clashes.contains(&tie.clash) => self.ambiguity(tie),
            _ => finding,
        }
    }

    fn ambiguity(&self, tie: Tie) -> Finding {
        let readings = tie.examples.map(|example| self.read(Some(example)));
        Finding { verdict: Verdict::Ambiguous, terminal: Some(tie.clash.terminal), readings }
    }

    /// What the search over derivations finds.
    fn derive(&mut self, group: &Group) -> Finding {
        let mut best: Option<(Fork, Counterexample)> = None;
        let rank = |found: &Counterexample| match found {
            Counterexample::Ambiguous(_) => 4,
            Counterexample::Continuations(_) => 3,
            Counterexample::Apart(examples) => examples.iter().flatten().count(),
            _ => 0,
        };
        for (tried, fork) in self.forks(group).into_iter().enumerate() {
            let found = self.search(&fork, if tried == 0 { DEFAULT_STEPS } else { LEAST_STEPS });
            if best.as_ref().is_none_or(|best| rank(&found) > rank(&best.1)) {
                best = Some((fork, found));
            }
            if let Some((_, Counterexample::Ambiguous(_))) = best {
                break;
            }
        }
        let Some((fork, found)) = best.filter(|best| rank(&best.1) > 0) else {
            let readings = [self.read(self.finder.use_of(group.productions[0])), None];
            return Finding { verdict: Verdict::Unknown, terminal: None, readings };
        };
        let (verdict, [first, second]) = match found {
            Counterexample::Ambiguous([a, b]) => (Verdict::Ambiguous, [Some(a), Some(b)]),
            Counterexample::Continuations([a, b]) => (self.how_far(&fork), [Some(a), Some(b)]),
            Counterexample::Apart(examples) => (Verdict::Apart, examples),
            _ => (Verdict::Unknown, [None, None]),
        };
        Finding {
            verdict,
            terminal: Some(fork.terminal()),
            readings: [self.read(first), self.read(second)],
        }
    }

    /// Most ambiguities show at once. The longer search is spared where a second terminal decides,
    /// since then there is none.
    fn search(&mut self, fork: &Fork, most: usize) -> Counterexample {
        let mut left = if self.may_be_ambiguous { LEAST_STEPS } else { 0 };
        let found = self.finder.explain(fork, &mut left);
        let allowed = self.steps.min(most);
        if !matches!(found, Counterexample::Continuations(_))
            || !self.may_be_ambiguous
            || left > 0
            || allowed <= LEAST_STEPS
            || self.how_far(fork) != Verdict::Undecided
        {
            return found;
        }
        left = allowed;
        let found = self.finder.explain(fork, &mut left);
        self.steps -= allowed - left;
        found
    }

    /// Short sentences that go each way at some of a group's LR conflicts.
    pub fn sentences(&self, group: &Group) -> Vec<Sentence> {
        let mut seen = TerminalSet::new();
        let clashes = group.clashes.iter().filter(|clash| seen.insert(clash.terminal));
        let examples = clashes.take(MOST_SAMPLED).filter_map(|clash| {
            match self.finder.explain(&self.fork(clash), &mut 0) {
                Counterexample::Continuations(examples) => Some(examples),
                _ => None,
            }
        });
        let mut sentences = Vec::new();
        for [first, second] in examples {
            sentences.extend(self.sentence(first));
            // The two are the same up to the fork, so one of them is enough to go on from.
            sentences.extend(self.sentence(second).map(|it| Sentence { fork: None, ..it }));
        }
        sentences
    }

    /// A short sentence that has two trees because of `clash`.
    pub fn ambiguous_sentence(&mut self, clash: &Clash) -> Option<Sentence> {
        let [example, _] = self.finder.two_trees(&self.fork(clash), &mut { LEAST_STEPS })?;
        self.sentence(example)
    }

    /// Short sentences in which a rule of the user's matches nothing, wherever the conflicts are.
    pub fn sentences_with_gaps(&self) -> Vec<Sentence> {
        let subject = self.subject;
        let is_gap = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if !subject.is_helper(rule) && self.shortest.length_of(&[*symbol]) == Some(0));
        let users =
            subject.grammar().productions().ids().filter(|&id| subject.body(id).iter().any(is_gap));
        let sentence =
            |id| Some(Sentence { fork: None, ..self.sentence(self.finder.use_of(id)?)? });
        users.take(MOST_GAPS).filter_map(sentence).gather()
    }

    fn sentence(&self, example: Example) -> Option<Sentence> {
        let grammar = self.subject.grammar();
        let root = example.tree.root().label().symbol(grammar);
        let start = grammar.starts().iter().position(|&start| root == start.into())?;
        let reading = self.read(Some(example))?;
        let before = self.shortest.word(grammar, &reading.leaves[..reading.dot], MAX_STEPS);
        Some(Sentence { start, word: reading.word?, fork: before.map(|word| word.len()) })
    }

    fn fork(&self, clash: &Clash) -> Fork {
        self.finder.lr_fork(clash.state, clash.terminal, [clash.rival, Some(clash.reduced)])
    }

    fn read(&self, example: Option<Example>) -> Option<Reading> {
        Reading::new(self.subject, &self.shortest, example?)
    }

    fn how_far(&self, fork: &Fork) -> Verdict {
        let [first, second] = self.finder.second_terminals(fork);
        if first.is_empty() || second.is_empty() || first.intersects(&second) {
            return Verdict::Undecided;
        }
        Verdict::SecondTerminal([first, second])
    }

    fn forks(&self, group: &Group) -> Vec<Fork> {
        match group.kind {
            Kind::TopDown(ConflictKind::LeftRecursion) => Vec::new(),
            Kind::TopDown(_)
                if group.obstacle == Some(Obstacle::Unsettled) && !group.related.is_empty() =>
            {
                self.forks(&group.related[0])
            }
            Kind::TopDown(_) => self.top_down_forks(group),
            Kind::ShiftReduce | Kind::ReduceReduce => {
                let clashes =
                    group.clashes.iter().step_by(group.clashes.len().div_ceil(MOST_FORKS));
                clashes.map(|clash| self.fork(clash)).gather()
            }
        }
    }

    /// Between the group's productions or, where it names only their caller, between its rule's.
    fn top_down_forks(&self, group: &Group) -> Vec<Fork> {
        let grammar = self.subject.grammar();
        let mut productions = group.productions.clone();
        if let [only] = productions[..] {
            for &symbol in self.subject.body(only) {
                if let Symbol::Rule(rule) = symbol {
                    productions.extend_from_slice(grammar.productions_of(rule));
                }
            }
        }
        // Left recursion becomes a loop, which chooses among its rounds after the recursive symbol.
        let mut starts = Vec::new();
        for &id in &productions {
            let is_round = group.obstacle != Some(Obstacle::Strict)
                && matches!(self.subject.body(id).first(), Some(&Symbol::Rule(first))
                    if corners(grammar, first).contains(self.subject.head(id)));
            starts.push((id, usize::from(is_round)));
        }
        let mut forks = Vec::new();
        let mut cells = 0;
        for b in 0..productions.len() {
            for a in 0..b {
                for terminal in group.terminals.iter() {
                    if cells == MOST_CELLS || forks.len() == MOST_FORKS {
                        return forks;
                    }
                    cells += 1;
                    let in_loop = self.finder.ll_fork_after(terminal, [starts[a], starts[b]]);
                    let at_start =
                        || self.finder.ll_fork(terminal, [productions[a], productions[b]]);
                    if let Some(fork) = in_loop.or_else(at_start) {
                        forks.push(fork);
                    }
                }
            }
        }
        forks
    }
}
