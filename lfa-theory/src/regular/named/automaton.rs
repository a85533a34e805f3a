//! Finite automata with names.

use std::collections::HashMap;

use crate::regular::{Nfa, StateId, SymbolRange};
use crate::util::Budget;
use crate::{Id, IdSet, IdVec, LimitExceeded, Names};

id_type! {
    /// A symbol of the alphabet of an [`Automaton`].
    pub SymbolId
}

/// A transition of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Edge {
    /// The state before.
    pub from: StateId,
    /// The symbol that is read, or `None` for ε.
    pub read: Option<SymbolId>,
    /// The state after.
    pub to: StateId,
}

/// A finite automaton, deterministic or not, whose states and symbols have names. They come into
/// being when they are first named.
///
/// ```
/// use lfa_core::DEFAULT_LIMIT;
/// use lfa_core::regular::Automaton;
///
/// // An odd number of ones.
/// let mut odd = Automaton::new("A");
/// for (from, read, to) in [("A", "0", "A"), ("A", "1", "B"), ("B", "0", "B"), ("B", "1", "A")] {
///     odd.add_transition(from, Some(read), to);
/// }
/// odd.add_final("B");
/// assert!(odd.accepts(&["1", "0", "1", "1"]));
/// assert_eq!(odd.to_expression(DEFAULT_LIMIT)?.to_string(), "0*1(0|10*1)*");
/// # Ok::<(), lfa_core::LimitExceeded>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    pub(super) states: Names<StateId>,
    pub(super) alphabet: Names<SymbolId>,
    pub(super) start: StateId,
    pub(super) finals: IdSet<StateId>,
    pub(super) edges: Vec<Edge>,
}

impl Automaton {
    /// An automaton with only its initial state, which isn't final.
    pub fn new(start: &str) -> Self {
        let mut states = Names::new();
        let start = states.intern(start);
        Self { states, alphabet: Names::new(), start, finals: IdSet::new(), edges: Vec::new() }
    }

    /// Adds a state, unless there is one with this name.
    pub fn add_state(&mut self, name: &str) -> StateId {
        self.states.intern(name)
    }

    /// Adds a symbol to the alphabet, unless it is there.
    pub fn add_symbol(&mut self, name: &str) -> SymbolId {
        self.alphabet.intern(name)
    }

    /// Makes a state final.
    pub fn add_final(&mut self, name: &str) {
        self.finals.insert(self.states.intern(name));
    }

    /// Adds a transition that reads a symbol, or nothing.
    pub fn add_transition(&mut self, from: &str, read: Option<&str>, to: &str) {
        let (from, to) = (self.add_state(from), self.add_state(to));
        let read = read.map(|name| self.add_symbol(name));
        self.add(from, read, to);
    }

    /// The states.
    pub fn states(&self) -> &Names<StateId> {
        &self.states
    }

    /// The alphabet. It may have symbols that no transition reads.
    pub fn alphabet(&self) -> &Names<SymbolId> {
        &self.alphabet
    }

    /// The initial state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Whether `state` is final.
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals.contains(state)
    }

    /// The transitions, in the order they were added.
    pub fn transitions(&self) -> &[Edge] {
        &self.edges
    }

    /// Whether there is no ε-transition, and at most one way out of each state on each symbol.
    pub fn is_deterministic(&self) -> bool {
        let mut targets = HashMap::new();
        self.edges.iter().all(|edge| {
            edge.read.is_some()
                && *targets.entry((edge.from, edge.read)).or_insert(edge.to) == edge.to
        })
    }

    /// Whether `word` is in the language.
    pub fn accepts(&self, word: &[impl AsRef<str>]) -> bool {
        self.nfa(&self.alphabet).accepts(word.iter().map(|symbol| self.number(symbol.as_ref())))
    }

    /// The layers of the tree of paths: the states that the automaton can be in before `word`, and
    /// after each of its symbols. The trace stops early at a layer that is empty.
    pub fn trace(
        &self,
        word: &[impl AsRef<str>],
        limit: usize,
    ) -> Result<Vec<Vec<StateId>>, LimitExceeded> {
        let (nfa, mut budget) = (self.nfa(&self.alphabet), Budget::new(limit));
        let mut layers = vec![nfa.closure([self.start])];
        for (read, symbol) in word.iter().enumerate() {
            if layers[read].is_empty() {
                break;
            }
            budget.spend(layers[read].len())?;
            layers.push(nfa.step(&layers[read], self.number(symbol.as_ref())));
        }
        Ok(layers)
    }

    fn number(&self, symbol: &str) -> u32 {
        self.alphabet.get(symbol).map_or(u32::MAX, |id| id.index() as u32)
    }

    /// The same automaton, with each symbol as its position in `alphabet`, which must have them all.
    pub(super) fn nfa(&self, alphabet: &Names<SymbolId>) -> Nfa {
        let numbers: IdVec<SymbolId, _> =
            self.alphabet.iter().filter_map(|s| alphabet.get(s)).collect();
        let mut nfa = Nfa::new();
        self.states.ids().skip(1).for_each(|_| _ = nfa.add_state());
        nfa.set_start(self.start);
        self.finals.iter().for_each(|state| nfa.set_accepting(state, true));
        for &Edge { from, read, to } in &self.edges {
            match read.map(|symbol| numbers[symbol].index() as u32) {
                Some(number) => nfa.add_transition(from, SymbolRange::single(number), to),
                None => nfa.add_epsilon(from, to),
            }
        }
        nfa
    }

    pub(super) fn add(&mut self, from: StateId, read: Option<SymbolId>, to: StateId) {
        self.edges.push(Edge { from, read, to });
    }

    /// An automaton with the same alphabet, and only an initial state.
    pub(super) fn blank(&self, start: &str) -> Self {
        Self { alphabet: self.alphabet.clone(), ..Self::new(start) }
    }

    /// The transitions from each state, sorted by what they read.
    pub(crate) fn leaving(&self) -> IdVec<StateId, Vec<Edge>> {
        let mut leaving: IdVec<_, _> = self.states.ids().map(|_| Vec::new()).collect();
        self.edges.iter().for_each(|&edge| leaving[edge.from].push(edge));
        for edges in leaving.iter_mut() {
            edges.sort();
            edges.dedup();
        }
        leaving
    }
}

impl Edge {
    /// Those of some sorted transitions from one state that read `read`.
    pub(crate) fn reading(edges: &[Self], read: Option<SymbolId>) -> &[Self] {
        let rest = &edges[edges.partition_point(|edge| edge.read < read)..];
        &rest[..rest.partition_point(|edge| edge.read == read)]
    }
}
