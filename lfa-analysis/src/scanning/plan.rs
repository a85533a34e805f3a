//! The sites of a top-down parser.
//!
//! A plan is read as a grammar, with a rule for each node and a production for each arm, so that
//! one analysis of what follows a rule serves both kinds of parser.

use lfa_theory::grammar::{Grammar, RuleId, Symbol};
use lfa_theory::lr::Table;
use lfa_theory::{Id, IdSet, IdVec};

use super::outlook::{Follows, Outlook};
use super::sites::{SiteBuilder, SiteId};
use crate::lexer::ModeId;
use crate::ll::{Arm, NodeId, Plan, PlanStep};

/// A place in a plan.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PlanPlace {
    /// Before the node of an entry.
    Start(NodeId),
    /// Before a node's decision.
    Decision(NodeId),
    /// In a node's arm, before one of its steps or after the last.
    Arm { node: NodeId, arm: usize, step: usize },
    /// After the entry's rule.
    Done,
}

/// Where recursive descent scans, and with which site.
#[derive(Default)]
pub struct PlanSites {
    /// At a start, and after each token.
    scans: Places,
    /// Where the parser needs its look-ahead, and the scan may have been postponed.
    rescans: Places,
}

/// A site for some places, by their node. [`PlanPlace::Done`] goes with the first node.
#[derive(Default)]
struct Places(IdVec<NodeId, Vec<(PlanPlace, SiteId)>>);

impl PlanSites {
    /// The site that scans the token at a start, or after a token.
    pub fn scan(&self, place: PlanPlace) -> Option<SiteId> {
        self.scans.get(place)
    }

    /// The site that scans a postponed look-ahead, if one can come to this place.
    pub fn rescan(&self, place: PlanPlace) -> Option<SiteId> {
        self.rescans.get(place)
    }

    /// For a fused parser. `None` if skips can't be told from tokens by a scanner alone.
    pub(super) fn of_skips(plan: &Plan, builder: &mut SiteBuilder) -> Option<Self> {
        let mut sites = Self::default();
        for place in scanning_places(plan) {
            let site = builder.skipping(&place.outlook(plan, &builder.follows))?;
            let scanner = builder.built.routine(site).scanners[ModeId::MAIN]?;
            if builder.built.scanners[scanner].backs_up_far() {
                return None;
            }
            sites.scans.insert(place, site);
        }
        Some(sites)
    }

    pub(super) fn of_tokens(plan: &Plan, builder: &mut SiteBuilder) -> Self {
        let mut flow = Flow {
            plan,
            builder,
            sites: Self::default(),
            arrives: IdSet::new(),
            returns: IdSet::new(),
            has_changed: true,
        };
        for place in scanning_places(plan) {
            let site = flow.builder.postponing(&place.outlook(plan, &flow.builder.follows));
            flow.sites.scans.insert(place, site);
        }
        while std::mem::take(&mut flow.has_changed) {
            for node in plan.nodes.ids() {
                flow.visit(node);
            }
        }
        if plan.starts.values().any(|&start| flow.returns.contains(start)) {
            flow.rescan(PlanPlace::Done);
        }
        flow.sites
    }
}

/// Follows postponed scans through a plan, to the places that need their token.
struct Flow<'a, 'l> {
    plan: &'a Plan,
    builder: &'a mut SiteBuilder<'l>,
    sites: PlanSites,
    /// The nodes that the parser may come to with its look-ahead postponed.
    arrives: IdSet<NodeId>,
    /// The nodes from which it may return so.
    returns: IdSet<NodeId>,
    has_changed: bool,
}

impl Flow<'_, '_> {
    fn visit(&mut self, id: NodeId) {
        let node = &self.plan.nodes[id];
        let mut at_decision = self.arrives.contains(id);
        if at_decision && node.decides() {
            let place = PlanPlace::Decision(id);
            // Two arms can end the rule, and look-ahead needs the token to choose between them.
            if !node.undecided.is_empty() && self.sites.rescan(place).is_none() {
                let outlook = place.outlook(self.plan, &self.builder.follows);
                if !node.undecided.is_subset(&outlook.local) {
                    self.sites.rescans.insert(place, self.builder.whole(&outlook));
                }
            }
            at_decision = self.rescan(place);
        }
        for (index, arm) in node.arms.iter().enumerate() {
            let mut is_postponed = at_decision && (arm.is_default || !node.decides());
            for (step, kind) in arm.steps.iter().enumerate() {
                let place = |step| PlanPlace::Arm { node: id, arm: index, step };
                // Any step may note where the look-ahead starts, which is after the skips.
                if is_postponed {
                    is_postponed = self.rescan(place(step));
                }
                match *kind {
                    PlanStep::Token(_) => {
                        is_postponed = self.postpones(self.sites.scan(place(step + 1)))
                    }
                    PlanStep::Call { node: callee, .. } => {
                        is_postponed = self.enter(callee, is_postponed)
                    }
                    PlanStep::Reduce(_) => {}
                }
            }
            if let Some(next) = arm.next {
                is_postponed = self.enter(next, is_postponed);
            }
            self.has_changed |= is_postponed && self.returns.insert(id);
        }
    }

