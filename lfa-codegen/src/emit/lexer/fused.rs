//! The lexer in pieces, for a parser that knows from the first byte which token to ask for.
//!
//! Each piece is the whole automaton less the states where its token can no longer win, so the text
//! is cut as the whole lexer would cut it (Yallop, Xie and Krishnaswami, 2023).

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use lfa_theory::Id;
use lfa_theory::grammar::TerminalId;
use lfa_theory::regular::Dfa;

use super::{Emitter, code, hook_name, inline_when_optimised, runs};
use crate::emit::names::number;
use crate::ir::{ModeId, Module};
use lfa_analysis::lexer::graph::{self, Exit, Graph};
use lfa_analysis::lexer::{ByteSet, LexemeId, Lexer, Scanner};

/// A token of more states than this is worth a call.
const MAX_INLINED_NODES: usize = 12;

/// `__match_N(input, at) -> Option<usize>`: the end, if the lexer cuts that terminal at `at`.
pub fn match_function(terminal: TerminalId) -> Ident {
    format_ident!("__match_{}", terminal.index())
}

/// `__first`, `__skip`, `__slice`, and the [`match_function`] of each terminal, for a lexer that can
/// fuse. They use the items of [`super::emit`].
pub fn emit_fused(module: &Module, lexer: &Lexer) -> TokenStream {
    let (emitter, mode) = (Emitter { module, lexer }, &lexer.modes[ModeId::new(0)].scanner);
    let matchers = lexer.lexemes.entries().filter_map(|(id, lexeme)| {
        let name = match_function(lexeme.terminal?);
        Some(emitter.matcher(&name, mode.automaton_of(id), &|other| other == id))
    });
    let (text, inline, skip) = (emitter.text(), inline_when_optimised(), emitter.skip(mode));
    // No text is the `error` element.
    let error = module.error_terminal.map(match_function).map(|name| {
        quote! {
            fn #name(_: &#text, _: __rt::Offset) -> ::core::option::Option<__rt::Offset> {
                ::core::option::Option::None
            }
        }
    });
    quote! {
        #(#matchers)*
        #error
        #skip
        #[inline]
        fn __first(__input: &#text) -> __rt::Offset {
            __skip(__input, <__Patterns as __rt::Patterns>::first(__input))
        }
        #inline
        fn __slice(__input: &#text, __start: __rt::Offset, __end: __rt::Offset) -> &#text {
            __rt::Text::slice(__input, __start, __end)
        }
    }
}

impl Emitter<'_> {
    /// The function that gives the end of the lexeme at a place, if it is a wanted one.
    fn matcher(
        &self,
        name: &Ident,
        dfa: &Dfa<LexemeId>,
        is_wanted: &dyn Fn(LexemeId) -> bool,
    ) -> TokenStream {
        let graph = Graph::of_some(self.lexer, dfa, is_wanted);
        let none = quote!(::core::option::Option::None);
        let automaton = code::emit(&graph, 0, &|exit| match exit {
            Exit::Accept(lexeme) if self.has_keywords(lexeme) => {
                let (found, code) =
                    (self.code_at(lexeme, &quote!(__at)), number(self.code(lexeme).into()));
                let end = self.end_of(lexeme);
                quote!(return if #found == #code { #end } else { #none };)
            }
            Exit::Accept(lexeme) => {
                let end = self.end_of(lexeme);
                quote!(return #end;)
            }
            Exit::Reject => quote!(return __rt::refuse();),
            Exit::Table => quote!(break '__code;),
        });
        let body = if graph.asks_table() {
            let arms = self.lexer.lexemes.ids().filter(|&lexeme| is_wanted(lexeme)).map(|lexeme| {
                let (code, end) = (number(self.code(lexeme).into()), self.end_of(lexeme));
                quote!((#code, __at) => #end,)
            });
            quote! {
                '__code: { #automaton }
                match __cut_by_table(__input, __start, 0) { #(#arms)* _ => #none }
            }
        } else {
            automaton
        };
        let text = self.text();
        let inline = (graph.nodes.len() <= MAX_INLINED_NODES).then(inline_when_optimised);
        quote! {
            #inline
            fn #name(__input: &#text, __start: __rt::Offset) -> ::core::option::Option<__rt::Offset> {
                let (__bytes, mut __at) = (__rt::Text::bytes(__input), __start);
                #body
            }
        }
    }

    /// The end of a lexeme whose pattern ends at `__at`, as an `Option`.
    fn end_of(&self, lexeme: LexemeId) -> TokenStream {
        let hook = hook_name(lexeme);
        match self.lexer.lexemes[lexeme].has_hook {
            true => quote!(__rt::run_hook(#hook, __input, __start, __at)),
            false => quote!(::core::option::Option::Some(__at)),
        }
    }

    /// `__skip`: blanks in line, and any other skip through a call.
    fn skip(&self, Scanner { reduced, .. }: &Scanner) -> TokenStream {
        let (text, inline) = (self.text(), inline_when_optimised());
        let is_skip = |lexeme: LexemeId| self.lexer.lexemes[lexeme].terminal.is_none();
        let blank_bytes = graph::blanks(self.lexer, reduced);
        let others: ByteSet = self.lexer.first_bytes_in(reduced, &is_skip) & !blank_bytes;
        let mut body = runs::blanks(blank_bytes, &quote!(__at = __skip_blanks(__bytes, __at);));
        let run = runs::run(blank_bytes);
        let mut items = quote! {
            #[inline(never)]
            fn __skip_blanks(__bytes: &[::core::primitive::u8], mut __at: __rt::Offset) -> __rt::Offset {
                #run
                __at
            }
        };
        if !others.is_empty() {
            let matcher = self.matcher(&format_ident!("__match_skip"), reduced, &is_skip);
            let cold = (others & !ByteSet::HIGH).is_empty().then(|| quote!(#[cold]));
            items = quote! {
                #items
                #matcher
                #cold
                #[inline(never)]
                fn __skip_others(__input: &#text, mut __at: __rt::Offset) -> __rt::Offset {
                    let __bytes = __rt::Text::bytes(__input);
                    while let ::core::option::Option::Some(__end) = __match_skip(__input, __at) {
                        __at = __end;
                        #body
                    }
                    __at
                }
            };
            let others = super::byte_pattern(others);
            body.extend(quote! {
                if let #others = __rt::peek(__bytes, __at) { return __skip_others(__input, __at); }
            });
        }
        quote! {
            #items
            #inline
            fn __skip(__input: &#text, mut __at: __rt::Offset) -> __rt::Offset {
                let __bytes = __rt::Text::bytes(__input);
                #body
                __at
            }
        }
    }
}
