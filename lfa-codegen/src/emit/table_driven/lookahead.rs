//! How a table engine reads its input: a token at a time, or with the lexer fused into its moves.
//!
//! If the first byte of the look-ahead settles every cell, the table's columns are classes of bytes
//! and no token is made ahead of time. The move that takes a token runs that token's own matcher,
//! which fails unless the whole lexer would have cut it there.

use proc_macro2::TokenStream;
use quote::quote;

use lfa_theory::grammar::TerminalId;
use lfa_theory::regular::Encoding;
use lfa_theory::{Id, IdVec};

use crate::emit::actions::Site;
use crate::emit::lexer::{emit_fused, match_function};
use crate::emit::stacks::Bounds;
use crate::ir::{Lexicon, ModeId, Module};
use lfa_analysis::lexer::{ByteSet, Lexer};

/// Fused, the parser has `__at`, where the look-ahead starts, and `__end`, where the last token
/// taken ends. Otherwise it has `__tokens`.
pub struct Lookahead<'a> {
    module: &'a Module,
    fused: Option<&'a Lexer>,
    /// For each column, the terminals that the look-ahead may be.
    pub columns: Vec<Vec<TerminalId>>,
    pub columns_of: IdVec<TerminalId, Vec<usize>>,
    /// If fused, the column of each byte, and last that of the end of the input.
    pub column_of_byte: Vec<usize>,
}

impl<'a> Lookahead<'a> {
    /// `may_share` says whether the parser needn't tell some terminals apart before it takes one.
    pub fn new(
        module: &'a Module,
        lexer: &'a Lexer,
        may_share: impl Fn(&[TerminalId]) -> bool,
    ) -> Self {
        let by_bytes = lexer.can_fuse().then(|| byte_columns(module, lexer));
        let by_bytes =
            by_bytes.filter(|(columns, _)| columns.iter().all(|it| it.len() < 2 || may_share(it)));
        let fused = by_bytes.is_some().then_some(lexer);
        let (columns, column_of_byte) = by_bytes
            .unwrap_or_else(|| (module.tokens.ids().map(|it| vec![it]).collect(), Vec::new()));
        let mut columns_of: IdVec<_, _> = module.tokens.ids().map(|_| Vec::new()).collect();
        for (column, terminals) in columns.iter().enumerate() {
            terminals.iter().for_each(|&terminal| columns_of[terminal].push(column));
        }
        Self { module, fused, columns, columns_of, column_of_byte }
    }

    /// What the parser's function needs beside it.
    pub fn items(&self) -> Option<TokenStream> {
        Some(emit_fused(self.module, self.fused?))
    }

    /// The parameter that the input comes in.
    pub fn parameter(&self) -> TokenStream {
        let (text, tokens) = (self.module.header.text_type(), self.module.tokens_type());
        match self.module.lexicon {
            Lexicon::Patterns(_) => quote!(__input: #text),
            Lexicon::Extern(_) => quote!(__tokens: &mut #tokens),
        }
    }

    /// The statements that stand on the first token.
    pub fn open(&self) -> TokenStream {
        match (self.fused, &self.module.lexicon) {
            (Some(_), _) => {
                quote!(let mut __at = __first(__input); let mut __end: __rt::Offset = 0;)
            }
            (None, Lexicon::Patterns(_)) => quote!(let __tokens = &mut __Lexer::new(__input);),
            (None, Lexicon::Extern(_)) => TokenStream::new(),
        }
    }

    /// The look-ahead's column of `__MOVES`.
    pub fn column(&self) -> TokenStream {
        match self.fused {
            Some(_) => {
                quote!(__rt::Moves::column(__MOVES, __rt::peek(__rt::Text::bytes(__input), __at)))
            }
            None => quote!(__rt::Tokens::kind(__tokens) as ::core::primitive::usize),
        }
    }

    /// The statement that makes sure of a look-ahead in one of the columns of `terminal`.
    pub fn take(&self, terminal: TerminalId) -> Option<TokenStream> {
        let matcher = match_function(terminal);
        Some(match self.is_one_byte(self.fused?, terminal) {
            true => quote!(__end = __at + 1;),
            false => quote!(__end = #matcher(__input, __at)?;),
        })
    }

    /// The statement that moves on from a token that has been taken.
    pub fn advance(&self) -> TokenStream {
        match self.fused {
            Some(_) => quote!(__at = __skip(__input, __end);),
            None => quote!(__rt::Tokens::advance(__tokens);),
        }
    }

    /// Where the look-ahead is. Fused, its end is known only once it `is_taken`.
    pub fn site(&self, is_taken: bool) -> Site {
        let span = match self.fused {
            Some(_) if is_taken => quote!((__at, __end)),
            Some(_) => quote!((__at, __at)),
            None => quote!((__rt::Tokens::start(__tokens), __rt::Tokens::end(__tokens))),
        };
        Site { span, source: self.source() }
    }

    /// Where the parser stands. If the look-ahead `is_taken`, nothing may read `next_start`.
    pub fn bounds(&self, is_taken: bool) -> Bounds {
        let (next_start, previous_end) = match self.fused {
            Some(_) => (quote!(__at), quote!(__end)),
            None if is_taken => (TokenStream::new(), quote!(__rt::Tokens::end(__tokens))),
            None => (
                quote!(__rt::Tokens::start(__tokens)),
                quote!(__rt::Tokens::previous_end(__tokens)),
            ),
        };
        Bounds { next_start, previous_end, source: self.source() }
    }

    fn source(&self) -> TokenStream {
        if self.fused.is_some() { quote!(__input) } else { quote!(__Lexer::input(__tokens)) }
    }

    /// Whether a byte in a column of `terminal` is always that token, and all of it.
    fn is_one_byte(&self, lexer: &Lexer, terminal: TerminalId) -> bool {
        let Some(lexeme) = lexer.lexeme_of(terminal) else { return false };
        let (dfa, bytes) =
            (&lexer.modes[ModeId::new(0)].scanner.full, lexer.first_bytes_of_token(terminal));
        let mut steps = (dfa.transitions(dfa.start()).iter())
            .filter(|step| lexer.first_bytes_of(step.on).intersects(&bytes));
        !lexer.lexemes[lexeme].has_hook
            && (lexer.encoding == Encoding::Bytes || !bytes.intersects(&ByteSet::HIGH))
            && steps
                .all(|it| dfa.label(it.to) == Some(&lexeme) && dfa.transitions(it.to).is_empty())
    }
}

/// The sets of terminals that begin with the same byte, and which of them each byte and the end have.
fn byte_columns(module: &Module, lexer: &Lexer) -> (Vec<Vec<TerminalId>>, Vec<usize>) {
    let mut begun = vec![Vec::new(); 256];
    for terminal in module.tokens.ids() {
        lexer
            .first_bytes_of_token(terminal)
            .iter()
            .for_each(|byte| begun[usize::from(byte)].push(terminal));
    }
    begun.push(vec![TerminalId::END]);
    let mut columns = Vec::new();
    let column = |terminals| {
        columns.iter().position(|known| *known == terminals).unwrap_or_else(|| {
            columns.push(terminals);
            columns.len() - 1
        })
    };
    let column_of_byte = begun.into_iter().map(column).collect();
    (columns, column_of_byte)
}
