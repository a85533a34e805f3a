//! Looks for a sentence with two trees by running the parser both ways from a conflict.
//!
//! The search over derivations loses itself in a long ladder of precedence levels, and so misses
//! `f<a>(b)`, a call and two comparisons. Here a ladder costs only a few moves for each token, and
//! the tokens that are tried are the few that both ways can take.

use lfa_theory::counterexample::{Counterexample, Example, Finder};
use lfa_theory::grammar::{Label, Shortest, Symbol, TerminalId, TerminalSet, Tree};
use lfa_theory::light::{Gather, HashSet};
use lfa_theory::lr::{Action, StateId};

use super::groups::Clash;
use super::reading::MAX_STEPS;
use super::stacks::{Machine, Stack, take_lowest};
use super::ties::Tie;

/// The moves for finishing a sentence that has a tie, and for parsing it again.
const FINISHING_STEPS: usize = 10_000;

/// Two best trees of a sentence that goes through `clash`. They may part at another conflict.
pub fn search(
    machine: &mut Machine,
    finder: &Finder,
    shortest: &Shortest,
    clash: Clash,
) -> Option<Tie> {
    let grammar = machine.grammar;
    let fork = finder.lr_fork(clash.state, clash.terminal, [clash.rival, Some(clash.reduced)]);
    let Counterexample::Continuations([example, _]) = finder.explain(&fork, &mut 0) else {
        return None;
    };
    let root = example.tree.root();
    let start =
        grammar.starts().iter().position(|&it| root.label().symbol(grammar) == it.into())?;
    let before: Vec<Symbol> = root.leaves().take(example.dot).gather();
    let mut word = shortest.word(grammar, &before, MAX_STEPS)?;
    word.push(clash.terminal);

    let mut open = vec![(machine.run(start, &word)?, word)];
    let mut seen = HashSet::new();
    while let Some((stacks, word)) = take_lowest(&mut open) {
        if let Some(tied) = stacks.iter().find(|stack| stack.is_tied) {
            let steps = std::mem::replace(&mut machine.steps, FINISHING_STEPS);
            // The last token only made the readings meet, and a shorter ending may do so too.
            let shorter = word[..word.len() - 1].to_vec();
            let sentence = machine.run(start, &shorter).and_then(|it| machine.finish(it, shorter));
            let tie = sentence.and_then(|sentence| trees(machine, start, sentence)).or_else(|| {
                let sentence = machine.finish(vec![tied.clone()], word)?;
                trees(machine, start, sentence)
            });
            machine.steps = steps;
            return tie;
        }
        for terminal in shared_terminals(machine, &stacks).iter() {
            let stacks = machine.feed(&stacks, terminal)?;
            let states: Vec<Vec<StateId>> = stacks.iter().map(|it| it.states.clone()).gather();
            if stacks.iter().any(|stack| stack.is_tied) || stacks.len() > 1 && seen.insert(states) {
                open.push((stacks, [&word[..], &[terminal]].concat()));
            }
        }
    }
    None
}

/// The terminals for which two of the stacks have an action.
fn shared_terminals(machine: &Machine, stacks: &[Stack]) -> TerminalSet {
    let mut once = TerminalSet::new();
    let mut twice = TerminalSet::new();
    for stack in stacks {
        let terminals = machine.next_terminals(std::slice::from_ref(stack));
        twice.union_with(&once.intersection(&terminals));
        once.union_with(&terminals);
    }
    twice
}

/// The two best trees of a sentence, if it has two, and where they first part.
fn trees(machine: &mut Machine, start: usize, mut word: Vec<TerminalId>) -> Option<Tie> {
    let Machine { grammar, table, .. } = *machine;
    word.push(TerminalId::END);
    let [first, second] = machine.tied_moves(start, &word)?;
    let mut states = vec![table.start(grammar.starts()[start])?];
    let mut dot = 0;
    let mut common = 0;
    while first.get(common)? == second.get(common)? {
        let next = match first[common] {
            Label::Leaf(_) => {
                let Action::Shift(next) = table.action(*states.last()?, word[dot])? else {
                    return None;
                };
                dot += 1;
                next
            }
            Label::Branch(id) => {
                let production = &grammar.productions()[id];
                states.truncate(states.len() - production.body.len());
                table.goto(*states.last()?, production.head)?
            }
        };
        states.push(next);
        common += 1;
    }
    let reduced = |moves: &[Label]| match moves[common] {
        Label::Leaf(_) => None,
        Label::Branch(id) => Some(id),
    };
    // The shift, or the earlier production, is first.
    let [first, second] =
        if reduced(&first) < reduced(&second) { [first, second] } else { [second, first] };
    let clash = Clash {
        reduced: reduced(&second)?,
        terminal: word[dot],
        state: *states.last()?,
        rival: reduced(&first),
    };
    let example =
        |moves: Vec<Label>| Example::at(grammar, Tree::from_postorder(grammar, moves)?, common);
    Some(Tie { clash, examples: [example(first)?, example(second)?] })
}
