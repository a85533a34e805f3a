//! Looks for input that the parser takes while a conflict is open, and refuses once it is settled.
//!
//! `#[greedy(NAME)]` on the specifiers of `int x = 1;` settles an ambiguity whose own example is
//! still accepted. What is lost shows only two tokens on. So both tables are run side by side on
//! everything that can come soon after the conflict.

use lfa_theory::grammar::TerminalId;
use lfa_theory::lr::Table;

use super::rerun::{Rerun, Sentence};
use super::stacks::Machine;
use super::subject::Subject;

/// The moves of each table for one sentence, and again for finishing what is lost.
const MAX_STEPS: usize = 5000;
/// How many tokens after the conflict's own are tried.
const MAX_TOKENS: usize = 4;

/// Tokens that are refused after a fix.
pub struct Loss {
    pub word: Vec<TerminalId>,
    /// If not, the word is only the start of some sentence.
    pub is_sentence: bool,
}

/// A loss among the inputs that begin as `sentence` does, up to and including its conflict's token.
pub fn near(
    subject: &dyn Subject,
    before: &Table,
    after: &Rerun,
    sentence: &Sentence,
) -> Option<Loss> {
    let grammar = subject.grammar();
    let mut old = Machine::new(grammar, before, MAX_STEPS);
    old.error = subject.error_terminal();
    let mut new = after.machine(MAX_STEPS);
    let word = sentence.word.get(..sentence.fork? + 1)?.to_vec();
    let longest = word.len() + MAX_TOKENS;
    let new_stacks = new.run(sentence.start, &after.renumbered(grammar, &word)?)?;
    let mut queue = vec![(old.run(sentence.start, &word)?, new_stacks, word)];
    let mut visited = 0;
    while let Some((old_stacks, new_stacks, word)) = queue.get(visited).cloned() {
        visited += 1;
        for terminal in old.next_terminals(&old_stacks).iter() {
            let old_stacks = old.feed(&old_stacks, terminal)?;
            if old_stacks.is_empty() {
                continue;
            }
            let new_stacks = new.feed(&new_stacks, after.renumbered(grammar, &[terminal])?[0])?;
            if new_stacks.is_empty() && terminal == TerminalId::END {
                return Some(Loss { word, is_sentence: true });
            }
            let word = [&word[..], &[terminal]].concat();
            if new_stacks.is_empty() {
                old.steps = MAX_STEPS;
                let finished = old.finish(old_stacks, word.clone());
                return Some(Loss {
                    is_sentence: finished.is_some(),
                    word: finished.unwrap_or(word),
                });
            }
            // With one stack left, the conflict has no more say.
            if old_stacks.len() > 1 && word.len() < longest {
                queue.push((old_stacks, new_stacks, word));
            }
        }
    }
    None
}
