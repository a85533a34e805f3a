//! The edits that may settle a group of conflicts. `fixes` finds out which do.
//!
//! Declarations are proposed only where two trees were found: elsewhere they would silence the
//! conflict by making the parser refuse sentences of the grammar.

use lfa_theory::grammar::{RuleId, Sets, TerminalId};
use lfa_theory::light::{AddAll, Gather};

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
    let mut open: Vec<_> = first.open().take(2).chain(second.open().take(2)).gather();
    open.add_all(group.hollow.iter().flat_map(|&list| subject.grammar().productions_of(list)));
    let tighter: Vec<_> = subject.tightenings(&open).into_iter().take(MOST_TRIED).gather();
    let mut greed = greed(subject, group, [first, second]);
    if let Some(list) = group.hollow {
        greed = greed_of_items(subject, group, list);
    }
    let lines = operators::precedence(subject, group);
    let (early, late) = if group.is_operators { (lines, None) } else { (None, lines) };
    let both: Vec<_> =
        tighter.iter().flat_map(|fix| greed.iter().map(|greedy| fix.and(greedy))).gather();
    if group.hollow.is_some() {
        return [tighter, both].concat();
    }
    early.into_iter().chain(tighter).chain(greed).chain(late).chain(both).gather()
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
    let [a, b] =
        [first, second].map(|reading| reading.site(subject).map(|id| subject.original(id)));
    rules.add_all(a.filter(|_| a == b).map(|id| (usize::MAX, subject.head(id))));
    let mut tried = Vec::new();
    while tried.len() < MOST_TRIED
        && let Some(&(_, shortest)) = rules.iter().min_by_key(|it| it.0)
    {
        tried.push(shortest);
        rules.retain(|&(_, rule)| rule != shortest);
    }
    tried.into_iter().map(|rule| greedy(subject, rule, &taken)).gather()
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
    let narrowly =
        taken.iter().filter(|_| taken.len() > 1).take(MOST_TRIED).map(std::slice::from_ref);
    let each_rule = |taken| rules.iter().map(move |&rule| greedy(subject, rule, taken));
    narrowly.chain([&taken[..]]).flat_map(each_rule).gather()
}
