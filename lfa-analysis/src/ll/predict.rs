//! Gives each branch its look-aheads, and each call its context.

use lfa_theory::grammar::{RuleId, Sets, Symbol, TerminalId, TerminalSet};
use lfa_theory::{Id, IdVec};

use super::factor::{Branch, Graph, Point, productions_of};
use super::left_corner::{GoalId, Goals, as_rule, symbols, terminals_of};
use super::precedence::{Verdict, Verdicts};
use super::sentential::{FormId, Item, Move};
use super::{Arm, Conflict, ConflictKind, Context, Node, NodeId, Obstacle, Plan, Source, Step};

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
    let contexts = source.grammar.rules().map(|_| vec![Context::default()]).collect();
    let mut deciding =
        Deciding { source, goals, graph, verdicts: Verdicts::new(source), contexts, conflicts };
    let nodes = graph
        .points
        .entries()
        .map(|(id, point)| deciding.node(point, sets.follow(as_rule(id))))
        .collect();
    let starts =
        source.grammar.starts().iter().map(|&rule| (rule, graph.of_goal[&goals.of_rule(rule)]));
    Plan { nodes, starts: starts.collect(), contexts: deciding.contexts }
}

/// The sets of the grammar whose rules are the points.
fn sets_of(source: Source, goals: &Goals, graph: &Graph) -> Sets {
    let mut grammar = terminals_of(source.grammar);
    graph.points.iter().for_each(|_| _ = grammar.add_rule(""));
    let rule_of = |goal| as_rule(graph.of_goal[&goal]);
    for (id, point) in graph.points.entries() {
        let Some(branches) = &point.branches else {
            for &form in &point.forms {
                grammar.add_production(as_rule(id), symbols(goals.forms.items(form), rule_of));
            }
            continue;
        };
        for branch in branches {
            let mut body = symbols(branch.head.into_iter(), rule_of);
            body.extend(branch.next.map(|next: NodeId| Symbol::Rule(RuleId::new(next.index()))));
            grammar.add_production(as_rule(id), body);
        }
    }
    source
        .grammar
        .starts()
        .iter()
        .for_each(|&start| grammar.add_start(rule_of(goals.of_rule(start))));
    Sets::new(&grammar)
}

