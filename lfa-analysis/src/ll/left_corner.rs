//! Removes left recursion by the left-corner transform (Rosenkrantz and Lewis, 1970), applied only
//! within each group of rules that begin with each other. With `[p]` the marker of production `p`,
//! and `A/B` for "the rest of an `A` that has begun with a `B`":
//!
//! ```text
//! A   → β [p] A/B    for p = B → β, where β doesn't begin with a rule of the group
//! A/B → γ [p] A/C    for p = C → B γ
//! A/A → ε
//! ```

use lfa_theory::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalSet, left_corners};
use lfa_theory::graph::{Edges, components, cycles, is_cyclic};
use lfa_theory::light::{Gather, HashMap, Order};
use lfa_theory::{Id, IdSet, IdVec};

use super::opening::Opening;
use super::sentential::{Edge, Forms, FormsId, Item, Words};
use super::{Conflict, ConflictKind, Obstacle, Shape, Source};

/// The most productions that the transform may add to a grammar.
const MAX_ADDED_PRODUCTIONS: usize = 20_000;

lfa_theory::id_type! {
    pub GoalId
}

/// `rule`, or `rule/have`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Goal {
    pub rule: RuleId,
    pub have: Option<RuleId>,
}

/// The grammar without left recursion.
pub struct Goals {
    pub goals: IdVec<GoalId, Goal>,
    pub alternatives: IdVec<GoalId, Vec<Vec<Item>>>,
    pub openings: IdVec<GoalId, Opening>,
    /// A goal ranks above those that it can begin with.
    pub ranks: IdVec<GoalId, usize>,
    pub forms: Forms,
    ids: HashMap<Goal, GoalId>,
}

impl Goals {
    pub fn new(source: Source) -> Result<Self, Vec<Conflict>> {
        let transform = Transform::run(source)?;
        let plain = transform.without_markers(source.grammar);
        let sets = Sets::new(&plain);
        let order = transform.leading_order(&sets)?;
        let Transform { goals, alternatives, ids, .. } = transform;
        let mut words = IdVec::new();
        for rule in plain.rules() {
            words.push(Words { first: sets.first(rule).clone(), nullable: sets.is_nullable(rule) });
        }
        let openings = IdVec::of_defaults(goals.len());
        let ranks = IdVec::of_defaults(goals.len());
        let mut goals =
            Self { goals, alternatives, openings, ranks, forms: Forms::new(words), ids };
        for (rank, goal) in order.into_iter().enumerate() {
            let forms = goals.unfold(goal, Forms::EMPTY);
            goals.openings[goal] = goals.opening(goals.forms.edges(forms));
            goals.ranks[goal] = rank;
        }
        Ok(goals)
    }

    pub fn of_rule(&self, rule: RuleId) -> GoalId {
        self.ids[&Goal { rule, have: None }]
    }

    /// `A/A`, if `goal` is part of a left-recursive `A`.
    pub fn exit_of(&self, goal: GoalId) -> Option<GoalId> {
        let rule = self.goals[goal].rule;
        self.ids.get(&Goal { rule, have: Some(rule) }).copied()
    }

    /// Each alternative of `goal`, followed by `rest`.
    pub fn unfold(&mut self, goal: GoalId, rest: FormsId) -> FormsId {
        let mut each = Vec::new();
        for items in &self.alternatives[goal] {
            each.push(self.forms.prepend(items, rest));
        }
        self.forms.union(each)
    }

    pub fn opening(&self, edges: &[Edge]) -> Opening {
        Opening::of(edges, &self.forms, &self.openings)
    }
}

#[derive(Default)]
struct Transform {
    goals: IdVec<GoalId, Goal>,
    alternatives: IdVec<GoalId, Vec<Vec<Item>>>,
    ids: HashMap<Goal, GoalId>,
}

impl Transform {
    fn run(source: Source) -> Result<Self, Vec<Conflict>> {
        let grammar = source.grammar;
        let groups = recursive_groups(grammar);
        let mut group_of = IdVec::<RuleId, Option<&[RuleId]>>::of_defaults(grammar.rules().len());
        let mut forbidden = Vec::new();
        for group in &groups {
            for &rule in group {
                group_of[rule] = Some(group);
            }
            if source.strict
                && let Some(&rule) =
                    group.iter().find(|&&rule| source.shapes[rule] == Shape::Written)
            {
                let productions = recursive_productions(grammar, group);
                forbidden.push(left_recursion(rule, productions, Obstacle::Strict));
            }
        }
        if !forbidden.is_empty() {
            return Err(forbidden);
        }

        let mut transform = Self::default();
        for &rule in grammar.starts() {
            transform.id(Goal { rule, have: None });
        }
        let mut count = 0;
        while let Some(&goal) = transform.goals.get(transform.alternatives.len()) {
            let alternatives = match group_of[goal.rule] {
                Some(group) => transform.left_corners(grammar, goal, group),
                None => grammar
                    .productions_of(goal.rule)
                    .iter()
                    .map(|&id| transform.items(grammar, id, 0))
                    .gather(),
            };
            count += alternatives.len();
            if let Some(group) = group_of[goal.rule]
                && count > grammar.productions().len() + MAX_ADDED_PRODUCTIONS
            {
                return Err(vec![left_recursion(
                    goal.rule,
                    recursive_productions(grammar, group),
                    Obstacle::TooLarge,
                )]);
            }
            transform.alternatives.push(alternatives);
        }
        Ok(transform)
    }

    fn id(&mut self, goal: Goal) -> GoalId {
        *self.ids.entry(goal).or_insert_with(|| self.goals.push(goal))
    }

