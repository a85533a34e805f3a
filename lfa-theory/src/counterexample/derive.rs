//! Builds an example's tree outwards from its dot.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Example;
use super::map::Map;
use crate::IdVec;
use crate::grammar::{Label, RuleId, Symbol, TerminalId, Tree, leading};
use crate::light::{AddAll, Gather, HashMap};
use crate::lr::{ItemId, Source, StateId};

/// The most nodes that an example may have after its dot: the tree of ε can be exponentially large.
const MAX_NODES: usize = 10_000;

/// A tree that is cut in two by the path from its root to the dot. All left of it are leaves.
#[derive(Clone, Default)]
pub(super) struct Derivation {
    /// The path, from the dot up. The dot of each item but the first is before the one below.
    pub spine: Vec<ItemId>,
    /// The subtrees right of the path, in preorder.
    pub right: Vec<Label>,
}

/// A point on the way up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Foothold {
    item: ItemId,
    /// The item from which the production goes on: past the child, if there is one.
    rest: ItemId,
    /// The position in the stack of the state that has `item`.
    height: usize,
    /// The terminal that must still come next.
    next: Option<TerminalId>,
}

impl Foothold {
    fn above(
        map: &Map,
        stack: &[StateId],
        height: usize,
        child: RuleId,
        next: Option<TerminalId>,
    ) -> Vec<Self> {
        let mut above = Vec::new();
        for item in map.parents(stack[height], child) {
            above.push(Self { item, rest: item.advanced(), height, next });
        }
        above
    }
}

impl Derivation {
    /// A shortest one from one of `items`, on top of `stack`, in which `next` comes after the dot.
    pub fn through(
        map: &Map,
        stack: &[StateId],
        items: &[ItemId],
        next: Option<TerminalId>,
    ) -> Option<Self> {
        let mut derivation = Self::default();
        let hold = |&item| Foothold { item, rest: item, height: stack.len() - 1, next };
        derivation.climb(map, stack, items.iter().map(hold).gather())?;
        Some(derivation)
    }

    /// Goes on to the start rule from a complete subtree that begins on top of `stack`.
    pub fn surround(
        &mut self,
        map: &Map,
        stack: &[StateId],
        next: Option<TerminalId>,
    ) -> Option<()> {
        let Some(head) = map.head(*self.spine.last()?) else { return Some(()) };
        self.climb(map, stack, Foothold::above(map, stack, stack.len() - 1, head, next))
    }

    /// Dijkstra's algorithm, for the fewest symbols after the dot and then the fewest productions.
    fn climb(&mut self, map: &Map, stack: &[StateId], from: Vec<Foothold>) -> Option<()> {
        let entry = |(symbols, steps): (usize, usize), hold: Foothold, below: Option<Foothold>| {
            Reverse(((symbols + map.rests[hold.rest].solid, steps + 1), hold, below))
        };
        let mut queue = BinaryHeap::new();
        for hold in from {
            queue.push(entry((0, 0), hold, None));
        }
        let mut reached = HashMap::new();
        let top = loop {
            let Reverse((cost, hold, below)) = queue.pop()?;
            let rest = &map.rests[hold.rest];
            let owed = hold.next.filter(|&terminal| !rest.first.contains(terminal));
            if reached.contains_key(&hold) || (owed.is_some() && rest.solid > 0) {
                continue;
            }
            reached.insert(hold, below);
            let Some(head) = map.head(hold.item) else { break hold };
            let parents = Foothold::above(map, stack, hold.height - map.dot(hold.item), head, owed);
            for parent in parents {
                queue.push(entry(cost, parent, Some(hold)));
            }
        };
        let mut path = vec![top];
        while let Some(below) = reached[&path[path.len() - 1]] {
            path.push(below);
        }
        while let Some(Foothold { item, rest, next, .. }) = path.pop() {
            self.spine.push(item);
            let next = next.filter(|&terminal| map.rests[rest].first.contains(terminal));
            self.append(map, map.rest(rest).gather(), next)?;
        }
        Some(())
    }

