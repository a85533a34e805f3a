//! A warning about `#[ignore_case]` on "été", which matches "éTé" and not "ÉTÉ".

use lfa_theory::light::Gather;

use super::scope::Scope;
use crate::codes::UNFOLDED_CASE;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Lexicon, Pattern};

pub fn warn(scope: &Scope, lexicon: &Lexicon, diagnostics: &mut Diagnostics) {
    let Lexicon::Patterns(lexicon) = lexicon else { return };
    let mut unvisited: Vec<_> = lexicon.patterns.iter().gather();
    while let Some(pattern) = unvisited.pop() {
        unvisited.extend(pattern.parts());
        if let Pattern::Literal { bytes, ignore_case: true, place } = pattern
            && let Ok(text) = str::from_utf8(bytes)
            && let Some(letter) = text.chars().find(|&letter| has_other_case(letter))
            && !is_allowed(scope, *place)
        {
            let message = format!(
                "`#[ignore_case]` folds only ASCII letters, so {text:?} doesn't match another case of `{letter}`"
            );
            let flags = if scope.grammar.header.bytes { "iu" } else { "i" };
            let help = format!(
                "write a regular expression that starts with `(?{flags})`, which folds every letter, \
                 or put `#[allow(unused)]` on the token or the rule"
            );
            diagnostics.push(Diagnostic::warning(UNFOLDED_CASE, *place, message).with_help(help));
        }
    }
}

fn has_other_case(letter: char) -> bool {
    let text = letter.to_string();
    !letter.is_ascii() && (text.to_lowercase() != text || text.to_uppercase() != text)
}

/// Whether the literal at `place` is in a token or a rule that has `#[allow(unused)]`.
fn is_allowed(scope: &Scope, place: Place) -> bool {
    let Some([at, _]) = place.ends() else { return false };
    let has_it = |place: Place| place.ends().is_some_and(|[first, last]| first <= at && at <= last);
    for (_, rule) in scope.rules() {
        for alternative in &rule.alternatives {
            let has_place = alternative.sequences.iter().any(|sequence| has_it(sequence.place));
            if rule.attributes.allows_unused && has_place {
                return true;
            }
        }
    }
    scope.tokens().any(|(_, token)| token.attributes.allows_unused && has_it(token.place))
}
