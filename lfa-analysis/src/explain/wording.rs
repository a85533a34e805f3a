//! The message for a group of conflicts: a headline, then `paragraphs`, then `notes`.

use lfa_theory::IdSet;
use lfa_theory::grammar::{ProductionId, RuleId, TerminalId};
use lfa_theory::light::{Gather, Order};
use lfa_theory::ll::ConflictKind;
use lfa_theory::lr::{Method, StateId};

use super::Explanation;
use super::edits::Fix;
use super::example_search::{Finding, Verdict};
use super::groups::Group;
use super::phrases::terminals;
use super::subject::{Kind, Subject};
use crate::codes::{FIRST_FIRST, FIRST_FOLLOW, LEFT_RECURSION, REDUCE_REDUCE, SHIFT_REDUCE};

/// The explanation of a group that is only counted.
pub fn headline_only(subject: &dyn Subject, group: &Group) -> Explanation {
    let site = group.site(subject);
    let mut productions = vec![site];
    for &id in &group.productions {
        if id != site {
            productions.push(id);
        }
    }
    headed(subject, group, subject.head(site), productions)
}

fn headed(
    subject: &dyn Subject,
    group: &Group,
    rule: RuleId,
    productions: Vec<ProductionId>,
) -> Explanation {
    let (name, on) = (subject.grammar().name(rule), terminals(subject, &group.terminals, "and"));
    let conflict = |kind: &dyn std::fmt::Display| format!("{kind} conflict in `{name}` on {on}");
    let (code, message) = match group.kind {
        Kind::ShiftReduce => (SHIFT_REDUCE, conflict(&"shift/reduce")),
        Kind::ReduceReduce => (REDUCE_REDUCE, conflict(&"reduce/reduce")),
        Kind::TopDown(kind @ ConflictKind::FirstFirst) => (FIRST_FIRST, conflict(&kind)),
        Kind::TopDown(kind @ ConflictKind::FirstFollow) => (FIRST_FOLLOW, conflict(&kind)),
        Kind::TopDown(kind) => (LEFT_RECURSION, format!("{kind} in `{name}`")),
    };
    let terminals = group.terminals.clone();
    Explanation {
        code,
        message,
        helps: Vec::new(),
        productions,
        rival: None,
        terminals,
        cells: cells(group, &[]),
        trees: None,
    }
}

/// Those of `group` and of the groups that are `alike`.
fn cells(group: &Group, alike: &[Group]) -> Vec<(StateId, TerminalId)> {
    let mut cells = Vec::new();
    let mut add = |group: &Group| {
        for clash in &group.clashes {
            cells.push((clash.state, clash.terminal));
        }
    };
    add(group);
    for other in alike {
        add(other);
    }
    cells.order();
    cells.dedup();
    cells
}

/// What is known of one group.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub subject: &'a dyn Subject,
    pub method: Method,
    pub group: &'a Group,
    pub finding: &'a Finding,
    /// The groups that the same fix settles.
    pub alike: &'a [Group],
    pub fixes: &'a [Fix],
    /// Whether there may be a fix that could not be checked.
    pub is_cut_short: bool,
}

impl Case<'_> {
    pub fn explain(self) -> Explanation {
        let Self { subject, group, finding, alike, .. } = self;
        let productions = self.alternatives();
        // It is the rule with the choice that is not LL(1), however far down the ways then lead.
        let is_choosing = matches!(group.kind, Kind::TopDown(_)) && !subject.is_helper(group.rule);
        let rule = if is_choosing { group.rule } else { subject.head(productions[0]) };
        let mut explanation = headed(subject, group, rule, productions);
        let main = subject.original(explanation.productions[0]);
        explanation.rival =
            self.sites()[0].filter(|&id| !group.is_operators && subject.original(id) != main);
        explanation.cells = cells(group, alike);
        let help = |fix: &Fix| match &fix.lost {
            Some(lost) => format!("{}\nbut the parser then refuses {lost}", fix.help),
            None if fix.guesses.is_empty() => fix.help.clone(),
            None => format!(
                "{}\nbut check that you mean these trees:\n  {}",
                fix.help,
                fix.guesses.join("\n  ")
            ),
        };
        explanation.helps = self.fixes.iter().map(help).gather();
        if let Some(summary) = self.summary() {
            explanation.message += &format!(": {summary}");
        }
        let notes = Some(self.notes().join("\n")).filter(|notes| !notes.is_empty());
        for paragraph in self.paragraphs(&explanation.productions).into_iter().chain(notes) {
            explanation.message += &format!("\n\n{paragraph}");
        }
        if let (Verdict::Ambiguous, [Some(first), Some(second)]) =
            (&finding.verdict, &finding.readings)
        {
            explanation.trees = Some([first.tree.clone(), second.tree.clone()]);
        }
        explanation
    }

    /// The user's alternative in which each way is at the dot.
    pub fn sites(self) -> [Option<ProductionId>; 2] {
        let site = |way: usize| self.finding.readings[way].as_ref()?.site(self.subject);
        [site(0), site(1)]
    }

    /// The user's alternatives that take part, the one to point at first.
    fn alternatives(self) -> Vec<ProductionId> {
        let (subject, [first, second]) = (self.subject, self.sites());
        let main = second.or(first.filter(|_| self.finding.verdict == Verdict::Unknown));
        let main = main.unwrap_or_else(|| self.group.site(subject));
        let mut seen = IdSet::new();
        let mut alternatives = Vec::new();
        let mut add = |productions: &[ProductionId]| {
            for &id in productions {
                if subject.is_written(id) && seen.insert(subject.original(id)) {
                    alternatives.push(id);
                }
            }
        };
        add(&[main]);
        add(first.as_slice());
        add(&self.group.productions);
        for group in self.alike {
            add(&group.productions);
        }
        alternatives
    }

    fn summary(self) -> Option<&'static str> {
        Some(match (&self.finding.verdict, self.group.kind, self.method) {
            (Verdict::Ambiguous, ..) => "the grammar is ambiguous",
            (_, Kind::TopDown(ConflictKind::LeftRecursion), _) => "the rule can begin with itself",
            (Verdict::SecondTerminal(_), ..) => "it takes two tokens of look-ahead to choose",
            (Verdict::Undecided, ..) => "one token of look-ahead is not enough to choose",
            (Verdict::Apart, _, Method::Lr0) => "it takes a token of look-ahead to choose",
            (Verdict::Apart, _, Method::Slr) => "SLR's look-aheads are too coarse",
            (Verdict::Apart, _, Method::Lalr) => "LALR's look-aheads are too coarse",
            _ => return None,
        })
    }
}
