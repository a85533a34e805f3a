//! Checks the proposed fixes, and keeps those that work.
//!
//! A fix works if the analysis, run again with it, has none of the group's conflicts and no new one.
//! One that makes the parser refuse a sentence of the grammar is a last resort, and says so.

use std::borrow::Cow;

use lfa_theory::grammar::Symbol;
use lfa_theory::light::{AddAll, Gather};
use lfa_theory::lr::Table;

use super::edits::{Edit, Fix};
use super::example_search::{ExampleSearch, Finding, Verdict};
use super::groups::{Clash, Group};
use super::rerun::{Rerun, Sentence};
use super::subject::{Conflicts, Mark, Marks, Subject, marks};
use super::tiers::Tier;
use super::{losses, phrases, proposals, reading_on};
use crate::ll::Obstacle;

/// The work that checking one grammar's fixes may take. A rerun costs the grammar's LR states.
const MAX_WORK: usize = 30_000;
/// The reruns that even the largest grammar gets.
const LEAST_RERUNS: usize = 3;
/// How many of the other groups that a fix settles give sentences to try it on.
const MOST_ALIKE_TRIED: usize = 4;
/// How many examples show the trees that a guess at precedence gives.
const MOST_GUESSES: usize = 3;

pub struct Fixer<'a> {
    subject: &'a dyn Subject,
    table: &'a Table,
    before: Marks,
    reruns: Vec<(Vec<Edit>, Option<Rerun>)>,
    most_reruns: usize,
}

/// The search for one group's fixes.
struct Trial {
    /// What a fix must remove.
    marks: Marks,
    /// What it should still accept.
    sentences: Vec<Sentence>,
    last_resort: Option<Fix>,
}

impl<'a> Fixer<'a> {
    pub fn new(subject: &'a dyn Subject, conflicts: Conflicts<'a>) -> Self {
        // A fix may bring to light an ambiguity in a covered conflict. That is no new one.
        let parts = Conflicts { covered: &[], ..conflicts }.parts();
        let before = marks(subject.grammar(), parts, &|id| subject.spelling(id));
        let most_reruns = (MAX_WORK / conflicts.table.states().len().max(100)).max(LEAST_RERUNS);
        Self { subject, table: conflicts.table, before, reruns: Vec::new(), most_reruns }
    }

    /// Whether no further fix can be checked.
    pub fn is_spent(&self) -> bool {
        self.reruns.len() >= self.most_reruns
    }

    pub fn fixes(
        &mut self,
        group: &Group,
        finding: &Finding,
        search: &mut ExampleSearch,
    ) -> Vec<Fix> {
        let (subject, source) = (self.subject, group.source());
        let declarations = match group.obstacle {
            _ if source.clashes.is_empty() => Vec::new(),
            None | Some(Obstacle::Unsettled) => proposals::declarations(subject, source, finding),
            Some(_) => proposals::declarations(subject, source, &search.examine(source)),
        };
        // However operators are ordered, they take the same sentences.
        let is_safe = declarations.is_empty() || source.is_operators || self.is_spent();
        let mut sentences = if is_safe { Vec::new() } else { search.sentences(source) };
        if declarations.iter().any(Fix::respells) {
            sentences.add_all(search.sentences_with_gaps());
        }
        let trial = &mut Trial { marks: self.marks_of(group), sentences, last_resort: None };
        if let Some(fix) = self.first_that_works(declarations.clone(), trial) {
            return vec![fix];
        }
        let ladders = subject.relaxations();
        // No engine takes an ambiguous grammar.
        let mut fixes = Vec::new();
        if finding.verdict != Verdict::Ambiguous || group.obstacle.is_some() {
            for ladder in &ladders {
                fixes.add_all(self.first_that_works(ladder.clone(), trial));
            }
        }
        if fixes.is_empty() {
            let mut inlining = Vec::new();
            if finding.verdict != Verdict::Ambiguous {
                inlining = reading_on::inlining(subject, source);
            }
            let mut edits = declarations;
            edits.add_all(inlining.first().cloned());
            let mut tried = inlining;
            for ladder in &ladders {
                for rung in ladder {
                    for edit in &edits {
                        tried.push(rung.and(edit));
                    }
                }
            }
            fixes.add_all(self.first_that_works(tried, trial));
        }
        let last_resort = trial.last_resort.take().filter(|_| fixes.is_empty());
        for choices in reading_on::lookahead(subject, group, finding) {
            fixes.add_all(self.first_that_works(choices, trial));
        }
        fixes.add_all(last_resort);
        fixes
    }

