//! Rewrites a grammar into one that a top-down parser can follow, for both LL engines.
//!
//! Every production gets a marker at its end, as in a translation scheme, and no rewrite reorders
//! markers. So the parser reduces the user's own productions, in the order that an LR parser would.
//!
//! 1. `left_corner` removes left recursion by the left-corner transform.
//! 2. `factor` factors out common prefixes, unfolding rules where a prefix hides inside them.
//! 3. `predict` gives each arm its look-aheads. Two arms that still share one begin with different
//!    moves, so the LR tables had the same conflict, and `precedence` reads how precedence settled
//!    it. Where the choice is between going on with a left-recursive rule and leaving it, the answer
//!    depends on the caller, which passes it down as a [`Context`]: that is precedence climbing.
//!    What is still open under `#[lookahead]` is a choice point: see [`Node::options`].
//! 4. `compact` joins the steps between decisions.
//! 5. For recursive descent, `ladder` then adds shortcuts past the levels of an expression grammar.

mod branch;
mod clash;
mod compact;
mod factor;
mod ladder;
mod left_corner;
mod opening;
mod precedence;
mod predict;
mod sentential;
#[cfg(test)]
mod tests;

use lfa_theory::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use lfa_theory::light::{Gather, SortedMap};
use lfa_theory::ll::ConflictKind;
use lfa_theory::lr::Table;
use lfa_theory::{IdSet, IdVec};

pub use ladder::climb_ladders;

lfa_theory::id_type! {
    /// A rule of the rewritten grammar.
    pub NodeId
}

/// What to rewrite.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub grammar: &'a Grammar,
    pub shapes: &'a IdVec<RuleId, Shape>,
    /// The grammar's LR(1) tables.
    pub table: &'a Table,
    /// The rules with `#[lookahead]`.
    pub lookahead: &'a IdSet<RuleId>,
    /// Whether only the helper rules may be rewritten.
    pub strict: bool,
    /// Whether to give up at the first conflict.
    pub first_conflict_only: bool,
}

/// Where a rule comes from: the user, a group or an option, or a repetition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Written,
    Choice,
    List,
}

/// The rewritten grammar.
#[derive(Clone)]
pub struct Plan {
    pub nodes: IdVec<NodeId, Node>,
    /// The node of each start rule.
    pub starts: SortedMap<RuleId, NodeId>,
    /// The contexts that each rule is called in. The first, the default, lets the rule take any operator.
    pub contexts: IdVec<RuleId, Vec<Context>>,
}

/// A point in parsing a rule. From here on, the parser turns `inputs`, the top of its value stack,
/// into one value of `rule`.
#[derive(Clone)]
pub struct Node {
    pub rule: RuleId,
    pub inputs: Vec<Symbol>,
    pub arms: Vec<Arm>,
    /// The look-aheads that `nonassoc` makes an error here.
    pub rejected: TerminalSet,
    /// The look-aheads that several arms predict, so that the parser has to read on.
    pub undecided: TerminalSet,
    /// Whether a left-recursive rule is complete here, so that the caller's [`Context`] applies.
    pub is_exit: bool,
}

#[derive(Clone)]
pub struct Arm {
    /// Disjoint from those of the node's other arms, but for [`Node::undecided`].
    pub predict: TerminalSet,
    /// Whether the arm can match nothing. It may then be taken on any look-ahead that no other arm
    /// predicts. A node has at most one such arm.
    pub is_default: bool,
    pub steps: Vec<PlanStep>,
    /// Where to go after the steps; `None` once the rule is complete.
    pub next: Option<NodeId>,
    /// Whether the last step calls the node's own rule, and the production can end after it.
    pub is_right_recursive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlanStep {
    Token(TerminalId),
    /// Runs a node to its end, in one of its rule's contexts.
    Call {
        node: NodeId,
        context: usize,
    },
    Reduce(ProductionId),
}

/// The look-aheads that a left-recursive rule must not go on with once it is complete.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    /// On these it ends: what the caller is parsing binds tighter.
    pub yielded: TerminalSet,
    /// These are errors, by `nonassoc`.
    pub rejected: TerminalSet,
    /// On these it may end or go on, so the parser has to read on.
    pub undecided: TerminalSet,
}

/// Why a grammar has no top-down parser.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub kind: ConflictKind,
    /// The rule in which the parser can't choose, or that is left-recursive.
    pub rule: RuleId,
    /// Empty for left recursion.
    pub terminals: TerminalSet,
    /// The productions that compete, or that make up the recursion.
    pub productions: Vec<ProductionId>,
    pub obstacle: Obstacle,
}

