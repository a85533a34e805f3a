//! Left factoring. Each point of the parse is the set of forms that are still possible there. Forms
//! with one head go on together; where different heads can begin with the same move, the goal that
//! ranks highest is unfolded until they are told apart. Sets that recur are shared, which makes a
//! loop of a common prefix that repeats.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use lfa_theory::grammar::{ProductionId, RuleId, Symbol, TerminalSet};
use lfa_theory::{IdSet, IdVec};

use super::left_corner::{GoalId, Goals};
use super::sentential::{FormId, Forms, Item, Opening};
use super::{Conflict, ConflictKind, NodeId, Obstacle, Shape, Source};

/// The most forms that unfolding may make to settle one clash, and to settle all.
const MAX_FORMS_FOR_ONE: usize = 2_000;
const MAX_FORMS: usize = 50_000;

/// How many times one production may be open in a form before its prefix counts as endless.
const MAX_NESTING: usize = 4;

pub struct Graph {
    pub points: IdVec<NodeId, Point>,
    pub of_goal: HashMap<GoalId, NodeId>,
}

pub struct Point {
    pub rule: RuleId,
    pub forms: Vec<FormId>,
    /// `None` where factoring failed.
    pub branches: Option<Vec<Branch>>,
}

/// The forms of a point that have one head.
pub struct Branch {
    /// `None` for the empty form.
    pub head: Option<Item>,
    pub forms: Vec<FormId>,
    pub opening: Opening,
    /// The forms without their head.
    pub rests: Vec<FormId>,
    pub next: Option<NodeId>,
}

/// A clash between forms as written, and what has been spent on unfolding them.
struct Attempt {
    conflict: Conflict,
    forms_made: usize,
    failed: bool,
}

struct Factoring<'a> {
    source: Source<'a>,
    goals: &'a mut Goals,
    graph: Graph,
    known: HashMap<Vec<FormId>, NodeId>,
    /// Each with the attempt that it came out of. Depth first, so an endless prefix shows early.
    unvisited: Vec<(NodeId, Option<usize>)>,
    attempts: Vec<Attempt>,
    forms_made: usize,
}

pub fn factor(source: Source, goals: &mut Goals, conflicts: &mut Vec<Conflict>) -> Graph {
    let graph = Graph { points: IdVec::new(), of_goal: HashMap::new() };
    let mut factoring = Factoring {
        source,
        goals,
        graph,
        known: HashMap::new(),
        unvisited: Vec::new(),
        attempts: Vec::new(),
        forms_made: 0,
    };
    for &rule in source.grammar.starts() {
        factoring.goal_point(factoring.goals.of_rule(rule));
    }
    while let Some((point, attempt)) = factoring.unvisited.pop() {
        if !factoring.visit(point, attempt) && source.first_conflict_only {
            break;
        }
    }
    conflicts.extend(
        factoring
            .attempts
            .into_iter()
            .filter(|attempt| attempt.failed)
            .map(|attempt| attempt.conflict),
    );
    factoring.graph
}

/// The innermost production that each of `forms` is in.
pub fn productions_of<'a>(
    goals: &Goals,
    forms: impl IntoIterator<Item = &'a FormId>,
) -> Vec<ProductionId> {
    let productions = forms.into_iter().filter_map(|&form| goals.forms.markers(form).next());
    IdSet::from_iter(productions).iter().collect()
}

