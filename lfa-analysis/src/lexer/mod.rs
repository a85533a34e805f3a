//! The lexer: from the automata of a grammar's patterns to what scans its text.
//!
//! | File | Job |
//! | --- | --- |
//! | [`mode`] | One automaton for all the patterns of a mode, and who wins each text |
//! | [`overlaps`] | The texts that nobody wins, and the patterns that never win |
//! | [`until`] | Patterns that end where a delimiter starts |
//! | [`scanner`], [`graph`] | The automaton for one set of tokens, and the part of it that becomes code |
//! | [`table`] | The automata as the runtime's tables |
//! | [`interpret`], [`samples`] | Scanning with no generated code, and example texts for messages |
//!
//! The automata read classes of symbols that no pattern tells apart, so `\w` costs a few dozen
//! classes and not its hundreds of ranges, nor the hundreds of states of its UTF-8 form.

mod byte_set;
pub mod graph;
pub mod interpret;
pub mod mode;
pub mod overlaps;
pub mod samples;
pub mod scanner;
pub mod table;
pub mod until;

pub use byte_set::ByteSet;
pub use lfa_theory::common::{ModeChange, ModeId};
pub use mode::{Automaton, Candidate, Mode};
pub use scanner::{Keywords, Scanner};

use std::cell::OnceCell;

use lfa_theory::grammar::{TerminalId, TerminalSet};
use lfa_theory::regular::{Dfa, Encoding, SymbolClasses, SymbolRange};
use lfa_theory::{IdSet, IdVec};

/// The most states of a pattern's automaton, and of a mode's.
pub const MAX_STATES: usize = 20_000;

lfa_theory::id_type! {
    /// A token or a skip, in source order.
    pub LexemeId
}
lfa_theory::id_type! {
    /// What must follow a text for an `until` pattern to end there.
    pub ConditionId
}

impl LexemeId {
    /// No lexeme, but the label of a text that a [`Scanner`] leaves to the lexer's table.
    pub const DEFERRED: Self = Self(u32::MAX);
}

/// How a grammar's text is scanned into tokens. With `extern` tokens it has no modes.
pub struct Lexer {
    pub encoding: Encoding,
    pub classes: SymbolClasses,
    pub lexemes: IdVec<LexemeId, Lexeme>,
    pub modes: IdVec<ModeId, Mode>,
    /// Each accepts all that may be left of the input.
    pub conditions: IdVec<ConditionId, Dfa>,
    /// The terminals of the contextual lexemes.
    pub contextual: TerminalSet,
    /// The terminals that a hook with no pattern gives, and those of them that are fallbacks.
    pub hook_tokens: TerminalSet,
    pub fallback_tokens: TerminalSet,
    pub has_layout: bool,
    /// Whether the hooks share a `#[lexer_state]`.
    pub has_user_state: bool,
    /// For each lexeme, those of its mode that match all its texts, itself included.
    supersets: IdVec<LexemeId, IdSet<LexemeId>>,
    /// The bytes that the symbols of each class start with.
    first_bytes_of_class: Vec<ByteSet>,
    samples: OnceCell<IdVec<LexemeId, Option<Vec<u8>>>>,
}

/// A pattern in a mode, and what follows from a match.
#[derive(Clone)]
pub struct Lexeme {
    /// `None` for a skip.
    pub terminal: Option<TerminalId>,
    pub mode: ModeId,
    pub mode_change: Option<ModeChange>,
    pub has_hook: bool,
    /// Whether it is matched only where the parser can take it.
    pub contextual: bool,
    /// The pattern, if it is one literal.
    pub literal: Option<Literal>,
}

#[derive(Clone)]
pub struct Literal {
    pub bytes: Vec<u8>,
    pub ignore_case: bool,
}

impl Lexer {
    /// A lexer with no modes yet: see [`Lexer::add_mode`].
    pub fn new(
        encoding: Encoding,
        classes: SymbolClasses,
        lexemes: IdVec<LexemeId, Lexeme>,
    ) -> Self {
        let mut first_bytes_of_class = Vec::new();
        for members in classes.members() {
            let mut bytes = ByteSet::default();
            for range in members.ranges() {
                for byte in encode(range.first, encoding)[0]..=encode(range.last, encoding)[0] {
                    bytes.insert(byte);
                }
            }
            first_bytes_of_class.push(bytes);
        }
        let mut contextual = TerminalSet::new();
        for lexeme in lexemes.iter() {
            if let (Some(terminal), true) = (lexeme.terminal, lexeme.contextual) {
                contextual.insert(terminal);
            }
        }
        Self {
            encoding,
            classes,
            supersets: vec![IdSet::new(); lexemes.len()].into(),
            lexemes,
            modes: IdVec::new(),
            conditions: IdVec::new(),
            contextual,
            hook_tokens: TerminalSet::new(),
            fallback_tokens: TerminalSet::new(),
            has_layout: false,
            has_user_state: false,
            first_bytes_of_class,
            samples: OnceCell::new(),
        }
    }

