//! Earley's parser (1970). It takes any grammar and has no tables, so it is the oracle for the rest.
//!
//! Each entry of the chart keeps the first two ways in which it was made. A first way refers only to
//! older entries, so first ways make a finite tree even if the grammar is cyclic. The sentence is
//! ambiguous exactly when some entry of that tree has a second way.

use std::collections::HashMap;

use super::{
    Grammar, Label, ProductionId, RuleId, Symbol, TerminalId, TerminalSet, Tree, rules_deriving,
};
use crate::{Id, IdSet, IdVec, LimitExceeded};

id_type! { EntryId }

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Item {
    production: ProductionId,
    dot: usize,
    /// Where in the word the production began.
    origin: usize,
}

/// The entry whose dot was moved, and what it was moved over.
type Way = (EntryId, Child);

#[derive(Clone, Copy, Debug)]
enum Child {
    Terminal(TerminalId),
    Complete(EntryId),
}

#[derive(Clone, Debug)]
struct Entry {
    item: Item,
    ways: [Option<Way>; 2],
}

/// What Earley's parser found out about one word.
#[derive(Clone, Debug)]
pub struct Earley<'g> {
    grammar: &'g Grammar,
    start: RuleId,
    productive: IdSet<RuleId>,
    entries: IdVec<EntryId, Entry>,
    /// For each position, the entries that wait there for each symbol.
    waiting: Vec<HashMap<Symbol, Vec<EntryId>>>,
    /// The entries of the last position.
    current: HashMap<Item, EntryId>,
    /// Those of them that are complete, by head and origin.
    complete: HashMap<(RuleId, usize), Vec<EntryId>>,
    word_length: usize,
    steps: usize,
    limit: usize,
}

impl<'g> Earley<'g> {
    /// Parses as much of `word` as can begin a sentence of `start`.
    ///
    /// # Errors
    ///
    /// If that takes more than `limit` steps. Their number is at worst cubic in the word's length.
    pub fn parse(
        grammar: &'g Grammar,
        start: RuleId,
        word: &[TerminalId],
        limit: usize,
    ) -> Result<Self, LimitExceeded> {
        let mut chart = Self {
            grammar,
            start,
            productive: rules_deriving(grammar, true),
            entries: IdVec::new(),
            waiting: vec![HashMap::from([(start.into(), Vec::new())])],
            current: HashMap::new(),
            complete: HashMap::new(),
            word_length: word.len(),
            steps: 0,
            limit,
        };
        chart.predict(start);
        chart.close(0)?;
        for &terminal in word {
            let Some(scanning) = chart.waiting[chart.viable()].get(&terminal.into()).cloned()
            else {
                break;
            };
            let first = chart.entries.len();
            chart.waiting.push(HashMap::new());
            chart.current.clear();
            chart.complete.clear();
            scanning.into_iter().for_each(|entry| chart.advance(entry, Child::Terminal(terminal)));
            chart.close(first)?;
        }
        Ok(chart)
    }

    /// Whether the word is a sentence.
    pub fn accepts(&self) -> bool {
        !self.roots().is_empty()
    }

    /// The length of the longest prefix of the word that begins a sentence; 0 if there is none.
    pub fn viable(&self) -> usize {
        self.waiting.len() - 1
    }

    /// Exactly the terminals that can come after that prefix, with `$` if it is a sentence.
    pub fn expected(&self) -> TerminalSet {
        let is_expected = |&terminal: &TerminalId| match terminal {
            TerminalId::END => self.complete.contains_key(&(self.start, 0)),
            _ => self.waiting[self.viable()].contains_key(&terminal.into()),
        };
        self.grammar.terminals().filter(is_expected).collect()
    }

    /// No tree if the word isn't a sentence, two different ones if it is ambiguous, and else its one.
    ///
    /// # Errors
    ///
    /// If a tree has more nodes than the limit on steps.
    pub fn trees(&self) -> Result<Vec<Tree>, LimitExceeded> {
        let Some(&root) = self.roots().first() else { return Ok(Vec::new()) };
        let first = self.tree(root, false)?;
        let second = match self.roots().get(1) {
            Some(&other) => self.tree(other, false)?,
            None => self.tree(root, true)?,
        };
        Ok(if first == second { vec![first] } else { vec![first, second] })
    }

    fn roots(&self) -> &[EntryId] {
        let roots = self.complete.get(&(self.start, 0));
        roots.filter(|_| self.viable() == self.word_length).map_or(&[], Vec::as_slice)
    }

    /// The tree of first ways or, with `stray`, the one that takes the first second way it meets.
    fn tree(&self, root: EntryId, mut stray: bool) -> Result<Tree, LimitExceeded> {
        let (mut preorder, mut pending) = (Vec::new(), vec![Child::Complete(root)]);
        while let Some(child) = pending.pop() {
            LimitExceeded::check(preorder.len(), self.limit, "nodes of a tree")?;
            match child {
                Child::Terminal(terminal) => preorder.push(Label::Leaf(terminal.into())),
                Child::Complete(mut entry) => {
                    preorder.push(Label::Branch(self.entries[entry].item.production));
                    while let [Some(first), second] = self.entries[entry].ways {
                        let way = second.filter(|_| std::mem::take(&mut stray)).unwrap_or(first);
                        pending.push(way.1);
                        entry = way.0;
                    }
                }
            }
        }
        Ok(Tree::from_preorder(self.grammar, preorder).expect("the chart holds derivations"))
    }

    /// Predicts and completes from the entry `next` on. A waiting entry and a complete one meet
    /// once, when the later of them is reached.
    fn close(&mut self, mut next: usize) -> Result<(), LimitExceeded> {
        let position = self.viable();
        while next < self.entries.len() {
            LimitExceeded::check(self.steps, self.limit, "steps of Earley's parser")?;
            let entry = EntryId::new(next);
            let Item { production, dot, origin } = self.entries[entry].item;
            let production = &self.grammar.productions()[production];
            if let Some(&symbol) = production.body.get(dot) {
                let is_new = !self.waiting[position].contains_key(&symbol);
                self.waiting[position].entry(symbol).or_default().push(entry);
                if let Symbol::Rule(rule) = symbol {
                    if is_new {
                        self.predict(rule);
                    }
                    for empty in self.complete.get(&(rule, position)).cloned().unwrap_or_default() {
                        self.advance(entry, Child::Complete(empty));
                    }
                }
            } else {
                self.complete.entry((production.head, origin)).or_default().push(entry);
                for waiting in self.waiting[origin][&production.head.into()].clone() {
                    self.advance(waiting, Child::Complete(entry));
                }
            }
            next += 1;
        }
        Ok(())
    }

    fn predict(&mut self, rule: RuleId) {
        for &production in self.grammar.productions_of(rule) {
            let is_barren =
                |s: &Symbol| matches!(s, Symbol::Rule(r) if !self.productive.contains(*r));
            if !self.grammar.productions()[production].body.iter().any(is_barren) {
                let item = Item { production, dot: 0, origin: self.viable() };
                self.entries.push(Entry { item, ways: [None; 2] });
                self.steps += 1;
            }
        }
    }

    fn advance(&mut self, entry: EntryId, child: Child) {
        self.steps += 1;
        let item = Item { dot: self.entries[entry].item.dot + 1, ..self.entries[entry].item };
        let new = || self.entries.push(Entry { item, ways: [None; 2] });
        let advanced = *self.current.entry(item).or_insert_with(new);
        if let Some(free) = self.entries[advanced].ways.iter_mut().find(|way| way.is_none()) {
            *free = Some((entry, child));
        }
    }
}
