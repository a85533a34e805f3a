//! The functions of recursive descent: one for each rule of the rewritten grammar that is called. A
//! helper rule that has one caller is written inside that caller.
//!
//! A right-recursive rule has two functions. The first calls itself, which is fastest. Past a few
//! dozen levels it hands over to the second, which keeps the open productions in a vector. If the
//! rule has parameters it has one function, in which a tail call is a jump to the start. A small
//! recursive rule has one more, for its [`leaves`].

mod calls;
mod check;
mod inherited;
mod leaves;
mod region;

use std::rc::Rc;

use lfa_analysis::ll::{NodeId, Plan};
use lfa_analysis::lookahead::Sites;
use lfa_theory::{IdSet, IdVec};

pub use self::calls::Calls;
#[cfg(feature = "inspect")]
pub use self::check::Cause;
pub use self::check::Obstacle;
pub use self::inherited::{Inherited, Rest, Taker};
pub use self::region::{Exit, Region};
use crate::attributes::ArgumentSites;

pub struct Functions<'a> {
    pub plan: &'a Plan,
    pub inherited: Inherited<'a>,
    pub calls: Calls,
    /// The decisions that read ahead.
    pub sites: Sites,
    /// Each function, by the node that it starts at.
    pub list: Vec<(NodeId, Variant)>,
    regions: IdVec<NodeId, Option<Region>>,
    deep_regions: IdVec<NodeId, Option<Region>>,
}

/// Which of a rule's functions is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    /// That of a rule that isn't right-recursive.
    Only,
    /// That of a right-recursive rule, while it still calls itself.
    Shallow,
    /// The one that it hands over to.
    Deep,
    /// Runs the alternatives that don't recurse, and calls the rule's function for the others.
    Leaves,
    /// Goes on from one of those to the operators that follow it.
    AfterLeaf,
}

impl<'a> Functions<'a> {
    /// Fails if the grammar's arguments can't be passed from one function to the next.
    pub fn new(sites: &Rc<ArgumentSites<'a>>, plan: &'a Plan) -> Result<Self, Obstacle> {
        let inherited = Inherited::new(sites);
        let calls = Calls::new(&inherited, plan);
        let mut regions = IdVec::new();
        let mut deep_regions = IdVec::new();
        for (root, node) in plan.nodes.entries() {
            let is_deep = calls.functions.contains(root)
                && !inherited.inherits(node.rule)
                && calls.is_right_recursive(plan, root);
            regions
                .push((calls.count[root] > 0).then(|| Region::new(plan, &inherited, root, false)));
            deep_regions.push(is_deep.then(|| Region::new(plan, &inherited, root, true)));
        }
        let mut functions = Self {
            plan,
            inherited,
            calls,
            sites: Sites::new(plan),
            list: Vec::new(),
            regions,
            deep_regions,
        };
        functions.make_list();
        if sites.module.has_parameters() {
            check::arguments(&functions)?;
        }
        Ok(functions)
    }

    fn make_list(&mut self) {
        let mut exits = IdSet::new();
        for root in self.calls.functions.iter() {
            if self.deep_regions[root].is_some() {
                self.list.push((root, Variant::Shallow));
                self.list.push((root, Variant::Deep));
            } else {
                self.list.push((root, Variant::Only));
            }
            let leaves = self.leaves(root);
            if !leaves.is_empty() {
                self.list.push((root, Variant::Leaves));
            }
            for leaf in leaves {
                if let Some(exit) = self.plan.nodes[root].arms[leaf].next {
                    exits.insert(exit);
                }
            }
        }
        for exit in exits.iter() {
            self.list.push((exit, Variant::AfterLeaf));
            self.regions[exit] = Some(Region::new(self.plan, &self.inherited, exit, false));
        }
    }

    /// The region of a function. That of a helper that is written in place is [`Variant::Only`]'s.
    pub fn region(&self, root: NodeId, variant: Variant) -> &Region {
        let regions = if variant == Variant::Deep { &self.deep_regions } else { &self.regions };
        regions[root].as_ref().expect("each node that is called has a region")
    }
}
