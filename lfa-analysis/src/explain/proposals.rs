//! The edits that may settle a group of conflicts. `fixes` finds out which do.
//!
//! Declarations are proposed only where two trees were found: elsewhere they would silence the
//! conflict by making the parser refuse sentences of the grammar.

use lfa_theory::IdSet;
use lfa_theory::grammar::{RuleId, Sets, TerminalId};
use lfa_theory::light::{AddAll, Gather, Order};

use super::edits::{Edit, Fix};
use super::example_search::{Finding, Verdict};
use super::groups::Group;
use super::operators;
use super::phrases::{declared_name, terminals};
use super::reading::Reading;
use super::subject::{Notation, Subject};

/// How many rules are tried for `#[greedy]`, and how many repetitions for `+`.
const MOST_TRIED: usize = 3;

/// What may settle a group of LR conflicts, the likeliest first.
pub fn declarations(subject: &dyn Subject, group: &Group, finding: &Finding) -> Vec<Fix> {
    let (Verdict::Ambiguous, [Some(first), Some(second)]) = (&finding.verdict, &finding.readings)
    else {
        return Vec::new();
    };
    let mut open = Vec::new();
    for reading in [first, second] {
        open.add_all(reading.open().take(2));
    }
    let greed = match group.hollow {
        Some(list) => {
            open.extend_from_slice(subject.grammar().productions_of(list));
            greed_of_items(subject, group, list)
        }
        None => greed(subject, group, [first, second]),
    };
    let mut fixes = subject.tightenings(&open);
    fixes.truncate(MOST_TRIED);
    let mut both = Vec::new();
    for tighter in &fixes {
        for greedy in &greed {
            both.push(tighter.and(greedy));
        }
    }
    if group.hollow.is_none() {
        fixes.add_all(greed);
        if let Some(lines) = operators::precedence(subject, group) {
            fixes.insert(if group.is_operators { 0 } else { fixes.len() }, lines);
        }
    }
    fixes.append(&mut both);
    fixes
}

/// `#[greedy]` for the rules that end at the dot in one reading, and go on in the other.
fn greed(subject: &dyn Subject, group: &Group, [first, second]: [&Reading; 2]) -> Vec<Fix> {
    let dot = first.dot;
    let mut taken: Vec<_> = group.terminals.iter().gather();
    taken.retain(|&terminal| terminal != TerminalId::END);
    if subject.notation() != Notation::Macro || taken.is_empty() {
        return Vec::new();
    }
    let mut rules = Vec::new();
    for (longer, shorter) in [(first, second), (second, first)] {
        for node in longer.own_nodes(shorter).iter().filter(|node| node.end > dot) {
            if shorter
                .nodes
                .iter()
                .any(|n| (n.rule, n.start, n.end) == (node.rule, node.start, dot))
            {
                let around = longer.nodes.iter().skip_while(|other| *other != node);
                let mut around =
                    around.filter(|other| other.start <= node.start && other.end >= node.end);
                let written = around.find(|other| !subject.is_helper(other.rule));
                rules.add_all(written.map(|written| (node.end - node.start, written.rule)));
            }
        }
    }

    // Two parts of one alternative want the terminal: the first is to have it.
    let site = |reading: &Reading| Some(subject.original(reading.site(subject)?));
    if let Some(id) = site(first)
        && site(second) == Some(id)
    {
        rules.push((usize::MAX, subject.head(id)));
    }
    rules.order_by_key(|&(length, _)| length);
    let mut tried = IdSet::new();
    let mut fixes = Vec::new();
    for &(_, rule) in &rules {
        if fixes.len() < MOST_TRIED && tried.insert(rule) {
            fixes.push(greedy(subject, rule, &taken));
        }
    }
    fixes
}

fn greedy(subject: &dyn Subject, rule: RuleId, taken: &[TerminalId]) -> Fix {
    let grammar = subject.grammar();
    let listed = taken.iter().map(|&terminal| grammar.name(terminal)).gather::<Vec<_>>().join(", ");
    let either = terminals(subject, &taken.iter().copied().gather(), "or");
    let name = declared_name(subject, rule);
    let help = format!(
        "put #[greedy({listed})] on `{name}`, so that it takes {either} where it could also end"
    );
    Fix::new(Edit::Greedy(rule, taken.to_vec()), help)
}

/// `#[greedy]` for the rules that match nothing in `list`: once they can't, one item can still end
/// where the next begins.
fn greed_of_items(subject: &dyn Subject, group: &Group, list: RuleId) -> Vec<Fix> {
    let grammar = subject.grammar();
    let taken: Vec<_> = Sets::new(grammar).first(list).iter().gather();
    let mut rules = Vec::new();
    for rule in group.productions.iter().rev().map(|&id| subject.head(subject.site(id))) {
        if !rules.contains(&rule) && rules.len() < MOST_TRIED && !taken.is_empty() {
            rules.push(rule);
        }
    }
    let mut fixes = Vec::new();
    let mut add = |taken: &[TerminalId]| {
        for &rule in &rules {
            fixes.push(greedy(subject, rule, taken));
        }
    };
    if taken.len() > 1 {
        for &one in &taken[..taken.len().min(MOST_TRIED)] {
            add(&[one]);
        }
    }
    add(&taken);
    fixes
}
