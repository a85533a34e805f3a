//! The errors of a repaired input, each with its repair in words and as edits.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::Repaired;
use super::edits::edits;
use super::layout_edits::Rewrite;
use super::mistake::{Change, Mistake, Stretch};
use crate::error::{Edit, Error, ErrorKind, Reporter, slips_for, without_article};
use crate::lr::Wording;
use crate::tokens::Token;

/// The most changes of one repair that its message lists.
const MAX_LISTED: usize = 8;

impl Repaired<'_> {
    /// One error for each mistake, in order. `lexer_error` is asked for the error of an `extern`
    /// lexer at the token with some number, skipped text aside.
    pub fn errors<E>(&self, mut lexer_error: impl FnMut(usize) -> Option<E>) -> Vec<Error<E>> {
        let mut reporter = Reporter::new(self.source);
        let mut errors = Vec::new();
        let (mut counted, mut number) = (0, 0);
        for (mistake, edits) in self.mistakes.iter().zip(self.edits()) {
            let repair = self.describe(mistake, &mut reporter);
            let mut error = reporter.syntax_error(self.tables, &mistake.fault);
            error = error.with_repair(repair, edits);
            if let Some(keyword) = self.corrected_keyword(mistake) {
                error = error.with_suggestion(keyword);
            }
            if let Some(index) = mistake.invalid {
                number += self.record.unskipped(counted..index).count();
                counted = index;
                if let Some(cause) = lexer_error(number) {
                    error = error.with_kind(ErrorKind::Action(cause));
                }
            }
            errors.push(error);
        }
        if let Some((reason, span)) = self.settlement.unsettled(errors.len()) {
            errors.push(reporter.error(reason.kind(), span));
        }
        errors
    }

    /// The edits of each mistake. The `error` element mends no text, so where it was used they are
    /// those of the repairs without it, each with the last mistake that doesn't come after it.
    /// Repairs that lie among each other's changes all go with the first of their mistakes.
    #[cfg_attr(debug_assertions, inline)]
    fn edits(&self) -> Vec<Vec<Edit>> {
        if let Some(rewrites) = &self.rewrites {
            return self.shared_out(rewrites);
        }
        let mut groups = Vec::<(usize, usize, Vec<Change>)>::new();
        let mut reached = 0;
        for (index, mistake) in self.mended.as_ref().unwrap_or(&self.mistakes).iter().enumerate() {
            let is_reached = |next: &Mistake| next.fault.token.start <= mistake.fault.token.start;
            while self.mistakes.get(reached + 1).is_some_and(is_reached) {
                reached += 1;
            }
            let mut owner = if self.mended.is_some() { reached } else { index };
            let mut changes = mistake.changes.clone();
            let start = changes.iter().map(|it| it.range().start).min().unwrap_or(usize::MAX);
            let mut end = changes.iter().map(|it| it.range().end).max().unwrap_or(0);
            while let Some(mut last) = groups.pop_if(|last| last.0 == owner || last.1 > start) {
                last.2.append(&mut changes);
                (owner, end, changes) = (last.0, end.max(last.1), last.2);
            }
            groups.push((owner, end, changes));
        }
        let wording = Wording::new(self.tables);
        let mut all = alloc::vec![Vec::new(); self.mistakes.len()];
        for (owner, _, changes) in groups {
            if let Some(slot) = all.get_mut(owner) {
                *slot = edits(changes, &wording, self.source).unwrap_or_default();
            }
        }
        all
    }

    /// Gives each rewrite to the first mistake in its stretch, or else to the last one before.
    #[cfg_attr(debug_assertions, inline)]
    fn shared_out(&self, rewrites: &[Rewrite]) -> Vec<Vec<Edit>> {
        let start = |index: usize| {
            let mistake = self.mistakes.get(index)?;
            Some(mistake.changes.first().map_or(mistake.fault.token.start, |it| it.range().start))
        };
        let mut all = alloc::vec![Some(Vec::new()); self.mistakes.len()];
        let mut passed = 0;
        for Rewrite { stretch, edit } in rewrites {
            while start(passed).is_some_and(|start| start < stretch.start) {
                passed += 1;
            }
            passed += usize::from(start(passed).is_some_and(|start| start <= stretch.end));
            match (all.get_mut(passed.saturating_sub(1)), edit) {
                (Some(Some(edits)), Some(edit)) => edits.push(edit.clone()),
                (Some(edits), None) => *edits = None,
                _ => {}
            }
        }
        all.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The literal that the repair put in place of a text that is nearly it.
    fn corrected_keyword(&self, mistake: &Mistake) -> Option<&[u8]> {
        let [Change::Missing { terminal, .. }, Change::Unexpected(word) | Change::Skipped(word)] =
            mistake.changes[..]
        else {
            return None;
        };
        let wording = Wording::new(self.tables);
        let text = self.source?.get(word.first.start..word.end)?;
        slips_for(&wording, (word.first.kind, text), terminal).map(|_| wording.text(terminal))
    }

    /// `missing ";"`, `unexpected ")"`, or several of those. It says where, if that is before the
    /// place where the parser stopped.
    #[cfg_attr(debug_assertions, inline)]
    fn describe(&self, mistake: &Mistake, reporter: &mut Reporter<'_>) -> String {
        let mut words = String::new();
        let mut previous = None;
        let mut total = 0;
        for change in &mistake.changes {
            let count = match *change {
                Change::Missing { count, .. } => count as usize,
                // The lexer's own words say all there is to say.
                Change::Skipped(it)
                    if it.first.start == it.end && mistake.fault.complaint.is_some() =>
                {
                    0
                }
                Change::Unexpected(_) | Change::Skipped(_) => 1,
            };
            for _ in total..MAX_LISTED.min(total + count) {
                let (verb, object) = match *change {
                    Change::Missing { terminal, .. } => {
                        ("missing", self.tables.name(terminal).into())
                    }
                    Change::Unexpected(tokens) => ("unexpected", self.quote(tokens, reporter)),
                    Change::Skipped(tokens) => ("skipped", self.quote(tokens, reporter)),
                };
                // Writing to a `String` can't fail.
                _ = match previous.replace((verb, change.start())) {
                    None => write!(words, "{verb} {object}"),
                    Some(same) if same == (verb, change.start()) => write!(words, " {object}"),
                    Some(_) => write!(words, ", {verb} {object}"),
                };
            }
            total += count;
        }
        if total > MAX_LISTED {
            _ = write!(words, " and {} more", total - MAX_LISTED);
        }
        if let Some(change @ (Change::Missing { .. } | Change::Unexpected(_))) =
            mistake.changes.first()
            && mistake.is_repaired_earlier
        {
            _ = match reporter.position(change.start()) {
                (0, _) => write!(words, " at byte {}", change.start()),
                (line, column) => write!(words, " at {line}:{column}"),
            };
        }
        words
    }

    /// The text of some tokens or, if they have none, the name of the first.
    fn quote(&self, tokens: Stretch, reporter: &Reporter<'_>) -> String {
        let is_layout = tokens.count == 1 && tokens.first.is_weightless;
        let Stretch { first: Token { start, .. }, mut end, .. } = tokens;
        // The tokens of a layout bring line breaks and indentation with them.
        if let Some(source) = self.source.filter(|_| self.rewrites.is_some()) {
            end = start + source[start..end].trim_ascii_end().len();
        }
        if let Some(text) = reporter.text((start, end)).filter(|_| !is_layout) {
            return text;
        }
        let name = without_article(self.tables.name(tokens.first.kind));
        match tokens.count {
            1 => name.into(),
            count => alloc::format!("{name} and {} more", count - 1),
        }
    }
}
