//! What a pushdown automaton is.

use crate::{IdSet, Names};

id_type! {
    /// A state of a [`Pda`].
    pub StateId
}
id_type! {
    /// A symbol of the input alphabet of a [`Pda`].
    pub InputId
}
id_type! {
    /// A symbol of the stack alphabet of a [`Pda`].
    pub StackId
}

/// What must hold, once the whole word is read, for it to be accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Acceptance {
    /// The stack is empty.
    EmptyStack,
    /// The state is final.
    FinalState,
    /// The stack is empty and the state is final.
    Both,
}

/// `(from, pop) —read→ (to, push)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// The state before.
    pub from: StateId,
    /// The symbol that is read, or `None` for ε.
    pub read: Option<InputId>,
    /// What is taken off the stack, top first. If it is empty, any stack will do, an empty one too.
    pub pop: Vec<StackId>,
    /// The state after.
    pub to: StateId,
    /// What is put on the stack, top first.
    pub push: Vec<StackId>,
}

/// A pushdown automaton. States and symbols come into being when they are first named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pda {
    pub(super) states: Names<StateId>,
    pub(super) inputs: Names<InputId>,
    pub(super) stack_symbols: Names<StackId>,
    pub(super) start: StateId,
    pub(super) initial_stack: Vec<StackId>,
    pub(super) finals: IdSet<StateId>,
    pub(super) acceptance: Acceptance,
    pub(super) transitions: Vec<Transition>,
}

impl Pda {
    /// An automaton with no transitions, which starts with `stack`, top first.
    pub fn new(start: &str, stack: &[&str], acceptance: Acceptance) -> Self {
        let (mut states, mut stack_symbols) = (Names::new(), Names::new());
        Self {
            start: states.intern(start),
            initial_stack: stack.iter().map(|name| stack_symbols.intern(name)).collect(),
            states,
            inputs: Names::new(),
            stack_symbols,
            finals: IdSet::new(),
            acceptance,
            transitions: Vec::new(),
        }
    }

    /// Adds a state, unless there is one with this name.
    pub fn add_state(&mut self, name: &str) -> StateId {
        self.states.intern(name)
    }

    /// Adds a symbol to the input alphabet, unless it is there.
    pub fn add_input(&mut self, name: &str) -> InputId {
        self.inputs.intern(name)
    }

    /// Makes a state final.
    pub fn add_final(&mut self, name: &str) {
        self.finals.insert(self.states.intern(name));
    }

    /// Adds a [`Transition`].
    pub fn add_transition(
        &mut self,
        from: &str,
        read: Option<&str>,
        pop: &[&str],
        to: &str,
        push: &[&str],
    ) {
        let (from, to) = (self.states.intern(from), self.states.intern(to));
        let read = read.map(|name| self.inputs.intern(name));
        let mut intern = |names: &[&str]| -> Vec<_> {
            names.iter().map(|name| self.stack_symbols.intern(name)).collect()
        };
        let (pop, push) = (intern(pop), intern(push));
        self.add(from, read, &pop, to, &push);
    }

    /// The states.
    pub fn states(&self) -> &Names<StateId> {
        &self.states
    }

    /// The input alphabet.
    pub fn inputs(&self) -> &Names<InputId> {
        &self.inputs
    }

    /// The stack alphabet.
    pub fn stack_symbols(&self) -> &Names<StackId> {
        &self.stack_symbols
    }

    /// The initial state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// What the stack holds at first, top first.
    pub fn initial_stack(&self) -> &[StackId] {
        &self.initial_stack
    }

    /// Whether `state` is final.
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals.contains(state)
    }

    /// How the automaton accepts.
    pub fn acceptance(&self) -> Acceptance {
        self.acceptance
    }

    /// The transitions, in the order they were added.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    pub(super) fn add(
        &mut self,
        from: StateId,
        read: Option<InputId>,
        pop: &[StackId],
        to: StateId,
        push: &[StackId],
    ) {
        self.transitions.push(Transition {
            from,
            read,
            pop: pop.to_vec(),
            to,
            push: push.to_vec(),
        });
    }

    /// Whether a word may be accepted in `state`, the stack permitting.
    pub(super) fn may_accept_in(&self, state: StateId) -> bool {
        self.acceptance == Acceptance::EmptyStack || self.is_final(state)
    }
}
