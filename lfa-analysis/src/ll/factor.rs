//! Left factoring. Each point of the parse is the set of forms that are still possible there. Forms
//! with one head go on together; where different heads can begin with the same move, the goal that
//! ranks highest is unfolded until they are told apart. Sets that recur are shared, which makes a
//! loop of a common prefix that repeats.
//!
//! A goal is unfolded only for the look-aheads that clash. With `NAME "=" expr` beside `expr`, the
//! parser follows a name through the rules of `expr`, and on any other token it just calls `expr`.
//!
//! A prefix that nests can't be factored out. Under `#[lookahead]` the grammar is then factored
//! again, and that clash only as far as its [`Reach`] says. What is left of it is a choice point.

use lfa_theory::IdVec;
use lfa_theory::grammar::{RuleId, TerminalSet};
use lfa_theory::light::{AddAll, HashMap};

use super::branch::{Branch, look_aheads, merge, restricted};
use super::clash::{Clash, Clashes};
use super::left_corner::{GoalId, Goals};
use super::sentential::{Forms, FormsId, Item};
use super::{Conflict, ConflictKind, NodeId, Obstacle, Source};

/// The most alternatives that may be unfolded to settle one clash, and to settle all.
const MAX_UNFOLDED_FOR_ONE: usize = 2_000;
const MAX_UNFOLDED: usize = 50_000;

/// How many times one production may be open in a form before its prefix counts as endless.
const MAX_NESTING: usize = 4;

/// After this many rounds of factoring, no more clashes under `#[lookahead]` are tried one by one.
const MAX_ROUNDS: usize = 6;

pub struct Graph {
    pub points: IdVec<NodeId, Point>,
    pub of_goal: HashMap<GoalId, NodeId>,
    /// The clashes that were left to look-ahead.
    pub left_open: Vec<Conflict>,
}

pub struct Point {
    pub rule: RuleId,
    pub forms: FormsId,
    /// `None` where factoring failed.
    pub branches: Option<Vec<Branch>>,
    /// Whether the branches still clash, so that look-ahead has to choose.
    pub is_left_open: bool,
}

/// How far a clash is unfolded.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Whole,
    /// Until a rule would be unfolded inside itself. So `a.b = 1` is still told from `a.b()` with
    /// no look-ahead, though `(a, b) = c` needs it.
    UntilNested,
    Nowhere,
}

/// A clash between forms as written, and what has been spent on unfolding them.
struct Attempt {
    conflict: Conflict,
    /// The forms of the point where it began.
    origin: FormsId,
    reach: Reach,
    /// Whether it has met a rule with `#[lookahead]`.
    is_covered: bool,
    unfolded: usize,
    /// The most times that one production has been open in a form.
    nesting: usize,
    failed: bool,
}

struct Factoring<'a> {
    source: Source<'a>,
    goals: &'a mut Goals,
    /// For the clashes that failed in an earlier round, by their origin.
    reaches: &'a HashMap<FormsId, Reach>,
    default_reach: Reach,
    graph: Graph,
    known: HashMap<FormsId, NodeId>,
    /// Each with the attempt that it came out of. Depth first, so an endless prefix shows early.
    unvisited: Vec<(NodeId, Option<usize>)>,
    attempts: Vec<Attempt>,
    unfolded: usize,
}

pub fn factor(source: Source, goals: &mut Goals, conflicts: &mut Vec<Conflict>) -> Graph {
    let mut reaches = HashMap::new();
    let mut round = 0;
    loop {
        let default_reach = if round < MAX_ROUNDS { Reach::Whole } else { Reach::Nowhere };
        let mut factoring = Factoring {
            source,
            goals,
            reaches: &reaches,
            default_reach,
            graph: Graph { points: IdVec::new(), of_goal: HashMap::new(), left_open: Vec::new() },
            known: HashMap::new(),
            unvisited: Vec::new(),
            attempts: Vec::new(),
            unfolded: 0,
        };
        factoring.run();
        let Factoring { graph, mut attempts, .. } = factoring;
        attempts.retain(|attempt| attempt.failed);
        let is_hopeless = source.first_conflict_only && attempts.iter().any(|it| !it.is_covered);
        let mut is_changed = false;
        for attempt in attempts.iter().filter(|it| it.is_covered && !is_hopeless) {
            let is_first_failure = attempt.reach == Reach::Whole && round < MAX_ROUNDS;
            let reach = if is_first_failure { Reach::UntilNested } else { Reach::Nowhere };
            is_changed |= reaches.insert(attempt.origin, reach) != Some(reach);
        }
        if !is_changed {
            conflicts.add_all(attempts.into_iter().map(|attempt| attempt.conflict));
            return graph;
        }
        round += 1;
    }
}

