//! Examples that show a conflict, for LR and LL parsers alike.
//!
//! A conflict is a [`Fork`]: two items that one state of the LR automaton holds, and a terminal that
//! can come next in both. A shift is an item with the terminal after its dot, a reduction a complete
//! item, and a top-down choice of a production an item with its dot at the start.
//!
//! [`Finder::explain`] looks for one sentential form with two trees. If it finds none, it gives a
//! shortest input that leads to the fork, and a way to go on from there by each item. All searches
//! are bounded by steps, so the same grammar always gets the same examples.

mod derive;
mod map;
mod reach;
mod second;
mod state_sets;
#[cfg(all(test, feature = "course"))]
mod tests;
mod unify;

use self::derive::Derivation;
use self::map::{Map, States};
use crate::grammar::{Grammar, Label, ProductionId, Symbol, TerminalId, TerminalSet, Tree};
use crate::light::Gather;
use crate::lr::{Item, ItemId, Source, StateId, Table};

/// Steps enough for the search for two trees to find nearly every ambiguity of a real grammar.
pub const DEFAULT_STEPS: usize = 20_000;

/// A point at which a parser can go two ways on one terminal.
#[derive(Clone, Debug)]
pub struct Fork {
    states: States,
    terminal: TerminalId,
    /// For each way, the items that stand for it.
    ways: [Vec<ItemId>; 2],
}

impl Fork {
    /// The look-ahead.
    pub fn terminal(&self) -> TerminalId {
        self.terminal
    }
}

/// A sentential form of a start rule that passes through a [`Fork`] by one of its ways.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// Its tree. The leaf after the dot is the fork's terminal, unless that is `$`.
    pub tree: Tree,
    /// The number of leaves before the fork.
    pub dot: usize,
    /// The item that it passes through, then those that it is inside of, up to `S'`.
    pub path: Vec<Item>,
}

impl Example {
    /// The example in which an LR parser has made the first `moves` nodes of `tree`, in postorder.
    #[doc(hidden)]
    pub fn at(grammar: &Grammar, tree: Tree, mut moves: usize) -> Option<Self> {
        let mut node = tree.root();
        let Symbol::Rule(start) = node.label().symbol(grammar) else { return None };
        let dot = node.postorder().take(moves).filter(|it| matches!(it, Label::Leaf(_))).count();
        let mut path = vec![Item { source: Source::Start(start), dot: 0 }];
        while let Label::Branch(production) = node.label() {
            let children = node.children();
            let mut passed = 0;
            while passed < children.len() && moves >= children[passed].postorder().len() {
                moves -= children[passed].postorder().len();
                passed += 1;
            }
            path.push(Item { source: Source::Production(production), dot: passed });
            let Some(&child) = children.get(passed) else { break };
            node = child;
        }
        path.reverse();
        Some(Self { tree, dot, path })
    }

    /// The position in the tree's postorder of the first item's node. `S'` has none.
    pub fn innermost(&self) -> Option<usize> {
        let (mut node, mut before) = (self.tree.root(), 0);
        for item in self.path.get(1..self.path.len() - 1)?.iter().rev() {
            let children = node.children();
            before +=
                children[..item.dot].iter().map(|child| child.postorder().len()).sum::<usize>();
            node = children[item.dot];
        }
        Some(before + node.postorder().len() - 1)
    }
}

/// What shows that a parser can't choose at a [`Fork`]. Examples are in the order of its ways.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counterexample {
    /// Different trees with the same leaves: the grammar is ambiguous.
    Ambiguous([Example; 2]),
    /// Forms that are the same up to and including the terminal.
    Continuations([Example; 2]),
    /// No input was found after which both ways are open. A way has no example if the terminal
    /// never comes next in it, as happens in the conflicts of SLR and LR(0) tables.
    Apart([Option<Example>; 2]),
}

/// Finds the examples for the conflicts of one grammar.
pub struct Finder<'a> {
    map: Map<'a>,
}

