//! Remembers where reductions lead.
//!
//! A reduction uncovers a state. That state, the production and the look-ahead settle all the
//! reductions of one symbol that follow it, and the action after those. So each such run is followed
//! once in a parse, and later costs one look-up and one record.

use alloc::vec;
use alloc::vec::Vec;

use super::build::written_code;
use super::chains::Chains;
use super::nodes::Nodes;
use crate::lr::{Action, StateStack, Tables};
use crate::scan::cold_path;

/// The cache has a slot for this many bytes of input, within these bounds.
const BYTES_PER_SLOT: usize = 16;
const FEWEST_SLOTS: usize = 16;
const MOST_SLOTS: usize = 4096;

/// The code of a run that reduces only helper rules, which get no node. It is that of no rule.
const NO_NODE: u32 = 0;

#[derive(Clone, Copy, Default)]
struct Shortcut {
    /// The uncovered state, the production and the look-ahead. It is 0 in a free slot.
    key: u64,
    /// The state that the run ends in.
    state: u32,
    /// The code of that state's action.
    action: u32,
    /// The code of the run's node, or of its chain.
    code: u32,
}

pub(super) struct Shortcuts<'a> {
    names: &'a [&'a str],
    /// A power of two of them. A new shortcut replaces the one in its slot.
    slots: Vec<Shortcut>,
    /// The codes of the run that is being followed.
    codes: Vec<u32>,
    pub chains: Chains,
}

impl<'a> Shortcuts<'a> {
    /// For kinds with these `names`, and an input of this many `bytes`.
    #[cfg_attr(debug_assertions, inline)]
    pub fn new(names: &'a [&'a str], bytes: usize) -> Self {
        let slots = (bytes / BYTES_PER_SLOT).clamp(FEWEST_SLOTS, MOST_SLOTS).next_power_of_two();
        let slots = vec![Shortcut::default(); slots];
        Self { names, slots, codes: Vec::new(), chains: Chains::new(names.len()) }
    }

    /// Makes the reductions that `terminal` calls for, and gives the action that comes next. The
    /// terminal isn't the end of the input, so no chain takes in the root.
    #[inline(always)]
    pub fn reduce(
        &mut self,
        tables: &Tables<'_>,
        stack: &mut impl StateStack,
        nodes: &mut Nodes,
        terminal: u16,
    ) -> Action {
        let mut action = tables.action(stack.top(), terminal);
        while let Action::Reduce(production) = action {
            let length = tables.length(production);
            let mut shortcut = Shortcut::default();
            stack.reduce(
                length,
                #[inline(always)]
                |uncovered| {
                    let key = key(uncovered, production, terminal);
                    let slot = self.slot(key);
                    shortcut = self.slots[slot];
                    if shortcut.key != key {
                        cold_path();
                        shortcut = self.follow(tables, nodes, uncovered, production, terminal);
                    }
                    shortcut.state as usize
                },
            );
            nodes.reduce(length, (shortcut.code != NO_NODE).then_some(shortcut.code as usize));
            action = tables.decode(shortcut.action as usize);
        }
        action
    }

    /// By Fibonacci hashing.
    #[inline(always)]
    fn slot(&self, key: u64) -> usize {
        let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - MOST_SLOTS.ilog2());
        hash as usize & (self.slots.len() - 1)
    }

    /// Follows a run through the tables, and remembers it. One that makes a name of a soft keyword
    /// has to change that leaf, and so is followed each time.
    #[inline(always)]
    fn follow(
        &mut self,
        tables: &Tables<'_>,
        nodes: &mut Nodes,
        uncovered: usize,
        mut production: usize,
        terminal: u16,
    ) -> Shortcut {
        let key = key(uncovered, production, terminal);
        let soft_name = tables.soft_name(tables.head(production));
        let is_renamed = soft_name.is_some_and(|name| nodes.rename_last(name.into()));
        self.codes.clear();
        let (state, action) = loop {
            let rule = tables.head(production);
            if let Some(code) = written_code(tables, self.names, rule) {
                self.codes.push(code as u32);
            }
            let state = tables.goto(uncovered, rule);
            let action = tables.code(state, terminal);
            match tables.decode(action) {
                Action::Reduce(next) if tables.length(next) == 1 && self.chains.has_room() => {
                    production = next;
                }
                _ => break (state as u32, action as u32),
            }
        };
        let code =
            if self.codes.is_empty() { NO_NODE } else { self.chains.add(&self.codes) as u32 };
        let shortcut = Shortcut { key, state, action, code };
        if !is_renamed {
            let slot = self.slot(key);
            self.slots[slot] = shortcut;
        }
        shortcut
    }
}

#[inline(always)]
fn key(uncovered: usize, production: usize, terminal: u16) -> u64 {
    (uncovered as u64) << 40 | (production as u64) << 16 | u64::from(terminal)
}
