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

use lfa_theory::regular::{Dfa, Nfa, StateId, SymbolRange};
use lfa_theory::{Id, IdVec, LimitExceeded};

use super::{Automaton, ConditionId, MAX_STATES};

/// The delimiters of all the `until`s of a grammar.
pub struct Delimiters {
    /// The number of classes, which is also the symbol `$`. Two brackets for each delimiter follow.
    classes: u32,
    patterns: Vec<Nfa>,
    pub conditions: IdVec<ConditionId, Dfa>,
}

/// All the symbols that are no text: `$`, and every bracket.
const LAST_MARK: u32 = u32::MAX - 1;

impl Delimiters {
    pub fn new(classes: usize) -> Self {
        Self { classes: classes as u32, patterns: Vec::new(), conditions: IdVec::new() }
    }

    /// The automaton of `until(delimiter)`, with brackets.
    pub fn until(&mut self, delimiter: Nfa) -> Nfa {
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
        let mut language = minimal(&Nfa::concat([nfa, &end, &one_of(self.text()).star()]))?;
        for index in 0..self.patterns.len() {
            if self.reads(nfa, SymbolRange::single(self.opener(index))) {
                language = language.difference(&self.wrong_ends(index)?, MAX_STATES)?.minimize();
            }
        }
        self.split(&minimal(&self.without_brackets(&language))?)
    }

    /// The words in which the brackets of one `until` hold too much, or too little.
    fn wrong_ends(&self, index: usize) -> Result<Dfa, LimitExceeded> {
        let anything = one_of(SymbolRange { first: 0, last: LAST_MARK }).star();
        let character = one_of(self.text());
        let text = character.clone().star();
        let matching = minimal(&self.ignoring_marks(Nfa::concat([&self.patterns[index], &text])))?;
        let open = self.opener(index);
        let [open, close] = [open, open + 1].map(|bracket| one_of(SymbolRange::single(bracket)));

        let from_character = minimal(&Nfa::concat([&character, &anything]))?;
        let inside = from_character.intersection(&matching, MAX_STATES)?.to_nfa();
        let too_much = Nfa::concat([&anything, &open, &text, &inside]);

        let more_text = minimal(&Nfa::concat([&anything, &character, &anything]))?;
        let other_text = more_text.difference(&matching, MAX_STATES)?.to_nfa();
        let too_little = Nfa::concat([&anything, &close, &other_text]);
        minimal(&Nfa::union([&too_much, &too_little]))
    }

    fn without_brackets(&self, dfa: &Dfa) -> Nfa {
        let mut nfa = Nfa::new();
        for _ in 1..dfa.states().len() {
            nfa.add_state();
        }
        for state in dfa.states() {
            nfa.set_accepting(state, dfa.is_accepting(state));
            for transition in dfa.transitions(state) {
                let SymbolRange { first, last } = transition.on;
                if first <= self.classes {
                    let on = SymbolRange { first, last: last.min(self.classes) };
                    nfa.add_transition(state, on, transition.to);
                }
                if last > self.classes {
                    nfa.add_epsilon(state, transition.to);
                }
            }
        }
        nfa
    }

    /// Splits an automaton at its transitions on `$`.
    fn split(&mut self, dfa: &Dfa) -> Result<Automaton, LimitExceeded> {
        let any_text = minimal(&one_of(self.text()).star())?;
        let mut automaton = Automaton { nfa: Nfa::new(), conditions: Vec::new() };
        let mut copies: IdVec<StateId, Option<StateId>> = vec![None; dfa.states().len()].into();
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