impl<'a> Finder<'a> {
    /// `table` must have been built from `grammar`.
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self { map: Map::new(grammar, table) }
    }

    /// The fork between two actions of a cell: a reduction, or the shift for `None`.
    pub fn lr_fork(
        &self,
        state: StateId,
        terminal: TerminalId,
        actions: [Option<ProductionId>; 2],
    ) -> Fork {
        let items = self.map.items;
        let closure = items.closure(&self.map.table.automaton[state].kernel);
        let way = |action: Option<ProductionId>| {
            let stands_for = |&item: &ItemId| match (action, items.facts[item].item.source) {
                (None, _) => self.map.rest(item).next() == Some(terminal.into()),
                (Some(reduced), source) => {
                    source == Source::Production(reduced) && items.facts[item].next.is_none()
                }
            };
            closure.iter().copied().filter(stands_for).gather()
        };
        Fork {
            states: [state].into_iter().gather(),
            terminal,
            ways: [way(actions[0]), way(actions[1])],
        }
    }

    /// The earliest point at which a top-down parser can be in both productions, with the terminal
    /// next in both.
    pub fn ll_fork(&self, terminal: TerminalId, productions: [ProductionId; 2]) -> Option<Fork> {
        self.ll_fork_after(terminal, productions.map(|production| (production, 0)))
    }

    /// The same, once the parser is past so many symbols of each production.
    #[doc(hidden)]
    pub fn ll_fork_after(
        &self,
        terminal: TerminalId,
        productions: [(ProductionId, usize); 2],
    ) -> Option<Fork> {
        let items = |(production, passed)| {
            let mut items = Vec::new();
            for &item in self.map.items_of(production).iter().skip(passed) {
                if self.map.may_see(item, terminal) {
                    items.push(item);
                }
            }
            items
        };
        let seconds = items(productions[1]);
        for a in items(productions[0]) {
            for &b in &seconds {
                let states = self.map.states_with(a).intersection(self.map.states_with(b));
                if a != b && !states.is_empty() {
                    return Some(Fork { states, terminal, ways: [vec![a], vec![b]] });
                }
            }
        }
        None
    }

    /// The best examples for `fork`. The search for two trees takes its steps out of `steps`.
    pub fn explain(&self, fork: &Fork, steps: &mut usize) -> Counterexample {
        // Only where both ways are open at once can there be two trees.
        let Some(examples) = self.on_one_stack(fork) else {
            let alone = |way: &Vec<ItemId>| {
                let stack = reach::shortest_stack(&self.map, &fork.states, &[way], fork.terminal)?;
                self.along(&stack, way, fork.terminal)
            };
            return Counterexample::Apart(fork.ways.each_ref().map(alone));
        };
        match unify::search(&self.map, fork, steps) {
            Some(readings) => Counterexample::Ambiguous(readings),
            None => Counterexample::Continuations(examples),
        }
    }

    /// Only the search for two trees, for a fork that needs no example if there are none.
    #[doc(hidden)]
    pub fn two_trees(&self, fork: &Fork, steps: &mut usize) -> Option<[Example; 2]> {
        unify::search(&self.map, fork, steps)
    }

    fn on_one_stack(&self, fork: &Fork) -> Option<[Example; 2]> {
        let [first, second] = &fork.ways;
        let stack =
            reach::shortest_stack(&self.map, &fork.states, &[first, second], fork.terminal)?;
        Some([
            self.along(&stack, first, fork.terminal)?,
            self.along(&stack, second, fork.terminal)?,
        ])
    }

    /// The shortest example that has `stack` before the dot and takes `way`.
    fn along(&self, stack: &[StateId], way: &[ItemId], terminal: TerminalId) -> Option<Example> {
        Derivation::through(&self.map, stack, way, Some(terminal))?.finish(&self.map)
    }

    /// A shortest example that uses `production`, with the dot at its start.
    pub fn use_of(&self, production: ProductionId) -> Option<Example> {
        let item = *self.map.items_of(production).first()?;
        let stack = self.map.shortest_stack(self.map.states_with(item))?;
        Derivation::through(&self.map, &stack, &[item], None)?.finish(&self.map)
    }

    /// For each way of a fork, the terminals that can come after the fork's own. If the two sets
    /// share none, a second terminal of look-ahead would decide.
    pub fn second_terminals(&self, fork: &Fork) -> [TerminalSet; 2] {
        let seconds = second::Seconds::new(&self.map, fork.terminal);
        fork.ways.each_ref().map(|way| seconds.of(&fork.states, way))
    }
}
