//! `until(P)`: the text before the first match of `P`, or to the end of the input.
//!
//! Where such a pattern ends depends on the text after it, as with flex's trailing context. So it
//! is worked out as a language of all the input that is left, over three more kinds of symbol:
//!
//! ```text
//! "#" until("\n")    is first    # ⟨ any+ ⟩ $ any*
//! ```
//!
//! `$` marks the end of the token. The words in which a match of `P` starts between the brackets
//! are taken away, and so are those in which neither a match nor the end comes after `⟩`. Then the
//! brackets are erased. What comes before `$` is the token's automaton, and what comes after is the
//! *condition* of each accepting state. In `"/*" until("*/") "*/"` the token holds its own
//! delimiter, so that no condition is left and the pattern is scanned like any other.

use lfa_theory::light::HashMap;
use lfa_theory::regular::{Dfa, Nfa, StateId, SymbolRange};
use lfa_theory::{Id, IdVec, LimitExceeded};

use super::{Automaton, ConditionId, MAX_STATES};

/// The delimiters of all the `until`s of a grammar.
pub struct Delimiters {
    /// The number of classes, which is also the symbol `$`. Two brackets for each delimiter follow.
    classes: u32,
    patterns: Vec<Dfa>,
    pub conditions: IdVec<ConditionId, Dfa>,
}

/// A match of a delimiter that has been begun.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Hash)]
struct Search {
    delimiter: usize,
    /// `None` before its first symbol.
    state: Option<StateId>,
}

enum Progress {
    Matched,
    Open(Search),
    Failed,
}

/// A state of a pattern with brackets, and the delimiters that are being looked for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Watch {
    state: StateId,
    /// Between two brackets, the search that starts at each symbol.
    inside: Option<Search>,
    /// The searches that started between brackets, and must fail.
    banned: Vec<Search>,
    /// Those that started at a closing bracket, and must match unless the input ends right there.
    due: Vec<Search>,
}

/// All the symbols that are no text: `$`, and every bracket.
const LAST_MARK: u32 = u32::MAX - 1;

impl Delimiters {
    pub fn new(classes: usize) -> Self {
        Self { classes: classes as u32, patterns: Vec::new(), conditions: IdVec::new() }
    }

    /// The automaton of `until(delimiter)`, with brackets.
    pub fn until(&mut self, delimiter: Dfa) -> Nfa {
        let open = self.opener(self.patterns.len());
        self.patterns.push(delimiter);
        let [open, close] = [open, open + 1].map(|bracket| one_of(SymbolRange::single(bracket)));
        Nfa::concat([&open, &one_of(self.text()).plus(), &close])
    }

    /// Whether an automaton has an `until` in it.
    pub fn has_brackets(&self, nfa: &Nfa) -> bool {
        !self.patterns.is_empty() && self.reads(nfa, self.marks())
    }

    /// The automaton that takes no notice of marks, to intersect with one that has brackets.
    pub fn ignoring_marks(&self, mut nfa: Nfa) -> Nfa {
        for state in nfa.states() {
            nfa.add_transition(state, self.marks(), state);
        }
        nfa
    }

    /// The automaton of a whole pattern, with conditions in place of its brackets.
    pub fn resolve(&mut self, nfa: &Nfa) -> Result<Automaton, LimitExceeded> {
        if !self.has_brackets(nfa) {
            return Ok(Automaton { nfa: nfa.clone(), conditions: Vec::new() });
        }
        let end = one_of(SymbolRange::single(self.classes));
        let language = minimal(&Nfa::concat([nfa, &end, &one_of(self.text()).star()]))?;
        self.split(&minimal(&self.constrained(&language)?)?)
    }

    /// The words of `language` whose brackets stand where they should, without the brackets.
    fn constrained(&self, language: &Dfa) -> Result<Nfa, LimitExceeded> {
        let mut nfa = Nfa::new();
        let start =
            Watch { state: language.start(), inside: None, banned: Vec::new(), due: Vec::new() };
        let mut numbers = HashMap::new();
        numbers.insert(start.clone(), nfa.start());
        let mut watches = vec![start];
        let mut done = 0;
        while let Some(watch) = watches.get(done).cloned() {
            LimitExceeded::check(watches.len(), MAX_STATES, "DFA states")?;
            let from = StateId::new(done);
            done += 1;
            let is_settled = watch.due.iter().all(|search| search.state.is_none());
            nfa.set_accepting(from, language.is_accepting(watch.state) && is_settled);
            for transition in language.transitions(watch.state) {
                for symbol in transition.on.symbols() {
                    let Some(next) = self.step(&watch, symbol, transition.to) else { continue };
                    let to = numbers.get(&next).copied().unwrap_or_else(|| nfa.add_state());
                    if to.index() == watches.len() {
                        numbers.insert(next.clone(), to);
                        watches.push(next);
                    }
                    match symbol > self.classes {
                        true => nfa.add_epsilon(from, to),
                        false => nfa.add_transition(from, SymbolRange::single(symbol), to),
                    }
                }
            }
        }
        Ok(nfa)
    }

