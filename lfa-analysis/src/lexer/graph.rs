//! The part of an automaton that becomes code, with its transitions in terms of bytes.
//!
//! A `str` is valid UTF-8, so a state that loops on every non-ASCII character simply loops on every
//! byte from 128 on. Any other step on a non-ASCII character looks up its class.

use lfa_theory::IdSet;
use lfa_theory::light::Gather;
use lfa_theory::regular::{Dfa, StateId, SymbolRange};

use super::scanner::{cycles_among, overrun_states};
use super::{ByteSet, LexemeId, Lexer};

/// The most states of one automaton that become code. The rest are left to the table.
const MAX_CODE_STATES: usize = 200;
/// The longest way to such a state, which bounds how deeply the code nests.
const MAX_CODE_DEPTH: usize = 40;
/// The states that only non-ASCII text leads to become code if there are no more than this.
const MAX_NON_ASCII_STATES: usize = 32;
/// The most bytes that are compared at once.
const MAX_LITERAL: usize = 16;

/// How the code ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Exit {
    /// This lexeme ends here.
    Accept(LexemeId),
    /// The text is none of the lexemes asked for.
    Reject,
    /// Only the table can tell.
    Table,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Target<N = usize> {
    Node(N),
    Exit(Exit),
}

/// One state. Its steps are tried in the order of the fields.
pub struct Node<N = usize> {
    /// The bytes that it loops on.
    pub run: ByteSet,
    /// The only way on, if that is through several fixed bytes.
    pub literal: Option<(Vec<u8>, Target<N>)>,
    pub bytes: Vec<(ByteSet, Target<N>)>,
    /// The classes of non-ASCII characters that lead on.
    pub classes: Vec<(Vec<usize>, Target<N>)>,
    pub otherwise: Exit,
}

/// Nodes, of which the first is the start and reaches the others.
pub struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    /// The graph that scans any lexeme. It never rejects.
    pub fn of_all(lexer: &Lexer, dfa: &Dfa<LexemeId>) -> Self {
        let stop = |state| match dfa.label(state) {
            None | Some(&LexemeId::DEFERRED) => Exit::Table,
            Some(&lexeme) => Exit::Accept(lexeme),
        };
        Builder::new(lexer, dfa, dfa.states().gather(), &stop).graph()
    }

    /// The graph that scans only the wanted lexemes, and rejects as soon as none can win.
    pub fn of_some(
        lexer: &Lexer,
        dfa: &Dfa<LexemeId>,
        is_wanted: &dyn Fn(LexemeId) -> bool,
    ) -> Self {
        let overrun = overrun_states(dfa, is_wanted);
        let stop = |state| match dfa.label(state) {
            Some(&lexeme) if is_wanted(lexeme) => Exit::Accept(lexeme),
            None if overrun.contains(state) => Exit::Table,
            _ => Exit::Reject,
        };
        Builder::new(lexer, dfa, dfa.states_leading_to(|&label| is_wanted(label)), &stop).graph()
    }

    /// Whether the code can end with [`Exit::Table`].
    pub fn asks_table(&self) -> bool {
        let asks = |node: &Node| node.targets().any(|target| target == Target::Exit(Exit::Table));
        self.nodes.iter().any(|node| node.otherwise == Exit::Table || asks(node))
    }
}

impl<N: Copy> Node<N> {
    /// Where each step leads.
    pub fn targets(&self) -> impl Iterator<Item = Target<N>> {
        let literal = self.literal.iter().map(|step| step.1);
        literal
            .chain(self.bytes.iter().map(|step| step.1))
            .chain(self.classes.iter().map(|step| step.1))
    }

    fn renamed<M>(self, mut rename: impl FnMut(N) -> M) -> Node<M> {
        let mut target = |target| match target {
            Target::Node(node) => Target::Node(rename(node)),
            Target::Exit(exit) => Target::Exit(exit),
        };
        Node {
            run: self.run,
            literal: self.literal.map(|(on, to)| (on, target(to))),
            bytes: self.bytes.into_iter().map(|(on, to)| (on, target(to))).gather(),
            classes: self.classes.into_iter().map(|(on, to)| (on, target(to))).gather(),
            otherwise: self.otherwise,
        }
    }
}

