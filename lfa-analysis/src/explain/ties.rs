//! Searches the conflicts that `#[lookahead]` covers for a sentence with two trees that tie.
//!
//! This runs in every build of such a grammar, so it is brief. Each conflict gets a short search
//! over derivations, and those that had more to try get a search over words. A sentence counts only if the
//! table itself, with its precedence, gives it two best readings.

use lfa_theory::counterexample::{Example, Finder};
use lfa_theory::grammar::{Grammar, ProductionId, Shortest, Symbol, TerminalId};
use lfa_theory::light::{Gather, HashMap, Order};
use lfa_theory::lr::{Conflict, Table};

use super::example_search::shortest_without;
use super::groups::Clash;
use super::stacks::Machine;
use super::word_search;

/// The steps of one search over derivations, and of them all.
const DERIVATION_STEPS: usize = 300;
const ALL_DERIVATION_STEPS: usize = 15_000;
/// The moves of one search over words, and of them all.
pub(super) const WORD_STEPS: usize = 10_000;
const ALL_WORD_STEPS: usize = 50_000;
/// What it costs to begin a search, in steps.
const SETUP_STEPS: usize = 20;
/// The steps for spelling out one example, and for parsing it.
const SENTENCE_STEPS: usize = 5000;

/// Two trees of one sentential form, and the conflict at which they part.
#[derive(Clone)]
pub struct Tie {
    pub(super) clash: Clash,
    pub(super) examples: [Example; 2],
}

/// At most one tie for each pair of actions. `preferred` is as in `Machine`, and `error` is the
/// terminal that no input has.
pub fn find(
    grammar: &Grammar,
    table: &Table,
    covered: &[Conflict],
    preferred: &[usize],
    error: Option<TerminalId>,
) -> Vec<Tie> {
    let mut ties: Vec<Tie> = Vec::new();
    if covered.is_empty() {
        return ties;
    }
    let finder = Finder::new(grammar, table);
    let shortest = shortest_without(grammar, error);
    let machine = |steps| {
        let mut machine = Machine::new(grammar, table, steps);
        machine.preferred = preferred;
        machine.error = error;
        machine
    };
    let is_known =
        |ties: &[Tie], clash| ties.iter().any(|tie| actions(tie.clash) == actions(clash));
    let mut unfinished = Vec::new();
    let mut left = ALL_DERIVATION_STEPS;
    for clash in in_turns(covered) {
        if left == 0 {
            break;
        }
        if is_known(&ties, clash) {
            continue;
        }
        let fork = finder.lr_fork(clash.state, clash.terminal, [clash.rival, Some(clash.reduced)]);
        let mut steps = DERIVATION_STEPS;
        let found = finder.two_trees(&fork, &mut steps);
        left = left.saturating_sub(SETUP_STEPS + DERIVATION_STEPS - steps);
        match found {
            Some(examples)
                if is_tied(machine(SENTENCE_STEPS), &shortest, &examples[0]) == Some(true) =>
            {
                ties.push(Tie { clash, examples });
            }
            // There is nothing more to try.
            None if steps > 0 => {}
            _ => unfinished.push(clash),
        }
    }
    left = ALL_WORD_STEPS;
    for clash in unfinished {
        if left == 0 {
            break;
        }
        if is_known(&ties, clash) {
            continue;
        }
        let mut machine = machine(WORD_STEPS);
        let found = word_search::search(&mut machine, &finder, &shortest, clash);
        // Finding a way to the conflict visits the table's states.
        left = left.saturating_sub(table.states().len() + WORD_STEPS - machine.steps);
        let is_covered = |tie: &Tie| {
            covered
                .iter()
                .any(|it| (it.state, it.terminal) == (tie.clash.state, tie.clash.terminal))
        };
        if let Some(tie) = found.filter(|tie| is_covered(tie) && !is_known(&ties, tie.clash)) {
            ties.push(tie);
        }
    }
    ties
}

fn actions(clash: Clash) -> (ProductionId, Option<ProductionId>) {
    (clash.reduced, clash.rival)
}

/// The clashes of the conflicts: first one of each pair of actions, then a second, and so on. Those
/// on a terminal that their pair has had come last.
fn in_turns(conflicts: &[Conflict]) -> Vec<Clash> {
    let mut clashes = Vec::new();
    let mut counts = HashMap::new();
    for conflict in conflicts {
        for clash in Clash::all(conflict) {
            let repeats: &mut usize =
                counts.entry((actions(clash), Some(clash.terminal))).or_default();
            *repeats += 1;
            let repeats = *repeats;
            let turn = counts.entry((actions(clash), None)).or_default();
            *turn += usize::from(repeats == 1);
            clashes.push((repeats, *turn, clash));
        }
    }
    clashes.order();
    clashes.into_iter().map(|it| it.2).gather()
}

/// Whether a shortest sentence of the example's form has two best readings, if that can be told.
fn is_tied(mut machine: Machine, shortest: &Shortest, example: &Example) -> Option<bool> {
    let grammar = machine.grammar;
    let root = example.tree.root();
    let start =
        grammar.starts().iter().position(|&it| root.label().symbol(grammar) == it.into())?;
    let leaves: Vec<Symbol> = root.leaves().gather();
    let mut word = shortest.word(grammar, &leaves, SENTENCE_STEPS)?;
    word.push(TerminalId::END);
    Some(machine.run(start, &word)?.first()?.is_tied)
}
