//! Gives each branch its look-aheads, and each call its context.

use lfa_theory::IdVec;
use lfa_theory::grammar::{RuleId, Sets, Symbol, TerminalId, TerminalSet};
use lfa_theory::light::{AddAll, Gather, HashMap, SortedMap};

use super::branch::Branch;
use super::factor::{Graph, Point};
use super::left_corner::{GoalId, Goals, as_rule, symbols, terminals_of};
use super::opening::FirstAction;
use super::precedence::Verdicts;
use super::sentential::{FormsId, Item};
use super::{Arm, Conflict, ConflictKind, Context, Node, Obstacle, Plan, PlanStep, Source};

struct Deciding<'a> {
    source: Source<'a>,
    goals: &'a Goals,
    graph: &'a Graph,
    verdicts: Verdicts<'a>,
    contexts: IdVec<RuleId, Vec<Context>>,
    conflicts: &'a mut Vec<Conflict>,
}

/// A node for each point, and one step in each arm.
pub fn decide(source: Source, goals: &Goals, graph: &Graph, conflicts: &mut Vec<Conflict>) -> Plan {
    let sets = sets_of(source, goals, graph);
    let contexts = source.grammar.rules().map(|_| vec![Context::default()]).gather();
    let mut deciding =
        Deciding { source, goals, graph, verdicts: Verdicts::new(source), contexts, conflicts };
    let mut nodes = IdVec::new();
    for (id, point) in graph.points.entries() {
        nodes.push(deciding.node(point, sets.follow(as_rule(id))));
    }
    let mut starts = SortedMap::new();
    for &rule in source.grammar.starts() {
        starts.insert(rule, graph.of_goal[&goals.of_rule(rule)]);
    }
    Plan { nodes, starts, contexts: deciding.contexts }
}

/// The sets of the grammar whose rules are the points.
fn sets_of(source: Source, goals: &Goals, graph: &Graph) -> Sets {
    let mut grammar = terminals_of(source.grammar);
    for _ in graph.points.iter() {
        grammar.add_rule("");
    }
    let rule_of = |goal| as_rule(graph.of_goal[&goal]);
    // Where factoring failed, each node of the trie of forms is a rule too.
    let mut rule_of_set = HashMap::new();
    for (id, point) in graph.points.entries() {
        let Some(branches) = &point.branches else {
            for set in goals.forms.subtries(point.forms).iter() {
                if rule_of_set.contains_key(&set) {
                    continue;
                }
                let rule = grammar.add_rule("");
                rule_of_set.insert(set, rule);
                for &(head, rest) in goals.forms.edges(set) {
                    let mut body = symbols(head.as_slice(), &rule_of);
                    if head.is_some() {
                        body.push(Symbol::Rule(rule_of_set[&rest]));
                    }
                    grammar.add_production(rule, body);
                }
            }
            grammar.add_production(as_rule(id), vec![Symbol::Rule(rule_of_set[&point.forms])]);
            continue;
        };
        for branch in branches {
            let mut body = symbols(branch.head.as_slice(), &rule_of);
            if let Some(next) = branch.next {
                body.push(Symbol::Rule(as_rule(next)));
            }
            grammar.add_production(as_rule(id), body);
        }
    }
    for &start in source.grammar.starts() {
        grammar.add_start(rule_of(goals.of_rule(start)));
    }
    Sets::new(&grammar)
}