impl Factoring<'_> {
    fn goal_point(&mut self, goal: GoalId) -> NodeId {
        if let Some(&point) = self.graph.of_goal.get(&goal) {
            return point;
        }
        let forms = self.goals.unfold(goal, Forms::EMPTY);
        let point = self.point(self.goals.goals[goal].rule, forms, None);
        self.graph.of_goal.insert(goal, point);
        point
    }

    fn point(&mut self, rule: RuleId, mut forms: Vec<FormId>, attempt: Option<usize>) -> NodeId {
        forms.sort_unstable();
        forms.dedup();
        *self.known.entry(forms).or_insert_with_key(|forms| {
            let point =
                self.graph.points.push(Point { rule, forms: forms.clone(), branches: None });
            self.unvisited.push((point, attempt));
            point
        })
    }

    /// Gives a point its branches, or tells that it can't.
    fn visit(&mut self, point: NodeId, mut attempt: Option<usize>) -> bool {
        let (rule, forms) = (self.graph.points[point].rule, self.graph.points[point].forms.clone());
        let Some(mut branches) = self.separate(rule, forms.clone(), &mut attempt) else {
            // The rules that these forms use may have conflicts of their own.
            for item in Vec::from_iter(forms.iter().flat_map(|&form| self.goals.forms.items(form)))
            {
                if let Item::Goal(goal) = item {
                    self.goal_point(goal);
                }
            }
            return false;
        };
        for branch in &mut branches {
            if let Some(Item::Goal(goal)) = branch.head {
                self.goal_point(goal);
            }
            branch.next = match branch.rests[..] {
                [] | [Forms::EMPTY] => None,
                [rest] => match self.goals.forms.split(rest) {
                    Some((Item::Goal(tail), Forms::EMPTY)) => Some(self.goal_point(tail)),
                    _ => Some(self.point(rule, vec![rest], attempt)),
                },
                _ => Some(self.point(rule, branch.rests.clone(), attempt)),
            };
        }
        self.graph.points[point].branches = Some(branches);
        true
    }

    /// Unfolds `forms` until no two branches can begin with the same move.
    fn separate(
        &mut self,
        rule: RuleId,
        mut forms: Vec<FormId>,
        attempt: &mut Option<usize>,
    ) -> Option<Vec<Branch>> {
        loop {
            if attempt.is_some_and(|index| self.attempts[index].failed) {
                return None;
            }
            let branches = self.branches(&forms);
            let forbidden = self.source.strict && !self.has_trailing_separator(rule);
            let clash = self.clash(rule, &branches, forbidden);
            let chosen = match &clash {
                Some((_, heads)) => {
                    heads.iter().copied().max_by_key(|&goal| self.goals.ranks[goal])
                }
                None => branches.iter().find_map(|branch| self.hides_right_recursion(rule, branch)),
            };
            if let Some((mut conflict, _)) = clash {
                conflict.obstacle =
                    if forbidden { Obstacle::Strict } else { Obstacle::EndlessPrefix };
                let index = *attempt.get_or_insert_with(|| {
                    self.attempts.push(Attempt { conflict, forms_made: 0, failed: false });
                    self.attempts.len() - 1
                });
                if forbidden || chosen.is_none() {
                    self.attempts[index].failed = true;
                    return None;
                }
            }
            let Some(goal) = chosen else { return Some(branches) };
            forms.clear();
            for branch in branches {
                if branch.head != Some(Item::Goal(goal)) {
                    forms.extend(branch.forms);
                    continue;
                }
                for rest in branch.rests {
                    forms.extend(self.goals.unfold(goal, rest));
                    if let Some(index) = *attempt {
                        self.charge(index, goal, rest);
                    }
                }
            }
        }
    }

    fn charge(&mut self, attempt: usize, goal: GoalId, rest: FormId) {
        let mut open = HashMap::new();
        self.goals
            .forms
            .markers(rest)
            .for_each(|production| *open.entry(production).or_insert(0) += 1);
        let (attempt, made) = (&mut self.attempts[attempt], self.goals.alternatives[goal].len());
        attempt.forms_made += made;
        self.forms_made += made;
        attempt.failed |= attempt.forms_made > MAX_FORMS_FOR_ONE
            || self.forms_made > MAX_FORMS
            || open.values().any(|&count| count > MAX_NESTING);
    }

    fn branches(&self, forms: &[FormId]) -> Vec<Branch> {
        let mut by_head: BTreeMap<Option<Item>, (Vec<FormId>, Vec<FormId>)> = BTreeMap::new();
        for &form in forms {
            let split = self.goals.forms.split(form);
            let (forms, rests) = by_head.entry(split.map(|(head, _)| head)).or_default();
            forms.push(form);
            rests.extend(split.map(|(_, rest)| rest));
        }
        let branch = |(head, (forms, rests)): (_, (Vec<_>, _))| Branch {
            head,
            opening: self.goals.opening(&forms),
            forms,
            rests,
            next: None,
        };
        by_head.into_iter().map(branch).collect()
    }

    /// A reason to unfold, and the goals that it may help to unfold. Where rewriting is `forbidden`,
    /// a shared head is one too, unless it matches only the empty text.
    fn clash(
        &self,
        rule: RuleId,
        branches: &[Branch],
        forbidden: bool,
    ) -> Option<(Conflict, Vec<GoalId>)> {
        let goal_of = |branch: &Branch| {
            if let Some(Item::Goal(goal)) = branch.head { Some(goal) } else { None }
        };
        let (mut involved, mut terminals) = (BTreeSet::new(), TerminalSet::new());
        let firsts: Vec<_> = branches.iter().map(|branch| branch.opening.first()).collect();
        // Most pairs are told apart by this cheap test.
        let may_clash = |one: usize, other: usize| {
            let vanishes = |index: usize| !branches[index].opening.vanishing.is_empty();
            one != other
                && (vanishes(one) || vanishes(other) || firsts[one].intersects(&firsts[other]))
        };
        for (index, branch) in branches.iter().enumerate() {
            let takes_nothing = |goal: GoalId| self.goals.openings[goal].first().is_empty();
            if forbidden && branch.forms.len() > 1 && !goal_of(branch).is_some_and(takes_nothing) {
                involved.insert(index);
                terminals.union_with(&firsts[index]);
            }
            // Distinct tokens and markers are distinct moves, so one side of a clash is a goal.
            if goal_of(branch).is_none() {
                continue;
            }
            for (other, rival) in
                branches.iter().enumerate().filter(|&(other, _)| may_clash(index, other))
            {
                if let Some(shared) = branch.opening.shared_with(&rival.opening) {
                    involved.extend([index, other]);
                    terminals.union_with(&shared);
                }
            }
        }
        let conflict = |kind, terminals, productions| Conflict {
            kind,
            rule,
            terminals,
            productions,
            obstacle: Obstacle::EndlessPrefix,
        };
        if !involved.is_empty() {
            let productions = productions_of(
                self.goals,
                involved.iter().flat_map(|&index| &branches[index].forms),
            );
            let heads = involved.iter().filter_map(|&index| goal_of(&branches[index])).collect();
            return Some((conflict(ConflictKind::FirstFirst, terminals, productions), heads));
        }
        // A left-recursive goal that could go on with the move that follows it: `list "," "]"`.
        branches.iter().find_map(|branch| {
            let goal = goal_of(branch)?;
            let going_on = &self.goals.openings[self.goals.exit_of(goal)?];
            let shared = going_on.shared_with(&self.goals.opening(&branch.rests))?;
            Some((
                conflict(
                    ConflictKind::FirstFollow,
                    shared,
                    productions_of(self.goals, &branch.forms),
                ),
                vec![goal],
            ))
        })
    }

    /// The helper at the head of `branch`, if unfolding it makes `rule` directly right-recursive,
    /// and so a loop: `list { item ("," list)? }`.
    fn hides_right_recursion(&self, rule: RuleId, branch: &Branch) -> Option<GoalId> {
        let Some(Item::Goal(goal)) = branch.head else { return None };
        let (grammar, shapes) = (self.source.grammar, self.source.shapes);
        let may_end = branch.rests.iter().any(|&rest| self.goals.forms.words(rest).nullable);
        if !may_end || shapes[rule] != Shape::Written || self.goals.exit_of(goal).is_some() {
            return None;
        }
        let mut helpers = vec![self.goals.goals[goal].rule];
        while let Some(helper) = helpers.pop() {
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
    fn has_trailing_separator(&self, rule: RuleId) -> bool {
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