    /// Notes the trees that new precedence lines give, where no convention says which are usual.
    pub fn show_guesses(&self, fix: &mut Fix, group: &Group, search: &mut ExampleSearch) {
        let (subject, grammar) = (self.subject, self.subject.grammar());
        let has_lines = fix.edits.iter().any(|edit| matches!(edit, Edit::Line(..)));
        let Some(after) = self.removing(fix, &Marks::new()).filter(|_| has_lines) else { return };
        let is_usual = |symbol: &Symbol| Tier::is_conventional(grammar.name(*symbol));
        let is_inlined = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if fix.edits.contains(&Edit::Inline(rule)));
        let is_guess = |clash: &&Clash| {
            !is_usual(&clash.terminal.into())
                || !subject.body(clash.reduced).iter().any(|it| is_usual(it) || is_inlined(it))
        };
        // A prefix operator's reach is the likeliest to surprise.
        let is_prefix =
            |clash: &Clash| matches!(subject.body(clash.reduced), [Symbol::Terminal(_), ..]);
        let mut shown = Vec::new();
        let mut guesses = Vec::new();
        for wants_prefix in [true, false] {
            for clash in group.clashes.iter().filter(is_guess) {
                if is_prefix(clash) != wants_prefix
                    || shown.contains(&clash.reduced)
                    || shown.len() == MOST_GUESSES
                {
                    continue;
                }
                shown.push(clash.reduced);
                if let Some(sentence) = search.ambiguous_sentence(clash)
                    && let Some(groups) = after.groups(grammar, &sentence)
                    && !groups.is_empty()
                {
                    guesses.push(phrases::grouped(subject, &sentence.word, &groups));
                }
            }
        }
        fix.guesses = guesses;
    }

    /// Whether `fix`, which works for another group, is a declaration that works for `group` too.
    pub fn also_settles(&self, fix: &Fix, group: &Group) -> bool {
        let is_declaration = |edit: &Edit| !matches!(edit, Edit::Method(_) | Edit::DropStrict);
        fix.edits.iter().all(is_declaration)
            && !fix.reads_ahead()
            && self.removing(fix, &self.marks_of(group)).is_some()
    }

    /// Notes a sentence that `fix` loses by settling the `others` too.
    pub fn try_on(&self, fix: &mut Fix, others: &[Group], search: &ExampleSearch) {
        let sources = others.iter().map(Group::source).filter(|it| !it.is_operators);
        let lost =
            |source| self.lost(self.removing(fix, &Marks::new())?, &search.sentences(source));
        if fix.lost.is_none() {
            fix.lost = sources.take(MOST_ALIKE_TRIED).find_map(lost);
        }
    }

    fn marks_of(&self, group: &Group) -> Marks {
        let related = group.related.iter().flat_map(|related| &related.parts);
        let parts = group.parts.iter().chain(related).copied().gather();
        marks(self.subject.grammar(), parts, &|id| self.subject.spelling(id))
    }

    fn first_that_works(&mut self, fixes: Vec<Fix>, trial: &mut Trial) -> Option<Fix> {
        let subject = self.subject;
        for mut fix in fixes {
            if !self.is_spent() && self.reruns.iter().all(|run| run.0 != fix.edits) {
                let adds_none = |after: &Rerun| {
                    blurred(&after.marks, &fix).is_subset(&blurred(&self.before, &fix))
                };
                self.reruns.push((fix.edits.clone(), subject.rerun(&fix.edits).filter(adds_none)));
            }
            let Some(after) = self.removing(&fix, &trial.marks) else { continue };
            fix.lost = self.lost(after, &trial.sentences);
            if fix.lost.is_none() {
                return Some(fix);
            }
            trial.last_resort.get_or_insert(fix);
        }
        None
    }

    /// One of `sentences`, or some input like one, that is refused `after` a fix, in words.
    fn lost(&self, after: &Rerun, sentences: &[Sentence]) -> Option<String> {
        let subject = self.subject;
        let loss = match sentences.iter().find(|it| after.refuses(subject.grammar(), it)) {
            Some(sentence) => losses::Loss { word: sentence.word.clone(), is_sentence: true },
            None => sentences.iter().find_map(|it| losses::near(subject, self.table, after, it))?,
        };
        let rest = if loss.is_sentence { "" } else { " …" };
        let text = phrases::text(subject, &loss.word);
        Some(
            text.map_or("some input".to_owned(), |text| {
                format!("some input, such as: {text}{rest}")
            }),
        )
    }

    /// The rerun with `fix`, if there has been one and it has none of the `marks`.
    fn removing(&self, fix: &Fix, marks: &Marks) -> Option<&Rerun> {
        let after = self.reruns.iter().find(|run| run.0 == fix.edits)?.1.as_ref()?;
        blurred(&after.marks, fix).is_disjoint(&blurred(marks, fix)).then_some(after)
    }
}

/// The marks as they compare across `fix`, which may respell alternatives.
fn blurred<'m>(marks: &'m Marks, fix: &Fix) -> Cow<'m, Marks> {
    if !fix.respells() {
        return Cow::Borrowed(marks);
    }
    let blur = |mark: &Mark| Mark {
        alternative: mark.alternative.replace('*', "+").replace('?', ""),
        ..mark.clone()
    };
    Cow::Owned(marks.iter().map(blur).gather())
}
