//! Conflicts in words: the one report that both the macro and the `lfa` command give.
//!
//! 1. `groups` and `top_down` gather the conflicts that have one cause.
//! 2. `example_search` asks the core, and `word_search`, for each group's examples, and `reading` lays them out.
//! 3. `proposals` and `reading_on` have edits, and `fixes` keeps those with which the analysis loses
//!    the conflict. `losses` looks for input that such a fix refuses.
//! 4. `wording` writes the message, from `paragraphs`, `notes` and, where no fix works, `advice`.
//!
//! A conflict that `#[lookahead]` covers is reported only if `ties` finds two trees for it.
//!
//! They all see the grammar through [`Subject`], which `lfa-codegen` implements for a `grammar!`
//! call and `plain` for a yacc or textbook grammar.

mod advice;
mod brackets;
mod causes;
pub mod edits;
mod example_search;
mod fixes;
mod groups;
mod losses;
mod notes;
pub mod operators;
mod paragraphs;
pub mod phrases;
#[cfg(feature = "inspect")]
mod plain;
mod proposals;
mod reading;
mod reading_on;
pub mod rerun;
mod stacks;
pub mod subject;
mod tiers;
pub mod ties;
mod top_down;
mod word_search;
mod wording;

use lfa_theory::grammar::{ProductionId, TerminalId, TerminalSet, Tree};
use lfa_theory::light::Order;
use lfa_theory::lr::StateId;

use self::example_search::ExampleSearch;
use self::fixes::Fixer;
#[cfg(feature = "inspect")]
pub use self::plain::{describe_ll, describe_lr};
pub use self::subject::Notation;
use self::subject::{Conflicts, Subject};
use self::wording::Case;
use crate::codes::Code;

/// The conflicts that have one cause, in words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The kind of conflict.
    pub code: Code,
    /// A headline, then the examples and the cause.
    pub message: String,
    /// Fixes. The analysis was run again with each, and no longer had these conflicts.
    pub helps: Vec<String>,

    /// The productions that take part. The first is the one to point at.
    pub productions: Vec<ProductionId>,
    /// The production that the first competes with, if it is worth pointing at too.
    pub rival: Option<ProductionId>,
    /// The look-aheads.
    pub terminals: TerminalSet,
    /// The cells of the LR table that it accounts for, in order. An LL conflict has none.
    pub cells: Vec<(StateId, TerminalId)>,
    /// The two trees of a sentential form, if the grammar was found to be ambiguous.
    pub trees: Option<[Tree; 2]>,
}

/// Explains the conflicts, in source order. Those after the first `most` get only a headline.
pub fn describe(subject: &dyn Subject, conflicts: Conflicts, most: usize) -> Vec<Explanation> {
    let mut groups = groups::merge_instances(subject, groups::of(subject, conflicts));
    if groups.is_empty() {
        return Vec::new();
    }
    groups.order_by_key(|group| {
        let site = group.site(subject);
        (subject.position(site), site)
    });
    let mut search = ExampleSearch::new(subject, conflicts.table);
    let mut fixer = Fixer::new(subject, conflicts);
    let mut explanations = Vec::new();
    // The next one is last.
    groups.reverse();
    while let Some(group) = groups.pop() {
        if explanations.len() >= most {
            explanations.push(wording::headline_only(subject, &group));
            continue;
        }
        let finding = search.examine(&group);
        let mut fixes = fixer.fixes(&group, &finding, &mut search);
        // What the same declaration settles has the same cause.
        let mut alike = Vec::new();
        let mut others = Vec::new();
        while let Some(other) = groups.pop() {
            let is_settled = fixes.first().is_some_and(|fix| fixer.also_settles(fix, &other));
            if is_settled { &mut alike } else { &mut others }.push(other);
        }
        groups = others;
        groups.reverse();
        if let Some(fix) = fixes.first_mut() {
            fixer.try_on(fix, &alike, &search);
            fixer.show_guesses(fix, group.source(), &mut search);
        }
        let (method, is_cut_short) = (conflicts.table.method(), fixer.is_spent());
        let (group, finding, alike, fixes) = (&group, &finding, &alike[..], &fixes[..]);
        explanations
            .push(Case { subject, method, group, finding, alike, fixes, is_cut_short }.explain());
    }
    explanations
}