struct Builder<'a> {
    lexer: &'a Lexer,
    dfa: &'a Dfa<LexemeId>,
    /// The states where a wanted lexeme is still possible.
    useful: IdSet<StateId>,
    compiled: IdSet<StateId>,
    /// The loops from which a text may be deferred. The table starts that text afresh, so code that
    /// ran such a loop could make lexing quadratic.
    deferring_loops: IdSet<StateId>,
    /// How the code ends if the automaton stops in a state.
    stop: &'a dyn Fn(StateId) -> Exit,
    /// The classes with characters of several bytes.
    wide: Vec<u32>,
}

impl<'a> Builder<'a> {
    fn new(
        lexer: &'a Lexer,
        dfa: &'a Dfa<LexemeId>,
        useful: IdSet<StateId>,
        stop: &'a dyn Fn(StateId) -> Exit,
    ) -> Self {
        let deferring = dfa.states_leading_to(|&label| label == LexemeId::DEFERRED);
        let mut builder = Self {
            lexer,
            dfa,
            useful,
            compiled: IdSet::new(),
            deferring_loops: cycles_among(dfa, &deferring),
            stop,
            wide: wide_classes(lexer),
        };
        let (ascii, all) = (builder.nearest(!ByteSet::HIGH), builder.nearest(!ByteSet::default()));
        let fits = ascii.is_subset(&all) && all.len() <= ascii.len() + MAX_NON_ASCII_STATES;
        builder.compiled = if fits { all } else { ascii };
        builder
    }

    /// As many useful states as may become code, nearest first, by way of these bytes.
    fn nearest(&self, bytes: ByteSet) -> IdSet<StateId> {
        let mut found = IdSet::from_iter([self.dfa.start()]);
        let (mut level, mut count) = (vec![self.dfa.start()], 1);
        for _ in 0..MAX_CODE_DEPTH {
            for state in std::mem::take(&mut level) {
                for transition in self.dfa.transitions(state) {
                    if count < MAX_CODE_STATES
                        && self.useful.contains(transition.to)
                        && self.lexer.first_bytes_of(transition.on).intersects(&bytes)
                        && found.insert(transition.to)
                    {
                        level.push(transition.to);
                        count += usize::from(!self.dfa.transitions(transition.to).is_empty());
                    }
                }
            }
        }
        found
    }

    fn graph(&self) -> Graph {
        let (mut states, mut nodes) = (vec![self.dfa.start()], Vec::new());
        while let Some(&state) = states.get(nodes.len()) {
            nodes.push(self.with_literal(self.node(state)).renamed(|state| {
                states.iter().position(|&known| known == state).unwrap_or_else(|| {
                    states.push(state);
                    states.len() - 1
                })
            }));
        }
        Graph { nodes }
    }

    fn target(&self, state: StateId) -> Target<StateId> {
        if !self.useful.contains(state) || self.dfa.transitions(state).is_empty() {
            Target::Exit((self.stop)(state))
        } else if self.compiled.contains(state) && !self.deferring_loops.contains(state) {
            Target::Node(state)
        } else {
            Target::Exit(Exit::Table)
        }
    }

    /// The state that every non-ASCII character leads to from `state`, if there is one.
    fn wide_target(&self, state: StateId) -> Option<StateId> {
        let target = self.dfa.step(state, *self.wide.first()?)?;
        self.wide.iter().all(|&class| self.dfa.step(state, class) == Some(target)).then_some(target)
    }

