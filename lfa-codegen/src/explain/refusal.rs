//! The build errors for a grammar that its engine doesn't take.

use lfa_theory::lr::{ConflictCounts, EndlessReduction};

use super::covered::Coverage;
use super::phrases::{alternative, terminal};
use super::written::{Call, Written};
use super::{Explanation, describe};
use crate::analyse::{self, Cause, Refusal};
use crate::codes::{ENDLESS_REDUCTION, TOO_MANY_STATES, UNEXPECTED_COUNT};
use crate::diagnostic::{Diagnostic, Diagnostics, MAX_SHOWN};
use crate::ir::ExpectedConflicts;

pub fn report(call: Call, refusal: &Refusal, diagnostics: &mut Diagnostics) {
    let (subject, header) = (Written::refused(call, refusal), &refusal.module.header);
    match (&refusal.cause, header.expected_conflicts) {
        (Cause::Limit(limit), _) => {
            let message = format!(
                "the grammar is too large for its parser to be built: {limit}\n\
                 note: states multiply where several rules can be under way at once, each begun at another token\n\
                 note: to repair it, let the rules accept more, and check the rest in an action"
            );
            diagnostics.push(Diagnostic::error(TOO_MANY_STATES, header.engine_place, message));
        }
        (Cause::Endless(endless), _) => diagnostics.push(endless_reduction(&subject, endless)),
        (Cause::Unexpected(table), Some(expected)) => {
            let found = table.conflict_counts();
            diagnostics.push(unexpected_count(&subject, expected, found));
            if found.shift_reduce <= expected.shift_reduce
                && found.reduce_reduce <= expected.reduce_reduce
            {
                return;
            }
        }
        _ => {}
    }
    let Some(coverage) = Coverage::of(refusal) else { return };
    for explanation in describe(&subject, coverage.conflicts(), MAX_SHOWN) {
        diagnostics.push(conflict(&subject, explanation));
    }
}

fn conflict(subject: &Written, explanation: Explanation) -> Diagnostic {
    let place = |production| subject.module.productions[production].place;
    let error =
        Diagnostic::error(explanation.code, place(explanation.productions[0]), explanation.message);
    let error = explanation.helps.iter().fold(error, Diagnostic::with_help);
    explanation.rival.into_iter().fold(error, |error, rival| {
        error.with_related(place(rival), "this is the alternative that it competes with")
    })
}

fn unexpected_count(
    subject: &Written,
    expected: ExpectedConflicts,
    found: ConflictCounts,
) -> Diagnostic {
    let ConflictCounts { shift_reduce, reduce_reduce } = found;
    let message = format!(
        "the grammar has {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts, but {} and {} are expected",
        expected.shift_reduce, expected.reduce_reduce,
    );
    let error = Diagnostic::error(UNEXPECTED_COUNT, expected.place, message);
    let mut module = subject.call.module.clone();
    module.header.expected_conflicts =
        Some(ExpectedConflicts { shift_reduce, reduce_reduce, ..expected });
    match analyse::attempt(&module, subject.engine, false) {
        Err(_) => error,
        Ok(_) if found == ConflictCounts::default() => error.with_help("remove #[expect_conflicts]"),
        Ok(_) => error.with_help(format!(
            "if they are as you mean, write #[expect_conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
        )),
    }
}

fn endless_reduction(subject: &Written, endless: &EndlessReduction) -> Diagnostic {
    let message = format!(
        "the parser would never stop: on {}, it finishes {} again and again, and reads nothing\n\
         note: a rule can begin with itself with nothing read, and its conflict is settled in favour of doing so\n\
         note: to repair it, make sure that each round takes at least one token",
        terminal(subject, endless.terminal),
        alternative(subject, endless.production),
    );
    Diagnostic::error(
        ENDLESS_REDUCTION,
        subject.module.productions[endless.production].place,
        message,
    )
}
