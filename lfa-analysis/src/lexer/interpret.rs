//! Scans a text as the generated lexer would, with no code generated. Scan hooks aren't run, so
//! such a token ends with its opener, and `layout` makes no tokens.

use std::ops::Range;

use lfa_theory::common::invalid_terminal;
use lfa_theory::grammar::{TerminalId, TerminalSet};
use lfa_theory::regular::{Dfa, Encoding, StateId};
use lfa_theory::{Id, IdSet};

use super::{Candidate, LexemeId, Lexer, ModeChange, ModeId};

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// A token, a skip, or text that is neither.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexed {
    /// `None` for skipped text, and [`invalid_terminal`] for text that is no token.
    pub terminal: Option<TerminalId>,
    /// Its bytes.
    pub span: Range<usize>,
}

/// A lexer that is part of the way through a text.
#[derive(Clone)]
pub struct Interpreter<'a> {
    lexer: &'a Lexer,
    text: &'a [u8],
    at: usize,
    modes: Vec<ModeId>,
    /// For each offset, the states in which the search for a longer token has been there (Reps,
    /// 1998). It is only used where a search can't depend on the parser.
    memo: Vec<Vec<(ModeId, StateId)>>,
}

impl<'a> Interpreter<'a> {
    pub fn new(lexer: &'a Lexer, text: &'a [u8]) -> Self {
        Self { lexer, text, at: 0, modes: Vec::new(), memo: Vec::new() }
    }

    /// The next token or skip, where the parser can take exactly `takeable`. `None` at the end.
    pub fn next(&mut self, takeable: &TerminalSet) -> Option<Lexed> {
        let start = self.at;
        if start >= self.text.len() || self.lexer.modes.is_empty() {
            return None;
        }
        let (lexeme, end) = self.longest_match(takeable);
        self.at = end;
        let terminal = match lexeme.map(|lexeme| &self.lexer.lexemes[lexeme]) {
            Some(lexeme) => {
                match lexeme.mode_change {
                    Some(ModeChange::Push(mode)) => self.modes.push(mode),
                    Some(ModeChange::Pop) => _ = self.modes.pop(),
                    None => {}
                }
                lexeme.terminal
            }
            None if start == 0
                && self.lexer.encoding == Encoding::Characters
                && self.text.starts_with(BYTE_ORDER_MARK) =>
            {
                self.at = BYTE_ORDER_MARK.len();
                None
            }
            None => Some(invalid_terminal()),
        };
        Some(Lexed { terminal, span: start..self.at })
    }

    /// The longest match and its end. With none: the end of what could have begun one, or of the
    /// first symbol.
    fn longest_match(&mut self, takeable: &TerminalSet) -> (Option<LexemeId>, usize) {
        let lexer = self.lexer;
        let mode = self.modes.last().copied().unwrap_or(ModeId::new(0));
        let matches = &lexer.modes[mode].matches;
        let competing = lexer.is_contextual().then(|| lexer.competing(takeable));
        let is_live = |&state: &StateId| {
            competing.as_ref().is_none_or(|it| it.intersects(&lexer.modes[mode].ahead[state]))
        };
        let mut state = matches.start();
        let mut at = self.at;
        let mut longest = None;
        while at < self.text.len() {
            let (class, next) = lexer.class_at(self.text, at);
            let Some(target) = class.and_then(|it| matches.step(state, it)).filter(is_live) else {
                at = if at == self.at { next } else { at };
                break;
            };
            state = target;
            at = next;
            match matches.label(state).and_then(|contest| self.winner(contest, takeable, at)) {
                Some(winner) => longest = Some((Some(winner), at)),
                None if longest.is_some() && self.revisits(at, mode, state) => break,
                None => {}
            }
        }
        longest.unwrap_or((None, at))
    }

    fn winner(
        &self,
        contest: &[Candidate],
        takeable: &TerminalSet,
        end: usize,
    ) -> Option<LexemeId> {
        let mut matching = contest.to_vec();
        matching.retain(|candidate| {
            candidate.condition.is_none_or(|it| self.holds(&self.lexer.conditions[it], end))
        });
        Some(self.lexer.competitors(&matching, takeable).first()?.lexeme)
    }

    fn holds(&self, condition: &Dfa, at: usize) -> bool {
        condition.accepts(self.lexer.classes_in(&self.text[at..]))
    }

    fn revisits(&mut self, at: usize, mode: ModeId, state: StateId) -> bool {
        if self.lexer.is_contextual() {
            return false;
        }
        if self.memo.len() <= at {
            self.memo.resize(at + 1, Vec::new());
        }
        let is_known = self.memo[at].contains(&(mode, state));
        if !is_known {
            self.memo[at].push((mode, state));
        }
        is_known
    }
}

impl Lexer {
    /// The tokens and skips of a text, with no end marker, as if the parser could take every token
    /// everywhere. With `extern` tokens there is nothing to give.
    pub fn tokenize(&self, text: &[u8]) -> Vec<Lexed> {
        let mut everything = TerminalSet::new();
        for lexeme in self.lexemes.iter() {
            everything.extend(lexeme.terminal);
        }
        let mut interpreter = Interpreter::new(self, text);
        let mut found = Vec::new();
        while let Some(lexed) = interpreter.next(&everything) {
            found.push(lexed);
        }
        found
    }

    /// The lexemes that compete for some text where the parser can take exactly `takeable`.
    pub fn competing(&self, takeable: &TerminalSet) -> IdSet<LexemeId> {
        let mut competing = self.lexemes_of(takeable);
        for (id, lexeme) in self.lexemes.entries() {
            if !lexeme.contextual {
                competing.insert(id);
            }
        }
        competing
    }

    /// The class of the symbol at `at`, and where it ends. Bytes that aren't UTF-8 have no class.
    fn class_at(&self, text: &[u8], at: usize) -> (Option<u32>, usize) {
        if self.encoding == Encoding::Bytes || text[at].is_ascii() {
            return (self.classes.class_of(text[at].into()), at + 1);
        }
        let chunk = text[at..text.len().min(at + 4)].utf8_chunks().next();
        match chunk.and_then(|chunk| chunk.valid().chars().next()) {
            Some(character) => (self.classes.class_of(character.into()), at + character.len_utf8()),
            None => (None, at + 1),
        }
    }

    /// The classes of the symbols of a text, up to the first that has none.
    pub fn classes_in(&self, text: &[u8]) -> impl Iterator<Item = u32> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (class, next) = (at < text.len()).then(|| self.class_at(text, at))?;
            at = next;
            class
        })
    }
}