impl Factoring<'_> {
    fn run(&mut self) {
        for &rule in self.source.grammar.starts() {
            self.goal_point(self.goals.of_rule(rule));
        }
        while let Some((point, mut attempt)) = self.unvisited.pop() {
            if !self.visit(point, &mut attempt)
                && self.source.first_conflict_only
                && attempt.is_some_and(|index| !self.attempts[index].is_covered)
            {
                break;
            }
        }
    }

    fn goal_point(&mut self, goal: GoalId) -> NodeId {
        if let Some(&point) = self.graph.of_goal.get(&goal) {
            return point;
        }
        let forms = self.goals.unfold(goal, Forms::EMPTY);
        let point = self.point(self.goals.goals[goal].rule, forms, None);
        self.graph.of_goal.insert(goal, point);
        point
    }

    fn point(&mut self, rule: RuleId, forms: FormsId, attempt: Option<usize>) -> NodeId {
        *self.known.entry(forms).or_insert_with(|| {
            let point = Point { rule, forms, branches: None, is_left_open: false };
            let point = self.graph.points.push(point);
            self.unvisited.push((point, attempt));
            point
        })
    }

    /// Gives a point its branches, or tells that it can't.
    fn visit(&mut self, point: NodeId, attempt: &mut Option<usize>) -> bool {
        let Point { rule, forms, .. } = self.graph.points[point];
        let Some(mut branches) = self.separate(point, attempt) else {
            // The rules that these forms use may have conflicts of their own.
            for set in self.goals.forms.subtries(forms).iter() {
                for (head, _) in self.goals.forms.edges(set).to_vec() {
                    if let Some(Item::Goal(goal)) = head {
                        self.goal_point(goal);
                    }
                }
            }
            return false;
        };
        for branch in &mut branches {
            if let Some(goal) = branch.goal() {
                self.goal_point(goal);
            }
            branch.next = match *self.goals.forms.edges(branch.rest) {
                [Forms::END] => None,
                [(Some(Item::Goal(tail)), Forms::EMPTY)] => Some(self.goal_point(tail)),
                _ => Some(self.point(rule, branch.rest, *attempt)),
            };
        }
        self.graph.points[point].branches = Some(branches);
        true
    }

    /// Unfolds the forms of `point` until no two branches can begin with the same move.
    fn separate(&mut self, point: NodeId, attempt: &mut Option<usize>) -> Option<Vec<Branch>> {
        let Point { rule, forms: origin, .. } = self.graph.points[point];
        let mut separated = Vec::new();
        // Each holds the branches for some of the look-aheads, or for all of them.
        let mut parts = vec![self.branches(origin, None)];
        while let Some(mut part) = parts.pop() {
            if attempt.is_some_and(|index| self.attempts[index].failed) {
                return None;
            }
            let clashes = Clashes { source: self.source, goals: self.goals };
            let forbidden = self.source.strict && !clashes.has_trailing_separator(rule);
            let Some(Clash { conflict, goal }) = clashes.find(rule, &part, forbidden) else {
                match part.iter().find_map(|branch| clashes.hides_right_recursion(rule, branch)) {
                    Some(helper) => parts.push(self.unfold(&part, helper, *attempt)),
                    None => merge(&mut separated, part),
                }
                continue;
            };
            let contested =
                (conflict.kind == ConflictKind::FirstFirst).then(|| conflict.terminals.clone());
            let index = *attempt.get_or_insert_with(|| self.begin(conflict, origin));
            let Some(goal) = goal.filter(|_| !forbidden) else {
                self.attempts[index].failed = true;
                return None;
            };
            let reach = self.attempts[index].reach;
            if reach == Reach::Nowhere || reach == Reach::UntilNested && self.is_nested(&part, goal)
            {
                self.graph.points[point].is_left_open = true;
                self.graph.left_open.push(self.attempts[index].conflict.clone());
                *attempt = attempt.filter(|_| reach != Reach::Nowhere);
                return Some(self.branches(origin, None));
            }
            if let (Some(contested), Some(mut others)) = (contested, look_aheads(&part)) {
                others.subtract(&contested);
                parts.push(restricted(&part, &others));
                part = restricted(&part, &contested);
            }
            parts.push(self.unfold(&part, goal, *attempt));
        }
        Some(separated)
    }

    fn begin(&mut self, conflict: Conflict, origin: FormsId) -> usize {
        let Source { grammar, lookahead, .. } = self.source;
        let mut is_covered = lookahead.contains(conflict.rule);
        for &production in &conflict.productions {
            is_covered |= lookahead.contains(grammar.productions()[production].head);
        }
        let default = if is_covered { self.default_reach } else { Reach::Whole };
        let reach = self.reaches.get(&origin).copied().unwrap_or(default);
        is_covered |= reach != Reach::Whole;
        let attempt =
            Attempt { conflict, origin, reach, is_covered, unfolded: 0, nesting: 0, failed: false };
        self.attempts.push(attempt);
        self.attempts.len() - 1
    }

    /// `branches`, with `goal` unfolded where it comes first, for the same look-aheads.
    fn unfold(&mut self, branches: &[Branch], goal: GoalId, attempt: Option<usize>) -> Vec<Branch> {
        let mut kept = Vec::new();
        let mut sets = Vec::new();
        for branch in branches {
            if branch.goal() != Some(goal) {
                kept.push(branch.edge());
                continue;
            }
            sets.push(self.goals.unfold(goal, branch.rest));
            if let Some(index) = attempt {
                self.charge(index, goal, branch.rest);
            }
        }
        if !kept.is_empty() {
            sets.push(self.goals.forms.set(kept));
        }
        let forms = self.goals.forms.union(sets);
        self.branches(forms, look_aheads(branches))
    }

    fn charge(&mut self, attempt: usize, goal: GoalId, rest: FormsId) {
        let attempt = &mut self.attempts[attempt];
        attempt.is_covered |= self.source.lookahead.contains(self.goals.goals[goal].rule);
        attempt.unfolded += self.goals.alternatives[goal].len();
        self.unfolded += self.goals.alternatives[goal].len();
        attempt.nesting = attempt.nesting.max(self.goals.forms.open_productions(rest).len());
        let is_spent = attempt.unfolded > MAX_UNFOLDED_FOR_ONE || self.unfolded > MAX_UNFOLDED;
        if is_spent && attempt.nesting <= 1 {
            attempt.conflict.obstacle = Obstacle::LargePrefix;
        }
        attempt.failed |= is_spent || attempt.nesting > MAX_NESTING;
    }

    /// Whether `goal`, at the head of one of `branches`, is inside one of its own productions.
    fn is_nested(&mut self, branches: &[Branch], goal: GoalId) -> bool {
        let Some(branch) = branches.iter().find(|it| it.goal() == Some(goal)) else { return false };
        let Some(open) = self.goals.forms.open_productions(branch.rest).first() else {
            return false;
        };
        let mut items = self.goals.alternatives[goal].iter().flatten();
        items.any(|item| matches!(item, Item::Reduce(production) if open.contains(*production)))
    }

    fn branches(&self, forms: FormsId, only: Option<TerminalSet>) -> Vec<Branch> {
        let mut branches = Vec::new();
        for &(head, rest) in self.goals.forms.edges(forms) {
            let opening = self.goals.opening(&[(head, rest)]);
            branches.push(Branch { head, rest, opening, next: None });
        }
        match only {
            Some(terminals) => restricted(&branches, &terminals),
            None => branches,
        }
    }
}
