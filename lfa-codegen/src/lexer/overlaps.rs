//! Decides who wins a text that several lexemes match: the one whose language is inside the others'.
//!
//! The automaton of all lexemes at once answers every question of inclusion: one language is inside
//! another if each state that accepts the first accepts the second.

use std::collections::{BTreeMap, BTreeSet};

use lfa_theory::Id;
use lfa_theory::regular::Dfa;

use super::{LexemeId, Lexer};
use crate::codes::{NEVER_WINS, OVERLAP, SWALLOWED};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::{self, Module, Pattern, Patterns};

/// The most overlaps reported for one mode. `n` patterns can have `n²`.
const MAX_REPORTS: usize = 20;

/// Who wins a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ranking {
    pub winner: LexemeId,
    /// Who would win without the winner, if that is clear.
    pub runner_up: Option<LexemeId>,
}

/// Picks each state's winner, or reports where there is none.
pub fn rank(
    matches: &Dfa<Vec<LexemeId>>,
    lexer: &Lexer,
    module: &Module,
    lexicon: &Patterns,
    diagnostics: &mut Diagnostics,
) -> Option<Dfa<Ranking>> {
    let contests: BTreeSet<&[LexemeId]> =
        matches.states().filter_map(|state| Some(&matches.label(state)?[..])).collect();
    let judge = Judge::new(&contests, matches, lexer, module, lexicon);
    let (mut rankings, mut ties) = (BTreeMap::new(), BTreeSet::new());
    for &contest in &contests {
        match judge.winner(contest) {
            Ok(winner) => {
                let rest: Vec<_> = contest.iter().copied().filter(|&l| l != winner).collect();
                let runner_up = (!rest.is_empty()).then(|| judge.winner(&rest).ok()).flatten();
                rankings.insert(contest, Ranking { winner, runner_up });
            }
            Err(tie) => _ = ties.insert(tie),
        }
    }
    let errors = match ties.is_empty() {
        true => judge.losers(&rankings),
        false => ties.iter().take(MAX_REPORTS).map(|&tie| judge.overlap(tie)).collect(),
    };
    if !errors.is_empty() {
        errors.into_iter().for_each(|error| diagnostics.push(error));
        return None;
    }
    let ranked = matches.relabel(|state| Some(rankings[&matches.label(state)?[..]]));
    judge.swallowed(&ranked).into_iter().for_each(|warning| diagnostics.push(warning));
    Some(ranked)
}

struct Judge<'a> {
    /// For each lexeme of the mode, those that match all its texts, itself included.
    supersets: BTreeMap<LexemeId, Vec<LexemeId>>,
    matches: &'a Dfa<Vec<LexemeId>>,
    lexer: &'a Lexer,
    module: &'a Module,
    lexicon: &'a Patterns,
}

impl<'a> Judge<'a> {
    fn new(
        contests: &BTreeSet<&[LexemeId]>,
        matches: &'a Dfa<Vec<LexemeId>>,
        lexer: &'a Lexer,
        module: &'a Module,
        lexicon: &'a Patterns,
    ) -> Self {
        let mut supersets = BTreeMap::new();
        for contest in contests {
            for &lexeme in *contest {
                let others: &mut Vec<_> =
                    supersets.entry(lexeme).or_insert_with(|| contest.to_vec());
                others.retain(|other| contest.binary_search(other).is_ok());
            }
        }
        Self { supersets, matches, lexer, module, lexicon }
    }

    fn is_inside(&self, inner: LexemeId, outer: LexemeId) -> bool {
        self.supersets[&inner].binary_search(&outer).is_ok()
    }

    fn beats(&self, one: LexemeId, other: LexemeId) -> bool {
        self.is_inside(one, other) && !self.is_inside(other, one)
    }

    /// The winner among some lexemes, or two that tie. Skips that act alike don't tie.
    fn winner(&self, contest: &[LexemeId]) -> Result<LexemeId, (LexemeId, LexemeId)> {
        let narrowest = |best, next| if self.beats(next, best) { next } else { best };
        let best = contest.iter().copied().fold(contest[0], narrowest);
        let is_unbeaten = |lexeme| !contest.iter().any(|&other| self.beats(other, lexeme));
        let mut rivals = contest.iter().copied().filter(|&rival| !self.beats(best, rival));
        match rivals.find(|&rival| !self.lexer.act_alike(best, rival) && is_unbeaten(rival)) {
            Some(rival) => Err((best.min(rival), best.max(rival))),
            None => Ok(best),
        }
    }

