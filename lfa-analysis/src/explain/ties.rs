//! Searches the conflicts that `#[lookahead]` covers for a sentence with two trees that tie.
//!
//! This runs in every build of such a grammar, so it is brief. Each pair of actions gets a short
//! search, and what steps are left go to those that had more to try. A sentence counts only if the
//! table itself, with its precedence, gives it two best readings.

use lfa_theory::counterexample::{Example, Finder};
use lfa_theory::grammar::{Grammar, ProductionId, Shortest, Symbol, TerminalId};
use lfa_theory::light::{Gather, HashMap, Order};
use lfa_theory::lr::{Conflict, Table};

use super::groups::Clash;
use super::stacks::Machine;

/// For each round: the steps of one search, and of them all.
const ROUNDS: [(usize, usize); 2] = [(200, 8000), (2000, 6000)];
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

/// At most one tie for each pair of actions. `preferred` is as in [`Machine`], and `error` is the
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
    let shortest = Shortest::weighted(grammar, |it| if Some(it) == error { 1000 } else { 1 });
    let mut open = in_turns(covered);
    for (each, mut left) in ROUNDS {
        for clash in std::mem::take(&mut open) {
            if left < each {
                break;
            }
            if ties.iter().any(|tie| actions(tie.clash) == actions(clash)) {
                continue;
            }
            let fork =
                finder.lr_fork(clash.state, clash.terminal, [clash.rival, Some(clash.reduced)]);
            let mut steps = each;
            let found = finder.two_trees(&fork, &mut steps);
            left = left.saturating_sub(SETUP_STEPS + each - steps);
            match found {
                Some(examples) => {
                    let mut machine = Machine::new(grammar, table, SENTENCE_STEPS);
                    machine.preferred = preferred;
                    if is_tied(machine, &shortest, &examples[0]) == Some(true) {
                        ties.push(Tie { clash, examples });
                    }
                }
                None if steps == 0 => open.push(clash),
                None => {}
            }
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