    /// A production's body from position `from` on, and its marker.
    fn items(&mut self, grammar: &Grammar, production: ProductionId, from: usize) -> Vec<Item> {
        let mut items = Vec::new();
        for &symbol in &grammar.productions()[production].body[from..] {
            items.push(match symbol {
                Symbol::Terminal(terminal) => Item::Token(terminal),
                Symbol::Rule(rule) => Item::Goal(self.id(Goal { rule, have: None })),
            });
        }
        items.push(Item::Reduce(production));
        items
    }

    fn left_corners(&mut self, grammar: &Grammar, goal: Goal, group: &[RuleId]) -> Vec<Vec<Item>> {
        let mut alternatives = Vec::new();
        for &head in group {
            for &production in grammar.productions_of(head) {
                if corner(grammar, production, group) == goal.have {
                    let mut items =
                        self.items(grammar, production, usize::from(goal.have.is_some()));
                    items.push(Item::Goal(self.id(Goal { have: Some(head), ..goal })));
                    alternatives.push(items);
                }
            }
        }
        if goal.have == Some(goal.rule) {
            alternatives.push(Vec::new());
        }
        alternatives
    }

    /// The goals as the rules of a grammar, numbered alike.
    fn without_markers(&self, original: &Grammar) -> Grammar {
        let mut plain = terminals_of(original);
        for _ in self.goals.iter() {
            plain.add_rule("");
        }
        for (goal, alternatives) in self.alternatives.entries() {
            for items in alternatives {
                plain.add_production(as_rule(goal), symbols(items, &as_rule));
            }
        }
        plain
    }

    /// The goals, each after those that it can begin with. A cycle is left recursion that the
    /// transform couldn't see.
    fn leading_order(&self, sets: &Sets) -> Result<Vec<GoalId>, Vec<Conflict>> {
        let mut edges = Edges::of_defaults(self.goals.len());
        for (goal, alternatives) in self.alternatives.entries() {
            for items in alternatives {
                edges[goal].append(&mut leading_goals(items, sets));
            }
        }
        let mut order = Vec::new();
        let mut conflicts: Vec<Conflict> = Vec::new();
        for cycle in components(&edges) {
            order.extend_from_slice(&cycle);
            if !is_cyclic(&cycle, &edges) {
                continue;
            }
            let mut productions = Vec::new();
            for &goal in &cycle {
                for items in &self.alternatives[goal] {
                    if leading_goals(items, sets).iter().any(|first| cycle.contains(first)) {
                        for item in items {
                            if let Item::Reduce(production) = *item {
                                productions.push(production);
                            }
                        }
                    }
                }
            }
            productions.order();
            productions.dedup();
            if conflicts.iter().all(|known| known.productions != productions) {
                conflicts.push(left_recursion(
                    self.goals[cycle[0]].rule,
                    productions,
                    Obstacle::HiddenRecursion,
                ));
            }
        }
        if conflicts.is_empty() { Ok(order) } else { Err(conflicts) }
    }
}

/// The goals that can come first in `items`.
fn leading_goals(items: &[Item], sets: &Sets) -> Vec<GoalId> {
    let mut goals = Vec::new();
    for &item in items {
        match item {
            Item::Token(_) => break,
            Item::Goal(goal) => {
                goals.push(goal);
                if !sets.is_nullable(as_rule(goal)) {
                    break;
                }
            }
            Item::Reduce(_) => {}
        }
    }
    goals
}

/// A grammar with the terminals of `original` and nothing else.
pub fn terminals_of(original: &Grammar) -> Grammar {
    let mut grammar = Grammar::new();
    for _ in original.terminals().skip(1) {
        grammar.add_terminal("");
    }
    grammar
}

/// `items` less their markers.
pub fn symbols(items: &[Item], rule_of: &dyn Fn(GoalId) -> RuleId) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for &item in items {
        match item {
            Item::Token(terminal) => symbols.push(Symbol::Terminal(terminal)),
            Item::Goal(goal) => symbols.push(Symbol::Rule(rule_of(goal))),
            Item::Reduce(_) => {}
        }
    }
    symbols
}

/// The rule with the same number, in a grammar that is made only to compute its sets.
pub fn as_rule(id: impl Id) -> RuleId {
    RuleId::new(id.index())
}

/// The rule of `group` that `production` begins with.
fn corner(grammar: &Grammar, production: ProductionId, group: &[RuleId]) -> Option<RuleId> {
    match grammar.productions()[production].body.first() {
        Some(Symbol::Rule(rule)) if group.binary_search(rule).is_ok() => Some(*rule),
        _ => None,
    }
}

/// The groups of rules that begin with each other, each sorted.
pub fn recursive_groups(grammar: &Grammar) -> Vec<Vec<RuleId>> {
    // Recursion behind a nullable rule is not this transform's to remove, so none counts as nullable.
    let mut groups = cycles(&left_corners(grammar, &IdSet::new()));
    for group in &mut groups {
        group.order();
    }
    groups
}

fn recursive_productions(grammar: &Grammar, group: &[RuleId]) -> Vec<ProductionId> {
    let mut productions = Vec::new();
    for &rule in group {
        for &production in grammar.productions_of(rule) {
            if corner(grammar, production, group).is_some() {
                productions.push(production);
            }
        }
    }
    productions
}

fn left_recursion(rule: RuleId, productions: Vec<ProductionId>, obstacle: Obstacle) -> Conflict {
    Conflict {
        kind: ConflictKind::LeftRecursion,
        rule,
        terminals: TerminalSet::new(),
        productions,
        obstacle,
    }
}
