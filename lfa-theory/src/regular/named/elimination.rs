//! From an automaton to a regular expression, by eliminating its states one at a time.
//!
//! The order decides the size of the result. The next state is always the one whose removal adds
//! the least text (Delgado and Morais, 2004).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap};

use super::expression::{Expression, Node, NodeId};
use super::{Automaton, Generalised};
use crate::regular::StateId;
use crate::util::Budget;
use crate::{Id, IdVec, LimitExceeded, Names};

/// What joining two transitions counts for, in steps: it makes up to three nodes.
const STEPS_PER_JOIN: usize = 8;

/// The removal of one state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elimination {
    /// The name of the state.
    pub state: String,
    /// The transitions that take the place of the paths through it: from, what is read, to. The
    /// new initial and final states are `α` and `β`.
    pub transitions: Vec<(String, Expression, String)>,
}

impl Automaton {
    /// A regular expression for the language. It may be exponentially long.
    pub fn to_expression(&self, limit: usize) -> Result<Expression, LimitExceeded> {
        Generalised::from(&self.trim()).to_expression(limit)
    }

    /// The steps of [`Automaton::to_expression`].
    pub fn eliminations(&self, limit: usize) -> Result<Vec<Elimination>, LimitExceeded> {
        Generalised::from(&self.trim()).eliminations(limit)
    }
}

impl Generalised {
    /// A regular expression for the language. It may be exponentially long.
    pub fn to_expression(&self, limit: usize) -> Result<Expression, LimitExceeded> {
        let mut graph = Graph::new(self, limit);
        while graph.eliminate_next()?.is_some() {}
        let (first, last) = graph.ends;
        let root = graph.leaving[first].get(&last).copied();
        let root = root.unwrap_or_else(|| graph.terms.make(Node::Empty));
        graph.expression(root)
    }

    /// The steps of [`Generalised::to_expression`].
    pub fn eliminations(&self, limit: usize) -> Result<Vec<Elimination>, LimitExceeded> {
        let (mut graph, mut steps) = (Graph::new(self, limit), Vec::new());
        while let Some((state, joined)) = graph.eliminate_next()? {
            let mut transitions = Vec::new();
            for (from, to) in joined {
                let read = graph.expression(graph.leaving[from][&to])?;
                transitions.push((graph.names[from].to_owned(), read, graph.names[to].to_owned()));
            }
            steps.push(Elimination { state: graph.names[state].to_owned(), transitions });
        }
        Ok(steps)
    }
}

/// Expressions that share their nodes, and are simplified as they are made.
#[derive(Default)]
struct Terms {
    nodes: IdVec<NodeId, Node>,
    /// About the length of each node when written out.
    sizes: IdVec<NodeId, usize>,
    ids: HashMap<Node, NodeId>,
}

impl Terms {
    fn make(&mut self, node: Node) -> NodeId {
        let node = self.simplified(&node).unwrap_or(node);
        *self.ids.entry(node).or_insert_with_key(|node| {
            let own = match node {
                Node::Epsilon | Node::Concat(..) => 0,
                Node::Symbol(name) => name.len(),
                Node::Class { set, .. } => set.ranges().len(),
                _ => 1,
            };
            self.sizes
                .push(node.parts().fold(own, |sum, part| sum.saturating_add(self.sizes[part])));
            self.nodes.push(node.clone())
        })
    }

    /// What one of the algebraic laws makes of `node`.
    fn simplified(&self, node: &Node) -> Option<Node> {
        let star = |inner| Node::Repeat { inner, min: 0, max: None };
        let optional = |inner| match self.nodes[inner] {
            Node::Repeat { min: 0, .. } => self.nodes[inner].clone(),
            Node::Repeat { inner, min: 1, max } => Node::Repeat { inner, min: 0, max },
            _ => Node::Repeat { inner, min: 0, max: Some(1) },
        };
        Some(match *node {
            Node::Union(left, right) => match (&self.nodes[left], &self.nodes[right]) {
                (Node::Empty, other) | (other, Node::Empty) => other.clone(),
                (same, _) if left == right => same.clone(),
                (Node::Epsilon, _) => optional(right),
                (_, Node::Epsilon) => optional(left),
                _ => return None,
            },
            Node::Concat(left, right) => match (&self.nodes[left], &self.nodes[right]) {
                (Node::Empty, _) | (_, Node::Empty) => Node::Empty,
                (Node::Epsilon, other) | (other, Node::Epsilon) => other.clone(),
                (_, other) if *other == star(left) => {
                    Node::Repeat { inner: left, min: 1, max: None }
                }
                (other, _) if *other == star(right) => {
                    Node::Repeat { inner: right, min: 1, max: None }
                }
                _ => return None,
            },
            Node::Repeat { inner, min: 0, max: None } => match self.nodes[inner] {
                Node::Empty | Node::Epsilon => Node::Epsilon,
                Node::Repeat { inner, min: 0 | 1, max } if max != Some(0) => star(inner),
                _ => return None,
            },
            _ => return None,
        })
    }

