//! What could have come where the parser stopped: exactly, and as a message should say it.
//!
//! A message says a named rule in place of its first tokens, and equal names once. If that still
//! leaves a long list, it keeps what leads most directly to the end of whatever is open.

use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt::Write;

use super::{Base, EntryId, Outcome, Tables, Trial, Wording};
use crate::tokens::END;

/// The most things that a message lists in full.
const MAX_LISTED: usize = 8;

/// How many things of a longer list it names.
const MAX_PICKED: usize = 3;

/// What a parser can take.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expected {
    /// In order, but with [`END`] last.
    pub terminals: Vec<u16>,
    /// The same in words: `an expression or ")"`.
    pub words: String,
    /// Whether the words only count most of it.
    pub(crate) is_abridged: bool,
    /// If so: the closers of the pairs that are open, unless those are too many.
    pub(crate) awaited: Option<Vec<u16>>,
    /// The span of an alternative whose guard was false, if that left the parser no way on.
    pub refused: Option<(usize, usize)>,
}

/// How far out a token attaches, and so how much of what is open it finishes. The fields are
/// compared in order, and the least is the outermost.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Attachment {
    /// The entry of the stack on which the token's production stands.
    pub floor: EntryId,
    pub moves: Reverse<usize>,
    /// Whether that production is left-recursive, as an operator's is.
    pub continues: bool,
    /// How many entries that the token has brought about lie between the floor and the production.
    pub above: usize,
}

/// A token or a named rule in a message.
struct Thing<'t> {
    name: &'t str,
    /// `None` for a rule.
    terminal: Option<u16>,
    attachment: Attachment,
    /// Whether it is taken with no rule finished before it.
    is_next: bool,
}

impl Expected {
    /// The words for `terminals`, which can come after the stack whose top is `top`, or after
    /// another reading of the same text.
    pub(crate) fn at(
        tables: &Tables<'_>,
        trial: &mut Trial,
        base: &impl Base,
        top: EntryId,
        terminals: Vec<u16>,
    ) -> Self {
        let wording = Wording::new(tables);
        let mut things = Vec::<Thing>::new();
        for &terminal in &terminals {
            let steps = trial.steps;
            let outcome = trial.run(tables, base, top, terminal);
            if outcome == Outcome::Refused {
                trial.kept = top;
                trial.pushed.clear();
            }
            let mut attachment = Attachment { floor: top, ..Attachment::default() };
            if outcome != Outcome::Refused {
                let state = trial.pushed.last().map_or(base.state(top), |&state| state as usize);
                let popped = wording.behind(state).saturating_sub(trial.pushed.len());
                attachment = Attachment {
                    floor: base.below(trial.kept, popped),
                    above: trial.pushed.len().saturating_sub(wording.behind(state)),
                    moves: Reverse(trial.steps - steps),
                    continues: wording.continues(state),
                };
            }
            // A rule that starts here starts in a state with only empty rules on top of it.
            let mut names = Vec::new();
            let is_next = trial.kept == top;
            if is_next {
                wording.rules_starting(base.state(top), terminal, |name| names.push(name));
            }
            for &state in
                &trial.pushed[..trial.pushed.len() - usize::from(outcome == Outcome::Shifted)]
            {
                if names.is_empty() {
                    wording.rules_starting(state as usize, terminal, |name| names.push(name));
                }
            }
            let own = names.is_empty().then_some(terminal);
            names.extend(own.map(|terminal| tables.name(terminal)));
            for name in names {
                if things.iter().all(|thing| thing.name != name) {
                    things.push(Thing { name, terminal: own, attachment, is_next });
                }
            }
        }
        let is_abridged = things.len() > MAX_LISTED;
        let awaited = if is_abridged { wording.awaited(base, top) } else { None };
        Self { terminals, words: in_words(&things, &wording), is_abridged, awaited, refused: None }
    }

    /// Whether there are too many terminals to list, were it not for names.
    pub(crate) fn has_many_terminals(&self) -> bool {
        self.terminals.len() > MAX_LISTED
    }
}

/// `a, b or c`; or `a or b (or 20 others)`.
fn in_words(things: &[Thing<'_>], wording: &Wording<'_>) -> String {
    let is_said = pick(things, wording);
    let mut said = Vec::new();
    for (thing, is_said) in things.iter().zip(is_said) {
        if is_said {
            said.push(thing.name);
        }
    }
    let others = things.len() - said.len();
    let mut words = String::new();
    for (index, name) in said.iter().enumerate() {
        if index > 0 {
            words.push_str(if index + 1 == said.len() { " or " } else { ", " });
        }
        words.push_str(name);
    }
    if others > 0 {
        // Writing to a `String` can't fail.
        _ = write!(words, " (or {others} others)");
    }
    words
}

/// For each thing, whether the message names it.
fn pick(things: &[Thing<'_>], wording: &Wording<'_>) -> Vec<bool> {
    let mut is_picked = alloc::vec![things.len() <= MAX_LISTED; things.len()];
    if things.len() <= MAX_LISTED {
        return is_picked;
    }
    let outermost = things.iter().map(|thing| thing.attachment).min();
    let is_outermost = |thing: &Thing| Some(thing.attachment) == outermost;
    let few_are_outermost = things.iter().filter(|it| is_outermost(it)).count() <= MAX_PICKED;
    // After an operand, a named rule would be one operator among many.
    let nothing_is_whole = things.iter().all(|thing| thing.is_next);
    let tiers: [&dyn Fn(&Thing) -> bool; 8] = [
        &|thing| thing.terminal.is_some_and(|it| wording.is_closer(it)),
        &|thing| few_are_outermost && is_outermost(thing),
        &|thing| thing.terminal.is_none() && nothing_is_whole,
        &|thing| thing.terminal.is_some_and(|it| wording.is_separator(it)),
        &|thing| thing.terminal == Some(END),
        // The rest are for when nothing ends: any example helps, and a rule, a name or a number most.
        &|thing| thing.terminal.is_none(),
        &|thing| thing.terminal.is_some_and(|it| !wording.is_literal(it)),
        &|_| true,
    ];
    let mut count = 0;
    for (tier, belongs) in tiers.iter().enumerate() {
        if tier == 5 && count > 0 {
            break;
        }
        for (thing, is_picked) in things.iter().zip(&mut is_picked) {
            if count < MAX_PICKED && !*is_picked && belongs(thing) {
                *is_picked = true;
                count += 1;
            }
        }
    }
    is_picked
}
