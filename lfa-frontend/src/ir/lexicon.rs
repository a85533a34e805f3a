//! Tokens, and how text or another lexer's output becomes them.

pub use lfa_theory::common::{ModeChange, ModeId, invalid_terminal};
use lfa_theory::grammar::{Associativity, Level, TerminalId};
use lfa_theory::light::Gather;
use lfa_theory::{Id, IdSet, IdVec};

use super::ActionId;
use crate::diagnostic::Place;

lfa_theory::id_type! {
    /// A pattern that others can name: a fragment's or a token's.
    pub PatternId
}

#[derive(Clone)]
pub struct Token {
    /// As a rule spells it: `NUM`, or `"+"` with its quotes.
    pub spelling: String,
    /// As a parse error shows it: the `#[name]` if there is one.
    pub shown: String,
    /// The type of the value: the declared one, or the text's, or `None` for `()`.
    pub ty: Option<syn::Type>,
    /// What computes the value. With none, the value is the text, or `()` for an `extern` token.
    pub action: Option<ActionId>,
    pub level: Option<Level>,
}

#[derive(Clone)]
pub struct PrecedenceLine {
    pub associativity: Associativity,
    /// Whether the line has `#[allow(unused)]`.
    pub allows_unused: bool,
    pub place: Place,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a grammar has only one")]
pub enum Lexicon {
    Patterns(Patterns),
    Extern(ExternTokens),
}

#[derive(Clone, Default)]
pub struct Patterns {
    pub modes: IdVec<ModeId, String>,
    /// The modes that the input may not end in, once they are pushed.
    pub closed_modes: IdSet<ModeId>,
    /// Each names only earlier ones.
    pub patterns: IdVec<PatternId, Pattern>,
    /// In source order, the literals and patterns that only rules mention included.
    pub lexemes: Vec<Lexeme>,
    /// In source order. Their terminals have no lexeme.
    pub hook_tokens: Vec<HookToken>,
    pub layout: Option<Layout>,
}

impl Patterns {
    /// For each mode, the message for an input that ends in it. It is empty unless the mode is closed.
    pub fn closed_mode_errors(&self) -> Vec<String> {
        let mut errors = Vec::new();
        for (mode, name) in self.modes.entries() {
            errors.push(match self.closed_modes.contains(mode) {
                true => {
                    format!("the input ends inside the {} that starts here", name.replace('_', " "))
                }
                false => String::new(),
            });
        }
        errors
    }
}

/// A token with a scan hook and no pattern. It is always contextual.
#[derive(Clone)]
pub struct HookToken {
    pub terminal: TerminalId,
    pub hook: syn::Expr,
    /// Whether the hook is called only if the parser can't take what the patterns match.
    pub fallback: bool,
    pub mode: ModeId,
    pub mode_change: Option<ModeChange>,
}

/// The `layout` declaration. Its own terminals have no lexeme and no value.
#[derive(Clone)]
pub struct Layout {
    pub newline: TerminalId,
    pub indentation: Option<Indentation>,
    /// The openers and closers between which line breaks are skipped. No token is both.
    pub brackets: Vec<(TerminalId, TerminalId)>,
    pub place: Place,
}

impl Layout {
    /// For the runtime's `count_bracket`: an `i8` for each of this many terminals, which is 1 for an
    /// opener and -1 for a closer.
    pub fn bracket_changes(&self, terminals: usize) -> Vec<u8> {
        let mut changes = vec![0; terminals];
        for &(opener, closer) in &self.brackets {
            changes[closer.index()] = (-1_i8).cast_unsigned();
            changes[opener.index()] = 1;
        }
        changes
    }
}

/// The tokens that open and close an indented block.
#[derive(Clone, Copy)]
pub struct Indentation {
    pub indent: TerminalId,
    pub dedent: TerminalId,
}

/// A token or a skip, as the lexer sees it.
#[derive(Clone)]
pub struct Lexeme {
    /// `None` for a skip.
    pub terminal: Option<TerminalId>,
    pub pattern: PatternId,
    /// The pattern as the user spelled it.
    pub pattern_spelling: String,
    pub mode: ModeId,
    pub mode_change: Option<ModeChange>,
    pub scan_hook: Option<syn::Expr>,
    /// Whether it is matched only where the parser can take it. A skip never is.
    pub contextual: bool,
    pub place: Place,
}

#[derive(Clone)]
pub enum Pattern {
    /// UTF-8 unless it was written as a byte string.
    Literal {
        bytes: Vec<u8>,
        ignore_case: bool,
        place: Place,
    },
    /// Not checked yet.
    Regex {
        source: String,
        place: Place,
    },
    Named(PatternId),
    Optional(Box<Pattern>),
    Star(Box<Pattern>),
    Plus(Box<Pattern>),
    Complement(Box<Pattern>),
    /// All the text before the first match of the pattern, or to the end of the input.
    Until(Box<Pattern>),
    Sequence(Vec<Pattern>),
    Intersection(Box<Pattern>, Box<Pattern>),
    Difference(Box<Pattern>, Box<Pattern>),
    Union(Vec<Pattern>),
}

impl Pattern {
    /// The operands of its outermost operator.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Literal { .. } | Self::Regex { .. } | Self::Named(_) => Vec::new(),
            Self::Optional(inner)
            | Self::Star(inner)
            | Self::Plus(inner)
            | Self::Complement(inner)
            | Self::Until(inner) => vec![inner],
            Self::Sequence(parts) | Self::Union(parts) => parts.iter().gather(),
            Self::Intersection(left, right) | Self::Difference(left, right) => vec![left, right],
        }
    }
}

#[derive(Clone)]
pub struct ExternTokens {
    pub ty: syn::Type,
    /// The Rust pattern of each terminal, in source order. Its action sees the pattern's bindings.
    pub patterns: Vec<(TerminalId, syn::Pat)>,
}
