//! The order in which a tree's attributes are computed, with no recursion.
//!
//! The work of a production, its *block*, is cut into *visits*. The schedule goes through a node's
//! visits in order, and before each it runs whatever that visit needs and hasn't run yet, in this
//! node or a neighbour. Each visit runs once and has a fixed number of needs, so the time is linear.
//!
//! A child is either *whole*, when it is given all its arguments and run to its end at one go, or
//! *piecewise*, when it and its parent ask each other for one attribute at a time.

use alloc::vec::Vec;

use crate::lr::Derivation;

/// The tables of one grammar.
pub struct Program {
    /// Those of one rule are together, in the order of its productions.
    pub blocks: &'static [Block],
    /// The place of each production among its rule's.
    pub alternatives: &'static [usize],
}

/// The visits of a production. They are numbered from 0 within it.
pub struct Block {
    /// The number of its first visit.
    pub first_visit: usize,
    /// What each visit waits for.
    pub needs: &'static [&'static [Need]],
    /// How many visits run unasked. Next are those that answer a [`Need::Result`].
    pub in_order: usize,
    /// The visits that a piecewise node skips.
    pub whole_only: &'static [usize],
    /// The visits that a whole node skips.
    pub piecewise_only: &'static [usize],
    /// How many children are piecewise.
    pub links: usize,
    /// Whether it has an *owner*: the nearest node above that isn't a helper too.
    pub is_helper: bool,
}

/// What has to happen before a visit.
#[derive(Clone, Copy)]
pub enum Need {
    /// This visit of the same node.
    Own(usize),
    /// This visit of the owner.
    Owner(usize),
    /// The parent's visit that gives the argument at this index.
    Argument(usize),
    /// All of a whole child.
    Whole(Child),
    /// A piecewise child's visit that gives the result at this index.
    Result(Child, usize),
    /// What is left of a piecewise child.
    Rest(Child),
}

/// A child, as its parent's block knows it.
#[derive(Clone, Copy)]
pub struct Child {
    /// How many children follow it.
    pub from_end: usize,
    /// The first block of its rule.
    pub first_block: usize,
    /// Its place among the piecewise children.
    pub link: usize,
    /// The parent's visit that gives its first argument. The others follow.
    pub arguments: usize,
}

/// What to run now.
pub struct Visit {
    /// The visit, numbered within the whole program.
    pub number: usize,
    /// The node of the tree.
    pub node: usize,
    /// Tells this node from the other open nodes of its block. Slots are dense, and are used again.
    pub slot: usize,
    /// The owner's node, or else this one.
    pub owner_node: usize,
    /// The slot of that node.
    pub owner_slot: usize,
}

// An open node is a run of cells: these, then its piecewise children, then a bit for each visit.
const BLOCK: usize = 0;
const SLOT: usize = 1;
const NODE: usize = 2;
const OWNER: usize = 3;
/// [`NONE`] in a whole node. In a closed one, the next closed one of its block.
const PARENT: usize = 4;
const ARGUMENTS: usize = 5;
const LINKS: usize = 6;

const NONE: usize = usize::MAX;
const BITS: usize = usize::BITS as usize;

#[derive(Clone, Copy)]
struct Task {
    open: usize,
    visit: u32,
    /// The next of the visit's needs to see to, or [`IN_ORDER`].
    need: u32,
}

/// The task is to run `visit` and those after it.
const IN_ORDER: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Pool {
    closed: usize,
    slots: usize,
}

/// The evaluation of one subtree.
pub struct Schedule<'t> {
    program: &'t Program,
    tree: &'t Derivation,
    cells: Vec<usize>,
    /// By block.
    pools: Vec<Pool>,
    tasks: Vec<Task>,
    /// The open node of the last visit given.
    current: usize,
}

impl<'t> Schedule<'t> {
    /// The schedule for all of `node`, whose rule has `first_block`.
    #[cfg_attr(debug_assertions, inline)]
    pub fn new(
        program: &'t Program,
        tree: &'t Derivation,
        first_block: usize,
        node: usize,
    ) -> Self {
        let (cells, tasks) = (Vec::with_capacity(8 * LINKS), Vec::with_capacity(8));
        let pools = alloc::vec![Pool { closed: NONE, slots: 0 }; program.blocks.len()];
        let mut schedule = Self { program, tree, cells, pools, tasks, current: NONE };
        let open = schedule.open(first_block, node, NONE, None);
        schedule.tasks.push(Task { open, visit: 0, need: IN_ORDER });
        schedule
    }

    /// The next visit, which the caller must run before it asks again.
    #[inline]
    pub fn next_visit(&mut self) -> Option<Visit> {
        loop {
            let Task { open, visit, need } = self.tasks.pop()?;
            let block = self.block(open);
            let marks = &self.cells[open + LINKS + block.links..];
            let (mut visit, mut need) = (visit as usize, need as usize);
            if need == IN_ORDER as usize {
                let Some(next) = (visit..block.in_order).find(|&it| !is_marked(marks, it)) else {
                    self.finish(open, block);
                    continue;
                };
                self.tasks.push(Task { open, visit: next as u32 + 1, need: IN_ORDER });
                (visit, need) = (next, 0);
            }
            let needs = block.needs[visit];
            while matches!(needs.get(need), Some(&Need::Own(it)) if is_marked(marks, it)) {
                need += 1;
            }
            let Some(unmet) = needs.get(need) else { return Some(self.begin(open, block, visit)) };
            self.tasks.push(Task { open, visit: visit as u32, need: need as u32 + 1 });
            self.see_to(open, unmet);
        }
    }

