//! What to aim for, where no edit that could be checked removes the conflict when building.

use lfa_theory::grammar::{ProductionId, Symbol};

use super::edits::Fix;
use super::example_search::Verdict;
use super::phrases::alternative;
use super::reading::Reading;
use super::wording::Case;

impl Case<'_> {
    pub fn advice(self) -> Option<String> {
        let aim = match self.finding.verdict {
            _ if !self.fixes.iter().all(Fix::reads_ahead) => return None,
            _ if self.is_cut_short && self.fixes.is_empty() => {
                return Some(
                    "no more fixes are tried in one build: repair the conflicts above first".into(),
                );
            }
            _ if self.group.hollow.is_some() => {
                "make sure that each round takes at least one token".into()
            }
            Verdict::Ambiguous => (self.narrower_operand().or_else(|| self.one_of_two()))
                .unwrap_or_else(|| {
                    "rewrite the rules so that only one of the readings is left".into()
                }),
            Verdict::SecondTerminal(_) | Verdict::Undecided => format!(
                "{}, or let one rule match both {} and tell them apart afterwards",
                self.own_token(),
                self.both_finished().unwrap_or_else(|| "ways".into()),
            ),
            Verdict::Apart | Verdict::Unknown => return None,
        };
        let how = if self.fixes.is_empty() { "" } else { " in the rules" };
        Some(format!("to repair it{how}, {aim}"))
    }

    /// For an alternative that ends with the whole of an infix one, as `e "between" e "and" e` does.
    /// Both are complete at once, which precedence has no say in.
    fn narrower_operand(self) -> Option<String> {
        let (subject, related) = (self.subject, self.group.related.iter());
        let narrower = |longer: ProductionId, shorter: ProductionId| {
            let (whole, end) = (subject.body(longer), subject.body(shorter));
            let [operand @ Symbol::Rule(_), operator @ Symbol::Terminal(_), _] = *end else {
                return None;
            };
            let operand = subject.grammar().name(operand);
            let operator = subject.grammar().name(operator);
            (whole.len() > end.len() && whole.ends_with(end)).then(|| {
                format!(
                    "use a narrower rule, one with no bare {operator}, for the `{operand}` before {operator} in\n  {}",
                    alternative(subject, longer),
                )
            })
        };
        let mut clashes = self.group.clashes.iter().chain(related.flat_map(|it| &it.clashes));
        clashes.find_map(|it| {
            narrower(it.reduced, it.rival?).or_else(|| narrower(it.rival?, it.reduced))
        })
    }

    /// For two alternatives that match the same stretch of the example.
    fn one_of_two(self) -> Option<String> {
        let (subject, [Some(first), Some(second)]) = (self.subject, &self.finding.readings) else {
            return None;
        };
        if self.group.is_operators {
            return Some("give each level of operators a rule of its own".into());
        }
        let outermost = |ours: &Reading, theirs| {
            ours.own_nodes(theirs).into_iter().rfind(|node| subject.is_written(node.production))
        };
        let outer = outermost(first, second).zip(outermost(second, first));
        let inner = first.site_node(subject).copied().zip(second.site_node(subject).copied());
        let (a, b) = outer.into_iter().chain(inner).find(|(a, b)| {
            (a.start, a.end) == (b.start, b.end)
                && subject.original(a.production) != subject.original(b.production)
        })?;
        Some(match [alternative(subject, a.production), alternative(subject, b.production)] {
            [one, other] if one == other => "remove one of the two".into(),
            [one, other] => format!(
                "narrow one of these so that only the other matches the example, or merge them\n  {one}\n  {other}"
            ),
        })
    }

    fn own_token(self) -> String {
        let subject = self.subject;
        let ends = self.finding.readings[1]
            .as_ref()
            .is_some_and(|it| it.site_node(subject).is_some_and(|node| node.end == it.dot));
        match self.sites().map(|site| Some(subject.original(site?))) {
            [Some(going_on), Some(site)] if going_on == site && ends => {
                format!(
                    "end `{}` with a token of its own",
                    subject.grammar().name(subject.head(site))
                )
            }
            _ => "give one way a token of its own at the dot".into(),
        }
    }

    /// The two rules or parts that the parser has to choose between, if both end at the dot.
    fn both_finished(self) -> Option<String> {
        let name = |reading: &Option<Reading>| {
            let (subject, reading) = (self.subject, reading.as_ref()?);
            let rule = reading
                .innermost()
                .filter(|node| node.start < node.end && node.end == reading.dot)?
                .rule;
            match subject.is_helper(rule) {
                true => subject.part(rule, reading.site(subject)?),
                false => Some(subject.grammar().name(rule).to_owned()),
            }
        };
        let (first, second) = (name(&self.finding.readings[0])?, name(&self.finding.readings[1])?);
        (first != second).then(|| format!("`{first}` and `{second}` here,"))
    }
}