    /// What `symbol`, which leads to `state`, makes of a `watch`. `None` if a bracket is wrong.
    fn step(&self, watch: &Watch, symbol: u32, state: StateId) -> Option<Watch> {
        let mut next = Watch { state, ..watch.clone() };
        if symbol >= self.classes {
            if let Some(bracket) = (symbol - self.classes).checked_sub(1) {
                let search = Search { delimiter: bracket as usize / 2, state: None };
                next.inside = (bracket % 2 == 0).then_some(search);
                if next.inside.is_none() {
                    add(&mut next.due, search);
                }
            }
            return Some(next);
        }
        next.banned.clear();
        for search in watch.banned.iter().chain(&watch.inside) {
            match self.advance(*search, symbol) {
                Progress::Matched => return None,
                Progress::Open(search) => add(&mut next.banned, search),
                Progress::Failed => {}
            }
        }
        next.due.clear();
        for search in &watch.due {
            match self.advance(*search, symbol) {
                Progress::Matched => {}
                Progress::Open(search) => add(&mut next.due, search),
                Progress::Failed => return None,
            }
        }
        Some(next)
    }

    fn advance(&self, search: Search, symbol: u32) -> Progress {
        let delimiter = &self.patterns[search.delimiter];
        let from = search.state.unwrap_or(delimiter.start());
        match delimiter.step(from, symbol) {
            _ if delimiter.is_accepting(from) => Progress::Matched,
            Some(state) if delimiter.is_accepting(state) => Progress::Matched,
            Some(state) => Progress::Open(Search { state: Some(state), ..search }),
            None => Progress::Failed,
        }
    }

    /// Splits an automaton at its transitions on `$`.
    fn split(&mut self, dfa: &Dfa) -> Result<Automaton, LimitExceeded> {
        let any_text = minimal(&one_of(self.text()).star())?;
        let mut automaton = Automaton { nfa: Nfa::new(), conditions: Vec::new() };
        let mut copies: IdVec<StateId, Option<StateId>> = IdVec::of_defaults(dfa.states().len());
        copies[dfa.start()] = Some(automaton.nfa.start());
        let mut originals = vec![dfa.start()];
        let mut rest = dfa.to_nfa();
        let mut done = 0;
        while let Some(&state) = originals.get(done) {
            let copy = StateId::new(done);
            done += 1;
            for transition in dfa.transitions(state) {
                if transition.on.first < self.classes {
                    let to = *copies[transition.to].get_or_insert_with(|| {
                        originals.push(transition.to);
                        automaton.nfa.add_state()
                    });
                    automaton.nfa.add_transition(copy, transition.on, to);
                }
            }
            let Some(after_end) = dfa.step(state, self.classes) else { continue };
            automaton.nfa.set_accepting(copy, true);
            rest.set_start(after_end);
            let condition = minimal(&rest)?;
            if condition != any_text {
                let known = self.conditions.iter().position(|known| *known == condition);
                let id = known.map_or_else(|| self.conditions.push(condition), ConditionId::new);
                automaton.conditions.push((copy, id));
            }
        }
        Ok(automaton)
    }

    fn reads(&self, nfa: &Nfa, symbols: SymbolRange) -> bool {
        let meets = |on: SymbolRange| on.first <= symbols.last && symbols.first <= on.last;
        nfa.states().any(|state| nfa.transitions(state).iter().any(|it| meets(it.on)))
    }

    fn opener(&self, index: usize) -> u32 {
        self.classes + 1 + 2 * index as u32
    }

    fn text(&self) -> SymbolRange {
        SymbolRange { first: 0, last: self.classes - 1 }
    }

    fn marks(&self) -> SymbolRange {
        SymbolRange { first: self.classes, last: LAST_MARK }
    }
}

/// Adds to a sorted set.
fn add(searches: &mut Vec<Search>, search: Search) {
    if !searches.contains(&search) {
        searches.insert(searches.partition_point(|other| *other < search), search);
    }
}

/// The automaton of any one of these symbols.
fn one_of(symbols: SymbolRange) -> Nfa {
    let mut nfa = Nfa::new();
    let end = nfa.add_state();
    nfa.add_transition(nfa.start(), symbols, end);
    nfa.set_accepting(end, true);
    nfa
}

fn minimal(nfa: &Nfa) -> Result<Dfa, LimitExceeded> {
    Ok(nfa.to_dfa(MAX_STATES)?.minimize())
}
