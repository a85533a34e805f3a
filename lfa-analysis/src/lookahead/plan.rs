//! Writes an LL plan as a shift-reduce automaton, so that the runtime needs no second recogniser.
//!
//! A state is a place in a rule. Each open call has a frame of states on the stack: one to begin
//! with, and one more for each token and call of its current arm.
//!
//! | The plan | The automaton |
//! | --- | --- |
//! | takes a token | shifts |
//! | calls | reduces nothing, to the callee's first place |
//! | jumps, or picks an arm | reduces the frame, to that place |
//! | returns | reduces the frame to [`RETURN`], whose goto is the place after the call |

use lfa_theory::grammar::{Grammar, TerminalId};
use lfa_theory::light::{Gather, HashMap};
use lfa_theory::{Id, IdSet, IdVec};

use crate::ll::{NodeId, Plan, PlanStep};
use crate::pack::{Automaton, Choice, Options, PackedAction, Reduction, Row};

/// The head of a reduction that ends a call. Each other head leads to one state from everywhere.
const RETURN: usize = 0;

lfa_theory::id_type! { StateId }

/// The states at which the hot parser asks.
pub struct Sites(IdVec<NodeId, Option<usize>>);

impl Sites {
    pub fn new(plan: &Plan) -> Self {
        let mut sites = IdVec::new();
        let mut count = 0;
        for node in plan.nodes.iter() {
            let is_site = !plan.undecided(node).is_empty();
            sites.push(is_site.then_some(count));
            if is_site {
                count += plan.contexts[node.rule].len();
            }
        }
        Self(sites)
    }

    /// The state of a node with choice points in its first context. The others follow it.
    pub fn of(&self, node: NodeId) -> Option<usize> {
        self.0[node]
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Before the call of an entry's rule.
    Start(NodeId),
    /// After that call.
    Done,
    Decision(NodeId),
    /// In a node's arm, before one of its steps or after the last.
    Arm {
        node: NodeId,
        arm: usize,
        step: usize,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    place: Place,
    context: usize,
    /// The states in the frame, this one included.
    height: usize,
}

struct Builder<'a> {
    plan: &'a Plan,
    grammar: &'a Grammar,
    options: &'a Options,
    automaton: Automaton,
    states: Vec<State>,
    numbers: HashMap<State, usize>,
    reductions: HashMap<Reduction, usize>,
    /// The head that leads to each state, once there is one.
    heads: Vec<Option<usize>>,
    /// For each state, those that come next in its frame.
    successors: Vec<Vec<usize>>,
    /// For each state, those whose calls have it in their frame.
    callers: Vec<IdSet<StateId>>,
}

/// The automaton that makes the plan's choices in the plan's order. An answer is an arm's index.
pub fn automaton_of_plan(grammar: &Grammar, plan: &Plan, options: &Options) -> Automaton {
    let kinds = options.kinds(grammar);
    let mut builder = Builder {
        plan,
        grammar,
        options,
        automaton: Automaton { kinds, gotos: vec![Row::default()], ..Automaton::default() },
        states: Vec::new(),
        numbers: HashMap::new(),
        reductions: HashMap::new(),
        heads: Vec::new(),
        successors: Vec::new(),
        callers: Vec::new(),
    };
    let sites = Sites::new(plan);
    for (id, node) in plan.nodes.entries().filter(|&(id, _)| sites.of(id).is_some()) {
        for context in 0..plan.contexts[node.rule].len() {
            builder.number(Place::Decision(id), context, 1);
        }
    }
    for rule in grammar.starts() {
        let start = builder.number(Place::Start(plan.starts[rule]), 0, 1);
        builder.automaton.starts.push(start);
    }
    while builder.automaton.rows.len() < builder.states.len() {
        let row = builder.row(builder.automaton.rows.len());
        builder.automaton.rows.push(row);
    }
    builder.find_what_is_below();
    builder.automaton
}

impl Builder<'_> {
    fn row(&mut self, from: usize) -> Row<PackedAction> {
        let State { place, context, .. } = self.states[from];
        let only = |kind, made| Row { default: PackedAction::Error, cells: vec![(kind, made)] };
        let default = match place {
            Place::Start(node) => self.call(from, node, 0, Place::Done),
            Place::Done => return only(0, PackedAction::Accept),
            Place::Decision(node) => return self.decide(from, node),
            Place::Arm { node, arm, step } => {
                let after = Place::Arm { node, arm, step: step + 1 };
                match self.plan.nodes[node].arms[arm].steps.get(step) {
                    Some(&PlanStep::Token(terminal)) => {
                        let shift = PackedAction::Shift(self.above(from, after));
                        return only(self.options.kind(terminal), shift);
                    }
                    // A call that is the last thing to do is a jump, so right recursion is a loop.
                    Some(&PlanStep::Call { node, context })
                        if self.skip_markers(after) == (None, 0) =>
                    {
                        self.jump(from, self.enter(node), context)
                    }
                    Some(&PlanStep::Call { node, context }) => {
                        self.call(from, node, context, after)
                    }
                    Some(PlanStep::Reduce(_)) | None => self.jump(from, place, context),
                }
            }
        };
        Row { default, cells: Vec::new() }
    }

