//! The last lines of a message: an example as text, and the cause.

use lfa_theory::grammar::{Symbol, TerminalSet};
use lfa_theory::light::{AddAll, Gather};
use lfa_theory::ll::ConflictKind;
use lfa_theory::lr::Method;

use super::edits::Fix;
use super::example_search::Verdict;
use super::phrases::{terminal, terminals};
use super::subject::{Kind, Notation};
use super::wording::Case;
use crate::ll::Obstacle;

impl Case<'_> {
    pub fn notes(self) -> Vec<String> {
        let has_one_text = matches!(self.finding.verdict, Verdict::Ambiguous | Verdict::Unknown);
        let reading = self.finding.readings[0].as_ref().filter(|_| has_one_text);
        let example = reading.and_then(|reading| self.example(reading));
        let cause = self
            .hollow()
            .or_else(|| self.cycle())
            .or_else(|| self.unranked())
            .or_else(|| self.look_ahead());
        let obstacle = self.obstacle().map(str::to_owned);
        let tie = self.group.source().examples.is_some().then(|| {
"#[lookahead] covers this conflict, but no look-ahead chooses between two trees of one text".to_owned()
});
        let notes =
            [tie, cause, obstacle, self.bottom_up(), self.trailing_separator(), self.advice()];
        let mut lines = Vec::new();
        lines.add_all(example);
        for note in notes.iter().flatten() {
            lines.push(format!("note: {note}"));
        }
        lines
    }

    fn hollow(self) -> Option<String> {
        let (subject, list) = (self.subject, self.group.hollow?);
        let part = subject.part(list, subject.site(subject.grammar().productions_of(list)[0]));
        let part = part.map_or("a list".to_owned(), |part| format!("`{part}`"));
        Some(format!(
            "{part} repeats something that can match nothing, so it could go round for ever"
        ))
    }

    fn cycle(self) -> Option<String> {
        let rule = self
            .finding
            .readings
            .iter()
            .flatten()
            .find_map(|reading| reading.cycle(self.subject))?;
        let name = self.subject.grammar().name(rule);
        Some(format!("`{name}` can consist of `{name}` and nothing else, any number of times over"))
    }

    /// The operators that were left out, where others have precedence.
    fn unranked(self) -> Option<String> {
        let (subject, precedence) = (self.subject, self.subject.precedence());
        let levels = &precedence.terminals;
        let reduced = &self.group.source().productions;
        let unranked = reduced.iter().filter(|id| !precedence.productions.contains_key(id));
        let operators = unranked.filter_map(|&id| match *subject.body(id) {
            [.., Symbol::Terminal(operator), _] => Some(operator),
            _ => None,
        });
        let missing: TerminalSet = self
            .group
            .terminals
            .iter()
            .chain(operators)
            .filter(|t| !levels.contains_key(t))
            .gather();
        let verb = if missing.len() == 1 { "has" } else { "have" };
        (self.group.is_operators && !missing.is_empty() && !levels.is_empty())
            .then(|| format!("{} {verb} no precedence", terminals(self.subject, &missing, "and")))
    }

    fn look_ahead(self) -> Option<String> {
        let next = terminal(self.subject, self.finding.terminal?);
        let either = |set: &TerminalSet| terminals(self.subject, set, "or");
        Some(match (&self.finding.verdict, &self.finding.readings, self.method) {
            (Verdict::SecondTerminal([first, second]), ..) => format!(
                "the parser must choose when it sees {next}, but only the token after that tells: {} for the first way, {} for the second",
                either(first),
                either(second),
            ),
            (Verdict::Undecided, ..) => format!("the parser must choose when it sees {next}, and what tells the ways apart, if anything does, comes later"),
            (Verdict::Apart, _, Method::Lr0) => "LR(0) finishes an alternative without looking at the next token".to_owned(),
            (Verdict::Apart, [Some(_), Some(_)], Method::Slr | Method::Lalr) => {
                "only one way is open after each of these inputs, but this engine forgets which of them it read".to_owned()
            }
            (Verdict::Apart, _, Method::Slr) => {
                format!("SLR finishes a rule on any token that can follow it anywhere, and here {next} can't")
            }
            _ => return None,
        })
    }

    fn obstacle(self) -> Option<&'static str> {
        let is_recursion = self.group.kind == Kind::TopDown(ConflictKind::LeftRecursion);
        Some(match self.group.obstacle? {
            Obstacle::Strict if self.subject.notation() == Notation::Macro => return None,
            Obstacle::Strict if is_recursion => {
                "`lfa transform` has the step remove-left-recursion"
            }
            Obstacle::Strict if self.shares_a_prefix() => {
                "`lfa transform` has the step left-factor"
            }
            Obstacle::Strict | Obstacle::Unsettled => return None,
            Obstacle::DependsOnCaller => {
                "precedence settles this one way in some uses of the rule and not in others, which a top-down parser can't follow"
            }
            Obstacle::EndlessPrefix => {
                "what the two have in common can nest too deeply to be factored out"
            }
            Obstacle::LargePrefix => {
                "factoring out what the two have in common reached its bound: too many alternatives would have to be unfolded"
            }
            Obstacle::SettledAcrossRules => {
                "what the two have in common nests, so look-ahead would follow each by itself, and miss where precedence or `#[greedy]` chooses between two rules"
            }
            Obstacle::HiddenRecursion => {
                "it can't be rewritten as a loop: what comes before or after the recursion can match nothing"
            }
            Obstacle::TooLarge => {
                "too many rules begin with one another for it to be rewritten as loops"
            }
        })
    }

    fn shares_a_prefix(self) -> bool {
        let first = |site: Option<_>| self.subject.body(site?).first();
        matches!(self.sites().map(first), [Some(a), Some(b)] if a == b)
    }

    /// Why no LR engine is suggested for a prefix that nests.
    fn bottom_up(self) -> Option<String> {
        let related = self.group.related.iter().find(|related| !related.is_operators)?;
        let on = terminals(self.subject, &related.terminals, "and");
        (self.group.obstacle == Some(Obstacle::EndlessPrefix)
            && self.fixes.iter().all(Fix::reads_ahead))
        .then(|| format!("the LR engines have a conflict here too, on {on}"))
    }

    /// For a list whose separator can also come after it.
    fn trailing_separator(self) -> Option<String> {
        let next = terminal(self.subject, self.finding.terminal?);
        let [going_on, ending] = self.sites().map(|site| Some(self.subject.original(site?)));
        let is_separator = self.subject.spelling(going_on?).contains(&format!(" % {next}"));
        let is_trailing =
            going_on == ending && matches!(self.finding.verdict, Verdict::SecondTerminal(_));
        (is_separator && is_trailing)
            .then(|| format!("a list that may end with {next} is written with %% in place of %, and no {next} after it"))
    }
}
