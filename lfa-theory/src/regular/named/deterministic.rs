//! Making an automaton deterministic, complete and minimal, and comparing two.

use std::collections::{BTreeSet, HashMap};

use super::{Automaton, Edge, SymbolId};
use crate::regular::{Dfa, StateId};
use crate::util::Budget;
use crate::{Comparison, Id, IdVec, LimitExceeded, Names, Word};

/// What a state of a deterministic automaton counts for, in steps.
const STEPS_PER_STATE: usize = 64;

/// States are named after their subsets if none has more members than this.
const MEMBERS_IN_A_NAME: usize = 8;

/// Runs a construction that limits its states, under a `limit` on steps.
fn within<T>(
    limit: usize,
    build: impl FnOnce(usize) -> Result<T, LimitExceeded>,
) -> Result<T, LimitExceeded> {
    build(limit / STEPS_PER_STATE).map_err(|_| LimitExceeded { what: "steps", limit })
}

impl Automaton {
    /// The subset construction, from the initial state and without the empty subset. States are
    /// named as in `{A,B}`, or numbered if the subsets are large.
    pub fn determinise(&self, limit: usize) -> Result<Self, LimitExceeded> {
        let (dfa, subsets) = self.subset_construction(limit)?;
        if subsets.iter().any(|subset| subset.len() > MEMBERS_IN_A_NAME) {
            return Self::named(&dfa, &self.alphabet, numbered, limit);
        }
        let was_deterministic = self.is_deterministic();
        let name = |state: StateId| {
            let members: Vec<_> = subsets[state.index()].iter().map(|&s| &self.states[s]).collect();
            if was_deterministic { members.concat() } else { format!("{{{}}}", members.join(",")) }
        };
        Self::named(&dfa, &self.alphabet, name, limit)
    }

    /// The subset that each state of [`Automaton::determinise`] stands for, in their order.
    pub fn subsets(&self, limit: usize) -> Result<Vec<Vec<StateId>>, LimitExceeded> {
        Ok(self.subset_construction(limit)?.1)
    }

    /// The deterministic automaton with the fewest states. It has no dead state, unless the language
    /// is empty. Automata of one language and alphabet give equal results.
    pub fn minimise(&self, limit: usize) -> Result<Self, LimitExceeded> {
        let alphabet = sorted(self.alphabet.iter());
        Self::named(&self.minimal_dfa(&alphabet, limit)?, &alphabet, numbered, limit)
    }

    /// The steps of minimisation: the states of the complete deterministic automaton, by name, split
    /// into final and others, and split again until the members of each class go to the same classes.
    pub fn refinements(&self, limit: usize) -> Result<Vec<Vec<Vec<String>>>, LimitExceeded> {
        let (dfa, mut budget) = (self.determinise(limit)?.complete(limit)?, Budget::new(limit));
        let leaving = dfa.leaving();
        let mut keys: Vec<_> = dfa.states.ids().map(|s| vec![dfa.is_final(s).into()]).collect();
        let mut rounds: Vec<Vec<Vec<String>>> = Vec::new();
        loop {
            budget.spend(dfa.edges.len() + 4 * dfa.states.len())?;
            let (mut numbers, mut classes) = (HashMap::new(), Vec::new());
            let mut class_of: IdVec<StateId, usize> = IdVec::new();
            for (key, name) in keys.into_iter().zip(dfa.states.iter()) {
                let class = *numbers.entry(key).or_insert(classes.len());
                classes.resize(numbers.len(), Vec::new());
                classes[class].push(name.to_owned());
                class_of.push(class);
            }
            if rounds.last().is_some_and(|last| last.len() == classes.len()) {
                return Ok(rounds);
            }
            rounds.push(classes);
            let reached = |state| leaving[state].iter().map(|edge| edge.to).chain([state]);
            let key = |state| reached(state).map(|to| class_of[to]).collect::<Vec<_>>();
            keys = dfa.states.ids().map(key).collect();
        }
    }

