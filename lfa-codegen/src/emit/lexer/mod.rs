//! The generated lexer: an implementation of the runtime's `Patterns`.
//!
//! ```text
//! static __LEXER: LexerTable = …;                    the automata as a table     tables.rs
//! fn __by_table(input, start, mode) -> Match         scans any one token
//! fn __longest(input, start, state, …) -> Match      the automata as code        matchers.rs
//! fn __scan(input, start, state, …, longest)         layout, hooks and modes     scan.rs
//! impl Patterns for __Patterns { fn scan(…) { __scan(…, __longest) } … }
//! ```
//!
//! The code scans a token that ends where the automaton stops. The table is asked when the code
//! would have to back up, finds no token, or comes to a state that was left out to keep it small.
//! A parser may also have [`routines`] of its own for contextual tokens, or be [`fused`] with the
//! lexer.

mod code;
mod external;
pub mod fused;
mod matchers;
pub mod routines;
mod runs;
mod scan;
mod tables;

use proc_macro2::{Literal, TokenStream};

use lfa_analysis::lexer::{ByteSet, LexemeId, Lexer, ModeId};
use lfa_theory::grammar::TerminalSet;
use lfa_theory::regular::Encoding;
use lfa_theory::{Id, IdSet};

use self::matchers::Named;
use super::names::{inline_when_optimised, number, number_pattern};
use crate::ir::{Lexicon, Module, Patterns};
use crate::quote;

/// `__Patterns` and `__Lexer<'i>`; or `__classify` for `extern` tokens.
pub fn emit(module: &Module, lexer: &Lexer) -> TokenStream {
    match &module.lexicon {
        Lexicon::Patterns(patterns) => Emitter { module, patterns, lexer }.lexer(),
        Lexicon::Extern(tokens) => external::classifier(module, tokens),
    }
}

struct Emitter<'a> {
    module: &'a Module,
    patterns: &'a Patterns,
    lexer: &'a Lexer,
}

impl<'a> Emitter<'a> {
    /// `None` with `extern` tokens.
    fn new(module: &'a Module, lexer: &'a Lexer) -> Option<Self> {
        let Lexicon::Patterns(patterns) = &module.lexicon else { return None };
        Some(Self { module, patterns, lexer })
    }