impl Deciding<'_> {
    fn node(&mut self, point: &Point, follow: &TerminalSet) -> Node {
        let branches = point.branches.as_deref().unwrap_or_default();
        let mut node = Node {
            rule: point.rule,
            // Any form but the empty one, which sorts first, tells.
            inputs: self.inputs(point.forms[point.forms.len() - 1]),
            arms: branches.iter().map(|branch| self.arm(point.rule, branch, follow)).collect(),
            rejected: TerminalSet::new(),
            is_exit: branches.iter().any(|branch| branch.head.is_none()),
        };
        let mut predicted = TerminalSet::new();
        let mut contested = TerminalSet::new();
        for (arm, _) in node.arms.iter().zip(branches).filter(|(_, branch)| branch.head.is_some()) {
            contested.union_with(&predicted.intersection(&arm.predict));
            predicted.union_with(&arm.predict);
        }
        for terminal in contested.iter() {
            self.settle(&mut node, branches, terminal, follow);
        }
        // Whether to leave or go on is the caller's to say, through its context.
        for (arm, _) in
            node.arms.iter_mut().zip(branches).filter(|(_, branch)| branch.head.is_none())
        {
            arm.predict.subtract(&predicted);
        }
        node.arms.retain(|arm| !arm.predict.is_empty() || arm.is_default && arm.steps.is_empty());
        node
    }

    fn arm(&mut self, rule: RuleId, branch: &Branch, follow: &TerminalSet) -> Arm {
        let (mut predict, is_default) =
            (branch.opening.first(), !branch.opening.vanishing.is_empty());
        if is_default {
            predict.union_with(follow);
        }
        let step = branch.head.map(|head| match head {
            Item::Token(terminal) => Step::Token(terminal),
            Item::Reduce(production) => Step::Reduce(production),
            Item::Goal(goal) => Step::Call {
                node: self.graph.of_goal[&goal],
                context: self.context(goal, branch, follow),
            },
        });
        let calls_own_rule = matches!(branch.head, Some(Item::Goal(goal)) if self.goals.goals[goal].rule == rule && self.goals.goals[goal].have.is_none());
        let is_right_recursive = calls_own_rule
            && branch.rests.iter().any(|&rest| self.goals.forms.words(rest).nullable);
        Arm {
            predict,
            is_default,
            steps: Vec::from_iter(step),
            next: branch.next,
            is_right_recursive,
        }
    }

    /// Leaves `terminal` to the one arm that the LR tables give it to.
    fn settle(
        &mut self,
        node: &mut Node,
        branches: &[Branch],
        terminal: TerminalId,
        follow: &TerminalSet,
    ) {
        let rivals: Vec<_> = (0..branches.len())
            .filter(|&index| {
                branches[index].head.is_some() && node.arms[index].predict.contains(terminal)
            })
            .collect();
        let moves: Vec<_> = rivals
            .iter()
            .map(|&index| branches[index].opening.moves_on(terminal, follow))
            .collect();
        let winner = match self.verdicts.between(&moves, terminal) {
            Ok(Verdict::Winner(winner)) => Some(rivals[winner]),
            Ok(Verdict::Reject) => {
                node.rejected.insert(terminal);
                None
            }
            Err(obstacle) => {
                let beginning = rivals
                    .iter()
                    .filter(|&&index| branches[index].opening.first().contains(terminal));
                let vanishing = rivals.iter().filter(|&&index| node.arms[index].is_default);
                let both_alike = beginning.count() > 1 || vanishing.count() > 1;
                let kind =
                    if both_alike { ConflictKind::FirstFirst } else { ConflictKind::FirstFollow };
                let productions = productions_of(
                    self.goals,
                    rivals.iter().flat_map(|&index| &branches[index].forms),
                );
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
        for &loser in rivals.iter().filter(|&&index| Some(index) != winner) {
            node.arms[loser].predict.remove(terminal);
        }
    }

    /// The context for calling `goal`, the head of `branch`.
    fn context(&mut self, goal: GoalId, branch: &Branch, follow: &TerminalSet) -> usize {
        let Some(exit) = self.goals.exit_of(goal) else { return 0 };
        let (going_on, leaving) = (&self.goals.openings[exit], self.goals.opening(&branch.rests));
        let (rule, mut context) = (self.goals.goals[goal].rule, Context::default());
        for terminal in going_on.first().iter() {
            let moves = [
                going_on.moves_on(terminal, &TerminalSet::new()),
                leaving.moves_on(terminal, follow),
            ];
            if moves[1].is_empty() {
                continue;
            }
            match self.verdicts.between(&moves, terminal) {
                Ok(Verdict::Winner(0)) => {}
                Ok(Verdict::Winner(_)) => _ = context.yielded.insert(terminal),
                Ok(Verdict::Reject) => _ = context.rejected.insert(terminal),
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
        leaving: &[Move],
        obstacle: Obstacle,
    ) {
        let forms = &self.goals.forms;
        let exit_forms =
            self.graph.of_goal.get(&exit).map_or(&[][..], |&point| &self.graph.points[point].forms);
        let taking = exit_forms.iter().filter(|&&form| forms.words(form).first.contains(terminal));
        let ending = caller.rests.iter().filter(|&&rest| {
            self.goals
                .opening(&[rest])
                .moves_on(terminal, &TerminalSet::from_iter([terminal]))
                .iter()
                .any(|first| leaving.contains(first))
        });
        let productions = productions_of(self.goals, taking.chain(ending));
        let (rule, terminals) = (self.goals.goals[exit].rule, TerminalSet::from_iter([terminal]));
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

    /// The symbols that must be on the value stack for `form` to leave just its rule's value.
    fn inputs(&self, form: FormId) -> Vec<Symbol> {
        let (mut reversed, mut height) = (Vec::new(), 0);
        for item in self.goals.forms.items(form) {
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
            reversed.extend(popped[..missing].iter().rev());
            height = height + missing - popped.len() + 1;
        }
        reversed.reverse();
        reversed
    }
}
