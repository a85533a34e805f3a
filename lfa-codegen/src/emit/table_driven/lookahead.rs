//! The look-ahead of a table engine, as a column of its table. The reading itself is [`Input`]'s.

use proc_macro2::TokenStream;

use lfa_analysis::scanning::Columns;
use lfa_theory::grammar::TerminalId;

use crate::emit::actions::Site;
use crate::emit::input::{Input, Next};
use crate::emit::stacks::Bounds;
use crate::quote;

pub struct Lookahead<'a> {
    pub input: Input<'a>,
    pub columns: &'a Columns,
}

/// Where a fused move leaves the end of its token, since the loop moves on from there.
fn end() -> TokenStream {
    quote!(__tokens.previous_end)
}

impl Lookahead<'_> {
    /// The look-ahead's column of `__MOVES`.
    pub fn column(&self) -> TokenStream {
        let peek = self.input.peek();
        let peek = quote!(#peek as ::core::primitive::usize);
        if self.input.is_fused() { quote!(__rt::Moves::column(__MOVES, #peek)) } else { peek }
    }

    /// The statement that makes sure of a look-ahead in one of the columns of `terminal`.
    pub fn take(&self, terminal: TerminalId) -> TokenStream {
        let end = end();
        match self.columns.one_byte.contains(terminal) {
            true => quote!(#end = __tokens.at + 1;),
            false => self.input.expect(terminal, true, &end),
        }
    }

    /// The statements that move on from a token that has been taken.
    pub fn advance(&self) -> TokenStream {
        self.input.advance(&end(), Next::ByState)
    }

    /// Where the look-ahead is. Fused, its end is known only once it `is_taken`.
    pub fn site(&self, is_taken: bool) -> Site {
        let end = if is_taken { end() } else { self.input.start() };
        Site { span: self.input.span(&end), source: self.input.text() }
    }

    /// Where the parser stands. If the look-ahead `is_taken`, nothing may read `next_start`.
    pub fn bounds(&self, is_taken: bool) -> Bounds {
        let previous_end = match is_taken {
            true => self.input.end_once_taken(&end()),
            false => self.input.previous_end(),
        };
        Bounds { next_start: self.input.start(), previous_end, source: self.input.text() }
    }
}