impl Deciding<'_> {
    fn node(&mut self, point: &Point, follow: &TerminalSet) -> Node {
        let branches = point.branches.as_deref().unwrap_or_default();
        let mut node = Node {
            rule: point.rule,
            inputs: self.inputs(point.forms),
            arms: Vec::new(),
            rejected: TerminalSet::new(),
            undecided: TerminalSet::new(),
            is_exit: false,
        };
        let mut predicted = TerminalSet::new();
        let mut contested = TerminalSet::new();
        for branch in branches {
            let arm = self.arm(point, branch, follow);
            if branch.head.is_some() {
                contested.union_with(&predicted.intersection(&arm.predict));
                predicted.union_with(&arm.predict);
            } else {
                node.is_exit = true;
            }
            node.arms.push(arm);
        }
        for terminal in contested.iter() {
            self.settle(&mut node, point, terminal, follow);
        }
        // Whether to leave or go on is the caller's to say, through its context.
        for (index, branch) in branches.iter().enumerate() {
            if branch.head.is_none() {
                node.arms[index].predict.subtract(&predicted);
            }
        }
        node.arms.retain(|arm| !arm.predict.is_empty() || arm.is_default && arm.steps.is_empty());
        // Look-ahead chooses between arms that can all match nothing.
        if !node.undecided.is_empty() {
            let mut has_default = false;
            for arm in &mut node.arms {
                arm.is_default &= !has_default;
                has_default |= arm.is_default;
            }
        }
        node
    }

    fn arm(&mut self, point: &Point, branch: &Branch, follow: &TerminalSet) -> Arm {
        let rule = point.rule;
        let mut predict = branch.opening.first();
        let is_default = !branch.opening.vanishing.is_empty();
        if is_default {
            predict.union_with(follow);
        }
        let step = branch.head.map(|head| match head {
            Item::Token(terminal) => PlanStep::Token(terminal),
            Item::Reduce(production) => PlanStep::Reduce(production),
            Item::Goal(goal) => PlanStep::Call {
                node: self.graph.of_goal[&goal],
                context: self.context(goal, point, branch, follow),
            },
        });
        let calls_own_rule = matches!(branch.head, Some(Item::Goal(goal)) if self.goals.goals[goal].rule == rule && self.goals.goals[goal].have.is_none());
        let is_right_recursive = calls_own_rule && self.goals.forms.words(branch.rest).nullable;
        Arm {
            predict,
            is_default,
            steps: step.into_iter().gather(),
            next: branch.next,
            is_right_recursive,
        }
    }

    /// Leaves `terminal` to the arms that the LR tables give it to.
    fn settle(
        &mut self,
        node: &mut Node,
        point: &Point,
        terminal: TerminalId,
        follow: &TerminalSet,
    ) {
        let branches = point.branches.as_deref().unwrap_or_default();
        let mut rivals = Vec::new();
        let mut moves = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            if branch.head.is_some() && node.arms[index].predict.contains(terminal) {
                rivals.push(index);
                moves.push(branch.opening.moves_on(terminal, follow));
            }
        }
        let winners = match self.verdicts.survivors(&moves, terminal, point.is_left_open) {
            Ok(winners) => winners,
            Err(obstacle) => {
                let mut beginning = 0;
                let mut vanishing = 0;
                let mut edges = Vec::new();
                for &index in &rivals {
                    beginning += usize::from(branches[index].opening.first().contains(terminal));
                    vanishing += usize::from(node.arms[index].is_default);
                    edges.push(branches[index].edge());
                }
                let both_alike = beginning > 1 || vanishing > 1;
                let kind =
                    if both_alike { ConflictKind::FirstFirst } else { ConflictKind::FirstFollow };
                let productions = self.goals.forms.innermost(edges);
                let terminals = TerminalSet::from_iter([terminal]);
                return self.report(Conflict {
                    kind,
                    rule: node.rule,
                    terminals,
                    productions,
                    obstacle,
                });
            }
        };
        match winners.len() {
            0 => _ = node.rejected.insert(terminal),
            1 => {}
            _ => _ = node.undecided.insert(terminal),
        }
        for (side, &arm) in rivals.iter().enumerate() {
            if !winners.contains(&side) {
                node.arms[arm].predict.remove(terminal);
            }
        }
    }

    /// The context for calling `goal`, the head of `branch`.
    fn context(
        &mut self,
        goal: GoalId,
        point: &Point,
        branch: &Branch,
        follow: &TerminalSet,
    ) -> usize {
        let Some(exit) = self.goals.exit_of(goal) else { return 0 };
        let going_on = &self.goals.openings[exit];
        let leaving = self.goals.opening(self.goals.forms.edges(branch.rest));
        let rule = self.goals.goals[goal].rule;
        let mut context = Context::default();
        for terminal in going_on.first().iter() {
            let moves = [
                going_on.moves_on(terminal, &TerminalSet::new()),
                leaving.moves_on(terminal, follow),
            ];
            if moves[1].is_empty() {
                continue;
            }
            match self.verdicts.survivors(&moves, terminal, point.is_left_open) {
                Ok(winners) => match winners[..] {
                    [] => _ = context.rejected.insert(terminal),
                    [0] => {}
                    [_] => _ = context.yielded.insert(terminal),
                    _ => _ = context.undecided.insert(terminal),
                },
                Err(obstacle) => self.report_at_exit(exit, terminal, branch, &moves[1], obstacle),
            }
        }
        let contexts = &mut self.contexts[rule];
        contexts.iter().position(|known| *known == context).unwrap_or_else(|| {
            contexts.push(context);
            contexts.len() - 1
        })
    }

    fn report_at_exit(
        &mut self,
        exit: GoalId,
        terminal: TerminalId,
        caller: &Branch,
        leaving: &[FirstAction],
        obstacle: Obstacle,
    ) {
        let forms = &self.goals.forms;
        let mut edges = Vec::new();
        if let Some(&point) = self.graph.of_goal.get(&exit) {
            edges.extend_from_slice(forms.edges(self.graph.points[point].forms));
            edges.retain(|&edge| forms.edge_words(edge).first.contains(terminal));
        }
        for &edge in forms.edges(caller.rest) {
            let follow = TerminalSet::from_iter([terminal]);
            let moves = self.goals.opening(&[edge]).moves_on(terminal, &follow);
            if moves.iter().any(|first| leaving.contains(first)) {
                edges.push(edge);
            }
        }
        let productions = forms.innermost(edges);
        let rule = self.goals.goals[exit].rule;
        let terminals = TerminalSet::from_iter([terminal]);
        self.report(Conflict {
            kind: ConflictKind::FirstFollow,
            rule,
            terminals,
            productions,
            obstacle,
        });
    }

    /// Conflicts between the same productions are one, with all their terminals.
    fn report(&mut self, conflict: Conflict) {
        let key = |conflict: &Conflict| (conflict.kind, conflict.rule, conflict.obstacle);
        let same = |known: &&mut Conflict| {
            key(known) == key(&conflict) && known.productions == conflict.productions
        };
        match self.conflicts.iter_mut().find(same) {
            Some(known) => _ = known.terminals.union_with(&conflict.terminals),
            None => self.conflicts.push(conflict),
        }
    }

    /// The symbols that must be on the value stack for `forms` to leave just their rule's value.
    fn inputs(&self, forms: FormsId) -> Vec<Symbol> {
        let mut reversed = Vec::new();
        let mut height = 0;
        for item in self.goals.forms.any_form(forms) {
            let have;
            let popped = match item {
                Item::Token(_) => &[][..],
                Item::Reduce(production) => &self.source.grammar.productions()[production].body,
                Item::Goal(goal) => {
                    have = self.goals.goals[goal].have.map(Symbol::Rule);
                    have.as_slice()
                }
            };
            let missing = popped.len().saturating_sub(height);
            reversed.add_all(popped[..missing].iter().rev());
            height = height + missing - popped.len() + 1;
        }
        reversed.reverse();
        reversed
    }
}