    fn import(&mut self, expression: &Expression) -> NodeId {
        let mut new: IdVec<NodeId, NodeId> = IdVec::new();
        for node in expression.nodes.iter() {
            new.push(self.make(node.with_parts(|part| new[part])));
        }
        new[expression.root]
    }
}

/// The pairs of states between which an elimination changed the transition.
type Joined = Vec<(StateId, StateId)>;

struct Graph {
    terms: Terms,
    names: Names<StateId>,
    /// The new initial and final states: nothing enters the one, or leaves the other.
    ends: (StateId, StateId),
    leaving: IdVec<StateId, BTreeMap<StateId, NodeId>>,
    entering: IdVec<StateId, BTreeSet<StateId>>,
    /// The weight of each state that is still to go. The queue also has weights that are stale.
    weights: IdVec<StateId, Option<usize>>,
    queue: BinaryHeap<Reverse<(usize, StateId)>>,
    budget: Budget,
}

impl Graph {
    fn new(automaton: &Generalised, limit: usize) -> Self {
        let Automaton { states, start, finals, .. } = &automaton.frame;
        let mut names = states.clone();
        let mut graph = Self {
            terms: Terms::default(),
            ends: (names.fresh("α"), names.fresh("β")),
            leaving: names.ids().map(|_| BTreeMap::new()).collect(),
            entering: names.ids().map(|_| BTreeSet::new()).collect(),
            weights: names.ids().map(|state| (state.index() < states.len()).then_some(0)).collect(),
            queue: BinaryHeap::new(),
            budget: Budget::new(limit),
            names,
        };
        let epsilon = graph.terms.make(Node::Epsilon);
        graph.add(graph.ends.0, epsilon, *start);
        finals.iter().for_each(|state| graph.add(state, epsilon, graph.ends.1));
        for (from, expression, to) in &automaton.edges {
            let read = graph.terms.import(expression);
            graph.add(*from, read, *to);
        }
        states.ids().for_each(|state| _ = graph.weigh(state));
        graph
    }

    fn add(&mut self, from: StateId, read: NodeId, to: StateId) {
        let old = self.leaving[from].get(&to).copied();
        self.leaving[from]
            .insert(to, old.map_or(read, |old| self.terms.make(Node::Union(old, read))));
        self.entering[to].insert(from);
    }

    /// Works out how much text the removal of `state` would add, and tells how many steps that took.
    fn weigh(&mut self, state: StateId) -> usize {
        if self.weights[state].is_none() {
            return 0;
        }
        let size = |from: StateId, to| {
            self.leaving[from].get(&to).map_or(0, |&read| self.terms.sizes[read])
        };
        let sources = self.entering[state].iter().filter(|&&from| from != state);
        let targets = self.leaving[state].keys().filter(|&&to| to != state);
        let (ins, outs) = (sources.clone().count(), targets.clone().count());
        let copies = sources.map(|&from| (size(from, state), outs));
        let copies = copies.chain(targets.map(|&to| (size(state, to), ins)));
        let added = copies.chain([(size(state, state), ins * outs)]);
        let added = added.map(|(size, copies)| size.saturating_mul(copies.saturating_sub(1)));
        let weight = added.fold(0, usize::saturating_add);
        self.weights[state] = Some(weight);
        self.queue.push(Reverse((weight, state)));
        ins + outs
    }

    /// Removes the lightest state: each `X —a→ Y —c→ Z`, with the loop `b` on `Y`, adds `ab*c`.
    fn eliminate_next(&mut self) -> Result<Option<(StateId, Joined)>, LimitExceeded> {
        let mut queued = std::iter::from_fn(|| self.queue.pop());
        let Some(Reverse((_, state))) = queued.find(|Reverse((w, s))| self.weights[*s] == Some(*w))
        else {
            return Ok(None);
        };
        self.weights[state] = None;
        let mut targets = std::mem::take(&mut self.leaving[state]);
        let mut sources = std::mem::take(&mut self.entering[state]);
        sources.remove(&state);
        let inner = targets.remove(&state).unwrap_or_else(|| self.terms.make(Node::Empty));
        let looping = self.terms.make(Node::Repeat { inner, min: 0, max: None });
        self.budget.spend(STEPS_PER_JOIN * sources.len() * targets.len())?;
        let mut joined = Vec::new();
        for &from in &sources {
            let Some(before) = self.leaving[from].remove(&state) else { continue };
            let before = self.terms.make(Node::Concat(before, looping));
            for (&to, &after) in &targets {
                let read = self.terms.make(Node::Concat(before, after));
                self.add(from, read, to);
                joined.push((from, to));
            }
        }
        targets.keys().for_each(|&to| _ = self.entering[to].remove(&state));
        for neighbour in sources.into_iter().chain(targets.into_keys()) {
            let steps = self.weigh(neighbour);
            self.budget.spend(steps)?;
        }
        Ok(Some((state, joined)))
    }

    fn expression(&mut self, root: NodeId) -> Result<Expression, LimitExceeded> {
        self.budget.spend(self.terms.sizes[root])?;
        Ok(Expression::extract(&self.terms.nodes, root))
    }
}
