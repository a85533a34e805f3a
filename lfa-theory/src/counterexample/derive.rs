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
    ) -> impl Iterator<Item = Self> {
        map.parents(stack[height], child).map(move |item| Self {
            item,
            rest: item.advanced(),
            height,
            next,
        })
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
        derivation.climb(map, stack, items.iter().map(hold))?;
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
    fn climb(
        &mut self,
        map: &Map,
        stack: &[StateId],
        from: impl Iterator<Item = Foothold>,
    ) -> Option<()> {
        let entry = |(symbols, steps): (usize, usize), hold: Foothold, below: Option<Foothold>| {
            Reverse(((symbols + map.rests[hold.rest].solid, steps + 1), hold, below))
        };
        let mut queue: BinaryHeap<_> = from.map(|hold| entry((0, 0), hold, None)).collect();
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
            queue.extend(parents.map(|parent| entry(cost, parent, Some(hold))));
        };
        let path: Vec<_> = std::iter::successors(Some(top), |hold| reached[hold]).gather();
        for Foothold { item, rest, next, .. } in path.into_iter().rev() {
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
        let length = |at: usize| {
            let solid = symbols[at + 1..].iter().filter(|&&s| !map.items.is_nullable(s)).count();
            match symbols[at] {
                Symbol::Terminal(other) => (other == terminal).then_some(1 + solid),
                Symbol::Rule(rule) => Some(openings[rule]?.0.saturating_add(solid)),
            }
        };
        let leading = 0..leading(symbols, &map.items.nullable).len();
        let (_, mut at) = leading.filter_map(|at| Some((length(at)?, at))).min()?;
        let (mut body, mut after) = (symbols.to_vec(), Vec::new());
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
        let (mut labels, mut dot) = (Vec::new(), 0);
        for &item in self.spine.iter().rev() {
            labels.extend(label(map, item));
            labels.add_all(map.rest(map.rewound(item)).take(map.dot(item)).map(Label::Leaf));
            dot += map.dot(item);
        }
        labels.add_all(
            self.right.iter().filter(|&&label| label != Label::Leaf(TerminalId::END.into())),
        );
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
    let offer = |item: ItemId, length: usize| {
        let mut before = map.rest(map.rewound(item)).take(map.dot(item));
        let leads = before.all(|symbol| map.items.is_nullable(symbol));
        let length = length.saturating_add(map.rests[item.advanced()].solid);
        map.head(item).filter(|_| leads).map(|head| Reverse((length, head, item)))
    };
    let shifting = map.items.facts.entries().filter(|(_, f)| f.next == Some(terminal.into()));
    let mut queue: BinaryHeap<_> = shifting.filter_map(|(item, _)| offer(item, 1)).collect();
    let mut openings: IdVec<RuleId, _> = vec![None; map.uses.len()].into();
    while let Some(Reverse((length, rule, item))) = queue.pop() {
        if openings[rule].is_none() {
            openings[rule] = Some((length, item));
            queue.extend(map.uses[rule].iter().filter_map(|&user| offer(user, length)));
        }
    }
    openings
}