    #[inline]
    fn begin(&mut self, open: usize, block: &Block, visit: usize) -> Visit {
        self.mark(open, block, visit);
        self.current = open;
        let (cells, owner) = (&self.cells, self.cells[open + OWNER]);
        Visit {
            number: block.first_visit + visit,
            node: cells[open + NODE],
            slot: cells[open + SLOT],
            owner_node: cells[owner + NODE],
            owner_slot: cells[owner + SLOT],
        }
    }

    /// Whether all these visits of the current node have run, or are skipped.
    #[inline]
    pub fn have_run(&self, visits: &[usize]) -> bool {
        visits.iter().all(|&visit| self.has_run(self.current, visit))
    }

    #[inline]
    fn block(&self, open: usize) -> &'t Block {
        &self.program.blocks[self.cells[open + BLOCK]]
    }

    #[inline]
    fn has_run(&self, open: usize, visit: usize) -> bool {
        is_marked(&self.cells[open + LINKS + self.block(open).links..], visit)
    }

    #[inline]
    fn mark(&mut self, open: usize, block: &Block, visit: usize) {
        self.cells[open + LINKS + block.links + visit / BITS] |= 1 << (visit % BITS);
    }

    #[inline]
    fn request(&mut self, open: usize, visit: usize) {
        if !self.has_run(open, visit) {
            self.tasks.push(Task { open, visit: visit as u32, need: 0 });
        }
    }

    #[inline]
    fn see_to(&mut self, open: usize, need: &Need) {
        match *need {
            Need::Own(visit) => self.request(open, visit),
            Need::Owner(visit) => self.request(self.cells[open + OWNER], visit),
            Need::Argument(index) => {
                self.request(self.cells[open + PARENT], self.cells[open + ARGUMENTS] + index);
            }
            Need::Whole(child) => {
                let open = self.open(child.first_block, self.node_of(open, child), open, None);
                self.tasks.push(Task { open, visit: 0, need: IN_ORDER });
            }
            Need::Result(child, index) => {
                let open = self.piecewise(open, child);
                self.request(open, self.block(open).in_order + index);
            }
            Need::Rest(child) => {
                let open = self.piecewise(open, child);
                self.tasks.push(Task { open, visit: 0, need: IN_ORDER });
            }
        }
    }

    fn node_of(&self, parent: usize, child: Child) -> usize {
        let last = self.cells[parent + NODE] - 1;
        (0..child.from_end).fold(last, |sibling, _| self.tree.first(sibling) - 1)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn piecewise(&mut self, parent: usize, child: Child) -> usize {
        let link = parent + LINKS + child.link;
        if self.cells[link] == NONE {
            let node = self.node_of(parent, child);
            self.cells[link] = self.open(child.first_block, node, parent, Some(child.arguments));
        }
        self.cells[link]
    }

    /// Opens `node`, piecewise if it is told where to ask for its `arguments`.
    #[cfg_attr(debug_assertions, inline)]
    fn open(
        &mut self,
        first_block: usize,
        node: usize,
        parent: usize,
        arguments: Option<usize>,
    ) -> usize {
        let number = first_block + self.program.alternatives[self.tree.production(node) as usize];
        let (block, pool) = (&self.program.blocks[number], &mut self.pools[number]);
        let (marks, mut open) = (LINKS + block.links, pool.closed);
        let length = marks + block.needs.len().div_ceil(BITS);
        if open == NONE {
            open = self.cells.len();
            self.cells.resize(open + length, 0);
            (self.cells[open + BLOCK], self.cells[open + SLOT]) = (number, pool.slots);
            pool.slots += 1;
        } else {
            pool.closed = self.cells[open + PARENT];
        }
        let owner = if block.is_helper { self.cells[parent + OWNER] } else { open };
        let cells = &mut self.cells[open..open + length];
        (cells[NODE], cells[OWNER]) = (node, owner);
        (cells[PARENT], cells[ARGUMENTS]) = arguments.map_or((NONE, 0), |first| (parent, first));
        cells[LINKS..marks].fill(NONE);
        cells[marks..].fill(0);
        for &visit in if arguments.is_some() { block.whole_only } else { block.piecewise_only } {
            self.mark(open, block, visit);
        }
        open
    }

    /// A piecewise node may still be asked for its results, so it is its parent's to close.
    fn finish(&mut self, open: usize, block: &Block) {
        for link in 0..block.links {
            self.close(self.cells[open + LINKS + link]);
        }
        if self.cells[open + PARENT] == NONE {
            self.close(open);
        }
    }

    fn close(&mut self, open: usize) {
        let pool = &mut self.pools[self.cells[open + BLOCK]];
        self.cells[open + PARENT] = core::mem::replace(&mut pool.closed, open);
    }
}

#[inline]
fn is_marked(marks: &[usize], visit: usize) -> bool {
    marks[visit / BITS] >> (visit % BITS) & 1 == 1
}
