//! Automata whose transitions are regular expressions, and the way from those to plain ones.

use std::collections::BTreeMap;

use super::expression::{Expression, Node, NodeId, as_character, characters};
use super::{Automaton, Edge};
use crate::regular::{StateId, SymbolSet};
use crate::util::Budget;
use crate::{IdVec, LimitExceeded};

/// This many characters between two states are written as a class, and fewer as a choice.
const CLASS_MEMBERS: usize = 5;

/// What a new state counts for, in steps.
const STEPS_PER_STATE: usize = 16;

/// A generalised finite automaton: its transitions read the words of regular expressions.
#[derive(Clone, Debug)]
pub struct Generalised {
    /// The states and the alphabet. It has no transitions.
    pub(super) frame: Automaton,
    pub(super) edges: Vec<(StateId, Expression, StateId)>,
}

impl Generalised {
    /// An automaton with only its initial state, which isn't final.
    pub fn new(start: &str) -> Self {
        Self { frame: Automaton::new(start), edges: Vec::new() }
    }

    /// Adds a symbol to the alphabet, which is what `.` and `[^…]` range over.
    pub fn add_symbol(&mut self, name: &str) {
        self.frame.add_symbol(name);
    }

    /// Makes a state final.
    pub fn add_final(&mut self, name: &str) {
        self.frame.add_final(name);
    }

    /// Adds a transition, and its symbols to the alphabet.
    pub fn add_transition(&mut self, from: &str, read: Expression, to: &str) {
        read.symbols().iter().for_each(|symbol| self.add_symbol(symbol));
        self.edges.push((self.frame.add_state(from), read, self.frame.add_state(to)));
    }

    /// A plain automaton for the language: each expression is taken apart between its two states.
    pub fn to_automaton(&self, limit: usize) -> Result<Automaton, LimitExceeded> {
        let mut expansion = Expansion {
            automaton: self.frame.clone(),
            pending: Vec::new(),
            budget: Budget::new(limit),
        };
        for (from, expression, to) in &self.edges {
            expansion.pending.push((*from, expression.root, *to));
            while let Some((from, node, to)) = expansion.pending.pop() {
                expansion.expand(from, &expression.nodes[node], to)?;
            }
        }
        Ok(expansion.automaton)
    }
}

impl From<&Automaton> for Generalised {
    /// Joins the transitions between each two states into one.
    fn from(automaton: &Automaton) -> Self {
        let mut between = BTreeMap::<_, Vec<_>>::new();
        for &Edge { from, read, to } in automaton.leaving().iter().flatten() {
            between
                .entry((from, to))
                .or_default()
                .push(read.map(|symbol| &automaton.alphabet[symbol]));
        }
        let edges =
            between.into_iter().map(|((from, to), reads)| (from, choice(reads), to)).collect();
        Self { frame: Automaton { edges: Vec::new(), ..automaton.clone() }, edges }
    }
}

/// Any one of some symbols, where `None` is ε.
fn choice(mut reads: Vec<Option<&str>>) -> Expression {
    let character = |read: &Option<&str>| read.and_then(as_character).map(u32::from);
    let mut leaves = Vec::new();
    if reads.iter().filter_map(character).count() >= CLASS_MEMBERS {
        let set: SymbolSet = reads.iter().filter_map(character).collect();
        leaves.push(Node::Class { set, negated: false });
        reads.retain(|read| character(read).is_none());
    }
    leaves.extend(
        reads.iter().map(|read| read.map_or(Node::Epsilon, |name| Node::Symbol(name.into()))),
    );
    let mut nodes = IdVec::from(leaves);
    let root = nodes.ids().reduce(|left, right| nodes.push(Node::Union(left, right)));
    Expression { root: root.unwrap_or_else(|| nodes.push(Node::Empty)), nodes }
}

impl Expression {
    /// An automaton for the language, with ε-transitions. Its alphabet, over which `.` and `[^…]`
    /// range, is `alphabet` and the symbols of the expression.
    pub fn to_automaton(
        &self,
        alphabet: &[String],
        limit: usize,
    ) -> Result<Automaton, LimitExceeded> {
        let mut generalised = Generalised::new("start");
        generalised.add_transition("start", self.clone(), "end");
        generalised.add_final("end");
        alphabet.iter().for_each(|symbol| generalised.add_symbol(symbol));
        Ok(generalised.to_automaton(limit)?.renamed())
    }
}

struct Expansion {
    automaton: Automaton,
    pending: Vec<(StateId, NodeId, StateId)>,
    budget: Budget,
}

impl Expansion {
    fn state(&mut self) -> Result<StateId, LimitExceeded> {
        self.budget.spend(STEPS_PER_STATE)?;
        let name = format!("q{}", self.automaton.states.len());
        Ok(self.automaton.states.fresh(&name))
    }

    /// Adds the paths of `node`. None of them passes through `from` or `to`, so those can be shared.
    fn expand(&mut self, from: StateId, node: &Node, to: StateId) -> Result<(), LimitExceeded> {
        self.budget.spend(1)?;
        let alphabet = &self.automaton.alphabet;
        let reads = match *node {
            Node::Empty => Vec::new(),
            Node::Epsilon => vec![None],
            Node::Symbol(ref name) => vec![alphabet.get(name)],
            Node::Class { ref set, negated: false } => {
                characters(set).map(|member| alphabet.get(&String::from(member))).collect()
            }
            Node::Class { ref set, negated: true } => {
                self.budget.spend(alphabet.len())?;
                let is_member = |name| as_character(name).is_some_and(|c| set.contains(c.into()));
                alphabet.ids().filter(|&symbol| !is_member(&alphabet[symbol])).map(Some).collect()
            }
            Node::Union(left, right) => {
                self.pending.extend([(from, right, to), (from, left, to)]);
                Vec::new()
            }
            Node::Concat(left, right) => {
                let middle = self.state()?;
                self.pending.extend([(middle, right, to), (from, left, middle)]);
                Vec::new()
            }
            Node::Repeat { inner, min, max } => return self.repeat(from, inner, min, max, to),
        };
        self.budget.spend(reads.len())?;
        reads.into_iter().for_each(|read| self.automaton.add(from, read, to));
        Ok(())
    }

    fn repeat(
        &mut self,
        mut from: StateId,
        inner: NodeId,
        min: u32,
        max: Option<u32>,
        to: StateId,
    ) -> Result<(), LimitExceeded> {
        let Some(max) = max else {
            for _ in 1..min {
                let next = self.state()?;
                self.pending.push((std::mem::replace(&mut from, next), inner, next));
            }
            let before = self.state()?;
            let after = if min == 0 { before } else { self.state()? };
            self.pending.push((before, inner, after));
            self.automaton.add(from, None, before);
            self.automaton.edges.extend((min > 0).then_some(Edge {
                from: after,
                read: None,
                to: before,
            }));
            self.automaton.add(after, None, to);
            return Ok(());
        };
        for done in 0..max.max(1) {
            if done >= min {
                self.automaton.add(from, None, to);
            }
            if done < max {
                let next = if done + 1 == max { to } else { self.state()? };
                self.pending.push((std::mem::replace(&mut from, next), inner, next));
            }
        }
        Ok(())
    }
}
