//! Cuts a text as the generated lexer would, with no code generated.

use std::collections::HashSet;
use std::ops::Range;

use lfa_theory::Id;
use lfa_theory::grammar::TerminalId;
use lfa_theory::regular::{Dfa, Encoding, StateId};

use super::{LexemeId, Lexer};
use crate::ir::{ModeChange, ModeId, invalid_terminal};

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// A token, a skip, or text that is neither.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexed {
    /// `None` for skipped text.
    pub terminal: Option<TerminalId>,
    /// Its bytes.
    pub span: Range<usize>,
}

/// The places where the search for a longer token has been, and in which state (Reps, 1998).
type Memo = HashSet<(usize, ModeId, StateId)>;

impl Lexer {
    /// The tokens and skips of a text, with no end marker. Scan hooks aren't run: such a token ends
    /// with its opener. With `extern` tokens there is nothing to give.
    pub fn tokenize(&self, text: &[u8]) -> Vec<Lexed> {
        let (mut found, mut modes, mut memo) = (Vec::new(), Vec::new(), Memo::new());
        let mut start = 0;
        while start < text.len() && !self.modes.is_empty() {
            let mode = modes.last().copied().unwrap_or(ModeId::new(0));
            let (lexeme, mut end) = self.longest_match(text, start, mode, &mut memo);
            let lexeme = lexeme.map(|lexeme| self.lexemes[lexeme]);
            match lexeme.and_then(|lexeme| lexeme.mode_change) {
                Some(ModeChange::Push(mode)) => modes.push(mode),
                Some(ModeChange::Pop) => _ = modes.pop(),
                None => {}
            }
            let has_mark =
                self.encoding == Encoding::Characters && text.starts_with(BYTE_ORDER_MARK);
            let terminal = match lexeme {
                Some(lexeme) => lexeme.terminal,
                None if start == 0 && has_mark => {
                    end = BYTE_ORDER_MARK.len();
                    None
                }
                None => Some(invalid_terminal()),
            };
            found.push(Lexed { terminal, span: start..end });
            start = end;
        }
        found
    }

    /// The longest match and its end. With none: the end of what could have begun one, or of the
    /// first symbol.
    fn longest_match(
        &self,
        text: &[u8],
        start: usize,
        mode: ModeId,
        memo: &mut Memo,
    ) -> (Option<LexemeId>, usize) {
        let dfa: &Dfa<_> = &self.modes[mode].reduced;
        let (mut state, mut at, mut longest) = (dfa.start(), start, None);
        while at < text.len() {
            let (class, next) = self.class_at(text, at);
            let Some(target) = class.and_then(|class| dfa.step(state, class)) else {
                at = if at == start { next } else { at };
                break;
            };
            (state, at) = (target, next);
            match dfa.label(state) {
                Some(_) => longest = Some(at),
                None if longest.is_some() && !memo.insert((at, mode, state)) => break,
                None => {}
            }
        }
        let Some(end) = longest else { return (None, at) };
        let full = &self.modes[mode].full;
        (full.run(self.classes_in(&text[start..end])).and_then(|s| full.label(s).copied()), end)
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
    pub(super) fn classes_in(&self, text: &[u8]) -> impl Iterator<Item = u32> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (class, next) = (at < text.len()).then(|| self.class_at(text, at))?;
            at = next;
            class
        })
    }
}