    /// Whether each state has a way out on each symbol.
    pub fn is_complete(&self) -> bool {
        let ways = self.edges.iter().filter_map(|edge| Some((edge.from, edge.read?)));
        ways.collect::<BTreeSet<_>>().len() == self.states.len() * self.alphabet.len()
    }

    /// The automaton with its missing transitions, if it has any, led to a new state `dead`.
    pub fn complete(&self, limit: usize) -> Result<Self, LimitExceeded> {
        let mut complete = self.clone();
        if !self.is_complete() {
            Budget::new(limit)
                .spend((self.states.len() + 1).saturating_mul(self.alphabet.len()))?;
            let dead = complete.states.fresh("dead");
            for (state, edges) in complete.leaving().entries() {
                let missing = |&read: &_| Edge::reading(edges, read).is_empty();
                let symbols = self.alphabet.ids().map(Some).filter(missing);
                symbols.for_each(|read| complete.add(state, read, dead));
            }
            complete.edges.sort();
        }
        Ok(complete)
    }

    /// Decides whether two automata have the same language. If not, the word that shows it is the
    /// first of the shortest, by the names of its symbols.
    pub fn compare(&self, other: &Self, limit: usize) -> Result<Comparison, LimitExceeded> {
        let alphabet = sorted(self.alphabet.iter().chain(other.alphabet.iter()));
        let (ours, theirs) =
            (self.minimal_dfa(&alphabet, limit)?, other.minimal_dfa(&alphabet, limit)?);
        let Some(witness) = within(limit, |states| ours.distinguishing_word(&theirs, states))?
        else {
            return Ok(Comparison::Equal);
        };
        let name = |&number: &u32| alphabet[SymbolId::new(number as usize)].to_owned();
        let word: Word = witness.iter().map(name).collect();
        Ok(if ours.accepts(witness) {
            Comparison::OnlyInFirst(word)
        } else {
            Comparison::OnlyInSecond(word)
        })
    }

    fn subset_construction(&self, limit: usize) -> Result<(Dfa, Vec<Vec<StateId>>), LimitExceeded> {
        let mut subsets = Vec::new();
        let label = |subset: &[StateId]| {
            subsets.push(subset.to_vec());
            subset.iter().any(|&state| self.is_final(state)).then_some(())
        };
        let dfa = within(limit, |states| self.nfa(&self.alphabet).to_labelled_dfa(states, label))?;
        Ok((dfa, subsets))
    }

    fn minimal_dfa(&self, alphabet: &Names<SymbolId>, limit: usize) -> Result<Dfa, LimitExceeded> {
        Ok(within(limit, |states| self.nfa(alphabet).to_dfa(states))?.minimize())
    }

    /// `dfa`, whose symbols are positions in `alphabet`, with names.
    fn named(
        dfa: &Dfa,
        alphabet: &Names<SymbolId>,
        name: impl Fn(StateId) -> String,
        limit: usize,
    ) -> Result<Self, LimitExceeded> {
        let mut named = Self { alphabet: alphabet.clone(), ..Self::new(&name(dfa.start())) };
        let mut budget = Budget::new(limit);
        for state in dfa.states().skip(1) {
            let name = name(state);
            budget.spend(name.len() / 8)?;
            named.states.fresh(&name);
        }
        named.finals = dfa.states().filter(|&state| dfa.is_accepting(state)).collect();
        for from in dfa.states() {
            for transition in dfa.transitions(from) {
                for number in transition.on.symbols() {
                    budget.spend(1)?;
                    named.add(from, Some(SymbolId::new(number as usize)), transition.to);
                }
            }
        }
        Ok(named)
    }
}

pub(super) fn numbered(state: StateId) -> String {
    format!("q{}", state.index())
}

fn sorted<'a>(symbols: impl Iterator<Item = &'a str>) -> Names<SymbolId> {
    let mut alphabet = Names::new();
    symbols.collect::<BTreeSet<_>>().into_iter().for_each(|name| _ = alphabet.intern(name));
    alphabet
}