    /// Adds `symbols` on the right, with as few leaves as there can be, and `first` first.
    pub fn append(
        &mut self,
        map: &Map,
        mut symbols: Vec<Symbol>,
        first: Option<TerminalId>,
    ) -> Option<()> {
        if let Some(terminal) = first {
            symbols = self.open(map, &symbols, terminal)?;
        }
        symbols.reverse();
        while let Some(symbol) = symbols.pop().filter(|_| self.right.len() <= MAX_NODES) {
            match symbol {
                Symbol::Rule(rule) if map.items.is_nullable(symbol) => {
                    let production = map.shortest.production(rule)?;
                    self.right.push(Label::Branch(production));
                    symbols.add_all(map.grammar.productions()[production].body.iter().rev());
                }
                _ => self.right.push(Label::Leaf(symbol)),
            }
        }
        (self.right.len() <= MAX_NODES).then_some(())
    }

    /// Expands the left edge of `symbols` down to `terminal`. Returns the symbols that come after it.
    fn open(&mut self, map: &Map, symbols: &[Symbol], terminal: TerminalId) -> Option<Vec<Symbol>> {
        let openings = openings(map, terminal);
        // The symbol that supplies the terminal in the shortest form, after that form's length.
        let mut best: Option<(usize, usize)> = None;
        let mut solid_after = 0usize;
        let leading = leading(symbols, &map.items.nullable).len();
        for at in (0..symbols.len()).rev() {
            let opened = match symbols[at] {
                Symbol::Terminal(other) => (other == terminal).then_some(1),
                Symbol::Rule(rule) => openings[rule].map(|(length, _)| length),
            };
            if at < leading
                && let Some(opened) = opened
            {
                let length = solid_after.saturating_add(opened);
                if best.is_none_or(|(shortest, _)| length <= shortest) {
                    best = Some((length, at));
                }
            }
            solid_after += usize::from(!map.items.is_nullable(symbols[at]));
        }
        let (_, mut at) = best?;
        let mut body = symbols.to_vec();
        let mut after = Vec::new();
        loop {
            self.append(map, body[..at].to_vec(), None)?;
            after.add_all(body[at + 1..].iter().rev());
            let Symbol::Rule(rule) = body[at] else { break };
            let (_, item) = openings[rule]?;
            self.right.extend(label(map, item));
            (body, at) = (map.rest(map.rewound(item)).gather(), map.dot(item));
        }
        self.right.push(Label::Leaf(terminal.into()));
        after.reverse();
        Some(after)
    }

    pub fn finish(self, map: &Map) -> Option<Example> {
        let mut labels = Vec::new();
        let mut dot = 0;
        for &item in self.spine.iter().rev() {
            labels.extend(label(map, item));
            for symbol in map.passed(item) {
                labels.push(Label::Leaf(symbol));
            }
            dot += map.dot(item);
        }
        for &label in &self.right {
            if label != Label::Leaf(TerminalId::END.into()) {
                labels.push(label);
            }
        }
        let path = self.spine.iter().map(|&item| map.items.facts[item].item).gather();
        Some(Example { tree: Tree::from_preorder(map.grammar, labels)?, dot, path })
    }
}

/// The node for an item's production. `S'` has none.
pub(super) fn label(map: &Map, item: ItemId) -> Option<Label> {
    match map.items.facts[item].item.source {
        Source::Production(production) => Some(Label::Branch(production)),
        Source::Start(_) => None,
    }
}

/// How each rule derives a form that begins with `terminal`: the fewest symbols that it has, and the
/// item whose next symbol supplies the terminal.
fn openings(map: &Map, terminal: TerminalId) -> IdVec<RuleId, Option<(usize, ItemId)>> {
    let offer = |queue: &mut BinaryHeap<_>, item: ItemId, length: usize| {
        if let Some(head) = map.head(item)
            && map.sets.all_nullable(&map.passed(item))
        {
            queue.push(Reverse((
                length.saturating_add(map.rests[item.advanced()].solid),
                head,
                item,
            )));
        }
    };
    let mut queue = BinaryHeap::new();
    for (item, facts) in map.items.facts.entries() {
        if facts.next == Some(terminal.into()) {
            offer(&mut queue, item, 1);
        }
    }
    let mut openings = IdVec::<RuleId, Option<_>>::of_defaults(map.uses.len());
    while let Some(Reverse((length, rule, item))) = queue.pop() {
        if openings[rule].is_none() {
            openings[rule] = Some((length, item));
            for &user in &map.uses[rule] {
                offer(&mut queue, user, length);
            }
        }
    }
    openings
}