    fn declared(&self, lexeme: LexemeId) -> &'a ir::Lexeme {
        &self.lexicon.lexemes[lexeme.index()]
    }

    fn name(&self, lexeme: LexemeId) -> String {
        match self.declared(lexeme).terminal {
            Some(terminal) => self.module.tokens[terminal].spelling.clone(),
            None => format!("skip {}", self.declared(lexeme).pattern_spelling),
        }
    }

    /// The pattern as an operand of `-`.
    fn operand(&self, lexeme: LexemeId, is_left: bool) -> String {
        let declared = self.declared(lexeme);
        match self.lexicon.patterns[declared.pattern] {
            _ if !is_left && declared.terminal.is_some() && !self.name(lexeme).contains('"') => {
                self.name(lexeme)
            }
            Pattern::Intersection(..) | Pattern::Difference(..) if is_left => {
                declared.pattern_spelling.clone()
            }
            Pattern::Union(_) | Pattern::Intersection(..) | Pattern::Difference(..) => {
                format!("({})", declared.pattern_spelling)
            }
            _ => declared.pattern_spelling.clone(),
        }
    }

    fn overlap(&self, (first, second): (LexemeId, LexemeId)) -> Diagnostic {
        let is_tie = |contest: &Vec<_>| {
            contest.contains(&first) && contest.contains(&second) && self.winner(contest).is_err()
        };
        let text = self.lexer.show(&self.lexer.readable_text(self.matches, is_tie));
        let is_literal = |lexeme| {
            matches!(self.lexicon.patterns[self.declared(lexeme).pattern], Pattern::Literal { .. })
        };
        let (kept, cut) = if is_literal(second) { (second, first) } else { (first, second) };
        let (kept_name, cut_name) = (self.name(kept), self.name(cut));
        let (reason, help) = if self.is_inside(cut, kept) {
            ("they match the same texts", "keep one of them, and use it in both places".to_owned())
        } else {
            let give = |to, from| {
                let (left, right) = (self.operand(from, true), self.operand(to, false));
                format!(
                    "to `{}`, write `{left} - {right}` for `{}`",
                    self.name(to),
                    self.name(from)
                )
            };
            let mut help = format!("to give such texts {}", give(kept, cut));
            if !is_literal(kept) {
                help += &format!("\n      or {}", give(cut, kept));
            }
            ("each matches texts that the other doesn't", help)
        };
        let message =
            format!("`{cut_name}` and `{kept_name}` overlap: both match {text}, and {reason}");
        Diagnostic::error(OVERLAP, self.declared(cut).place, message)
            .with_help(help)
            .with_related(self.declared(kept).place, format!("`{kept_name}` also matches {text}"))
    }

    /// An error for each lexeme that loses all its texts.
    fn losers(&self, rankings: &BTreeMap<&[LexemeId], Ranking>) -> Vec<Diagnostic> {
        let mut lost_to = BTreeMap::<_, BTreeSet<_>>::new();
        for (contest, ranking) in rankings {
            contest.iter().for_each(|&l| _ = lost_to.entry(l).or_default().insert(ranking.winner));
        }
        lost_to
            .retain(|&lexeme, winners| !winners.iter().any(|&w| self.lexer.act_alike(lexeme, w)));
        let report = |(lexeme, winners): (LexemeId, BTreeSet<LexemeId>)| {
            let mut names: Vec<_> =
                winners.iter().map(|&w| format!("`{}`", self.name(w))).collect();
            if names.len() > 6 {
                names.splice(5.., ["others".to_owned()]);
            }
            let (name, names) = (self.name(lexeme), names.join(" or "));
            let message =
                format!("`{name}` can never win: each text that it matches goes to {names}");
            Diagnostic::error(NEVER_WINS, self.declared(lexeme).place, message)
                .with_help("remove it; a rule can stand for a choice of tokens")
        };
        lost_to.into_iter().map(report).collect()
    }

    /// A warning for each token that a skip takes along with the text after it, as `\s+` does `"\n"`.
    fn swallowed(&self, ranked: &Dfa<Ranking>) -> Vec<Diagnostic> {
        let is_skip = |lexeme: LexemeId| self.lexer.lexemes[lexeme].terminal.is_none();
        let mut warnings = Vec::new();
        for (&token, supersets) in self.supersets.iter().filter(|&(&token, _)| !is_skip(token)) {
            let Some(&skip) = supersets.iter().find(|&&other| is_skip(other)) else { continue };
            let text_of = |lexeme| self.lexer.readable_text(ranked, |r| r.winner == lexeme);
            let text = [text_of(token), text_of(skip)].concat();
            let end =
                ranked.run(self.lexer.classes_in(&text)).and_then(|state| ranked.label(state));
            if end.is_some_and(|ranking| ranking.winner == skip) {
                let (name, skip, text) =
                    (self.name(token), self.name(skip), self.lexer.show(&text));
                let message = format!("`{skip}` can swallow `{name}`: all of {text} is skipped");
                let help =
                    "the longest match wins, so leave the token's characters out of the skip";
                warnings.push(
                    Diagnostic::warning(SWALLOWED, self.declared(token).place, message)
                        .with_help(help),
                );
            }
        }
        warnings
    }
}

impl Lexer {
    /// Whether it makes no difference which of the two wins a text.
    pub(super) fn act_alike(&self, one: LexemeId, other: LexemeId) -> bool {
        one == other || self.lexemes[one] == self.lexemes[other] && !self.lexemes[one].has_hook
    }
}