    fn lexer(&self) -> TokenStream {
        let mut items = self.table();
        for mode in self.lexer.modes.ids() {
            items.extend(self.keywords(self.base(mode)));
        }
        items.extend(self.longest_of_all());
        items.extend(self.scan());
        let text = self.text();
        let first = match self.lexer.encoding {
            Encoding::Characters => quote!(__rt::LexerTable::unmatched_mark(&__LEXER, __input)),
            Encoding::Bytes => quote!(0),
        };
        let blanks = self.blanks(&|mode| self.lexer.common_blanks(mode));
        let is_contextual = self.lexer.asks_parser();
        let state = self.state();
        let stateful = self.stateful_items();
        let inline = inline_when_optimised();
        // Its questions to the parser cost more than a call, and each copy of a scanner is slow to build.
        let scan_attribute = if is_contextual { quote!(#[inline(never)]) } else { inline.clone() };
        quote! {
            #items
            type __Lexer<'__i> = __rt::Lexer<'__i, __Patterns>;
            type __State = #state;
            struct __Patterns;
            impl __rt::Patterns for __Patterns {
                type Text = #text;
                type State = __State;
                const CONTEXTUAL: ::core::primitive::bool = #is_contextual;
                #[inline]
                fn first(__input: &#text) -> __rt::Offset { #first }
                #inline
                fn blanks(__input: &#text, mut __at: __rt::Offset, __state: &__State) -> __rt::Offset {
                    #blanks
                }
                #scan_attribute
                fn scan(
                    __input: &#text, __start: __rt::Offset, __state: &mut __State, __can_take: __rt::CanTake<'_>,
                ) -> __rt::Match {
                    __scan(__input, __start, __state, __can_take, __longest)
                }
                #stateful
            }
        }
    }

    fn text(&self) -> TokenStream {
        match self.lexer.encoding {
            Encoding::Characters => quote!(::core::primitive::str),
            Encoding::Bytes => quote!([::core::primitive::u8]),
        }
    }

    fn has_modes(&self) -> bool {
        self.lexer.modes.len() > 1
    }

    /// The modes, the memo, the hooks, the layout and the user's state, with `()` for each that
    /// isn't needed.
    fn state(&self) -> TokenStream {
        let part = |is_needed, ty| if is_needed { ty } else { quote!(()) };
        let modes = part(self.has_modes(), quote!(__rt::Modes));
        let memo = part(self.lexer.needs_memo(), quote!(__rt::Memo));
        let has_hooks = self.lexer.has_hooks() || !self.lexer.hook_tokens.is_empty();
        let hooks = part(has_hooks, quote!(__rt::Hooks));
        let layout = part(self.lexer.has_layout, quote!(__rt::Layout));
        let own = super::names::type_or_unit(self.module.header.lexer_state.as_ref());
        quote!((#modes, #memo, #hooks, #layout, #own))
    }

    /// The current mode of `__state`.
    fn mode(&self) -> TokenStream {
        if self.has_modes() { quote!(__rt::Modes::current(&__state.0)) } else { quote!(0) }
    }

    /// The code for the current mode.
    fn by_mode(&self, code: &dyn Fn(ModeId) -> TokenStream) -> TokenStream {
        let main = code(ModeId::MAIN);
        if !self.has_modes() {
            return main;
        }
        let mut cases = TokenStream::new();
        for mode in self.lexer.modes.ids().skip(1) {
            let body = code(mode);
            let mode = number(mode.index());
            cases.extend(quote!(#mode => { #body }));
        }
        let mode = self.mode();
        quote!(match #mode { #cases _ => { #main } })
    }

    /// The scanner of a mode where no contextual token competes.
    fn base(&self, mode: ModeId) -> Named<'a> {
        Named { scanner: &self.lexer.modes[mode].scanner, tag: mode.index() }
    }

    /// The body of a function that moves `__at` past each mode's `blanks`, and returns it.
    fn blanks(&self, blanks: &dyn Fn(ModeId) -> ByteSet) -> TokenStream {
        let code = self.by_mode(&|mode| {
            let blanks = blanks(mode);
            runs::blanks(blanks, &runs::run(blanks))
        });
        quote!(let __bytes = __rt::Text::bytes(__input); #code __at)
    }

    /// The bytes that some of these lexemes start with, in any mode.
    fn first_bytes(&self, lexemes: &IdSet<LexemeId>) -> ByteSet {
        let mut bytes = ByteSet::default();
        for mode in self.lexer.modes.ids() {
            bytes = bytes | self.lexer.first_bytes(mode, lexemes);
        }
        bytes
    }

    /// The kind of a lexeme's tokens.
    fn kind(&self, lexeme: LexemeId) -> u16 {
        self.lexer.lexemes[lexeme].terminal.map_or(u16::MAX, |terminal| terminal.index() as u16)
    }

    fn has_effect(&self, lexeme: LexemeId) -> bool {
        let lexeme = &self.lexer.lexemes[lexeme];
        lexeme.has_hook || self.has_modes() && lexeme.mode_change.is_some()
    }

    /// What an automaton gives for a lexeme: its kind, or a number past all kinds if more has to be
    /// done.
    fn code(&self, lexeme: LexemeId) -> u16 {
        match self.has_effect(lexeme) {
            true => (self.module.tokens.len() + lexeme.index()) as u16,
            false => self.kind(lexeme),
        }
    }

    /// A set of terminals as the runtime reads it: a bit for each of the grammar's.
    fn bits(&self, terminals: &TerminalSet) -> Vec<u8> {
        let mut bits = vec![0; self.module.tokens.len().div_ceil(8)];
        for terminal in terminals.iter() {
            bits[terminal.index() / 8] |= 1 << (terminal.index() % 8);
        }
        bits
    }
}

/// For a `prefix` entry: 32 bytes for each terminal, with a bit for each byte that it may start with.
/// The row of the invalid terminal is that of the skips.
pub fn first_byte_table(module: &Module, lexer: &Lexer) -> Option<Literal> {
    let emitter = Emitter::new(module, lexer)?;
    let mut table = Vec::new();
    for terminal in module.tokens.ids() {
        let bytes = match lexer.lexeme_of(terminal) {
            Some(lexeme) => emitter.first_bytes(&IdSet::from_iter([lexeme])),
            None if terminal == crate::ir::invalid_terminal() && !lexer.has_layout => {
                emitter.first_bytes(&lexer.skips())
            }
            None => !ByteSet::default(),
        };
        let row = table.len();
        table.resize(row + 32, 0);
        for byte in bytes.iter() {
            table[row + usize::from(byte / 8)] |= 1 << (byte % 8);
        }
    }
    Some(Literal::byte_string(&table))
}

/// The Rust pattern of these bytes, as numbers. There is at least one.
fn byte_pattern(bytes: ByteSet) -> TokenStream {
    number_pattern(bytes.iter().map(usize::from))
}

fn byte_string(bytes: &[u8]) -> Literal {
    Literal::byte_string(bytes)
}
