//! The reasons to unfold a goal while factoring.

use lfa_theory::grammar::{RuleId, Symbol, TerminalSet};
use lfa_theory::light::Gather;

use super::branch::Branch;
use super::left_corner::{GoalId, Goals};
use super::sentential::Item;
use super::{Conflict, ConflictKind, Obstacle, Shape, Source};

/// Branches between which it is too early to choose.
pub struct Clash {
    /// What to report if unfolding doesn't help.
    pub conflict: Conflict,
    /// The goal that it may help to unfold.
    pub goal: Option<GoalId>,
}

pub struct Clashes<'a> {
    pub source: Source<'a>,
    pub goals: &'a Goals,
}

impl Clashes<'_> {
    /// A clash among the `branches` of one point. Where rewriting is `forbidden`, a shared head is
    /// one too, unless it matches only the empty text.
    pub fn find(&self, rule: RuleId, branches: &[Branch], forbidden: bool) -> Option<Clash> {
        let forms = &self.goals.forms;
        let mut is_involved = vec![false; branches.len()];
        let mut terminals = TerminalSet::new();
        let firsts: Vec<_> = branches.iter().map(|branch| branch.opening.first()).gather();
        // Most pairs are told apart by this cheap test.
        let may_clash = |one: usize, other: usize| {
            let vanishes = |index: usize| !branches[index].opening.vanishing.is_empty();
            one != other
                && (vanishes(one) || vanishes(other) || firsts[one].intersects(&firsts[other]))
        };
        for (index, branch) in branches.iter().enumerate() {
            let takes_nothing = |goal: GoalId| self.goals.openings[goal].first().is_empty();
            if forbidden
                && !forms.has_one_form(branch.rest)
                && !branch.goal().is_some_and(takes_nothing)
            {
                is_involved[index] = true;
                terminals.union_with(&firsts[index]);
            }
            // Distinct tokens and markers are distinct moves, so one side of a clash is a goal.
            if branch.goal().is_none() {
                continue;
            }
            for (other, rival) in branches.iter().enumerate() {
                if may_clash(index, other)
                    && let Some(shared) = branch.opening.shared_with(&rival.opening)
                {
                    is_involved[index] = true;
                    is_involved[other] = true;
                    terminals.union_with(&shared);
                }
            }
        }
        let conflict = |kind, terminals, edges| Conflict {
            kind,
            rule,
            terminals,
            productions: forms.innermost(edges),
            obstacle: if forbidden { Obstacle::Strict } else { Obstacle::EndlessPrefix },
        };
        let mut edges = Vec::new();
        let mut highest: Option<GoalId> = None;
        for (branch, _) in branches.iter().zip(is_involved).filter(|pair| pair.1) {
            edges.push(branch.edge());
            if let Some(goal) = branch.goal()
                && highest.is_none_or(|other| self.goals.ranks[goal] > self.goals.ranks[other])
            {
                highest = Some(goal);
            }
        }
        if !edges.is_empty() {
            let conflict = conflict(ConflictKind::FirstFirst, terminals, edges);
            return Some(Clash { conflict, goal: highest });
        }
        // A left-recursive goal that could go on with the move that follows it: `list "," "]"`.
        branches.iter().find_map(|branch| {
            let going_on = &self.goals.openings[self.goals.exit_of(branch.goal()?)?];
            let shared = going_on.shared_with(&self.goals.opening(forms.edges(branch.rest)))?;
            let conflict = conflict(ConflictKind::FirstFollow, shared, vec![branch.edge()]);
            Some(Clash { conflict, goal: branch.goal() })
        })
    }

    /// The helper at the head of `branch`, if unfolding it makes `rule` directly right-recursive,
    /// and so a loop: `list { item ("," list)? }`.
    pub fn hides_right_recursion(&self, rule: RuleId, branch: &Branch) -> Option<GoalId> {
        let Some(Item::Goal(goal)) = branch.head else { return None };
        let (grammar, shapes) = (self.source.grammar, self.source.shapes);
        let may_end = self.goals.forms.words(branch.rest).nullable;
        if !may_end || shapes[rule] != Shape::Written || self.goals.exit_of(goal).is_some() {
            return None;
        }
        let mut helpers = vec![self.goals.goals[goal].rule];
        let mut seen = lfa_theory::IdSet::new();
        while let Some(helper) = helpers.pop() {
            if !seen.insert(helper) {
                continue;
            }
            for &production in
                grammar.productions_of(helper).iter().filter(|_| shapes[helper] == Shape::Choice)
            {
                match grammar.productions()[production].body.last() {
                    Some(&Symbol::Rule(last)) if last == rule => return Some(goal),
                    Some(&Symbol::Rule(last)) => helpers.push(last),
                    _ => {}
                }
            }
        }
        None
    }

    /// Whether `rule` is the helper `L | L sep` of a `%%`, which is LL(1) as the user wrote it.
    pub fn has_trailing_separator(&self, rule: RuleId) -> bool {
        let grammar = self.source.grammar;
        let bodies = |rule| {
            grammar.productions_of(rule).iter().map(|&id| &grammar.productions()[id].body[..])
        };
        self.source.shapes[rule] == Shape::Choice
            && bodies(rule).any(|body| match *body {
                [Symbol::Rule(list), _] if self.source.shapes[list] == Shape::List => {
                    bodies(rule).any(|other| other == &body[..1])
                        && bodies(list).any(|step| step.starts_with(body))
                }
                _ => false,
            })
    }
}