    /// Whether some lexeme has a scan hook, which only generated code can run.
    pub fn has_hooks(&self) -> bool {
        self.lexemes.iter().any(|lexeme| lexeme.has_hook)
    }

    /// Whether what the parser can take has a say in how text is scanned.
    pub fn asks_parser(&self) -> bool {
        self.is_contextual() || !self.hook_tokens.is_empty()
    }

    /// Whether some pattern is contextual.
    pub fn is_contextual(&self) -> bool {
        !self.contextual.is_empty()
    }

    /// Whether each text has one winner, whatever stands around it.
    pub fn is_plain(&self) -> bool {
        !self.is_contextual() && self.conditions.is_empty()
    }

    /// Whether the lexer needs a memo to stay linear.
    pub fn needs_memo(&self) -> bool {
        !self.is_plain() || self.modes.iter().any(|mode| mode.scanner.backs_up_far())
    }

    /// The lexeme of a terminal, if text can be one.
    pub fn lexeme_of(&self, terminal: TerminalId) -> Option<LexemeId> {
        self.lexemes.ids().find(|&lexeme| self.lexemes[lexeme].terminal == Some(terminal))
    }

    /// Whether a label of a [`Scanner`] is that of a skip.
    pub fn is_skip(&self, label: LexemeId) -> bool {
        label != LexemeId::DEFERRED && self.lexemes[label].terminal.is_none()
    }

    /// Whether it makes no difference which of the two wins a text.
    pub fn act_alike(&self, one: LexemeId, other: LexemeId) -> bool {
        let [first, second] = [&self.lexemes[one], &self.lexemes[other]];
        one == other
            || (first.terminal, first.mode, first.mode_change)
                == (second.terminal, second.mode, second.mode_change)
                && !first.has_hook
                && !second.has_hook
    }

    /// The bytes that the texts with a wanted label start with.
    pub fn first_bytes_in(
        &self,
        dfa: &Dfa<LexemeId>,
        is_wanted: &dyn Fn(LexemeId) -> bool,
    ) -> ByteSet {
        let live = dfa.states_leading_to(|&label| is_wanted(label));
        let mut bytes = ByteSet::default();
        for transition in dfa.transitions(dfa.start()) {
            if live.contains(transition.to) {
                bytes = bytes | self.first_bytes_of(transition.on);
            }
        }
        bytes
    }

    /// The bytes that the symbols of some classes start with.
    pub fn first_bytes_of(&self, classes: SymbolRange) -> ByteSet {
        let mut bytes = ByteSet::default();
        for &more in &self.first_bytes_of_class[classes.first as usize..=classes.last as usize] {
            bytes = bytes | more;
        }
        bytes
    }

    /// The bytes that are blanks whatever the parser can take.
    pub fn common_blanks(&self, mode: ModeId) -> ByteSet {
        let contextual = self.first_bytes(mode, &self.lexemes_of(&self.contextual));
        graph::blanks(self, &self.modes[mode].scanner.reduced) & !contextual
    }

    /// The bytes that are symbols by themselves.
    fn narrow_bytes(&self) -> ByteSet {
        match self.encoding {
            Encoding::Characters => !ByteSet::HIGH,
            Encoding::Bytes => !ByteSet::default(),
        }
    }
}

impl Lexeme {
    /// Whether a match is simply passed over.
    pub fn is_plain_skip(&self) -> bool {
        self.terminal.is_none() && self.mode_change.is_none() && !self.has_hook
    }
}

/// A symbol as the input has it.
fn encode(symbol: u32, encoding: Encoding) -> Vec<u8> {
    match (encoding, char::from_u32(symbol)) {
        (Encoding::Characters, Some(character)) => character.to_string().into_bytes(),
        _ => vec![symbol as u8],
    }
}