/// Why rewriting doesn't remove a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The user forbade it.
    Strict,
    /// An action would have to run, or not, on one look-ahead: the LR tables have the conflict too.
    Unsettled,
    /// Precedence settles it one way in some places where the rule is used, and not in others.
    DependsOnCaller,
    /// The common prefix nests without bound.
    EndlessPrefix,
    /// The common prefix doesn't nest, but unfolding it reached a bound.
    LargePrefix,
    /// Precedence may choose between two rules that look-ahead would follow separately, so the plan
    /// would never apply it.
    SettledAcrossRules,
    /// The recursion is behind something that can match nothing, or a rule derives itself.
    HiddenRecursion,
    /// The rules that are left-recursive through each other are too many.
    TooLarge,
}

/// Rewrites a grammar whose rules are all reachable and productive.
pub fn plan(source: Source) -> Result<Plan, Vec<Conflict>> {
    let mut goals = left_corner::Goals::new(source)?;
    let mut conflicts = Vec::new();
    let graph = factor::factor(source, &mut goals, &mut conflicts);
    if let Some(open) = graph.left_open.first()
        && precedence::settles_across_rules(source)
    {
        conflicts.push(Conflict { obstacle: Obstacle::SettledAcrossRules, ..open.clone() });
    }
    if source.first_conflict_only && !conflicts.is_empty() {
        return Err(conflicts);
    }
    let plan = predict::decide(source, &goals, &graph, &mut conflicts);
    if conflicts.is_empty() { Ok(compact::compact(plan)) } else { Err(conflicts) }
}

impl Plan {
    /// The look-aheads on which `node` has several [`Node::options`], in some context.
    pub fn undecided(&self, node: &Node) -> TerminalSet {
        let mut terminals = node.undecided.clone();
        for context in self.contexts[node.rule].iter().filter(|_| node.is_exit) {
            terminals.union_with(&context.undecided);
        }
        terminals
    }

    /// `root`, then the nodes that jumps lead to from it.
    pub fn region(&self, root: NodeId) -> Vec<NodeId> {
        self.closure(vec![root], |arm| arm.next.into_iter().gather())
    }

    /// `roots`, then the nodes that their arms lead to, and so on.
    pub fn closure(
        &self,
        roots: Vec<NodeId>,
        targets: impl Fn(&Arm) -> Vec<NodeId>,
    ) -> Vec<NodeId> {
        let mut seen: IdSet<_> = roots.iter().copied().gather();
        let mut order = roots;
        let mut visited = 0;
        while let Some(&node) = order.get(visited) {
            visited += 1;
            for arm in &self.nodes[node].arms {
                for target in targets(arm) {
                    if seen.insert(target) {
                        order.push(target);
                    }
                }
            }
        }
        order
    }
}

impl Arm {
    pub fn callees(&self) -> impl Iterator<Item = NodeId> {
        self.steps.iter().filter_map(|step| {
            if let PlanStep::Call { node, .. } = step { Some(*node) } else { None }
        })
    }

    /// The look-ahead that leads to this arm, if there is just one.
    pub fn only_terminal(&self) -> Option<TerminalId> {
        self.predict.iter().next().filter(|_| self.predict.len() == 1)
    }

    /// Whether the arm ends with a right-recursive call of `root`.
    pub fn recurses_to(&self, root: NodeId) -> bool {
        self.is_right_recursive && self.callees().last() == Some(root)
    }
}

impl Node {
    /// Whether the parser has to look at the next token here.
    pub fn decides(&self) -> bool {
        self.arms.len() != 1 || !self.rejected.is_empty()
    }

    /// The arms that are possible on a look-ahead. Several make a choice point.
    pub fn options(&self, terminal: TerminalId, context: &Context) -> Vec<usize> {
        let Some(first) = self.choose(terminal, context) else { return Vec::new() };
        if !self.arms[first].predict.contains(terminal) {
            return vec![first];
        }
        let may_leave = self.is_exit && context.undecided.contains(terminal);
        let mut options = Vec::new();
        for (index, arm) in self.arms.iter().enumerate() {
            if arm.predict.contains(terminal) || may_leave && arm.is_default {
                options.push(index);
            }
        }
        options
    }

    /// The arm for a look-ahead, or `None` for a syntax error. At a choice point it is one of the
    /// [`Node::options`].
    pub fn choose(&self, terminal: TerminalId, context: &Context) -> Option<usize> {
        let default = self.arms.iter().position(|arm| arm.is_default);
        if self.is_exit && context.yielded.contains(terminal) {
            return default;
        }
        if self.rejected.contains(terminal) || self.is_exit && context.rejected.contains(terminal) {
            return None;
        }
        self.arms.iter().position(|arm| arm.predict.contains(terminal)).or(default)
    }
}