    fn decide(&mut self, from: usize, id: NodeId) -> Row<PackedAction> {
        let node = &self.plan.nodes[id];
        let context = &self.plan.contexts[node.rule][self.states[from].context];
        let mut moves = Vec::new();
        let mut listed = node.rejected.clone();
        listed.union_with(&context.rejected);
        for (index, arm) in node.arms.iter().enumerate() {
            let place = Place::Arm { node: id, arm: index, step: 0 };
            moves.push(match arm.steps.first() {
                Some(PlanStep::Token(_)) => PackedAction::Shift(
                    self.above(from, Place::Arm { node: id, arm: index, step: 1 }),
                ),
                _ => self.jump(from, place, self.states[from].context),
            });
            if !arm.is_default {
                listed.union_with(&arm.predict);
            }
        }
        let mut default = node.arms.iter().position(|arm| arm.is_default);
        // With no stack, a return goes to every caller. So a wrong token had better fail before it.
        if let Some(arm) = default
            && matches!(moves[arm], PackedAction::Reduce(it) if self.automaton.reductions[it].head == RETURN)
        {
            listed.union_with(&node.arms[arm].predict);
            default = None;
        }
        let mut row =
            Row { default: default.map_or(PackedAction::Error, |arm| moves[arm]), cells: vec![] };
        for terminal in self.grammar.terminals().filter(|&it| listed.contains(it)) {
            let made = self.cell(from, terminal, &node.options(terminal, context), &moves);
            if made != row.default {
                row.cells.push((self.options.kind(terminal), made));
            }
        }
        row
    }

    /// The cell in which `arms` are possible. `moves` has the first move of each arm.
    fn cell(
        &mut self,
        state: usize,
        terminal: TerminalId,
        arms: &[usize],
        moves: &[PackedAction],
    ) -> PackedAction {
        let (Place::Decision(node), [_, _, ..]) = (self.states[state].place, arms) else {
            return arms.first().map_or(PackedAction::Error, |&arm| moves[arm]);
        };
        let options = arms.iter().map(|&arm| (arm, moves[arm])).gather();
        let kind = self.options.kind(terminal);
        let rule = self.plan.nodes[node].rule;
        self.automaton.choices.push(Choice { state, kind, options, rule });
        PackedAction::Choice(self.automaton.choices.len() - 1)
    }

    fn call(&mut self, from: usize, callee: NodeId, context: usize, after: Place) -> PackedAction {
        let after = self.above(from, after);
        self.automaton.gotos[RETURN].cells.push((from, after));
        let (place, preferred) = self.skip_markers(self.enter(callee));
        // A rule that only matches nothing still needs a frame to return from.
        let (place, preferred) = place.map_or((self.enter(callee), 0), |it| (it, preferred));
        let first = self.number(place, context, 1);
        self.callers[first].insert(StateId::new(from));
        let head = self.head(first);
        self.reduce(Reduction { length: 0, head, preferred })
    }

    /// The move that goes on from `place` in a fresh frame, or returns if nothing is left to do.
    fn jump(&mut self, from: usize, place: Place, context: usize) -> PackedAction {
        let (place, preferred) = self.skip_markers(place);
        let mut head = RETURN;
        if let Some(place) = place {
            let target = self.number(place, context, 1);
            self.successors[from].push(target);
            head = self.head(target);
        }
        self.reduce(Reduction { length: self.states[from].height, head, preferred })
    }

    /// The state for `place` right above `from`, in the same frame.
    fn above(&mut self, from: usize, place: Place) -> usize {
        let State { context, height, .. } = self.states[from];
        let state = self.number(place, context, height + 1);
        self.successors[from].push(state);
        self.automaton.below[state].push(from);
        state
    }

    /// The first place from `place` on that decides, reads or calls, or `None` if the rule ends
    /// before one; and how many preferred alternatives are completed on the way.
    fn skip_markers(&self, mut place: Place) -> (Option<Place>, usize) {
        let mut preferred = 0;
        while let Place::Arm { node, arm, step } = place {
            let own = &self.plan.nodes[node].arms[arm];
            place = match (own.steps.get(step), own.next) {
                (Some(&PlanStep::Reduce(production)), _) => {
                    preferred += self.options.preferred(production);
                    Place::Arm { node, arm, step: step + 1 }
                }
                (Some(_), _) => break,
                (None, Some(next)) => self.enter(next),
                (None, None) => return (None, preferred),
            };
        }
        (Some(place), preferred)
    }

    fn enter(&self, node: NodeId) -> Place {
        if self.plan.nodes[node].decides() {
            Place::Decision(node)
        } else {
            Place::Arm { node, arm: 0, step: 0 }
        }
    }

    fn number(&mut self, place: Place, context: usize, height: usize) -> usize {
        let state = State { place, context, height };
        *self.numbers.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.heads.push(None);
            self.successors.push(Vec::new());
            self.callers.push(IdSet::new());
            self.automaton.below.push(Vec::new());
            self.states.len() - 1
        })
    }

    fn head(&mut self, target: usize) -> usize {
        *self.heads[target].get_or_insert_with(|| {
            self.automaton.gotos.push(Row { default: target, cells: Vec::new() });
            self.automaton.gotos.len() - 1
        })
    }

    fn reduce(&mut self, reduction: Reduction) -> PackedAction {
        PackedAction::Reduce(*self.reductions.entry(reduction).or_insert_with(|| {
            self.automaton.reductions.push(reduction);
            self.automaton.reductions.len() - 1
        }))
    }

    /// Below the first state of a frame is each call that can lead to it.
    fn find_what_is_below(&mut self) {
        let mut changed = (0..self.states.len()).rev().gather::<Vec<_>>();
        while let Some(state) = changed.pop() {
            let callers = self.callers[state].clone();
            for &next in &self.successors[state] {
                if self.callers[next].union_with(&callers) {
                    changed.push(next);
                }
            }
        }
        for (number, state) in self.states.iter().enumerate() {
            if state.height == 1 {
                self.automaton.below[number].extend(self.callers[number].iter().map(Id::index));
            }
        }
    }
}
