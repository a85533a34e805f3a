//! The part of a message that shows the conflict: its examples, and the parser's two ways.

use lfa_theory::grammar::{ProductionId, Symbol};
use lfa_theory::light::Gather;

use super::brackets::{Bracket, contrast};
use super::example_search::Verdict;
use super::phrases::{self, alternative, terminal};
use super::reading::Reading;
use super::subject::production_of;
use super::wording::Case;

/// The most alternatives that a message lists.
const MOST_LISTED: usize = 6;

impl Case<'_> {
    /// `alternatives` are all that take part.
    pub fn paragraphs(self, alternatives: &[ProductionId]) -> Vec<String> {
        let mut paragraphs = match (&self.finding.verdict, &self.finding.readings) {
            (Verdict::Unknown, _) => return vec![self.listing("it arises from", alternatives)],
            (Verdict::Ambiguous, [Some(first), Some(second)]) => self.two_trees([first, second]),
            _ => self.continuations(),
        };
        paragraphs.push(self.choice());
        let subject = self.subject;
        let shown = self.sites().into_iter().flatten().chain([alternatives[0]]);
        let shown: Vec<_> = shown.map(|id| subject.original(id)).gather();
        let is_news = |id: &ProductionId| {
            let is_blameless =
                self.group.is_operators && subject.precedence().productions.contains_key(id);
            !is_blameless && !shown.contains(&subject.original(*id))
        };
        let others: Vec<_> = alternatives.iter().copied().filter(is_news).gather();
        paragraphs.extend((!others.is_empty()).then(|| self.listing("the same goes for", &others)));
        paragraphs
    }

    pub fn example(self, reading: &Reading) -> Option<String> {
        Some(format!("for example: {}", phrases::text(self.subject, reading.word.as_ref()?)?))
    }

    fn two_trees(self, readings: [&Reading; 2]) -> Vec<String> {
        let (range, brackets) = contrast(self.subject, readings);
        let form = readings[0].show(self.subject, range.clone(), &[], true);
        let [first, second] =
            [0, 1].map(|at| readings[at].show(self.subject, range.clone(), &brackets[at], false));
        let both = match first == second {
            true => format!("reads in two ways as\n  {first}"),
            false => format!("reads both as\n  {first}\n  {second}"),
        };
        vec![format!("  {form}"), both]
    }

    /// Each way's whole form, with a bracket around the alternative that it is in.
    fn continuations(self) -> Vec<String> {
        let readings: Vec<_> = self.finding.readings.iter().flatten().gather();
        let line = |reading: &&Reading| {
            let bracket =
                reading.site_node(self.subject).map(|node| Bracket::labelled(self.subject, node));
            let form =
                reading.show(self.subject, 0..reading.leaves.len(), bracket.as_slice(), true);
            self.example(reading)
                .map_or(format!("\n  {form}"), |text| format!("\n  {form}\n      {text}"))
        };
        let lines: String = readings.iter().map(line).gather();
        match readings[..] {
            [first, _] if self.finding.verdict != Verdict::Apart => {
                let seen =
                    first.show(self.subject, 0..first.leaves.len().min(first.dot + 1), &[], true);
                vec![format!("  {seen}"), format!("can go on both as{lines}")]
            }
            [_, _] => vec![format!("the parser is in one state at the dots of{lines}")],
            _ => vec![format!("the parser gets there in{lines}")],
        }
    }

    /// What each way does, in terms of the user's alternatives.
    fn choice(self) -> String {
        let ways = |in_detail| {
            [0, 1].map(|at| match &self.finding.readings[at] {
                Some(reading) => self.way(reading, in_detail),
                None => format!(
                    "finish {}",
                    alternative(self.subject, self.subject.site(self.unseen(at)))
                ),
            })
        };
        let [first, second] =
            Some(ways(false)).filter(|[a, b]| a != b).unwrap_or_else(|| ways(true));
        match self.sites().map(|site| Some(self.subject.original(site?))) {
            [Some(a), Some(b)] if first == second => {
                let what = match a == b {
                    true => "the parts of this alternative can share that out in more than one way",
                    false => "this alternative is there twice",
                };
                format!("{what}:\n  {}", alternative(self.subject, a))
            }
            _ => format!("at the dot, the parser can\n  {first}\n  or {second}"),
        }
    }

    /// The production of a way that has no example.
    fn unseen(self, way: usize) -> ProductionId {
        let rival = self.group.clashes.first().and_then(|clash| clash.rival).filter(|_| way == 0);
        rival.unwrap_or(self.group.productions[0])
    }

    /// Only `in_detail` does it say which group or repetition takes a terminal.
    fn way(self, reading: &Reading, in_detail: bool) -> String {
        let (subject, item) = (self.subject, reading.path[0]);
        let (Some(innermost), Some(site)) = (production_of(item), reading.site(subject)) else {
            return "stop".to_owned();
        };
        let written = alternative(subject, site);
        if let Some(name) = subject.soft_token(subject.head(innermost))
            && let [Symbol::Terminal(word)] = *subject.body(innermost)
            && word != name
        {
            let [word, name] = [word, name].map(|it| terminal(subject, it));
            return format!("read {word} as {name} in {written}");
        }
        let part = || {
            let part = subject.part(subject.head(innermost), site);
            part.map_or("a repetition".to_owned(), |part| format!("`{part}`"))
        };
        let goes_on = reading.innermost().is_some_and(|node| node.end > reading.dot);
        let is_empty = reading.innermost().is_some_and(|node| node.start == node.end);
        let goes_round = reading
            .open()
            .nth(1)
            .is_some_and(|outer| subject.head(outer) == subject.head(innermost));
        match (self.finding.terminal.filter(|_| goes_on), innermost == site) {
            (Some(_), true) if item.dot == 0 => format!("begin {written}"),
            (Some(next), false) if in_detail => {
                format!("take {} for {} in {written}", terminal(subject, next), part())
            }
            (Some(next), _) => format!("take {} in {written}", terminal(subject, next)),
            (None, true) if is_empty => format!("match nothing with {written}"),
            (None, false) if is_empty => format!("match nothing with {} in {written}", part()),
            (None, true) => format!("finish {written}"),
            (None, false) if goes_round => format!("end an item of {} in {written}", part()),
            (None, false) => format!("finish {} in {written}", part()),
        }
    }

    fn listing(self, title: &str, productions: &[ProductionId]) -> String {
        let lines = productions
            .iter()
            .take(MOST_LISTED)
            .map(|&id| format!("\n  {}", alternative(self.subject, id)));
        let more = productions.len().checked_sub(MOST_LISTED).filter(|&more| more > 0);
        std::iter::once(title.to_owned())
            .chain(lines)
            .chain(more.map(|more| format!("\n  and {more} more")))
            .gather()
    }
}
