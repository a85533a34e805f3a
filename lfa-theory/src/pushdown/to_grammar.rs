//! From an automaton to a grammar, by the construction with triples.
//!
//! The rule `[q,z,p]` derives the words that take the automaton from `q`, with `z` on top, to `p`
//! with `z` gone. The textbook writes down every triple; here the chart says which are of use.

use std::collections::{BTreeSet, HashMap, VecDeque};

use super::chart::Chart;
use super::{Acceptance, Pda, StackId, StateId, Transition};
use crate::LimitExceeded;
use crate::grammar::{Draft, Grammar, RuleId, Symbol};
use crate::util::Budget;

type Triple = (StateId, StackId, StateId);

impl Pda {
    /// A clean grammar of the language, whose rules are named `[state,symbol,state]`.
    pub fn to_grammar(&self, limit: usize) -> Result<Grammar, LimitExceeded> {
        self.triples(|_| false, limit)
    }

    /// The grammar of triples. Where `is_terminal` holds for the name of a stack symbol, that symbol
    /// is only ever popped by reading its name, and the terminal stands for the triple.
    pub(super) fn triples(
        &self,
        is_terminal: impl Fn(&str) -> bool,
        limit: usize,
    ) -> Result<Grammar, LimitExceeded> {
        let pda = match self.acceptance {
            Acceptance::FinalState => {
                self.with_acceptance(Acceptance::EmptyStack, limit)?.standard(limit)?
            }
            Acceptance::EmptyStack | Acceptance::Both => self.standard(limit)?,
        };
        let mut budget = Budget::new(limit);
        let chart = Chart::new(&pda, None, &mut budget)?;
        let draft = Draft::with_terminals(pda.inputs.iter());
        let (rules, pending) = (HashMap::new(), VecDeque::new());
        Triples { pda: &pda, chart, is_terminal: &is_terminal, draft, rules, pending, budget }
            .build()
    }
}

struct Triples<'a> {
    pda: &'a Pda,
    chart: Chart<'a>,
    is_terminal: &'a dyn Fn(&str) -> bool,
    draft: Draft,
    rules: HashMap<Triple, RuleId>,
    /// The rules whose productions are still to be written.
    pending: VecDeque<(Triple, RuleId)>,
    budget: Budget,
}

impl Triples<'_> {
    fn build(mut self) -> Result<Grammar, LimitExceeded> {
        let (pda, start) = (self.pda, self.draft.add_rule("S"));
        let ends: BTreeSet<_> = self.chart.exits(pda.start, pda.initial_stack[0]).collect();
        for end in ends.into_iter().filter(|&end| pda.may_accept_in(end)) {
            let symbol = self.symbol((pda.start, pda.initial_stack[0], end));
            self.draft.bodies[start].push(vec![symbol]);
        }
        while let Some(((from, top, to), rule)) = self.pending.pop_front() {
            let mut bodies = Vec::new();
            for position in self.chart.leaving(from, top).to_vec() {
                let transition = &pda.transitions[position];
                let read = transition.read.map(|input| self.draft.terminal(&pda.inputs[input]));
                for path in self.paths(transition, to)? {
                    let steps = path.windows(2).zip(&transition.push);
                    let rest = steps.map(|(ends, &symbol)| self.symbol((ends[0], symbol, ends[1])));
                    bodies.push(read.into_iter().chain(rest).collect());
                }
            }
            self.draft.set(rule, bodies);
        }
        Ok(self.draft.finish().grammar)
    }

    fn symbol(&mut self, triple: Triple) -> Symbol {
        let (states, name) = (&self.pda.states, &self.pda.stack_symbols[triple.1]);
        if (self.is_terminal)(name) {
            return self.draft.terminal(name);
        }
        Symbol::Rule(*self.rules.entry(triple).or_insert_with(|| {
            let rule = self
                .draft
                .add_rule(&format!("[{},{name},{}]", &states[triple.0], &states[triple.2]));
            self.pending.push_back((triple, rule));
            rule
        }))
    }

    /// The sequences of states in which what `transition` pushed can go, symbol by symbol, to `end`.
    fn paths(
        &mut self,
        transition: &Transition,
        end: StateId,
    ) -> Result<Vec<Vec<StateId>>, LimitExceeded> {
        // Forwards, the states after each symbol with those that lead to them. Then backwards, so
        // that no path is begun that can't be finished.
        let mut layers = vec![HashMap::from([(transition.to, Vec::new())])];
        for (depth, &top) in transition.push.iter().enumerate() {
            let mut next = HashMap::<_, Vec<_>>::new();
            for &state in layers[depth].keys() {
                for exit in self.chart.exits(state, top) {
                    self.budget.spend(1)?;
                    next.entry(exit).or_default().push(state);
                }
            }
            layers.push(next);
        }
        self.budget.spend(layers.len())?;
        let mut found = Vec::new();
        let mut path = vec![end; layers.len()];
        let mut pending = vec![(transition.push.len(), end)];
        while let Some((depth, state)) = pending.pop() {
            let Some(before) = layers[depth].get(&state) else { continue };
            path[depth] = state;
            pending.extend(before.iter().map(|&state| (depth - 1, state)));
            if depth == 0 {
                self.budget.spend(2 * path.len())?;
                found.push(path.clone());
            }
        }
        found.sort();
        Ok(found)
    }
}
