//! Short, readable texts of tokens, for examples in messages.

use std::collections::VecDeque;

use lfa_theory::grammar::TerminalId;
use lfa_theory::regular::{Dfa, Encoding, StateId};
use lfa_theory::{Id, IdVec};

use super::{LexemeId, Lexer, encode};

/// The characters that read best, in that order. Other ASCII comes after them.
const FAVOURITES: &str = "xyzabcdefghijklmnopqrstuvw1234567890XYZABCDEFGHIJKLMNOPQRSTUVW_ ";

impl Lexer {
    /// A text that is cut as these tokens, with a skip between them where their mode has one.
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
            let cut = self.tokenize(text.as_bytes()).into_iter().filter_map(|lexed| lexed.terminal);
            cut.eq(terminals.iter().copied()).then_some(text)
        })
    }

    fn space_before(&self, token: LexemeId) -> Option<String> {
        let mode = self.lexemes[token].mode;
        let skips =
            self.lexemes.entries().filter(|(_, skip)| skip.mode == mode && skip.is_plain_skip());
        skips.filter_map(|(skip, _)| self.sample_of(skip)).min_by_key(|text| text != " ")
    }

    fn sample_of(&self, lexeme: LexemeId) -> Option<String> {
        let samples = self.samples.get_or_init(|| {
            let mut samples: IdVec<LexemeId, _> = vec![None; self.lexemes.len()].into();
            for mode in self.modes.iter() {
                self.visit_texts(&mode.full, |&label, text| {
                    _ = samples[label].get_or_insert_with(text)
                });
            }
            samples
        });
        String::from_utf8(samples[lexeme].clone()?).ok().filter(|_| !self.lexemes[lexeme].has_hook)
    }

    /// A shortest text with a wanted label, or the empty text if there is none.
    pub(super) fn readable_text<L>(&self, dfa: &Dfa<L>, is_wanted: impl Fn(&L) -> bool) -> Vec<u8> {
        let mut found = None;
        self.visit_texts(dfa, |label, text| {
            if found.is_none() && is_wanted(label) {
                found = Some(text());
            }
        });
        found.unwrap_or_default()
    }

    /// Visits each accepting state with a shortest text that leads to it, shortest first. Among texts
    /// of one length, those with favourite characters come first.
    fn visit_texts<L>(&self, dfa: &Dfa<L>, mut visit: impl FnMut(&L, &dyn Fn() -> Vec<u8>)) {
        let best: Vec<_> = (0..self.classes.members().len()).map(|c| self.best_symbol(c)).collect();
        let mut reached_by: IdVec<StateId, Option<(StateId, u32)>> =
            vec![None; dfa.states().len()].into();
        let mut queue = VecDeque::from([dfa.start()]);
        while let Some(state) = queue.pop_front() {
            if let Some(label) = dfa.label(state) {
                visit(label, &|| {
                    let steps =
                        std::iter::successors(reached_by[state], |&(from, _)| reached_by[from]);
                    let symbols: Vec<_> = steps.map(|(_, symbol)| symbol).collect();
                    symbols.iter().rev().flat_map(|&symbol| encode(symbol, self.encoding)).collect()
                });
            }
            let mut moves: Vec<_> = (dfa.transitions(state).iter())
                .filter_map(|t| {
                    Some((*best[t.on.first as usize..=t.on.last as usize].iter().min()?, t.to))
                })
                .collect();
            moves.sort_unstable();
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
    pub(super) fn show(&self, text: &[u8]) -> String {
        match self.encoding {
            Encoding::Characters => format!("{:?}", String::from_utf8_lossy(text)),
            Encoding::Bytes => format!("\"{}\"", text.escape_ascii()),
        }
    }
}