    fn node(&self, state: StateId) -> Node<StateId> {
        let mut bytes: Vec<(ByteSet, _)> = Vec::new();
        for transition in self.dfa.transitions(state) {
            let on = steps_to(&mut bytes, self.target(transition.to));
            *on = *on | self.lexer.first_bytes_of(transition.on) & self.lexer.narrow_bytes();
        }
        let mut classes: Vec<(Vec<usize>, _)> = Vec::new();
        if let Some(to) = self.wide_target(state).filter(|&to| self.wide_target(to) == Some(to)) {
            // The run of that state takes the rest of the character.
            let on = steps_to(&mut bytes, self.target(to));
            *on = *on | ByteSet::HIGH;
        } else {
            for &class in &self.wide {
                if let Some(to) = self.dfa.step(state, class) {
                    steps_to(&mut classes, self.target(to)).push(class as usize);
                }
            }
        }
        let otherwise = (self.stop)(state);
        if !matches!(otherwise, Exit::Accept(_)) {
            bytes.retain(|step| step.1 != Target::Exit(otherwise));
            classes.retain(|step| step.1 != Target::Exit(otherwise));
        }
        let run = std::mem::take(steps_to(&mut bytes, Target::Node(state)));
        bytes.retain(|step| !step.0.is_empty());
        Node { run, literal: None, bytes, classes, otherwise }
    }

    /// Joins a chain of steps on one byte each, which all fail alike, into a literal.
    fn with_literal(&self, mut node: Node<StateId>) -> Node<StateId> {
        let only_step = |next: &Node<StateId>| match next.bytes[..] {
            [(on, to)] if on.len() == 1 && next.classes.is_empty() => Some((on.iter().next()?, to)),
            _ => None,
        };
        let Some((first, mut target)) = only_step(&node) else { return node };
        let mut literal = vec![first];
        while let Target::Node(state) = target
            && literal.len() < MAX_LITERAL
            && !matches!(node.otherwise, Exit::Accept(_))
            && let next = self.node(state)
            && next.run.is_empty()
            && next.otherwise == node.otherwise
            && let Some((byte, to)) = only_step(&next)
        {
            literal.push(byte);
            target = to;
        }
        if literal.len() > 1 {
            node.literal = Some((literal, target));
            node.bytes.clear();
        }
        node
    }
}

/// The steps to `target`, in a list that is kept in the order of its targets.
fn steps_to<T: Default>(steps: &mut Vec<(T, Target<StateId>)>, target: Target<StateId>) -> &mut T {
    let index = steps.partition_point(|step| step.1 < target);
    if steps.get(index).is_none_or(|step| step.1 != target) {
        steps.insert(index, (T::default(), target));
    }
    &mut steps[index].0
}

fn wide_classes(lexer: &Lexer) -> Vec<u32> {
    let is_wide = |&class: &u32| {
        let bytes = lexer.first_bytes_of(SymbolRange::single(class));
        bytes.intersects(&!lexer.narrow_bytes())
    };
    (0..lexer.classes.members().len() as u32).filter(is_wide).gather()
}

/// Bytes of which any run can be passed over between tokens, with no look at the automaton.
///
/// Each is a plain skip, and begins nothing but plain skips. Whatever may follow it in one must
/// lead where it does from the start, and be accepted there, so that it makes no difference to
/// start afresh after the byte.
pub fn blanks(lexer: &Lexer, dfa: &Dfa<LexemeId>) -> ByteSet {
    let begin_more = dfa
        .states_leading_to(|&label| !lexer.is_skip(label) || !lexer.lexemes[label].is_plain_skip());
    let restarts = |state| {
        dfa.transitions(state).iter().all(|t| {
            dfa.is_accepting(t.to) && t.on.symbols().all(|c| dfa.step(dfa.start(), c) == Some(t.to))
        })
    };
    let is_blank =
        |state| dfa.is_accepting(state) && !begin_more.contains(state) && restarts(state);
    let steps = dfa.transitions(dfa.start()).iter().filter(|transition| is_blank(transition.to));
    let bytes = steps.map(|transition| lexer.first_bytes_of(transition.on));
    bytes.fold(ByteSet::default(), |all, more| all | more) & lexer.narrow_bytes()
}
