//! Shows an example's structure with as few brackets as will do.

use std::ops::Range;

use lfa_theory::light::Gather;

use super::reading::{Node, Reading};
use super::subject::{Notation, Subject};

/// The most symbols that are shown on each side of the dot.
const MOST_SHOWN: usize = 24;

impl Reading {
    /// The leaves of `range`, with `brackets` around some and the dot if it `is_dotted`.
    pub fn show(
        &self,
        subject: &dyn Subject,
        range: Range<usize>,
        brackets: &[Bracket],
        is_dotted: bool,
    ) -> String {
        let shown = range.start.max(self.dot.saturating_sub(MOST_SHOWN))
            ..range.end.min(self.dot + MOST_SHOWN);
        let empty = if subject.notation() == Notation::Macro { "()" } else { "ε" };
        let clamp = |at: usize| at.clamp(shown.start, shown.end);
        let mut words: Vec<String> =
            (shown.start > range.start).then(|| "…".into()).into_iter().gather();
        for at in shown.start..=shown.end {
            let here = |is_at: &dyn Fn(usize, usize) -> bool| {
                brackets.iter().filter(|b| is_at(clamp(b.start), clamp(b.end))).gather::<Vec<_>>()
            };
            let closing = here(&|start, end| start < at && end == at).len();
            if let Some(word) = words.last_mut() {
                word.push_str(&"]".repeat(closing));
            }
            for bracket in here(&|start, end| start == at && end == at) {
                let inner = if bracket.wraps { words.pop() } else { None };
                let nothing = if bracket.label.is_some() { empty } else { "" };
                words.push(format!("{}{}]", bracket.opener(), inner.as_deref().unwrap_or(nothing)));
            }
            words.extend((is_dotted && at == self.dot).then(|| "•".to_owned()));
            if at < shown.end {
                let openers: String = here(&|start, end| start == at && end > at)
                    .iter()
                    .rev()
                    .map(|b| b.opener())
                    .gather();
                words.push(openers + subject.grammar().name(self.leaves[at]));
            }
        }
        words.extend((shown.end < range.end).then(|| "…".into()));
        if words.is_empty() { "nothing".to_owned() } else { words.join(" ") }
    }
}

/// In a list, inner brackets come before outer ones.
#[derive(Clone, PartialEq, Eq)]
pub struct Bracket {
    start: usize,
    end: usize,
    label: Option<String>,
    /// Whether it is empty, and the empty bracket before it in the list is inside it.
    wraps: bool,
}

impl Bracket {
    pub fn labelled(subject: &dyn Subject, node: &Node) -> Self {
        let label =
            (!subject.is_helper(node.rule)).then(|| subject.grammar().name(node.rule).to_owned());
        Self { start: node.start, end: node.end, label, wraps: false }
    }

    fn opener(&self) -> String {
        self.label.as_ref().map_or("[".to_owned(), |label| format!("[{label}: "))
    }
}

/// The leaves over which two readings of one form differ, and brackets that show how.
///
/// The plainest that tell the readings apart are used: bare brackets for the user's rules, then
/// brackets that name them, then brackets for groups and repetitions too.
pub fn contrast(
    subject: &dyn Subject,
    readings: [&Reading; 2],
) -> (Range<usize>, [Vec<Bracket>; 2]) {
    let [first, second] = readings;
    let mut own = [first.own_nodes(second), second.own_nodes(first)];
    let mut start = first.dot;
    let mut end = first.dot;
    for nodes in &own {
        for node in nodes {
            start = start.min(node.start);
            end = end.max(node.end);
        }
    }
    let range = start..end.max(first.dot + 1).min(first.leaves.len());
    // What both make of the whole goes without saying.
    while let [Some(a), Some(b)] = [own[0].last(), own[1].last()]
        && [a, b].iter().all(|node| (node.rule, node.start, node.end) == (a.rule, start, end))
        && own.iter().any(|nodes| nodes.len() > 1)
    {
        for nodes in own.iter_mut() {
            nodes.pop();
        }
    }
    let mut written = [Vec::new(), Vec::new()];
    let mut bare = [Vec::new(), Vec::new()];
    for side in 0..2 {
        for &node in &own[side] {
            if subject.is_helper(node.rule) {
                continue;
            }
            written[side].push(node);
            let bracket = Bracket { start: node.start, end: node.end, label: None, wraps: false };
            let is_inner = node.end > node.start + 1 && node.end - node.start < end - start;
            if is_inner && bare[side].last() != Some(&bracket) {
                bare[side].push(bracket);
            }
        }
    }
    if bare[0] != bare[1] && !bare[0].is_empty() && !bare[1].is_empty() {
        return (range, bare);
    }
    let labelled = |reading: &Reading, nodes: &[Node]| -> Vec<_> {
        // Of a chain of rules over the same leaves, the two ends are enough.
        let mut brackets = Vec::new();
        for chain in nodes.chunk_by(|a, b| (a.start, a.end) == (b.start, b.end)) {
            brackets.push(Bracket::labelled(subject, &chain[0]));
            if let [inner, .., outer] = chain {
                let wraps = reading.is_empty_around(subject, outer, inner);
                brackets.push(Bracket { wraps, ..Bracket::labelled(subject, outer) });
            }
        }
        brackets.dedup_by(|a, b| a == b && a.label.is_none() && a.start < a.end);
        brackets
    };
    let both = |nodes: &[Vec<Node>; 2]| [labelled(first, &nodes[0]), labelled(second, &nodes[1])];
    let written = both(&written);
    (range, if written[0] != written[1] { written } else { both(&own) })
}
