//! Short, readable texts of tokens, for examples in messages.

use std::collections::VecDeque;

use lfa_theory::grammar::{TerminalId, TerminalSet};
use lfa_theory::light::Gather;
use lfa_theory::regular::{Dfa, Encoding, StateId};
use lfa_theory::{Id, IdVec};

use super::interpret::Interpreter;
use super::{LexemeId, Lexer, encode};

/// The characters that read best, in that order. Other ASCII comes after them.
const FAVOURITES: &str = "xyzabcdefghijklmnopqrstuvw1234567890XYZABCDEFGHIJKLMNOPQRSTUVW_ ";

type LazyText<'a> = &'a dyn Fn() -> Vec<u8>;

impl Lexer {
    /// A text that is scanned as these tokens, with a skip between them where their mode has one.
    /// There is none if a scan hook has a say, or if the text isn't UTF-8.
    pub fn sample_text(&self, terminals: &[TerminalId]) -> Option<String> {
        [true, false].into_iter().find_map(|spaced| {
            let mut text = String::new();
            for &terminal in terminals {
                let lexeme = self.lexeme_of(terminal)?;
                if spaced && !text.is_empty() {
                    text.extend(self.space_before(lexeme));
                }
                text += &self.sample_of(lexeme)?;
            }
            self.is_scanned_as(&text, terminals).then_some(text)
        })
    }

    /// Whether a parser that can take only these tokens, in this order, is given them.
    fn is_scanned_as(&self, text: &str, mut terminals: &[TerminalId]) -> bool {
        let mut interpreter = Interpreter::new(self, text.as_bytes());
        loop {
            let mut takeable = TerminalSet::new();
            takeable.extend(terminals.first().copied());
            match interpreter.next(&takeable).map(|lexed| lexed.terminal) {
                None => return terminals.is_empty(),
                Some(None) => {}
                Some(Some(terminal)) if takeable.contains(terminal) => terminals = &terminals[1..],
                Some(Some(_)) => return false,
            }
        }
    }

    fn space_before(&self, token: LexemeId) -> Option<String> {
        let mode = self.lexemes[token].mode;
        let skips =
            self.lexemes.entries().filter(|(_, skip)| skip.mode == mode && skip.is_plain_skip());
        skips.filter_map(|(skip, _)| self.sample_of(skip)).min_by_key(|text| text != " ")
    }

    /// A shortest text that is scanned as `lexeme` in its mode, with the same exceptions.
    pub fn sample_of(&self, lexeme: LexemeId) -> Option<String> {
        let samples = self.samples.get_or_init(|| {
            let mut samples: IdVec<LexemeId, Option<_>> = IdVec::of_defaults(self.lexemes.len());
            for mode in self.modes.iter() {
                self.visit_texts(&mode.matches, &mut |contest, text| {
                    for candidate in contest {
                        let competitors = self.competitors(contest, &self.only(candidate.lexeme));
                        if competitors.first() == Some(candidate) {
                            samples[candidate.lexeme].get_or_insert_with(text);
                        }
                    }
                });
            }
            samples
        });
        String::from_utf8(samples[lexeme].clone()?).ok().filter(|_| !self.lexemes[lexeme].has_hook)
    }

    /// A shortest text with a wanted label, or the empty text if there is none.
    pub fn readable_text<L>(&self, dfa: &Dfa<L>, is_wanted: &dyn Fn(&L) -> bool) -> Vec<u8> {
        let mut found = None;
        self.visit_texts(dfa, &mut |label, text| {
            if found.is_none() && is_wanted(label) {
                found = Some(text());
            }
        });
        found.unwrap_or_default()
    }

    /// Visits each accepting state with a shortest text that leads to it, shortest first. Among texts
    /// of one length, those with favourite characters come first.
    fn visit_texts<L>(&self, dfa: &Dfa<L>, visit: &mut dyn FnMut(&L, LazyText)) {
        let best: Vec<_> = (0..self.classes.members().len()).map(|c| self.best_symbol(c)).gather();
        let mut reached_by: IdVec<StateId, Option<(StateId, u32)>> =
            IdVec::of_defaults(dfa.states().len());
        let mut queue = VecDeque::from([dfa.start()]);
        while let Some(state) = queue.pop_front() {
            if let Some(label) = dfa.label(state) {
                visit(label, &|| {
                    let mut text = Vec::new();
                    let mut step = reached_by[state];
                    while let Some((from, symbol)) = step {
                        text = [encode(symbol, self.encoding), text].concat();
                        step = reached_by[from];
                    }
                    text
                });
            }
            let mut moves = Vec::new();
            for transition in dfa.transitions(state) {
                let classes = transition.on.first as usize..=transition.on.last as usize;
                if let Some(&symbol) = best[classes].iter().min() {
                    let next = (symbol, transition.to);
                    moves.insert(moves.partition_point(|other| *other < next), next);
                }
            }
            for ((_, symbol), to) in moves {
                if to.index() != 0 && reached_by[to].is_none() {
                    reached_by[to] = Some((state, symbol));
                    queue.push_back(to);
                }
            }
        }
    }

    /// The member of a class that reads best, after its rank.
    fn best_symbol(&self, class: usize) -> (usize, u32) {
        let members = &self.classes.members()[class];
        let choices = FAVOURITES.chars().chain('!'..='~').chain(['\n', '\t', 'é']).map(u32::from);
        let best = choices.enumerate().find(|&(_, symbol)| members.contains(symbol));
        best.unwrap_or((usize::MAX, members.ranges()[0].first))
    }

    /// A text as a Rust literal.
    pub fn show(&self, text: &[u8]) -> String {
        match self.encoding {
            Encoding::Characters => format!("{:?}", String::from_utf8_lossy(text)),
            Encoding::Bytes => format!("\"{}\"", text.escape_ascii()),
        }
    }
}