    /// Says whether the look-ahead may be postponed once `node` has returned.
    fn enter(&mut self, node: NodeId, is_postponed: bool) -> bool {
        self.has_changed |= is_postponed && self.arrives.insert(node);
        self.returns.contains(node)
    }

    /// Makes sure of a site at `place` if the rule can read on from there, and says whether the
    /// look-ahead may still be postponed afterwards.
    fn rescan(&mut self, place: PlanPlace) -> bool {
        if self.sites.rescan(place).is_none() {
            let outlook = place.outlook(self.plan, &self.builder.follows);
            if outlook.local.is_empty() {
                return true;
            }
            let site = self.builder.postponing(&outlook);
            self.sites.rescans.insert(place, site);
        }
        self.postpones(self.sites.rescan(place))
    }

    fn postpones(&self, site: Option<SiteId>) -> bool {
        site.is_some_and(|site| self.builder.built.routine(site).first_bytes.is_some())
    }
}

impl Places {
    fn get(&self, place: PlanPlace) -> Option<SiteId> {
        let sites = self.0.get(place.node().index())?;
        Some(sites.iter().find(|known| known.0 == place)?.1)
    }

    fn insert(&mut self, place: PlanPlace, site: SiteId) {
        while self.0.len() <= place.node().index() {
            self.0.push(Vec::new());
        }
        self.0[place.node()].push((place, site));
    }
}

impl PlanPlace {
    fn node(self) -> NodeId {
        match self {
            Self::Start(node) | Self::Decision(node) | Self::Arm { node, .. } => node,
            Self::Done => NodeId::new(0),
        }
    }

    pub(super) fn outlook(self, plan: &Plan, follows: &Follows) -> Outlook {
        let (head, rest) = match self {
            Self::Start(node) => (None, vec![rule_of(node).into()]),
            Self::Decision(node) => (Some(rule_of(node)), vec![rule_of(node).into()]),
            Self::Arm { node, arm, step } => {
                (Some(rule_of(node)), body(&plan.nodes[node].arms[arm], step))
            }
            Self::Done => (None, Vec::new()),
        };
        let mut outlook = Outlook::default();
        follows.add_place(&mut outlook, head, &rest);
        outlook
    }
}

/// The starts, and the places after each token.
fn scanning_places(plan: &Plan) -> Vec<PlanPlace> {
    let mut places = Vec::new();
    for &start in plan.starts.values() {
        places.push(PlanPlace::Start(start));
    }
    for (id, node) in plan.nodes.entries() {
        for (index, arm) in node.arms.iter().enumerate() {
            for (step, kind) in arm.steps.iter().enumerate() {
                if let PlanStep::Token(_) = kind {
                    places.push(PlanPlace::Arm { node: id, arm: index, step: step + 1 });
                }
            }
        }
    }
    places
}

/// What follows each node of a plan over this many `terminals`.
pub(super) fn follows(plan: &Plan, table: &Table, terminals: usize) -> Follows {
    let mut grammar = Grammar::new();
    for _ in 1..terminals {
        grammar.add_terminal(String::new());
    }
    for _ in plan.nodes.ids() {
        grammar.add_rule(String::new());
    }
    for (id, node) in plan.nodes.entries() {
        for arm in &node.arms {
            grammar.add_production(rule_of(id), body(arm, 0));
        }
    }
    for &start in plan.starts.values() {
        grammar.add_start(rule_of(start));
    }
    Follows::new(&grammar, super::deniable(table))
}

/// The symbols that an arm reads, from one of its steps on.
fn body(arm: &Arm, from: usize) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for step in &arm.steps[from..] {
        match *step {
            PlanStep::Token(terminal) => symbols.push(terminal.into()),
            PlanStep::Call { node, .. } => symbols.push(rule_of(node).into()),
            PlanStep::Reduce(_) => {}
        }
    }
    if let Some(next) = arm.next {
        symbols.push(rule_of(next).into());
    }
    symbols
}

fn rule_of(node: NodeId) -> RuleId {
    RuleId::new(node.index())
}
